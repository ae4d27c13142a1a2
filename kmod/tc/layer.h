/* SPDX-License-Identifier: GPL-2.0 */
/* A network's TC state, and what TC offers to SCCP below it. */
#ifndef TCAP_TC_LAYER_H
#define TCAP_TC_LAYER_H

#include <linux/percpu_counter.h>

#include "ids.h"
#include "variant.h"

struct sccp_indication;
struct tcap_network;

struct tc_layer {
	const struct tc_variant *variant;
	struct tc_ids ids;
	struct percpu_counter dialogues ____cacheline_aligned;
};

/* Returns false if the message is for no dialogue, and its SSN has no socket. */
bool tc_receive(const struct sccp_indication *ind);
void tc_receive_notice(const struct sccp_indication *ind);

int tc_layer_create(struct tcap_network *network);
void tc_layer_destroy(struct tcap_network *network);

#endif
