// SPDX-License-Identifier: GPL-2.0
/* Handles, cookies, the primitives and how a dialogue ends. */

#include <limits.h>

#include "kernel/test.h"

static uint64_t next_handle(int fd)
{
	uint64_t handle;
	socklen_t len = sizeof(handle);

	CHECK_CALL(getsockopt(fd, SOL_TCAP, TCAP_NEXT_HANDLE, &handle, &len));
	return handle;
}

static void check_gone(int fd, unsigned long long handle)
{
	static const char * const requests[] = { "continue", "end", "u-abort", "local" };

	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		CHECK_ERRNO(ENOENT, try_request(fd, "%s %llu", requests[i], handle));
}

NODE_TEST(an_exchange_is_two_calls_as_initiator)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	uint32_t tid;

	request(fd, "begin " TO_PEER " cookie=0xfedcba9876543210; context " CONTEXT "; "
		INVOKE " data=3003800111");
	tid = peer_expect_tcap(peer, "62{48" ANY_TID WIRE_AARQ "6c{a1{020101 02012d 3003800111}}}");
	peer_tcap(peer, "64{49{%08x}" WIRE_AARE "6c{a2{020101 30{02012d 0401ff}}}}", tid);
	expect(fd, "end 1 cookie=18364758544493064720 final portion; context " CONTEXT
	       "; result 1 code=45 data=0401ff");
	check_sender("opc=1,ssn=8");
	check_gone(fd, 1);
}

NODE_TEST(an_exchange_is_two_calls_as_responder)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "62{48{1200ff}" WIRE_AARQ WIRE_INVOKE "}");
	expect(fd, "begin 2 portion; context " CONTEXT "; " INVOKE);
	check_called("opc=2,ssn=6");
	request(fd, "end 2; result 1 code=45 data=0401ff");
	peer_expect_tcap(peer, "64{49{1200ff}" WIRE_AARE "6c{a2{020101 30{02012d 0401ff}}}}");
	check_gone(fd, 2);
	expect_nothing(fd);
}

NODE_TEST(handles_only_rise)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	uint32_t tid;

	CHECK_EQ(1, next_handle(fd));
	send_begin(fd, peer, 7, "");
	request(fd, "end 7");
	CHECK_EQ(9, next_handle(fd));
	CHECK_ERRNO(ESTALE, try_request(fd, "begin 7 " TO_PEER));
	CHECK_ERRNO(ESTALE, try_request(fd, "begin 5 " TO_PEER));
	CHECK_ERRNO(EINVAL, try_request(fd, "begin 10 " TO_PEER));
	CHECK_ERRNO(ENETUNREACH, try_request(fd, "begin 99 to=pc=9,ssn=8"));
	peer_tcap(peer, "64{49{%08x}}", send_begin(fd, peer, 0, ""));
	expect(fd, "end 9 final");

	request(fd, "end %llu prearranged", receive_begin(fd, peer));
	CHECK_EQ(4, receive_begin(fd, peer));
	check_gone(fd, 2);
	check_gone(fd, 7);
	check_gone(fd, 0);

	tid = send_begin(fd, peer, 0x100000001, "");
	check_gone(fd, 1);
	peer_tcap(peer, "64{49{%08x}}", tid);
	expect(fd, "end 4294967297 final");
	CHECK_ERRNO(ERANGE, try_request(fd, "begin %llu " TO_PEER, ULLONG_MAX));
	CHECK_ERRNO(ESTALE, try_request(fd, "begin 1 " TO_PEER));
}

NODE_TEST(no_socket_reaches_the_dialogues_of_another)
{
	struct peer *peer = start_node("");
	int owner = app_server("ssn=6"), other = app_client("ssn=6");
	struct dialogue dialogue = open_outgoing(owner, peer, 1);

	check_gone(other, 1);
	check_gone(other, receive_begin(owner, peer));
	open_outgoing(other, peer, 1);
	request(other, "end 1 prearranged");
	peer_tcap(peer, "64{49{%08x}}", dialogue.tid);
	expect(owner, "end 1 final");
	expect_nothing(other);
}

NODE_TEST(a_new_cookie_is_on_events_that_were_waiting)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue dialogue = open_incoming(fd, peer);

	for (int i = 0; i < 3; i++)
		peer_tcap(peer, "65{48{0a} 49{%08x}}", dialogue.tid);
	peer_sync(peer);
	request(fd, "local 2 cookie=5");
	expect(fd, "continue 2 cookie=5");
	request(fd, "continue 2");
	CHECK_ERRNO(ESRCH, try_request(fd, "continue 2 cookie=9; cancel 1"));
	expect(fd, "continue 2 cookie=5");
	request(fd, "continue 2 cookie=6");
	expect(fd, "continue 2 cookie=6");
}

NODE_TEST(a_request_that_ends_withdraws_unread_events)
{
	static const char * const endings[] = { "end", "end prearranged", "u-abort" };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		struct dialogue dialogue = open_incoming(fd, peer);

		peer_tcap(peer, "65{48{0a} 49{%08x}}", dialogue.tid);
		peer_tcap(peer, WIRE_UNI);
		peer_tcap(peer, "65{48{0a} 49{%08x}}", dialogue.tid);
		peer_sync(peer);
		request(fd, "%s %llu", endings[i], dialogue.handle);
		if (i != 1)
			peer_expect_tcap(peer, "%s{49{0a}}", i ? "67" : "64");
		expect(fd, "uni; " INVOKE);
		CHECK(!is_ready(fd, POLLIN));
		expect_nothing(fd);
	}
}

NODE_TEST(an_unread_final_event_fails_requests_and_still_comes_once)
{
	static const char * const endings[][4] = {
		{ "64", "", "end", "final" },
		{ "67", "", "u-abort", "final" },
		{ "67", "4a{04}", "p-abort", "reason=cause cause=4 final" },
	};
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		struct dialogue dialogue = open_incoming(fd, peer);

		peer_tcap(peer, "65{48{0a} 49{%08x}}", dialogue.tid);
		for (int twice = 0; twice < 2; twice++)
			peer_tcap(peer, "%s{49{%08x} %s}", endings[i][0], dialogue.tid,
				  endings[i][1]);
		peer_sync(peer);
		check_gone(fd, dialogue.handle);
		expect(fd, "continue %llu", dialogue.handle);
		expect(fd, "%s %llu %s", endings[i][2], dialogue.handle, endings[i][3]);
		expect_nothing(fd);
	}
	CHECK_EQ(0, open_dialogues(fd));
}

NODE_TEST(nothing_is_sent_before_the_peer_has_answered)
{
	static const char * const endings[] = { "end", "u-abort" };
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	for (unsigned int i = 0, handle = 1; i < ARRAY_SIZE(endings); i++, handle += 2) {
		uint32_t tid = send_begin(fd, peer, handle, "");

		CHECK_ERRNO(EINPROGRESS, try_request(fd, "continue %u", handle));
		CHECK_ERRNO(EINPROGRESS, try_request(fd, "end %u; " INVOKE, handle));
		request(fd, "%s %u", endings[i], handle);
		peer_tcap(peer, "65{48{0a} 49{%08x}}", tid);
		peer_expect_tcap(peer, "67{49{0a} 4a{01}}");
	}
	expect_nothing(fd);
	CHECK_EQ(2, counter("drop_tc_unknown_id"));
}

NODE_TEST(a_failed_end_leaves_the_dialogue_open_and_an_abort_does_not_fail)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	open_incoming(fd, peer);
	nl("route del pc=1 as=peer");
	CHECK_ERRNO(ENETUNREACH, try_request(fd, "end 2"));
	CHECK_EQ(2, open_dialogues(fd));
	request(fd, "end 2 prearranged");
	request(fd, "u-abort 4");
	CHECK_EQ(0, open_dialogues(fd));
}

NODE_TEST(the_first_answer_may_name_another_context_and_address)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "62{48{0a}" WIRE_PORTION("60{80020780 a1{06{2a01}}}") "}");
	expect(fd, "begin 2 portion; context 1.2.1");
	CHECK_ERRNO(EADDRNOTAVAIL, try_request(fd, "continue 2; from pc=3,ssn=7"));
	request(fd, "continue 2 to=pc=9,ssn=9; from gt=49,ssn=7; context " CONTEXT);
	peer_expect_sccp(peer, "0900 | 4208 | 12 07 00 12 04 94 | 65{48" ANY_TID "49{0a}"
			 WIRE_AARE "}");
	CHECK_ERRNO(EPROTO, try_request(fd, "continue 2; from ssn=6"));
	CHECK_ERRNO(EPROTO, try_request(fd, "continue 2; context " CONTEXT));
	CHECK_ERRNO(EPROTO, try_request(fd, "u-abort 2 reason=context"));
	request(fd, "end 2");
	peer_expect_sccp(peer, "0900 | 4208 | 12 07 00 12 04 94 | 64{49{0a}}");
}

NODE_TEST(the_initiator_follows_the_first_answer)
{
	struct peer *peer = start_node(""), *other = add_neighbour(3, "");
	int fd = app_client("ssn=6");
	uint32_t tid = send_begin(fd, peer, 1, "");

	other->calling = "43 0300 09";
	peer_tcap(other, "65{48{0a} 49{%08x}}", tid);
	expect(fd, "continue 1");
	check_sender("pc=3,ssn=9");
	peer_tcap(peer, "65{48{0a} 49{%08x}}", tid);
	expect(fd, "continue 1");
	request(fd, "end 1");
	peer_expect_sccp(other, "0900 | 43 0300 09 | * | 64{49{0a}}");
}

#define REFUSAL	WIRE_PORTION("61{80020780" WIRE_CONTEXT "a2{020101} a3{a1{0201%02x}}}")

NODE_TEST(a_reason_refuses_the_dialogue)
{
	static const char * const reasons[] = { "refused", "not-given", "context" };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	for (unsigned int i = 0; i < ARRAY_SIZE(reasons); i++) {
		peer_tcap(peer, "62{48{0a}" WIRE_AARQ "}");
		request(fd, "u-abort %llu reason=%s", expect(fd, "begin *"), reasons[i]);
		peer_expect_tcap(peer, "67{49{0a}" REFUSAL "}", i);

		peer_tcap(peer, "67{49{%08x}" REFUSAL "}",
			  send_begin(fd, peer, 0, "; context " CONTEXT), i);
		expect(fd, "u-abort * reason=%s final portion; context " CONTEXT, reasons[i]);
	}
}

NODE_TEST(the_version_may_be_left_out_either_way)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "622c4804000000016b1a2818060700118605010101a00d600b %s",
		  "a1090607040000010013026c08a10602010102013b");
	expect(fd, "begin 2 no-version portion; context 0.4.0.0.1.0.19.2; invoke 1 code=59");
	request(fd, "begin " TO_PEER " no-version; context " CONTEXT);
	peer_expect_tcap(peer, "62{48" ANY_TID WIRE_PORTION("60{" WIRE_CONTEXT "}") "}");
}

NODE_TEST(itu_user_information_passes_where_the_state_allows)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	uint32_t tid;

	CHECK_ERRNO(EPROTO, try_request(fd, "begin " TO_PEER "; user-info " EXTERNAL));
	request(fd, "begin 1 " TO_PEER "; user-info " EXTERNAL EXTERNAL "; context " CONTEXT);
	tid = peer_expect_tcap(peer, "62{48" ANY_TID
			       WIRE_PORTION("60{80020780" WIRE_CONTEXT "be{%s}}") "}",
			       EXTERNAL EXTERNAL);
	peer_tcap(peer, "65{48{0a} 49{%08x}" WIRE_AARE "}", tid);
	expect(fd, "continue 1 portion; context " CONTEXT);
	CHECK_ERRNO(EPROTO, try_request(fd, "continue 1; user-info " EXTERNAL EXTERNAL));
	request(fd, "continue 1; user-info " EXTERNAL);
	peer_expect_tcap(peer, "65{48{%08x} 49{0a} 6b{" EXTERNAL "}}", tid);
	peer_tcap(peer, "67{49{%08x}" WIRE_PORTION("64{800100 be{" EXTERNAL "}}") "}", tid);
	expect(fd, "u-abort 1 final portion; user-info " EXTERNAL);

	open_incoming(fd, peer);
	CHECK_ERRNO(EPROTO, try_request(fd, "continue 2; user-info " EXTERNAL));
	request(fd, "u-abort 2; user-info " EXTERNAL);
	peer_expect_tcap(peer, "67{49{0a} 6b{" EXTERNAL "}}");
}

NODE_TEST(bad_user_information_aborts_or_comes_flagged)
{
	char *begin = strdup(JOIN("62344804000000016b222820060700118605010101a015601380020780",
				  "a109060704000001001302be0205006c08a10602010102013b"));
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "%s", begin);
	peer_expect_tcap(peer, "67{49{00000001}" WIRE_PORTION("64{800101}") "}");
	CHECK_EQ(1, counter("drop_tc_dialogue_portion"));
	nl("network set core opaque-user-info=1");
	peer_tcap(peer, "%s", begin);
	expect(fd, "begin * portion bad-user-info; context *; user-info 0500; invoke 1 code=59");
}

NODE_TEST(silence_past_the_guard_timer_aborts)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	int64_t start = now_ms();

	open_incoming(fd, peer);
	set_option(fd, SOL_TCAP, TCAP_GUARD, 200);
	/* The new time counts from the next request, unless the timer has noticed already. */
	try_request(fd, "local 2");
	expect(fd, "p-abort 2 reason=guard final local");
	CHECK(now_ms() - start >= 150);
	CHECK_EQ(0x67, peer_read_tcap(peer)->data[0]);

	set_option(fd, SOL_TCAP, TCAP_GUARD, 0);
	nl("network set core guard-timer=50");
	send_begin(fd, peer, 1, "cookie=3");
	expect(fd, "p-abort 1 cookie=3 reason=guard final local");
	peer_sync(peer);
	CHECK_EQ(2, counter("tc_guard_timeout"));
	nl_check("network dialogues=0");
}

NODE_TEST(a_faulty_message_gets_the_standards_abort_and_a_counter)
{
	static const char * const rows[][3] = {
		{ "63{48{0a}}", "00", "drop_tc_unknown_type" },
		{ "65{48{0a} 49{01020304}}", "01", "drop_tc_unknown_id" },
		{ "62{48{0a} 6c 7f 00}", "02", "drop_tc_malformed" },
		{ "62{48{0a} 49{0b}}", "03", "drop_tc_incorrect" },
	};
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		peer_tcap(peer, "%s", rows[i][0]);
		peer_expect_tcap(peer, "67{49{0a} 4a{%s}}", rows[i][1]);
		CHECK_EQ(1, counter(rows[i][2]));
	}
	peer_tcap(peer, "65{48{0a} 49{%08x} 6c 7f 00}", open_incoming(fd, peer).tid);
	peer_expect_tcap(peer, "67{49{0a} 4a{02}}");
	expect(fd, "p-abort 2 reason=cause cause=2 final local");
	await_counter("tc_tx_p_abort", 5);
}

NODE_TEST(the_guard_timer_waits_for_invocations)
{
	struct peer *peer = start_node("guard-timer=50");
	int fd = app_client("ssn=6");

	send_begin(fd, peer, 1, "; " INVOKE " timeout=500");
	expect(fd, "local 1; cancel 1*");
	expect(fd, "p-abort 1 reason=guard*");
}

/* The second dialogue shows that the guard time has passed. */
NODE_TEST(the_guard_timer_starts_again_after_a_late_cancel)
{
	struct peer *peer = start_node("guard-timer=200");
	int fd = app_client("ssn=6");
	int64_t cancelled_at;

	send_begin(fd, peer, 1, "; " INVOKE " timeout=" AN_HOUR);
	send_begin(fd, peer, 3, "");
	expect(fd, "p-abort 3 reason=guard*");
	cancelled_at = now_ms();
	request(fd, "local 1; cancel 1");
	expect(fd, "p-abort 1 reason=guard*");
	CHECK(now_ms() - cancelled_at >= 150);
}
