/* SPDX-License-Identifier: GPL-2.0 */
/* The generic netlink family, and what its objects share. */
#ifndef TCAP_NETLINK_FAMILY_H
#define TCAP_NETLINK_FAMILY_H

#include <net/genetlink.h>

#include "core/network.h"

#define TCAP_NL_NAME	{ .type = NLA_NUL_STRING, .len = TCAP_NAME_SIZE - 1 }
#define TCAP_NL_U32	{ .type = NLA_U32 }

/* Says why a request fails, and which attribute is to blame, if any. Gives @err. */
#define tcap_nl_refuse(info, attr, err, sentence) \
	({ NL_SET_ERR_MSG_ATTR((info)->extack, attr, sentence); (err); })

/* Likewise, with a sentence from elsewhere that outlasts the request. */
static inline int tcap_nl_refuse_with(struct genl_info *info, const struct nlattr *attr, int err,
				      const char *sentence)
{
	NL_SET_BAD_ATTR(info->extack, attr);
	info->extack->_msg = sentence;
	return err;
}

/* Where a dump goes on: the network's ID, and a place within the network. */
struct tcap_cursor {
	u32 network;
	u32 index;
	u64 inner;
};

/**
 * struct tcap_dump - one buffer of a dump
 * @skb: the buffer
 * @cb: the request
 * @cursor: it is zero again for each network
 */
struct tcap_dump {
	struct sk_buff *skb;
	struct netlink_callback *cb;
	struct tcap_cursor *cursor;
};

/**
 * struct tcap_nl_command - what a command does, under config_lock
 * @doit: carries a request out
 * @dump: dumps a network's objects; -EMSGSIZE asks for another buffer
 */
struct tcap_nl_command {
	int (*doit)(struct genl_info *info);
	int (*dump)(struct tcap_dump *dump, struct tcap_network *network);
};

extern struct genl_family tcap_genl_family;

/* NEW may create an object; with NLM_F_REPLACE it may also find one. */
static inline bool tcap_nl_creates(const struct genl_info *info)
{
	u8 cmd = info->genlhdr->cmd;

	return cmd == TCAP_CMD_NETWORK_NEW || cmd == TCAP_CMD_LINK_NEW || cmd == TCAP_CMD_AS_NEW;
}

static inline bool tcap_nl_replaces(const struct genl_info *info)
{
	return info->nlhdr->nlmsg_flags & NLM_F_REPLACE;
}

/* Steps through the repetitions of a list's attribute. */
struct nlattr *tcap_nl_next(const struct genl_info *info, int type, const struct nlattr *after);

#define tcap_nl_for_each(attr, info, type) \
	for (attr = NULL; (attr = tcap_nl_next(info, type, attr));)

static inline bool tcap_nl_names_other(const struct nlattr *attr,
				       const struct tcap_network *network)
{
	return attr && strcasecmp(nla_data(attr), network->name);
}

const char *tcap_nl_name(struct genl_info *info, const struct nlattr *attr);
struct tcap_network *tcap_nl_network(struct genl_info *info, const struct nlattr *attr);
int tcap_nl_check_pc(struct genl_info *info, const struct nlattr *attr, u8 pc_bits);

void *tcap_dump_start(struct tcap_dump *dump, enum tcap_cmd cmd);
int tcap_dump_end(struct tcap_dump *dump, void *header, int err);

int tcap_netlink_init(void);
void tcap_netlink_exit(void);

#endif
