// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "codec/ber.h"
#include "invokes.h"
#include "map/catalogue.h"
#include "map/value.h"
#include "tcapctl/failure.h"

#define ANSI_PARAMETERS	0xf2

enum { INVOKE_CODE = 1, INVOKE_FIELD, INVOKE_PARAMETER, INVOKE_FILL, INVOKE_ID, INVOKE_CLASS };

static bool is_name(const char *text)
{
	return isalpha((unsigned char)*text) && !strchr(text, ':');
}

/* A name is looked up later, when all descriptions have been read. */
static int parse_code_or_name(const struct field *field, const char *text, struct value *value)
{
	int err = is_name(text) ? 0 : type_ident.parse(field, text, value);

	return err ?: type_text.parse(field, text, value);
}

static const struct value_type type_operation = { "CODE|NAME", 0, parse_code_or_name };
const struct value_type type_context = { "CODE|NAME", 0, parse_code_or_name };

const struct field invoke_fields[] = {
	{ "code", INVOKE_CODE, &type_operation, "", FIELD_LEADING | FIELD_REQUIRED },
	{ "field", INVOKE_FIELD, &type_text, "or just PATH=VALUE: of an operation by name",
	  FIELD_ASSIGNMENT, .list = MAP_NODES_MAX },
	{ "parameter", INVOKE_PARAMETER, &type_octets, "or one whole BER element" },
	{ "fill", INVOKE_FILL, &type_number, "or one made up, with so many octets in it",
	  .max = TCAP_WIRE_MAX },
	{ "id", INVOKE_ID, &type_signed, "invoke ID (1, 2 and so on)" },
	{ "class", INVOKE_CLASS, &type_number, "operation class (1, or the name's)", FIELD_DERIVED,
	  .min = 1, 4 },
	{}
};

const char *invoke_name(struct attrs invoke)
{
	const char *text = attrs_string(invoke, INVOKE_CODE);

	return is_name(text) ? text : NULL;
}

int invoke_context(const char *name, const struct map_context **context)
{
	const struct catalogue *all = catalogue_get();
	const char *names[ENTRIES_MAX + 1] = {};
	size_t count = 0;

	*context = map_context_for(name);
	if (*context)
		return 0;
	for (unsigned int i = 0; i < all->used.entries; i++)
		if (all->entries[i].role == TCAP_INVOKE)
			names[count++] = all->entries[i].name;
	failure_set(true, "invoke: no operation is named \"%.40s\"", name);
	failure_suggest(name, names);
	return -ENOENT;
}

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

static int encode_fields(struct attrs invoke, const struct map_context *context,
			 struct map_code *code, u8 *parameter)
{
	static struct map_value value;
	const struct nlattr *attr;
	int len;

	map_start(&value, TCAP_INVOKE, invoke_name(invoke));
	for_each_attr(attr, invoke, INVOKE_FIELD) {
		char *text = must(strdup(nla_data(attr))), *path = strsep(&text, "=");

		map_set(&value, path, text ?: "");
		free(path);
	}
	len = map_encode(&value, context, code, parameter);
	return len < 0 ? misuse(-len, "invoke %s", map_explain(&value)) : len;
}

static int find_code(struct attrs invoke, const struct map_context *context, struct map_code *code)
{
	const char *name = invoke_name(invoke);
	const struct entry *entry;

	if (!name) {
		*code = (struct map_code){ .op_class = 1 };
		return tcap_parse_ident(attrs_string(invoke, INVOKE_CODE), &code->ident);
	}
	entry = context ? entry_by_key(context, TCAP_INVOKE, key_of(name)) : NULL;
	if (!entry)
		return misuse(ENOENT, "invoke: %s has no %.40s",
			      context ? context->name : "this context", name);
	*code = entry->code;
	return 0;
}

int invoke_put(struct tcap_buf *buf, struct attrs invoke, const struct map_context *context,
	       bool is_ansi, int id, uint32_t timeout_ms)
{
	const struct nlattr *given = attrs_find(invoke, INVOKE_PARAMETER);
	const struct nlattr *fill = attrs_find(invoke, INVOKE_FILL);
	bool has_fields = attrs_find(invoke, INVOKE_FIELD);
	struct tcap_view parameter = {};
	struct tcap_component *comp;
	u8 octets[MAP_ENCODED_SIZE];
	struct map_code code;
	int len = find_code(invoke, context, &code);

	if (len < 0)
		return len;
	if (is_ansi ? code.ident.form < TCAP_CODE_NATIONAL : code.ident.form >= TCAP_CODE_NATIONAL)
		return misuse(EINVAL, "invoke: on this network a code is %s", !is_ansi ?
			      "a number or an OID" : "national:NUMBER or private:NUMBER");
	if (given && fill)
		return misuse(EINVAL, "invoke: give parameter or fill, not both");
	if (has_fields && (given || fill || !invoke_name(invoke)))
		return misuse(EINVAL, "invoke: fields need a name, and no parameter or fill");
	if (given) {
		parameter = (struct tcap_view){ nla_data(given), nla_len(given) };
	} else if (fill) {
		parameter = make_filler(is_ansi, nla_get_u32(fill), octets, sizeof(octets));
	} else if (invoke_name(invoke)) {
		len = encode_fields(invoke, context, &code, octets);
		if (len < 0)
			return len;
		parameter = (struct tcap_view){ octets, len };
	}
	if (parameter.len && !ber_is_element(parameter))
		return misuse(EBADMSG, "invoke: parameter: expected one whole BER element");

	comp = tcap_put_component(buf, TCAP_INVOKE, (int32_t)attrs_number(invoke, INVOKE_ID, id),
				  &code.ident, parameter.data, parameter.len);
	comp->op_class = attrs_number(invoke, INVOKE_CLASS, code.op_class);
	comp->timeout_ms = timeout_ms;
	return comp->op_class;
}

/* NOLINTNEXTLINE(misc-no-recursion): a description bounds the depth. */
static void offer_paths(const struct type *type, const char *path)
{
	char inner[DEPTH_MAX * (NAME_MAX_LEN + 1) + 1];

	if (type->scalar) {
		printf("%s=\n", path);
	} else if (type->item) {
		snprintf(inner, sizeof(inner), "%s.0", path);
		offer_paths(type->item, inner);
	}
	for (unsigned int i = 0; !type->scalar && i < type->count; i++) {
		snprintf(inner, sizeof(inner), "%s%s%s", path, *path ? "." : "",
			 type->members[i].name);
		offer_paths(type->members[i].type, inner);
	}
}

void invoke_offer(const struct field *field, const char *operation)
{
	const struct map_context *context = operation ? map_context_for(operation) : NULL;
	bool takes_name = field && (field->nest == invoke_fields ||
				    field->type == &type_operation_code);
	const struct catalogue *all = catalogue_get();
	unsigned int i;

	if (context)
		offer_paths(entry_by_key(context, TCAP_INVOKE, key_of(operation))->argument.type,
			    "");
	for (i = 0; field && field->type == &type_context && i < all->used.contexts; i++)
		puts(all->contexts[i].name);
	for (i = 0; takes_name && i < all->used.entries; i++)
		if (all->entries[i].role == TCAP_INVOKE)
			puts(all->entries[i].name);
}
