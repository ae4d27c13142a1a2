// SPDX-License-Identifier: GPL-2.0
#include "opening.h"
#include "tcapctl/failure.h"

#define DEFAULT_SSN	8

static const char *text_or_null(struct attrs args, int type)
{
	return attrs_find(args, type) ? attrs_string(args, type) : NULL;
}

/* A command without a name sends what it was given, and no more. */
static int choose_context(struct opening *opening, struct attrs args)
{
	const char *given = text_or_null(args, OPENING_CONTEXT), *name;
	const struct map_context *context = NULL;
	const struct nlattr *attr;
	struct tcap_ident ident;
	int err;

	opening->context = given ? map_context(given) : NULL;
	opening->by_rules = given && tcap_parse_ident(given, &ident);
	if (opening->by_rules && !opening->context)
		return misuse(ENOENT, "context: none is named \"%.40s\"", given);
	for_each_attr(attr, args, OPENING_INVOKE) {
		name = invoke_name(attrs_inside(attr));
		err = name ? invoke_context(name, &context) : 0;
		if (err)
			return err;
		if (!given && !opening->context)
			opening->context = context;
	}
	opening->by_rules |= context && opening->context;
	opening->may_fall_back = context && !given;
	return 0;
}

static int put_portion(struct opening *opening, struct attrs args)
{
	const char *destination = text_or_null(args, OPENING_DESTINATION);
	const char *origination = text_or_null(args, OPENING_ORIGINATION);
	const struct nlattr *info = attrs_find(args, OPENING_USER_INFO);
	const struct map_context *context = opening->context;
	struct tcap_buf *buf = &opening->begin;
	struct tcap_ident ident;

	if ((destination || origination) && (info || !context))
		return misuse(EINVAL, "a reference needs a context of MAP, and no user-info");
	if ((opening->by_rules || destination || origination) && !info) {
		if (map_put_opening(buf, context, destination, origination))
			return misuse(EINVAL, "a reference is digits, and needs a context of MAP");
	} else if (!tcap_parse_ident(attrs_string(args, OPENING_CONTEXT), &ident)) {
		tcap_put_ident(buf, TCAP_REC_CONTEXT, &ident);
	} else if (context && !context->implied) {
		tcap_put_ident(buf, TCAP_REC_CONTEXT, &context->ident);
	}
	if (info)
		tcap_put_data(buf, TCAP_REC_USER_INFO, nla_data(info), nla_len(info));
	return 0;
}

int opening_build(struct opening *opening, const struct kind *kind)
{
	struct attrs args = draft_attrs(&opening->args);
	/* The guard timer speaks first, for the whole dialogue. */
	uint32_t timeout = MIN(2 * kind_number(kind, args, OPENING_TIMEOUT) + 1000,
			       TCAP_TIMEOUT_MAX);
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
	err = put_portion(opening, args);
	if (err)
		return err;
	opening->awaited = 0;
	for_each_attr(attr, args, OPENING_INVOKE) {
		int class = invoke_put(buf, attrs_inside(attr), opening->context,
				       opening->variant == TCAP_VARIANT_ANSI, ++id % 128, timeout);

		if (class < 0)
			return class;
		opening->awaited += class == 1;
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
	return names_load(args, OPENING_DESCRIPTION) ?: choose_context(opening, args) ?:
	       opening_build(opening, kind) ?: open_socket(opening, kind, args);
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
