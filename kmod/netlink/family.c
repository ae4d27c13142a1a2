// SPDX-License-Identifier: GPL-2.0
/* The commands of the generic netlink family, and how they are dispatched. */

#include <linux/module.h>

#include "codec/name.h"
#include "core/notice.h"
#include "objects.h"
#include "socket/sock.h"

/* The largest message is a dialogue with all its invocations. */
#define TCAP_DUMP_SIZE	16384

struct nlattr *tcap_nl_next(const struct genl_info *info, int type, const struct nlattr *after)
{
	const struct nlattr *start = nlmsg_attrdata(info->nlhdr, GENL_HDRLEN);
	int left = nlmsg_attrlen(info->nlhdr, GENL_HDRLEN);

	if (after) {
		left -= (const u8 *)after - (const u8 *)start;
		start = nla_next(after, &left);
	}
	return nla_find(start, left, type);
}

/* The name of the object that a request is about; NULL after an error. */
const char *tcap_nl_name(struct genl_info *info, const struct nlattr *attr)
{
	const char *name = attr ? nla_data(attr) : "", *c;

	if (!*name)
		return tcap_nl_refuse(info, attr, NULL, "name is missing");
	for (c = name; *c; c++) {
		if (!tcap_is_name_character(*c))
			return tcap_nl_refuse(info, attr, NULL,
					      "name may have only letters, digits and _.-");
	}
	return name;
}

struct tcap_network *tcap_nl_network(struct genl_info *info, const struct nlattr *attr)
{
	struct tcap_network *network = tcap_network_find(genl_info_net(info),
							 attr ? nla_data(attr) : "");

	if (network == ERR_PTR(-ENOTUNIQ))
		return tcap_nl_refuse(info, attr, network,
				      "network must be named, for there are several");
	if (IS_ERR(network))
		return tcap_nl_refuse(info, attr, network, "network does not exist");
	return network;
}

int tcap_nl_check_pc(struct genl_info *info, const struct nlattr *attr, u8 pc_bits)
{
	if (nla_get_u32(attr) >> pc_bits)
		return tcap_nl_refuse(info, attr, -ERANGE,
				      "point-code is too large for the network's pc-format");
	return 0;
}

/* Starts a message. Returns NULL if the buffer is full. */
void *tcap_dump_start(struct tcap_dump *dump, enum tcap_cmd cmd)
{
	return genlmsg_put(dump->skb, NETLINK_CB(dump->cb->skb).portid, dump->cb->nlh->nlmsg_seq,
			   &tcap_genl_family, NLM_F_MULTI, cmd);
}

/* Ends the message, or takes it back if it was not started or has @failed to fit. */
int tcap_dump_end(struct tcap_dump *dump, void *header, int failed)
{
	if (!header || failed) {
		genlmsg_cancel(dump->skb, header);
		return -EMSGSIZE;
	}
	genlmsg_end(dump->skb, header);
	return 0;
}

static int tcap_nl_info_get(struct genl_info *info)
{
	struct sk_buff *skb = genlmsg_new(nla_total_size(sizeof(u32)), GFP_KERNEL);
	void *header;

	if (!skb)
		return -ENOMEM;
	header = genlmsg_put_reply(skb, info, &tcap_genl_family, 0, TCAP_CMD_INFO_GET);
	if (!header || nla_put_u32(skb, TCAP_A_INFO_FAMILY, tcap_family)) {
		nlmsg_free(skb);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return genlmsg_reply(skb, info);
}

static const struct tcap_nl_command tcap_commands[] = {
	[TCAP_CMD_INFO_GET]	= { .doit = tcap_nl_info_get },
	[TCAP_CMD_NETWORK_NEW]	= { .doit = tcap_nl_network_set },
	[TCAP_CMD_NETWORK_SET]	= { .doit = tcap_nl_network_set },
	[TCAP_CMD_NETWORK_DEL]	= { .doit = tcap_nl_network_del },
	[TCAP_CMD_NETWORK_GET]	= { .dump = tcap_nl_network_dump },
	[TCAP_CMD_LINK_NEW]	= { .doit = tcap_nl_link_set },
	[TCAP_CMD_LINK_SET]	= { .doit = tcap_nl_link_set },
	[TCAP_CMD_LINK_DEL]	= { .doit = tcap_nl_link_del },
	[TCAP_CMD_LINK_GET]	= { .dump = tcap_nl_link_dump },
	[TCAP_CMD_AS_NEW]	= { .doit = tcap_nl_as_set },
	[TCAP_CMD_AS_SET]	= { .doit = tcap_nl_as_set },
	[TCAP_CMD_AS_DEL]	= { .doit = tcap_nl_as_del },
	[TCAP_CMD_AS_GET]	= { .dump = tcap_nl_as_dump },
	[TCAP_CMD_ROUTE_NEW]	= { .doit = tcap_nl_route_set },
	[TCAP_CMD_ROUTE_DEL]	= { .doit = tcap_nl_route_set },
	[TCAP_CMD_ROUTE_GET]	= { .dump = tcap_nl_route_dump },
	[TCAP_CMD_GTT_NEW]	= { .doit = tcap_nl_gtt_new },
	[TCAP_CMD_GTT_DEL]	= { .doit = tcap_nl_gtt_del },
	[TCAP_CMD_GTT_GET]	= { .dump = tcap_nl_gtt_dump },
	[TCAP_CMD_SSN_NEW]	= { .doit = tcap_nl_ssn_set },
	[TCAP_CMD_SSN_DEL]	= { .doit = tcap_nl_ssn_set },
	[TCAP_CMD_SSN_GET]	= { .dump = tcap_nl_ssn_dump },
	[TCAP_CMD_SOCKET_GET]	= { .dump = tcap_nl_socket_dump },
	[TCAP_CMD_DIALOGUE_GET]	= { .dump = tcap_nl_dialogue_dump },
	[TCAP_CMD_STATS_GET]	= { .dump = tcap_nl_stats_dump },
	[TCAP_CMD_STATUS_GET]	= { .dump = tcap_nl_status_dump },
	[TCAP_CMD_DIALOGUE_DEL]	= { .doit = tcap_nl_dialogue_del },
	[TCAP_CMD_PREFIX_NEW]	= { .doit = tcap_nl_screening_change },
	[TCAP_CMD_SCREEN_NEW]	= { .doit = tcap_nl_screening_change },
	[TCAP_CMD_PREFIX_DEL]	= { .doit = tcap_nl_screening_change },
	[TCAP_CMD_SCREEN_DEL]	= { .doit = tcap_nl_screening_change },
	[TCAP_CMD_PREFIX_GET]	= { .dump = tcap_nl_prefix_dump },
	[TCAP_CMD_SCREEN_GET]	= { .dump = tcap_nl_screen_dump },
	[TCAP_CMD_SCREEN_BEGIN]	= { .doit = tcap_nl_screening_begin },
	[TCAP_CMD_SCREEN_COMMIT] = { .doit = tcap_nl_screening_commit },
};

static int tcap_nl_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct tcap_net *tn = tcap_net(genl_info_net(info));
	int err;

	mutex_lock(&tn->config_lock);
	err = tcap_commands[info->genlhdr->cmd].doit(info);
	mutex_unlock(&tn->config_lock);
	return err;
}

static int tcap_nl_dump_start(struct netlink_callback *cb)
{
	cb->min_dump_alloc = TCAP_DUMP_SIZE;
	return 0;
}

static int tcap_nl_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	const struct genlmsghdr *header = nlmsg_data(cb->nlh);
	struct tcap_dump dump = { skb, cb, (struct tcap_cursor *)cb->ctx };
	struct tcap_net *tn = tcap_net(sock_net(skb->sk));
	struct tcap_network *network;
	int err = 0;

	BUILD_BUG_ON(sizeof(*dump.cursor) > sizeof(cb->ctx));
	mutex_lock(&tn->config_lock);
	list_for_each_entry(network, &tn->networks, node) {
		if (network->id < dump.cursor->network)
			continue;
		if (network->id > dump.cursor->network)
			*dump.cursor = (struct tcap_cursor){ network->id };
		err = tcap_commands[header->cmd].dump(&dump, network);
		if (err)
			break;
		*dump.cursor = (struct tcap_cursor){ network->id + 1 };
	}
	mutex_unlock(&tn->config_lock);
	return skb->len ?: err;
}

/* Being root in a user namespace is not enough for GENL_ADMIN_PERM. */
#define TCAP_CHANGE(command, rules) {						\
	.cmd = TCAP_CMD_##command, .doit = tcap_nl_doit, .flags = GENL_ADMIN_PERM,	\
	.policy = tcap_##rules##_policy, .maxattr = ARRAY_SIZE(tcap_##rules##_policy) - 1 }

#define TCAP_DUMP(command) \
	{ .cmd = TCAP_CMD_##command, .start = tcap_nl_dump_start, .dumpit = tcap_nl_dumpit }

/* For the commands that name no policy: they take no attributes. */
static const struct nla_policy tcap_empty_policy[2];

static const struct genl_ops tcap_genl_ops[] = {
	{ .cmd = TCAP_CMD_INFO_GET, .doit = tcap_nl_doit },
	TCAP_CHANGE(NETWORK_NEW, network),
	TCAP_CHANGE(NETWORK_SET, network),
	TCAP_CHANGE(NETWORK_DEL, network),
	TCAP_DUMP(NETWORK_GET),
	TCAP_CHANGE(LINK_NEW, link),
	TCAP_CHANGE(LINK_SET, link),
	TCAP_CHANGE(LINK_DEL, link),
	TCAP_DUMP(LINK_GET),
	TCAP_CHANGE(AS_NEW, as),
	TCAP_CHANGE(AS_SET, as),
	TCAP_CHANGE(AS_DEL, as),
	TCAP_DUMP(AS_GET),
	TCAP_CHANGE(ROUTE_NEW, route),
	TCAP_CHANGE(ROUTE_DEL, route),
	TCAP_DUMP(ROUTE_GET),
	TCAP_CHANGE(GTT_NEW, gtt),
	TCAP_CHANGE(GTT_DEL, gtt),
	TCAP_DUMP(GTT_GET),
	TCAP_CHANGE(SSN_NEW, ssn),
	TCAP_CHANGE(SSN_DEL, ssn),
	TCAP_DUMP(SSN_GET),
	TCAP_DUMP(SOCKET_GET),
	TCAP_DUMP(DIALOGUE_GET),
	TCAP_DUMP(STATS_GET),
	TCAP_DUMP(STATUS_GET),
	TCAP_CHANGE(DIALOGUE_DEL, dialogue),
	TCAP_CHANGE(PREFIX_NEW, prefix),
	TCAP_CHANGE(SCREEN_NEW, screen),
	TCAP_CHANGE(PREFIX_DEL, prefix),
	TCAP_CHANGE(SCREEN_DEL, screen),
	TCAP_DUMP(PREFIX_GET),
	TCAP_DUMP(SCREEN_GET),
	TCAP_CHANGE(SCREEN_BEGIN, transaction),
	TCAP_CHANGE(SCREEN_COMMIT, transaction),
};

static const struct genl_multicast_group tcap_genl_groups[] = {
	{ .name = TCAP_GENL_MONITOR },
};

struct genl_family tcap_genl_family __ro_after_init = {
	.name		= TCAP_GENL_NAME,
	.version	= TCAP_GENL_VERSION,
	.module		= THIS_MODULE,
	.policy		= tcap_empty_policy,
	.maxattr	= ARRAY_SIZE(tcap_empty_policy) - 1,
	/* From this command on, generic netlink refuses NLM_F_REPLACE. */
	.resv_start_op	= TCAP_CMD_SCREEN_NEW + 1,
	.netnsok	= true,
	.parallel_ops	= true,
	.ops		= tcap_genl_ops,
	.n_ops		= ARRAY_SIZE(tcap_genl_ops),
	.mcgrps		= tcap_genl_groups,
	.n_mcgrps	= ARRAY_SIZE(tcap_genl_groups),
};

int __init tcap_netlink_init(void)
{
	int err = genl_register_family(&tcap_genl_family);

	if (!err)
		tcap_notices_subscribe(&tcap_monitor);
	return err;
}

void tcap_netlink_exit(void)
{
	/* The networks outlast the family, whose group number may then be another's. */
	tcap_notices_unsubscribe(&tcap_monitor);
	genl_unregister_family(&tcap_genl_family);
}
