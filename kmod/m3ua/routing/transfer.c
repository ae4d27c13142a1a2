// SPDX-License-Identifier: GPL-2.0
/* DATA on its way down to a server, up to SCCP, or round to the node itself. */

#include <linux/random.h>
#include <linux/slab.h>

#include "route.h"

/* ANSI's levels are those of a message's priority; Q.714 5.2.4 refuses a part of each level. */
static bool m3ua_is_barred(const struct tcap_network *network, const struct m3ua_transfer *transfer,
			   struct m3ua_condition condition)
{
	if (transfer->importance == M3UA_IMPORTANCE_TOP)
		return false;
	if (network->format.ansi && !condition.steps)
		return 2 * transfer->label.priority < condition.level;
	return transfer->importance * M3UA_SUBLEVELS + get_random_u32() % M3UA_SUBLEVELS <
	       m3ua_congestion(condition);
}

static noinline int m3ua_send_by_choice(struct tcap_network *network,
					const struct m3ua_transfer *transfer)
{
	struct m3ua_server *server;
	struct m3ua_choice choice;
	int err;

	err = m3ua_route_choose(network, &transfer->label, true, &choice);
	if (unlikely(err))
		return err;
	if (unlikely(choice.condition.level) && m3ua_is_barred(network, transfer, choice.condition))
		return -ENOBUFS;

	server = m3ua_server(choice.as);
	if (unlikely(READ_ONCE(server->recovering))) {
		err = m3ua_park(&server->recovery, transfer);
		if (!err)
			tcap_count(network, TCAP_STAT_m3ua_recovery_queued);
		if (err != -EAGAIN || READ_ONCE(server->recovering))
			return err;
	}
	return m3ua_as_send(choice.as, transfer, choice.share);
}

int m3ua_send(struct tcap_network *network, const struct m3ua_transfer *transfer)
{
	struct m3ua_as *as;

	if (unlikely(tcap_is_own_pc(tcap_settings(network), transfer->label.dpc)))
		return m3ua_loopback_send(&network->routing->loopback, transfer);
	as = m3ua_route_shortcut(network, transfer->label.dpc);
	return as ? m3ua_as_send(as, transfer, transfer->label.sls) :
		    m3ua_send_by_choice(network, transfer);
}

void m3ua_state_ind_data(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	struct tcap_network *network = link->network;
	const struct tcap_settings *settings = tcap_settings(network);
	struct m3ua_label label;
	struct tcap_view data = m3ua_get_data(msg, &label);

	if (unlikely(label.ni != settings->indicator || !tcap_is_own_pc(settings, label.dpc) ||
		     (label.opc | label.dpc) > sccp_pc_max(network->format))) {
		tcap_drop(network, TCAP_STAT_drop_m3ua_foreign_label);
	} else if (unlikely(label.si != M3UA_SI_SCCP)) {
		tcap_drop(network, TCAP_STAT_drop_m3ua_foreign_label);
		m3ua_send_dupu(link, &label);
	} else {
		m3ua_ind_transfer(network, &link->transport, &link->transport.rx_batch, &label,
				  data);
	}
}

int m3ua_routing_create(struct tcap_network *network)
{
	struct m3ua_routing *routing = kzalloc(sizeof(*routing), GFP_KERNEL);

	if (!routing)
		return -ENOMEM;
	xa_init(&routing->destinations.entries);
	m3ua_loopback_init(&routing->loopback, network);
	network->routing = routing;
	return 0;
}

/* Every send fails once a grace period has passed. Then it can be stopped. */
void m3ua_routing_retire(struct tcap_network *network)
{
	m3ua_routes_forget(network, NULL);
	m3ua_loopback_close(&network->routing->loopback);
}

void m3ua_routing_stop(struct tcap_network *network)
{
	m3ua_loopback_stop(&network->routing->loopback);
}

void m3ua_routing_destroy(struct tcap_network *network)
{
	if (network->routing)
		xa_destroy(&network->routing->destinations.entries);
	kfree(network->routing);
}
