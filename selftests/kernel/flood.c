// SPDX-License-Identifier: GPL-2.0
#include "flood.h"
#include "m3ua.h"

unsigned int flood(struct peer *peer, unsigned int count, const char *sccp, bool numbered)
{
	struct bytes wire = unitdata_build(sccp);
	unsigned int answers = 0;

	for (unsigned int i = 1; i <= count; i++) {
		if (numbered)
			memcpy(wire.data + wire.len - 3, &(uint16_t){ i }, 2);
		peer_data(peer, &wire);
		if (i % BURST && i != count)
			continue;
		peer_m3ua(peer, BEAT);
		while (!bytes_match(peer_read(peer), BEAT_ACK))
			answers += bytes_match(peer_open_data(peer), "67{49{0b} 4a{04}}");
	}
	return answers;
}

unsigned int flood_begins(struct peer *peer, unsigned int count)
{
	return flood(peer, count, "0900 | 4206 | 4208 | 62{48{0b}" WIRE_INVOKE "}", false);
}

void check_other_subsystem(struct peer *peer)
{
	int fd = app_server("ssn=7");

	peer->called = "4207";
	open_incoming(fd, peer);
	peer->called = "4206";
}
