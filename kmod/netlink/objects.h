/* SPDX-License-Identifier: GPL-2.0 */
/* Each kind of object: its policy, its commands, and its attributes in a message. */
#ifndef TCAP_NETLINK_OBJECTS_H
#define TCAP_NETLINK_OBJECTS_H

#include "family.h"

struct m3ua_as;
struct m3ua_link;

extern const struct nla_policy tcap_network_policy[TCAP_A_NETWORK_MAX + 1];
int tcap_nl_network_set(struct genl_info *info);
int tcap_nl_network_del(struct genl_info *info);
int tcap_nl_network_dump(struct tcap_dump *dump, struct tcap_network *network);
int tcap_nl_put_network(struct sk_buff *skb, struct tcap_network *network);

extern const struct nla_policy tcap_link_policy[TCAP_A_LINK_MAX + 1];
int tcap_nl_link_set(struct genl_info *info);
int tcap_nl_link_del(struct genl_info *info);
int tcap_nl_link_dump(struct tcap_dump *dump, struct tcap_network *network);
int tcap_nl_put_link(struct sk_buff *skb, struct m3ua_link *link);
struct m3ua_link *tcap_link_find(const struct net *net, const char *name);

extern const struct nla_policy tcap_as_policy[TCAP_A_AS_MAX + 1];
int tcap_nl_as_set(struct genl_info *info);
int tcap_nl_as_del(struct genl_info *info);
int tcap_nl_as_dump(struct tcap_dump *dump, struct tcap_network *network);
int tcap_nl_put_as(struct sk_buff *skb, struct m3ua_as *as);
struct m3ua_as *tcap_as_find(const struct net *net, const char *name);

extern const struct nla_policy tcap_route_policy[TCAP_A_ROUTE_MAX + 1];
int tcap_nl_route_set(struct genl_info *info);
int tcap_nl_route_dump(struct tcap_dump *dump, struct tcap_network *network);

extern const struct nla_policy tcap_gtt_policy[TCAP_A_GTT_MAX + 1];
int tcap_nl_gtt_new(struct genl_info *info);
int tcap_nl_gtt_del(struct genl_info *info);
int tcap_nl_gtt_dump(struct tcap_dump *dump, struct tcap_network *network);

extern const struct nla_policy tcap_ssn_policy[TCAP_A_SSN_MAX + 1];
int tcap_nl_ssn_set(struct genl_info *info);
int tcap_nl_ssn_dump(struct tcap_dump *dump, struct tcap_network *network);

extern const struct nla_policy tcap_screen_policy[TCAP_A_SCREEN_APPLICATION + 1];
extern const struct nla_policy tcap_prefix_policy[TCAP_A_PREFIX_MAX + 1];
extern const struct nla_policy tcap_transaction_policy[TCAP_A_SCREEN_TRANSACTION + 1];
int tcap_nl_screening_begin(struct genl_info *info);
int tcap_nl_screening_change(struct genl_info *info);
int tcap_nl_screening_commit(struct genl_info *info);
int tcap_nl_screen_dump(struct tcap_dump *dump, struct tcap_network *network);
int tcap_nl_prefix_dump(struct tcap_dump *dump, struct tcap_network *network);

extern const struct nla_policy tcap_dialogue_policy[TCAP_A_DIALOGUE_MAX + 1];
int tcap_nl_dialogue_del(struct genl_info *info);
int tcap_nl_dialogue_dump(struct tcap_dump *dump, struct tcap_network *network);
int tcap_nl_socket_dump(struct tcap_dump *dump, struct tcap_network *network);

extern struct notifier_block tcap_monitor;

int tcap_nl_stats_dump(struct tcap_dump *dump, struct tcap_network *network);

int tcap_nl_status_dump(struct tcap_dump *dump, struct tcap_network *network);
int tcap_nl_put_status(struct sk_buff *skb, const struct tcap_network *network,
		       const struct tcap_rec_status *status);

#endif
