// SPDX-License-Identifier: GPL-2.0
#include "codec/ber.h"
#include "opening.h"
#include "tcapctl/failure.h"

#define DEFAULT_SSN	8
#define ANSI_PARAMETERS	0xf2

enum { INVOKE_CODE = 1, INVOKE_PARAMETER, INVOKE_FILL, INVOKE_ID, INVOKE_CLASS };

const struct field invoke_fields[] = {
	{ "code", INVOKE_CODE, &type_ident, "", FIELD_LEADING | FIELD_REQUIRED },
	{ "parameter", INVOKE_PARAMETER, &type_octets, "one whole BER element" },
	{ "fill", INVOKE_FILL, &type_number, "or one made up, with so many octets in it",
	  .max = TCAP_WIRE_MAX },
	{ "id", INVOKE_ID, &type_signed, "invoke ID (1, 2 and so on)" },
	{ "class", INVOKE_CLASS, &type_number, "operation class", .preset = 1, 1, 4 },
	{}
};

/* An OCTET STRING, which on an ANSI network must be inside a parameter set. */
static struct tcap_view make_filler(bool is_ansi, unsigned int len, u8 *buf, size_t size)
{
	struct ber_writer w = ber_writer(buf, size);

	while (len--)
		*--w.pos = len;
	ber_wrap(&w, BER_OCTETS, buf + size);
	if (is_ansi)
		ber_wrap(&w, ANSI_PARAMETERS, buf + size);
	return tcap_view(w.pos, buf + size);
}

static int put_invoke(struct opening *opening, struct attrs attrs, int id, uint32_t timeout)
{
	const struct nlattr *given = attrs_find(attrs, INVOKE_PARAMETER);
	const struct nlattr *fill = attrs_find(attrs, INVOKE_FILL);
	const struct tcap_ident *code = nla_data(attrs_find(attrs, INVOKE_CODE));
	bool is_ansi = opening->variant == TCAP_VARIANT_ANSI;
	bool is_ansi_code = code->form >= TCAP_CODE_NATIONAL;
	struct tcap_view parameter = {};
	struct tcap_component *invoke;
	u8 filler[TCAP_WIRE_MAX + 16];

	if (is_ansi_code != is_ansi)
		return misuse(EINVAL, "invoke: on this network a code is %s", is_ansi_code ?
			      "a number or an OID" : "national:NUMBER or private:NUMBER");
	if (given && fill)
		return misuse(EINVAL, "invoke: give parameter or fill, not both");
	if (given)
		parameter = (struct tcap_view){ nla_data(given), nla_len(given) };
	if (fill)
		parameter = make_filler(is_ansi, nla_get_u32(fill), filler, sizeof(filler));
	if (parameter.len && !ber_is_element(parameter))
		return misuse(EBADMSG, "invoke: parameter: expected one whole BER element");

	invoke = tcap_put_component(&opening->begin, TCAP_INVOKE,
				    (int32_t)attrs_number(attrs, INVOKE_ID, id), code,
				    parameter.data, parameter.len);
	invoke->op_class = attrs_number(attrs, INVOKE_CLASS, 1);
	/* The guard timer speaks first, for the whole dialogue. */
	invoke->timeout_ms = MIN(2 * timeout + 1000, TCAP_TIMEOUT_MAX);
	opening->awaited += invoke->op_class == 1;
	return 0;
}

static int build_begin(struct opening *opening, const struct kind *kind, struct attrs args)
{
	uint32_t importance = kind_number(kind, args, OPENING_IMPORTANCE);
	struct tcap_buf *buf = &opening->begin;
	const struct nlattr *attr;
	int err, id = 0;

	tcap_start(buf, TCAP_BEGIN, 0);
	tcap_set_peer(buf, nla_data(attrs_find(args, OPENING_TO)));
	buf->msg.flags = kind_number(kind, args, OPENING_SEQUENCE) * TCAP_F_SEQUENCE |
			 kind_number(kind, args, OPENING_RETURN) * TCAP_F_RETURN |
			 kind_number(kind, args, OPENING_NO_PERMISSION) * TCAP_F_NO_PERMISSION;
	if (importance != TCAP_UNSET) {
		buf->msg.flags |= TCAP_F_IMPORTANCE;
		buf->msg.importance = importance;
	}
	for_each_attr(attr, args, OPENING_CONTEXT)
		tcap_put_ident(buf, TCAP_REC_CONTEXT, nla_data(attr));
	for_each_attr(attr, args, OPENING_USER_INFO)
		tcap_put_data(buf, TCAP_REC_USER_INFO, nla_data(attr), nla_len(attr));
	for_each_attr(attr, args, OPENING_INVOKE) {
		err = put_invoke(opening, attrs_inside(attr), ++id % 128,
				 kind_number(kind, args, OPENING_TIMEOUT));
		if (err)
			return err;
	}
	return 0;
}

static int open_socket(struct opening *opening, const struct kind *kind, struct attrs args)
{
	const struct nlattr *from = attrs_find(args, OPENING_FROM);
	char text[TCAP_TEXT_SIZE];
	int err;

	opening->local = from ? *(const struct tcap_addr *)nla_data(from) : (struct tcap_addr){};
	opening->local.ssn = opening->local.ssn ?: DEFAULT_SSN;
	opening->fd = tcap_client(attrs_string(args, OPENING_NETWORK), &opening->local, 0);
	err = opening->fd < 0 ? opening->fd :
	      tcap_set_option(opening->fd, TCAP_GUARD, kind_number(kind, args, OPENING_TIMEOUT));
	if (err)
		return complain(-err, "from \"%s\": %s",
				tcap_format_addr(&opening->local, opening->format, text),
				tcap_strerror(err));
	return 0;
}

int opening_prepare(struct opening *opening, struct session *session, const struct kind *kind,
		    char *const *words)
{
	int err = session_parse(session, kind, PARSE_NEW, words, &opening->args);
	struct attrs args = draft_attrs(&opening->args);
	const struct item *network;

	if (err)
		return err;
	network = config_named(&session->known, KIND_NETWORK, attrs_string(args, OPENING_NETWORK));
	opening->variant = item_number(network, TCAP_A_NETWORK_VARIANT);
	opening->format = item_number(network, TCAP_A_NETWORK_PC_FORMAT);
	opening->awaited = 0;
	return build_begin(opening, kind, args) ?: open_socket(opening, kind, args);
}

int opening_refused(const struct opening *opening, int err)
{
	char text[TCAP_TEXT_SIZE];

	tcap_format_addr(&opening->begin.peer.stcap_addr, opening->format, text);
	return complain(-err, "cannot send to %s: %s%s", text, tcap_strerror(err),
			err == -EHOSTUNREACH ? "; see \"tcapctl status\"" : "");
}

bool event_has_failure(const struct tcap_buf *event)
{
	return tcap_find(event, TCAP_ERROR) || tcap_find(event, TCAP_REJECT);
}
