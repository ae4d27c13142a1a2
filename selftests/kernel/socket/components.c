// SPDX-License-Identifier: GPL-2.0
/* Components and invocations as an application sees them, and the ANSI variant. */

#include "kernel/test.h"

#define ANSI_INVOKE	"invoke 1 code=private:2357"

static void peer_continue(struct peer *peer, struct dialogue dialogue, const char *components)
{
	peer_tcap(peer, "65{48{0a} 49{%08x} 6c{%s}}", dialogue.tid, components);
}

static void send_continue(int fd, struct peer *peer, const char *records, const char *components)
{
	request(fd, "continue 2; %s", records);
	peer_expect_tcap(peer, "65{48" ANY_TID "49{0a} 6c{%s}}", components);
}

NODE_TEST(every_itu_component_passes_both_ways_in_order)
{
	char *records = strdup(JOIN("invoke -128 linked=1 is-linked code=-1 data=0101ff;",
				    "invoke 2 code=1.2.3 data=308004000000;",
				    "result 1 not-last code=45 data=0500; result 1;",
				    "error 2 code=300 data=0a0101;",
				    "reject 5 type=1 problem=2; reject 0 problem=2 no-id"));
	char *wire = strdup(JOIN("a1{020180 800101 0201ff 0101ff}",
				 "a1{020102 06022a03 308004000000}",
				 "a7{020101 30{02012d 0500}} a2{020101}",
				 "a3{020102 0202012c 0a0101}",
				 "a4{020105 810102} a4{0500 800102}"));
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue dialogue = open_incoming(fd, peer);

	send_continue(fd, peer, INVOKE, "a1{020101 02012d}");
	send_continue(fd, peer, records, wire);
	peer_continue(peer, dialogue, wire);
	expect(fd, "continue 2; %s remote", records);
	CHECK(counter("tc_tx_invoke") == 3 && counter("tc_rx_invoke") == 2);
	CHECK(counter("tc_tx_result") == 2 && counter("tc_rx_reject") == 2);
}

NODE_TEST(indefinite_lengths_are_accepted_at_every_level)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "62124804000000026c80a10602010102013b0000");
	expect(fd, "begin 2; invoke 1 code=59");
	peer_tcap(peer, "6280 48{0a} 6b80 2880 06{00118605010101} a080 6080 a180 06{2a03} %s",
		  "0000 0000 0000 0000 0000 6c80 a180 020101 02012d 3080 a080 0000 0000 00*6");
	expect(fd, "begin 4 no-version portion; context 1.2.3; " INVOKE " data=3080a08000000000");
}

NODE_TEST(an_itu_result_has_a_code_only_with_a_parameter)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	send_continue(fd, peer, "result 1 code=45", "a2{020101}");
	CHECK_ERRNO(EINVAL, try_request(fd, "continue 2; result 1 data=0500"));
}

NODE_TEST(a_timeout_of_any_class_is_an_event_and_a_late_result_is_rejected)
{
	struct peer *peer = start_node("invoke-timer=30");
	int fd = app_server("ssn=6");
	struct dialogue dialogue = open_incoming(fd, peer);

	for (int class = 0; class <= 4; class++) {
		int64_t start = now_ms();

		send_continue(fd, peer, str(INVOKE " class=%d timeout=%d", class, class ? 100 : 0),
			      "a1{020101 02012d}");
		expect(fd, "local 2; cancel 1*");
		CHECK(!class || now_ms() - start >= 75);
	}
	CHECK_EQ(5, counter("tc_invoke_timeout"));
	peer_continue(peer, dialogue, "a2{020101 30{02012d 0401aa}}");
	expect(fd, "continue 2; reject 1 type=2 local*data=0401aa");
	send_continue(fd, peer, "result 7", "a4{020101 820100} a2{020107}");
	send_continue(fd, peer, "result 7", "a2{020107}");
}

NODE_TEST(cancel_and_timer_reset_send_nothing)
{
	struct peer *peer = start_node("invoke-timer=" AN_HOUR);
	int fd = app_client("ssn=6");

	send_begin(fd, peer, 1, "; " INVOKE "; invoke 2 code=45");
	CHECK_ERRNO(ESRCH, try_request(fd, "local 1; cancel 3"));
	CHECK_ERRNO(ESRCH, try_request(fd, "local 1; timer-reset 3"));
	request(fd, "local 1; cancel 1; timer-reset 2 timeout=20");
	expect(fd, "local 1; cancel 2*");
	CHECK_ERRNO(ESRCH, try_request(fd, "local 1; cancel 1"));
	peer_sync(peer);
	expect_nothing(fd);
}

NODE_TEST(an_outcome_can_be_rejected_for_a_while)
{
	struct peer *peer = start_node("reject-timer=" AN_HOUR);
	int fd = app_server("ssn=6");
	struct dialogue dialogue = open_incoming(fd, peer);

	CHECK_ERRNO(ESRCH, try_request(fd, "continue 2; reject 1 type=2 problem=2"));
	for (int round = 0; round < 2; round++) {
		send_continue(fd, peer, INVOKE, "a1{020101 02012d}");
		CHECK_ERRNO(EEXIST, try_request(fd, "continue 2; " INVOKE));
		peer_continue(peer, dialogue, "a2{020101}");
		expect(fd, "continue 2; result 1");
	}
	nl_check("dialogue invocation=id=1,*state=wait-reject*");
	send_continue(fd, peer, "reject 1 type=2 problem=2", "a4{020101 820102}");
	CHECK_ERRNO(ESRCH, try_request(fd, "continue 2; reject 1 type=2 problem=2"));

	nl("network set core reject-timer=20");
	send_continue(fd, peer, INVOKE, "a1{020101 02012d}");
	peer_continue(peer, dialogue, "a3{020101 020101}");
	expect(fd, "continue 2; error 1 code=1");
	nl_await("dialogue !invocation=*");
	CHECK_ERRNO(ESRCH, try_request(fd, "continue 2; reject 1 type=3 problem=2"));
	expect_nothing(fd);
}

NODE_TEST(components_behind_an_unreadable_one_are_discarded)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "62{48{0a} 6c{a1{020101 02012d} a2{020109} a1{020102} a1{020103 02012d}}}");
	expect(fd, "begin 2; " INVOKE "; reject 9 type=2 local; reject 2 problem=1 local");
	CHECK_ERRNO(EBADMSG, try_request(fd, "end 2; result 1 code=1 data=04"));
	request(fd, "end 2; result 1");
	peer_expect_tcap(peer, "64{49{0a} 6c{a4{020109 820100} a4{020102 800101} a2{020101}}}");
	CHECK_EQ(2, counter("tc_local_reject"));
}

static struct peer *start_ansi_node(void)
{
	return start_node("variant=ansi sccp-layout=itu");
}

NODE_TEST(ansi_sends_one_form)
{
	struct peer *peer = start_ansi_node();
	int fd = app_server("ssn=6");
	uint32_t tid;

	request(fd, "begin 1 " TO_PEER);
	tid = peer_expect_tcap(peer, "e2{c7" ANY_TID "e800}");
	peer_tcap(peer, "e5{c7{00000000 %08x}}", tid);
	expect(fd, "continue 1");
	request(fd, "continue 1; " ANSI_INVOKE "; invoke 0 no-id code=national:0x0301 %s",
		"data=3000; result 9 code=private:1 data=f0{}; error 9 code=private:5");
	peer_expect_tcap(peer, "e5{c7{%08x 00000000} e8{e9{cf{01} d1{0935} f200} %s}}", tid,
			 "e9{cf00 d0{0301} 3000} ea{cf{09} f000} eb{cf{09} d4{05} f200}");
	request(fd, "u-abort 1; abort-info 0500");
	peer_expect_tcap(peer, "f6{c7{00000000} f8{0500}}");
	peer_tcap(peer, "e5{c7{0000000a %08x}}", tid);
	peer_expect_tcap(peer, "f6{c7{0000000a} d7{04}}");
}

NODE_TEST(ansi_accepts_every_form)
{
	static const char * const rows[][3] = {
		{ "e4", "", "end * final" },
		{ "e4", "e800", "end * final" },
		{ "e4", "e8{ea{cf{01}}}", "end * final; result 1" },
		{ "e4", "e8{ea{cf{01} f0{8000}}}", "end * final; result 1 data=f0028000" },
		{ "e4", "e8{ea{cf{01} 30{8000}}}", "end * final; result 1 data=30028000" },
		{ "f6", "", "u-abort * final" },
		{ "f6", "d8{07}", "u-abort * final; abort-info 07" },
		{ "f6", "f8{0500}", "u-abort * final; abort-info 0500" },
		{ "e4", "e8{ec{cf00 d5{0504} f200}}", "p-abort * reason=cause cause=4 final" },
	};
	struct peer *peer = start_ansi_node();
	int fd = app_server("ssn=6");

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		request(fd, "begin " TO_PEER "; " ANSI_INVOKE);
		peer_tcap(peer, "%s{c7{%08x} %s}", rows[i][0], first_tid(peer_read_tcap(peer)),
			  rows[i][1]);
		expect(fd, "%s", rows[i][2]);
	}
	peer_tcap(peer, "e1{c700 e8{e9{cf{01} d1{0935}}}}");
	expect(fd, "uni; " ANSI_INVOKE);
}

NODE_TEST(ansi_dialogue_portion_passes_both_ways)
{
	const char *records =
		"context 5; user-info " EXTERNAL "; security 1.2.3; confidentiality 800107";
	const char *wire = "f9{da{03} db{05} fd{" EXTERNAL "} 81{2a03} a2{800107}}";
	struct peer *peer = start_ansi_node();
	int fd = app_server("ssn=6");

	peer_tcap(peer, "e2{c7{0000000a} %s}", wire);
	expect(fd, "begin 2 portion; %s", records);
	request(fd, "begin " TO_PEER "; %s", records);
	peer_expect_tcap(peer, "e2{c7" ANY_TID "f9{da{..} %s e800}", strstr(wire, "db"));
}

NODE_TEST(ansi_permission_to_release)
{
	struct peer *peer = start_ansi_node();
	int fd = app_server("ssn=6");
	uint32_t tid;

	peer_tcap(peer, "e3{c7{0000000a}}");
	expect(fd, "begin 2 no-permission");
	CHECK_ERRNO(EPERM, try_request(fd, "end 2"));
	request(fd, "continue 2 no-permission");
	tid = peer_expect_tcap(peer, "e6{c7{........ 0000000a} e800}");
	peer_tcap(peer, "e5{c7{0000000a %08x}}", tid);
	expect(fd, "continue 2");
	request(fd, "end 2");
	peer_expect_tcap(peer, "e4{c7{0000000a} e800}");

	request(fd, "begin 1 no-permission " TO_PEER);
	peer_tcap(peer, "e4{c7{%08x}}", peer_expect_tcap(peer, "e3{c7" ANY_TID "e800}"));
	expect(fd, "p-abort 1 reason=cause cause=5 final local");
	CHECK_EQ(1, counter("drop_tc_permission"));
}
