// SPDX-License-Identifier: GPL-2.0
/* tcapctl send: opens one dialogue, and shows it until it is over. */
#include <unistd.h>

#include "opening.h"
#include "tcapctl/commands.h"
#include "tcapctl/decode/describe.h"
#include "tcapctl/decode/tree.h"
#include "tcapctl/failure.h"
#include "tcapctl/json.h"

enum { SEND_UNI = OPENING_OWN };

static const struct field send_fields[] = {
	OPENING_FIELDS,
	{ "uni", SEND_UNI, &type_flag, "a Unidirectional; awaits nothing" },
	{}
};

static const struct kind send_arguments = {
	"send", send_fields, "open a dialogue and print the answer",
	"to pc=2,ssn=6 invoke releaseCall allCallSegments=16", .network_attr = OPENING_NETWORK,
};

struct exchange {
	struct session *session;
	struct opening opening;
	struct ladder ladder;
	struct naming naming;
	struct tcap_buf rest;	/* the components, if the Begin had no room for them */
	bool rest_is_due;
	bool answered;
	const char *failure;
};

static void show(struct exchange *x, enum ladder_side from, const struct tcap_buf *buf)
{
	struct json_object *json = describe_buf(x->opening.variant, buf);
	char *headline;

	names_add(json, &x->naming);
	if (x->session->json) {
		json_set_string(json, "dir", from == LADDER_LEFT ? "tx" : "rx");
		if (buf->peer.stcap_family != AF_UNSPEC)
			json_set(json, "peer", addr_json(&buf->peer.stcap_addr));
		session_list(x->session, json);
		return;
	}
	if (buf->msg.flags & TCAP_F_LOCAL || buf->msg.type == TCAP_LOCAL) {
		headline = tree_headline(json);
		ladder_note(&x->ladder, LADDER_LEFT, "%s", headline);
		free(headline);
	} else {
		tree_draw(&x->ladder, from, json);
	}
	ladder_gap(&x->ladder);
	json_object_put(json);
	fflush(stdout);
}

static void count_answers(struct exchange *x, const struct tcap_buf *event)
{
	const struct tcap_rec *rec;

	tcap_for_each(rec, event) {
		const struct tcap_component *comp = tcap_component(rec);

		if (comp && rec->type != TCAP_INVOKE && !(comp->flags & TCAP_C_NOT_LAST) &&
		    x->opening.awaited)
			x->opening.awaited--;
	}
	if (event_has_failure(event))
		x->failure = "the answer has an error or a reject";
}

static int send_begin(struct exchange *x)
{
	struct opening *opening = &x->opening;
	int sent = opening->by_rules && opening->begin.msg.type == TCAP_BEGIN ?
		   map_send_begin(opening->fd, &opening->begin, &x->rest, 0) :
		   tcap_send(opening->fd, &opening->begin, 0);

	x->rest_is_due = sent > 0;
	x->naming = (struct naming){ opening->context, opening->context };
	return sent < 0 ? opening_refused(opening, sent) : 0;
}

/* Returns 1 if @event led to another Begin, or to the components that were held back. */
static int follow_rules(struct exchange *x, const struct tcap_buf *event)
{
	struct opening *opening = &x->opening;
	const struct map_context *older;
	int err;

	x->answered |= event->msg.type == TCAP_CONTINUE;
	if (x->answered && x->rest_is_due) {
		x->rest_is_due = false;
		err = tcap_send(opening->fd, &x->rest, 0);
		if (err)
			return opening_refused(opening, err);
		show(x, LADDER_LEFT, &x->rest);
		return 1;
	}
	older = opening->may_fall_back && !x->answered ?
		map_fallback(opening->context, event) : NULL;
	if (!older)
		return 0;
	opening->context = older;
	err = opening_build(opening, &send_arguments) ?: send_begin(x);
	if (!err)
		show(x, LADDER_LEFT, &opening->begin);
	return err ?: 1;
}

/* Returns whether the dialogue is over. Closing the socket aborts what is left of it. */
static bool take_event(struct exchange *x, struct tcap_buf *event)
{
	count_answers(x, event);
	if (event->msg.type == TCAP_NOTICE) {
		x->failure = "the message was returned";
		return true;
	}
	if (event->msg.flags & TCAP_F_FINAL) {
		if (x->rest_is_due)
			x->failure = "the dialogue ended before its operation was sent";
		if (event->msg.type != TCAP_END)
			x->failure = event->msg.reason == TCAP_REASON_GUARD ?
				     "no answer in time" : "the dialogue was aborted";
		return true;
	}
	if (event->msg.type != TCAP_CONTINUE || x->opening.awaited ||
	    event->msg.flags & TCAP_F_NO_PERMISSION)
		return false;
	tcap_start(event, TCAP_END, event->msg.dialogue);
	if (tcap_send(x->opening.fd, event, 0))
		return false;
	show(x, LADDER_LEFT, event);
	return true;
}

static int converse(struct exchange *x)
{
	struct opening *opening = &x->opening;
	char local[TCAP_TEXT_SIZE], peer[TCAP_TEXT_SIZE];
	bool over = opening->begin.msg.type == TCAP_UNI;
	struct tcap_buf event;
	int err;

	err = send_begin(x);
	if (err)
		return err;
	if (!x->session->json)
		ladder_start(&x->ladder, tcap_format_addr(&opening->local, opening->format, local),
			     tcap_format_addr(&opening->begin.peer.stcap_addr, opening->format,
					      peer));
	show(x, LADDER_LEFT, &opening->begin);
	while (!over) {
		err = tcap_recv(opening->fd, &event, 0);
		if (err == -EINTR)
			continue;
		if (err) {
			x->failure = tcap_strerror(err);
			break;
		}
		show(x, LADDER_RIGHT, &event);
		err = follow_rules(x, &event);
		over = err ? err < 0 : take_event(x, &event);
	}
	session_end_list(x->session);
	return x->failure ? complain(EIO, "%s", x->failure) : MIN(err, 0);
}

/* Nothing can answer a Unidirectional, so its invokes are of class 4 and have no timer. */
static void make_unidirectional(struct tcap_buf *buf)
{
	const struct tcap_rec *rec;

	buf->msg.type = TCAP_UNI;
	tcap_for_each(rec, buf) {
		struct tcap_component *invoke = (struct tcap_component *)tcap_component(rec);

		if (invoke) {
			invoke->op_class = 4;
			invoke->timeout_ms = 0;
		}
	}
}

static int send_run(struct session *session, char *const *words)
{
	struct exchange x = { session, .ladder.out = stdout };
	int err = opening_prepare(&x.opening, session, &send_arguments, words);

	if (err)
		return err;
	if (attrs_number(draft_attrs(&x.opening.args), SEND_UNI, 0))
		make_unidirectional(&x.opening.begin);
	err = converse(&x);
	if (x.opening.by_rules && x.answered)
		map_abort(x.opening.fd, x.opening.begin.msg.dialogue, x.opening.context, 0);
	close(x.opening.fd);
	return err;
}

const struct command send_command = { &send_arguments, send_run, "to ADDRESS [KEYWORD VALUE]..." };
