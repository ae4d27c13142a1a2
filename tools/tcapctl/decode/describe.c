// SPDX-License-Identifier: GPL-2.0
#include "describe.h"
#include "tcapctl/json.h"
#include "tcapctl/objects/field.h"

static const char *const *const abort_causes[] = {
	[TCAP_VARIANT_ITU] = WORDS("unrecognized-type", "unrecognized-id", "badly-formatted",
				   "incorrect-portion", "resource-limitation"),
	[TCAP_VARIANT_ANSI] = WORDS("unknown", "unrecognized-type", "incorrect-portion",
				    "badly-structured", "unassigned-id", "permission-problem",
				    "resource-unavailable", "unrecognized-dialogue-id",
				    "badly-structured-dialogue", "missing-dialogue",
				    "inconsistent-dialogue"),
};

static const char *const return_causes[] = {
	"no-translation-for-nature", "no-translation", "subsystem-congestion", "subsystem-failure",
	"unequipped-user", "mtp-failure", "network-congestion", "unqualified", "transport-error",
	"local-error", "no-reassembly", "sccp-failure", "hop-counter-violation", "no-segmentation",
	"segmentation-failure", NULL
};

static const char *const problem_types[] = {
	"general", "invoke", "result", "error", "transaction", NULL
};

static const char *const *const problems[][TCAP_PROBLEM_TRANSACTION + 1] = {
	[TCAP_VARIANT_ITU] = {
		WORDS("unrecognized", "mistyped", "badly-structured"),
		WORDS("duplicate-id", "unrecognized-operation", "mistyped-parameter",
		      "resource-limitation", "initiating-release", "unrecognized-linked-id",
		      "linked-response-unexpected", "unexpected-linked-operation"),
		WORDS("unrecognized-id", "unexpected", "mistyped-parameter"),
		WORDS("unrecognized-id", "unexpected", "unrecognized-code", "unexpected-code",
		      "mistyped-parameter"),
		WORDS("unknown"),
	},
	[TCAP_VARIANT_ANSI] = {
		WORDS("unknown", "unrecognized", "incorrect-portion", "badly-structured",
		      "incorrect-coding"),
		WORDS("unknown", "duplicate-id", "unrecognized-operation", "incorrect-parameter",
		      "unrecognized-correlation"),
		WORDS("unknown", "unrecognized-correlation", "unexpected", "incorrect-parameter"),
		WORDS("unknown", "unrecognized-correlation", "unexpected", "unrecognized-code",
		      "unexpected-code", "incorrect-parameter"),
		WORDS("unknown", "unrecognized-type", "incorrect-portion", "badly-structured",
		      "unassigned-id", "permission-problem", "resource-unavailable"),
	},
};

static const char *const reasons[] = {
	[TCAP_REASON_REFUSED] = "refused",
	[TCAP_REASON_NOT_GIVEN] = "refused-without-reason",
	[TCAP_REASON_CONTEXT] = "context-not-supported",
	[TCAP_REASON_ABNORMAL_DIALOGUE] = "abnormal-dialogue",
	[TCAP_REASON_NO_COMMON_PORTION] = "no-common-portion",
	[TCAP_REASON_GUARD] = "guard-timer",
	[TCAP_REASON_OPERATOR] = "operator",
};

void describe_package(struct json_object *json, enum tcap_variant variant)
{
	static const char *const names[][2] = {
		{ "begin", "query" }, { "continue", "conversation" }, { "end", "response" },
	};
	size_t i;

	for (i = 0; variant == TCAP_VARIANT_ANSI && i < ARRAY_SIZE(names); i++)
		if (!strcmp(json_string(json, "type"), names[i][0]))
			json_set_string(json, "type_name", names[i][1]);
}

void describe_code(struct json_object *json, const char *key, const struct tcap_value *code)
{
	struct tcap_ident ident = { code->number, code->form, code->oid_len };
	char text[TCAP_TEXT_SIZE];

	if (code->form == TCAP_CODE_NONE)
		return;
	if (code->oid_len)
		memcpy(ident.oid, code->oid, code->oid_len);
	json_set_string(json, key, tcap_format_ident(&ident, text));
}

void describe_octets(struct json_object *json, const char *key, struct tcap_view octets)
{
	if (octets.data)
		json_set_hex(json, key, octets.data, octets.len);
}

void describe_abort_cause(struct json_object *json, enum tcap_variant variant, unsigned int cause)
{
	json_set_number(json, "cause", cause);
	json_set_string(json, "cause_name", word_of(abort_causes[variant], cause));
}

void describe_return_cause(struct json_object *json, unsigned int cause)
{
	json_set_number(json, "cause", cause);
	json_set_string(json, "cause_name", word_of(return_causes, cause));
}

struct json_object *describe_component(enum tcap_variant variant, const struct tcap_comp *comp)
{
	struct json_object *json = json_typed(tcap_record_name(comp->type));

	if (!(comp->flags & TCAP_C_NO_ID))
		json_set_number(json, "id", comp->id);
	if (comp->flags & TCAP_C_LINKED)
		json_set_number(json, "linked_id", comp->linked_id);
	json_mark(json, "not_last", comp->flags & TCAP_C_NOT_LAST);
	describe_code(json, "code", &comp->code);
	if (comp->type == TCAP_REJECT && comp->problem_type <= TCAP_PROBLEM_TRANSACTION) {
		json_mark(json, "local", comp->flags & TCAP_C_LOCAL_REJECT);
		json_set_string(json, "problem_type", problem_types[comp->problem_type]);
		json_set_number(json, "problem", comp->problem);
		json_set_string(json, "problem_name",
				word_of(problems[variant][comp->problem_type], comp->problem));
	}
	if (comp->parameter.len)
		describe_octets(json, "parameter", comp->parameter);
	return json;
}

static struct tcap_value code_of(const struct tcap_rec *rec, const struct tcap_code *code)
{
	return (struct tcap_value){ (const u8 *)rec + rec->head, code->value, code->form,
				    code->oid_len };
}

static struct json_object *describe_record(enum tcap_variant variant,
					   const struct tcap_component *rec)
{
	size_t len;
	const u8 *parameter = tcap_parameter(rec, &len);
	const struct tcap_comp comp = {
		code_of(&rec->rec, &rec->code), { parameter, len }, rec->invoke_id, rec->linked_id,
		rec->flags, rec->rec.type, rec->problem_type, rec->problem,
	};

	return describe_component(variant, &comp);
}

static void put_code(struct json_object *json, const char *key, const struct tcap_rec *rec)
{
	struct tcap_value code;

	if (!rec)
		return;
	code = code_of(rec, &((const struct tcap_rec_code *)rec)->code);
	describe_code(json, key, &code);
}

static void put_data(struct json_object *json, const char *key, const struct tcap_rec *rec)
{
	const u8 *data;
	size_t len;

	if (!rec)
		return;
	data = tcap_data(rec, &len);
	json_set_hex(json, key, data, len);
}

static void put_portion(struct json_object *message, const struct tcap_buf *buf)
{
	struct json_object *json = json_set(message, "dialogue", json_object_new_object());

	put_code(json, "context", tcap_find(buf, TCAP_REC_CONTEXT));
	put_code(json, "security", tcap_find(buf, TCAP_REC_SECURITY));
	put_data(json, "confidentiality", tcap_find(buf, TCAP_REC_CONFIDENTIALITY));
	put_data(json, "user_info", tcap_find(buf, TCAP_REC_USER_INFO));
	if (!json_object_object_length(json))
		json_object_object_del(message, "dialogue");
}

struct json_object *describe_buf(enum tcap_variant variant, const struct tcap_buf *buf)
{
	struct json_object *json = json_typed(tcap_primitive_name(buf->msg.type)), *components;
	const struct tcap_msg *msg = &buf->msg;
	const struct tcap_rec *rec;

	describe_package(json, variant);
	json_mark(json, "no_permission", msg->flags & TCAP_F_NO_PERMISSION);
	json_mark(json, "local", msg->flags & TCAP_F_LOCAL);
	if (msg->type == TCAP_NOTICE)
		describe_return_cause(json, msg->cause);
	else if (msg->reason == TCAP_REASON_CAUSE)
		describe_abort_cause(json, variant, msg->cause);
	else if (msg->reason < ARRAY_SIZE(reasons) && reasons[msg->reason])
		json_set_string(json, "reason", reasons[msg->reason]);
	put_data(json, "abort_info", tcap_find(buf, TCAP_REC_ABORT_INFO));
	put_portion(json, buf);
	components = json_set(json, "components", json_object_new_array());
	tcap_for_each(rec, buf)
		if (tcap_component(rec))
			json_append(components, describe_record(variant, tcap_component(rec)));
	return json;
}
