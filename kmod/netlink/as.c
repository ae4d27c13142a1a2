// SPDX-License-Identifier: GPL-2.0
/* Application servers. */

#include "m3ua/routing/server.h"
#include "objects.h"
#include "settings.h"

const struct nla_policy tcap_as_policy[] = {
	[TCAP_A_AS_NAME ... TCAP_A_AS_LINK]		= TCAP_NL_NAME,
	[TCAP_A_AS_MODE ... TCAP_A_AS_RECOVERY_QUEUE]	= TCAP_NL_U32,
	[TCAP_A_AS_SSN ... TCAP_A_AS_STANDBY]		= TCAP_NL_U32,
	[TCAP_A_AS_MAX]					= {},
};

#define SETTING(kind, field, attr, ...) \
	TCAP_##kind(struct m3ua_as_settings, field, TCAP_A_AS_##attr, ##__VA_ARGS__)

static const struct tcap_setting tcap_as_settings[] = {
	SETTING(CHOICE, mode, MODE, "mode", TCAP_MODE_BROADCAST, TCAP_MODE_ANY),
	SETTING(OPTIONAL, context, CONTEXT),
	SETTING(OPTIONAL, peer_context, PEER_CONTEXT),
	SETTING(OPTIONAL, appearance, APPEARANCE),
	SETTING(CHOICE, do_register, REGISTER, "register", true, false),
	SETTING(TIMER, recovery_timer, RECOVERY_TIMER, "recovery-timer", 0, 2000),
	SETTING(NUMBER, recovery_queue, RECOVERY_QUEUE, "recovery-queue", 0, 65536, 1024),
	SETTING(CHOICE, standby, STANDBY, "standby", true, false),
	{}
};

struct tcap_as_request {
	struct m3ua_as_settings settings;
	struct tcap_network *network;
	struct m3ua_link *links[TCAP_AS_LINKS_MAX];
	unsigned int count;
};

struct m3ua_as *tcap_as_find(const struct net *net, const char *name)
{
	const struct tcap_network *network;
	struct m3ua_as *as;
	unsigned int slot;

	list_for_each_entry(network, &tcap_net(net)->networks, node) {
		for (slot = 0; slot < TCAP_SERVERS_MAX; slot++) {
			as = network->m3ua->servers[slot];
			if (as && !strcmp(as->name, name))
				return as;
		}
	}
	return NULL;
}

/* NULL if there is no such server, and the request may make one. */
static struct m3ua_as *tcap_named_as(struct genl_info *info)
{
	const struct nlattr *key = info->attrs[TCAP_A_AS_NAME];
	const struct nlattr *network = info->attrs[TCAP_A_AS_NETWORK];
	struct m3ua_as *as;

	if (!tcap_nl_name(info, key))
		return ERR_PTR(-EINVAL);
	as = tcap_as_find(genl_info_net(info), nla_data(key));
	if (!as)
		return tcap_nl_creates(info) ? NULL :
		       tcap_nl_refuse(info, key, ERR_PTR(-ENOENT), "as does not exist");
	if (tcap_nl_creates(info) && !tcap_nl_replaces(info))
		return tcap_nl_refuse(info, key, ERR_PTR(-EEXIST), "name is that of another as");
	if (tcap_nl_names_other(network, as->network))
		return tcap_nl_refuse(info, network, ERR_PTR(-EOPNOTSUPP),
				      "network cannot change while the as exists");
	return as;
}

static int tcap_read_member(struct genl_info *info, const struct nlattr *attr,
			    struct tcap_as_request *request)
{
	struct m3ua_link *link = tcap_link_find(genl_info_net(info), nla_data(attr));
	unsigned int i;

	if (!link)
		return tcap_nl_refuse(info, attr, -ENOENT, "link does not exist");
	request->network = request->network ?: link->network;
	if (link->network != request->network)
		return tcap_nl_refuse(info, attr, -EINVAL, "link belongs to another network");
	if (request->count == TCAP_AS_LINKS_MAX)
		return tcap_nl_refuse(info, attr, -E2BIG, "link may be given 16 times");
	for (i = 0; i < request->count; i++) {
		if (request->links[i] == link)
			return tcap_nl_refuse(info, attr, -EINVAL, "link is given twice");
	}
	request->links[request->count++] = link;
	return 0;
}

static int tcap_read_members(struct genl_info *info, const struct m3ua_as *as,
			     struct tcap_as_request *request)
{
	const struct nlattr *attr = tcap_nl_next(info, TCAP_A_AS_LINK, NULL);
	const struct m3ua_member *member;
	int err;

	if (!attr && !tcap_nl_creates(info)) {
		m3ua_for_each_member(member, as)
			request->links[request->count++] = member->link;
	}
	if (attr && attr == info->attrs[TCAP_A_AS_LINK] && !nla_strcmp(attr, ""))
		return 0;
	tcap_nl_for_each(attr, info, TCAP_A_AS_LINK) {
		err = tcap_read_member(info, attr, request);
		if (err)
			return err;
	}
	return 0;
}

/* TCAP_UNSET alone is none. */
static int tcap_read_subsystems(struct genl_info *info, struct m3ua_as_settings *settings)
{
	const struct nlattr *attr = info->attrs[TCAP_A_AS_SSN];
	u32 ssn;

	if (!attr)
		return 0;
	settings->ssn_count = 0;
	if (nla_get_u32(attr) == TCAP_UNSET && attr == tcap_nl_next(info, TCAP_A_AS_SSN, NULL))
		return 0;
	tcap_nl_for_each(attr, info, TCAP_A_AS_SSN) {
		ssn = nla_get_u32(attr);
		if (ssn < 2 || ssn > U8_MAX)
			return tcap_nl_refuse(info, attr, -ERANGE, "ssn must be from 2 to 255");
		if (settings->ssn_count == TCAP_AS_SSNS_MAX)
			return tcap_nl_refuse(info, attr, -E2BIG, "ssn may be given 8 times");
		settings->ssns[settings->ssn_count++] = ssn;
	}
	return 0;
}

/* Only the routing context tells the servers of one link apart. */
static int tcap_check_contexts(struct genl_info *info, const struct m3ua_as *as,
			       const struct tcap_as_request *request)
{
	const struct m3ua_as_settings *own = &request->settings, *other;
	const struct nlattr *attr = info->attrs[TCAP_A_AS_CONTEXT];
	const struct m3ua_member *member;
	unsigned int i;

	if (own->do_register && own->context != TCAP_UNSET)
		return tcap_nl_refuse(info, attr, -EINVAL,
				      "context cannot be given with register, which asks for one");
	for (i = 0; i < request->count; i++) {
		m3ua_for_each_member_of_link(member, request->links[i]) {
			other = &member->as->settings;
			if (member->as != as && other->context == own->context &&
			    !own->do_register && !other->do_register)
				return tcap_nl_refuse(info, attr, -EADDRINUSE,
						      "context must differ from that of the link's other as");
		}
	}
	return 0;
}

static int tcap_read_as(struct genl_info *info, const struct m3ua_as *as,
			struct tcap_as_request *request)
{
	const struct nlattr *network = info->attrs[TCAP_A_AS_NETWORK];
	int err;

	if (tcap_nl_creates(info))
		tcap_settings_reset(tcap_as_settings, &request->settings);
	else
		request->settings = as->settings;
	if (as)
		request->network = as->network;
	else if (network)
		request->network = tcap_nl_network(info, network);

	err = PTR_ERR_OR_ZERO(request->network) ?:
	      tcap_settings_read(tcap_as_settings, &request->settings, info->attrs, info) ?:
	      tcap_read_subsystems(info, &request->settings) ?:
	      tcap_read_members(info, as, request) ?: tcap_check_contexts(info, as, request);
	if (!err && !request->network)
		request->network = tcap_nl_network(info, NULL);
	return err ?: PTR_ERR_OR_ZERO(request->network);
}

int tcap_nl_as_set(struct genl_info *info)
{
	struct m3ua_as *old = tcap_named_as(info), *as = old;
	struct tcap_as_request request = {};
	int err;

	err = PTR_ERR_OR_ZERO(old) ?: tcap_read_as(info, old, &request);
	if (err)
		return err;
	if (!old)
		as = m3ua_server_create(request.network, nla_data(info->attrs[TCAP_A_AS_NAME]));
	if (as == ERR_PTR(-ENOSPC))
		return tcap_nl_refuse(info, NULL, -ENOSPC, "a network can have 256 of as");
	if (IS_ERR(as))
		return PTR_ERR(as);

	err = m3ua_as_change(as, &request.settings, request.links, request.count);
	if (err && !old)
		m3ua_server_destroy(as);
	return err;
}

int tcap_nl_as_del(struct genl_info *info)
{
	struct m3ua_as *as = tcap_named_as(info);

	if (IS_ERR(as))
		return PTR_ERR(as);
	m3ua_server_destroy(as);
	return 0;
}

int tcap_nl_put_as(struct sk_buff *skb, struct m3ua_as *as)
{
	const struct m3ua_member *member;
	unsigned int i;

	lockdep_assert_held(&as->network->m3ua->lock);
	if (nla_put_string(skb, TCAP_A_AS_NAME, as->name) ||
	    nla_put_string(skb, TCAP_A_AS_NETWORK, as->network->name))
		return -EMSGSIZE;
	m3ua_for_each_member(member, as) {
		if (nla_put_string(skb, TCAP_A_AS_LINK, member->link->name) ||
		    (as->active & BIT(member->slot) &&
		     nla_put_string(skb, TCAP_A_AS_ACTIVE_LINK, member->link->name)))
			return -EMSGSIZE;
	}
	for (i = 0; i < as->settings.ssn_count; i++) {
		if (nla_put_u32(skb, TCAP_A_AS_SSN, as->settings.ssns[i]))
			return -EMSGSIZE;
	}
	return tcap_settings_put(tcap_as_settings, &as->settings, skb) ?:
	       nla_put_u32(skb, TCAP_A_AS_WAITING, m3ua_as_waiting(as)) ?:
	       nla_put_u32(skb, TCAP_A_AS_STATE, as->state) ?:
	       nla_put_u32(skb, TCAP_A_AS_QUEUED, READ_ONCE(m3ua_server(as)->recovery.count));
}

int tcap_nl_as_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	struct m3ua_as *as;
	void *header;
	int err;

	for (; dump->cursor->index < TCAP_SERVERS_MAX; dump->cursor->index++) {
		as = network->m3ua->servers[dump->cursor->index];
		if (!as)
			continue;
		header = tcap_dump_start(dump, TCAP_CMD_AS_NEW);
		mutex_lock(&network->m3ua->lock);
		err = tcap_dump_end(dump, header, !header || tcap_nl_put_as(dump->skb, as));
		mutex_unlock(&network->m3ua->lock);
		if (err)
			return err;
	}
	return 0;
}
