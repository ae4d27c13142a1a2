// SPDX-License-Identifier: GPL-2.0
/* The tester's ITU messages, after Q.773. It reads strictly. */
#include "conform/util.h"
#include "dialect.h"
#include "element.h"

#define STRUCTURED	"00118605010101"
#define UNSTRUCTURED	"00118605010201"
#define VERSION_1	"0780"
#define TID_LEN_MAX	4

enum {
	OTID = 0x48, DTID = 0x49, P_ABORT_CAUSE = 0x4a, DIALOGUE = 0x6b, COMPONENTS = 0x6c,
	SINGLE = 0xa0, OCTET_ALIGNED = 0x81, ARBITRARY = 0x82,
	AARQ = 0x60, AARE = 0x61, ABRT = 0x64,
	VERSION = 0x80, ABORT_SOURCE = 0x80, CONTEXT = 0xa1, OUTCOME = 0xa2, DIAGNOSTIC = 0xa3,
	BY_USER = 0xa1, BY_PROVIDER = 0xa2, USER_INFO = 0xbe,
	RESULT_NOT_LAST = 0xa7, LINKED_ID = 0x80, PROBLEM = 0x80,
};

static const uint8_t tags[KIND_COUNT] = {
	[KIND_UNI] = 0x61, [KIND_BEGIN] = 0x62, [KIND_END] = 0x64, [KIND_CONTINUE] = 0x65,
	[KIND_U_ABORT] = 0x67, [KIND_P_ABORT] = 0x67,
	[KIND_INVOKE] = 0xa1, [KIND_RESULT] = 0xa2, [KIND_ERROR] = 0xa3, [KIND_REJECT] = 0xa4,
};

static void append_apdu(char **out, const struct part *head)
{
	const char *diagnostic = part_get(head, FIELD_DIAGNOSTIC) ?: "user:0";
	bool aare = part_is(head, FIELD_APDU, "aare");

	if (part_is(head, FIELD_APDU, "abrt")) {
		must_append(out, "%02x{%02x{%02x}", ABRT, ABORT_SOURCE,
			    part_is(head, FIELD_SOURCE, "provider"));
	} else {
		must_append(out, "%02x{", aare ? AARE : AARQ);
		if (!part_get(head, FIELD_NO_VERSION) && !part_is(head, FIELD_VERSION, "none"))
			must_append(out, "%02x{%s}", VERSION,
				    part_get(head, FIELD_VERSION) ?: VERSION_1);
	}
	if (part_get(head, FIELD_CONTEXT)) {
		must_append(out, "%02x{", CONTEXT);
		append_code(out, part_get(head, FIELD_CONTEXT), TAG_INTEGER, TAG_OID);
		must_append(out, "}");
	}
	if (aare)
		must_append(out, "%02x{02{%02x}} %02x{%02x{02{0%s}}}", OUTCOME,
			    part_is(head, FIELD_OUTCOME, "rejected"), DIAGNOSTIC,
			    *diagnostic == 'u' ? BY_USER : BY_PROVIDER,
			    strchr(diagnostic, ':') + 1);
	append_field(out, USER_INFO, head, FIELD_USER_INFO);
	must_append(out, "}");
}

static void append_portion(char **out, const struct part *head)
{
	if (part_get(head, FIELD_PORTION) || !part_get(head, FIELD_APDU)) {
		append_field(out, DIALOGUE, head,
			     part_get(head, FIELD_PORTION) ? FIELD_PORTION : FIELD_USER_INFO);
		return;
	}
	must_append(out, "%02x{%02x{%02x{%s}", DIALOGUE, TAG_EXTERNAL, TAG_OID,
		    part_is(head, FIELD_APDU, "audt") ? UNSTRUCTURED : STRUCTURED);
	if (part_is(head, FIELD_ENCODING, "arbitrary"))
		must_append(out, "%02x{00", ARBITRARY);
	else
		must_append(out, "%02x{", part_is(head, FIELD_ENCODING, "octet-aligned") ?
			    OCTET_ALIGNED : SINGLE);
	append_apdu(out, head);
	must_append(out, "}}}");
}

static void itu_encode(char **out, const struct part *head, const char *components)
{
	unsigned int cause;

	must_append(out, "%02x{", tags[head->kind]);
	append_field(out, OTID, head, FIELD_OTID);
	append_field(out, DTID, head, FIELD_DTID);
	if (part_get(head, FIELD_CAUSE) &&
	    cause_parse(&itu_dialect, part_get(head, FIELD_CAUSE), &cause))
		must_append(out, "%02x{%02x}", P_ABORT_CAUSE, cause);
	append_portion(out, head);
	if (components)
		must_append(out, "%02x{%s}", COMPONENTS, components);
	must_append(out, "}");
}

static void itu_encode_component(char **out, const struct part *part)
{
	const char *code = part_get(part, FIELD_OPERATION) ?: part_get(part, FIELD_CODE);
	const char *parameter = part_get(part, FIELD_PARAMETER);
	bool sequence = part->kind == KIND_RESULT && (code || parameter);
	unsigned int type, problem;

	must_append(out, "%02x{", part->kind == KIND_RESULT && part_get(part, FIELD_NOT_LAST) ?
		    RESULT_NOT_LAST : tags[part->kind]);
	if (part_get(part, FIELD_ID))
		append_code(out, part_get(part, FIELD_ID), TAG_INTEGER, 0);
	else if (part->kind == KIND_REJECT)
		must_append(out, "%02x{}", TAG_NULL);
	if (part_get(part, FIELD_LINKED))
		append_code(out, part_get(part, FIELD_LINKED), LINKED_ID, 0);
	if (part_get(part, FIELD_PROBLEM) &&
	    problem_parse(&itu_dialect, part_get(part, FIELD_PROBLEM), &type, &problem))
		must_append(out, "%02x{%02x}", PROBLEM + type, problem);
	if (sequence)
		must_append(out, "%02x{", TAG_SEQUENCE);
	if (code)
		append_code(out, code, TAG_INTEGER, TAG_OID);
	must_append(out, "%s%s}", parameter ?: "", sequence ? "}" : "");
}

static bool is_octet_below(struct view view, uint8_t limit)
{
	return view.len == 1 && view.data[0] < limit;
}

static bool take_outcome(struct view *fields, struct part *head)
{
	struct element source;
	struct view value;

	if (!element_take(fields, OUTCOME, &value) || !element_only(value, TAG_INTEGER, &value) ||
	    !is_octet_below(value, 2))
		return false;
	part_set(head, FIELD_OUTCOME, "%s", value.data[0] ? "rejected" : "accepted");
	if (!element_take(fields, DIAGNOSTIC, &value) || !element_next(&value, &source) ||
	    value.len || (source.tag != BY_USER && source.tag != BY_PROVIDER) ||
	    !element_only(source.contents, TAG_INTEGER, &value) || !is_octet_below(value, 3))
		return false;
	part_set(head, FIELD_DIAGNOSTIC, "%s:%u", source.tag == BY_USER ? "user" : "provider",
		 value.data[0]);
	return true;
}

static const char *decode_apdu(struct element apdu, bool structured, struct part *head)
{
	struct view *fields = &apdu.contents, value;

	if (apdu.tag == ABRT && structured) {
		if (!element_take(fields, ABORT_SOURCE, &value) || !is_octet_below(value, 2))
			return "no abort source";
		part_set(head, FIELD_APDU, "abrt");
		part_set(head, FIELD_SOURCE, "%s", value.data[0] ? "provider" : "user");
	} else if (apdu.tag == AARQ || (apdu.tag == AARE && structured)) {
		part_set(head, FIELD_APDU, "%s",
			 apdu.tag == AARE ? "aare" : structured ? "aarq" : "audt");
		if (!take_field(fields, VERSION, head, FIELD_VERSION))
			part_set(head, FIELD_NO_VERSION, "yes");
		if (!element_take(fields, CONTEXT, &value) ||
		    !element_only(value, TAG_OID, &value) ||
		    !part_give(head, FIELD_CONTEXT, oid_to_text(value)))
			return "no application context";
		if (apdu.tag == AARE && !take_outcome(fields, head))
			return "no result or diagnostic";
	} else {
		return "an unknown dialogue APDU";
	}
	take_field(fields, USER_INFO, head, FIELD_USER_INFO);
	return fields->len ? "surplus in the dialogue APDU" : NULL;
}

static const char *decode_portion(struct view portion, struct part *head)
{
	struct element encoding, apdu;
	struct view external, syntax;
	bool structured, known;
	uint32_t unused = 0;
	char *name;

	part_give(head, FIELD_PORTION, view_hex(portion));
	if (!element_only(portion, TAG_EXTERNAL, &external) ||
	    !element_take(&external, TAG_OID, &syntax))
		return "the dialogue portion is not one EXTERNAL with a direct reference";
	name = view_hex(syntax);
	structured = !strcmp(name, STRUCTURED);
	known = structured || !strcmp(name, UNSTRUCTURED);
	free(name);
	if (!known) {
		part_give(head, FIELD_USER_INFO, view_hex(portion));
		return NULL;
	}
	if (!element_next(&external, &encoding) || external.len)
		return "the dialogue portion has not one encoding";
	if (encoding.tag == ARBITRARY &&
	    view_take_number(&encoding.contents, 1, &unused) && !unused)
		part_set(head, FIELD_ENCODING, "arbitrary");
	else if (encoding.tag == OCTET_ALIGNED || encoding.tag == SINGLE)
		part_set(head, FIELD_ENCODING, "%s",
			 encoding.tag == SINGLE ? "single" : "octet-aligned");
	else
		return "the dialogue portion has an unknown encoding";
	if (!element_next(&encoding.contents, &apdu) || encoding.contents.len)
		return "the dialogue portion has not one APDU";
	return decode_apdu(apdu, structured, head);
}

static bool take_tid(struct view *view, uint8_t tag, struct part *head, enum field field)
{
	struct view rest = *view, id;

	if (!(field_table[field].kinds & BIT(head->kind)))
		return true;
	if (!element_take(&rest, tag, &id) || !id.len || id.len > TID_LEN_MAX)
		return false;
	*view = rest;
	return part_give(head, field, view_hex(id));
}

static const char *itu_decode(struct view *at, struct part *head, struct view *components)
{
	struct view rest = *at, value, portion;
	const char *fault = NULL;
	struct element message;

	if (!element_next(&rest, &message) || rest.len)
		return "the message's length is wrong";
	head->kind = kind_by_tag(tags, KIND_UNI, KIND_U_ABORT, message.tag);
	if (!head->kind)
		return "an unknown message type";
	*at = message.contents;
	if (!take_tid(at, OTID, head, FIELD_OTID) || !take_tid(at, DTID, head, FIELD_DTID))
		return "no transaction ID of one to four octets";
	rest = *at;
	portion = *at;
	if (head->kind == KIND_U_ABORT && element_take(&rest, P_ABORT_CAUSE, &value)) {
		if (value.len != 1)
			return "the cause is not one octet";
		head->kind = KIND_P_ABORT;
		part_give(head, FIELD_CAUSE, cause_text(&itu_dialect, value.data[0]));
	} else if (element_take(&rest, DIALOGUE, &value)) {
		fault = decode_portion(value, head);
	}
	*at = rest;
	if (head->kind < KIND_U_ABORT && element_take(&rest, COMPONENTS, components) &&
	    !components->len)
		return "an empty component portion";
	if (head->kind == KIND_UNI && !components->len)
		return "no component portion";
	*at = rest.len ? rest : portion;
	return rest.len ? "surplus in the message" : fault;
}

static bool take_id(struct view *view, uint8_t tag, struct part *part, enum field field)
{
	struct view rest = *view, id;

	if (!element_take(&rest, tag, &id) || id.len != 1)
		return false;
	*view = rest;
	return part_give(part, field, integer_to_text(id));
}

static const char *decode_code(struct view view, struct part *part)
{
	char *code = NULL;
	struct view value;

	if (element_take(&view, TAG_INTEGER, &value))
		code = integer_to_text(value);
	else if (element_take(&view, TAG_OID, &value))
		code = oid_to_text(value);
	if (!part_give(part, part->kind == KIND_ERROR ? FIELD_CODE : FIELD_OPERATION, code))
		return "no operation or error code";
	return take_parameter(view, part) ? NULL : "more than one parameter";
}

static const char *decode_problem(struct view view, struct part *part)
{
	struct element problem;

	if (!element_next(&view, &problem) || view.len || problem.contents.len != 1 ||
	    problem.tag < PROBLEM || problem.tag > PROBLEM + 3)
		return "no problem code";
	part_give(part, FIELD_PROBLEM,
		  problem_text(&itu_dialect, problem.tag - PROBLEM, problem.contents.data[0]));
	return NULL;
}

static const char *itu_decode_component(struct view *components, struct part *part)
{
	struct element component;
	struct view *rest = &component.contents, value;

	if (!element_next(components, &component))
		return "a component's length is wrong";
	if (component.tag == RESULT_NOT_LAST) {
		part_set(part, FIELD_NOT_LAST, "yes");
		component.tag = tags[KIND_RESULT];
	}
	part->kind = kind_by_tag(tags, KIND_INVOKE, KIND_REJECT, component.tag);
	if (!part->kind)
		return "an unknown component type";
	if (!take_id(rest, TAG_INTEGER, part, FIELD_ID) &&
	    (part->kind != KIND_REJECT || !element_take(rest, TAG_NULL, &value) || value.len))
		return "no invoke ID of one octet";
	if (part->kind == KIND_REJECT)
		return decode_problem(*rest, part);
	if (part->kind == KIND_INVOKE)
		take_id(rest, LINKED_ID, part, FIELD_LINKED);
	if (part->kind != KIND_RESULT)
		return decode_code(*rest, part);
	if (!rest->len)
		return NULL;
	if (!element_only(*rest, TAG_SEQUENCE, &value))
		return "a result without its sequence";
	return decode_code(value, part) ?:
	       part->values[FIELD_PARAMETER] ? NULL : "a result's sequence without a parameter";
}

const struct dialect itu_dialect = {
	.name = "itu",
	.id_min = -128,
	.id_max = 127,
	.unknown_transaction = "unrecognized-id",
	.unknown_invocation = "result:unrecognized-id",
	.causes = {
		"unrecognized-type", "unrecognized-id", "badly-formatted", "incorrect-portion",
		"resource-limitation",
	},
	.problems = {
		{ "unrecognized", "mistyped", "badly-structured" },
		{ "duplicate-id", "unrecognized-operation", "mistyped-parameter",
		  "resource-limitation", "initiating-release", "unrecognized-linked-id",
		  "linked-response-unexpected", "unexpected-linked-operation" },
		{ "unrecognized-id", "unexpected", "mistyped-parameter" },
		{ "unrecognized-id", "unexpected", "unrecognized-code", "unexpected-code",
		  "mistyped-parameter" },
	},
	.encode = itu_encode,
	.encode_component = itu_encode_component,
	.decode = itu_decode,
	.decode_component = itu_decode_component,
};
