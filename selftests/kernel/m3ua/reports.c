// SPDX-License-Identifier: GPL-2.0
/* What a gateway reports is acted on in proportion, and for no longer than it holds. */

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define PATIENT		"audit-timer=" AN_HOUR " congestion-timer=" AN_HOUR
#define ANSI_QUERY	"e2{c7{0000000a}}"

NODE_TEST(a_server_that_recovers_forgets_reports)
{
	struct peer *peer;
	int listener;

	add_network(PATIENT);
	listener = add_connecting_link(1, "");
	nl("as new peer link=l1 recovery-timer=" AN_HOUR);
	nl("route new pc=1 as=peer");
	peer = accept_peer(listener);
	peer_acknowledge(peer);
	peer_m3ua(peer, DUNA AFFECTED(1));
	peer_sync(peer);
	peer_abort(peer);
	peer_accept(peer, listener);
	peer_acknowledge(peer);
	check_traffic(peer);
}

NODE_TEST(a_concerned_node_that_becomes_reachable_hears_ssa)
{
	struct peer *peer = start_node_at_gateway(PATIENT);

	nl("route replace pc=1 as=peer concerned=1");
	peer_m3ua(peer, DUNA AFFECTED(1));
	peer_sync(peer);
	app_server("ssn=6");
	peer_m3ua(peer, DAVA AFFECTED(1));
	peer_expect_sccp(peer, "0900 | 43 0100 01 | 43 0200 01 | 01 06 0200 00");
}

static bool is_at_level(struct peer *peer, unsigned int level)
{
	peer_m3ua(peer, SCON AFFECTED(1));
	peer_sync(peer);
	return nl_number("level", "status pc=1") >= level;
}

NODE_TEST(congestion_without_a_level_rises_and_falls_by_steps)
{
	struct peer *peer = start_node_at_gateway(PATIENT);
	int fd = app_client("ssn=6"), watcher = app_client("ssn=7");

	set_option(watcher, SOL_TCAP, TCAP_EVENTS, TCAP_EVENT_CONGESTION);
	CHECK(!is_at_level(peer, 3));
	send_begin(fd, peer, 1, "");
	WAIT_UNTIL(is_at_level(peer, 5));
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER));
	send_begin(fd, peer, 3, "important importance=7");
	for (int level = 2; level <= 5; level++)
		expect(watcher, "status; congestion pc=1 level=%d", level);

	nl("network set core congestion-timer=50");
	peer_m3ua(peer, SCON AFFECTED(1));
	for (int level = 4; level >= 2; level--)
		expect(watcher, "status; congestion pc=1 level=%d", level);
	expect(watcher, "status; congestion pc=1");
	send_begin(fd, peer, 5, "");
}

NODE_TEST(ansi_levels_act_on_priority)
{
	struct peer *peer = start_node_at_gateway("variant=ansi " PATIENT);
	int fd = app_client("ssn=6");

	peer_m3ua(peer, SCON AFFECTED(1) CONGESTION(2));
	peer_sync(peer);
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER));
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER " important importance=3"));
	request(fd, "begin " TO_PEER " important importance=4");
	peer_read_tcap(peer);
	CHECK_EQ(2, peer->got_label.priority);
}

NODE_TEST(an_answer_inherits_the_priority_and_management_goes_high)
{
	struct peer *peer = start_node("variant=ansi");
	int fd = app_server("ssn=6");

	peer->label.priority = 2;
	peer_sccp(peer, "0900 | c106 | c108 |" ANSI_QUERY);
	request(fd, "end %llu", expect(fd, "begin *"));
	peer_read_tcap(peer);
	CHECK_EQ(2, peer->got_label.priority);
	peer_sccp(peer, "0980 | c109 | c108 |" ANSI_QUERY);
	peer_expect_sccp(peer, "0a04 | * | * | *");
	CHECK_EQ(2, peer->got_label.priority);
	peer_sccp(peer, "0900 | c101 | c101 | 03 06 020000 00");
	peer_read_tcap(peer);
	CHECK_EQ(3, peer->got_label.priority);
}

NODE_TEST(an_audit_of_our_cluster_names_our_point_codes_in_either_role)
{
	for (int as_asp = 0; as_asp < 2; as_asp++) {
		struct peer *peer;

		netns_enter_new();
		peer = (as_asp ? start_node_at_gateway : start_node)("point-code=5");
		peer_m3ua(peer, DAUD "[0012 08000000]");
		peer_expect_m3ua(peer, DAVA AFFECTED(2));
		peer_expect_m3ua(peer, DAVA AFFECTED(5));
		peer_sync(peer);
	}
}

NODE_TEST(greetings_and_answers_to_audits_are_limited)
{
	struct peer *peer = start_node_at_gateway("point-code=5 junk-rate=0 " PATIENT);

	app_server("ssn=6");
	nl("route replace pc=1 as=peer concerned=1");
	peer_m3ua(peer, DUNA AFFECTED(1));
	peer_m3ua(peer, DAVA AFFECTED(1));
	peer_m3ua(peer, DAUD "[0012 08000000]");
	peer_expect_m3ua(peer, DAVA AFFECTED(2));
	peer_sync(peer);
	CHECK_EQ(2, counter("drop_reply_rate"));
}
