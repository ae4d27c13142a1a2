// SPDX-License-Identifier: GPL-2.0
/* A node takes traffic only while it can serve it, and takes over when it is needed. */

#include <unistd.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

static struct peer *start_inactive_asp(const char *as_settings)
{
	struct peer *peer;

	add_network("");
	peer = accept_peer(add_connecting_link(1, ""));
	nl("as new peer link=l1 recovery-timer=0 %s", as_settings);
	nl("route new pc=1 as=peer");
	peer_expect_m3ua(peer, ASPUP);
	peer_m3ua(peer, ASPUP_ACK);
	return peer;
}

static void acknowledge_active(struct peer *peer, const char *params)
{
	peer_expect_m3ua(peer, ASPAC "%s", params);
	peer_m3ua(peer, ASPAC_ACK);
	nl_await("as state=active waiting=no");
}

NODE_TEST(a_server_follows_the_listeners_of_its_subsystems)
{
	struct peer *peer = start_inactive_asp("ssn=6 ssn=7");
	int six, seven;

	app_client("ssn=6");
	app_server("ssn=8");
	nl_await("link state=inactive reason=*listen*");
	nl_check("as waiting=listener");
	peer_sync(peer);

	six = app_server("ssn=6");
	acknowledge_active(peer, "");
	seven = app_server("ssn=7");
	close(six);
	peer_sync(peer);
	close(seven);
	peer_expect_m3ua(peer, ASPIA);
	peer_m3ua(peer, ASPIA_ACK);
	nl_check("as waiting=listener");

	nl("as set peer ssn=unset");
	acknowledge_active(peer, "");
}

NODE_TEST(a_draining_socket_takes_what_was_on_its_way)
{
	struct peer *peer = start_inactive_asp("ssn=6");
	int fd = app_server("ssn=6");
	pid_t application;

	acknowledge_active(peer, "");
	application = start_child();
	if (!application) {
		set_option(fd, SOL_TCAP, TCAP_DRAIN, 1);
		_exit(0);
	}
	peer_expect_m3ua(peer, ASPIA);
	receive_begin(fd, peer);
	peer_m3ua(peer, ASPIA_ACK);
	await_child(application);
	nl_check("socket listening=0");

	CHECK_CALL(listen(fd, 0));
	acknowledge_active(peer, "");
}

NODE_TEST(a_gateway_without_a_listener_turns_its_asps_away)
{
	struct peer *peer = start_node("");
	int fd;

	nl("as set peer ssn=6");
	peer_expect_m3ua(peer, ASPIA_ACK);
	peer_expect_m3ua(peer, AS_INACTIVE);
	peer_m3ua(peer, ASPAC);
	expect_error(peer, 0x0d, "");

	fd = app_server("ssn=6");
	peer_expect_m3ua(peer, AS_INACTIVE);
	peer_m3ua(peer, ASPAC);
	peer_expect_m3ua(peer, ASPAC_ACK);
	receive_begin(fd, peer);
}

NODE_TEST(no_node_speaks_for_the_shared_point_code)
{
	struct peer *peer = start_node("service-pc=7");

	close(app_server("ssn=6"));
	peer->label.dpc = 7;
	peer_tcap(peer, "62{48{0a}}");
	peer_sync(peer);
	peer->label.dpc = 2;
	peer_tcap(peer, "62{48{0a}}");
	peer_expect_sccp(peer, "0900 | * | * | 02 06 0200 00");
}

NODE_TEST(a_standby_host_waits_for_a_vacancy_each_time)
{
	struct peer *peer = start_inactive_asp("mode=override standby=1");

	for (int i = 0; i < 2; i++) {
		peer_m3ua(peer, i ? ALTERNATE_ASP : AS_ACTIVE);
		nl_await("as state=inactive waiting=standby");
		peer_sync(peer);
		peer_m3ua(peer, AS_PENDING);
		acknowledge_active(peer, MODE(1));
	}
}

NODE_TEST(a_vacancy_that_was_filled_is_not_taken)
{
	struct peer *peer = start_inactive_asp("mode=override standby=1 ssn=6");

	peer_m3ua(peer, AS_INACTIVE);
	peer_m3ua(peer, AS_ACTIVE);
	peer_sync(peer);
	app_server("ssn=6");
	nl_await("as waiting=standby");
	peer_sync(peer);
}

NODE_TEST(the_standby_link_takes_over_when_the_gateway_says_pending)
{
	struct peer *first = start_inactive_asp("mode=override"), *second;

	acknowledge_active(first, MODE(1));
	second = accept_peer(add_connecting_link(2, ""));
	nl("as set peer link=l1 link=l2");
	peer_expect_m3ua(second, ASPUP);
	peer_m3ua(second, ASPUP_ACK);
	peer_sync(second);

	peer_m3ua(second, AS_PENDING);
	acknowledge_active(second, MODE(1));
	nl_check("as active-link=l2 !active-link=l1");
	check_traffic(second);
}

static struct peer *add_named_asp(int n)
{
	struct peer *peer = add_listening_link(n, "");

	nl(n == 1 ? "as new peer link=l1 mode=override" : "as set peer link=l1 link=l2");
	peer_m3ua(peer, ASPUP "[0011 %08x]", n);
	peer_skip_to(peer, ASPUP_ACK);
	peer_m3ua(peer, ASPAC);
	peer_skip_to(peer, ASPAC_ACK);
	peer_m3ua(peer, BEAT);
	peer_skip_to(peer, BEAT_ACK);
	return peer;
}

NODE_TEST(a_notify_names_the_asp_that_took_over_or_failed)
{
	struct peer *first, *second;

	add_network("");
	first = add_named_asp(1);
	second = add_named_asp(2);
	peer_expect_m3ua(first, ALTERNATE_ASP ASP_ID(2));
	peer_abort(first);
	peer_expect_m3ua(second, ASP_FAILURE ASP_ID(1));
}

NODE_TEST(a_peer_that_asked_too_early_gets_a_new_start)
{
	struct peer *peer;

	add_network("");
	peer = add_listening_link(1, "");
	peer_m3ua(peer, ASPUP);
	peer_expect_m3ua(peer, ASPUP_ACK);
	peer_m3ua(peer, ASPAC);
	expect_error(peer, 0x1a, "");

	add_server_and_route();
	peer_expect_m3ua(peer, AS_INACTIVE);
	peer_skip_to(peer, ASPDN_ACK);
	peer_expect_end(peer);
	nl_await("link state=listening");
	peer_connect(peer, LOCALHOST, PEER_PORT(1), LOCALHOST, M3UA_PORT);
	peer_activate(peer, "");
	check_traffic(peer);
}

NODE_TEST(a_context_and_appearance_that_only_the_gateway_names_are_accepted)
{
	struct peer *peer = start_inactive_asp("");
	int fd = app_server("ssn=6");

	peer_expect_m3ua(peer, ASPAC);
	peer_m3ua(peer, ASPAC_ACK RC(7));
	nl_await("as state=active");
	peer->params = APPEARANCE(3) RC(7);
	receive_begin(fd, peer);
	peer_m3ua(peer, DUNA APPEARANCE(3) RC(7) AFFECTED(1));
	nl_await("route status=unavailable");
	CHECK_EQ(0, counter("tx_errors"));
}

NODE_TEST(the_aborts_of_the_last_listener_leave_before_it_withdraws)
{
	struct peer *peer = start_inactive_asp("ssn=6");
	int fd = app_server("ssn=6");

	acknowledge_active(peer, "");
	receive_begin(fd, peer);
	close(fd);
	peer_expect_tcap(peer, "67{49{0a}}");
	peer_expect_m3ua(peer, ASPIA);
}

NODE_TEST(another_servers_vacancy_calls_no_standby)
{
	struct peer *peer = start_inactive_asp("context=1 ssn=9");

	peer_m3ua(peer, AS_INACTIVE RC(1));
	peer_sync(peer);
	nl("as new other link=l1 context=2 mode=override standby=1");
	nl_await("as name=other waiting=standby");
	peer_sync(peer);
}
