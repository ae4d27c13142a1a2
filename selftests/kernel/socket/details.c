// SPDX-License-Identifier: GPL-2.0
/* Sizes, IDs, labels, guard times and returned messages, for applications that ask. */

#include "kernel/test.h"

#define BEGIN		"begin " TO_PEER "; context " CONTEXT "; "

static int fits(int fd, const char *head, unsigned int size)
{
	build_request(&last_request, "%s" INVOKE " data=04{00*%u}", head, size);
	return tcap_fits(fd, &last_request);
}

static unsigned int largest_that_fits(int fd, const char *head)
{
	unsigned int size = 150;

	while (fits(fd, head, size + 1) == 1)
		size++;
	CHECK_EQ(0, fits(fd, head, size + 1));
	return size;
}

NODE_TEST(a_trial_knows_the_last_size_that_is_not_segmented)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	unsigned int size = largest_that_fits(fd, BEGIN);

	peer_sync(peer);
	CHECK_EQ(0, open_dialogues(fd));
	request(fd, "begin " TO_PEER " no-segment; context " CONTEXT "; " INVOKE " data=04{00*%u}",
		size);
	peer_read_tcap(peer);
	CHECK_EQ(0, counter("sccp_segmented"));
	CHECK_ERRNO(EMSGSIZE, try_request(fd, "begin " TO_PEER " no-segment; context " CONTEXT "; "
					  INVOKE " data=04{00*%u}", size + 1));
	request(fd, BEGIN INVOKE " data=04{00*%u}", size + 1);
	peer_read_tcap(peer);
	CHECK_EQ(1, counter("sccp_segmented"));

	CHECK(largest_that_fits(fd, "begin to=pc=1,gt=4917000001,ssn=8; context " CONTEXT "; ") <
	      size);
	CHECK_EQ(0, fits(fd, BEGIN, 4000));
	nl("network set core sccp-message=ludt");
	CHECK_EQ(1, fits(fd, BEGIN, 3000));
}

NODE_TEST(a_trial_changes_nothing)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	receive_begin(fd, peer);
	request(fd, "continue 2 trial cookie=5; " INVOKE);
	request(fd, "end 2 trial");
	request(fd, "uni trial " TO_PEER "; " INVOKE);
	request(fd, "begin 1 trial " TO_PEER);
	peer_sync(peer);
	nl_check("dialogue handle=2 state=init-received !invocation=* !local-tid=*");

	send_begin(fd, peer, 1, "");
	CHECK_ERRNO(EINPROGRESS, try_request(fd, "end 1 trial"));
	CHECK_ERRNO(EINVAL, try_request(fd, "end 2 trial prearranged"));
	CHECK_ERRNO(EINVAL, try_request(fd, "u-abort 2 trial"));
	CHECK_ERRNO(EINVAL, try_request(fd, "local 2 trial"));
	CHECK_EQ(2, open_dialogues(fd));
}

NODE_TEST(events_have_both_transaction_ids_to_the_last)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	uint32_t tid;

	set_option(fd, SOL_TCAP, TCAP_RECORDS, TCAP_WANT_IDS);
	peer_tcap(peer, "62{48{00120a}}");
	peer_sync(peer);
	request(fd, "continue 2 trial");
	expect(fd, "begin 2; ids peer=00120a");
	request(fd, "continue 2");
	tid = first_tid(peer_read_tcap(peer));
	peer_tcap(peer, "64{49{%08x}}", tid);
	expect(fd, "end 2 final; ids local=%08x peer=00120a", tid);

	tid = send_begin(fd, peer, 1, "; guard 1");
	expect(fd, "p-abort 1 reason=guard final local; ids local=%08x", tid);
	set_option(fd, SOL_TCAP, TCAP_RECORDS, 0);
	peer_tcap(peer, "62{48{01}}");
	expect(fd, "begin 4");
	CHECK_ERRNO(EOPNOTSUPP, setsockopt(fd, SOL_TCAP, TCAP_RECORDS, &(int){ 8 }, sizeof(int)));
}

NODE_TEST(the_label_shows_the_opc_beside_another_calling_point_code)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	set_option(fd, SOL_TCAP, TCAP_RECORDS, TCAP_WANT_LABEL);
	CHECK_EQ(TCAP_WANT_LABEL, get_option(fd, SOL_TCAP, TCAP_RECORDS));
	peer->calling = "43 6300 08";
	peer->label.sls = 9;
	peer->label.priority = 2;
	peer_tcap(peer, WIRE_UNI);
	expect(fd, "uni; label opc=1 dpc=2 sls=9 priority=2 link=l1; " INVOKE);
	check_sender("pc=99,ssn=8");
	request(fd, "uni to=pc=2,ssn=6; sls 3; " INVOKE);
	expect(fd, "uni; label opc=2 dpc=2 sls=3 link=; " INVOKE);
}

static void check_label(struct peer *peer, int sls, int priority)
{
	peer_read_tcap(peer);
	CHECK_EQ(sls, peer->got_label.sls);
	CHECK_EQ(priority, peer->got_label.priority);
}

NODE_TEST(a_chosen_sls_and_priority_hold_for_the_dialogue)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	request(fd, "uni sequence " TO_PEER "; sls 14; priority 1; " INVOKE);
	check_label(peer, 14, 1);
	request(fd, "begin 1 " TO_PEER "; sls 15; priority 3");
	check_label(peer, 15, 3);

	peer->label.sls = 4;
	receive_begin(fd, peer);
	request(fd, "continue 2; priority 2");
	check_label(peer, 4, 2);
	CHECK_ERRNO(ERANGE, try_request(fd, "continue 2; sls 16"));
	CHECK_ERRNO(ERANGE, try_request(fd, "continue 2; priority 4"));
	CHECK_ERRNO(EMSGSIZE, try_request(fd, "continue 2; sls 1; " INVOKE " data=04{00*4000}"));
	request(fd, "end 2");
	check_label(peer, 4, 2);
}

NODE_TEST(a_dialogue_has_its_own_guard_time)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	set_option(fd, SOL_TCAP, TCAP_GUARD, 50);
	send_begin(fd, peer, 1, "; guard " AN_HOUR);
	send_begin(fd, peer, 3, "");
	expect(fd, "p-abort 3 reason=guard final local");
	nl_check("dialogue handle=1");
	request(fd, "local 1; guard 0");
	expect(fd, "p-abort 1 reason=guard final local");

	set_option(fd, SOL_TCAP, TCAP_GUARD, 3600000);
	send_begin(fd, peer, 5, "");
	CHECK_ERRNO(ERANGE, try_request(fd, "local 5; guard %u", TCAP_TIMEOUT_MAX + 1));
	request(fd, "local 5; guard 20");
	expect(fd, "p-abort 5 reason=guard final local");
}

static void send_back(struct peer *peer, size_t at_most)
{
	const struct bytes *sent = peer_read_tcap(peer);

	peer_sccp(peer, "0a01 | 4206 | 4208 | %s",
		  hex(sent->data, sent->len < at_most ? sent->len : at_most));
}

NODE_TEST(a_returned_message_says_which_it_was)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	request(fd, "uni return " TO_PEER "; " INVOKE);
	send_back(peer, 255);
	expect(fd, "notice cause=1");

	set_option(fd, SOL_TCAP, TCAP_RECORDS, TCAP_WANT_RETURNED);
	request(fd, "uni return " TO_PEER "; context " CONTEXT "; invoke 7 code=45 data=0401aa");
	send_back(peer, 255);
	expect(fd, "notice cause=1 portion; context " CONTEXT "; ids; returned %d 61*; "
	       "invoke 7 code=45 data=0401aa", TCAP_UNI);

	receive_begin(fd, peer);
	request(fd, "end 2 return; result 1");
	send_back(peer, 255);
	expect(fd, "notice cause=1; ids peer=0a; returned %d 640a49010a6c05a203020101; result 1",
	       TCAP_END);
	receive_begin(fd, peer);
	request(fd, "end 4 return; result 1");
	send_back(peer, 8);
	expect(fd, "notice cause=1; ids peer=0a; returned %d 640a49010a6c05a2", TCAP_END);
}
