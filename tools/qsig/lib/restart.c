// SPDX-License-Identifier: GPL-2.0
/*
 * Restart: ETS 300 172 11.1. The peer's RESTART is served at once, so state R2
 * does not last and T317 has nothing to guard.
 */

#include "call.h"
#include "restart.h"

#define STATE_R0	0
#define STATE_R1	61

/* Signalling connections have channel 0, so only this takes them too. */
#define EVERYTHING	UINT32_MAX

u32 restart_channels(const struct qsig_link *link)
{
	if (!link->restart.t316.running)
		return 0;
	return link->restart.channel ? BIT(link->restart.channel) : EVERYTHING;
}

static void drop_calls(struct qsig_link *link, u32 channels)
{
	struct call *call, *next;

	for (call = TAILQ_FIRST(&link->calls); call; call = next) {
		next = TAILQ_NEXT(call, node);
		if (channels & BIT(call->info.channel))
			call_drop(call, QSIG_CAUSE_TEMPORARY_FAILURE);
	}
}

static void send_restart(struct qsig_link *link)
{
	unsigned int number = link->restart.channel;
	struct field channel = channel_field((struct channel_choice){ BIT(number), true });
	struct field class = { 1, { OCTET_LAST | (number ? RESTART_CHANNELS : RESTART_ALL) } };
	struct message restart;

	message_init(&restart, MSG_RESTART);
	if (number)
		message_add(&restart, IE_CHANNEL, field_view(&channel));
	message_add(&restart, IE_RESTART, field_view(&class));
	link_send(link, (struct reference){ .len = 2, .ours = true }, &restart);
	timer_start(&link->restart.t316, QSIG_T316);
}

static void t316_expires(void *owner)
{
	struct qsig_link *link = owner;

	if (link->restart.repeated) {
		link_report(link, QSIG_EVENT_RESTART_FAILED, link->restart.channel);
		return;
	}
	link->restart.repeated = true;
	send_restart(link);
}

void restart_init(struct qsig_link *link)
{
	timer_init(&link->restart.t316, link->pinx, t316_expires, link);
}

int qsig_link_restart(struct qsig_link *link, unsigned int channel)
{
	if (channel > QSIG_CHANNEL_MAX || (channel && !(link->config.channels & BIT(channel))))
		return -EINVAL;
	if (link->fd < 0)
		return -ENETDOWN;
	if (link->restart.t316.running)
		return -EALREADY;
	link->restart.channel = channel;
	link->restart.repeated = false;
	send_restart(link);
	drop_calls(link, restart_channels(link));
	return 0;
}

/* Returns the cause of a fault, if there is one. */
static struct field read_channels(const struct qsig_link *link, const struct message *message,
				  u32 *channels)
{
	struct field fault = message_fault(message, IE(RESTART));
	struct channel_choice choice;

	*channels = EVERYTHING;
	if (fault.len ||
	    (message_get(message, IE_RESTART).data[0] & RESTART_CLASS_MASK) != RESTART_CHANNELS)
		return fault;
	fault = message_fault(message, IE(CHANNEL));
	if (fault.len)
		return fault;
	channel_read(message_get(message, IE_CHANNEL), &choice);
	*channels = choice.channels & link->config.channels;
	return *channels ? fault : cause_field(QSIG_CAUSE_NO_SUCH_CHANNEL);
}

static void serve_restart(struct qsig_link *link, const struct message *restart, u32 channels)
{
	struct message acknowledge;

	drop_calls(link, channels);
	message_init(&acknowledge, MSG_RESTART_ACK);
	message_copy(&acknowledge, restart, IE(CHANNEL) | IE(RESTART));
	link_send(link, restart->reference, &acknowledge);

	if (channels == EVERYTHING)
		channels = BIT(0);
	for (; channels; channels &= channels - 1)
		link_report(link, QSIG_EVENT_RESTARTED, __builtin_ctz(channels));
}

void restart_receive(struct qsig_link *link, const struct message *message)
{
	bool awaited = message->reference.ours && link->restart.t316.running;
	struct field fault = cause_field(QSIG_CAUSE_INVALID_REFERENCE);
	u32 channels = 0;

	if (message->type == MSG_STATUS || (message->type == MSG_RESTART_ACK && !awaited)) {
		pinx_count(link->pinx, COUNT_MESSAGES_IGNORED);
		return;
	}
	if (message->type == MSG_RESTART || message->type == MSG_RESTART_ACK)
		fault = read_channels(link, message, &channels);

	if (fault.len) {
		pinx_count(link->pinx, COUNT_MESSAGES_FAULTY);
		link_send_status(link, message->reference, awaited ? STATE_R1 : STATE_R0, fault);
	} else if (message->type == MSG_RESTART) {
		serve_restart(link, message, channels);
	} else if (channels == restart_channels(link)) {
		timer_stop(&link->restart.t316);
		link_report(link, QSIG_EVENT_RESTARTED, link->restart.channel);
	} else {
		pinx_count(link->pinx, COUNT_MESSAGES_IGNORED);
	}
}
