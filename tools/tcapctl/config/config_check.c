// SPDX-License-Identifier: GPL-2.0
/* The rules that span fields and objects. The module has the last word on all of them. */
#include "config_file.h"
#include "screening.h"
#include "tcapctl/failure.h"

static int check_order(const struct item *item, int low, int high)
{
	const struct field *fields = item->kind->fields;

	if (item_number(item, low) <= item_number(item, high))
		return 0;
	return misuse(EINVAL, "%s (%u) is above %s (%u)", field_by_attr(fields, low)->keyword,
		      item_number(item, low), field_by_attr(fields, high)->keyword,
		      item_number(item, high));
}

static bool has_value(struct attrs attrs, int type, const struct nlattr *after,
		      const struct nlattr *like)
{
	while ((after = attrs_next(attrs, type, after)))
		if (nla_len(after) == nla_len(like) &&
		    !nla_memcmp(after, nla_data(like), nla_len(like)))
			return true;
	return false;
}

static int check_distinct(const struct item *item, int type)
{
	const struct nlattr *attr;

	for_each_attr(attr, item_attrs(item), type)
		if (has_value(item_attrs(item), type, attr, attr))
			return misuse(EINVAL, "%s has a value twice",
				      field_by_attr(item->kind->fields, type)->keyword);
	return 0;
}

static int check_network(const struct item *network)
{
	const struct nlattr *service = attrs_find(item_attrs(network), TCAP_A_NETWORK_SERVICE_PC);

	if (service && has_value(item_attrs(network), TCAP_A_NETWORK_POINT_CODE, NULL, service))
		return misuse(EINVAL, "service-pc must differ from point-code");
	return check_distinct(network, TCAP_A_NETWORK_POINT_CODE) ?:
	       check_order(network, TCAP_A_NETWORK_TID_MIN, TCAP_A_NETWORK_TID_MAX);
}

static int check_link(const struct item *link)
{
	bool listens = item_number(link, TCAP_A_LINK_LISTEN);

	if (!item_number(link, listens ? TCAP_A_LINK_LOCAL_PORT : TCAP_A_LINK_REMOTE_PORT))
		return misuse(EINVAL, "%s-port cannot be 0 on a link that %s",
			      listens ? "local" : "remote", listens ? "listens" : "connects");
	return check_distinct(link, TCAP_A_LINK_LOCAL_ADDR) ?:
	       check_distinct(link, TCAP_A_LINK_REMOTE_ADDR) ?:
	       check_order(link, TCAP_A_LINK_RTO_MIN, TCAP_A_LINK_RTO_MAX) ?:
	       check_order(link, TCAP_A_LINK_RECONNECT_MIN, TCAP_A_LINK_RECONNECT_MAX);
}

static int check_reference(const struct config *config, const struct item *item, enum kind_id id,
			   int type)
{
	return config_check_names(config, item_attrs(item), type, id, item_network(item));
}

/* Only the routing context tells the servers of one link apart. */
static bool servers_clash(const struct item *a, const struct item *b)
{
	const struct nlattr *link;

	if (item_number(a, TCAP_A_AS_REGISTER) || item_number(b, TCAP_A_AS_REGISTER) ||
	    !attrs_agree(item_attrs(a), item_attrs(b), TCAP_A_AS_CONTEXT))
		return false;
	for_each_attr(link, item_attrs(a), TCAP_A_AS_LINK)
		if (has_value(item_attrs(b), TCAP_A_AS_LINK, NULL, link))
			return true;
	return false;
}

static int check_server(const struct config *config, const struct item *as)
{
	const struct item *other;

	if (item_number(as, TCAP_A_AS_REGISTER) && attrs_find(item_attrs(as), TCAP_A_AS_CONTEXT))
		return misuse(EINVAL, "context cannot be given with register, which asks for one");
	for_each_item(other, config, KIND_AS) {
		if (other == as)
			break;
		if (servers_clash(as, other))
			return misuse(EADDRINUSE, "as %s has the same link and context",
				      item_name(other));
	}
	return check_reference(config, as, KIND_LINK, TCAP_A_AS_LINK);
}

static int check_rule(const struct item *rule)
{
	const struct nlattr *target;

	for_each_attr(target, item_attrs(rule), TCAP_A_GTT_TARGET)
		if (attrs_number(attrs_inside(target), TCAP_A_TARGET_SSN, 0) == 1)
			return misuse(EINVAL, "target: ssn 1 is SCCP's own");
	return 0;
}

static int check_route(const struct config *config, const struct item *route)
{
	uint32_t wildcard = item_number(route, TCAP_A_ROUTE_WILDCARD);

	if (item_number(route, TCAP_A_ROUTE_PC) % (1U << wildcard))
		return misuse(EINVAL, "the point code's low %u bits must be 0", wildcard);
	if (wildcard && item_number(route, TCAP_A_ROUTE_CONCERNED))
		return misuse(EINVAL, "concerned needs one point code, without wildcard");
	return check_reference(config, route, KIND_AS, TCAP_A_ROUTE_AS);
}

int config_check(const struct config *config, const struct item *item)
{
	switch (kind_id(item->kind)) {
	case KIND_NETWORK:
		return check_network(item);
	case KIND_LINK:
		return check_link(item);
	case KIND_AS:
		return check_server(config, item);
	case KIND_ROUTE:
		return check_route(config, item);
	case KIND_GTT:
		return check_rule(item);
	case KIND_SCREEN:
		return screening_check_rule(config, item) ?:
		       config_check_servers(config, item_attrs(item));
	default:
		return 0;
	}
}

/* The item after the first @limit of those that are @alike to @model. */
static const struct item *find_surplus(const struct config *config, enum kind_id id, size_t limit,
				       const struct item *model,
				       bool (*alike)(const struct item *, const struct item *))
{
	const struct item *item;

	if (config->lists[id].count <= limit)
		return NULL;
	for_each_item(item, config, id)
		if (alike(item, model) && !limit--)
			return item;
	return NULL;
}

static bool same_network(const struct item *a, const struct item *b)
{
	return !strcmp(item_network(a), item_network(b));
}

static bool same_destination(const struct item *a, const struct item *b)
{
	return attrs_agree(item_attrs(a), item_attrs(b), TCAP_A_ROUTE_PC) &&
	       attrs_agree(item_attrs(a), item_attrs(b), TCAP_A_ROUTE_WILDCARD) &&
	       same_network(a, b);
}

static const struct item *check_network_limits(const struct config *config,
					       const struct item *network)
{
	static const size_t limits[] = {
		[KIND_LINK] = TCAP_LINKS_MAX,
		[KIND_AS] = TCAP_SERVERS_MAX,
		[KIND_ROUTE] = TCAP_ROUTES_MAX,
		[KIND_GTT] = TCAP_GTT_RULES_MAX,
		[KIND_SSN] = SIZE_MAX,
		[KIND_PREFIX] = TCAP_PREFIXES_MAX,
		[KIND_SCREEN] = TCAP_SCREEN_RULES_MAX,
	};
	const struct item *surplus;
	enum kind_id id;

	for (id = KIND_LINK; id < CONFIG_KINDS; id++) {
		surplus = find_surplus(config, id, limits[id], network, same_network);
		if (surplus) {
			failure_set(true, "a network has at most %zu of these", limits[id]);
			return surplus;
		}
	}
	return NULL;
}

/* Sorted by key, the routes to one point code stand together. */
static const struct item *check_destinations(const struct item_list *routes)
{
	size_t i, j, count;

	for (i = 0; i < routes->count; i++) {
		const struct item *route = routes->sorted[i];

		for (j = i, count = 0; j-- && attrs_agree(item_attrs(routes->sorted[j]),
							  item_attrs(route), TCAP_A_ROUTE_PC);)
			count += same_destination(routes->sorted[j], route);
		if (count >= TCAP_DEST_ROUTES_MAX) {
			failure_set(true, "a destination has at most %d routes",
				    TCAP_DEST_ROUTES_MAX);
			return route;
		}
	}
	return NULL;
}

const struct item *config_check_limits(const struct config *config)
{
	const struct item *network, *surplus;

	if (config->lists[KIND_NETWORK].count > TCAP_NETWORKS_MAX) {
		failure_set(true, "a namespace has at most %d networks", TCAP_NETWORKS_MAX);
		return config->lists[KIND_NETWORK].items[TCAP_NETWORKS_MAX];
	}
	for_each_item(network, config, KIND_NETWORK) {
		surplus = check_network_limits(config, network);
		if (surplus)
			return surplus;
	}
	return check_destinations(&config->lists[KIND_ROUTE]);
}
