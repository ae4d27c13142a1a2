// SPDX-License-Identifier: GPL-2.0
/* Networks, and the namespaces that hold them. */

#include <linux/ratelimit.h>
#include <linux/slab.h>
#include <net/net_namespace.h>
#include <net/netns/generic.h>

#include "m3ua/mtp.h"
#include "netlink/notify.h"
#include "network.h"
#include "sccp/service.h"
#include "socket/table.h"
#include "tc/layer.h"
#include "trace.h"

struct srcu_struct tcap_srcu;
DEFINE_MUTEX(tcap_config_lock);		/* see network.h */
struct workqueue_struct *tcap_wq __read_mostly;

static unsigned int tcap_net_id __read_mostly;

void tcap_drop(struct tcap_network *network, enum tcap_counter reason)
{
	tcap_count(network, reason);
	trace_tcap_drop(network, reason);
}

/* A peer must not be able to make us flood the network, or a third party. */
bool tcap_may_answer_junk(struct tcap_network *network)
{
	if (tcap_settings(network)->junk_rate && __ratelimit(&network->junk))
		return true;
	tcap_drop(network, TCAP_STAT_drop_reply_rate);
	return false;
}

/*
 * Queues @work for @when, unless it is queued already. The timer wheel fires
 * up to an eighth late, so this aims early: the work must check the time.
 */
void tcap_run_at(struct delayed_work *work, unsigned long when)
{
	long delay = max_t(long, when - jiffies, 0);

	queue_delayed_work(tcap_wq, work, delay - delay / 8);
}

u8 tcap_pc_bits(enum tcap_pc_format format)
{
	if (format == TCAP_PC_ITU)
		return 14;
	return format == TCAP_PC_JAPAN ? 16 : 24;
}

struct tcap_net *tcap_net(const struct net *net)
{
	lockdep_assert_held(&tcap_config_lock);
	return net_generic(net, tcap_net_id);
}

/* An empty name finds the only network. */
struct tcap_network *tcap_network_find(const struct net *net, const char *name)
{
	struct list_head *networks = &tcap_net(net)->networks;
	struct tcap_network *network;

	list_for_each_entry(network, networks, node) {
		if (!*name)
			return list_is_singular(networks) ? network : ERR_PTR(-ENOTUNIQ);
		if (!strncasecmp(network->name, name, TCAP_NAME_SIZE))
			return network;
	}
	return ERR_PTR(-ENODEV);
}

int tcap_network_change(struct tcap_network *network, const struct tcap_settings *settings)
{
	const struct tcap_settings *old = tcap_settings(network), *new;

	new = kmemdup(settings, sizeof(*settings), GFP_KERNEL);
	if (!new)
		return -ENOMEM;
	WRITE_ONCE(network->junk.burst, new->junk_rate);
	rcu_assign_pointer(network->settings, new);
	if (old) {
		synchronize_srcu(&tcap_srcu);
		kfree(old);
	}
	return 0;
}

static void tcap_network_free(struct tcap_network *network)
{
	sccp_layer_destroy(network);
	m3ua_layer_destroy(network);
	tc_layer_destroy(network);
	tcap_socket_table_destroy(network);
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
	network->net = net;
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
void tcap_network_destroy(struct tcap_network *network)
{
	list_del(&network->node);
	m3ua_layer_stop(network);
	tcap_notify_network(network, TCAP_CMD_NETWORK_DEL);
	tcap_network_free(network);
}

static int __net_init tcap_net_init(struct net *net)
{
	struct tcap_net *tn = net_generic(net, tcap_net_id);

	INIT_LIST_HEAD(&tn->networks);
	INIT_LIST_HEAD(&tn->listeners);
	return 0;
}

/*
 * A socket holds its namespace and the module, so none is left. This is
 * pre_exit because SCTP and the devices must still be there to carry ABORTs.
 */
static void __net_exit tcap_net_pre_exit(struct net *net)
{
	struct tcap_network *network, *next;

	mutex_lock(&tcap_config_lock);
	list_for_each_entry_safe(network, next, &tcap_net(net)->networks, node)
		tcap_network_destroy(network);
	mutex_unlock(&tcap_config_lock);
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
	err = init_srcu_struct(&tcap_srcu);
	if (err)
		goto destroy_wq;
	err = register_pernet_subsys(&tcap_net_ops);
	if (err)
		goto cleanup_srcu;
	return 0;

cleanup_srcu:
	cleanup_srcu_struct(&tcap_srcu);
destroy_wq:
	destroy_workqueue(tcap_wq);
	return err;
}

void tcap_networks_exit(void)
{
	unregister_pernet_subsys(&tcap_net_ops);
	srcu_barrier(&tcap_srcu);
	cleanup_srcu_struct(&tcap_srcu);
	destroy_workqueue(tcap_wq);
}
