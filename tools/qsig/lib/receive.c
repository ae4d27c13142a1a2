// SPDX-License-Identifier: GPL-2.0
/* Clause numbers are those of ETS 300 172, whose 9.2 has the error procedures. */

#include "call.h"
#include "control.h"
#include "receive.h"
#include "restart.h"
#include "transport.h"

#define STATES_ANY	UINT64_MAX
#define STATES_CALLING	(STATE(CALL_INITIATED) | STATE(OVERLAP_SENDING) | \
			 STATE(OUTGOING_PROCEEDING) | STATE(CALL_DELIVERED))
#define STATES_CALLED	(STATE(CALL_PRESENT) | STATE(OVERLAP_RECEIVING) | \
			 STATE(INCOMING_PROCEEDING) | STATE(CALL_RECEIVED))

struct rule {
	void (*receive)(struct call *call, const struct message *message);
	u64 states;
	u32 mandatory;
	bool calls_only;
};

/* The first answer to a SETUP settles the channel. */
static bool settle_channel(struct call *call, const struct message *message)
{
	u32 usable = link_free_channels(call->info.link) | BIT(call->info.channel);
	struct channel_choice choice = { BIT(call->info.channel) };

	if (!call_in(call, STATE(CALL_INITIATED)) || call->info.independent)
		return true;
	if (message->present & IE(CHANNEL))
		channel_read(message_get(message, IE_CHANNEL), &choice);
	usable &= choice.channels & ~BIT(0);
	if (usable) {
		call->info.channel = link_pick_channel(call->info.link, usable);
		return true;
	}
	control_cleared(call, cause_field(QSIG_CAUSE_CHANNEL_UNACCEPTABLE));
	call_send_release(call, cause_field(QSIG_CAUSE_CHANNEL_UNACCEPTABLE));
	return false;
}

static void receive_answer(struct call *call, const struct message *message)
{
	struct message acknowledge;

	if (!settle_channel(call, message))
		return;
	switch (message->type) {
	case MSG_SETUP_ACK:
		call_enter(call, QSIG_OVERLAP_SENDING);
		break;
	case MSG_CALL_PROCEEDING:
		call_enter(call, QSIG_OUTGOING_PROCEEDING);
		break;
	case MSG_ALERTING:
		call_enter(call, QSIG_CALL_DELIVERED);
		break;
	default:
		message_init(&acknowledge, MSG_CONNECT_ACK);
		call_send(call, &acknowledge);
		call_enter(call, QSIG_ACTIVE);
	}
	control_receive(call, message);
}

static void receive_connect_ack(struct call *call, const struct message *message)
{
	if (!call_in(call, STATE(CONNECT_REQUEST)))
		return;
	call_enter(call, QSIG_ACTIVE);
	control_receive(call, message);
}

static void receive_progress(struct call *call, const struct message *message)
{
	/* Beyond a gateway there may be no ALERTING, so wait as if it had come. */
	if (call_in(call, STATE(OUTGOING_PROCEEDING)))
		timer_start(&call->timer, QSIG_T301);
	control_receive(call, message);
}

static void receive_information(struct call *call, const struct message *message)
{
	if (!call_in(call, STATE(OVERLAP_RECEIVING)))
		return;
	timer_start(&call->timer, QSIG_T302);
	if (message->present & IE(CALLED) &&
	    !number_append(message_get(message, IE_CALLED), call->info.called))
		control_clear(call, cause_field(QSIG_CAUSE_INCOMPLETE_NUMBER));
	else
		control_route(call, message->present & IE(COMPLETE));
}

static void receive_enquiry(struct call *call, const struct message *message)
{
	call_send_status(call, cause_field(QSIG_CAUSE_ENQUIRY_RESPONSE));
}

/* The peer may lag by what is on its way, and a timer mends what a reset has lost. */
static u64 compatible_states(const struct call *call)
{
	u64 connected = STATE(CONNECT_REQUEST) | STATE(ACTIVE);

	if (call->info.outgoing)
		return call_in(call, connected) ? connected : STATES_CALLED;
	return call_in(call, connected) ? STATES_CALLING | STATE(ACTIVE) : STATES_CALLING;
}

static unsigned int reported_state(const struct message *status)
{
	return message_get(status, IE_CALL_STATE).data[0] & CALL_STATE_MASK;
}

/* 9.3.2 */
static void receive_status(struct call *call, const struct message *message)
{
	unsigned int state = reported_state(message);

	if (cause_value(message_get(message, IE_CAUSE)) == QSIG_CAUSE_ENQUIRY_RESPONSE)
		timer_stop(&call->t322);
	if (state == QSIG_NULL)
		call_drop(call, QSIG_CAUSE_TEMPORARY_FAILURE);
	else if (!((compatible_states(call) | STATES_CLEARING) >> state & 1))
		control_clear(call, cause_field(QSIG_CAUSE_WRONG_STATE));
}

/* Peers often leave out CALL PROCEEDING, so ALERTING and CONNECT may come first. */
static const struct rule rules[UINT8_MAX + 1] = {
	[MSG_SETUP_ACK]		= { receive_answer, STATE(CALL_INITIATED), IE(CHANNEL), true },
	[MSG_CALL_PROCEEDING]	= { receive_answer, STATE(CALL_INITIATED) | STATE(OVERLAP_SENDING),
				    IE(CHANNEL) },
	[MSG_ALERTING]		= { receive_answer, STATES_CALLING & ~STATE(CALL_DELIVERED), 0,
				    true },
	[MSG_CONNECT]		= { receive_answer, STATES_CALLING },
	[MSG_CONNECT_ACK]	= { receive_connect_ack, STATE(CONNECT_REQUEST) | STATE(ACTIVE) },
	[MSG_PROGRESS]		= { receive_progress, STATES_OPEN, IE(PROGRESS), true },
	[MSG_INFORMATION]	= { receive_information, STATES_OPEN, 0, true },
	[MSG_FACILITY]		= { control_receive, STATES_ANY, IE(FACILITY) },
	[MSG_NOTIFY]		= { control_receive, STATES_ANY, IE(NOTIFICATION), true },
	[MSG_STATUS_ENQUIRY]	= { receive_enquiry, STATES_ANY },
	[MSG_STATUS]		= { receive_status, STATES_ANY, IE(CAUSE) | IE(CALL_STATE) },
};

/* 9.2.4 and 9.2.6 */
static struct field find_fault(const struct call *call, const struct message *message)
{
	const struct rule *rule = &rules[message->type];
	u32 mandatory = rule->mandatory;

	if (!message_is_known(message->type))
		return cause_about(QSIG_CAUSE_UNKNOWN_MESSAGE, message->type);
	if (!rule->receive || (rule->calls_only && call->info.independent))
		return cause_about(QSIG_CAUSE_UNUSABLE_MESSAGE, message->type);
	if (!call_in(call, rule->states))
		return cause_about(QSIG_CAUSE_WRONG_STATE, message->type);
	if (call->info.independent || !call_in(call, STATE(CALL_INITIATED)))
		mandatory &= ~IE(CHANNEL);
	return message_fault(message, mandatory);
}

/* 9.2.7. No STATUS answers a STATUS, or two such peers would never stop. */
static void report_blemish(struct call *call, const struct message *message)
{
	struct field blemish = message_blemish(message);

	if (!blemish.len)
		return;
	pinx_count(call->pinx, COUNT_MESSAGES_FAULTY);
	if (!call->cleared && message->type != MSG_STATUS)
		call_send_status(call, blemish);
}

/* A faulty clearing message still clears, and its answer names the fault. */
static void receive_clearing(struct call *call, const struct message *message)
{
	bool first = !call_in(call, STATES_CLEARING), awaited;
	struct field cause = cause_field(QSIG_CAUSE_UNSPECIFIED), fault;

	fault = message_fault(message, first || message->type == MSG_DISCONNECT ? IE(CAUSE) : 0);
	if (!fault.len && message->present & IE(CAUSE))
		cause = field_copy(message_get(message, IE_CAUSE));
	if (!fault.len && message->has_unknown)
		fault = message_blemish(message);
	if (fault.len || message->invalid)
		pinx_count(call->pinx, COUNT_MESSAGES_FAULTY);

	awaited = call_in(call, STATE(RELEASE_REQUEST));
	if (awaited && message->type == MSG_DISCONNECT)
		return;
	if (!awaited)
		call_enter(call, QSIG_DISCONNECT_INDICATION);
	transport_receive(call, message);
	control_cleared(call, cause);

	if (message->type == MSG_DISCONNECT)
		call_send_release(call, fault);
	else if (message->type == MSG_RELEASE && !awaited)
		call_send_release_complete(call, fault);
	else
		call_release(call);
}

static void receive_on_call(struct call *call, const struct message *message)
{
	struct field fault;

	if (message->type == MSG_SETUP) {
		pinx_count(call->pinx, COUNT_MESSAGES_IGNORED);
		return;
	}
	if (message->type == MSG_RELEASE || message->type == MSG_RELEASE_COMPLETE ||
	    (message->type == MSG_DISCONNECT && !call->info.independent)) {
		receive_clearing(call, message);
		return;
	}

	fault = find_fault(call, message);
	if (fault.len) {
		pinx_count(call->pinx, COUNT_MESSAGES_FAULTY);
		call_send_status(call, fault);
		return;
	}
	rules[message->type].receive(call, message);
	report_blemish(call, message);
}

/* 10.3: when both sides ask for one channel at once, side A has it. */
static void yield_channel(struct qsig_link *link, u32 wanted)
{
	struct call *call;

	TAILQ_FOREACH(call, &link->calls, node) {
		if (wanted & BIT(call->info.channel) && call_in(call, STATE(CALL_INITIATED))) {
			call->info.channel = 0;
			return;
		}
	}
}

/* Returns the cause for refusing, if there is one. */
static struct field choose_channel(struct qsig_link *link, const struct message *setup,
				   bool independent, unsigned int *channel)
{
	struct channel_choice choice;
	u32 idle;

	channel_read(message_get(setup, IE_CHANNEL), &choice);
	if (choice.signalling != independent)
		return cause_about(QSIG_CAUSE_INVALID_CONTENTS, element_types[IE_CHANNEL].id);
	if (independent)
		return (struct field){};

	if (link->config.side == QSIG_SIDE_B && !(link_free_channels(link) & choice.channels))
		yield_channel(link, choice.channels);
	idle = link_free_channels(link);
	*channel = link_pick_channel(link, idle & choice.channels ?: idle);
	if (choice.exclusive && choice.channels && !(idle & choice.channels))
		return cause_field(link->config.channels & choice.channels ?
				   QSIG_CAUSE_CHANNEL_BUSY : QSIG_CAUSE_NO_SUCH_CHANNEL);
	return *channel ? (struct field){} : cause_field(QSIG_CAUSE_NO_CHANNEL);
}

static void receive_setup(struct qsig_link *link, const struct message *setup,
			  struct tcap_view octets)
{
	struct field refusal = message_fault(setup, IE(BEARER) | IE(CHANNEL) | IE(CALLED));
	struct tcap_view calling = message_get(setup, IE_CALLING);
	unsigned int channel = 0;
	struct call *call = NULL;
	bool independent;

	if (refusal.len) {
		pinx_count(link->pinx, COUNT_MESSAGES_FAULTY);
	} else {
		independent = bearer_is_independent(message_get(setup, IE_BEARER));
		refusal = choose_channel(link, setup, independent, &channel);
		if (!refusal.len)
			call = call_new(link, &setup->reference, independent);
	}
	if (!call) {
		pinx_count(link->pinx, COUNT_CALLS_REFUSED);
		link_refuse(link, setup->reference,
			    refusal.len ? refusal : cause_field(QSIG_CAUSE_CONGESTION));
		return;
	}

	call->info.channel = channel;
	number_append(message_get(setup, IE_CALLED), call->info.called);
	if (calling.data) {
		number_append(calling, call->info.calling);
		call->info.calling_restricted = number_is_restricted(calling);
	}
	call->saved.len = octets.len;
	memcpy(call->saved.data, octets.data, octets.len);
	call_enter(call, QSIG_CALL_PRESENT);
	transport_receive(call, setup);
	control_route(call, independent || setup->present & IE(COMPLETE));
	report_blemish(call, setup);
}

/* 9.2.3.2 */
static void receive_stray(struct qsig_link *link, const struct message *message)
{
	unsigned int cause = QSIG_CAUSE_INVALID_REFERENCE;

	switch (message->type) {
	case MSG_STATUS_ENQUIRY:
		link_send_status(link, message->reference, QSIG_NULL,
				 cause_field(QSIG_CAUSE_ENQUIRY_RESPONSE));
		return;
	case MSG_STATUS:
		cause = QSIG_CAUSE_WRONG_STATE;
		if (!(message->present & IE(CALL_STATE)) || reported_state(message) != QSIG_NULL)
			break;
		__attribute__((fallthrough));
	case MSG_SETUP:
	case MSG_RELEASE_COMPLETE:
		pinx_count(link->pinx, COUNT_MESSAGES_IGNORED);
		return;
	}
	pinx_count(link->pinx, COUNT_MESSAGES_FAULTY);
	link_refuse(link, message->reference, cause_field(cause));
}

void receive_message(struct qsig_link *link, struct tcap_view octets)
{
	struct message message;
	struct call *call;

	pinx_count(link->pinx, COUNT_MESSAGES_RECEIVED);
	if (!message_parse(octets, &message)) {
		pinx_count(link->pinx, COUNT_MESSAGES_IGNORED);
		return;
	}
	call = call_by_reference(link, message.reference);
	if (!message.reference.value)
		restart_receive(link, &message);
	else if (call && !call_in(call, STATE(NULL)))
		receive_on_call(call, &message);
	else if (message.type == MSG_SETUP && !message.reference.ours)
		receive_setup(link, &message, octets);
	else
		receive_stray(link, &message);
}
