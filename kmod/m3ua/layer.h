/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the three parts of M3UA share. Each stands on the one before it:
 *
 *   transport/  associations: connecting, accepting, reading and writing
 *   state/      the ASP and AS state machines
 *   routing/    from point codes to servers, and what gateways report of them
 */
#ifndef TCAP_M3UA_LAYER_H
#define TCAP_M3UA_LAYER_H

#include "service.h"

struct m3ua_layer {
	struct m3ua_transport __rcu *transports[TCAP_LINKS_MAX];
	/* They change under config_lock, and servers under @lock too. */
	struct m3ua_link *links[TCAP_LINKS_MAX];
	struct m3ua_as *servers[TCAP_SERVERS_MAX];

	/* The states of links, servers and destinations. DATA never takes it. */
	struct mutex lock ____cacheline_aligned;
	DECLARE_BITMAP(served, U8_MAX + 1);		/* subsystems with a listener */
	DECLARE_BITMAP(withdrawing, TCAP_SERVERS_MAX);	/* await an ASP Inactive Ack */
	char stranger[64];				/* the last unknown peer */
	wait_queue_head_t changes;			/* of those, and of associations */
};

#endif
