// SPDX-License-Identifier: GPL-2.0
/* However a link ends, each message that was accepted arrives or is counted. */

#include <unistd.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define BACKLOG		1000
#define NUMBERED	"uni " TO_PEER " sequence; " INVOKE " data=04{%08x_00*200}"
#define WIRE_NUMBERED	"61{6c{a1{020101 02012d 04{%08x 00*200}}}}"
/* It outlasts a deaf peer, and is quick to notice when that hears again. */
#define TENACIOUS	"rto-initial=100 rto-min=100 rto-max=200 path-retries=65535 " \
			"assoc-retries=65535 drain-timer=60000"

static void send_numbered(int fd, unsigned int from, unsigned int to)
{
	while (from < to)
		request(fd, NUMBERED, from++);
}

static void expect_numbered(struct peer *peer, unsigned int from, unsigned int to)
{
	while (from < to)
		peer_expect_tcap(peer, WIRE_NUMBERED, from++);
}

static void expect_shutdown(struct peer *peer)
{
	uint8_t octet;

	await_ready(peer->fd, POLLIN, "SCTP's shutdown");
	CHECK_EQ(0, recv(peer->fd, &octet, 1, MSG_DONTWAIT));
}

static uint64_t losses(void)
{
	return counter("drop_m3ua_unacknowledged") + counter("drop_m3ua_link_lost") +
	       counter("drop_m3ua_recovery_timeout");
}

NODE_TEST(every_planned_end_delivers_all_and_takes_leave)
{
	static const char * const changes[] = {
		"link set l1 disabled=1", "link set l1 remote-port=9", "link del l1",
		"network del core",
	};

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		struct peer *peer;
		unsigned int count;
		pid_t operator;
		int fd;

		check_context("%s", changes[i]);
		netns_enter_new();
		add_network("");
		peer = add_gateway(1, TENACIOUS " sndbuf=65536", "pc=1 priority=1");
		fd = app_client("ssn=6");
		count = fill_link(fd, peer);
		close(fd);
		operator = start_child();
		if (!operator) {
			nl("%s", changes[i]);
			_exit(0);
		}
		empty_link(peer, count);
		peer_expect_m3ua(peer, ASPIA);
		peer_expect_m3ua(peer, ASPDN);
		expect_shutdown(peer);
		await_child(operator);
	}
}

NODE_TEST(a_gateway_takes_leave_with_acks_and_hears_to_the_end)
{
	struct peer *peer = start_node_with_small_link();
	int fd = app_server("ssn=6");
	unsigned int count = fill_link(fd, peer);

	nl("link set l1 drain-timer=60000 disabled=1");
	CHECK_ERRNO(EHOSTUNREACH, try_request(fd, "begin " TO_PEER));
	peer_tcap(peer, WIRE_UNI);
	expect(fd, "uni; " INVOKE);
	empty_link(peer, count);
	peer_expect_m3ua(peer, ASPIA_ACK);
	peer_expect_m3ua(peer, ASPDN_ACK);
	expect_shutdown(peer);
	nl_await("link state=closed reason=disabled");
	CHECK_EQ(0, losses());
}

NODE_TEST(a_drain_that_takes_too_long_counts_what_is_left)
{
	struct peer *peer = start_node_with_small_link();
	unsigned int count = fill_link(app_client("ssn=6"), peer);

	nl("link set l1 drain-timer=50 disabled=1");
	nl_await("link state=closed reason=disabled");
	WAIT_UNTIL(losses() == count);
	CHECK_EQ(1, counter("drain_timeouts"));
}

NODE_TEST(the_peers_shutdown_lets_all_arrive)
{
	struct peer *peer;

	add_network("");
	peer = add_gateway(1, TENACIOUS, "pc=1 priority=1");
	send_numbered(app_client("ssn=6"), 0, BACKLOG);
	CHECK_CALL(shutdown(peer->fd, SHUT_WR));
	nl_await("as state=down");
	expect_numbered(peer, 0, BACKLOG);
	CHECK_EQ(0, losses());
}

/* The first peer acknowledges nothing, so all that left for it is in doubt. */
static void check_changeover(struct peer *first, struct peer *second)
{
	int fd = app_client("ssn=6");
	unsigned int doubtful;

	peer_set_deaf(first, true);
	send_numbered(fd, 0, BACKLOG);
	peer_abort(first);
	nl_await("link name=l1 !state=active");
	WAIT_UNTIL(try_request(fd, NUMBERED, BACKLOG) > 0);
	doubtful = counter("drop_m3ua_unacknowledged");
	CHECK(doubtful > 0 && doubtful < BACKLOG);
	if (nl_count("link name=l2 state=inactive")) {
		peer_expect_m3ua(second, ASPAC MODE(1));
		peer_m3ua(second, ASPAC_ACK);
	}
	expect_numbered(second, doubtful, BACKLOG + 1);
	CHECK_EQ(BACKLOG - doubtful, counter("m3ua_changed_over"));
	CHECK_EQ(doubtful, losses());
}

NODE_TEST(what_never_left_takes_another_route_in_order)
{
	struct peer *first;

	add_network("");
	first = add_gateway(1, TENACIOUS, "pc=1 priority=1");
	check_changeover(first, add_gateway(2, TENACIOUS, "pc=1 priority=2"));
}

NODE_TEST(what_never_left_waits_for_the_standby_link)
{
	struct peer *first, *second;

	add_network("");
	first = accept_peer(add_connecting_link(1, TENACIOUS));
	nl("as new peer link=l1 mode=override recovery-timer=" AN_HOUR);
	nl("route new pc=1 as=peer");
	peer_acknowledge(first);
	second = accept_peer(add_connecting_link(2, TENACIOUS));
	nl("as set peer link=l1 link=l2");
	peer_expect_m3ua(second, ASPUP);
	peer_m3ua(second, ASPUP_ACK);
	peer_sync(second);
	check_changeover(first, second);
}

NODE_TEST(what_may_have_arrived_returns_if_that_was_asked_for)
{
	struct peer *first, *second;
	int fd;

	add_network("");
	first = add_gateway(1, TENACIOUS, "pc=1 priority=1");
	second = add_gateway(2, TENACIOUS, "pc=1 priority=2");
	fd = app_client("ssn=6");
	peer_set_deaf(first, true);
	request(fd, "begin 1 " TO_PEER);
	request(fd, "begin 3 " TO_PEER " return");
	peer_abort(first);
	expect(fd, "notice 3 *cause=5*");
	expect_nothing(fd);
	CHECK_EQ(2, counter("drop_m3ua_unacknowledged"));
	peer_sync(second);
}

NODE_TEST(a_silent_peer_is_given_up_before_sctp_would)
{
	struct peer *peer = start_node_at_gateway("");

	peer_set_deaf(peer, true);
	request(app_client("ssn=6"), "begin " TO_PEER);
	await_counter("silence_timeouts", 1);
	await_counter("drop_m3ua_unacknowledged", 1);
}

NODE_TEST(what_waits_for_a_server_goes_first_by_a_route_that_comes_up)
{
	struct peer *first, *second;
	int fd;

	add_network("");
	first = add_gateway(1, "", "pc=1");
	second = add_gateway(2, "", "pc=9");
	nl("as set as1 recovery-timer=" AN_HOUR);
	fd = app_client("ssn=6");
	peer_abort(first);
	nl_await("as name=as1 state=pending");
	send_numbered(fd, 0, 10);
	nl("route new pc=1 as=as2");
	WAIT_UNTIL(try_request(fd, NUMBERED, 10) > 0);
	expect_numbered(second, 0, 11);
}

NODE_TEST(the_recovery_queue_keeps_its_limit_however_often_it_is_reviewed)
{
	struct peer *peer = start_node_with_small_link(), *other = add_neighbour(3, "");

	nl("as set peer recovery-timer=" AN_HOUR " recovery-queue=4");
	nl("network set core relay=1");
	nl("gtt new target=pc=1");
	peer_m3ua(peer, ASPIA);
	nl_await("as name=peer state=pending");
	for (int i = 0; i < 40; i++) {
		peer_sccp(other, "0900 | 12 06 00 12 04 9471 | 4208 | aa");
		peer_sync(other);
		nl("route replace pc=1 as=peer");
	}
	CHECK_EQ(8, nl_number("queued", "as name=peer"));
}
