// SPDX-License-Identifier: GPL-2.0
#include "health.h"

static bool names(const struct item *item, int type, const char *name)
{
	const struct nlattr *attr;

	for_each_attr(attr, item_attrs(item), type)
		if (!strcmp(nla_data(attr), name))
			return true;
	return false;
}

static bool is_active_server(const struct item *as)
{
	return as && item_number(as, TCAP_A_AS_STATE) == TCAP_AS_ACTIVE;
}

/* An inactive link stands by if each of its servers has another that is active. */
static const char *link_problem(const struct config *config, const struct item *link)
{
	uint32_t state = item_number(link, TCAP_A_LINK_STATE);
	const char *reason = attrs_string(item_attrs(link), TCAP_A_LINK_REASON);
	bool used = false, needed = false;
	const struct item *as;

	if (state == TCAP_LINK_ACTIVE || item_number(link, TCAP_A_LINK_DISABLED))
		return NULL;
	for_each_item(as, config, KIND_AS) {
		if (names(as, TCAP_A_AS_LINK, item_name(link))) {
			used = true;
			needed |= !is_active_server(as) ||
				  item_number(as, TCAP_A_AS_MODE) != TCAP_MODE_OVERRIDE;
		}
	}
	if (state == TCAP_LINK_INACTIVE && !used)
		return "no server has this link";
	if (state == TCAP_LINK_INACTIVE && !needed)
		return NULL;
	return *reason ? reason : "it is not active";
}

static const char *server_problem(const struct config *config, const struct item *as)
{
	const struct item *network = config_named(config, KIND_NETWORK, item_network(as));
	const struct item *route;

	if (!*attrs_string(item_attrs(as), TCAP_A_AS_LINK))
		return "it has no links";
	if (!is_active_server(as))
		return "none of its links is active";
	for_each_item(route, config, KIND_ROUTE)
		if (names(route, TCAP_A_ROUTE_AS, item_name(as)))
			return NULL;
	/* The server of a shared point code only receives. */
	if (network && item_number(network, TCAP_A_NETWORK_SERVICE_PC) != TCAP_UNSET)
		return NULL;
	return "no route uses it";
}

static const char *route_problem(const struct config *config, const struct item *route)
{
	const char *as = attrs_string(item_attrs(route), TCAP_A_ROUTE_AS);

	if (item_number(route, TCAP_A_ROUTE_STATUS) != TCAP_STATUS_UNAVAILABLE)
		return NULL;
	return is_active_server(config_named(config, KIND_AS, as)) ?
	       "the peer reports it unavailable" : "its server is not active";
}

const char *health_problem(const struct config *config, const struct item *item)
{
	switch (kind_id(item->kind)) {
	case KIND_LINK:
		return link_problem(config, item);
	case KIND_AS:
		return server_problem(config, item);
	case KIND_ROUTE:
		return route_problem(config, item);
	case KIND_SOCKET:
		return item_number(item, TCAP_A_SOCKET_CONGESTED) ?
		       "its application is not reading fast enough" : NULL;
	default:
		return NULL;
	}
}
