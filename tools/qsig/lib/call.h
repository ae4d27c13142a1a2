/* SPDX-License-Identifier: GPL-2.0 */
/* Protocol Control: one call reference, its states and timers, and what it sends. */
#ifndef QSIG_CALL_H
#define QSIG_CALL_H

#include "link.h"

#define STATE(name)	((u64)1 << QSIG_##name)

#define STATES_CLEARING	(STATE(DISCONNECT_REQUEST) | STATE(DISCONNECT_INDICATION) | \
			 STATE(RELEASE_REQUEST))
/* SETUP has had its answer, and clearing has not begun. */
#define STATES_OPEN	(STATE(OVERLAP_SENDING) | STATE(OUTGOING_PROCEEDING) | \
			 STATE(CALL_DELIVERED) | STATE(OVERLAP_RECEIVING) | \
			 STATE(INCOMING_PROCEEDING) | STATE(CALL_RECEIVED) | \
			 STATE(CONNECT_REQUEST) | STATE(ACTIVE))

/* Facility elements and notifications that cannot go on yet. */
struct parcels {
	struct parcel *items[QSIG_PENDING_MAX];
	unsigned int count;
};

enum role {
	ROLE_UNDECIDED,		/* the called number is not complete */
	ROLE_END,
	ROLE_TRANSIT,
};

struct call {
	TAILQ_ENTRY(call) node;
	struct qsig_pinx *pinx;
	struct qsig_call_info info;
	struct reference reference;
	enum role role;
	struct call *peer;	/* in transit, until either half is cleared */
	bool cleared;

	struct timer timer;	/* that of the state */
	struct timer t309, t322;
	bool repeated, enquiry_repeated;
	struct field cause;	/* of our DISCONNECT, for the RELEASE after T305 */
	struct encoded saved;	/* a SETUP yet to route or send, or a message to repeat */

	struct parcels inbound, outbound;
	LIST_HEAD(, invocation) invocations;
	s16 last_invoke_id;
};

static inline bool call_in(const struct call *call, u64 states)
{
	return states >> call->info.state & 1;
}

/* An outgoing call if @reference is NULL. Fails if the link is full. */
struct call *call_new(struct qsig_link *link, const struct reference *reference, bool independent);
struct call *call_by_id(const struct qsig_pinx *pinx, int id);
struct call *call_by_reference(const struct qsig_link *link, struct reference reference);
/* Fills in the call's part of @event. */
struct event *call_report(struct call *call, struct qsig_event event);

void call_enter(struct call *call, enum qsig_state state);
/* Sends @message with what is waiting for it. */
void call_send(struct call *call, struct message *message);
void call_send_status(struct call *call, struct field cause);
void call_enquire(struct call *call);

/* @setup lacks the channel, which is added here. */
void call_send_setup(struct call *call, const struct message *setup);
/* The first answer to a SETUP: CALL PROCEEDING or SETUP ACKNOWLEDGE. */
void call_acknowledge(struct call *call, enum message_type type);
/* ALERTING, PROGRESS or CONNECT; false if the state does not allow it. */
bool call_advance(struct call *call, struct message *message);

/* Clears towards the peer PINX, in the way that the state asks for. */
void call_clear(struct call *call, struct field cause);
/* @cause may be of no length. */
void call_send_release(struct call *call, struct field cause);
void call_send_release_complete(struct call *call, struct field cause);
/* Clears without a message to the peer PINX. */
void call_drop(struct call *call, unsigned int cause);
/* Enters state 0. The memory lasts until pinx_dispatch(). */
void call_release(struct call *call);

void call_link_established(struct call *call);
void call_link_failed(struct call *call);

#endif
