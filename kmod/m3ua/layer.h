/* SPDX-License-Identifier: GPL-2.0 */
/* A network's M3UA state. */
#ifndef TCAP_M3UA_LAYER_H
#define TCAP_M3UA_LAYER_H

#include <linux/workqueue.h>

#include "network.h"
#include "parking.h"
#include "pc_table.h"

#define M3UA_SHORTCUT_BITS	8

struct m3ua_layer {
	struct tcap_network *network;
	struct m3ua_link __rcu *links[TCAP_LINKS_MAX];
	struct m3ua_as *servers[TCAP_SERVERS_MAX];	/* tcap_config_lock */
	struct m3ua_pc_table destinations;
	/* Some of them again, by a hash of the key: the one that came last. */
	struct m3ua_destination __rcu *shortcuts[1 << M3UA_SHORTCUT_BITS];
	unsigned int route_count;

	/* The states of links, servers and destinations. DATA never takes it. */
	struct mutex lock ____cacheline_aligned;

	/* Messages to the node itself. Delivering at once would nest socket locks. */
	struct m3ua_parking loopback;
	struct work_struct loopback_work;
};

#endif
