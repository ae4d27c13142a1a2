// SPDX-License-Identifier: GPL-2.0
/* What a peer cannot guess, take over or make the node send. */

#include <fcntl.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define IDS	256

static uint32_t spend_id(int fd, struct peer *peer)
{
	static unsigned int handle = -1;
	uint32_t tid = send_begin(fd, peer, handle += 2, "");

	request(fd, "end %u", handle);
	return tid;
}

NODE_TEST(transaction_ids_show_no_pattern)
{
	unsigned int ones[32] = {}, flips[32] = {};
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	uint32_t tids[IDS];

	for (int i = 0; i < IDS; i++) {
		tids[i] = spend_id(fd, peer);
		for (int bit = 0; bit < 32; bit++) {
			ones[bit] += tids[i] >> bit & 1;
			flips[bit] += i && (tids[i] ^ tids[i - 1]) >> bit & 1;
		}
		CHECK(i < 2 || tids[i] - tids[i - 1] != tids[i - 1] - tids[i - 2]);
	}
	/* Eight standard deviations. */
	for (int bit = 0; bit < 32; bit++) {
		check_context("bit %d", bit);
		CHECK(abs((int)ones[bit] - IDS / 2) < 64 && abs((int)flips[bit] - IDS / 2) < 64);
	}

	netns_enter_new();
	peer = start_node("");
	CHECK(spend_id(app_client("ssn=6"), peer) != tids[0]);
}

NODE_TEST(an_id_returns_only_after_all_the_others_of_its_range)
{
	struct peer *peer = start_node("tid-min=1000 tid-max=1099");
	int fd = app_client("ssn=6");
	bool seen[100] = {};

	for (int i = 0; i < 100; i++) {
		uint32_t index = spend_id(fd, peer) - 1000;

		CHECK(index < 100 && !seen[index]);
		seen[index] = true;
	}
	memset(seen, 0, sizeof(seen));
	for (int i = 0; i < 100; i++) {
		uint32_t index = send_begin(fd, peer, 0, "") - 1000;

		CHECK(index < 100 && !seen[index]);
		seen[index] = true;
	}
	CHECK_ERRNO(ENOSPC, try_request(fd, "begin " TO_PEER));
}

static void check_repelled(struct peer *stranger, uint32_t tid)
{
	peer_tcap(stranger, "64{49{%08x}}", tid);
	peer_tcap(stranger, "67{49{%08x} 4a{04}}", tid);
	peer_tcap(stranger, "65{48{0a} 49{%08x} 6c 7f 00}", tid);
	peer_read_tcap(stranger);
	peer_tcap(stranger, "65{48{0a} 49{%08x}}", tid);
	peer_expect_tcap(stranger, "67{49{0a} 4a{01}}");
}

NODE_TEST(the_peer_check_ties_a_dialogue_to_its_address)
{
	struct peer *peer = start_node("peer-check=established"), *stranger = add_neighbour(3, "");
	int fd = app_client("ssn=6");
	uint32_t tid = open_outgoing(fd, peer, 1).tid;

	check_repelled(stranger, tid);
	peer->calling = "4209";
	check_repelled(peer, tid);
	CHECK_EQ(8, counter("drop_tc_wrong_peer"));
	peer->calling = "43 0100 08";
	peer_tcap(peer, "64{49{%08x}}", tid);
	expect(fd, "end 1 final");
	peer_tcap(stranger, "64{49{%08x}}", send_begin(fd, peer, 3, ""));
	expect(fd, "end 3 final");

	nl("network set core peer-check=strict");
	tid = send_begin(fd, peer, 5, "");
	check_repelled(stranger, tid);
	peer_tcap(peer, "64{49{%08x}}", tid);
	expect(fd, "end 5 final");
}

NODE_TEST(the_peer_check_compares_titles)
{
	struct peer *peer = start_node("peer-check=established"), *other = add_neighbour(3, "");
	int fd = app_server("ssn=6");
	uint32_t tid;

	peer->calling = "12 08 00 12 04 9471";
	tid = open_incoming(fd, peer).tid;
	other->calling = "12 08 00 12 04 9472";
	check_repelled(other, tid);
	other->calling = peer->calling;
	peer_tcap(other, "64{49{%08x}}", tid);
	expect(fd, "end 2 final");
}

static void send_junk(struct peer *peer, int kind)
{
	if (kind == 0)
		peer_tcap(peer, "65{48{0a} 49{01020304}}");
	else if (kind == 1)
		peer_sccp(peer, "0980 | 4263 | 4208 | aa");
	else
		peer_m3ua(peer, "0307");
}

NODE_TEST(replies_to_junk_are_rate_limited)
{
	struct peer *peer = start_node("junk-rate=5");
	int fd = app_server("ssn=6"), replies = 0;
	int64_t start = now_ms();

	for (int i = 0; i < 150; i++)
		send_junk(peer, i % 3);
	peer_m3ua(peer, BEAT);
	while (!bytes_match(peer_read(peer), BEAT_ACK))
		replies++;
	CHECK(replies >= 5 && replies <= 5 * (2 + (now_ms() - start) / 1000));
	CHECK_EQ(150 - replies, counter("drop_reply_rate"));
	open_incoming(fd, peer);

	nl("network set core junk-rate=0");
	for (int kind = 0; kind < 3; kind++)
		send_junk(peer, kind);
	peer_sync(peer);
}

NODE_TEST(junk_is_not_logged)
{
	int log = (int)CHECK_CALL(open("/dev/kmsg", O_RDONLY | O_NONBLOCK));
	struct peer *peer = start_node("junk-rate=1");
	char line[1024] = "";

	app_server("ssn=6");
	CHECK_CALL(lseek(log, 0, SEEK_END));
	for (int i = 0; i < 30; i++)
		send_junk(peer, i % 3);
	peer_m3ua(peer, BEAT);
	peer_skip_to(peer, BEAT_ACK);
	while (read(log, line, sizeof(line) - 1) > 0)
		CHECK(!strstr(line, "tcap") && !strstr(line, "m3ua") && !strstr(line, "sccp"));
}
