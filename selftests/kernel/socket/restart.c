// SPDX-License-Identifier: GPL-2.0
/* What a successor finds on a socket: repeated events, memos and descriptions. */

#include "kernel/test.h"

static int lasting_server(unsigned int absence_ms)
{
	int fd = app_server("ssn=6");

	set_option(fd, SOL_TCAP, TCAP_RESTART, absence_ms);
	return fd;
}

static void resume(int fd)
{
	set_option(fd, SOL_TCAP, TCAP_RESUME, 1);
}

static long try_option(int fd, int option, uint32_t value)
{
	return setsockopt(fd, SOL_TCAP, option, &value, sizeof(value));
}

static PRINTF(3, 4) void check_description(int fd, unsigned long long handle, const char *fmt, ...)
{
	struct text pattern;

	TEXT_FORMAT(&pattern, fmt);
	CHECK_EQ(0, tcap_describe(fd, handle, &last_event));
	if (fnmatch(pattern.s, event_text(&last_event), 0))
		check_string(pattern.s, event_text(&last_event));
}

NODE_TEST(unsettled_events_come_again_in_order_and_before_newer_ones)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_TIMEOUT_MAX);

	for (int i = 1; i <= 4; i++)
		peer_tcap(peer, "62{48{0%d}" WIRE_INVOKE "}", i);
	for (int i = 1; i <= 3; i++)
		expect(fd, "begin %d; serial %d; " INVOKE, 2 * i, i);
	request(fd, "continue 4; serial 2; result 1");
	peer_expect_tcap(peer, "65{48" ANY_TID "49{02}" WIRE_RESULT "}");
	nl_check("socket unsettled=2");

	resume(fd);
	expect(fd, "begin 2 repeated; serial 1; repeats 1; " INVOKE);
	resume(fd);
	expect(fd, "begin 2 repeated; serial 1; repeats 2; " INVOKE);
	expect(fd, "begin 6 repeated; serial 3; repeats 1; " INVOKE);
	expect(fd, "begin 8; serial 4; " INVOKE);
	expect_nothing(fd);
	CHECK_EQ(3, counter("tc_repeated"));
}

/* The two events were read together, and only the first was answered. */
NODE_TEST(an_answer_settles_only_its_event_and_leaves_once)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_TIMEOUT_MAX);
	uint32_t tid = send_begin(fd, peer, 1, "");

	peer_tcap(peer, "65{48{0a} 49{%08x}" WIRE_INVOKE "}", tid);
	peer_tcap(peer, "65{48{0a} 49{%08x} 6c{a1{020102 02012d}}}", tid);
	expect(fd, "continue 1; serial 1; " INVOKE);
	expect(fd, "continue 1; serial 2; invoke 2 code=45");
	request(fd, "continue 1; serial 1; result 1");
	peer_read_tcap(peer);
	CHECK_ERRNO(EALREADY, try_request(fd, "continue 1; serial 1; result 1"));
	CHECK_ERRNO(ESRCH, try_request(fd, "continue 1; serial 2; cancel 9"));

	resume(fd);
	expect(fd, "continue 1 repeated; serial 2; repeats 1; invoke 2 code=45");
	expect_nothing(fd);
	/* A predecessor that still runs can get in first. */
	resume(fd);
	request(fd, "continue 1; serial 2; result 2");
	expect_nothing(fd);
	peer_read_tcap(peer);
	peer_sync(peer);
}

NODE_TEST(events_that_need_no_answer_are_kept_too)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_TIMEOUT_MAX);
	uint32_t tid = send_begin(fd, peer, 1, "; memo 0102");

	peer_tcap(peer, WIRE_UNI);
	peer_tcap(peer, "65{48{0a} 49{%08x}}", tid);
	peer_tcap(peer, "64{49{%08x}}", tid);
	peer_sync(peer);
	send_begin(fd, peer, 3, "; " INVOKE " timeout=1");
	for (int i = 0; i < 4; i++)
		next_event(fd);
	nl("dialogue del socket=1 handle=3");
	next_event(fd);

	resume(fd);
	expect(fd, "uni repeated; serial 1; repeats 1; " INVOKE);
	CHECK_EQ(0, tcap_settle(fd, &last_event));
	expect(fd, "continue 1 repeated; serial 2; repeats 1; memo 0102");
	expect(fd, "end 1 final repeated; serial 3; repeats 1; memo 0102");
	/* A gateway settles one leg's End by passing it on. */
	request(fd, "uni " TO_PEER "; serial 3; " INVOKE);
	expect(fd, "local 3 repeated; serial 4; repeats 1; cancel 1 class=1");
	expect(fd, "p-abort 3 reason=operator final local repeated; serial 5; repeats 1");
	nl_check("socket unsettled=2 dialogues=1");
	CHECK_EQ(0, tcap_settle(fd, &last_event));
	nl_check("socket unsettled=0 dialogues=0 queued=0");
}

NODE_TEST(a_memo_changes_only_with_its_request)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_TIMEOUT_MAX);
	struct dialogue dialogue = open_incoming(fd, peer);

	request(fd, "local 2; serial 1; memo 5a*%d", TCAP_MEMO_MAX);
	CHECK_ERRNO(EMSGSIZE, try_request(fd, "local 2; memo 00*%d", TCAP_MEMO_MAX + 1));
	CHECK_ERRNO(EMSGSIZE, try_request(fd, "continue 2; memo 01; " INVOKE " data=04{00*4000}"));
	request(fd, "continue 2 trial; memo 02");
	request(fd, "local 2 cookie=3");
	check_description(fd, 2, "*; memo %s; *", hex(bytes("5a*256").data, TCAP_MEMO_MAX));

	peer_tcap(peer, "65{48{0a} 49{%08x}}", dialogue.tid);
	peer_sync(peer);
	request(fd, "local 2; memo 07");
	expect(fd, "continue 2 cookie=3; serial 2; memo 07");
	request(fd, "local 2; memo");
	resume(fd);
	expect(fd, "continue 2 cookie=3 repeated; serial 2; repeats 1");
	CHECK_ERRNO(EINVAL, try_request(fd, "end 2; memo 01"));
	request(fd, "end 2 prearranged");
	nl_check("socket unsettled=0 dialogues=0 queued=0");
}

NODE_TEST(a_description_has_all_that_a_successor_needs)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_TIMEOUT_MAX);
	socklen_t len = sizeof(struct tcap_msg);
	const struct tcap_component *invoke;
	uint32_t tid;

	request(fd, "begin 1 " TO_PEER " cookie=7; context " CONTEXT "; memo 01; guard 9000000; "
		"sls 5; " INVOKE " class=2 timeout=" AN_HOUR);
	tid = first_tid(peer_read_tcap(peer));
	check_description(fd, 1, "description 1 cookie=7 portion; context " CONTEXT "; memo 01; "
			  "guard 9000000; sls 5; priority 0; ids local=%08x; peer pc=1,ssn=8; "
			  "state 1; invoke 1 class=2 timeout=*", tid);
	check_called("ssn=6");
	invoke = tcap_component(tcap_find(&last_event, TCAP_INVOKE));
	CHECK(invoke->timeout_ms > 3000000 && invoke->timeout_ms <= 3600000);

	peer_tcap(peer, "65{48{0b0c} 49{%08x}" WIRE_AARE WIRE_RESULT "}", tid);
	peer_sync(peer);
	check_description(fd, 1, "description 1 cookie=7 portion pending; * peer=0b0c; "
			  "peer opc=1,ssn=8; state 3");
	CHECK_EQ(-ENOENT, tcap_describe(fd, 3, &last_event));
	last_event.msg.dialogue = 1;
	CHECK_ERRNO(EMSGSIZE, getsockopt(fd, SOL_TCAP, TCAP_DESCRIBE, last_event.bytes, &len));
	len--;
	CHECK_ERRNO(EINVAL, getsockopt(fd, SOL_TCAP, TCAP_DESCRIBE, last_event.bytes, &len));
}

/* The table shrinks under the listing, which also ends the very dialogues that it stands on. */
NODE_TEST(a_listing_meets_each_dialogue_once)
{
	enum { COUNT = 1200 };
	bool seen[COUNT] = {};
	int fd, count = 0;

	add_network("");
	fd = app_client("ssn=6");
	for (int i = 0; i < COUNT; i++)
		request(fd, "begin to=pc=2,ssn=9 cookie=%d", i);
	for (__u64 at = 0; !tcap_describe_next(fd, at, &last_event); count++) {
		at = last_event.msg.dialogue;
		CHECK(at == 2 * last_event.msg.cookie + 1 && !seen[at / 2]);
		seen[at / 2] = true;
		request(fd, "end %llu", at);
	}
	CHECK_EQ(COUNT, count);
}

NODE_TEST(unsettled_events_count_against_the_receive_buffer)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_TIMEOUT_MAX), kept;

	set_option(fd, SOL_SOCKET, SO_RCVBUF, 4096);
	for (kept = 0; nl_number("queued", "socket") <= 4096; kept++) {
		CHECK(kept < 20);
		peer_tcap(peer, WIRE_UNI);
		next_event(fd);
	}
	peer_tcap(peer, WIRE_UNI);
	await_counter("drop_tc_receive_buffer", 1);
	nl_check("socket congested=1");
	for (int serial = 1; serial <= kept; serial++)
		request(fd, "local; serial %d", serial);
	nl_check("socket congested=0 queued=0");
}

NODE_TEST(a_socket_that_nobody_reads_leaves_service_until_its_successor_comes)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_TIMEOUT_MAX), rival = app_client("ssn=6");
	int64_t since = now_ms();

	peer_tcap(peer, "62{48{01}}");
	peer_sync(peer);
	set_option(fd, SOL_TCAP, TCAP_RESTART, 400);
	nl_await("socket id=1 away=1 listening=0");
	CHECK(now_ms() - since >= 400);
	CHECK_EQ(1, counter("tc_application_away"));
	CHECK_EQ(0, get_option(fd, SOL_TCAP, TCAP_DRAIN));
	CHECK_ERRNO(EADDRINUSE, listen(rival, 0));
	close(rival);
	peer_sccp(peer, "0980 | 4206 | 4208 | 62{48{02}}");
	peer_expect_sccp(peer, "0a03 | 4208 | 4206 | 62{48{02}}");

	set_option(fd, SOL_TCAP, TCAP_RESTART, TCAP_TIMEOUT_MAX);
	resume(fd);
	nl_check("socket id=1 away=0 listening=1");
	peer_tcap(peer, "62{48{03}}");
	expect(fd, "begin 2; serial 1");
	expect(fd, "begin 4; serial 2");
}

NODE_TEST(reading_brings_it_back_too_and_closing_leaves_no_trace)
{
	struct peer *peer = start_node("");
	int fd = lasting_server(TCAP_RESTART_MIN);

	peer_tcap(peer, WIRE_UNI);
	nl_await("socket away=1");
	next_event(fd);
	nl_await("socket away=0 listening=1");
	peer_tcap(peer, WIRE_UNI);
	nl_await("socket away=1");
	close(fd);
	open_incoming(app_server("ssn=6"), peer);
}

NODE_TEST(a_socket_that_has_not_asked_is_refused)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), unbound = app_socket();

	open_incoming(fd, peer);
	CHECK_ERRNO(ENOPROTOOPT, try_request(fd, "local 2; memo 01"));
	CHECK_ERRNO(ENOPROTOOPT, try_request(fd, "continue 2; serial 1"));
	CHECK_ERRNO(ENOPROTOOPT, try_option(fd, TCAP_RESUME, 1));
	CHECK_ERRNO(ERANGE, try_option(fd, TCAP_RESTART, TCAP_RESTART_MIN - 1));
	CHECK_ERRNO(ERANGE, try_option(fd, TCAP_RESTART, TCAP_TIMEOUT_MAX + 1));
	CHECK_EQ(0, get_option(fd, SOL_TCAP, TCAP_RESTART));
	CHECK_ERRNO(ENOTCONN, try_option(unbound, TCAP_RESTART, 1000));
	CHECK_EQ(-ENOTCONN, tcap_describe_next(unbound, 0, &last_event));

	CHECK_EQ(-EISCONN, tcap_resume(fd, NULL, &(struct tcap_addr){ .ssn = 7 }, 1000));
	CHECK_EQ(0, tcap_resume(fd, "core", &(struct tcap_addr){ .ssn = 6 }, 3600000));
	CHECK_EQ(3600000, get_option(fd, SOL_TCAP, TCAP_RESTART));
	CHECK_ERRNO(EALREADY, try_request(fd, "local; serial 0"));
	CHECK_ERRNO(EINVAL, try_request(fd, "local 2; repeats 1"));
}
