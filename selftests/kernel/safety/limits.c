// SPDX-License-Identifier: GPL-2.0
/* Past each limit comes its refusal and its counter, and below it all works again. */

#include "kernel/test.h"

static void check_dialogue_limit(struct peer *peer, int fd)
{
	CHECK_ERRNO(ENOSPC, try_request(fd, "begin " TO_PEER));
	CHECK_EQ(1, counter("tc_dialogue_limit"));
	peer_tcap(peer, "62{48{0b}}");
	peer_expect_tcap(peer, "67{49{0b} 4a{04}}");
	CHECK_EQ(1, counter("drop_tc_dialogue_limit"));
	peer_tcap(peer, WIRE_UNI);
	expect(fd, "uni; " INVOKE);

	request(fd, "end 2");
	peer_expect_tcap(peer, "64{49{0a}}");
	receive_begin(fd, peer);
}

NODE_TEST(dialogues_of_a_socket)
{
	struct peer *peer = start_node("socket-dialogues=2");
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	open_outgoing(fd, peer, 1);
	open_outgoing(app_client("ssn=6"), peer, 1);
	check_dialogue_limit(peer, fd);
}

NODE_TEST(dialogues_of_a_network)
{
	struct peer *peer = start_node("max-dialogues=2");
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	open_outgoing(app_client("ssn=6"), peer, 1);
	check_dialogue_limit(peer, fd);
}

NODE_TEST(ansi_reports_a_limit_with_its_own_cause)
{
	struct peer *peer = start_node("variant=ansi sccp-layout=itu max-dialogues=1");

	app_server("ssn=6");
	peer_tcap(peer, "e2{c7{0000000a}}");
	peer_tcap(peer, "e2{c7{0000000b}}");
	peer_expect_tcap(peer, "f6{c7{0000000b} d7{06}}");
}

NODE_TEST(invocations_of_a_dialogue)
{
	struct peer *peer = start_node("invoke-timer=" AN_HOUR);
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	for (int id = -128; id < 128; id++) {
		request(fd, "continue 2; invoke %d code=1", id);
		peer_read_tcap(peer);
	}
	nl_check("dialogue invocation=id=-128,* invocation=id=127,*");

	nl("network set core max-invocations=2");
	open_outgoing(fd, peer, 1);
	request(fd, "continue 1; " INVOKE);
	CHECK_ERRNO(ENOSPC, try_request(fd, "continue 1; invoke 2 code=1; invoke 3 code=1"));
	CHECK_EQ(1, counter("tc_invocation_limit"));
	request(fd, "continue 1; cancel 1; invoke 2 code=1; invoke 3 code=1");
}

static const char *times(int count, const char *notation)
{
	struct text text = {};

	while (count--)
		text_add(&text, "%s", notation);
	return str("%s", text.s);
}

NODE_TEST(components_of_a_message)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	uint32_t tid = open_incoming(fd, peer).tid;

	peer_tcap(peer, "62{48{0b} 6c{%s}}", times(TCAP_COMPONENTS_MAX + 1, "a1{020101 020101}"));
	peer_expect_tcap(peer, "67{49{0b} 4a{04}}");
	peer_tcap(peer, "65{48{0a} 49{%08x} 6c{%s}}", tid, times(1900, "a100"));
	peer_expect_tcap(peer, "67{49{0a} 4a{04}}");
	expect(fd, "p-abort 2 reason=cause cause=4 final local");
	CHECK_EQ(2, counter("drop_tc_component_limit"));
}

NODE_TEST(stored_rejects)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "62{48{0a} 6c{%s}}", times(40, "a2{020107}"));
	expect(fd, "begin 2%s", times(40, "; reject 7 type=2 local"));
	CHECK_EQ(8, counter("drop_tc_reject_limit"));
	request(fd, "end 2");
	peer_expect_tcap(peer, "64{49{0a} 6c{%s}}", times(32, "a4{020107 820100}"));
}

static const char *nested(int depth)
{
	return strdup(str("%s%s", times(depth, "3080"), times(depth, "0000")));
}

NODE_TEST(nesting_of_indefinite_lengths)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "62{48{0a} 6c{a1{020101 02012d %s} a1{020102 02012d %s}}}", nested(32),
		  nested(33));
	expect(fd, "begin 2; " INVOKE " data=%s; reject 2 problem=2 local", nested(32));
	CHECK_EQ(1, counter("tc_local_reject"));
	CHECK_ERRNO(EBADMSG, try_request(fd, "uni " TO_PEER "; " INVOKE " data=%s", nested(33)));
	request(fd, "uni " TO_PEER "; " INVOKE " data=%s", nested(32));
	peer_expect_tcap(peer, "61{6c{a1{020101 02012d %s}}}", nested(32));
}

NODE_TEST(reassembly_can_be_switched_off)
{
	struct peer *peer = start_node("max-reassemblies=0");

	app_server("ssn=6");
	peer_sccp(peer, "11810f | 4206 | 4208 | aa | 10(81 000001) 00");
	peer_expect_sccp(peer, "120a0f | 4208 | 4206 | aa | *");
	CHECK_EQ(1, counter("drop_sccp_reassembly_limit"));
}
