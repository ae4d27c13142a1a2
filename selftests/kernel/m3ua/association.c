// SPDX-License-Identifier: GPL-2.0
/* SCTP: who may connect, streams, heartbeats and reconnection. */

#include <netinet/in.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

#include <linux/sctp.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

NODE_TEST(listener_accepts_only_configured_peers)
{
	struct peer *peer = start_node(""), *stranger = peer_new(1);

	peer_connect(stranger, "127.0.0.2", PEER_PORT(1), LOCALHOST, M3UA_PORT);
	await_counter("m3ua_unknown_peer", 1);
	peer_expect_end(stranger);
	peer_connect(stranger, LOCALHOST, PEER_PORT(2), LOCALHOST, M3UA_PORT);
	await_counter("m3ua_unknown_peer", 2);
	peer_expect_end(stranger);
	check_traffic(peer);
}

NODE_TEST(a_peer_that_connects_again_replaces_its_association)
{
	struct peer *old = peer_new(1), *new = peer_new(1);

	add_network("");
	nl("link new l1 listen=1 remote-addr=" LOCALHOST " " NO_TIMERS);
	add_server_and_route();
	nl_check("link state=listening");
	peer_connect(old, LOCALHOST, 0, LOCALHOST, M3UA_PORT);
	peer_activate(old, "");
	peer_connect(new, LOCALHOST, 0, LOCALHOST, M3UA_PORT);
	peer_expect_end(old);
	peer_activate(new, "");
	check_traffic(new);
}

NODE_TEST(a_restart_of_the_association_takes_the_asp_down)
{
	struct peer *peer = peer_new(1);
	int node = netns_current();

	add_network("");
	/* Any packet of the old association would draw an ABORT from the peer's host. */
	nl("link new l1 listen=1 remote-addr=192.168.0.1 path-heartbeat=0 %s " NO_TIMERS,
	   "rto-initial=60000 rto-min=60000 rto-max=60000 sack-delay=1");
	add_server_and_route();
	netns_enter_new();
	netns_wire(node, "wire", "192.168.0.1", "192.168.0.2");
	peer_connect(peer, "192.168.0.1", PEER_PORT(1), "192.168.0.2", M3UA_PORT);
	peer_activate(peer, "");

	/* The node never hears this ABORT. */
	netns_set_up("wire", false);
	peer_abort(peer);
	netns_set_up("wire", true);
	peer_connect(peer, "192.168.0.1", PEER_PORT(1), "192.168.0.2", M3UA_PORT);
	netns_enter(node);
	nl_await("link state=asp-down");
	peer_activate(peer, "");
	check_traffic(peer);
	CHECK(counter("restarts") == 1 && counter("associations") == 1);
}

NODE_TEST(ipv6_listens_and_connects)
{
	struct peer *asp = peer_new(1), *gateway = peer_new(3);
	int listener = peer_listen(gateway, "::1", PEER_PORT(3));

	add_network("");
	nl("link new l1 listen=1 local-addr=::1 remote-addr=::1 " NO_TIMERS);
	add_server_and_route();
	peer_connect(asp, "::1", 0, "::1", M3UA_PORT);
	peer_activate(asp, "");
	check_traffic(asp);

	nl("link new l3 remote-addr=::1 remote-port=%d " NO_TIMERS, PEER_PORT(3));
	nl("as new third link=l3");
	nl("route new pc=3 as=third");
	peer_accept(gateway, listener);
	peer_acknowledge(gateway);
	check_traffic(gateway);
}

static void check_streams(const char *link_settings, uint16_t peer_allows, uint16_t agreed)
{
	struct peer *peer = peer_new(1);
	uint16_t stream_of[16] = {};
	unsigned int used = 0;
	int fd;

	add_network("");
	nl("link new l1 listen=1 remote-addr=" LOCALHOST " " NO_TIMERS " %s", link_settings);
	add_server_and_route();
	peer->in_streams = peer_allows;
	peer_connect(peer, LOCALHOST, 0, LOCALHOST, M3UA_PORT);
	peer_activate(peer, "");
	nl_check("link out-streams=%u", agreed);
	fd = app_server("ssn=6");
	for (unsigned int i = 0; i < 32; i++) {
		uint16_t *stream = &stream_of[i % 16];

		peer->label.sls = i % 16;
		request(fd, "end %llu", receive_begin(fd, peer));
		peer_expect_tcap(peer, "64{49{0a}}");
		CHECK_EQ(i % 16, peer->got_label.sls);
		*stream = *stream ?: peer->got_stream;
		CHECK_EQ(*stream, peer->got_stream);
		used |= 1U << *stream;
	}
	CHECK_EQ((1U << agreed) - 2, used);
}

NODE_TEST(uses_no_more_streams_than_the_peer_allows)
{
	check_streams("", 4, 4);
}

NODE_TEST(uses_no_more_streams_than_configured)
{
	check_streams("streams=2", 17, 2);
}

NODE_TEST(a_peer_with_one_stream_is_refused)
{
	struct peer *peer = peer_new(1);

	add_network("");
	nl("link new l1 listen=1 remote-addr=" LOCALHOST);
	peer->in_streams = 1;
	peer_connect(peer, LOCALHOST, 0, LOCALHOST, M3UA_PORT);
	peer_expect_end(peer);
	nl_await("link state=listening reason=*no?stream*");
}

NODE_TEST(heartbeat_data_comes_back)
{
	struct peer *peer = start_node("");

	peer_m3ua(peer, BEAT "[0009 0102030405]");
	peer_expect_m3ua(peer, BEAT_ACK "[0009 0102030405]");
	peer_m3ua(peer, BEAT "[0009 5a*4000]");
	peer_expect_m3ua(peer, BEAT_ACK "[0009 5a*4000]");
}

NODE_TEST(unanswered_heartbeats_end_the_association)
{
	struct peer *peer = start_node("");

	nl("link set l1 heartbeat=50");
	await_counter("heartbeat_timeouts", 1);
	nl_await("link state=listening reason=*heartbeat*");
	peer_expect_m3ua(peer, BEAT);
	peer_expect_end(peer);
}

NODE_TEST(no_heartbeat_before_the_asp_is_up)
{
	struct peer *peer;

	add_network("");
	peer = accept_peer(add_connecting_link(1, "heartbeat=20 ack-timer=150"));
	for (int i = 0; i < 3; i++)
		peer_expect_m3ua(peer, ASPUP);
	CHECK_EQ(0, counter("heartbeat_timeouts"));
	peer_m3ua(peer, ASPUP_ACK);
	peer_skip_to(peer, BEAT);
}

NODE_TEST(connects_once_the_peer_listens_and_again_after_a_loss)
{
	struct peer *peer = peer_new(1);
	int listener;

	add_network("");
	nl("link new l1 remote-addr=" LOCALHOST " reconnect-min=20 reconnect-max=50 " NO_TIMERS);
	add_server_and_route();
	nl_await("link reason=*refused*");
	listener = peer_listen(peer, LOCALHOST, M3UA_PORT);
	peer_accept(peer, listener);
	peer_acknowledge(peer);
	peer_abort(peer);

	peer_accept(peer, listener);
	peer_acknowledge(peer);
	CHECK_CALL(shutdown(peer->fd, SHUT_WR));
	peer_accept(peer, listener);
	peer_acknowledge(peer);
	check_traffic(peer);
	CHECK_EQ(3, counter("associations"));
}

static void check_back_off(bool peer_answers)
{
	struct peer *peer;
	int64_t lost_at;
	int listener;

	add_network("");
	listener = add_connecting_link(1, "reconnect-min=50 reconnect-max=60000");
	peer = accept_peer(listener);
	for (int delay = 50; delay <= 400; delay *= 2) {
		peer_expect_m3ua(peer, ASPUP);
		if (peer_answers) {
			peer_m3ua(peer, ASPUP_ACK);
			peer_sync(peer);
		}
		lost_at = now_ms();
		peer_abort(peer);
		peer_accept(peer, listener);
		CHECK(now_ms() - lost_at >= delay * 3 / 4);
	}
}

NODE_TEST(reconnection_backs_off)
{
	check_back_off(false);
}

NODE_TEST(a_peer_that_answers_and_closes_is_tried_ever_later)
{
	check_back_off(true);
}

NODE_TEST(dialogues_outlive_their_association)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue dialogue = open_incoming(fd, peer);

	nl("link set l1 disabled=1");
	peer_skip_to(peer, ASPDN_ACK);
	peer_expect_end(peer);
	nl_await("link state=closed reason=disabled");
	CHECK_ERRNO(EHOSTUNREACH, try_request(fd, "end %llu", dialogue.handle));

	nl("link set l1 disabled=0");
	peer_connect(peer, LOCALHOST, PEER_PORT(1), LOCALHOST, M3UA_PORT);
	peer_activate(peer, "");
	request(fd, "end %llu", dialogue.handle);
	peer_expect_tcap(peer, "64{49{0a}}");
}

NODE_TEST(each_namespace_has_its_own_networks_and_ports)
{
	struct peer *peer = start_node("");
	int home = netns_current();

	netns_enter_new();
	CHECK_EQ(0, nl_count("network"));
	check_traffic(start_node(""));
	netns_enter(home);
	check_traffic(peer);
	CHECK_EQ(1, counter("tc_rx_uni"));
}

/* The segments take more of SCTP's buffer than there is, but less than one packet. */
NODE_TEST(segments_leave_through_the_smallest_send_buffer)
{
	struct sctp_paddrparams quiet = {
		.spp_address.ss_family = AF_INET,
		.spp_flags = SPP_HB_DISABLE,
	};
	struct peer *peer;

	add_network("");
	peer = add_listening_link(1, "sndbuf=16384 path-heartbeat=0");
	/* Any other chunk would take what SCTP holds back along with it. */
	CHECK_CALL(setsockopt(peer->fd, IPPROTO_SCTP, SCTP_PEER_ADDR_PARAMS, &quiet,
			      sizeof(quiet)));
	add_server_and_route();
	peer_activate(peer, "");
	request(app_client("ssn=6"), "uni " TO_PEER "; " INVOKE " data=04{00*3700}");
	peer_expect_tcap(peer, "61{6c{a1{020101 02012d 04{00*3700}}}}");
}

/* The overhead of its fragments shuts the window before the last has come. */
NODE_TEST(a_message_that_sctp_delivers_in_parts_is_put_together)
{
	struct sctp_assoc_value fragment = { .assoc_value = 512 };
	static uint8_t error[8192] = { 1, 0, 0, 0, 0, 0, 0x20, 0, 0, 7, 0x1f, 0xf0 };
	struct bytes code = bytes("[000c 00000001]");
	struct peer *peer;

	add_network("");
	peer = add_listening_link(1, "rcvbuf=16384");
	add_server_and_route();
	peer_activate(peer, "");
	CHECK_CALL(setsockopt(peer->fd, IPPROTO_SCTP, SCTP_MAXSEG, &fragment, sizeof(fragment)));
	memcpy(error + sizeof(error) - code.len, code.data, code.len);
	peer_write(peer, 0, error, sizeof(error));
	peer_sync(peer);
	CHECK_EQ(1, counter("rx_errors"));
	CHECK_EQ(0, counter("drop_m3ua_too_large"));
}

/* It would let a stranger's INIT choose the address that the listener sees. */
NODE_TEST(address_reconfiguration_stays_off_where_the_namespace_allows_it)
{
	struct sctp_assoc_value asconf = {};
	socklen_t len = sizeof(asconf);
	struct peer *peer;

	write_file("/proc/sys/net/sctp/auth_enable", "1");
	write_file("/proc/sys/net/sctp/addip_enable", "1");
	peer = start_node("");
	CHECK_CALL(getsockopt(peer->fd, IPPROTO_SCTP, SCTP_ASCONF_SUPPORTED, &asconf, &len));
	CHECK_EQ(0, asconf.assoc_value);
}

static int count_associations(void)
{
	FILE *table = fopen("/proc/thread-self/net/sctp/assocs", "r");
	int lines = 0, letter;

	CHECK(table);
	while ((letter = getc(table)) != EOF)
		lines += letter == '\n';
	fclose(table);
	return lines - 1;
}

/* Some of them are over before the module has accepted them. */
NODE_TEST(associations_that_end_at_once_leave_nothing_behind)
{
	struct peer *peer = peer_new(1);

	add_network("");
	nl("link new l1 listen=1 remote-addr=" LOCALHOST " " NO_TIMERS);
	run_on_cpu(0);
	CHECK_CALL(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
	for (int i = 0; i < 20; i++) {
		peer_connect(peer, LOCALHOST, PEER_PORT(i), LOCALHOST, M3UA_PORT);
		peer_abort(peer);
	}
	WAIT_UNTIL(!count_associations());
	nl("network del core");
	CHECK_EQ(0, count_associations());
}
