// SPDX-License-Identifier: GPL-2.0
/* ETS 300 172 10.4 to 10.6, and ETS 300 239 7.3.3. */

#include "control.h"
#include "route.h"
#include "transport.h"

/* What a transit PINX passes on as it is. */
#define END_TO_END	(IE(BEARER) | IE(CAUSE) | IE(PROGRESS) | IE(CONNECTED) | \
			 IE(CONNECTED_SUBADDRESS) | IE(CALLING) | IE(CALLING_SUBADDRESS) | \
			 IE(CALLED_SUBADDRESS) | IE(LOW_LAYER) | IE(HIGH_LAYER) | \
			 IE(PARTY_CATEGORY))

static void report(struct call *call, enum qsig_event_type type, unsigned int value)
{
	call_report(call, (struct qsig_event){ .type = type, .value = value });
}

static void mark_cleared(struct call *call, const struct field *cause)
{
	call->cleared = true;
	call->peer = NULL;
	report(call, QSIG_EVENT_CLEARED, cause_value(field_view(cause)));
	call->info.peer = 0;
}

void control_cleared(struct call *call, struct field cause)
{
	struct call *peer = call->peer;

	if (call->cleared)
		return;
	mark_cleared(call, &cause);
	if (peer) {
		mark_cleared(peer, &cause);
		call_clear(peer, cause);
	}
}

void control_clear(struct call *call, struct field cause)
{
	if (call->cleared)
		return;
	control_cleared(call, cause);
	call_clear(call, cause);
}

static unsigned int transit_count(const struct message *setup)
{
	struct tcap_view counter = message_get(setup, IE_TRANSIT_COUNTER);

	return counter.data ? counter.data[0] & QSIG_TRANSIT_MAX : 0;
}

/* Returns the cause for refusing, or 0. */
static unsigned int join(struct call *call, struct qsig_link *link, const struct message *setup)
{
	struct call *peer;

	if (transit_count(setup) >= call->pinx->transit_limit)
		return QSIG_CAUSE_ROUTING_ERROR;
	peer = call_new(link, NULL, call->info.independent);
	if (!peer)
		return QSIG_CAUSE_CONGESTION;
	memcpy(peer->info.called, call->info.called, sizeof(peer->info.called));
	memcpy(peer->info.calling, call->info.calling, sizeof(peer->info.calling));
	peer->info.calling_restricted = call->info.calling_restricted;
	peer->role = ROLE_TRANSIT;
	peer->peer = call;
	peer->info.peer = call->info.id;
	call->peer = peer;
	call->info.peer = peer->info.id;
	return 0;
}

static void forward_setup(struct call *peer, const struct message *received)
{
	struct field counter = { 1, { OCTET_LAST | (transit_count(received) + 1) } };
	struct field called = number_field(peer->info.called);
	struct message setup;

	/* The type of number and the plan stay, while digits may have been added. */
	called.data[0] |= message_get(received, IE_CALLED).data[0];
	message_init(&setup, MSG_SETUP);
	message_add(&setup, IE_COMPLETE, (struct tcap_view){});
	message_add(&setup, IE_CALLED, field_view(&called));
	message_add(&setup, IE_TRANSIT_COUNTER, field_view(&counter));
	message_copy(&setup, received, END_TO_END);
	call_send_setup(peer, &setup);
}

void control_route(struct call *call, bool complete)
{
	const struct route_query query = {
		.called = call->info.called,
		.complete = complete,
		.independent = call->info.independent,
		.from = call->info.link,
	};
	const struct encoded saved = call->saved;
	struct qsig_link *link = NULL;
	unsigned int cause = route_find(call->pinx, &query, &link);
	struct message setup;

	if (cause == QSIG_CAUSE_INCOMPLETE_NUMBER && !complete) {
		if (call_in(call, STATE(CALL_PRESENT)))
			call_acknowledge(call, MSG_SETUP_ACK);
		return;
	}
	message_parse((struct tcap_view){ saved.data, saved.len }, &setup);
	if (!cause && link)
		cause = join(call, link, &setup);
	/* For a signalling connection that comes first in any case (7.3.1.1). */
	if (!cause || call->info.independent)
		call_acknowledge(call, MSG_CALL_PROCEEDING);
	if (cause) {
		pinx_count(call->pinx, COUNT_CALLS_REFUSED);
		control_clear(call, cause_field(cause));
		return;
	}

	call->role = link ? ROLE_TRANSIT : ROLE_END;
	if (!transport_resume(call)) {
		control_clear(call, cause_field(QSIG_CAUSE_FACILITY_REJECTED));
		return;
	}
	if (call->peer)
		forward_setup(call->peer, &setup);
	report(call, link ? QSIG_EVENT_TRANSIT : QSIG_EVENT_INCOMING, 0);
	transport_flush(call);
}

static void forward(struct call *peer, const struct message *received)
{
	struct message message;

	if (received->type == MSG_ALERTING || received->type == MSG_PROGRESS ||
	    received->type == MSG_CONNECT) {
		message_init(&message, received->type);
		message_copy(&message, received, END_TO_END);
		call_advance(peer, &message);
	}
	transport_flush(peer);
}

static void tell_user(struct call *call, const struct message *message)
{
	switch (message->type) {
	case MSG_SETUP_ACK:
		report(call, QSIG_EVENT_MORE_DIGITS, 0);
		break;
	case MSG_CALL_PROCEEDING:
		report(call, QSIG_EVENT_PROCEEDING, 0);
		break;
	case MSG_ALERTING:
		report(call, QSIG_EVENT_ALERTING, 0);
		break;
	case MSG_PROGRESS:
		report(call, QSIG_EVENT_PROGRESS,
		       message_get(message, IE_PROGRESS).data[1] & OCTET_VALUE);
		break;
	case MSG_CONNECT:
	case MSG_CONNECT_ACK:
		report(call, QSIG_EVENT_CONNECTED, 0);
		break;
	}
}

void control_receive(struct call *call, const struct message *message)
{
	if (!transport_receive(call, message))
		control_clear(call, cause_field(QSIG_CAUSE_FACILITY_REJECTED));
	else if (call->peer)
		forward(call->peer, message);
	else if (call->role == ROLE_END)
		tell_user(call, message);
	transport_flush(call);
}
