// SPDX-License-Identifier: GPL-2.0
/* Messages that are sent together, or caused together, share SCTP packets. */

#include <stdio.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define BATCH	32

static unsigned long packets_sent(void)
{
	FILE *file = fopen("/proc/thread-self/net/sctp/snmp", "r");
	char line[80];

	CHECK(file);
	do {
		CHECK(fgets(line, sizeof(line), file));
	} while (strncmp(line, "SctpOutSCTPPacks", 16));
	fclose(file);
	return strtoul(line + 16, NULL, 10);
}

/* Apart, they would be a packet each. */
static bool batch_shares_packets(int fd, struct peer *peer)
{
	static struct tcap_buf bufs[BATCH];
	unsigned long before = packets_sent();

	for (int i = 0; i < BATCH; i++)
		build_request(&bufs[i], "uni " TO_PEER "; " INVOKE);
	CHECK_EQ(BATCH, tcap_send_batch(fd, bufs, BATCH, 0));
	for (int i = 0; i < BATCH; i++)
		peer_expect_tcap(peer, WIRE_UNI);
	return packets_sent() - before < BATCH;
}

NODE_TEST(a_batch_is_bundled)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	/* A sender that is held up for a tick has its batch sent in parts. */
	WAIT_UNTIL(batch_shares_packets(fd, peer));
}

/* Sends @sccp so many times in one packet, and each draws @outcome at @to. */
static unsigned long packets_for(struct peer *from, int count, const char *sccp, struct peer *to,
				 const char *outcome)
{
	unsigned long before = packets_sent();

	for (int left = count; left; left--) {
		from->more = left > 1;
		peer_sccp(from, "%s", sccp);
	}
	for (int left = count; left; left--)
		peer_expect_sccp(to, "%s", outcome);
	return packets_sent() - before;
}

static void check_bundled(struct peer *from, const char *sccp, struct peer *to, const char *outcome)
{
	packets_for(from, 1, sccp, to, outcome);
	WAIT_UNTIL(packets_for(from, BATCH, sccp, to, outcome) < BATCH / 2);
}

NODE_TEST(relayed_messages_leave_together)
{
	struct peer *peer = start_node("relay=1"), *other = add_neighbour(3, "");

	nl("gtt new target=pc=3");
	check_bundled(peer, "0900 | 12 06 00 12 04 2143 | 4208 |" WIRE_UNI, other,
		      "0900 | * | * |" WIRE_UNI);
}

NODE_TEST(returned_messages_leave_together)
{
	struct peer *peer = start_node("");

	check_bundled(peer, "0980 | 4209 | 4208 |" WIRE_UNI, peer, "0a04 | * | * |" WIRE_UNI);
}

NODE_TEST(aborts_leave_together)
{
	struct peer *peer = start_node("");

	app_client("ssn=6");
	check_bundled(peer, "0900 | 4206 | 4208 | 62{48{0b}}", peer,
		      "0900 | * | * | 67{49{0b} 4a{04}}");
}

NODE_TEST(a_batch_to_the_node_itself_arrives_even_if_it_never_ends)
{
	int fd, listener;

	add_network("");
	fd = app_client("ssn=8");
	listener = app_server("ssn=6");
	build_request(&last_request, "uni to=pc=2,ssn=6; " INVOKE);
	CHECK_CALL(try_send(fd, &last_request, MSG_MORE));
	expect(listener, "uni; " INVOKE);
}
