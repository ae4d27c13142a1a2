// SPDX-License-Identifier: GPL-2.0
/*
 * Applications that share a link. "rx_late" counts the times that the link waited
 * in vain for one of them; the benchmark has what that costs the others.
 */

#include <fcntl.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "kernel/flood.h"
#include "kernel/test.h"

/* What an application reads for others after each message of its own. */
#define FAVOURS	4

static void feed(struct peer *peer, int fd, const char *called)
{
	peer->called = called;
	peer_tcap(peer, WIRE_UNI);
	WAIT_UNTIL(try_receive(fd, MSG_DONTWAIT) > 0);
}

NODE_TEST(nobody_waits_for_a_busy_neighbour_that_uses_epoll)
{
	struct peer *peer = start_node("");
	int busy = app_server("ssn=6"), other = app_server("ssn=7");
	uint64_t late;

	CHECK_CALL(epoll_ctl(epoll_create1(0), EPOLL_CTL_ADD, busy,
			     &(struct epoll_event){ EPOLLIN }));
	feed(peer, other, "4207");
	feed(peer, busy, "4206");
	late = counter("rx_late");
	for (int round = 0; round < 5; round++) {
		feed(peer, other, "4207");
		feed(peer, busy, "4206");
	}
	CHECK_EQ(late, counter("rx_late"));
}

NODE_TEST(sigio_does_not_wait_for_the_safety_net)
{
	struct timespec patience = { patience_ms() / 1000 };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	sigset_t io;

	sigemptyset(&io);
	sigaddset(&io, SIGIO);
	CHECK_CALL(sigprocmask(SIG_BLOCK, &io, NULL));
	CHECK_CALL(fcntl(fd, F_SETOWN, getpid()));
	CHECK_CALL(fcntl(fd, F_SETFL, O_ASYNC));
	for (int round = 0; round < 5; round++) {
		peer_tcap(peer, WIRE_UNI);
		CHECK_EQ(SIGIO, sigtimedwait(&io, NULL, &patience));
		CHECK_CALL(try_receive(fd, MSG_DONTWAIT));
	}
	CHECK_EQ(0, counter("rx_late"));
}

/* A thread sleeps on a socket that was fed once, while @count messages go elsewhere. */
static void check_share(struct peer *peer, const char *sccp)
{
	const unsigned int count = 2 * BURST, at_once = 4 * FAVOURS;
	int fd = app_server("ssn=6");
	uint64_t by_worker;
	pid_t child;

	feed(peer, fd, "4206");
	child = start_child();
	if (!child)
		_exit(try_receive(fd, 0) < 0);
	await_asleep(child);
	by_worker = counter("rx_by_worker");
	for (unsigned int left = at_once; left; left--) {
		peer->more = left > 1;
		peer_sccp(peer, "%s", sccp);
	}
	flood(peer, count - at_once, sccp, false);
	WAIT_UNTIL(counter("rx_by_worker") >= by_worker + count - FAVOURS);
	kill_child(child);
}

NODE_TEST(an_application_does_little_of_the_relaying)
{
	struct peer *peer = start_node("relay=1");

	add_neighbour(3, "");
	nl("gtt new target=pc=3");
	check_share(peer, "0900 | 12 06 00 12 04 2143 | 4208 |" WIRE_UNI);
	CHECK_EQ(2 * BURST, counter("sccp_relayed"));
}

NODE_TEST(an_application_reads_little_junk)
{
	check_share(start_node(""), "0900 | 4209 | 4208 |" WIRE_UNI);
}

NODE_TEST(an_application_reads_little_for_its_neighbour)
{
	struct peer *peer = start_node("");

	app_server("ssn=7");
	check_share(peer, "0900 | 4207 | 4208 |" WIRE_UNI);
}

static void answer_own_peer(struct peer *peer, int fd, unsigned int mark)
{
	for (int round = 0; round < 300; round++) {
		unsigned long long handle = 2 * round + 1;

		peer_tcap(peer, "64{49{%08x} 6c{a1{020101 0201%02x}}}",
			  send_begin(fd, peer, handle, ""), mark);
		expect(fd, "end %llu final; invoke 1 code=%u", handle, mark);
	}
}

/* Each dialogue's memory is soon the other network's, under the very same ID. */
NODE_TEST(networks_with_the_same_ids_keep_their_dialogues_apart)
{
	pid_t child = start_child();
	struct peer *peer;

	netns_enter_new();
	peer = start_node("tid-min=7 tid-max=7");
	answer_own_peer(peer, app_client("ssn=6"), child ? 1 : 2);
	CHECK_EQ(0, counter("drop_tc_unknown_id"));
	if (!child)
		_exit(0);
	await_child(child);
}
