// SPDX-License-Identifier: GPL-2.0

#include <tcap/tcap.h>

#include "common/escape.h"
#include "output.h"

struct json_object *record_new(const char *type)
{
	struct json_object *record = must(json_object_new_object());

	json_set_string(record, "type", type);
	return record;
}

static void print_value(const char *text)
{
	char *escaped = escape_dup(text);
	const char *quote = *escaped && !strpbrk(escaped, " #\"") ? "" : "\"";

	fputs(quote, stdout);
	for (const char *pos = escaped; *pos; pos++) {
		if (*pos == '"')
			fputs("\\x22", stdout);
		else
			putchar(*pos);
	}
	fputs(quote, stdout);
	free(escaped);
}

void record_print(const struct node *node, struct json_object *record)
{
	struct json_object_iter field;

	if (node->json) {
		json_print(record);
		return;
	}
	json_object_object_foreachC(record, field) {
		if (strcmp(field.key, "type"))
			printf(" %s ", field.key);
		print_value(json_object_get_string(field.val));
	}
	putchar('\n');
	json_object_put(record);
}

static void set_link(struct json_object *record, const struct qsig_link *link)
{
	const struct port *port = qsig_link_context(link);

	json_set_string(record, "link", port->name);
}

void record_describe_call(struct json_object *record, const struct qsig_call_info *call)
{
	set_link(record, call->link);
	json_set_string(record, "kind", call->independent ? "connection" : "call");
	if (call->channel)
		json_set_number(record, "channel", call->channel);
	json_set_string(record, "called", call->called);
	if (call->calling[0])
		json_set_string(record, "calling", call->calling);
	if (call->calling_restricted)
		json_set_string(record, "presentation", "restricted");
	if (call->peer)
		json_set_number(record, "peer", call->peer);
}

static void set_code(struct json_object *record, const struct qsig_code *code)
{
	struct tcap_ident ident = { code->local, code->oid_len ? TCAP_CODE_OID : TCAP_CODE_INTEGER,
				    code->oid_len };
	char text[TCAP_TEXT_SIZE];

	memcpy(ident.oid, code->oid, code->oid_len);
	json_set_string(record, "code", tcap_format_ident(&ident, text));
}

static void describe_component(struct json_object *record, const struct qsig_event *event)
{
	static const char *const problem_types[] = { "general", "invoke", "result", "error" };

	if (event->invoke_id != QSIG_NO_ID)
		json_set_number(record, "id", event->invoke_id);
	if (event->linked_id != QSIG_NO_ID)
		json_set_number(record, "linked", event->linked_id);
	if (event->type != QSIG_EVENT_REJECT) {
		set_code(record, &event->code);
		return;
	}
	json_set_string(record, "by", event->local ? "local" : "remote");
	json_set_string(record, "component", problem_types[event->problem_type]);
	json_set_number(record, "problem", event->value);
}

static const struct {
	const char *type;
	const char *value;	/* the key of qsig_event.value */
} event_names[] = {
	[QSIG_EVENT_LINK_UP]		= { "link-up" },
	[QSIG_EVENT_LINK_DOWN]		= { "link-down" },
	[QSIG_EVENT_RESTARTED]		= { "restarted", "channel" },
	[QSIG_EVENT_RESTART_FAILED]	= { "restart-failed", "channel" },
	[QSIG_EVENT_INCOMING]		= { "incoming" },
	[QSIG_EVENT_TRANSIT]		= { "transit" },
	[QSIG_EVENT_MORE_DIGITS]	= { "more-digits" },
	[QSIG_EVENT_PROCEEDING]		= { "proceeding" },
	[QSIG_EVENT_ALERTING]		= { "alerting" },
	[QSIG_EVENT_PROGRESS]		= { "progress", "description" },
	[QSIG_EVENT_CONNECTED]		= { "connected" },
	[QSIG_EVENT_CLEARED]		= { "cleared", "cause" },
	[QSIG_EVENT_RELEASED]		= { "released" },
	[QSIG_EVENT_NOTIFICATION]	= { "notification", "description" },
	[QSIG_EVENT_INVOKE]		= { "invoke" },
	[QSIG_EVENT_RESULT]		= { "result" },
	[QSIG_EVENT_ERROR]		= { "error" },
	[QSIG_EVENT_REJECT]		= { "reject" },
	[QSIG_EVENT_TIMEOUT]		= { "timeout" },
	[QSIG_EVENT_APDU]		= { "apdu" },
};

void handle_event(struct qsig_pinx *pinx, const struct qsig_event *event, void *context)
{
	struct json_object *record = record_new(event_names[event->type].type);
	struct node *node = context;

	if (event->call.id)
		json_set_number(record, "call", event->call.id);
	else
		set_link(record, event->link);
	if (event_names[event->type].value && (event->call.id || event->value))
		json_set_number(record, event_names[event->type].value, event->value);

	if (event->type == QSIG_EVENT_INCOMING || event->type == QSIG_EVENT_TRANSIT)
		record_describe_call(record, &event->call);
	else if (event->type >= QSIG_EVENT_INVOKE && event->type <= QSIG_EVENT_TIMEOUT)
		describe_component(record, event);
	else if (event->type == QSIG_EVENT_APDU)
		json_set_string(record, "profile",
				event->profile == QSIG_PROFILE_ACSE ? "acse" : "dse");
	if (event->len)
		json_set_hex(record, "data", event->data, event->len);
	record_print(node, record);

	if (event->type == QSIG_EVENT_INCOMING && node->auto_answer)
		node_answer(node, event->call.id);
}

void handle_name(struct qsig_pinx *pinx, const struct qsig_event *event, void *context)
{
	static const char *const parties[] = { "calling", "called", "connected", "busy" };
	static const char *const presentations[] = { "allowed", "restricted", "unavailable" };
	struct json_object *record;
	struct qsig_name name;

	if (qsig_name_decode(event, &name)) {
		qsig_reject(pinx, event->call.id, event->invoke_id, QSIG_MISTYPED_ARGUMENT, 0);
		return;
	}
	record = record_new("name");
	json_set_number(record, "call", event->call.id);
	json_set_string(record, "party", parties[name.kind]);
	json_set_string(record, "presentation", presentations[name.presentation]);
	json_set_string(record, "text", name.text);
	record_print(context, record);
}
