// SPDX-License-Identifier: GPL-2.0
/* The tester's ANSI packages, after T1.114.3. */
#include "conform/util.h"
#include "dialect.h"
#include "element.h"

#define VERSION_1996	"01"
#define TID_LEN		4
#define OPERATION_LEN	2

enum {
	TIDS = 0xc7, DIALOGUE = 0xf9, COMPONENTS = 0xe8, P_ABORT_CAUSE = 0xd7,
	ABORT_INFO = 0xf8, ABORT_INFO_PRIMITIVE = 0xd8,
	VERSION = 0xda, USER_INFO = 0xfd, CONFIDENTIALITY = 0xa2,
	/* The next tag is that of an object identifier, or of a private code. */
	CONTEXT = 0xdb, SECURITY = 0x80, OPERATION = 0xd0, ERROR_CODE = 0xd3,
	IDS = 0xcf, PROBLEM = 0xd5, PARAMETER_SET = 0xf2,
};

static const uint8_t tags[KIND_COUNT] = {
	[KIND_UNI] = 0xe1, [KIND_BEGIN] = 0xe2, [KIND_END] = 0xe4, [KIND_CONTINUE] = 0xe5,
	[KIND_U_ABORT] = 0xf6, [KIND_P_ABORT] = 0xf6,
	[KIND_INVOKE] = 0xe9, [KIND_RESULT] = 0xea, [KIND_ERROR] = 0xeb, [KIND_REJECT] = 0xec,
};

/* Without permission, or not last. */
static const uint8_t other_tags[KIND_COUNT] = {
	[KIND_BEGIN] = 0xe3, [KIND_CONTINUE] = 0xe6, [KIND_INVOKE] = 0xed, [KIND_RESULT] = 0xee,
};

static void append_context(char **out, uint8_t tag, const struct part *head, enum field field)
{
	if (part_get(head, field))
		append_code(out, part_get(head, field), tag, tag + 1);
}

static void append_portion(char **out, const struct part *head)
{
	const char *version = part_get(head, FIELD_VERSION);
	char *fields = NULL;

	append_context(&fields, CONTEXT, head, FIELD_CONTEXT);
	append_field(&fields, USER_INFO, head, FIELD_USER_INFO);
	append_context(&fields, SECURITY, head, FIELD_SECURITY);
	append_field(&fields, CONFIDENTIALITY, head, FIELD_CONFIDENTIALITY);
	if (part_get(head, FIELD_PORTION)) {
		append_field(out, DIALOGUE, head, FIELD_PORTION);
	} else if (fields || version) {
		must_append(out, "%02x{", DIALOGUE);
		if (!part_get(head, FIELD_NO_VERSION) && !part_is(head, FIELD_VERSION, "none"))
			must_append(out, "%02x{%s}", VERSION, version ?: VERSION_1996);
		must_append(out, "%s}", fields ?: "");
	}
	free(fields);
}

static void ansi_encode(char **out, const struct part *head, const char *components)
{
	unsigned int cause;

	must_append(out, "%02x{%02x{%s %s}",
		    (part_is(head, FIELD_PERMISSION, "no") ? other_tags : tags)[head->kind], TIDS,
		    part_get(head, FIELD_OTID) ?: "", part_get(head, FIELD_DTID) ?: "");
	append_portion(out, head);
	if (part_get(head, FIELD_CAUSE) &&
	    cause_parse(&ansi_dialect, part_get(head, FIELD_CAUSE), &cause))
		must_append(out, "%02x{%02x}", P_ABORT_CAUSE, cause);
	append_field(out, ABORT_INFO, head, FIELD_ABORT_INFO);
	if (head->kind < KIND_U_ABORT)
		must_append(out, "%02x{%s}", COMPONENTS, components ?: "");
	must_append(out, "}");
}

/* @code is "national:N" or "private:N". */
static void append_ansi_code(char **out, uint8_t tag, int len, const char *code)
{
	unsigned long value = strtoul(strchr(code, ':') + 1, NULL, 10);

	while (len < 4 && value >> 8 * len)
		len++;
	must_append(out, "%02x{%0*lx}", tag + (*code == 'p'), 2 * len, value);
}

static void ansi_encode_component(char **out, const struct part *part)
{
	unsigned int type, problem;

	must_append(out, "%02x{%02x{",
		    (part_get(part, FIELD_NOT_LAST) ? other_tags : tags)[part->kind], IDS);
	if (part_get(part, FIELD_ID))
		must_append(out, "%02lx", part_number(part, FIELD_ID));
	if (part_get(part, FIELD_LINKED))
		must_append(out, "%02lx", part_number(part, FIELD_LINKED));
	must_append(out, "}");
	if (part_get(part, FIELD_OPERATION))
		append_ansi_code(out, OPERATION, OPERATION_LEN, part_get(part, FIELD_OPERATION));
	if (part_get(part, FIELD_CODE))
		append_ansi_code(out, ERROR_CODE, 1, part_get(part, FIELD_CODE));
	if (part_get(part, FIELD_PROBLEM) &&
	    problem_parse(&ansi_dialect, part_get(part, FIELD_PROBLEM), &type, &problem))
		must_append(out, "%02x{%02x%02x}", PROBLEM, type + 1, problem);
	if (!part->values[FIELD_PARAMETER])
		must_append(out, "%02x{}", PARAMETER_SET);
	must_append(out, "%s}", part_get(part, FIELD_PARAMETER) ?: "");
}

/* True if there is none, too. */
static bool take_context(struct view *view, uint8_t tag, struct part *head, enum field field)
{
	struct view value;

	if (element_take(view, tag, &value))
		return part_give(head, field, integer_to_text(value));
	return !element_take(view, tag + 1, &value) || part_give(head, field, oid_to_text(value));
}

static bool decode_portion(struct view portion, struct part *head)
{
	part_give(head, FIELD_PORTION, view_hex(portion));
	if (!take_field(&portion, VERSION, head, FIELD_VERSION))
		part_set(head, FIELD_NO_VERSION, "yes");
	if (!take_context(&portion, CONTEXT, head, FIELD_CONTEXT))
		return false;
	take_field(&portion, USER_INFO, head, FIELD_USER_INFO);
	if (!take_context(&portion, SECURITY, head, FIELD_SECURITY))
		return false;
	take_field(&portion, CONFIDENTIALITY, head, FIELD_CONFIDENTIALITY);
	return !portion.len;
}

static bool take_tids(struct view *view, struct part *head)
{
	struct view ids, id;
	enum field field;

	if (!element_take(view, TIDS, &ids))
		return false;
	for (field = FIELD_OTID; field <= FIELD_DTID; field++) {
		if (!(field_table[field].kinds & BIT(head->kind)))
			continue;
		if (!view_take(&ids, TID_LEN, &id))
			return false;
		part_give(head, field, view_hex(id));
	}
	return !ids.len;
}

static void take_abort_reason(struct view *view, struct part *head)
{
	struct view rest = *view, value;

	if (element_take(&rest, P_ABORT_CAUSE, &value) && value.len == 1) {
		head->kind = KIND_P_ABORT;
		part_give(head, FIELD_CAUSE, cause_text(&ansi_dialect, value.data[0]));
		*view = rest;
	} else if (!take_field(view, ABORT_INFO, head, FIELD_ABORT_INFO)) {
		take_field(view, ABORT_INFO_PRIMITIVE, head, FIELD_ABORT_INFO);
	}
}

static const char *ansi_decode(struct view *at, struct part *head, struct view *components)
{
	struct view rest = *at, portion;
	struct element package;

	if (!element_next(&rest, &package) || rest.len)
		return "the package's length is wrong";
	head->kind = kind_by_tag(tags, KIND_UNI, KIND_U_ABORT, package.tag) ?:
		     kind_by_tag(other_tags, KIND_BEGIN, KIND_CONTINUE, package.tag);
	if (!head->kind)
		return "an unknown package type";
	if (other_tags[head->kind])
		part_set(head, FIELD_PERMISSION, "%s",
			 package.tag == tags[head->kind] ? "yes" : "no");
	rest = package.contents;
	*at = rest;
	if (!take_tids(&rest, head))
		return "not the transaction IDs of its type";
	*at = rest;
	if (element_take(&rest, DIALOGUE, &portion) && !decode_portion(portion, head))
		return "a faulty dialogue portion";
	if (head->kind == KIND_U_ABORT)
		take_abort_reason(&rest, head);
	else
		element_take(&rest, COMPONENTS, components);
	*at = rest;
	if (head->kind == KIND_UNI && !components->len)
		return "no component";
	return rest.len ? "surplus in the package" : NULL;
}

static bool take_ids(struct view *view, struct part *part)
{
	bool invoke = part->kind == KIND_INVOKE;
	struct view ids;

	if (!element_take(view, IDS, &ids))
		return invoke;
	if (ids.len > 0)
		part_set(part, FIELD_ID, "%u", ids.data[0]);
	if (ids.len > 1)
		part_set(part, FIELD_LINKED, "%u", ids.data[1]);
	return ids.len ? ids.len <= 1U + invoke : invoke || part->kind == KIND_REJECT;
}

static bool take_code(struct view *view, uint8_t tag, size_t least, struct part *part,
		      enum field field)
{
	struct view value;
	bool national = element_take(view, tag, &value);
	uint32_t number;

	if (!national && !element_take(view, tag + 1, &value))
		return false;
	if (value.len < (national ? least : 1) || value.len > 4 ||
	    !view_take_number(&value, value.len, &number))
		return false;
	part_set(part, field, "%s:%u", national ? "national" : "private", number);
	return true;
}

static bool take_problem(struct view *view, struct part *part)
{
	struct view value;

	return element_take(view, PROBLEM, &value) && value.len == 2 && value.data[0] &&
	       part_give(part, FIELD_PROBLEM,
			 problem_text(&ansi_dialect, value.data[0] - 1, value.data[1]));
}

static const char *ansi_decode_component(struct view *components, struct part *part)
{
	struct element component;
	struct view *rest = &component.contents;

	if (!element_next(components, &component))
		return "a component's length is wrong";
	part->kind = kind_by_tag(tags, KIND_INVOKE, KIND_REJECT, component.tag) ?:
		     kind_by_tag(other_tags, KIND_INVOKE, KIND_RESULT, component.tag);
	if (!part->kind)
		return "an unknown component type";
	if (component.tag != tags[part->kind])
		part_set(part, FIELD_NOT_LAST, "yes");
	if (!take_ids(rest, part))
		return "not the component IDs of its type";
	if (part->kind == KIND_INVOKE &&
	    !take_code(rest, OPERATION, OPERATION_LEN, part, FIELD_OPERATION))
		return "no operation code";
	if (part->kind == KIND_ERROR && !take_code(rest, ERROR_CODE, 1, part, FIELD_CODE))
		return "no error code";
	if (part->kind == KIND_REJECT && !take_problem(rest, part))
		return "no problem code";
	return take_parameter(*rest, part) ? NULL : "more than one parameter";
}

const struct dialect ansi_dialect = {
	.name = "ansi",
	.ansi = true,
	.id_min = 0,
	.id_max = 255,
	.unknown_transaction = "unassigned-id",
	.unknown_invocation = "result:unrecognized-correlation",
	.causes = {
		NULL, "unrecognized-type", "incorrect-portion", "badly-structured", "unassigned-id",
		"permission-problem", "resource-unavailable", "unrecognized-dialogue-id",
		"badly-structured-dialogue", "missing-dialogue", "inconsistent-dialogue",
	},
	.problems = {
		{ NULL, "unrecognized", "incorrect-portion", "badly-structured",
		  "incorrect-coding" },
		{ NULL, "duplicate-id", "unrecognized-operation", "incorrect-parameter",
		  "unrecognized-correlation" },
		{ NULL, "unrecognized-correlation", "unexpected", "incorrect-parameter" },
		{ NULL, "unrecognized-correlation", "unexpected", "unrecognized-code",
		  "unexpected-code", "incorrect-parameter" },
		{ NULL, "unrecognized-type", "incorrect-portion", "badly-structured",
		  "unassigned-id", "permission-problem", "resource-unavailable" },
	},
	.encode = ansi_encode,
	.encode_component = ansi_encode_component,
	.decode = ansi_decode,
	.decode_component = ansi_decode_component,
};
