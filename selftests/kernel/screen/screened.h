/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A node with rules. Point code 1 is behind server "peer", and 3 behind "as3".
 * Titles that start with 33 are relayed to 3, and those with 49 are its own.
 */
#ifndef SELFTESTS_KERNEL_SCREENED_H
#define SELFTESTS_KERNEL_SCREENED_H

#include "kernel/test.h"

/* An SSN and an international number of an even length, routed on the title. */
#define TITLE(ssn, digits)	"12" #ssn "00 12 04" digits
#define ABROAD			TITLE(06, "3321")
#define OPERATION(code)		"a1{020101 0201" #code "}"
#define BEGIN_WITH(contents)	"62{48{0a}" contents "}"
#define BARRED			"6c{" OPERATION(47) "}"
#define ANSI_NETWORK		"variant=ansi sccp-layout=itu"

struct gateway {
	struct peer *peer;
	struct peer *far;
	int fd;
};

static inline struct gateway start_gateway(const char *settings)
{
	struct gateway node = { start_node(JOIN("relay=1", settings)) };

	node.far = add_neighbour(3, "");
	node.fd = app_server("ssn=6");
	nl("gtt new prefix=33 target=pc=3");
	nl("gtt new prefix=49 target=pc=2,ssn=6");
	return node;
}

static inline uint64_t matched(unsigned int rule)
{
	return nl_number("matched", "screen number=%u", rule);
}

static inline uint64_t refused(unsigned int rule)
{
	return nl_number("refused", "screen number=%u", rule);
}

/* Whether what the peer has sent came to the application. */
static inline bool arrived(const struct gateway *node)
{
	bool any = false;

	peer_m3ua(node->peer, "0303");
	peer_skip_to(node->peer, "0306");
	while (try_receive(node->fd, MSG_DONTWAIT) > 0)
		any = true;
	return any;
}

#endif
