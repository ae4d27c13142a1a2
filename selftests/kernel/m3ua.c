// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "m3ua.h"

void expect_error(struct peer *peer, unsigned int code, const char *params)
{
	const char *pattern = str(ERR "[000c %08x] %s 0007", code, params);
	const struct bytes *got = peer_read(peer);
	struct bytes start = bytes("%s", pattern);

	start = bytes_from(got->data, got->len < start.len ? got->len : start.len);
	check_bytes(&start, "%s", pattern);
}

void check_traffic(struct peer *peer)
{
	int fd = app_server("ssn=6");

	peer_tcap(peer, WIRE_UNI);
	expect(fd, "uni; " INVOKE);
	request(fd, "uni to=pc=%u,ssn=8; " INVOKE, peer->label.opc);
	peer_expect_tcap(peer, WIRE_UNI);
	close(fd);
}

unsigned int first_readable(struct peer *const peers[2])
{
	struct pollfd both[] = { { peers[0]->fd, POLLIN }, { peers[1]->fd, POLLIN } };

	CHECK(poll(both, 2, patience_ms()) > 0);
	return !both[0].revents;
}
