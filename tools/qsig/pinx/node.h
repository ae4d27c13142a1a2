/* SPDX-License-Identifier: GPL-2.0 */
/* The state of qsig-pinx. */
#ifndef PINX_NODE_H
#define PINX_NODE_H

#include <qsig/qsig.h>

#include "port.h"

struct node {
	struct qsig_pinx *pinx;
	struct port *ports[QSIG_LINKS_MAX];
	unsigned int port_count;

	bool auto_answer;
	bool has_name;
	struct qsig_name name;

	bool json;
	bool manual_clock;
	uint64_t manual_ms;
	bool stopping;
};

uint64_t node_clock(const struct node *node);
/* Deals with every frame and timer that is ready. */
void node_run(struct node *node);
/* Moves the manual clock, stopping at each timer. */
void node_advance(struct node *node, unsigned int ms);

/* Holds the node's name, if it has one, for the call's next message. */
void node_give_name(struct node *node, int call, enum qsig_name_kind kind);
int node_answer(struct node *node, int call);

#endif
