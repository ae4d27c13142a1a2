// SPDX-License-Identifier: GPL-2.0
/*
 * An event points to its dialogue and takes the cookie only when it is read, so
 * a dialogue that is over stays until its last event has gone.
 */

#include "extras.h"
#include "memory.h"
#include "service.h"

void tc_event_queue(struct tc_user *user, struct tc_event *event, struct tc_dialogue *dialogue)
{
	bool first = list_empty(&user->events);

	event->dialogue = dialogue;
	if (dialogue)
		hlist_add_head(&event->sibling, &dialogue->events);
	list_add_tail(&event->node, &user->events);
	WRITE_ONCE(user->queued, user->queued + event->charge);
	if (unlikely(event->by_timer))
		tc_timers_event_queued(&user->timers);
	if (first)
		tc_ind_event(user);
}

static enum tcap_event_mask tc_status_kind(const struct tcap_rec_status *status)
{
	if (status->status == TCAP_STATUS_CONGESTION)
		return TCAP_EVENT_CONGESTION;
	return status->ssn ? TCAP_EVENT_SUBSYSTEM : TCAP_EVENT_POINT_CODE;
}

void tc_event_status(struct tc_user *user, const struct tcap_rec_status *status, u32 flags)
{
	struct tc_datagram *datagram;
	struct tcap_rec_status *rec;

	if (!(READ_ONCE(user->event_mask) & tc_status_kind(status)) || user->closing)
		return;
	/* A socket's own congestion changes only as the queue fills and drains. */
	if (tc_user_is_full(user) && !(flags & TCAP_F_LOCAL)) {
		tcap_drop(user->network, TCAP_STAT_drop_status_limit);
		return;
	}
	datagram = tc_datagram_alloc_exact(user, sizeof(struct tcap_msg) + sizeof(*rec));
	if (!datagram) {
		tcap_drop(user->network, TCAP_STAT_drop_no_memory);
		return;
	}
	tc_datagram_start(datagram, TCAP_STATUS)->flags = flags;
	rec = tc_datagram_put(datagram, TCAP_REC_STATUS, sizeof(*rec), 0);
	rec->pc = status->pc;
	rec->wildcard = status->wildcard;
	rec->ssn = status->ssn;
	rec->status = status->status;
	rec->level = status->level;
	tc_event_queue(user, &datagram->event, NULL);
}

void tc_events_set_congested(struct tc_user *user, bool congested)
{
	struct tcap_rec_status status = {
		.pc = user->local.flags & TCAP_ADDR_PC ? user->local.pc :
			tcap_settings(user->network)->point_codes[0],
		.ssn = user->local.ssn,
		.status = TCAP_STATUS_CONGESTION,
		.level = congested ? SCCP_OWN_CONGESTION : 0,
	};

	WRITE_ONCE(user->congested, congested);
	tc_event_status(user, &status, TCAP_F_LOCAL);
}

/* The event behind @after, or the oldest if that is NULL. */
bool tc_event_peek(struct tc_user *user, const struct tc_event *after, struct tc_reading *reading)
{
	struct list_head *next = after ? after->node.next : user->events.next;
	struct tc_event *event = container_of(next, struct tc_event, node);
	const struct tc_dialogue *dialogue;
	struct tc_datagram *datagram;
	struct tcap_msg *msg;

	if (next == &user->events)
		return false;
	reading->event = event;
	dialogue = event->dialogue;
	if (likely(event->len)) {
		datagram = container_of(event, struct tc_datagram, event);
		msg = tc_datagram_msg(datagram);
		reading->peer = event->has_peer ? &datagram->peer : NULL;
		reading->len = event->len;
		if (WARN_ON_ONCE(sizeof(*datagram) + event->len > event->charge))
			reading->len = sizeof(*msg);
	} else {
		msg = &reading->abort;
		*msg = (struct tcap_msg){
			.head = sizeof(*msg),
			.type = TCAP_P_ABORT,
			.reason = dialogue->verdict.reason,
			.cause = dialogue->verdict.cause,
			.flags = TCAP_F_FINAL | TCAP_F_LOCAL,
		};
		reading->peer = &dialogue->path.peer;
		reading->len = sizeof(*msg);
	}
	if (dialogue) {
		msg->dialogue = dialogue->handle.value;
		msg->cookie = dialogue->cookie;
	}
	reading->msg = msg;
	if (unlikely(user->extras))
		tc_extras_add(user, reading);
	return true;
}

static __always_inline void tc_event_remove(struct tc_user *user, struct tc_event *event)
{
	__list_del_entry(&event->node);
	if (event->dialogue)
		__hlist_del(&event->sibling);
	WRITE_ONCE(user->queued, user->queued - event->charge);
	if (unlikely(event->by_timer))
		tc_timers_event_gone(&user->timers);
	if (likely(event->len))
		tc_datagram_free(user, container_of(event, struct tc_datagram, event));
}

static noinline void tc_events_check_relief(struct tc_user *user)
{
	int idx;

	if (user->queued > tc_user_rcvbuf(user) / 4)
		return;
	idx = tcap_read_lock(user->network);
	tc_events_set_congested(user, false);
	tcap_read_unlock(user->network, idx);
}

/* The oldest event has been read. */
void tc_event_consume(struct tc_user *user)
{
	struct tc_event *event = list_first_entry(&user->events, struct tc_event, node);
	struct tc_dialogue *dialogue = event->dialogue;

	user->timers.last_read = jiffies;
	if (unlikely(user->extras) && tc_restart_keep(user, event))
		return;
	tc_event_remove(user, event);
	if (dialogue && dialogue->state == TCAP_STATE_IDLE && hlist_empty(&dialogue->events))
		tc_dialogue_free(user, dialogue);
	if (unlikely(user->congested))
		tc_events_check_relief(user);
}

/* One that is unread or unsettled. Its dialogue is the caller's business. */
void tc_event_withdraw(struct tc_user *user, struct tc_event *event)
{
	if (event->serial.value)
		tc_restart_release(user, event);
	tc_event_remove(user, event);
	if (user->congested)
		tc_events_check_relief(user);
}

void tc_events_withdraw(struct tc_user *user, struct tc_dialogue *dialogue)
{
	const struct hlist_head *events = &dialogue->events;

	while (!hlist_empty(events))
		tc_event_withdraw(user, hlist_entry(events->first, struct tc_event, sibling));
}
