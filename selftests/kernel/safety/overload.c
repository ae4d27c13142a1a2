// SPDX-License-Identifier: GPL-2.0
/* An application that falls behind, and floods. */

#include <unistd.h>

#include "kernel/flood.h"
#include "kernel/m3ua.h"
#include "kernel/test.h"

NODE_TEST(new_dialogues_are_refused_first_and_the_rest_finish)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue dialogue = open_incoming(fd, peer);
	unsigned int taken = 0;

	set_option(fd, SOL_SOCKET, SO_RCVBUF, 8192);
	set_option(fd, SOL_TCAP, TCAP_EVENTS, TCAP_EVENT_CONGESTION);
	for (;; taken++) {
		CHECK(taken < 100);
		peer_tcap(peer, "62{48{0b}}");
		peer_m3ua(peer, BEAT);
		if (!bytes_match(peer_read(peer), BEAT_ACK))
			break;
	}
	check_bytes(peer_open_data(peer), "67{49{0b} 4a{04}}");
	peer_expect_sccp(peer, "0900 | 43 0100 01 | 43 0200 01 | 06 06 0200 00 01");
	peer_expect_m3ua(peer, BEAT_ACK);
	CHECK_EQ(1, counter("drop_tc_receive_buffer"));
	CHECK(nl_number("queued", "socket congested=1") > 8192);

	request(fd, "continue 2; " INVOKE);
	peer_read_tcap(peer);
	peer_tcap(peer, "64{49{%08x}" WIRE_RESULT "}", dialogue.tid);
	peer_sync(peer);
	while (taken--)
		expect(fd, "begin *");
	expect(fd, "status local; congestion pc=2 ssn=6 level=1");
	expect(fd, "end 2 final; result 1");
	expect(fd, "status local; congestion pc=2 ssn=6");
	receive_begin(fd, peer);
}

NODE_TEST(a_full_buffer_aborts_the_dialogue_that_overfills_it)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue talkative = open_incoming(fd, peer), quiet = open_incoming(fd, peer);

	set_option(fd, SOL_SOCKET, SO_RCVBUF, 8192);
	do {
		peer_tcap(peer, "65{48{0a} 49{%08x}}", talkative.tid);
		peer_m3ua(peer, BEAT);
	} while (bytes_match(peer_read(peer), BEAT_ACK));
	check_bytes(peer_open_data(peer), "67{49{0a} 4a{04}}");
	peer_expect_m3ua(peer, BEAT_ACK);
	CHECK(nl_number("queued", "socket") <= 16384 + 1024);
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER));
	CHECK_ERRNO(ENOBUFS, try_request(fd, "continue %llu; " INVOKE, quiet.handle));
	request(fd, "continue %llu; result 1", quiet.handle);
	peer_read_tcap(peer);

	do {
		CHECK_EQ(talkative.handle, next_event(fd));
	} while (last_event.msg.type == TCAP_CONTINUE);
	check_string("p-abort 2 reason=cause cause=4 final local", event_text(&last_event));
	peer_tcap(peer, "64{49{%08x}}", quiet.tid);
	expect(fd, "end 4 final");
}

NODE_TEST(a_flood_at_a_stopped_application_is_bounded)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), status;
	unsigned int refused;
	pid_t child;

	set_option(fd, SOL_SOCKET, SO_RCVBUF, 65536);
	/* It stops inside recvmsg(), while the link counts on it to read. */
	receive_begin(fd, peer);
	child = start_child();
	if (!child)
		_exit(try_receive(fd, 0) < 0);
	await_asleep(child);
	kill(child, SIGSTOP);
	CHECK_CALL(waitpid(child, &status, WUNTRACED));

	refused = flood_begins(peer, 1000);
	CHECK_EQ(refused, counter("drop_tc_receive_buffer"));
	CHECK_EQ(1001 - refused, open_dialogues(fd));
	CHECK(nl_number("queued", "socket") <= 65536 + 1024);
	check_other_subsystem(peer);
	kill_child(child);
}

NODE_TEST(a_flood_of_first_segments_is_bounded)
{
	struct peer *peer = start_node("reassembly-timer=" AN_HOUR);
	int fd = app_server("ssn=6");

	flood(peer, 1500, "11010f | 4206 | 4208 | 00*200 | 10(8f 000000) 00", true);
	nl_check("network reassemblies=1024");
	CHECK_EQ(1500 - 1024, counter("drop_sccp_reassembly_limit"));
	check_other_subsystem(peer);
	peer_sccp(peer, "11010f | 4206 | 4208 | 6205 48 | 10(81 ffffff) 00");
	peer_sccp(peer, "11010f | 4206 | 4208 | 03 1200ff | 10(00 ffffff) 00");
	expect(fd, "begin 2");
}

NODE_TEST(close_does_not_wait_for_ever_on_a_peer_that_reads_nothing)
{
	struct peer *peer = start_node_with_small_link();
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	fill_link(fd, peer);
	close(fd);
	nl_check("network sockets=0 dialogues=0");
}
