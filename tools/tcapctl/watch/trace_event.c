// SPDX-License-Identifier: GPL-2.0
#include "tcapctl/clock.h"
#include "trace_event.h"

static bool is_number(const char *event, const char *key)
{
	static const char *const keys[] = {
		"socket", "handle", "local_ssn", "peer_pc", "peer_ssn", "len", "id", "class",
		"stream", "rule", "code", "unjudged",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(keys); i++)
		if (!strcmp(key, keys[i]))
			return true;
	return !strcmp(event, "m3ua") && !strcmp(key, "type");
}

struct json_object *trace_json(const struct trace_event *event)
{
	struct json_object *json = must(json_object_new_object());
	char fields[TRACE_LINE_MAX], *rest = fields, *value;

	clock_set_json(json, event->time);
	json_set_string(json, "event", event->name);
	snprintf(fields, sizeof(fields), "%s", event->fields);
	while ((value = strsep(&rest, " "))) {
		const char *key = strsep(&value, "=");

		if (value && is_number(event->name, key))
			json_set(json, key, json_tokener_parse(value) ?: json_object_new_int(0));
		else if (value)
			json_set_string(json, key, value);
	}
	return json;
}

enum tcap_pc_format trace_pc_format(struct session *session, const struct json_object *json)
{
	const char *name = json_string(json, "network") ?: "";
	const struct item *network = config_named(&session->known, KIND_NETWORK, name);

	if (!network) {
		config_free(&session->known);
		session_load(session, KIND_NETWORK);
		network = config_named(&session->known, KIND_NETWORK, name);
	}
	return network ? item_number(network, TCAP_A_NETWORK_PC_FORMAT) : PC_FORMAT_ANY;
}

void trace_addr(const struct json_object *json, bool peer, struct value *value)
{
	const char *digits = json_string(json, peer ? "peer_digits" : "local_digits") ?: "";
	struct tcap_addr *addr = &value->addr;

	*addr = (struct tcap_addr){ .ssn = json_number(json, peer ? "peer_ssn" : "local_ssn") };
	memcpy(addr->digits, digits, strnlen(digits, sizeof(addr->digits)));
	if (peer && json_object_get_int(json_object_object_get(json, "peer_pc")) >= 0) {
		addr->pc = json_number(json, "peer_pc");
		addr->flags = TCAP_ADDR_PC;
	}
}

static void print_addr(const struct json_object *json, bool peer, enum tcap_pc_format format)
{
	char pc[TCAP_TEXT_SIZE];
	struct value value;

	trace_addr(json, peer, &value);
	if (value.addr.flags & TCAP_ADDR_PC)
		printf("pc=%s,", tcap_format_pc(value.addr.pc, format, pc));
	if (*value.addr.digits)
		printf("gt=%.*s,", TCAP_DIGITS_MAX, value.addr.digits);
	printf("ssn=%u", value.addr.ssn);
}

/* An ID that the message does not carry is traced as 0. */
bool trace_has_tid(const struct json_object *json, bool peers)
{
	const char *type = json_string(json, "type");
	bool originating = peers == !strcmp(json_string(json, "dir"), "rx");

	if (!strcmp(type, "continue"))
		return true;
	return originating ? !strcmp(type, "begin") :
			     !strcmp(type, "end") || !strcmp(type, "abort");
}

static void print_message(struct session *session, const struct json_object *json)
{
	enum tcap_pc_format format = trace_pc_format(session, json);

	printf("%s ", json_string(json, "dir"));
	colour_print(stdout, COLOUR_BOLD, json_string(json, "type"));
	putchar(' ');
	print_addr(json, false, format);
	printf(" %s ", strcmp(json_string(json, "dir"), "tx") ? "<-" : "->");
	print_addr(json, true, format);
	if (trace_has_tid(json, false))
		printf(" local-tid %s", json_string(json, "local_tid"));
	if (trace_has_tid(json, true))
		printf(" peer-tid %s", json_string(json, "peer_tid"));
	printf(" len %s\n", json_string(json, "len"));
}

static void print_screened(struct session *session, const struct json_object *json)
{
	const char *action = json_string(json, "action"), *form = json_string(json, "form");
	enum tcap_pc_format format = trace_pc_format(session, json);

	fputs("screen ", stdout);
	colour_print(stdout, strcmp(action, "count") ? COLOUR_BAD : COLOUR_PLAIN, action);
	if (json_number(json, "rule"))
		printf(" rule %s", json_string(json, "rule"));
	printf("%s %s ", json_number(json, "unjudged") ? " unjudged" : "",
	       json_string(json, "type"));
	print_addr(json, false, format);
	fputs(" <- ", stdout);
	print_addr(json, true, format);
	if (*json_string(json, "as"))
		printf(" as %s", json_string(json, "as"));
	if (!strcmp(form, "local"))
		printf(" operation %s", json_string(json, "code"));
	else if (!strcmp(form, "global"))
		fputs(" operation global", stdout);
	else if (strcmp(form, "none"))
		printf(" operation %s:%s", form, json_string(json, "code"));
	putchar('\n');
}

void trace_print(struct session *session, struct json_object *json, __u64 time)
{
	const char *event = json_string(json, "event");
	struct json_object_iter member;

	clock_print(time);
	printf("%s ", json_string(json, "network"));
	if (json_number(json, "socket"))
		printf("%s/%s ", json_string(json, "socket"), json_string(json, "handle"));
	if (!strcmp(event, "message")) {
		print_message(session, json);
		return;
	}
	if (!strcmp(event, "screen")) {
		print_screened(session, json);
		return;
	}
	colour_print(stdout, strcmp(event, "drop") ? COLOUR_PLAIN : COLOUR_BAD, event);
	json_object_object_foreachC(json, member) {
		if (!strcmp(member.key, event))
			printf(" %s", json_object_get_string(member.val));
		else if (!strstr("time event network socket handle", member.key))
			printf(" %s %s", member.key, json_object_get_string(member.val));
	}
	putchar('\n');
}
