// SPDX-License-Identifier: GPL-2.0
/* What the operator is shown of refusals, paths and strangers; and the link's IP settings. */

#include <netinet/in.h>
#include <unistd.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

NODE_TEST(a_refusal_names_the_error_and_the_value_while_it_lasts)
{
	struct peer *peer = start_node("");
	int monitor = nl_monitor();

	peer_m3ua(peer, ASPAC MODE(9));
	expect_error(peer, 0x05, "");
	nl_await_notice(monitor, "name=l1 refusal=*ASP?Active*unsupported?traffic?mode?9*");
	peer->params = RC(7);
	peer_tcap(peer, WIRE_UNI);
	expect_error(peer, 0x19, RC(7));
	nl_check("link state=active refusal=*DATA*invalid?routing?context?7*");
	nl_await("link refusal=");
}

NODE_TEST(the_peers_errors_show_on_an_active_link)
{
	struct peer *peer = start_node_at_gateway("");

	peer_m3ua(peer, ERR "[000c 00000015]");
	nl_await("link state=active refusal=the?peer?sent*invalid?network?appearance*");
}

NODE_TEST(the_network_shows_what_it_refuses_in_either_direction)
{
	struct peer *peer = start_node("");

	nl_check("network refusal=");
	peer_tcap(peer, WIRE_UNI);
	nl_await("network refusal=drop_sccp_no_subsystem");
	CHECK_ERRNO(ENETUNREACH, try_request(app_client("ssn=6"), "begin to=pc=9,ssn=8"));
	nl_check("network refusal=tc_tx_refused");
	nl_await("network refusal=");
}

NODE_TEST(an_unknown_peer_is_named)
{
	start_node("");
	peer_connect(peer_new(1), "127.0.0.2", 3009, LOCALHOST, M3UA_PORT);
	nl_await("network stranger=127.0.0.2?port?3009");
}

/* The node listens in a namespace that is wired twice to another, where network "far" is. */
static void wire_twice(int near)
{
	netns_enter_new();
	netns_wire(near, "one", "192.168.1.2", "192.168.1.1");
	netns_wire(near, "two", "192.168.2.2", "192.168.2.1");
	nl("network new far point-code=1");
}

NODE_TEST(a_dead_path_is_shown_until_it_is_back)
{
	int near = netns_current(), far, monitor;

	add_network("");
	wire_twice(near);
	far = netns_current();
	nl("link new l1 listen=1 local-addr=192.168.1.2 local-addr=192.168.2.2 %s",
	   "remote-addr=192.168.1.1 remote-addr=192.168.2.1");
	netns_enter(near);
	nl("link new l1 local-addr=192.168.1.1 local-addr=192.168.2.1 %s %s",
	   "remote-addr=192.168.1.2 remote-addr=192.168.2.2 assoc-retries=1000",
	   "rto-initial=100 rto-min=100 rto-max=200 path-heartbeat=100 path-retries=1");
	nl_await("link path=*192.168.1.2,state=active* path=*192.168.2.2,state=active*");
	nl_await("link paths-down=0");

	monitor = nl_monitor();
	netns_enter(far);
	netns_set_up("two", false);
	netns_enter(near);
	nl_await_notice(monitor, "name=l1 paths-down=1");
	nl_await("link path=*192.168.2.2,state=inactive*");
	netns_enter(far);
	netns_set_up("two", true);
	netns_enter(near);
	nl_await("link paths-down=0 path=*192.168.2.2,state=active*");
}

/* The type of service of the next SCTP packet from @port. */
static uint8_t next_tos(int raw, uint16_t port)
{
	struct bytes packet;

	do {
		await_ready(raw, POLLIN, "a packet");
		packet.len = CHECK_CALL(recv(raw, packet.data, sizeof(packet.data), 0));
	} while (bytes_number(&packet, 20, 2) != port || packet.data[32] != 0);
	return packet.data[1];
}

NODE_TEST(data_carries_the_dscp_whichever_end_connected)
{
	int raw = (int)CHECK_CALL(socket(AF_INET, SOCK_RAW, IPPROTO_SCTP));
	struct peer *peer;

	add_network("");
	peer = accept_peer(add_connecting_link(1, "dscp=46 local-port=4000"));
	peer_expect_m3ua(peer, ASPUP);
	CHECK_EQ(46, next_tos(raw, 4000) >> 2);

	peer = add_listening_link(2, "dscp=26");
	peer_m3ua(peer, ASPUP);
	peer_expect_m3ua(peer, ASPUP_ACK);
	nl("link set l2 heartbeat=200");
	CHECK_EQ(26, next_tos(raw, M3UA_PORT) >> 2);
}

NODE_TEST(a_link_keeps_to_its_device)
{
	struct peer *peer = peer_new(1);
	int near = netns_current(), listener;

	add_network("");
	wire_twice(near);
	listener = peer_listen(peer, "192.168.1.2", M3UA_PORT);
	netns_enter(near);
	CHECK_ERRNO(ENODEV, nl_try("link new l1 listen=1 remote-addr=192.168.1.2 device=three"));
	nl("link new l1 remote-addr=192.168.1.2 device=three reconnect-max=100");
	nl_await("link reason=*device*");
	nl("link set l1 device=one");
	peer_accept(peer, listener);
	peer_expect_m3ua(peer, ASPUP);
}
