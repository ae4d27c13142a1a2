// SPDX-License-Identifier: GPL-2.0
/* Tells the monitor group of changes. A listener that misses one gets ENOBUFS. */

#include "core/notice.h"
#include "objects.h"

#define TCAP_MONITOR_GROUP	0

static int tcap_put_notice(struct sk_buff *skb, enum tcap_cmd cmd, const struct tcap_notice *notice)
{
	switch (cmd) {
	case TCAP_CMD_LINK_NEW:
	case TCAP_CMD_LINK_DEL:
		return tcap_nl_put_link(skb, notice->object);
	case TCAP_CMD_AS_NEW:
	case TCAP_CMD_AS_DEL:
		return tcap_nl_put_as(skb, notice->object);
	case TCAP_CMD_STATUS:
		return tcap_nl_put_status(skb, notice->network, notice->object);
	default:
		return tcap_nl_put_network(skb, notice->network);
	}
}

static int tcap_monitor_tell(struct notifier_block *block, unsigned long cmd, void *data)
{
	const struct tcap_notice *notice = data;
	struct net *net = notice->network->net;
	struct sk_buff *skb;
	void *header;

	if (!genl_has_listeners(&tcap_genl_family, net, TCAP_MONITOR_GROUP))
		return NOTIFY_DONE;
	skb = genlmsg_new(NLMSG_DEFAULT_SIZE, GFP_KERNEL);
	if (!skb) {
		genl_set_err(&tcap_genl_family, net, 0, TCAP_MONITOR_GROUP, -ENOBUFS);
		return NOTIFY_DONE;
	}
	header = genlmsg_put(skb, 0, 0, &tcap_genl_family, 0, cmd);
	if (WARN_ON_ONCE(tcap_put_notice(skb, cmd, notice))) {
		nlmsg_free(skb);
		return NOTIFY_DONE;
	}
	genlmsg_end(skb, header);
	/* GFP_ATOMIC, or netlink would yield to a slow listener under our locks. */
	genlmsg_multicast_netns(&tcap_genl_family, net, skb, 0, TCAP_MONITOR_GROUP, GFP_ATOMIC);
	return NOTIFY_OK;
}

struct notifier_block tcap_monitor = { .notifier_call = tcap_monitor_tell };
