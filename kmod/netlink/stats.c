// SPDX-License-Identifier: GPL-2.0
/* Counters. */

#include "m3ua/routing/server.h"
#include "objects.h"

static int tcap_put_counter(struct sk_buff *skb, const char *name, u64 value)
{
	struct nlattr *nest = nla_nest_start(skb, TCAP_A_STATS_COUNTER);

	if (!nest || nla_put_string(skb, TCAP_A_COUNTER_NAME, name) ||
	    nla_put_u64_64bit(skb, TCAP_A_COUNTER_VALUE, value, TCAP_A_COUNTER_PAD))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static u64 tcap_counter_sum(const struct tcap_network *network, enum tcap_counter counter)
{
	u64 sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += READ_ONCE(per_cpu_ptr(network->stats, cpu)->counters[counter]);
	return sum;
}

/* The network's own if @link is NULL. */
static int tcap_put_stats(struct sk_buff *skb, const struct tcap_network *network,
			  const struct m3ua_link *link)
{
	int err = nla_put_string(skb, TCAP_A_STATS_NETWORK, network->name);
	unsigned int i;

	if (!link) {
		for (i = 0; !err && i < __TCAP_STAT_CNT; i++)
			err = tcap_put_counter(skb, tcap_counter_names[i],
					       tcap_counter_sum(network, i));
		return err;
	}
	err = err ?: nla_put_string(skb, TCAP_A_STATS_LINK, link->name);
	for (i = 0; !err && i < __TCAP_LINK_STAT_CNT; i++)
		err = tcap_put_counter(skb, tcap_link_counter_names[i],
				       READ_ONCE(link->transport.counters[i]));
	return err;
}

int tcap_nl_stats_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	u32 *index = &dump->cursor->index;
	const struct m3ua_link *link;
	void *header;

	for (; *index <= TCAP_LINKS_MAX; ++*index) {
		link = *index ? network->m3ua->links[*index - 1] : NULL;
		if (*index && !link)
			continue;
		header = tcap_dump_start(dump, TCAP_CMD_STATS_GET);
		if (tcap_dump_end(dump, header,
				  !header || tcap_put_stats(dump->skb, network, link)))
			return -EMSGSIZE;
	}
	return 0;
}
