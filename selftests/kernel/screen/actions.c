// SPDX-License-Identifier: GPL-2.0
/* What becomes of a message that a rule matches, and of its dialogue. */

#include <unistd.h>

#include "screened.h"

#define ABORT_TO(id)	"67{49{" id "} 4a0104}"

static void segment(struct peer *peer, unsigned int mark, const char *data)
{
	peer_sccp(peer, "11010f | %s | 4208 | %s | 10(%02x 000001) 00", peer->called, data, mark);
}

static int try_name(int fd, const char *name)
{
	return setsockopt(fd, SOL_TCAP, TCAP_APPLICATION, name, strlen(name));
}

static int start_application(const char *name)
{
	int fd = app_client("ssn=6");

	CHECK_CALL(try_name(fd, name));
	CHECK_CALL(listen(fd, 0));
	return fd;
}

NODE_TEST(a_begin_is_dropped_aborted_or_returned)
{
	static const char * const called[] = { "4206", ABROAD };
	struct gateway node = start_gateway("");

	for (size_t i = 0; i < ARRAY_SIZE(called); i++) {
		nl("screen replace number=1 operation=71 action=drop");
		peer_sccp(node.peer, "0980 | %s | 4208 | " BEGIN_WITH(BARRED), called[i]);
		peer_sync(node.peer);
		nl("screen replace number=1 operation=71 action=abort");
		peer_sccp(node.peer, "0980 | %s | 4208 | " BEGIN_WITH(BARRED), called[i]);
		peer_expect_tcap(node.peer, ABORT_TO("0a"));
		peer_sccp(node.peer, "0980 | %s | 4208 | 61{" BARRED "}", called[i]);
		peer_sync(node.peer);
		nl("screen replace number=1 operation=71 action=return");
		peer_sccp(node.peer, "0980 | %s | 4208 | " BEGIN_WITH(BARRED), called[i]);
		peer_expect_sccp(node.peer, "0a07 | * | * | " BEGIN_WITH(BARRED));
		peer_sccp(node.peer, "0900 | %s | 4208 | " BEGIN_WITH(BARRED), called[i]);
		peer_sync(node.peer);
	}
	peer_sync(node.far);
	expect_nothing(node.fd);
	CHECK_EQ(10, counter("drop_screen_rule"));
	CHECK_EQ(2, counter("screen_tx_abort"));
	nl_check("network dialogues=0");
}

NODE_TEST(an_ansi_query_is_aborted)
{
	struct gateway node = start_gateway(ANSI_NETWORK);

	nl("screen new number=1 action=abort");
	peer_tcap(node.peer, "e2{c7{0000000a}}");
	peer_expect_tcap(node.peer, "f6{c7{0000000a} d70106}");
}

NODE_TEST(a_returned_message_is_never_answered_and_replies_keep_to_the_junk_rate)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 type=returned action=abort");
	nl("screen new number=2 action=abort");
	peer_sccp(node.peer, "0a01 | 4206 | 4208 | " BEGIN_WITH(""));
	peer_sync(node.peer);
	nl("network set core junk-rate=0");
	peer_tcap(node.peer, BEGIN_WITH(""));
	peer_sync(node.peer);
	CHECK_EQ(2, nl_count("screen refused=1"));
}

NODE_TEST(a_refusal_ends_an_open_dialogue_exactly_once)
{
	static const char * const actions[] = { "drop", "return", "abort" };
	struct gateway node = start_gateway("");
	struct dialogue open;
	uint32_t tid;

	for (size_t i = 0; i < ARRAY_SIZE(actions); i++) {
		nl("screen replace number=1 operation=71 action=%s", actions[i]);
		open = open_incoming(node.fd, node.peer);
		peer_tcap(node.peer, "65{48{0a} 49{%08x}" BARRED "}", open.tid);
		expect(node.fd, "p-abort %llu reason=operator final local", open.handle);
		if (i == 2)
			peer_expect_tcap(node.peer, ABORT_TO("0a"));

		tid = send_begin(node.fd, node.peer, 2 * i + 1, "; " INVOKE " timeout=1000000");
		peer_tcap(node.peer, "64{49{%08x}" BARRED "}", tid);
		peer_tcap(node.peer, "64{49{%08x}" BARRED "}", tid);
		expect(node.fd, "p-abort %zu reason=operator final local", 2 * i + 1);
		peer_sync(node.peer);
		expect_nothing(node.fd);
		nl_check("network dialogues=0");
	}
}

NODE_TEST(a_refused_stranger_does_not_end_a_dialogue)
{
	struct gateway node = start_gateway("peer-check=established");
	struct dialogue open = open_incoming(node.fd, node.peer);

	nl("screen new number=1 operation=71 action=drop");
	peer_tcap(node.peer, "65{48{0b} 49{%08x}" BARRED "}", open.tid);
	peer_tcap(node.far, "64{49{%08x}" BARRED "}", open.tid);
	await_counter("drop_screen_rule", 2);
	peer_tcap(node.peer, "64{49{%08x}}", open.tid);
	expect(node.fd, "end %llu final", open.handle);
}

NODE_TEST(an_abort_tells_both_ends_of_a_relayed_dialogue)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 operation=71 action=abort");
	node.peer->called = ABROAD;
	peer_tcap(node.peer, "65{48{0a} 49{0b0c}" BARRED "}");
	peer_expect_tcap(node.peer, ABORT_TO("0a"));
	peer_expect_tcap(node.far, ABORT_TO("0b0c"));
	peer_tcap(node.peer, "64{49{0b0c}" BARRED "}");
	peer_expect_tcap(node.far, ABORT_TO("0b0c"));
	peer_sync(node.peer);
}

/* However slow the machine, it cannot earn more than one for each second that passes. */
NODE_TEST(a_limit_lets_its_burst_through_and_counts_operations)
{
	struct gateway node = start_gateway("");
	unsigned int sent = 0;

	nl("screen new number=1 operation=45 action=limit rate=1 burst=5");
	nl("screen new number=2 action=count");
	for (int i = 0; i < 5; i++) {
		peer_tcap(node.peer, WIRE_UNI);
		expect(node.fd, "uni*");
	}
	do {
		peer_tcap(node.peer, WIRE_UNI);
		CHECK(++sent < 1000);
	} while (arrived(&node));
	CHECK_EQ(1, counter("drop_screen_limit"));
	CHECK_EQ(4 + sent, matched(2));
	do
		peer_tcap(node.peer, WIRE_UNI);
	while (!arrived(&node));

	nl("screen replace number=1 action=limit rate=1 burst=1");
	peer_tcap(node.peer, "61{6c{" OPERATION(2d) OPERATION(2d) OPERATION(2d) "}}");
	CHECK(!arrived(&node));
}

NODE_TEST(a_new_dialogue_is_steered_to_an_application)
{
	struct gateway node = start_gateway("");
	int sms = start_application("SMS"), location = start_application("location");
	unsigned long long handle;

	nl("screen new number=1 operation=45 action=steer application=sms");
	nl("screen new number=2 context=" CONTEXT " action=steer application=location");
	peer_tcap(node.peer, BEGIN_WITH(WIRE_AARQ));
	expect(location, "begin*");
	peer_tcap(node.peer, BEGIN_WITH(WIRE_INVOKE));
	expect(sms, "begin*");
	node.peer->called = ABROAD;
	peer_tcap(node.peer, WIRE_UNI);
	expect(sms, "uni*");
	node.peer->called = "4206";
	handle = receive_begin(node.fd, node.peer);
	request(node.fd, "continue %llu", handle);
	peer_tcap(node.peer, "65{48{0a} 49{%08x}" WIRE_INVOKE "}",
		  first_tid(peer_read_tcap(node.peer)));
	expect(node.fd, "continue %llu*", handle);
	CHECK_EQ(3, counter("screen_steered"));
	nl_check("socket application=location");

	close(sms);
	peer_tcap(node.peer, BEGIN_WITH(WIRE_INVOKE));
	CHECK(!arrived(&node));
	expect_nothing(location);
}

NODE_TEST(an_application_has_its_name_before_it_listens)
{
	struct gateway node = start_gateway("");
	int second = app_client("ssn=6");
	char name[TCAP_NAME_SIZE];
	socklen_t len = sizeof(name);

	CHECK_ERRNO(EBUSY, try_name(node.fd, "sms"));
	start_application("sms");
	CHECK_ERRNO(EINVAL, try_name(second, "a b"));
	CHECK_CALL(try_name(second, "sms"));
	CHECK_CALL(getsockopt(second, SOL_TCAP, TCAP_APPLICATION, name, &len));
	check_string("sms", name);
	CHECK_ERRNO(EADDRINUSE, listen(second, 0));
	CHECK_CALL(try_name(app_socket(), "unbound"));
}

NODE_TEST(a_new_dialogue_is_steered_to_a_point_code)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 operation=45 action=steer to-pc=3");
	nl("screen new number=2 operation=71 action=steer to-pc=2");
	peer_tcap(node.peer, BEGIN_WITH(WIRE_INVOKE));
	peer_expect_sccp(node.far, "0900 | 4206 | 43 0100 08 | " BEGIN_WITH(WIRE_INVOKE));
	node.peer->called = ABROAD;
	peer_tcap(node.peer, BEGIN_WITH(BARRED));
	expect(node.fd, "begin*");
	nl("screen replace number=2 action=steer to-pc=9");
	peer_sccp(node.peer, "0980 | 4206 | 4208 | " BEGIN_WITH(""));
	peer_expect_sccp(node.peer, "0a05 | * | * | *");
}

NODE_TEST(no_segment_passes_before_the_whole_is_judged)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 operation=71 action=drop");
	node.peer->called = ABROAD;
	segment(node.peer, 0x81, "610a 6c08 a106 020101 0201");
	segment(node.peer, 0x00, "47");
	segment(node.peer, 0x81, "610a 6c08 a106 020101 0201");
	peer_sync(node.peer);
	peer_sync(node.far);
	segment(node.peer, 0x00, "2d");
	peer_expect_tcap(node.far, WIRE_UNI);
	CHECK_EQ(1, refused(1));

	segment(node.peer, 0x82, "6182 01a2 6c82 019e a182 019a 020101 02012d 0482 0190 5a*150");
	segment(node.peer, 0x01, "5a*150");
	segment(node.peer, 0x00, "5a*100");
	peer_expect_tcap(node.far, "61{6c{a1{020101 02012d 04{5a*400}}}}");
	CHECK_EQ(1, counter("sccp_segmented"));
	nl_check("network reassemblies=0");
}

NODE_TEST(a_segment_cannot_join_a_message_from_another_server)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 as=as3 operation=71 action=drop");
	nl("screen new number=2 as=peer operation=45 action=drop");
	segment(node.peer, 0x81, "610a 6c08 a106 020101 0201");
	peer_sync(node.peer);
	node.far->label.opc = 1;
	segment(node.far, 0x00, "2d");
	await_counter("drop_sccp_segment_order", 1);
	segment(node.peer, 0x00, "47");
	expect(node.fd, "uni*code=71");
}
