// SPDX-License-Identifier: GPL-2.0
/* tcapctl trace: follows messages and changes of state, of all dialogues or of some. */
#include "tcapctl/commands.h"
#include "tcapctl/interrupt.h"
#include "tcapctl/json.h"
#include "tcapctl/objects/filter.h"
#include "trace_event.h"

#define FOLLOWED_MAX	65536	/* a newer dialogue can displace an older one */
#define BACKLOG_MAX	256

enum {
	TRACE_NETWORK = 1, TRACE_SOCKET, TRACE_HANDLE, TRACE_TID, TRACE_LOCAL, TRACE_PEER,
	TRACE_M3UA, TRACE_SCREEN, TRACE_COUNT,
};

static const struct field trace_fields[] = {
	{ "network", TRACE_NETWORK, &type_name, "only this one" },
	{ "socket", TRACE_SOCKET, &type_number, "only this socket's dialogues" },
	{ "handle", TRACE_HANDLE, &type_wide, "only the dialogue with this handle" },
	{ "tid", TRACE_TID, &type_tid, "or with this transaction ID, ours or the peer's" },
	{ "local", TRACE_LOCAL, &type_addr, "or with our SSN or title; gt is a prefix" },
	{ "peer", TRACE_PEER, &type_addr, "or with this peer" },
	{ "m3ua", TRACE_M3UA, &type_flag, "also every M3UA message" },
	{ "screen", TRACE_SCREEN, &type_flag, "only what screen rules refuse or count" },
	{ "count", TRACE_COUNT, &type_number, "stop after so many events", .min = 1 },
	{}
};

static const struct kind trace_arguments = {
	"trace", trace_fields, "follow dialogues, message by message", "peer gt=4917",
	.network_attr = TRACE_NETWORK,
};

struct dialogue_id {
	__u64 socket;
	__u64 handle;
};

struct tracer {
	struct session *session;
	struct filter args;
	bool by_message;	/* only a message can show that a dialogue is wanted */
	__u64 left;
	struct dialogue_id followed[FOLLOWED_MAX];
	/* Changes of state that came before their dialogue's first message. */
	struct {
		struct json_object *json;
		__u64 time;
	} backlog[BACKLOG_MAX];
	unsigned int backlog_next;
};

static struct dialogue_id id_of(const struct json_object *json)
{
	return (struct dialogue_id){ json_number(json, "socket"), json_number(json, "handle") };
}

static bool is_about(const struct json_object *json, struct dialogue_id id)
{
	return json_number(json, "socket") == id.socket && json_number(json, "handle") == id.handle;
}

static void emit(struct tracer *t, struct json_object *json, __u64 time)
{
	if (!t->left)
		return;
	t->left--;
	if (t->session->json)
		puts(json_text(json));
	else
		trace_print(t->session, json, time);
}

static bool addr_is_wanted(struct attrs args, const struct json_object *json, bool peer)
{
	const struct nlattr *attr = attrs_find(args, peer ? TRACE_PEER : TRACE_LOCAL);
	struct value wanted, value;

	if (!attr)
		return true;
	attr_value(attr, PC_FORMAT_ANY, &wanted);
	trace_addr(json, peer, &value);
	if (!peer)
		wanted.addr.flags = 0;
	return type_addr.matches(&wanted, &value);
}

static bool is_tid(const struct json_object *json, bool peers, uint32_t tid)
{
	return json_string(json, "dir") && trace_has_tid(json, peers) &&
	       strtoul(json_string(json, peers ? "peer_tid" : "local_tid"), NULL, 16) == tid;
}

static bool message_is_wanted(struct tracer *t, const struct json_object *json)
{
	enum tcap_pc_format format = trace_pc_format(t->session, json);
	struct attrs args = draft_attrs(&t->args.terms[format]);
	uint32_t tid = attrs_number(args, TRACE_TID, 0);

	return t->args.valid[format] && addr_is_wanted(args, json, false) &&
	       addr_is_wanted(args, json, true) &&
	       (!attrs_find(args, TRACE_TID) || is_tid(json, false, tid) ||
		is_tid(json, true, tid));
}

static void flush_backlog(struct tracer *t, struct dialogue_id id)
{
	unsigned int i;

	for (i = 0; i < BACKLOG_MAX; i++) {
		unsigned int at = (t->backlog_next + i) % BACKLOG_MAX;

		if (!t->backlog[at].json || !is_about(t->backlog[at].json, id))
			continue;
		emit(t, t->backlog[at].json, t->backlog[at].time);
		json_object_put(t->backlog[at].json);
		t->backlog[at].json = NULL;
	}
}

/* Handles are never used again, so a dialogue need not be forgotten when it ends. */
static void follow_by_message(struct tracer *t, struct json_object *json, __u64 time)
{
	struct dialogue_id id = id_of(json);
	struct dialogue_id *slot = &t->followed[(id.socket * 7919 + id.handle) % FOLLOWED_MAX];

	if (id.socket && is_about(json, *slot)) {
		emit(t, json, time);
	} else if (strcmp(json_string(json, "event"), "message")) {
		json_object_put(t->backlog[t->backlog_next].json);
		t->backlog[t->backlog_next].json = json_object_get(json);
		t->backlog[t->backlog_next].time = time;
		t->backlog_next = (t->backlog_next + 1) % BACKLOG_MAX;
	} else if (message_is_wanted(t, json)) {
		if (id.handle)
			*slot = id;
		flush_backlog(t, id);
		emit(t, json, time);
	}
}

static void consider(struct tracer *t, struct json_object *json, __u64 time)
{
	struct attrs args = filter_terms(&t->args);
	const struct nlattr *handle = attrs_find(args, TRACE_HANDLE);
	const char *network = attrs_string(args, TRACE_NETWORK);
	struct dialogue_id id = id_of(json);

	if (*network && strcmp(network, json_string(json, "network")))
		return;
	if (!json_string(json, "socket")) {
		if (strcmp(json_string(json, "event"), "screen") || message_is_wanted(t, json))
			emit(t, json, time);
		return;
	}
	if (attrs_number(args, TRACE_SOCKET, id.socket) != id.socket ||
	    (handle && nla_get_u64(handle) != id.handle))
		return;
	if (t->by_message)
		follow_by_message(t, json, time);
	else
		emit(t, json, time);
}

static int follow(struct tracer *t, struct attrs args)
{
	const char *events[9] = { "message", "dialogue", "invocation" }, **next = events + 3;
	struct trace_event event;
	struct tracefs trace;
	int err;

	t->by_message = attrs_find(args, TRACE_TID) || attrs_find(args, TRACE_LOCAL) ||
			attrs_find(args, TRACE_PEER);
	t->left = attrs_number(args, TRACE_COUNT, 0) ?: UINT64_MAX;
	if (attrs_number(args, TRACE_M3UA, 0))
		*next++ = "m3ua";
	if (!attrs_find(args, TRACE_SOCKET) && !attrs_find(args, TRACE_HANDLE) &&
	    !attrs_find(args, TRACE_TID)) {
		*next++ = "screen";
		if (!t->by_message)
			memcpy(next, WORDS("link", "as", "drop"), 3 * sizeof(*next));
	}

	interrupt_catch();
	err = tracefs_open(&trace, attrs_number(args, TRACE_SCREEN, 0) ? WORDS("screen") : events);
	if (err)
		return err;
	fputs("tcapctl: tracing\n", stderr);
	while (t->left && tracefs_next(&trace, &event)) {
		struct json_object *json = trace_json(&event);

		consider(t, json, event.time);
		json_object_put(json);
	}
	tracefs_close(&trace);
	return 0;
}

static int trace_run(struct session *session, char *const *words)
{
	struct tracer *t = must(calloc(1, sizeof(*t)));
	unsigned int i;
	int err;

	t->session = session;
	err = filter_parse(&t->args, &trace_arguments, PARSE_NEW, words) ?:
	      session_load(session, KIND_NETWORK) ?: follow(t, filter_terms(&t->args));
	for (i = 0; i < BACKLOG_MAX; i++)
		json_object_put(t->backlog[i].json);
	free(t);
	return err;
}

const struct command trace_command = { &trace_arguments, trace_run, "[KEYWORD VALUE]..." };
