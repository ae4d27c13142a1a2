// SPDX-License-Identifier: GPL-2.0

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/hex.h"
#include "lib/text.h"
#include "rig.h"

struct rig rig;

static uint64_t read_clock(void *context)
{
	return rig.ms;
}

static void keep_event(struct qsig_pinx *pinx, const struct qsig_event *event, void *context)
{
	CHECK(event->len <= QSIG_MESSAGE_MAX);
	if (rig.event_count < RIG_QUEUE_MAX) {
		rig.events[rig.event_count].event = *event;
		if (event->len)
			memcpy(rig.events[rig.event_count].data, event->data, event->len);
	}
	rig.event_count++;
	if (rig.handler)
		rig.handler(pinx, event, context);
}

static const char *in_hex(const struct octets *octets)
{
	static char text[2 * OCTETS_MAX + 1];

	return hex_format(octets->data, octets->len, text);
}

static bool collect(enum rig_link link)
{
	struct q931_message message;
	struct octets octets;
	const char *fault;

	switch (rig.links[link].bare ? Q921_IDLE : q921_read(&rig.links[link].peer, &octets)) {
	case Q921_IDLE:
		return false;
	case Q921_FAULT:
		fail("a frame that Q.921 does not allow: %s", in_hex(&octets));
	case Q921_MESSAGE:
		fault = q931_parse(&octets, &message);
		if (fault)
			fail("%s: %s", fault, in_hex(&octets));
		if (rig.links[link].count < RIG_QUEUE_MAX)
			rig.links[link].messages[rig.links[link].count] = octets;
		rig.links[link].count++;
		return true;
	default:
		return true;
	}
}

void rig_settle(void)
{
	bool busy;

	do {
		busy = false;
		qsig_run_timers(rig.pinx);
		for (enum rig_link link = X; link < RIG_LINKS; link++) {
			while (qsig_link_input(rig.links[link].link) > 0)
				busy = true;
			while (collect(link))
				busy = true;
		}
	} while (busy);
}

void rig_wait(unsigned int ms)
{
	for (rig_settle(); ms; rig_settle()) {
		unsigned int step = qsig_timeout(rig.pinx);

		step = step < ms ? step : ms;
		rig.ms += step;
		ms -= step;
	}
}

void rig_forget(void)
{
	rig_settle();
	rig.links[X].count = 0;
	rig.links[Y].count = 0;
	rig.event_count = 0;
}

void rig_build(struct qsig_link_config config)
{
	bool is_user = config.side == QSIG_SIDE_B;

	rig.pinx = qsig_pinx_new(&(struct qsig_callbacks){ keep_event, read_clock });
	rig.handler = NULL;
	CHECK(rig.pinx);
	for (enum rig_link link = X; link < RIG_LINKS; link++) {
		int pair[2];

		CHECK_CALL(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair));
		rig.links[link].fd = pair[0];
		rig.links[link].peer = (struct q921){ pair[1], .network = is_user };
		rig.links[link].bare = true;
		CHECK_EQ(0, qsig_link_add(rig.pinx, &config, &rig.links[link].link));
		CHECK_EQ(0, qsig_link_attach(rig.links[link].link, pair[0]));
	}
	CHECK_EQ(0, qsig_set_address(rig.pinx, "1000"));
	CHECK_EQ(0, qsig_route_add(rig.pinx, "1", 4, NULL));
	CHECK_EQ(0, qsig_route_add(rig.pinx, "2", 4, rig.links[Y].link));
	CHECK_EQ(0, qsig_route_add(rig.pinx, "3", 4, rig.links[X].link));
}

void rig_start(enum qsig_side side)
{
	rig_build((struct qsig_link_config){ side });
	rig.links[X].bare = false;
	rig.links[Y].bare = false;
	rig_forget();
	CHECK(qsig_link_is_up(rig.links[X].link) && qsig_link_is_up(rig.links[Y].link));
}

void rig_stop(void)
{
	qsig_pinx_free(rig.pinx);
	for (enum rig_link link = X; link < RIG_LINKS; link++) {
		close(rig.links[link].fd);
		close(rig.links[link].peer.fd);
	}
}

uint64_t rig_counter(const char *name)
{
	const char *known;
	uint64_t value;

	for (unsigned int i = 0; (known = qsig_counter(rig.pinx, i, &value)); i++)
		if (!strcmp(known, name))
			return value;
	fail("no counter %s", name);
}

void rig_send(enum rig_link link, const char *fmt, ...)
{
	struct bytes message;
	struct text text;

	TEXT_FORMAT(&text, fmt);
	message = bytes("0802 %s", text.s);
	q921_send(&rig.links[link].peer, message.data, message.len);
	rig_settle();
}

void rig_expect(enum rig_link link, const char *fmt, ...)
{
	struct octets *queue = rig.links[link].messages;
	struct bytes message;
	struct text text;

	TEXT_FORMAT(&text, fmt);
	rig_settle();
	if (!rig.links[link].count)
		fail("nothing instead of %s", text.s);
	CHECK(rig.links[link].count <= RIG_QUEUE_MAX);
	message = bytes_from(queue->data, queue->len);
	check_bytes(&message, "0802 %s", text.s);
	memmove(queue, queue + 1, --rig.links[link].count * sizeof(*queue));
}

void rig_expect_nothing(enum rig_link link)
{
	rig_settle();
	if (rig.links[link].count)
		fail("not expected: %s", in_hex(rig.links[link].messages));
}

const struct qsig_event *rig_event(enum qsig_event_type type)
{
	static struct rig_event taken;

	rig_settle();
	CHECK(rig.event_count > 0 && rig.event_count <= RIG_QUEUE_MAX);
	taken = rig.events[0];
	taken.event.data = taken.data;
	memmove(rig.events, rig.events + 1, --rig.event_count * sizeof(taken));
	CHECK_EQ(type, taken.event.type);
	return &taken.event;
}

void rig_no_event(void)
{
	rig_settle();
	if (rig.event_count)
		fail("an event of type %d", rig.events[0].event.type);
}

int rig_incoming(const char *kind)
{
	int call;

	rig_send(X, "0001 05 %s" RIG_OWN_NUMBER, kind);
	call = rig_event(QSIG_EVENT_INCOMING)->call.id;
	rig_forget();
	return call;
}

int rig_active(const char *kind)
{
	int call = rig_incoming(kind);

	CHECK_EQ(0, qsig_call_answer(rig.pinx, call));
	rig_expect(X, "8001 07");
	rig_send(X, "0001 0f");
	rig_event(QSIG_EVENT_CONNECTED);
	return call;
}
