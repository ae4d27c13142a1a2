// SPDX-License-Identifier: MIT
/* A client that waits. */
#include "value.h"

#define INVOKE_ID	1

static int failed(struct map_value *value, int err)
{
	return value_fail(value, -err, "%s", tcap_strerror(err));
}

/* Events of dialogues that are over may still come, and are passed over. */
static int next_event(struct map_dialogue *d, __u64 handle)
{
	int err;

	do
		err = tcap_recv(d->fd, &d->event, 0);
	while (err == -EINTR || (!err && d->event.msg.dialogue != handle));
	if (err)
		map_abort(d->fd, handle, d->context, 0);
	return err;
}

static int try_context(struct map_dialogue *d, struct map_value *invoke, bool *answered)
{
	struct tcap_buf *begin = &d->event, rest;
	int err, split;

	tcap_start(begin, TCAP_BEGIN, 0);
	begin->msg.flags = TCAP_F_RETURN;
	tcap_set_peer(begin, &d->peer);
	if (d->context && map_put_opening(begin, d->context, d->destination, d->origination))
		return value_fail(invoke, EINVAL, "a reference is no address, or this is not MAP");
	err = map_put(begin, d->context, INVOKE_ID, invoke);
	if (err)
		return err;
	split = map_send_begin(d->fd, begin, &rest, 0);
	err = split < 0 ? split : next_event(d, begin->msg.dialogue);
	*answered = !err && d->event.msg.type == TCAP_CONTINUE;
	if (*answered && split) {
		err = tcap_send(d->fd, &rest, 0);
		if (err)
			map_abort(d->fd, rest.msg.dialogue, d->context, 0);
		err = err ?: next_event(d, rest.msg.dialogue);
	}
	return err ? failed(invoke, err) : 0;
}

int map_open(struct map_dialogue *d, struct map_value *invoke)
{
	const struct map_context *next = d->context ?: map_context_for(invoke->nodes->name);
	bool answered = false;
	int err;

	do {
		d->context = next;
		err = try_context(d, invoke, &answered);
		next = err || answered ? NULL : map_fallback(d->context, &d->event);
	} while (next);
	return err;
}

static __noinline int add_segment(struct map_dialogue *d, struct map_value *answer,
				  const struct tcap_rec *rec)
{
	struct map_value segment;
	int err = map_read(&segment, d->context, rec);

	if (err)
		answer->fault = segment.fault;
	return err ?: map_join(answer, &segment);
}

/* 1 if the event does not settle the invocation. @answer has the segments so far. */
static int take_outcome(struct map_dialogue *d, struct map_value *answer)
{
	const struct tcap_msg *msg = &d->event.msg;
	const struct tcap_component *comp;
	const struct tcap_rec *rec;
	int err;

	tcap_for_each(rec, &d->event) {
		comp = tcap_component(rec);
		if (!comp || rec->type == TCAP_INVOKE || msg->type == TCAP_NOTICE ||
		    (comp->invoke_id != INVOKE_ID && !(comp->flags & TCAP_C_NO_ID)))
			continue;
		if (rec->type == TCAP_CANCEL)
			return value_fail(answer, ETIMEDOUT, "no answer in time");
		if (rec->type == TCAP_REJECT)
			return value_fail(answer, EPROTO, "rejected with problem %u of type %u",
					  comp->problem, comp->problem_type);
		if (rec->type == TCAP_ERROR)
			return map_read(answer, d->context, rec) ?: -EREMOTEIO;
		if (!(comp->flags & TCAP_C_NOT_LAST) && !answer->nodes->first)
			return map_read(answer, d->context, rec);
		err = add_segment(d, answer, rec);
		if (err || !(comp->flags & TCAP_C_NOT_LAST))
			return err;
	}
	if (msg->type == TCAP_NOTICE)
		return value_fail(answer, EHOSTUNREACH, "returned with cause %u", msg->cause);
	if (msg->type == TCAP_END)
		return value_fail(answer, ENODATA, "the dialogue ended without an answer");
	if (msg->reason == TCAP_REASON_CONTEXT)
		return value_fail(answer, EPROTONOSUPPORT, "the peer refused %s", d->context->name);
	if (msg->flags & TCAP_F_FINAL)
		return value_fail(answer, ECONNABORTED, "the dialogue was aborted");
	return 1;
}

static void conclude(struct map_dialogue *d, bool in_order)
{
	__u64 handle = d->event.msg.dialogue;
	struct tcap_buf end;

	if (d->event.msg.flags & TCAP_F_FINAL)
		return;
	tcap_start(&end, TCAP_END, handle);
	if (!in_order || tcap_send(d->fd, &end, 0))
		map_abort(d->fd, handle, d->context, 0);
}

int map_call(struct map_dialogue *d, struct map_value *invoke, struct map_value *answer)
{
	int err = map_open(d, invoke);

	map_start(answer, TCAP_RESULT, invoke->nodes->name);
	if (err) {
		answer->fault = invoke->fault;
		return err;
	}
	while ((err = take_outcome(d, answer)) > 0) {
		err = next_event(d, d->event.msg.dialogue);
		if (err)
			return failed(answer, err);
	}
	conclude(d, !err || err == -EREMOTEIO);
	return err;
}
