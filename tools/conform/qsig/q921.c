// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <sys/socket.h>

#include "q921.h"

#define COMMAND_BIT	0x02
#define TEI_0		0x01
#define HEADER_LEN	4
#define N201		260

/* With the poll or final bit set. */
#define SABME		0x7f
#define DISC		0x53
#define UA		0x73
#define DM		0x1f
#define RR		0x01

void q921_send_frame(struct q921 *link, const void *frame, size_t len)
{
	link->frames_sent++;
	/* A PINX that has gone shows in its console. */
	if (send(link->fd, frame, len, MSG_NOSIGNAL | MSG_DONTWAIT) >= 0 && link->tap)
		link->tap(link->context, frame, len);
}

/* The first octet of our command and its response, or of theirs. */
static uint8_t address(const struct q921 *link, bool ours)
{
	return ours == link->network ? COMMAND_BIT : 0;
}

static void send_unnumbered(struct q921 *link, bool command, uint8_t control)
{
	q921_send_frame(link, (uint8_t[]){ address(link, command), TEI_0, control }, 3);
}

static void acknowledge(struct q921 *link, bool final)
{
	const uint8_t frame[] = {
		address(link, false), TEI_0, RR, link->receive_number << 1 | final
	};

	q921_send_frame(link, frame, sizeof(frame));
}

void q921_send(struct q921 *link, const void *message, size_t len)
{
	uint8_t frame[HEADER_LEN + OCTETS_MAX] = {
		address(link, true), TEI_0, link->send_number++ << 1, link->receive_number << 1
	};

	memcpy(frame + HEADER_LEN, message, len);
	q921_send_frame(link, frame, HEADER_LEN + len);
}

static void restart_numbers(struct q921 *link)
{
	link->send_number = 0;
	link->receive_number = 0;
}

void q921_reset(struct q921 *link)
{
	link->mood = Q921_WILLING;
	restart_numbers(link);
	send_unnumbered(link, true, SABME);
}

void q921_release(struct q921 *link)
{
	link->mood = Q921_REFUSING;
	send_unnumbered(link, true, DISC);
}

static enum q921_news receive_unnumbered(struct q921 *link, bool command, uint8_t control)
{
	if (!command)
		return control == UA || control == DM ? Q921_HANDLED : Q921_FAULT;
	if (control != SABME)
		return Q921_FAULT;
	send_unnumbered(link, false, link->mood == Q921_WILLING ? UA : DM);
	restart_numbers(link);
	return link->mood == Q921_WILLING ? Q921_ESTABLISHED : Q921_HANDLED;
}

enum q921_news q921_read(struct q921 *link, struct octets *out)
{
	ssize_t len = recv(link->fd, out->data, sizeof(out->data), MSG_DONTWAIT);
	const uint8_t *frame = out->data;
	bool command;

	if (len <= 0)
		return Q921_IDLE;
	out->len = len;
	if (link->tap)
		link->tap(link->context, frame, len);
	if (link->mood == Q921_MUTE)
		return Q921_HANDLED;
	if (len < 3 || len > HEADER_LEN + N201 || frame[0] & ~COMMAND_BIT || frame[1] != TEI_0)
		return Q921_FAULT;
	command = frame[0] == address(link, false);
	if (len == 3)
		return receive_unnumbered(link, command, frame[2]);

	if (frame[2] == RR && len == HEADER_LEN) {
		if (command && frame[3] & 1)
			acknowledge(link, true);
		return Q921_HANDLED;
	}
	if (!command || frame[2] != (uint8_t)(link->receive_number << 1))
		return Q921_FAULT;
	link->receive_number++;
	acknowledge(link, frame[3] & 1);
	out->len -= HEADER_LEN;
	memmove(out->data, frame + HEADER_LEN, out->len);
	return Q921_MESSAGE;
}
