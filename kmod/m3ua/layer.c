// SPDX-License-Identifier: GPL-2.0
/* A network's M3UA, from its creation to its end. */

#include <linux/slab.h>

#include "routing/server.h"

int m3ua_layer_create(struct tcap_network *network)
{
	network->m3ua = kzalloc(sizeof(*network->m3ua), GFP_KERNEL);
	if (!network->m3ua)
		return -ENOMEM;
	mutex_init(&network->m3ua->lock);
	init_waitqueue_head(&network->m3ua->changes);
	return m3ua_routing_create(network);
}

/*
 * Afterwards nothing arrives, and every send fails. All links drain at once, and all
 * objects share one grace period.
 */
void m3ua_layer_stop(struct tcap_network *network, bool hurry)
{
	struct m3ua_layer *m3ua = network->m3ua;
	LIST_HEAD(members);
	unsigned int i;

	for (i = 0; i < TCAP_LINKS_MAX; i++) {
		if (m3ua->links[i])
			m3ua_link_stop(m3ua->links[i], hurry);
	}
	for (i = 0; i < TCAP_LINKS_MAX; i++) {
		if (m3ua->links[i])
			m3ua_link_await_end(m3ua->links[i]);
	}
	m3ua_routing_retire(network);
	for (i = 0; i < TCAP_SERVERS_MAX; i++) {
		if (m3ua->servers[i])
			m3ua_server_retire(m3ua->servers[i], &members);
	}
	for (i = 0; i < TCAP_LINKS_MAX; i++) {
		if (m3ua->links[i])
			m3ua_link_retire(m3ua->links[i], &members);
	}

	synchronize_srcu(&network->srcu);
	for (i = 0; i < TCAP_SERVERS_MAX; i++) {
		if (m3ua->servers[i])
			m3ua_server_free(m3ua->servers[i]);
	}
	for (i = 0; i < TCAP_LINKS_MAX; i++) {
		if (m3ua->links[i])
			m3ua_link_free(m3ua->links[i]);
	}
	m3ua_members_free(&members);
	m3ua_routing_stop(network);
}

void m3ua_layer_destroy(struct tcap_network *network)
{
	m3ua_routing_destroy(network);
	kfree(network->m3ua);
}
