// SPDX-License-Identifier: GPL-2.0
/* The module as an ASP, or as an IPSP, towards a scripted gateway. */

#include "kernel/m3ua.h"
#include "kernel/test.h"

static struct peer *start_asp(const char *link_settings, const char *as_settings)
{
	int listener;

	add_network("");
	listener = add_connecting_link(1, link_settings);
	nl("as new peer link=l1 %s", as_settings);
	nl("route new pc=1 as=peer");
	return accept_peer(listener);
}

static void acknowledge_up(struct peer *peer)
{
	peer_expect_m3ua(peer, ASPUP);
	peer_m3ua(peer, ASPUP_ACK);
}

NODE_TEST(comes_up_step_by_step)
{
	struct peer *peer = start_asp("", "");
	int fd = app_client("ssn=6");

	peer_expect_m3ua(peer, ASPUP);
	nl_check("link state=asp-down role=asp");
	CHECK_ERRNO(EHOSTUNREACH, try_request(fd, "begin " TO_PEER));
	peer_m3ua(peer, ASPUP_ACK);
	peer_expect_m3ua(peer, ASPAC);
	nl_check("link state=inactive");
	CHECK_ERRNO(EHOSTUNREACH, try_request(fd, "begin " TO_PEER));
	peer_m3ua(peer, ASPAC_ACK);
	nl_await("link state=active reason=");
	nl_check("as state=active active-link=l1");
	nl_check("route pc=1 status=available");
	check_traffic(peer);
}

NODE_TEST(sends_identifier_mode_context_and_appearance)
{
	struct peer *peer = start_asp("asp-id=5", "mode=loadshare context=7 appearance=9");

	peer_expect_m3ua(peer, ASPUP ASP_ID(5));
	peer_m3ua(peer, ASPUP_ACK);
	peer_expect_m3ua(peer, ASPAC MODE(2) RC(7));
	peer_m3ua(peer, ASPAC_ACK MODE(2) RC(7));
	peer_sync(peer);
	peer->params = APPEARANCE(9) RC(7);
	check_traffic(peer);
}

NODE_TEST(repeats_what_is_not_acknowledged)
{
	struct peer *peer = start_asp("ack-timer=100", "");

	peer_expect_m3ua(peer, ASPUP);
	peer_expect_m3ua(peer, ASPUP);
	peer_m3ua(peer, ASPUP_ACK);
	peer_skip_to(peer, ASPAC);
	peer_expect_m3ua(peer, ASPAC);
	peer_m3ua(peer, ASPAC_ACK);
	nl_await("link state=active");
}

NODE_TEST(error_in_answer_to_asp_active_is_reported_and_retried)
{
	struct peer *peer = start_asp("ack-timer=100", "context=7");
	int monitor = nl_monitor();

	acknowledge_up(peer);
	peer_skip_to(peer, ASPAC RC(7));
	peer_m3ua(peer, ERR "[000c 00000019]" RC(7));
	nl_await_notice(monitor, "name=l1 reason=*invalid?routing?context*");
	CHECK_EQ(1, counter("rx_errors"));
	peer_m3ua(peer, BEAT);
	peer_skip_to(peer, BEAT_ACK);
	peer_expect_m3ua(peer, ASPAC RC(7));
	peer_m3ua(peer, ASPAC_ACK RC(7));
	nl_await("link state=active");
}

NODE_TEST(data_may_overtake_the_ack)
{
	struct peer *peer = start_asp("", "");
	int fd = app_server("ssn=6");

	acknowledge_up(peer);
	peer_expect_m3ua(peer, ASPAC);
	peer_tcap(peer, WIRE_UNI);
	expect(fd, "uni; " INVOKE);
}

NODE_TEST(gateway_may_deactivate_or_take_down_the_asp)
{
	struct peer *peer = start_asp("ack-timer=100", "recovery-timer=0");
	int monitor;

	peer_acknowledge(peer);
	monitor = nl_monitor();
	peer_m3ua(peer, ASPIA_ACK);
	nl_await_notice(monitor, "link name=l1 state=inactive");
	peer_skip_to(peer, ASPAC);
	peer_m3ua(peer, ASPDN_ACK);
	nl_await_notice(monitor, "link name=l1 state=asp-down");
	peer_acknowledge(peer);
	nl_check("link state=active");
}

NODE_TEST(one_link_serves_two_contexts)
{
	struct peer *peer = start_asp("", "context=7");

	acknowledge_up(peer);
	peer_expect_m3ua(peer, ASPAC RC(7));
	nl("as new second link=l1 context=8");
	nl("route new pc=3 as=second");
	peer_expect_m3ua(peer, ASPAC RC(8));
	peer_m3ua(peer, ASPAC_ACK RC(8));
	peer_sync(peer);
	nl_check("as name=peer state=inactive");
	peer->label.opc = 3;
	peer->params = RC(8);
	check_traffic(peer);

	nl("as del second");
	peer_expect_m3ua(peer, ASPIA RC(8));
}

NODE_TEST(a_new_context_activates_anew)
{
	struct peer *peer = start_asp("", "context=7");

	peer_acknowledge(peer);
	nl("as set peer context=8");
	peer_expect_m3ua(peer, ASPIA RC(7));
	peer_expect_m3ua(peer, ASPAC RC(8));
}

NODE_TEST(registers_its_routing_key)
{
	struct peer *peer = start_asp("", "register=1 mode=override");

	acknowledge_up(peer);
	peer_expect_m3ua(peer, REGISTER "[0207 [020a 00000001]" MODE(1) "[020b 00000002]]");
	peer_m3ua(peer, REGISTERED "[0208 [020a 00000001] [0212 00000000]" RC(c) "]");
	peer_expect_m3ua(peer, ASPAC MODE(1) RC(c));
	peer_m3ua(peer, ASPAC_ACK RC(c));
	peer_sync(peer);
	peer->params = RC(c);
	check_traffic(peer);

	nl("as del peer");
	peer_expect_m3ua(peer, ASPIA RC(c));
	peer_expect_m3ua(peer, DEREGISTER RC(c));
}

NODE_TEST(a_refused_registration_is_reported_and_retried)
{
	struct peer *peer = start_asp("ack-timer=100", "register=1");
	const char *key = REGISTER "[0207 [020a 00000001] [020b 00000002]]";
	int monitor = nl_monitor();

	acknowledge_up(peer);
	peer_skip_to(peer, "%s", key);
	peer_m3ua(peer, REGISTERED "[0208 [020a 00000001] [0212 00000005]" RC(0) "]");
	nl_await_notice(monitor, "name=l1 reason=*refused*5");
	peer_expect_m3ua(peer, "%s", key);
}

NODE_TEST(override_keeps_a_second_gateway_standing_by)
{
	struct peer *first = start_asp("", "mode=override"), *second;

	peer_acknowledge(first);
	second = accept_peer(add_connecting_link(2, ""));
	nl("as set peer link=l1 link=l2");
	acknowledge_up(second);
	nl_await("link name=l2 state=inactive reason=standing?by");
	peer_sync(second);

	peer_abort(first);
	peer_expect_m3ua(second, ASPAC MODE(1));
	peer_m3ua(second, ASPAC_ACK);
	nl_await("as state=active active-link=l2");
	check_traffic(second);
}

NODE_TEST(a_displaced_asp_waits_until_it_is_needed)
{
	struct peer *peer = start_asp("", "mode=override recovery-timer=0");

	peer_acknowledge(peer);
	peer_m3ua(peer, ALTERNATE_ASP);
	nl_await("link state=inactive reason=*took?over");
	peer_sync(peer);
	peer_m3ua(peer, AS_PENDING);
	peer_expect_m3ua(peer, ASPAC MODE(1));
}

NODE_TEST(refuses_what_only_a_gateway_takes)
{
	static const char * const messages[] = { ASPUP, ASPDN, ASPAC, ASPIA };
	struct peer *peer = start_node_at_gateway("");

	for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
		peer_m3ua(peer, "%s", messages[i]);
		expect_error(peer, 0x06, "");
	}
	check_traffic(peer);
}

NODE_TEST(ipsp_single_exchange_from_the_connecting_end)
{
	struct peer *peer = start_asp("role=ipsp", "");

	peer_acknowledge(peer);
	check_traffic(peer);
}

NODE_TEST(ipsp_single_exchange_at_the_listening_end)
{
	struct peer *peer;

	add_network("");
	peer = add_listening_link(1, "role=ipsp");
	nl("as new peer link=l1");
	nl("route new pc=1 as=peer");
	nl_await("link state=asp-down");
	peer_sync(peer);
	peer_activate(peer, "");
	check_traffic(peer);
}

NODE_TEST(ipsp_double_exchange_with_a_context_each_way)
{
	struct peer *peer = start_asp("role=ipsp-double", "context=7 peer-context=8");
	int fd = app_server("ssn=6");

	acknowledge_up(peer);
	peer_expect_m3ua(peer, ASPAC RC(7));
	peer_m3ua(peer, ASPAC_ACK RC(7));
	peer_sync(peer);
	CHECK_ERRNO(EHOSTUNREACH, try_request(fd, "begin " TO_PEER));

	peer_activate(peer, RC(8));
	nl_check("link state=active");
	peer->params = RC(7);
	peer_tcap(peer, WIRE_UNI);
	expect(fd, "uni; " INVOKE);
	request(fd, "uni " TO_PEER "; " INVOKE);
	peer->params = RC(8);
	peer_expect_tcap(peer, WIRE_UNI);
	peer_sync(peer);
}
