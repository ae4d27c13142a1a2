// SPDX-License-Identifier: GPL-2.0
/* Subsystem management: what the node says of its own, and learns of others. */

#include <unistd.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define SSA	"01"
#define SSP	"02"
#define SST	"03"
#define SSC	"06"

static void tell(struct peer *peer, const char *message)
{
	peer_sccp(peer, "0900 | 4201 | 4201 | %s", message);
}

static void hear(struct peer *peer, const char *message)
{
	peer_expect_sccp(peer, "0900 | 43 %02x00 01 | 43 0200 01 | %s", peer->label.opc, message);
}

NODE_TEST(concerned_nodes_learn_of_the_first_and_last_socket)
{
	struct peer *other = start_node(""), *concerned = add_neighbour(3, "concerned=1");
	int first = app_client("ssn=6"), second;

	hear(concerned, SSA "06 0200 00");
	second = app_server("ssn=6");
	close(first);
	peer_sync(concerned);
	close(second);
	hear(concerned, SSP "06 0200 00");
	peer_sync(other);
}

NODE_TEST(a_test_is_answered_only_for_a_bound_subsystem)
{
	struct peer *peer = start_node("");

	tell(peer, SST "06 0200 00");
	tell(peer, SST "01 0900 00");
	tell(peer, SST "01 0200 00");
	hear(peer, SSA "01 0200 00");
	app_client("ssn=6");
	tell(peer, SST "06 0200 00");
	hear(peer, SSA "06 0200 00");
}

NODE_TEST(traffic_for_a_subsystem_that_left_draws_ssp_and_later_ssa)
{
	struct peer *peer = start_node("");

	close(app_server("ssn=6"));
	peer_sccp(peer, "0980 | 4206 | 4208 | 62{48{0a}}");
	peer_expect_sccp(peer, "0a03 | 4208 | 4206 | 62{48{0a}}");
	hear(peer, SSP "06 0200 00");
	app_server("ssn=6");
	hear(peer, SSA "06 0200 00");
}

NODE_TEST(a_prohibited_subsystem_is_refused_until_it_is_allowed)
{
	struct peer *peer = start_node("audit-timer=" AN_HOUR);
	int fd = app_client("ssn=6");

	set_option(fd, SOL_TCAP, TCAP_EVENTS, TCAP_EVENT_SUBSYSTEM);
	tell(peer, SSP "08 0100 00");
	tell(peer, SSP "08 0100 00");
	expect(fd, "status; unavailable pc=1 ssn=8");
	nl_check("status pc=1 ssn=8 status=unavailable");
	CHECK_ERRNO(ECONNREFUSED, try_request(fd, "begin " TO_PEER));
	request(fd, "begin to=pc=1,ssn=9");
	peer_expect_tcap(peer, "62{48" ANY_TID "}");
	tell(peer, SSA "08 0100 00");
	expect(fd, "status; available pc=1 ssn=8");
	send_begin(fd, peer, 101, "");
}

NODE_TEST(a_prohibited_subsystem_is_tested)
{
	struct peer *peer = start_node("audit-timer=50");

	tell(peer, SSP "08 0100 00");
	hear(peer, SST "08 0100 00");
	hear(peer, SST "08 0100 00");
}

NODE_TEST(a_node_that_returns_has_all_subsystems_allowed)
{
	struct peer *peer = start_node_at_gateway("audit-timer=" AN_HOUR);

	tell(peer, SSP "08 0100 00");
	nl_await("status ssn=8");
	peer_m3ua(peer, DUNA AFFECTED(1));
	peer_m3ua(peer, DAVA AFFECTED(1));
	peer_sync(peer);
	check_traffic(peer);
}

NODE_TEST(a_congested_subsystem_gets_only_what_is_important)
{
	struct peer *peer = start_node("congestion-timer=" AN_HOUR);
	int fd = app_client("ssn=6");

	set_option(fd, SOL_TCAP, TCAP_EVENTS, TCAP_EVENT_CONGESTION);
	tell(peer, SSC "01 0100 00 05");
	expect(fd, "status; congestion pc=1 ssn=1 level=5");
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER));
	send_begin(fd, peer, 1, "important importance=5");
	nl("network set core congestion-timer=50");
	tell(peer, SSC "01 0100 00 05");
	expect(fd, "status; congestion pc=1 ssn=1");
	send_begin(fd, peer, 3, "");
}

NODE_TEST(ansi_management_has_wide_point_codes)
{
	struct peer *peer = start_node("variant=ansi");

	app_client("ssn=6");
	peer_sccp(peer, "0900 | c101 | c101 |" SST "06 020000 00");
	peer_expect_sccp(peer, "0900 | c3 01 010000 | c3 01 020000 |" SSA "06 020000 00");
}

NODE_TEST(faulty_or_presumptuous_management_changes_nothing)
{
	struct peer *peer = start_node("");

	tell(peer, SSP "08 01");
	tell(peer, "7f 08 0100 00");
	tell(peer, SSP "06 0200 00");
	peer_sync(peer);
	CHECK_EQ(1, counter("drop_sccp_malformed"));
	CHECK_EQ(1, counter("drop_sccp_unknown_type"));
	CHECK_EQ(0, nl_count("status"));
}
