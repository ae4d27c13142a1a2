// SPDX-License-Identifier: GPL-2.0
/* ETS 300 172 clause 10 for calls, and ETS 300 239 7.3.1 for signalling connections. */

#include <limits.h>
#include <stdlib.h>

#include "call.h"
#include "control.h"
#include "operation.h"
#include "transport.h"

struct call *call_by_id(const struct qsig_pinx *pinx, int id)
{
	struct call *call;

	for (unsigned int i = 0; i < pinx->link_count; i++)
		TAILQ_FOREACH(call, &pinx->links[i]->calls, node)
			if (call->info.id == id)
				return call;
	return NULL;
}

struct call *call_by_reference(const struct qsig_link *link, struct reference reference)
{
	struct call *call;

	TAILQ_FOREACH(call, &link->calls, node)
		if (call->reference.value == reference.value &&
		    call->reference.ours == reference.ours)
			return call;
	return NULL;
}

struct event *call_report(struct call *call, struct qsig_event event)
{
	event.link = call->info.link;
	event.call = call->info;
	return pinx_report(call->pinx, &event);
}

void call_enter(struct call *call, enum qsig_state state)
{
	/* T200, which is 0, stands for none. */
	static const enum qsig_timer guards[QSIG_OVERLAP_RECEIVING + 1] = {
		[QSIG_CALL_INITIATED]		= QSIG_T303,
		[QSIG_OVERLAP_SENDING]		= QSIG_T304,
		[QSIG_OUTGOING_PROCEEDING]	= QSIG_T310,
		[QSIG_CALL_DELIVERED]		= QSIG_T301,
		[QSIG_CONNECT_REQUEST]		= QSIG_T313,
		[QSIG_DISCONNECT_REQUEST]	= QSIG_T305,
		[QSIG_RELEASE_REQUEST]		= QSIG_T308,
		[QSIG_OVERLAP_RECEIVING]	= QSIG_T302,
	};

	call->info.state = state;
	call->repeated = false;
	timer_stop(&call->timer);
	if (guards[state])
		timer_start(&call->timer, guards[state]);
	if (call_in(call, STATES_CLEARING))
		timer_stop(&call->t322);
}

void call_send(struct call *call, struct message *message)
{
	struct encoded encoded;

	transport_encode(call, message, &encoded);
	if (message->type == MSG_SETUP || message->type == MSG_RELEASE)
		call->saved = encoded;
	link_send_encoded(call->info.link, &encoded);
}

static void send_with(struct call *call, enum message_type type, enum element_kind kind,
		      struct field field)
{
	struct message message;

	message_init(&message, type);
	if (field.len)
		message_add(&message, kind, field_view(&field));
	call_send(call, &message);
}

void call_send_status(struct call *call, struct field cause)
{
	link_send_status(call->info.link, call->reference, call->info.state, cause);
}

static void send_enquiry(struct call *call)
{
	struct message enquiry;

	message_init(&enquiry, MSG_STATUS_ENQUIRY);
	call_send(call, &enquiry);
	timer_start(&call->t322, QSIG_T322);
}

void call_enquire(struct call *call)
{
	if (call->t322.running)
		return;
	call->enquiry_repeated = false;
	send_enquiry(call);
}

static struct field own_channel(const struct call *call, bool exclusive)
{
	return channel_field((struct channel_choice){
		.channels = BIT(call->info.channel),
		.exclusive = exclusive,
		.signalling = call->info.independent,
	});
}

void call_send_setup(struct call *call, const struct message *setup)
{
	/* A channel that is only preferred survives a collision. */
	struct field channel = own_channel(call, call->info.independent);
	struct message message = *setup;

	message_add(&message, IE_CHANNEL, field_view(&channel));
	call_send(call, &message);
	call_enter(call, QSIG_CALL_INITIATED);
}

void call_acknowledge(struct call *call, enum message_type type)
{
	/* libpri demands the element even for a signalling connection. */
	send_with(call, type, IE_CHANNEL, own_channel(call, true));
	call_enter(call, type == MSG_SETUP_ACK ? QSIG_OVERLAP_RECEIVING : QSIG_INCOMING_PROCEEDING);
}

bool call_advance(struct call *call, struct message *message)
{
	enum qsig_state next = QSIG_CALL_RECEIVED;
	u64 states = STATE(INCOMING_PROCEEDING);

	if (message->type == MSG_PROGRESS) {
		states = STATES_OPEN;
	} else if (message->type == MSG_CONNECT) {
		states |= STATE(CALL_RECEIVED);
		next = call->pinx->timer_ms[QSIG_T313] ? QSIG_CONNECT_REQUEST : QSIG_ACTIVE;
	}
	if (!call_in(call, states))
		return false;
	call_send(call, message);
	if (message->type != MSG_PROGRESS)
		call_enter(call, next);
	transport_flush(call);
	return true;
}

void call_send_release(struct call *call, struct field cause)
{
	send_with(call, MSG_RELEASE, IE_CAUSE, cause);
	call_enter(call, QSIG_RELEASE_REQUEST);
}

void call_send_release_complete(struct call *call, struct field cause)
{
	send_with(call, MSG_RELEASE_COMPLETE, IE_CAUSE, cause);
	call_release(call);
}

void call_clear(struct call *call, struct field cause)
{
	if (call_in(call, STATE(NULL)) || call->t309.running) {
		call_release(call);
	} else if (call_in(call, STATE(CALL_PRESENT))) {
		call_send_release_complete(call, cause);
	} else if (call->info.independent) {
		call_send_release(call, cause);
	} else {
		call->cause = cause;
		send_with(call, MSG_DISCONNECT, IE_CAUSE, cause);
		call_enter(call, QSIG_DISCONNECT_REQUEST);
	}
}

void call_drop(struct call *call, unsigned int cause)
{
	control_cleared(call, cause_field(cause));
	call_release(call);
}

void call_release(struct call *call)
{
	struct qsig_link *link = call->info.link;

	call_enter(call, QSIG_NULL);
	timer_stop(&call->t309);
	timer_stop(&call->t322);
	transport_release(call);
	operations_release(call);
	TAILQ_REMOVE(&link->calls, call, node);
	link->call_count--;
	TAILQ_INSERT_TAIL(&call->pinx->released, call, node);
	call_report(call, (struct qsig_event){ .type = QSIG_EVENT_RELEASED });
}

static void timer_expires(void *owner)
{
	struct field expiry = cause_field(QSIG_CAUSE_TIMER_EXPIRY);
	struct call *call = owner;

	if (call_in(call, STATE(OVERLAP_RECEIVING))) {
		control_route(call, true);
		return;
	}
	pinx_count(call->pinx, COUNT_CALL_TIMEOUTS);
	if (call_in(call, STATE(CALL_INITIATED) | STATE(RELEASE_REQUEST)) && !call->repeated) {
		link_send_encoded(call->info.link, &call->saved);
		call_enter(call, call->info.state);
		call->repeated = true;
		return;
	}

	switch (call->info.state) {
	case QSIG_CALL_INITIATED:
		control_cleared(call, expiry);
		/* What waited for the end of state 1 has nobody to go to. */
		transport_release(call);
		call_send_release_complete(call, expiry);
		break;
	case QSIG_CALL_DELIVERED:
		control_clear(call, cause_field(QSIG_CAUSE_NO_ANSWER));
		break;
	case QSIG_DISCONNECT_REQUEST:
		call_send_release(call, call->cause);
		break;
	case QSIG_RELEASE_REQUEST:
		call_release(call);
		break;
	default:
		control_clear(call, expiry);
	}
}

static void t309_expires(void *owner)
{
	struct call *call = owner;

	pinx_count(call->pinx, COUNT_CALL_TIMEOUTS);
	call_drop(call, QSIG_CAUSE_OUT_OF_ORDER);
}

static void t322_expires(void *owner)
{
	struct call *call = owner;

	pinx_count(call->pinx, COUNT_CALL_TIMEOUTS);
	if (call->enquiry_repeated) {
		control_clear(call, cause_field(QSIG_CAUSE_TEMPORARY_FAILURE));
		return;
	}
	call->enquiry_repeated = true;
	send_enquiry(call);
}

static struct reference new_reference(struct qsig_link *link)
{
	struct reference reference = { link->last_reference, 2, true };

	do
		reference.value = reference.value % REFERENCE_MAX + 1;
	while (call_by_reference(link, reference));
	link->last_reference = reference.value;
	return reference;
}

static int new_id(struct qsig_pinx *pinx)
{
	do
		pinx->last_call_id = pinx->last_call_id % INT_MAX + 1;
	while (call_by_id(pinx, pinx->last_call_id));
	return pinx->last_call_id;
}

struct call *call_new(struct qsig_link *link, const struct reference *reference, bool independent)
{
	struct call *call = link->call_count < QSIG_CALLS_MAX ? calloc(1, sizeof(*call)) : NULL;

	if (!call)
		return NULL;
	call->pinx = link->pinx;
	call->reference = reference ? *reference : new_reference(link);
	call->info.id = new_id(link->pinx);
	call->info.link = link;
	call->info.outgoing = !reference;
	call->info.independent = independent;
	if (!reference && !independent)
		call->info.channel = link_pick_channel(link, link_free_channels(link));
	timer_init(&call->timer, call->pinx, timer_expires, call);
	timer_init(&call->t309, call->pinx, t309_expires, call);
	timer_init(&call->t322, call->pinx, t322_expires, call);
	TAILQ_INSERT_TAIL(&link->calls, call, node);
	link->call_count++;
	return call;
}

/* 9.2.8 and 9.2.9: messages may have been lost, and in overlap those were digits. */
void call_link_established(struct call *call)
{
	timer_stop(&call->t309);
	if (call_in(call, STATE(OVERLAP_SENDING) | STATE(OVERLAP_RECEIVING))) {
		control_clear(call, cause_field(QSIG_CAUSE_TEMPORARY_FAILURE));
	} else if (call_in(call, STATES_OPEN)) {
		call_enquire(call);
		transport_flush(call);
	}
}

void call_link_failed(struct call *call)
{
	timer_stop(&call->t322);
	if (!call_in(call, STATE(ACTIVE)))
		call_drop(call, QSIG_CAUSE_OUT_OF_ORDER);
	else if (!call->t309.running)
		timer_start(&call->t309, QSIG_T309);
}
