// SPDX-License-Identifier: GPL-2.0
/* Routes. */

#include "m3ua/routing/route.h"
#include "objects.h"
#include "settings.h"

const struct nla_policy tcap_route_policy[] = {
	[TCAP_A_ROUTE_NETWORK]					= TCAP_NL_NAME,
	[TCAP_A_ROUTE_PC ... TCAP_A_ROUTE_WILDCARD]		= TCAP_NL_U32,
	[TCAP_A_ROUTE_AS]					= TCAP_NL_NAME,
	[TCAP_A_ROUTE_PRIORITY ... TCAP_A_ROUTE_CONCERNED]	= TCAP_NL_U32,
	[TCAP_A_ROUTE_FROM]					= TCAP_NL_U32,
};

struct tcap_route_fields {
	u32 pc;
	u32 wildcard;
	u32 priority;
	u32 concerned;
	u32 from;
};

#define SETTING(kind, field, attr, ...) \
	TCAP_##kind(struct tcap_route_fields, field, TCAP_A_ROUTE_##attr, ##__VA_ARGS__)

static const struct tcap_setting tcap_route_settings[] = {
	SETTING(OPTIONAL, pc, PC),
	SETTING(NUMBER, wildcard, WILDCARD, "wildcard", 0, 24, 0),
	SETTING(NUMBER, priority, PRIORITY, "priority", 0, 255, 0),
	SETTING(CHOICE, concerned, CONCERNED, "concerned", true, false),
	SETTING(OPTIONAL, from, FROM),
	{}
};

static struct m3ua_as *tcap_route_server(struct genl_info *info)
{
	const struct nlattr *network = info->attrs[TCAP_A_ROUTE_NETWORK];
	const struct nlattr *name = info->attrs[TCAP_A_ROUTE_AS];
	struct m3ua_as *as;

	if (!name)
		return tcap_nl_refuse(info, NULL, ERR_PTR(-EINVAL), "as is missing");
	as = tcap_as_find(genl_info_net(info), nla_data(name));
	if (!as)
		return tcap_nl_refuse(info, name, ERR_PTR(-ENOENT), "as does not exist");
	if (tcap_nl_names_other(network, as->network))
		return tcap_nl_refuse(info, network, ERR_PTR(-EINVAL),
				      "network is not that of the as");
	return as;
}

static int tcap_read_route(struct genl_info *info, const struct m3ua_as *as,
			   struct tcap_route_fields *fields)
{
	const struct nlattr *pc = info->attrs[TCAP_A_ROUTE_PC];
	int err;

	if (!pc)
		return tcap_nl_refuse(info, NULL, -EINVAL, "point-code is missing");
	tcap_settings_reset(tcap_route_settings, fields);
	err = tcap_settings_read(tcap_route_settings, fields, info->attrs, info) ?:
	      tcap_nl_check_pc(info, pc, as->network->format.pc_bits);
	if (err)
		return err;
	if (fields->pc & (BIT(fields->wildcard) - 1))
		return tcap_nl_refuse(info, pc, -EINVAL,
				      "point-code has bits set that wildcard ignores");
	if (fields->from != TCAP_UNSET && fields->from >> as->network->format.pc_bits)
		return tcap_nl_refuse(info, info->attrs[TCAP_A_ROUTE_FROM], -ERANGE,
				      "from is too large for the network's pc-format");
	if (fields->concerned && fields->wildcard)
		return tcap_nl_refuse(info, info->attrs[TCAP_A_ROUTE_CONCERNED], -EINVAL,
				      "concerned needs one point code, without wildcard");
	return 0;
}

int tcap_nl_route_set(struct genl_info *info)
{
	const struct nlattr *pc = info->attrs[TCAP_A_ROUTE_PC];
	struct m3ua_as *as = tcap_route_server(info);
	struct tcap_route_fields fields;
	struct m3ua_route route;
	u32 key;
	int err;

	err = PTR_ERR_OR_ZERO(as) ?: tcap_read_route(info, as, &fields);
	if (err)
		return err;
	key = m3ua_pc_key(fields.pc, fields.wildcard);
	route = (struct m3ua_route){ as, fields.priority, fields.concerned, fields.from };
	if (info->genlhdr->cmd == TCAP_CMD_ROUTE_DEL)
		err = m3ua_route_delete(key, as);
	else
		err = m3ua_route_add(key, &route, tcap_nl_replaces(info));

	switch (err) {
	case -ENOENT:
		return tcap_nl_refuse(info, pc, err, "route does not exist");
	case -EEXIST:
		return tcap_nl_refuse(info, pc, err, "route exists already");
	case -ENOSPC:
		return tcap_nl_refuse(info, pc, err,
				      "a network can have 4096 routes, and 8 to one point-code");
	default:
		return err;
	}
}

static int tcap_put_route(struct sk_buff *skb, u32 key, const struct m3ua_route *route)
{
	struct tcap_route_fields fields = {
		m3ua_key_pc(key), m3ua_key_wildcard(key), route->priority, route->concerned,
		route->from,
	};

	return nla_put_string(skb, TCAP_A_ROUTE_NETWORK, route->as->network->name) ?:
	       nla_put_string(skb, TCAP_A_ROUTE_AS, route->as->name) ?:
	       tcap_settings_put(tcap_route_settings, &fields, skb) ?:
	       nla_put_u32(skb, TCAP_A_ROUTE_STATUS, m3ua_route_status(route->as, key));
}

int tcap_nl_route_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	struct tcap_cursor *cursor = dump->cursor;
	const struct m3ua_destination *dest;
	const struct m3ua_route *route;
	unsigned long key;
	void *header;

	xa_for_each_start(&network->routing->destinations.entries, key, dest, cursor->index) {
		if (key != cursor->index)
			cursor->inner = 0;
		cursor->index = key;
		for (; cursor->inner < TCAP_DEST_ROUTES_MAX; cursor->inner++) {
			route = &dest->routes[cursor->inner];
			if (!route->as)
				continue;
			header = tcap_dump_start(dump, TCAP_CMD_ROUTE_NEW);
			if (tcap_dump_end(dump, header,
					  !header || tcap_put_route(dump->skb, key, route)))
				return -EMSGSIZE;
		}
	}
	return 0;
}
