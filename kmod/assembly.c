// SPDX-License-Identifier: GPL-2.0
/* Puts a network together from its layers, and takes it apart with its namespace. */

#include <linux/ratelimit.h>
#include <linux/slab.h>
#include <net/net_namespace.h>

#include "assembly.h"
#include "core/notice.h"
#include "m3ua/service.h"
#include "sccp/service.h"
#include "socket/table.h"
#include "tc/service.h"

static void tcap_network_free(struct tcap_network *network)
{
	sccp_layer_destroy(network);
	m3ua_layer_destroy(network);
	tc_layer_destroy(network);
	tcap_socket_table_destroy(network);
	srcu_barrier(&network->srcu);
	cleanup_srcu_struct(&network->srcu);
	free_percpu(network->stats);
	kfree(tcap_settings(network));
	kfree(network);
}

struct tcap_network *tcap_network_create(struct net *net, const char *name,
					 const struct tcap_settings *settings)
{
	struct tcap_network *network = kzalloc(sizeof(*network), GFP_KERNEL);

	if (!network)
		return ERR_PTR(-ENOMEM);
	if (init_srcu_struct(&network->srcu)) {
		kfree(network);
		return ERR_PTR(-ENOMEM);
	}
	network->net = net;
	network->config_lock = &tcap_net(net)->config_lock;
	network->format.ansi = settings->sccp_layout == TCAP_VARIANT_ANSI;
	network->format.pc_bits = tcap_pc_bits(settings->pc_format);
	strscpy(network->name, name, sizeof(network->name));
	ratelimit_state_init(&network->junk, HZ, 0);
	ratelimit_set_flags(&network->junk, RATELIMIT_MSG_ON_RELEASE);

	network->stats = alloc_percpu(struct tcap_stats);
	if (!network->stats || tcap_network_change(network, settings) ||
	    tcap_socket_table_create(network) || tc_layer_create(network) ||
	    sccp_layer_create(network) || m3ua_layer_create(network)) {
		tcap_network_free(network);
		return ERR_PTR(-ENOMEM);
	}
	network->id = ++tcap_net(net)->last_network_id;
	list_add_tail(&network->node, &tcap_net(net)->networks);
	return network;
}

/* No socket may be bound. M3UA stops first, so that nothing arrives any more. */
void tcap_network_destroy(struct tcap_network *network, bool hurry)
{
	list_del(&network->node);
	m3ua_layer_stop(network, hurry);
	tcap_notice(network, TCAP_CMD_NETWORK_DEL, network);
	tcap_network_free(network);
}

static int __net_init tcap_net_init(struct net *net)
{
	struct tcap_net *tn = tcap_net(net);

	mutex_init(&tn->config_lock);
	INIT_LIST_HEAD(&tn->networks);
	INIT_LIST_HEAD(&tn->listeners);
	return 0;
}

/*
 * A socket holds its namespace and the module, so none is left. This is
 * pre_exit because SCTP and the devices must still be there to end the links.
 */
static void __net_exit tcap_net_pre_exit(struct net *net)
{
	struct tcap_network *network, *next;

	mutex_lock(&tcap_net(net)->config_lock);
	list_for_each_entry_safe(network, next, &tcap_net(net)->networks, node)
		tcap_network_destroy(network, true);
	mutex_unlock(&tcap_net(net)->config_lock);
}

static struct pernet_operations tcap_net_ops = {
	.init		= tcap_net_init,
	.pre_exit	= tcap_net_pre_exit,
	.id		= &tcap_net_id,
	.size		= sizeof(struct tcap_net),
};

int __init tcap_networks_init(void)
{
	int err;

	tcap_wq = alloc_workqueue("tcap", WQ_PERCPU, 0);
	if (!tcap_wq)
		return -ENOMEM;
	tcap_notices_init();
	err = register_pernet_subsys(&tcap_net_ops);
	if (err) {
		destroy_workqueue(tcap_wq);
		tcap_notices_exit();
	}
	return err;
}

void tcap_networks_exit(void)
{
	unregister_pernet_subsys(&tcap_net_ops);
	destroy_workqueue(tcap_wq);
	tcap_notices_exit();
}
