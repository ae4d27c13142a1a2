// SPDX-License-Identifier: GPL-2.0

#include "common/util.h"
#include "node.h"

uint64_t node_clock(const struct node *node)
{
	return node->manual_clock ? node->manual_ms : now_ns() / NS_PER_MS;
}

void node_run(struct node *node)
{
	for (unsigned int i = 0; i < node->port_count; i++)
		port_run(node->ports[i]);
	qsig_run_timers(node->pinx);
}

void node_advance(struct node *node, unsigned int ms)
{
	do {
		unsigned int step = qsig_timeout(node->pinx);

		step = step < ms ? step : ms;
		node->manual_ms += step;
		ms -= step;
		node_run(node);
	} while (ms);
}

void node_give_name(struct node *node, int call, enum qsig_name_kind kind)
{
	node->name.kind = kind;
	if (node->has_name)
		qsig_name_send(node->pinx, call, &node->name, QSIG_HOLD);
}

int node_answer(struct node *node, int call)
{
	struct qsig_call_info info;

	if (!qsig_call_get(node->pinx, call, &info) && !info.peer &&
	    (info.state == QSIG_INCOMING_PROCEEDING || info.state == QSIG_CALL_RECEIVED))
		node_give_name(node, call, QSIG_NAME_CONNECTED);
	return qsig_call_answer(node->pinx, call);
}
