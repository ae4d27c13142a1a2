// SPDX-License-Identifier: GPL-2.0
/*
 * Threads make random socket calls on shared sockets, and random netlink
 * requests. $TCAP_SEED picks the calls, and $TCAP_ROUNDS says how many hundred.
 */

#include <sys/ioctl.h>
#include <unistd.h>

#include "kernel/party.h"
#include "kernel/test.h"

#define THREADS	4
#define SOCKETS	6

#define RECORDS		"<||; context 1.2>; invoke # code=1 timeout=#0 data=04{00*<8|8|700>}"
#define ENDPOINTS	"local-port=300# remote-port=300# remote-addr=127.0.0.1 reconnect-max=100"
#define IN_SCREEN	"network=<a|b> <||transaction=1>"
#define CONDITION	"<opc=#|not-called=@s#|called=4|type=#|operation=1|context=1.2|unjudged=1>"
#define ACTION		"action=<#|count|limit rate=#0|steer to-pc=#|steer application=x>"

/* dup2() replaces them, so a number never comes to mean something else. */
static int sockets[SOCKETS];
static atomic_ullong latest_handles[SOCKETS];
static atomic_uint events, sent;

#define ANY_OF(dice, array)	((array)[roll(dice, ARRAY_SIZE(array))])

/* "<x|y>" is one of its choices, and "#" a small number. */
static const char *expand(struct dice *dice, const char *pattern)
{
	struct text text;

	text_clear(&text);
	for (; *pattern; pattern++) {
		const char *end = strchr(pattern, '>');
		unsigned int choices = 1;

		if (*pattern != '<') {
			text_add(&text, "%c", *pattern);
			continue;
		}
		for (const char *pos = pattern; pos < end; pos++)
			choices += *pos == '|';
		for (choices = roll(dice, choices); choices; choices--)
			pattern = strchr(pattern + 1, '|');
		text_add(&text, "%.*s", (int)strcspn(pattern + 1, "|>"), pattern + 1);
		pattern = end;
	}
	for (char *mark = text.s; (mark = strchr(mark, '#'));)
		*mark = "0123"[roll(dice, 4)];
	return str("%s", text.s);
}

static void replace_socket(struct dice *dice, unsigned int slot)
{
	int fd = app_socket();

	set_option(fd, SOL_TCAP, TCAP_REUSEPORT, 1);
	set_option(fd, SOL_TCAP, TCAP_EVENTS, roll(dice, 8));
	CHECK_CALL(setsockopt(fd, SOL_TCAP, TCAP_APPLICATION, "x", !roll(dice, 8)));
	try_bind(fd, expand(dice, "<a|a|a|b|b|b|c>/<ssn=6|ssn=6|ssn=6|ssn=7|gt=49,ssn=6>"));
	listen(fd, 0);
	CHECK_CALL(dup2(fd, sockets[slot]));
	close(fd);
}

static void send_something(struct dice *dice, unsigned int slot)
{
	static const char * const requests[] = {
		("<begin|begin|uni> to=<pc=1|pc=2|gt=49>,ssn=<6|6|7> <|return|sequence>" RECORDS),
		"continue; <invoke|result|error> # code=1 data=0500",
		"continue<|; cancel 1|; reject 1 type=2|; timer-reset 2>",
		"<end|end prearranged|u-abort|local cookie=1>",
	};
	struct tcap_buf *buf = &last_request;

	build_request(buf, "%s", expand(dice, ANY_OF(dice, requests)));
	if (buf->msg.type > TCAP_BEGIN)
		buf->msg.dialogue = latest_handles[slot];
	if (!roll(dice, 8))
		buf->bytes[roll(dice, buf->len)] ^= 1 << roll(dice, 8);
	if (try_send(sockets[slot], buf, MSG_DONTWAIT | (roll(dice, 4) ? 0 : MSG_MORE)) >= 0)
		sent++;
	else
		CHECK(errno != EFAULT && errno != ENOMEM && errno != EPIPE);
}

static void receive_something(struct dice *dice, unsigned int slot)
{
	struct pollfd wanted = { sockets[slot], POLLIN };

	poll(&wanted, 1, (int)roll(dice, 2));
	if (try_receive(sockets[slot], MSG_DONTWAIT | (roll(dice, 8) ? 0 : MSG_PEEK)) < 0) {
		CHECK(errno == EAGAIN || errno == ENOTCONN);
		return;
	}
	event_text(&last_event);
	latest_handles[slot] = last_event.msg.dialogue;
	events++;
}

static void call_something(struct dice *dice, unsigned int slot)
{
	uint32_t value = roll(dice, 2) ? 1 : 1 << roll(dice, 16);
	int fd = sockets[slot], size;
	socklen_t len = sizeof(value);

	switch (roll(dice, 8)) {
	case 0:
		replace_socket(dice, slot);
		break;
	case 1:
		try_bind(fd, expand(dice, "<a|b|c>/ssn=<6|7>"));
		break;
	case 2:
		try_connect(fd, expand(dice, "pc=#,ssn=6"));
		break;
	case 3:
		setsockopt(fd, SOL_TCAP, (int)roll(dice, 5), &value, len);
		break;
	case 4:
		getsockopt(fd, SOL_TCAP, (int)roll(dice, 8), &value, &len);
		break;
	case 5:
		set_option(fd, SOL_SOCKET, SO_RCVBUF, 16 * value);
		break;
	case 6:
		CHECK_CALL(ioctl(fd, FIONREAD, &size));
		break;
	default:
		listen(fd, 0);
	}
}

static void configure_something(struct dice *dice, unsigned int slot)
{
	static const char * const requests[] = {
		"<network|link|as|route|gtt|ssn|socket|dialogue|stats|status> get",
		"<socket|dialogue> get",
		"network set <a|b> <relay=1|sccp-message=1|sccp-message=2|max-reassemblies=0>",
		"network set <a|b> <max-reassemblies=9|socket-dialogues=9|socket-dialogues=999>",
		"network <new|del> c point-code=3",
		"link set <a|b> <streams=3|streams=9|heartbeat=30|heartbeat=0|ack-timer=20>",
		("link <replace|replace|del> l# network=<a|b|c> listen=<0|1> role=# " ENDPOINTS),
		"as <replace|replace|del> s# link=<a|b|l0|l1|l2|l3> context=# mode=#",
		"as set <a|b> <mode=0|mode=2|recovery-queue=1|recovery-timer=10>",
		"route <replace|del> pc=<1|2|3> as=s# priority=<0|1>",
		"gtt <replace|replace|del> network=<a|b> prefix=<|4|49> target=pc=# target=pc=#",
		"ssn <new|del> network=<a|b> number=6 uid=#",
		"<screen|prefix> get",
		"screen <begin|commit|commit> network=<a|b> transaction=1",
		("prefix <replace|replace|del> " IN_SCREEN " digits=<4|49|#> set=s#"),
		("screen del " IN_SCREEN " number=#"),
		("screen replace " IN_SCREEN " number=# " CONDITION " " CONDITION " " ACTION),
	};

	if (roll(dice, 8))
		nl_try("%s", expand(dice, ANY_OF(dice, requests)));
	else
		nl_try("dialogue del socket=%u handle=%llu", roll(dice, 32),
		       (unsigned long long)latest_handles[slot]);
}

static void *make_calls(void *arg)
{
	struct dice dice = dice_seed(*(unsigned short *)arg);

	for (unsigned int left = 100 * rounds(100); left; left--) {
		unsigned int slot = roll(&dice, SOCKETS), kind = roll(&dice, 32);

		if (kind < 13)
			send_something(&dice, slot);
		else if (kind < 28)
			receive_something(&dice, slot);
		else if (kind < 30)
			call_something(&dice, slot);
		else
			configure_something(&dice, slot);
	}
	return NULL;
}

NODE_TEST(random_calls_from_several_threads)
{
	struct dice dice = dice_seed(THREADS);
	unsigned short streams[THREADS];
	pthread_t threads[THREADS];

	start_both_sides("guard-timer=500 audit-timer=20 reassembly-timer=50 congestion-timer=20");
	for (unsigned int slot = 0; slot < SOCKETS; slot++) {
		sockets[slot] = app_socket();
		replace_socket(&dice, slot);
	}
	for (int i = 0; i < THREADS; i++) {
		streams[i] = i;
		CHECK_EQ(0, pthread_create(&threads[i], NULL, make_calls, &streams[i]));
	}
	for (int i = 0; i < THREADS; i++)
		CHECK_EQ(0, pthread_join(threads[i], NULL));
	fprintf(stderr, "# %u requests succeeded, and %u events came\n", sent, events);
	CHECK(sent && events);

	for (unsigned int slot = 0; slot < SOCKETS; slot++)
		close(sockets[slot]);
	CHECK_EQ(nl_count("network"), nl_count("network sockets=0 dialogues=0"));
	nl("network del a");
	nl("network del b");
}
