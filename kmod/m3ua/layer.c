// SPDX-License-Identifier: GPL-2.0
/* A network's M3UA state, and its messages to itself. */

#include <linux/slab.h>

#include "as.h"
#include "layer.h"
#include "link.h"
#include "sccp/service.h"
#include "socket/table.h"

#define M3UA_LOOPBACK_MAX	1024
#define M3UA_LOOPBACK_BUDGET	64

static void m3ua_loopback_work(struct work_struct *work)
{
	struct m3ua_layer *m3ua = container_of(work, struct m3ua_layer, loopback_work);
	int idx = srcu_read_lock(&tcap_srcu);
	struct m3ua_parked *parked;
	unsigned int budget;

	for (budget = M3UA_LOOPBACK_BUDGET; budget; budget--) {
		parked = m3ua_unpark(&m3ua->loopback);
		if (!parked)
			break;
		sccp_receive(m3ua->network, NULL, &parked->transfer.label,
			     (struct tcap_view){ parked->data, parked->transfer.size });
		kfree(parked);
	}
	if (!budget)
		queue_work(tcap_wq, work);
	tcap_sockets_wake_senders(m3ua->network);
	srcu_read_unlock(&tcap_srcu, idx);
}

int m3ua_layer_create(struct tcap_network *network)
{
	struct m3ua_layer *m3ua = kzalloc(sizeof(*m3ua), GFP_KERNEL);

	if (!m3ua)
		return -ENOMEM;
	m3ua->network = network;
	xa_init(&m3ua->destinations.entries);
	mutex_init(&m3ua->lock);
	m3ua_parking_init(&m3ua->loopback);
	m3ua_parking_set_limit(&m3ua->loopback, M3UA_LOOPBACK_MAX);
	INIT_WORK(&m3ua->loopback_work, m3ua_loopback_work);
	network->m3ua = m3ua;
	return 0;
}

/* Afterwards nothing arrives, and every send fails. */
void m3ua_layer_stop(struct tcap_network *network)
{
	struct m3ua_layer *m3ua = network->m3ua;
	struct m3ua_parked *parked;
	struct m3ua_link *link;
	unsigned int i;

	for (i = 0; i < TCAP_SERVERS_MAX; i++) {
		if (m3ua->servers[i])
			m3ua_as_destroy(m3ua->servers[i]);
	}
	for (i = 0; i < TCAP_LINKS_MAX; i++) {
		link = tcap_dereference(m3ua->links[i]);
		if (link)
			m3ua_link_destroy(link);
	}

	m3ua_parking_set_limit(&m3ua->loopback, 0);
	synchronize_srcu(&tcap_srcu);
	cancel_work_sync(&m3ua->loopback_work);
	while ((parked = m3ua_unpark(&m3ua->loopback)))
		kfree(parked);
}

void m3ua_layer_destroy(struct tcap_network *network)
{
	if (network->m3ua)
		xa_destroy(&network->m3ua->destinations.entries);
	kfree(network->m3ua);
}
