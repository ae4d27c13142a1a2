// SPDX-License-Identifier: GPL-2.0
#include "application.h"
#include "conform/util.h"
#include "dialect.h"
#include "element.h"

static const uint8_t types[KIND_COUNT] = {
	[KIND_UNI] = TCAP_UNI, [KIND_BEGIN] = TCAP_BEGIN, [KIND_CONTINUE] = TCAP_CONTINUE,
	[KIND_END] = TCAP_END, [KIND_U_ABORT] = TCAP_U_ABORT, [KIND_P_ABORT] = TCAP_P_ABORT,
	[KIND_NOTICE] = TCAP_NOTICE, [KIND_LOCAL] = TCAP_LOCAL,
	[KIND_INVOKE] = TCAP_INVOKE, [KIND_RESULT] = TCAP_RESULT, [KIND_ERROR] = TCAP_ERROR,
	[KIND_REJECT] = TCAP_REJECT, [KIND_CANCEL] = TCAP_CANCEL,
	[KIND_TIMER_RESET] = TCAP_TIMER_RESET,
};

/* In the order of FIELD_REASON's words. */
static const uint8_t reasons[] = {
	TCAP_REASON_REFUSED, TCAP_REASON_NOT_GIVEN, TCAP_REASON_CONTEXT,
	TCAP_REASON_ABNORMAL_DIALOGUE, TCAP_REASON_NO_COMMON_PORTION, TCAP_REASON_GUARD,
	TCAP_REASON_OPERATOR,
};

static const struct {
	enum field	field;
	uint32_t	flag;
	const char	*set, *clear;
} flags[] = {
	{ FIELD_RETURN, TCAP_F_RETURN, "yes", "no" },
	{ FIELD_SEQUENCE, TCAP_F_SEQUENCE, "yes", "no" },
	{ FIELD_PERMISSION, TCAP_F_NO_PERMISSION, "no", "yes" },
	{ FIELD_NO_VERSION, TCAP_F_NO_VERSION, "yes" },
	{ FIELD_PREARRANGED, TCAP_F_PREARRANGED, "yes" },
	{ FIELD_ORIGIN, TCAP_F_LOCAL, "local", "remote" },
	{ FIELD_BAD_USER_INFO, TCAP_F_BAD_USER_INFO, "yes" },
};

static const struct {
	enum field		field;
	enum tcap_rec_type	type;
} records[] = {
	{ FIELD_CONTEXT, TCAP_REC_CONTEXT },
	{ FIELD_SECURITY, TCAP_REC_SECURITY },
	{ FIELD_USER_INFO, TCAP_REC_USER_INFO },
	{ FIELD_CONFIDENTIALITY, TCAP_REC_CONFIDENTIALITY },
	{ FIELD_ABORT_INFO, TCAP_REC_ABORT_INFO },
};

unsigned int stretched(unsigned long ms, unsigned int stretch)
{
	return ms > TCAP_TIMEOUT_MAX / stretch ? TCAP_TIMEOUT_MAX : ms * stretch;
}

static void put_component(const struct vocabulary *vocabulary, const struct part *part,
			  struct tcap_buf *request)
{
	const char *code = part_get(part, FIELD_OPERATION) ?: part_get(part, FIELD_CODE);
	unsigned int type = 0, problem = 0;
	struct tcap_component *component;
	struct tcap_ident ident = {};
	struct octets parameter;

	if (code)
		tcap_parse_ident(code, &ident);
	if (part_get(part, FIELD_PROBLEM))
		problem_parse(vocabulary->dialect, part_get(part, FIELD_PROBLEM), &type, &problem);
	octets_parse(&parameter, part_get(part, FIELD_PARAMETER) ?: "", &vocabulary->ids);
	component = tcap_put_component(request, types[part->kind], part_number(part, FIELD_ID),
				       &ident, parameter.data, parameter.len);
	component->flags = (part_get(part, FIELD_ID) ? 0 : TCAP_C_NO_ID) |
			   (part_get(part, FIELD_LINKED) ? TCAP_C_LINKED : 0) |
			   (part_get(part, FIELD_NOT_LAST) ? TCAP_C_NOT_LAST : 0);
	component->linked_id = part_number(part, FIELD_LINKED);
	component->op_class = part_number(part, FIELD_CLASS);
	component->timeout_ms = part_number(part, FIELD_TIMEOUT);
	component->problem_type = type;
	component->problem = problem;
}

void request_build(const struct vocabulary *vocabulary, const struct message *message,
		   struct tcap_buf *request)
{
	const struct part *head = &message->head;
	struct tcap_ident ident;
	struct octets data;
	size_t i;

	tcap_start(request, types[head->kind], 0);
	for (i = 0; i < ARRAY_SIZE(flags); i++)
		if (part_is(head, flags[i].field, flags[i].set))
			request->msg.flags |= flags[i].flag;
	for (i = 0; i < ARRAY_SIZE(reasons); i++)
		if (part_is(head, FIELD_REASON, field_table[FIELD_REASON].words[i]))
			request->msg.reason = reasons[i];
	for (i = 0; i < ARRAY_SIZE(records); i++) {
		const char *value = part_get(head, records[i].field);

		if (!value)
			continue;
		if (field_table[records[i].field].type == VALUE_OCTETS) {
			octets_parse(&data, value, &vocabulary->ids);
			tcap_put_data(request, records[i].type, data.data, data.len);
		} else if (!tcap_parse_ident(value, &ident)) {
			tcap_put_ident(request, records[i].type, &ident);
		}
	}
	for (i = 0; i < message->count; i++)
		put_component(vocabulary, &message->components[i], request);
}

static char *code_text(const struct tcap_rec *rec)
{
	struct tcap_ident code;

	switch (tcap_get_ident(rec, &code)->form) {
	case TCAP_CODE_INTEGER:
		return must_format("%d", code.value);
	case TCAP_CODE_OID:
		return oid_to_text((struct view){ code.oid, code.oid_len }) ?:
		       must_copy("unreadable");
	case TCAP_CODE_NATIONAL:
		return must_format("national:%u", (uint32_t)code.value);
	case TCAP_CODE_PRIVATE:
		return must_format("private:%u", (uint32_t)code.value);
	default:
		return NULL;
	}
}

static void read_component(const struct dialect *dialect, const struct tcap_component *component,
			   struct part *part)
{
	struct view parameter;

	parameter.data = tcap_parameter(component, &parameter.len);
	if (parameter.len)
		part_give(part, FIELD_PARAMETER, view_hex(parameter));
	if (!(component->flags & TCAP_C_NO_ID))
		part_set(part, FIELD_ID, "%d", component->invoke_id);
	if (component->flags & TCAP_C_LINKED)
		part_set(part, FIELD_LINKED, "%d", component->linked_id);
	if (component->flags & TCAP_C_NOT_LAST)
		part_set(part, FIELD_NOT_LAST, "yes");
	part_give(part, part->kind == KIND_ERROR ? FIELD_CODE : FIELD_OPERATION,
		  code_text(&component->rec));
	if (part->kind != KIND_REJECT)
		return;
	part_give(part, FIELD_PROBLEM,
		  problem_text(dialect, component->problem_type, component->problem));
	part_set(part, FIELD_BY, "%s", component->flags & TCAP_C_LOCAL_REJECT ? "local" :
		 component->flags & TCAP_C_REMOTE_REJECT ? "remote" : "user");
}

static void read_record(const struct vocabulary *vocabulary, const struct tcap_rec *rec,
			struct part *head)
{
	char address[TCAP_TEXT_SIZE];
	struct view data;
	size_t i;

	data.data = tcap_data(rec, &data.len);
	for (i = 0; i < ARRAY_SIZE(records); i++)
		if (records[i].type == rec->type)
			part_give(head, records[i].field,
				  field_table[records[i].field].type == VALUE_OCTETS ?
				  view_hex(data) : code_text(rec));
	if (rec->type == TCAP_REC_LOCAL_ADDR)
		part_set(head, FIELD_TO, "%s",
			 tcap_format_addr(&((const struct tcap_rec_addr *)rec)->addr,
					  vocabulary->pc_format, address));
}

static void read_head(const struct vocabulary *vocabulary, const struct tcap_buf *event,
		      struct part *head)
{
	const struct tcap_msg *msg = &event->msg;
	char address[TCAP_TEXT_SIZE];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(flags); i++) {
		const char *word = msg->flags & flags[i].flag ? flags[i].set : flags[i].clear;

		if (word && (flags[i].field != FIELD_PERMISSION || vocabulary->dialect->ansi))
			part_set(head, flags[i].field, "%s", word);
	}
	for (i = 0; i < ARRAY_SIZE(reasons); i++)
		if (msg->reason == reasons[i])
			part_set(head, FIELD_REASON, "%s", field_table[FIELD_REASON].words[i]);
	if (msg->reason == TCAP_REASON_CAUSE)
		part_give(head, FIELD_CAUSE, cause_text(vocabulary->dialect, msg->cause));
	if (head->kind == KIND_NOTICE)
		part_set(head, FIELD_RETURN_CAUSE, "%u", msg->cause);
	part_set(head, FIELD_FROM, "%s",
		 tcap_format_addr(&event->peer.stcap_addr, vocabulary->pc_format, address));
}

const char *event_read(const struct vocabulary *vocabulary, const struct tcap_buf *event,
		       struct message *message)
{
	enum kind kind = kind_by_tag(types, KIND_UNI, KIND_LOCAL, event->msg.type);
	const struct tcap_rec *rec;

	message->head.kind = kind ?: KIND_RAW;
	read_head(vocabulary, event, &message->head);
	tcap_for_each(rec, event) {
		enum kind component = kind_by_tag(types, KIND_INVOKE, KIND_TIMER_RESET, rec->type);

		if (component)
			read_component(vocabulary->dialect, tcap_component(rec),
				       message_add(message, component));
		else
			read_record(vocabulary, rec, &message->head);
	}
	if (!(event->msg.flags & TCAP_F_FINAL) == (kind >= KIND_END && kind <= KIND_P_ABORT))
		return "TCAP_F_FINAL is wrong for its type";
	return NULL;
}
