// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>

#include "health.h"

static __attribute__((format(printf, 1, 2))) const char *worded(const char *format, ...)
{
	static char problem[TCAP_TEXT_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(problem, sizeof(problem), format, args);
	va_end(args);
	return problem;
}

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

static bool stands_by(const struct item *as)
{
	return as && item_number(as, TCAP_A_AS_WAITING) == TCAP_WAITING_STANDBY;
}

static bool needs_every_link(const struct item *as)
{
	return !stands_by(as) &&
	       (!is_active_server(as) || item_number(as, TCAP_A_AS_MODE) != TCAP_MODE_OVERRIDE);
}

static const char *network_problem(const struct item *network)
{
	const char *counter = attrs_string(item_attrs(network), TCAP_A_NETWORK_REFUSAL);

	return *counter ? worded("traffic is being refused: %s is rising", counter) : NULL;
}

static bool path_works(const struct item *link, const struct nlattr *addr)
{
	const struct nlattr *path;

	for_each_attr(path, item_attrs(link), TCAP_A_LINK_PATH)
		if (!nla_memcmp(attrs_find(attrs_inside(path), TCAP_A_PATH_ADDR), nla_data(addr),
				nla_len(addr)))
			return attrs_number(attrs_inside(path), TCAP_A_PATH_STATE, 0) ==
			       TCAP_PATH_ACTIVE;
	/* A link that listens would only accept the address, and does not expect it. */
	return item_number(link, TCAP_A_LINK_LISTEN);
}

static const char *path_problem(const struct item *link)
{
	const struct nlattr *addr;
	char text[VALUE_TEXT_SIZE];
	struct value value;

	if (!item_number(link, TCAP_A_LINK_PATHS_DOWN))
		return NULL;
	for_each_attr(addr, item_attrs(link), TCAP_A_LINK_REMOTE_ADDR) {
		if (path_works(link, addr))
			continue;
		type_ip.format(NULL, attr_value(addr, PC_FORMAT_ANY, &value), text);
		return worded("the path to %s does not work", text);
	}
	return "a path does not work; \"tcapctl -d link show\" lists them";
}

/* An inactive link stands by if none of its servers needs it now. */
static const char *link_problem(const struct config *config, const struct item *link)
{
	const char *refusal = attrs_string(item_attrs(link), TCAP_A_LINK_REFUSAL);
	const char *reason = attrs_string(item_attrs(link), TCAP_A_LINK_REASON);
	uint32_t state = item_number(link, TCAP_A_LINK_STATE);
	bool used = false, needed = false;
	const struct item *as;

	if (item_number(link, TCAP_A_LINK_DISABLED))
		return NULL;
	for_each_item(as, config, KIND_AS) {
		if (names(as, TCAP_A_AS_LINK, item_name(link))) {
			used = true;
			needed |= needs_every_link(as);
		}
	}
	if (state == TCAP_LINK_INACTIVE && !used)
		return "no server has this link";
	if (state == TCAP_LINK_ACTIVE || (state == TCAP_LINK_INACTIVE && !needed))
		return *refusal ? refusal : path_problem(link);
	return *reason ? reason : "it is not active";
}

/* A link that is active for another server has no problem of its own. */
static const char *member_problem(const struct config *config, const struct item *as)
{
	const struct nlattr *name;
	const struct item *link;

	for_each_attr(name, item_attrs(as), TCAP_A_AS_LINK) {
		link = config_named(config, KIND_LINK, nla_data(name));
		if (link && item_number(link, TCAP_A_LINK_STATE) == TCAP_LINK_ACTIVE &&
		    needs_every_link(as) && !names(as, TCAP_A_AS_ACTIVE_LINK, item_name(link)))
			return worded("link %s is not active for it", item_name(link));
	}
	return NULL;
}

static const char *server_problem(const struct config *config, const struct item *as)
{
	const struct item *network = config_named(config, KIND_NETWORK, item_network(as));
	const struct item *route;
	const char *problem;

	if (!*attrs_string(item_attrs(as), TCAP_A_AS_LINK))
		return "it has no links";
	if (item_number(as, TCAP_A_AS_WAITING) == TCAP_WAITING_LISTENER)
		return "no application listens on its subsystems";
	if (!is_active_server(as) && !stands_by(as))
		return "none of its links is active";
	problem = member_problem(config, as);
	if (problem)
		return problem;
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
	const char *name = attrs_string(item_attrs(route), TCAP_A_ROUTE_AS);
	const struct item *as = config_named(config, KIND_AS, name);

	if (item_number(route, TCAP_A_ROUTE_STATUS) != TCAP_STATUS_UNAVAILABLE || stands_by(as))
		return NULL;
	return is_active_server(as) ? "the peer reports it unavailable" :
				      "its server is not active";
}

const char *health_problem(const struct config *config, const struct item *item)
{
	switch (kind_id(item->kind)) {
	case KIND_NETWORK:
		return network_problem(item);
	case KIND_LINK:
		return link_problem(config, item);
	case KIND_AS:
		return server_problem(config, item);
	case KIND_ROUTE:
		return route_problem(config, item);
	case KIND_SOCKET:
		if (item_number(item, TCAP_A_SOCKET_AWAY))
			return "its application has not come back";
		return item_number(item, TCAP_A_SOCKET_CONGESTED) ?
		       "its application is not reading fast enough" : NULL;
	default:
		return NULL;
	}
}
