// SPDX-License-Identifier: GPL-2.0
/* Tells the monitor group of changes. A listener that misses one gets ENOBUFS. */

#include "m3ua/as.h"
#include "notify.h"
#include "objects.h"

#define TCAP_MONITOR_GROUP	0

static bool tcap_notify_stopped;

struct tcap_notice {
	struct net *net;
	struct sk_buff *skb;
	void *header;
};

static bool tcap_notice_start(struct tcap_notice *notice, const struct tcap_network *network,
			      enum tcap_cmd cmd)
{
	notice->net = network->net;
	if (READ_ONCE(tcap_notify_stopped) ||
	    !genl_has_listeners(&tcap_genl_family, notice->net, TCAP_MONITOR_GROUP))
		return false;
	notice->skb = genlmsg_new(NLMSG_DEFAULT_SIZE, GFP_KERNEL);
	if (!notice->skb) {
		genl_set_err(&tcap_genl_family, notice->net, 0, TCAP_MONITOR_GROUP, -ENOBUFS);
		return false;
	}
	notice->header = genlmsg_put(notice->skb, 0, 0, &tcap_genl_family, 0, cmd);
	return true;
}

static void tcap_notice_send(struct tcap_notice *notice, int err)
{
	if (WARN_ON_ONCE(err)) {
		nlmsg_free(notice->skb);
		return;
	}
	genlmsg_end(notice->skb, notice->header);
	/* GFP_ATOMIC, or netlink would yield to a slow listener under our locks. */
	genlmsg_multicast_netns(&tcap_genl_family, notice->net, notice->skb, 0, TCAP_MONITOR_GROUP,
				GFP_ATOMIC);
}

void tcap_notify_network(struct tcap_network *network, enum tcap_cmd cmd)
{
	struct tcap_notice notice;

	if (tcap_notice_start(&notice, network, cmd))
		tcap_notice_send(&notice, tcap_nl_put_network(notice.skb, network));
}

void tcap_notify_link(struct m3ua_link *link, enum tcap_cmd cmd)
{
	struct tcap_notice notice;

	if (tcap_notice_start(&notice, link->network, cmd))
		tcap_notice_send(&notice, tcap_nl_put_link(notice.skb, link));
}

void tcap_notify_as(struct m3ua_as *as, enum tcap_cmd cmd)
{
	struct tcap_notice notice;

	if (tcap_notice_start(&notice, as->network, cmd))
		tcap_notice_send(&notice, tcap_nl_put_as(notice.skb, as));
}

void tcap_notify_status(struct tcap_network *network, const struct tcap_rec_status *change)
{
	struct tcap_notice notice;

	if (tcap_notice_start(&notice, network, TCAP_CMD_STATUS))
		tcap_notice_send(&notice, tcap_nl_put_status(notice.skb, network, change));
}

/* The networks outlast the family, whose group number may then be another's. */
void tcap_notify_stop(void)
{
	mutex_lock(&tcap_config_lock);
	WRITE_ONCE(tcap_notify_stopped, true);
	mutex_unlock(&tcap_config_lock);
	synchronize_srcu(&tcap_srcu);
}
