// SPDX-License-Identifier: GPL-2.0
/* The commands of the PINX's user. */

#include <errno.h>

#include "command.h"
#include "output.h"

static unsigned int send_flags(const struct request *r)
{
	return r->text[F_HOLD] ? QSIG_HOLD : 0;
}

static bool reply_with(struct request *r, const char *key, int result)
{
	if (result >= 0)
		json_set_number(r->reply, key, result);
	return request_check(r, result);
}

static bool originate(struct request *r, bool independent)
{
	const struct qsig_setup setup = {
		.called = r->text[F_DIGITS],
		.calling = r->text[F_FROM],
		.independent = independent,
		.overlap = r->text[F_OVERLAP],
	};
	int call = qsig_call_new(r->node->pinx, &setup);

	if (!reply_with(r, "call", call))
		return false;
	node_give_name(r->node, call, QSIG_NAME_CALLING);
	return r->text[F_HOLD] || request_check(r, qsig_call_start(r->node->pinx, call));
}

static bool run_call(struct request *r)
{
	return originate(r, false);
}

static bool run_connection(struct request *r)
{
	return originate(r, true);
}

static bool run_start(struct request *r)
{
	return request_check(r, qsig_call_start(r->node->pinx, r->number[F_CALL]));
}

static bool run_dial(struct request *r)
{
	return request_check(r, qsig_call_dial(r->node->pinx, r->number[F_CALL], r->text[F_DIGITS],
					       r->text[F_COMPLETE]));
}

static bool run_alert(struct request *r)
{
	struct qsig_call_info info;

	if (!qsig_call_get(r->node->pinx, r->number[F_CALL], &info) && !info.peer &&
	    !info.independent && info.state == QSIG_INCOMING_PROCEEDING)
		node_give_name(r->node, info.id, QSIG_NAME_CALLED);
	return request_check(r, qsig_call_alert(r->node->pinx, r->number[F_CALL]));
}

static bool run_progress(struct request *r)
{
	return request_check(r, qsig_call_progress(r->node->pinx, r->number[F_CALL],
						   r->number[F_DESCRIPTION]));
}

static bool run_answer(struct request *r)
{
	return request_check(r, node_answer(r->node, r->number[F_CALL]));
}

static bool run_clear(struct request *r)
{
	return request_check(r, qsig_call_clear(r->node->pinx, r->number[F_CALL],
						r->number[F_CAUSE] ?: QSIG_CAUSE_NORMAL));
}

static bool run_enquire(struct request *r)
{
	return request_check(r, qsig_call_enquire(r->node->pinx, r->number[F_CALL]));
}

static bool run_invoke(struct request *r)
{
	const struct qsig_invoke invoke = {
		.code = r->code,
		.argument = r->data,
		.len = r->len,
		.destination = r->text[F_ADDRESS] ? QSIG_TO_ANY : r->number[F_TO],
		.address = r->text[F_ADDRESS],
		.interpretation = r->number[F_UNKNOWN],
		.timeout_ms = r->number[F_TIMEOUT],
		.linked = r->text[F_LINKED],
		.linked_id = r->number[F_LINKED],
	};

	if (r->text[F_TO] && r->number[F_TO] != invoke.destination)
		return request_fail(r, "an address goes only with \"to any\"");
	return reply_with(r, "id",
			  qsig_invoke(r->node->pinx, r->number[F_CALL], &invoke, send_flags(r)));
}

static bool run_result(struct request *r)
{
	return request_check(r, qsig_result(r->node->pinx, r->number[F_CALL], r->number[F_ID],
					    r->data, r->len, send_flags(r)));
}

static bool run_error(struct request *r)
{
	return request_check(r, qsig_error(r->node->pinx, r->number[F_CALL], r->number[F_ID],
					   &r->code, r->data, r->len, send_flags(r)));
}

static bool run_reject(struct request *r)
{
	return request_check(r, qsig_reject(r->node->pinx, r->number[F_CALL], r->number[F_ID],
					    r->number[F_PROBLEM], send_flags(r)));
}

static bool run_notify(struct request *r)
{
	int err = qsig_notify(r->node->pinx, r->number[F_CALL], r->number[F_DESCRIPTION], r->data,
			      r->len, send_flags(r));

	if (err == -EINVAL)
		return request_fail(r, "3 and 64, and no others, take one BER element as data");
	return request_check(r, err);
}

static bool run_restart(struct request *r)
{
	int err = qsig_link_restart(r->port->link, r->number[F_CHANNEL]);

	return err == -EINVAL ? request_fail(r, "the link has no such channel") :
				request_check(r, err);
}

static void show_links(const struct node *node)
{
	for (unsigned int i = 0; i < node->port_count; i++) {
		struct json_object *record = record_new("link");

		json_set_string(record, "link", node->ports[i]->name);
		json_set_string(record, "state",
				qsig_link_is_up(node->ports[i]->link) ? "up" : "down");
		record_print(node, record);
	}
}

static void show_calls(const struct node *node)
{
	struct qsig_call_info info = {};

	while (!qsig_call_get(node->pinx, qsig_call_next(node->pinx, info.id), &info)) {
		struct json_object *record = record_new("call");

		json_set_number(record, "call", info.id);
		json_set_number(record, "state", info.state);
		json_set_string(record, "direction", info.outgoing ? "outgoing" : "incoming");
		record_describe_call(record, &info);
		record_print(node, record);
	}
}

static void show_counters(const struct node *node)
{
	const char *name;
	uint64_t value;

	for (unsigned int i = 0; (name = qsig_counter(node->pinx, i, &value)); i++) {
		struct json_object *record = record_new("counter");

		json_set_string(record, "name", name);
		json_set_number(record, "value", value);
		record_print(node, record);
	}
}

static bool run_show(struct request *r)
{
	static void (*const show[])(const struct node *node) = {
		[SUBJECT_LINKS] = show_links,
		[SUBJECT_CALLS] = show_calls,
		[SUBJECT_COUNTERS] = show_counters,
	};

	show[r->number[F_SUBJECT]](r->node);
	return true;
}

static bool run_advance(struct request *r)
{
	if (!r->node->manual_clock)
		return request_fail(r, "advance needs --manual-clock");
	node_advance(r->node, r->number[F_TIME]);
	return true;
}

static bool run_quit(struct request *r)
{
	r->node->stopping = true;
	return true;
}

const struct command action_commands[] = {
	{ "call", { F_DIGITS }, { F_FROM, F_OVERLAP, F_HOLD }, run_call },
	{ "connection", { F_DIGITS }, { F_FROM, F_HOLD }, run_connection },
	{ "start", { F_CALL }, {}, run_start },
	{ "dial", { F_CALL, F_DIGITS }, { F_COMPLETE }, run_dial },
	{ "alert", { F_CALL }, {}, run_alert },
	{ "progress", { F_CALL, F_DESCRIPTION }, {}, run_progress },
	{ "answer", { F_CALL }, {}, run_answer },
	{ "clear", { F_CALL }, { F_CAUSE }, run_clear },
	{ "enquire", { F_CALL }, {}, run_enquire },
	{ "invoke", { F_CALL, F_CODE },
	  { F_DATA, F_TO, F_ADDRESS, F_UNKNOWN, F_TIMEOUT, F_LINKED, F_HOLD }, run_invoke },
	{ "result", { F_CALL, F_ID }, { F_DATA, F_HOLD }, run_result },
	{ "error", { F_CALL, F_ID, F_CODE }, { F_DATA, F_HOLD }, run_error },
	{ "reject", { F_CALL, F_ID, F_PROBLEM }, { F_HOLD }, run_reject },
	{ "notify", { F_CALL, F_DESCRIPTION }, { F_DATA, F_HOLD }, run_notify },
	{ "restart", { F_LINK }, { F_CHANNEL }, run_restart },
	{ "show", { F_SUBJECT }, {}, run_show },
	{ "advance", { F_TIME }, {}, run_advance },
	{ "quit", {}, {}, run_quit },
	{}
};
