/* SPDX-License-Identifier: GPL-2.0 */
/* Two signalling points, with an association over loopback for each pair. */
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

/* A namespace of its own leaves the machine's networks alone. */
void enter_namespace(void);
void nodes_create(bool ansi);
void nodes_await_links(void);
void nodes_add_title_rules(unsigned int count);
void nodes_destroy(void);
/* The mean size of the M3UA DATA messages that this side has sent. */
unsigned int nodes_message_size(enum side side);
/* Bound; the server's listens, and the client's is connected to it. */
int node_socket(const struct workload *load, enum side side);

#endif
