// SPDX-License-Identifier: GPL-2.0
/* Who may bind a subsystem. IDs are those of the caller's user namespace. */

#include <linux/cred.h>
#include <net/sock.h>

#include "codec/sccp.h"
#include "objects.h"
#include "socket/table.h"

const struct nla_policy tcap_ssn_policy[] = {
	[TCAP_A_SSN_NETWORK]			= TCAP_NL_NAME,
	[TCAP_A_SSN_NUMBER ... TCAP_A_SSN_GID]	= TCAP_NL_U32,
};

static u32 tcap_optional(const struct nlattr *attr)
{
	return attr ? nla_get_u32(attr) : TCAP_UNSET;
}

int tcap_nl_ssn_set(struct genl_info *info)
{
	struct tcap_network *network = tcap_nl_network(info, info->attrs[TCAP_A_SSN_NETWORK]);
	const struct nlattr *number = info->attrs[TCAP_A_SSN_NUMBER];
	struct tcap_grant grant = {
		.uid = make_kuid(current_user_ns(), tcap_optional(info->attrs[TCAP_A_SSN_UID])),
		.gid = make_kgid(current_user_ns(), tcap_optional(info->attrs[TCAP_A_SSN_GID])),
		.exists = info->genlhdr->cmd == TCAP_CMD_SSN_NEW,
	};
	u32 ssn = tcap_optional(number);
	bool existed;

	if (IS_ERR(network))
		return PTR_ERR(network);
	if (!number)
		return tcap_nl_refuse(info, NULL, -EINVAL, "ssn number is missing");
	if (ssn <= SCCP_SSN_MANAGEMENT || ssn >= SCCP_SSNS)
		return tcap_nl_refuse(info, number, -ERANGE, "ssn number must be from 2 to 255");

	existed = network->sockets->subsystems[ssn].grant.exists;
	if (!grant.exists && !existed)
		return tcap_nl_refuse(info, number, -ENOENT, "ssn does not exist");
	if (grant.exists && existed && !tcap_nl_replaces(info))
		return tcap_nl_refuse(info, number, -EEXIST, "ssn exists already");
	tcap_ssn_set_grant(network, ssn, grant);
	return 0;
}

static int tcap_put_grant(struct tcap_dump *dump, const struct tcap_network *network,
			  const struct tcap_grant *grant)
{
	struct user_namespace *ns = sk_user_ns(NETLINK_CB(dump->cb->skb).sk);
	struct sk_buff *skb = dump->skb;

	return nla_put_string(skb, TCAP_A_SSN_NETWORK, network->name) ?:
	       nla_put_u32(skb, TCAP_A_SSN_NUMBER, dump->cursor->index) ?:
	       nla_put_u32(skb, TCAP_A_SSN_UID,
			   uid_valid(grant->uid) ? from_kuid_munged(ns, grant->uid) : TCAP_UNSET) ?:
	       nla_put_u32(skb, TCAP_A_SSN_GID,
			   gid_valid(grant->gid) ? from_kgid_munged(ns, grant->gid) : TCAP_UNSET);
}

int tcap_nl_ssn_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	const struct tcap_grant *grant;
	void *header;

	for (; dump->cursor->index < SCCP_SSNS; dump->cursor->index++) {
		grant = &network->sockets->subsystems[dump->cursor->index].grant;
		if (!grant->exists)
			continue;
		header = tcap_dump_start(dump, TCAP_CMD_SSN_NEW);
		if (tcap_dump_end(dump, header, !header || tcap_put_grant(dump, network, grant)))
			return -EMSGSIZE;
	}
	return 0;
}
