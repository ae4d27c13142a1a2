// SPDX-License-Identifier: GPL-2.0
/* Routes, what gateways report about them, and the events that applications get. */

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define ALL_EVENTS	(TCAP_EVENT_POINT_CODE | TCAP_EVENT_SUBSYSTEM | TCAP_EVENT_CONGESTION)
#define PATIENT		"audit-timer=" AN_HOUR " congestion-timer=" AN_HOUR

static void report(struct peer *gateway, const char *message)
{
	peer_m3ua(gateway, "%s", message);
	peer_sync(gateway);
}

static void check_way(int fd, uint32_t pc, struct peer *gateway)
{
	for (int i = 0; i < 8; i++) {
		request(fd, "begin to=pc=%u,ssn=8", pc);
		peer_expect_tcap(gateway, "62{48" ANY_TID "}");
		CHECK(gateway->got_label.dpc == pc && gateway->got_label.opc == 2);
	}
}

static int watching_client(uint32_t events)
{
	int fd = app_client("ssn=6");

	set_option(fd, SOL_TCAP, TCAP_EVENTS, events);
	return fd;
}

NODE_TEST(priority_counts_after_availability_and_restriction)
{
	struct peer *primary, *backup;
	int fd;

	add_network(PATIENT);
	primary = add_gateway(1, "", "pc=9 priority=1");
	backup = add_gateway(2, "", "pc=9 priority=2");
	fd = app_client("ssn=6");
	check_way(fd, 9, primary);
	report(primary, DUNA AFFECTED(9));
	nl_check("route as=as1 status=unavailable");
	nl_check("status as=as1 pc=9 status=unavailable");
	check_way(fd, 9, backup);
	report(primary, DRST AFFECTED(9));
	nl_check("route as=as1 status=restricted");
	check_way(fd, 9, backup);
	report(backup, DUNA AFFECTED(9));
	check_way(fd, 9, primary);
	report(primary, DUNA AFFECTED(9));
	CHECK_ERRNO(EHOSTUNREACH, try_request(fd, "begin to=pc=9,ssn=8"));
	report(backup, DAVA AFFECTED(9));
	report(primary, DAVA AFFECTED(9));
	check_way(fd, 9, primary);
	CHECK_EQ(0, nl_count("status"));

	peer_abort(primary);
	nl_await("route as=as1 status=unavailable");
	check_way(fd, 9, backup);
}

NODE_TEST(equal_routes_share_by_sls_unless_one_never_came_up)
{
	unsigned int way_of[16], second = 0;
	struct peer *peers[2];
	int fd;

	add_network("");
	peers[0] = add_gateway(1, "", "pc=1");
	nl("link new dead listen=1 remote-addr=127.0.0.9");
	nl("as new dead link=dead");
	nl("route new pc=1 as=dead");
	fd = app_server("ssn=6");
	check_way(fd, 1, peers[0]);

	peers[1] = add_gateway(2, "", "pc=1");
	for (unsigned int i = 0; i < 32; i++) {
		peers[0]->label.sls = i % 16;
		request(fd, "end %llu", receive_begin(fd, peers[0]));
		if (i < 16)
			second += way_of[i] = first_readable(peers);
		peer_expect_tcap(peers[way_of[i % 16]], "64{49{0a}}");
	}
	CHECK_EQ(8, second);
}

NODE_TEST(the_narrowest_route_and_report_count)
{
	struct peer *everywhere, *cluster;
	int fd;

	add_network(PATIENT);
	cluster = add_gateway(1, "", "pc=0x100 wildcard=8");
	fd = app_client("ssn=6");
	CHECK_ERRNO(ENETUNREACH, try_request(fd, "begin to=pc=0x200,ssn=8"));
	everywhere = add_gateway(2, "", "pc=0 wildcard=24");
	check_way(fd, 0x200, everywhere);
	check_way(fd, 0x1ff, cluster);

	report(cluster, DUNA "[0012 04000110 00000133]");
	check_way(fd, 0x11f, everywhere);
	check_way(fd, 0x133, everywhere);
	check_way(fd, 0x120, cluster);
	report(cluster, DAVA "[0012 00000115]");
	check_way(fd, 0x115, cluster);
	check_way(fd, 0x116, everywhere);
	report(cluster, DAVA "[0012 08000100]");
	CHECK_EQ(0, nl_count("status"));
}

NODE_TEST(an_unavailable_destination_is_audited)
{
	struct peer *peer = start_node_at_gateway("audit-timer=100");

	peer_m3ua(peer, DUNA AFFECTED(1));
	peer_expect_m3ua(peer, DAUD AFFECTED(1));
	peer_expect_m3ua(peer, DAUD AFFECTED(1));
	peer_m3ua(peer, DAVA AFFECTED(1));
	nl_await("route status=available");
}

NODE_TEST(reports_die_with_the_association)
{
	struct peer *peer;
	int listener;

	add_network(PATIENT);
	listener = add_connecting_link(1, "");
	nl("as new peer link=l1 recovery-timer=0");
	nl("route new pc=1 as=peer");
	peer = accept_peer(listener);
	peer_acknowledge(peer);
	report(peer, DUNA AFFECTED(1));
	peer_abort(peer);
	peer_accept(peer, listener);
	peer_acknowledge(peer);
	check_traffic(peer);
}

NODE_TEST(point_code_events_come_on_request)
{
	struct peer *peer = start_node_at_gateway(PATIENT);
	int fd = watching_client(TCAP_EVENT_POINT_CODE), unasked = app_client("ssn=6");
	int other = watching_client(ALL_EVENTS & ~TCAP_EVENT_POINT_CODE), monitor = nl_monitor();

	report(peer, DUNA AFFECTED(1));
	report(peer, DUNA AFFECTED(1));
	expect(fd, "status; unavailable pc=1");
	nl_await_notice(monitor, "status network=core pc=1 status=unavailable");
	report(peer, DRST AFFECTED(1));
	expect(fd, "status; restricted pc=1");
	report(peer, DAVA AFFECTED(1));
	expect(fd, "status; available pc=1");
	peer_abort(peer);
	expect(fd, "status; unavailable pc=1");
	expect_nothing(unasked);
	expect_nothing(other);
}

NODE_TEST(congestion_refuses_new_dialogues_by_importance)
{
	struct peer *peer = start_node_at_gateway(PATIENT);
	int fd = watching_client(TCAP_EVENT_CONGESTION);
	struct dialogue dialogue = open_outgoing(fd, peer, 1);

	report(peer, SCON AFFECTED(1) CONGESTION(3));
	expect(fd, "status; congestion pc=1 level=6");
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER));
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER " important importance=5"));
	send_begin(fd, peer, 3, "important importance=6");
	request(fd, "end %llu", dialogue.handle);
	peer_expect_tcap(peer, "64{49{0a}}");

	report(peer, SCON AFFECTED(1) CONGESTION(0));
	expect(fd, "status; congestion pc=1");
	send_begin(fd, peer, 5, "");

	nl("network set core congestion-timer=50");
	peer_m3ua(peer, SCON AFFECTED(1));
	expect(fd, "status; congestion pc=1 level=2");
	expect(fd, "status; congestion pc=1");
}

NODE_TEST(an_unavailable_sccp_is_tested_until_it_is_back)
{
	struct peer *peer = start_node_at_gateway(PATIENT);
	int fd = watching_client(TCAP_EVENT_SUBSYSTEM);

	report(peer, DUPU AFFECTED(1) "[0204 0002 0005]");
	check_way(fd, 1, peer);
	report(peer, DUPU AFFECTED(1) "[0204 0002 0003]");
	expect(fd, "status; unavailable pc=1 ssn=1");
	CHECK_ERRNO(ECONNREFUSED, try_request(fd, "begin " TO_PEER));
	peer_sccp(peer, "0900 | 4201 | 4201 | 01 01 0100 00");
	expect(fd, "status; available pc=1 ssn=1");

	nl("network set core audit-timer=50");
	peer_m3ua(peer, DUPU AFFECTED(1) "[0204 0002 0003]");
	expect(fd, "status; unavailable pc=1 ssn=1");
	peer_expect_sccp(peer, "0900 | 43 0100 01 | 43 0200 01 | 03 01 0100 00");
	expect(fd, "status; available pc=1 ssn=1");
}

NODE_TEST(reports_are_limited_in_number)
{
	struct peer *peer = start_node_at_gateway(PATIENT);
	struct text list;

	for (unsigned int pc = 16; !counter("drop_status_limit");) {
		CHECK(pc < 0x3e00);
		text_clear(&list);
		for (int i = 0; i < 256; i++)
			text_add(&list, "%08x", pc++);
		report(peer, str(DUNA "[0012 %s]", list.s));
	}
	check_traffic(peer);
}
