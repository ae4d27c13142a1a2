// SPDX-License-Identifier: GPL-2.0
/* What the layers of a network share. */

#include <linux/delay.h>
#include <linux/ratelimit.h>
#include <linux/slab.h>
#include <net/net_namespace.h>
#include <net/netns/generic.h>

#include "network.h"
#include "trace.h"

struct workqueue_struct *tcap_wq __read_mostly;
unsigned int tcap_net_id __read_mostly;

/* The others come of stray messages or of rules, or their link reports them. */
static bool tcap_drop_is_refusal(enum tcap_counter reason)
{
	switch (reason) {
	case TCAP_STAT_m3ua_unknown_peer:
	case TCAP_STAT_drop_m3ua_malformed:
	case TCAP_STAT_drop_m3ua_unexpected:
	case TCAP_STAT_drop_tc_unknown_id:
	case TCAP_STAT_drop_tc_unclaimed_notice:
	case TCAP_STAT_drop_reply_rate:
	case TCAP_STAT_drop_screen_rule:
	case TCAP_STAT_drop_screen_limit:
	case TCAP_STAT_drop_screen_unjudged:
		return false;
	default:
		return true;
	}
}

void tcap_drop(struct tcap_network *network, enum tcap_counter reason)
{
	tcap_count(network, reason);
	trace_tcap_drop(network, reason);
	if (!tcap_drop_is_refusal(reason))
		return;
	WRITE_ONCE(network->refusal, reason);
	WRITE_ONCE(network->refused_at, jiffies);
}

/*
 * Of @count ways, the @first if it is @usable, which one must be. Else @spin spreads
 * its traffic over the others. So a failure moves only what took the failed way.
 */
unsigned int tcap_next_usable(unsigned long usable, unsigned int count, unsigned int first,
			      unsigned int spin)
{
	unsigned int way = first;

	if (!(usable & BIT(way)))
		way = (way + 1 + spin % (count - 1)) % count;
	while (!(usable & BIT(way)))
		way = (way + 1) % count;
	return way;
}

/* A peer must not be able to make us flood the network, or a third party. */
bool tcap_may_answer_junk(struct tcap_network *network)
{
	if (tcap_settings(network)->junk_rate && __ratelimit(&network->junk))
		return true;
	tcap_drop(network, TCAP_STAT_drop_reply_rate);
	return false;
}

/* Queues @work for @when or a little before, unless it is queued already. */
void tcap_run_at(struct delayed_work *work, unsigned long when)
{
	queue_delayed_work(tcap_wq, work, tcap_aim_early(max_t(long, when - jiffies, 0)));
}

/*
 * Bulk work calls this between its steps, with no lock held. Merely giving way to
 * other threads would not do: the scheduler lets it run for milliseconds, and what
 * it sends would pile up in front of live traffic. So it rests for @times
 * as long as it has worked.
 */
void tcap_rest(ktime_t step_began, unsigned int times)
{
	unsigned long us = min_t(s64, times * ktime_us_delta(ktime_get(), step_began),
				 USEC_PER_MSEC);

	usleep_range(us, us + us / 4);
}

u8 tcap_pc_bits(enum tcap_pc_format format)
{
	if (format == TCAP_PC_ITU)
		return 14;
	return format == TCAP_PC_JAPAN ? 16 : 24;
}

struct tcap_net *tcap_net(const struct net *net)
{
	return net_generic(net, tcap_net_id);
}

/* An empty name finds the only network. */
struct tcap_network *tcap_network_find(const struct net *net, const char *name)
{
	struct list_head *networks = &tcap_net(net)->networks;
	struct tcap_network *network;

	lockdep_assert_held(&tcap_net(net)->config_lock);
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
		synchronize_srcu(&network->srcu);
		kfree(old);
	}
	return 0;
}
