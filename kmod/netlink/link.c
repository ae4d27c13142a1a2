// SPDX-License-Identifier: GPL-2.0
/* Links. */

#include <net/ipv6.h>

#include "m3ua/routing/server.h"
#include "objects.h"
#include "settings.h"

#define M3UA_PORT	2905

const struct nla_policy tcap_link_policy[] = {
	[TCAP_A_LINK_NAME]			= TCAP_NL_NAME,
	[TCAP_A_LINK_NETWORK]			= TCAP_NL_NAME,
	[TCAP_A_LINK_LISTEN ... TCAP_A_LINK_ROLE] = TCAP_NL_U32,
	[TCAP_A_LINK_LOCAL_ADDR]		= NLA_POLICY_EXACT_LEN(sizeof(struct in6_addr)),
	[TCAP_A_LINK_LOCAL_PORT]		= TCAP_NL_U32,
	[TCAP_A_LINK_REMOTE_ADDR]		= NLA_POLICY_EXACT_LEN(sizeof(struct in6_addr)),
	[TCAP_A_LINK_REMOTE_PORT ... TCAP_A_LINK_RECONNECT_MAX] = TCAP_NL_U32,
	[TCAP_A_LINK_DSCP]			= TCAP_NL_U32,
	[TCAP_A_LINK_DEVICE]			= { .type = NLA_NUL_STRING, .len = IFNAMSIZ - 1 },
	[TCAP_A_LINK_DRAIN_TIMER ... TCAP_A_LINK_SILENCE_TIMER] = TCAP_NL_U32,
	[TCAP_A_LINK_MAX]			= {},
};

#define SETTING(kind, field, attr, ...) \
	TCAP_##kind(struct m3ua_link_settings, field, TCAP_A_LINK_##attr, ##__VA_ARGS__)

static const struct tcap_setting tcap_link_settings[] = {
	SETTING(CHOICE, sctp.listen, LISTEN, "listen", true, false),
	SETTING(CHOICE, role, ROLE, "role", TCAP_ROLE_IPSP_DOUBLE, TCAP_ROLE_ASP),
	SETTING(NUMBER, sctp.local.port, LOCAL_PORT, "local-port", 0, 65535, 0),
	SETTING(NUMBER, sctp.remote.port, REMOTE_PORT, "remote-port", 0, 65535, 0),
	SETTING(CHOICE, disabled, DISABLED, "disabled", true, false),
	SETTING(OPTIONAL, asp_id, ASP_ID),
	SETTING(OPTIONAL, peer_asp_id, PEER_ASP_ID),
	SETTING(NUMBER, sctp.streams, STREAMS, "streams", 2, 257, 17),
	SETTING(NUMBER, sctp.sndbuf, SNDBUF, "sndbuf", 16384, 1073741824, 2 << 20),
	SETTING(NUMBER, sctp.rcvbuf, RCVBUF, "rcvbuf", 16384, 1073741824, 2 << 20),
	SETTING(TIMER, sctp.rto_initial, RTO_INITIAL, "rto-initial", 1, 1000),
	SETTING(TIMER, sctp.rto_min, RTO_MIN, "rto-min", 1, M3UA_RTO_MIN),
	SETTING(NUMBER, sctp.rto_max, RTO_MAX, "rto-max", 1, 65535, M3UA_RTO_MAX),
	SETTING(NUMBER, sctp.sack_delay, SACK_DELAY, "sack-delay", 1, 500, 100),
	SETTING(TIMER, sctp.path_heartbeat, PATH_HEARTBEAT, "path-heartbeat", 0, 5000),
	SETTING(NUMBER, sctp.path_retries, PATH_RETRIES, "path-retries", 1, 65535,
		M3UA_PATH_RETRIES),
	SETTING(NUMBER, sctp.assoc_retries, ASSOC_RETRIES, "assoc-retries", 1, 65535,
		M3UA_ASSOC_RETRIES),
	SETTING(TIMER, heartbeat, HEARTBEAT, "heartbeat", 0, 30000),
	SETTING(TIMER, ack_timer, ACK_TIMER, "ack-timer", 1, 2000),
	SETTING(TIMER, timers.reconnect_min, RECONNECT_MIN, "reconnect-min", 1, 100),
	SETTING(TIMER, timers.reconnect_max, RECONNECT_MAX, "reconnect-max", 1, 5000),
	SETTING(NUMBER, sctp.dscp, DSCP, "dscp", 0, 63, 0),
	SETTING(NUMBER, timers.drain, DRAIN_TIMER, "drain-timer", 0, 60000, 5000),
	SETTING(TIMER, timers.silence, SILENCE_TIMER, "silence-timer", 0, TCAP_UNSET),
	{}
};

struct m3ua_link *tcap_link_find(const struct net *net, const char *name)
{
	const struct tcap_network *network;
	struct m3ua_link *link;
	unsigned int slot;

	list_for_each_entry(network, &tcap_net(net)->networks, node) {
		for (slot = 0; slot < TCAP_LINKS_MAX; slot++) {
			link = network->m3ua->links[slot];
			if (link && !strcmp(link->name, name))
				return link;
		}
	}
	return NULL;
}

static bool tcap_addr_is_any(const struct in6_addr *addr)
{
	return ipv6_addr_any(addr) || (ipv6_addr_v4mapped(addr) && !addr->s6_addr32[3]);
}

static int tcap_read_addrs(struct genl_info *info, int type, struct m3ua_endpoint *end)
{
	const struct nlattr *attr;
	struct in6_addr addr;
	unsigned int i;

	if (info->attrs[type])
		*end = (struct m3ua_endpoint){ .port = end->port };
	tcap_nl_for_each(attr, info, type) {
		addr = nla_get_in6_addr(attr);
		if (tcap_addr_is_any(&addr)) {
			if (type == TCAP_A_LINK_REMOTE_ADDR)
				return tcap_nl_refuse(info, attr, -EINVAL,
						      "remote must be the peer's own address");
			if (end->count || tcap_nl_next(info, type, attr))
				return tcap_nl_refuse(info, attr, -EINVAL,
						      "local cannot list any beside other addresses");
			return 0;
		}
		if (end->count == TCAP_LINK_ADDRS_MAX)
			return tcap_nl_refuse(info, attr, -E2BIG,
					      "local and remote may each have 8 addresses");
		for (i = 0; i < end->count; i++) {
			if (ipv6_addr_equal(&addr, &end->addrs[i]))
				return tcap_nl_refuse(info, attr, -EINVAL,
						      "local or remote has an address twice");
		}
		end->addrs[end->count++] = addr;
	}
	return 0;
}

static int tcap_check_link(struct genl_info *info, const struct m3ua_link_settings *settings)
{
	struct nlattr **attrs = info->attrs;

	if (!settings->sctp.remote.count)
		return tcap_nl_refuse(info, NULL, -EINVAL, "remote is missing");
	if (settings->sctp.listen && !settings->sctp.local.port)
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_LOCAL_PORT], -EINVAL,
				      "local-port cannot be 0 on a link that listens");
	if (!settings->sctp.listen && !settings->sctp.remote.port)
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_REMOTE_PORT], -EINVAL,
				      "remote-port cannot be 0 on a link that connects");
	if (settings->sctp.rto_min > settings->sctp.rto_max)
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_RTO_MIN] ?:
					    attrs[TCAP_A_LINK_RTO_MAX],
				      -ERANGE, "rto-min must not be above rto-max");
	if (settings->timers.reconnect_min > settings->timers.reconnect_max)
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_RECONNECT_MIN] ?:
					    attrs[TCAP_A_LINK_RECONNECT_MAX],
				      -ERANGE, "reconnect-min must not be above reconnect-max");
	return 0;
}

static int tcap_read_link(struct genl_info *info, struct m3ua_link_settings *settings)
{
	const struct nlattr *listen = info->attrs[TCAP_A_LINK_LISTEN];

	if (tcap_nl_creates(info)) {
		*settings = (struct m3ua_link_settings){};
		tcap_settings_reset(tcap_link_settings, settings);
		if (listen && nla_get_u32(listen)) {
			settings->role = TCAP_ROLE_SGP;
			settings->sctp.local.port = M3UA_PORT;
		} else {
			settings->sctp.remote.port = M3UA_PORT;
		}
	}
	if (info->attrs[TCAP_A_LINK_DEVICE])
		nla_strscpy(settings->sctp.device, info->attrs[TCAP_A_LINK_DEVICE], IFNAMSIZ);
	return tcap_settings_read(tcap_link_settings, settings, info->attrs, info) ?:
	       tcap_read_addrs(info, TCAP_A_LINK_LOCAL_ADDR, &settings->sctp.local) ?:
	       tcap_read_addrs(info, TCAP_A_LINK_REMOTE_ADDR, &settings->sctp.remote) ?:
	       tcap_check_link(info, settings);
}

static int tcap_explain_link(struct genl_info *info, int err)
{
	struct nlattr **attrs = info->attrs;

	switch (err) {
	case -ENOSPC:
		return tcap_nl_refuse(info, NULL, err, "a network can have 256 links");
	case -EXDEV:
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_STREAMS], -EINVAL,
				      "streams must be the same on all links that listen there");
	case -EADDRINUSE:
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_LOCAL_PORT], err,
				      "local-port is in use");
	case -ENODEV:
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_DEVICE], err,
				      "device does not exist");
	case -EACCES:
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_LOCAL_PORT], err,
				      "local-port needs CAP_NET_BIND_SERVICE");
	case -EADDRNOTAVAIL:
	case -EINVAL:
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_LOCAL_ADDR], -EADDRNOTAVAIL,
				      "local is not an address that this host can listen on");
	case -EAFNOSUPPORT:
	case -EPROTONOSUPPORT:
	case -ESOCKTNOSUPPORT:
		return tcap_nl_refuse(info, attrs[TCAP_A_LINK_LOCAL_ADDR], err,
				      "this kernel lacks SCTP for the family of local");
	default:
		return err;
	}
}

/* NULL if there is no such link, and the request may make one. */
static struct m3ua_link *tcap_named_link(struct genl_info *info)
{
	const struct nlattr *key = info->attrs[TCAP_A_LINK_NAME];
	const struct nlattr *network = info->attrs[TCAP_A_LINK_NETWORK];
	struct m3ua_link *link;

	if (!tcap_nl_name(info, key))
		return ERR_PTR(-EINVAL);
	link = tcap_link_find(genl_info_net(info), nla_data(key));
	if (!link)
		return tcap_nl_creates(info) ? NULL :
		       tcap_nl_refuse(info, key, ERR_PTR(-ENOENT), "link does not exist");
	if (tcap_nl_creates(info) && !tcap_nl_replaces(info))
		return tcap_nl_refuse(info, key, ERR_PTR(-EEXIST), "name is that of another link");
	if (tcap_nl_names_other(network, link->network))
		return tcap_nl_refuse(info, network, ERR_PTR(-EOPNOTSUPP),
				      "network cannot change while the link exists");
	return link;
}

int tcap_nl_link_set(struct genl_info *info)
{
	struct m3ua_link *link = tcap_named_link(info);
	struct m3ua_link_settings settings;
	struct tcap_network *network;
	int err;

	if (IS_ERR(link))
		return PTR_ERR(link);
	if (link)
		settings = link->settings;
	err = tcap_read_link(info, &settings);
	if (err)
		return err;
	if (link)
		return tcap_explain_link(info, m3ua_link_change(link, &settings));

	network = tcap_nl_network(info, info->attrs[TCAP_A_LINK_NETWORK]);
	if (IS_ERR(network))
		return PTR_ERR(network);
	link = m3ua_link_create(network, nla_data(info->attrs[TCAP_A_LINK_NAME]), &settings);
	return tcap_explain_link(info, PTR_ERR_OR_ZERO(link));
}

int tcap_nl_link_del(struct genl_info *info)
{
	struct m3ua_link *link = tcap_named_link(info);

	if (IS_ERR(link))
		return PTR_ERR(link);
	m3ua_link_destroy(link);
	return 0;
}

static int tcap_put_addrs(struct sk_buff *skb, int type, const struct m3ua_endpoint *end)
{
	unsigned int i;

	for (i = 0; i < end->count; i++) {
		if (nla_put_in6_addr(skb, type, &end->addrs[i]))
			return -EMSGSIZE;
	}
	return 0;
}

static int tcap_put_paths(struct sk_buff *skb, const struct m3ua_paths *paths)
{
	const struct m3ua_path *path;
	struct nlattr *nest;

	for (path = paths->list; path < paths->list + paths->count; path++) {
		nest = nla_nest_start(skb, TCAP_A_LINK_PATH);
		if (!nest || nla_put_in6_addr(skb, TCAP_A_PATH_ADDR, &path->addr) ||
		    nla_put_u32(skb, TCAP_A_PATH_STATE, path->state) ||
		    nla_put_u32(skb, TCAP_A_PATH_RTT, path->rtt))
			return -EMSGSIZE;
		nla_nest_end(skb, nest);
	}
	return nla_put_u32(skb, TCAP_A_LINK_PATHS_DOWN, paths->down);
}

int tcap_nl_put_link(struct sk_buff *skb, struct m3ua_link *link)
{
	int queued = READ_ONCE(link->transport.tx_tail) - READ_ONCE(link->transport.tx_head);
	bool refusing = jiffies - link->refused_at < TCAP_REFUSAL_MEMORY;

	lockdep_assert_held(&link->network->m3ua->lock);
	return nla_put_string(skb, TCAP_A_LINK_NAME, link->name) ?:
	       nla_put_string(skb, TCAP_A_LINK_NETWORK, link->network->name) ?:
	       tcap_put_addrs(skb, TCAP_A_LINK_LOCAL_ADDR, &link->settings.sctp.local) ?:
	       tcap_put_addrs(skb, TCAP_A_LINK_REMOTE_ADDR, &link->settings.sctp.remote) ?:
	       tcap_settings_put(tcap_link_settings, &link->settings, skb) ?:
	       nla_put_string(skb, TCAP_A_LINK_DEVICE, link->settings.sctp.device) ?:
	       nla_put_string(skb, TCAP_A_LINK_REFUSAL, refusing ? link->refusal : "") ?:
	       tcap_put_paths(skb, &link->paths) ?:
	       nla_put_u32(skb, TCAP_A_LINK_STATE, link->state) ?:
	       nla_put_u32(skb, TCAP_A_LINK_STATE_AGE, (jiffies - link->state_since) / HZ) ?:
	       nla_put_string(skb, TCAP_A_LINK_REASON, link->reason) ?:
	       nla_put_u32(skb, TCAP_A_LINK_OUT_STREAMS, READ_ONCE(link->transport.out_streams)) ?:
	       nla_put_u32(skb, TCAP_A_LINK_QUEUED, max(queued, 0));
}

int tcap_nl_link_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	struct m3ua_link *link;
	void *header;
	int err;

	for (; dump->cursor->index < TCAP_LINKS_MAX; dump->cursor->index++) {
		link = network->m3ua->links[dump->cursor->index];
		if (!link)
			continue;
		header = tcap_dump_start(dump, TCAP_CMD_LINK_NEW);
		mutex_lock(&network->m3ua->lock);
		err = tcap_dump_end(dump, header, !header || tcap_nl_put_link(dump->skb, link));
		mutex_unlock(&network->m3ua->lock);
		if (err)
			return err;
	}
	return 0;
}
