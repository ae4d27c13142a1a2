/* SPDX-License-Identifier: GPL-2.0 */
/* A message from the peer, and the event that it becomes. */
#ifndef TCAP_TC_INDICATION_H
#define TCAP_TC_INDICATION_H

#include "user.h"

struct tc_incoming {
	const struct sccp_indication *ind;
	struct tcap_pdu pdu;
	struct tcap_portion portion;
	enum tcap_fault portion_fault;
	unsigned int component_count;

	/* What the application is told. */
	u8 type;			/* enum tcap_primitive */
	struct tc_verdict verdict;
	bool by_this_node;
};

static inline bool tc_tolerates_portion(const struct tc_incoming *in)
{
	struct tcap_network *network = in->ind->network;

	return tcap_tolerates(network, tcap_settings(network)->loose_portion,
			      TCAP_STAT_tc_loose_portion);
}

void tc_count_components(struct tc_incoming *in);
struct tc_datagram *tc_indication_alloc(struct tc_user *user, const struct tc_incoming *in);
void tc_indicate(struct tc_user *user, struct tc_dialogue *dialogue, const struct tc_incoming *in,
		 struct tc_datagram *datagram);
void tc_indicate_notice(struct tc_user *user, struct tc_dialogue *dialogue, struct tc_incoming *in);

#endif
