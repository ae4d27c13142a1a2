/* SPDX-License-Identifier: GPL-2.0 */
/* Two signalling points, joined over loopback. */
#ifndef BENCH_NODES_H
#define BENCH_NODES_H

#include <tcap/tcap.h>

#include "bench.h"
#include "tcapctl/objects/control.h"

#define CONTROL(...) do {					\
	if (control_run(NULL, __VA_ARGS__))			\
		exit(EXIT_FAILURE);				\
} while (0)

enum side {
	CLIENT,
	SERVER,
};

enum layout {
	DIRECT,		/* a link, a server and a point code for each pair */
	DIRECT_ANSI,
	LOADSHARE,	/* both links in one server, and nearly at max-dialogues */
};

extern const char *const node_names[], *const node_titles[];

/* A namespace of its own leaves the machine's networks alone. */
void enter_namespace(void);
void nodes_create(enum layout layout);
void nodes_await_links(void);
/* What is written to the file is added to the configuration when it is applied. */
FILE *nodes_extend(void);
void nodes_apply(FILE *file);
void nodes_add_title_rules(unsigned int count, enum side side);
void nodes_add_prefixes(unsigned int count, enum side side);
void nodes_destroy(void);
/* The mean size of the M3UA DATA messages that this side has sent. */
unsigned int nodes_message_size(enum side side);
/* Bound; the server's listens, and the client's is connected to it. */
struct tcap_addr node_address(const struct workload *load, enum side side);
int node_socket(const struct workload *load, enum side side);

#endif
