// SPDX-License-Identifier: GPL-2.0
/* Which route and link a message takes, by its SLS and its originating point code. */

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define SLS_VALUES	16
#define WAYS_MAX	6

/* The first peer begins a dialogue with @sls. Returns which of them gets the End. */
static unsigned int way_of(int fd, struct peer *const *peers, unsigned int count, uint8_t sls)
{
	struct pollfd all[WAYS_MAX];
	unsigned int way;

	peers[0]->label.sls = sls;
	request(fd, "end %llu", receive_begin(fd, peers[0]));
	for (way = 0; way < count; way++)
		all[way] = (struct pollfd){ peers[way]->fd, POLLIN };
	CHECK(poll(all, count, patience_ms()) > 0);
	for (way = 0; way < count - 1 && !all[way].revents; way++)
		;
	peer_expect_tcap(peers[way], "64{49{0a}}");
	return way;
}

NODE_TEST(the_bit_that_chooses_a_route_is_a_setting)
{
	struct peer *peers[2];
	int fd;

	add_network("");
	peers[0] = add_gateway(1, "", "pc=1");
	peers[1] = add_gateway(2, "", "pc=1");
	fd = app_server("ssn=6");
	for (uint8_t sls = 0; sls < SLS_VALUES; sls++)
		CHECK_EQ(sls >> 1 & 1, way_of(fd, peers, 2, sls));
	nl("network set core sls-bit=3");
	for (uint8_t sls = 0; sls < SLS_VALUES; sls++)
		CHECK_EQ(sls >> 3, way_of(fd, peers, 2, sls));
}

static void check_that_a_failure_moves_only_its_own(struct peer *const *peers)
{
	unsigned int before[SLS_VALUES], failing = 2, used = 0;
	int fd = app_server("ssn=6");

	for (uint8_t sls = 0; sls < SLS_VALUES; sls++) {
		before[sls] = way_of(fd, peers, WAYS_MAX, sls);
		used |= 1U << before[sls];
	}
	CHECK_EQ((1U << WAYS_MAX) - 1, used);
	peer_abort(peers[failing]);
	nl_await("link name=l%u !state=active", failing + 1);
	for (uint8_t sls = 0; sls < SLS_VALUES; sls++)
		CHECK_EQ(before[sls] != failing, way_of(fd, peers, WAYS_MAX, sls) == before[sls]);
}

NODE_TEST(a_failed_route_moves_only_its_own_traffic)
{
	struct peer *peers[WAYS_MAX];

	add_network("");
	for (int i = 0; i < WAYS_MAX; i++)
		peers[i] = add_gateway(i + 1, "", "pc=1");
	check_that_a_failure_moves_only_its_own(peers);
}

NODE_TEST(a_failed_link_moves_only_its_own_traffic)
{
	struct peer *peers[WAYS_MAX];

	add_network("");
	for (int i = 0; i < WAYS_MAX; i++)
		peers[i] = accept_peer(add_connecting_link(i + 1, ""));
	nl("as new peer link=l1 link=l2 link=l3 link=l4 link=l5 link=l6 mode=loadshare");
	nl("route new pc=1 as=peer");
	for (int i = 0; i < WAYS_MAX; i++)
		peer_acknowledge(peers[i]);
	check_that_a_failure_moves_only_its_own(peers);
}

NODE_TEST(a_route_can_be_for_one_of_our_point_codes)
{
	struct peer *peers[2];
	int fd;

	add_network("point-code=3");
	peers[0] = add_gateway(1, "", "pc=1 from=2");
	peers[1] = add_gateway(2, "", "pc=1 from=3");
	fd = app_server("ssn=6");
	for (uint8_t sls = 0; sls < 8; sls++) {
		peers[0]->label.dpc = 2 + sls % 2;
		CHECK_EQ(sls % 2, way_of(fd, peers, 2, sls));
	}
	peer_abort(peers[1]);
	nl_await("as name=as2 state=down");
	CHECK_ERRNO(EHOSTUNREACH, try_request(app_client("pc=3,ssn=7"), "begin " TO_PEER));
}

NODE_TEST(a_translation_passes_over_a_target_that_only_others_can_reach)
{
	struct peer *backup;

	add_network("point-code=3");
	add_gateway(1, "", "pc=1 from=3");
	backup = add_gateway(2, "", "pc=9");
	nl("gtt new target=pc=1 target=pc=9,priority=1");
	request(app_client("ssn=6"), "begin to=gt=4917,ssn=8");
	peer_read_tcap(backup);
}
