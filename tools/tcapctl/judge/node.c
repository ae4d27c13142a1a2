// SPDX-License-Identifier: GPL-2.0
#include "node.h"

enum { SELECT_NAI = 1, SELECT_NP = 2, SELECT_TT = 4, SELECT_ALL = 7 };

bool node_has_pc(const struct node *node, u32 pc)
{
	const struct nlattr *own;

	for_each_attr(own, item_attrs(node->network), TCAP_A_NETWORK_POINT_CODE)
		if (nla_get_u32(own) == pc)
			return true;
	return item_number(node->network, TCAP_A_NETWORK_SERVICE_PC) == pc;
}

const char *node_server_of(const struct node *node, u32 opc)
{
	u32 best = UINT32_MAX, wildcard, rank;
	const struct item *route;
	const char *server = "";

	for_each_item(route, node->config, KIND_ROUTE) {
		wildcard = item_number(route, TCAP_A_ROUTE_WILDCARD);
		rank = wildcard << 8 | item_number(route, TCAP_A_ROUTE_PRIORITY);
		if (rank >= best || (item_number(route, TCAP_A_ROUTE_PC) ^ opc) >> wildcard ||
		    strcmp(item_network(route), item_name(node->network)))
			continue;
		best = rank;
		server = attrs_string(item_attrs(route), TCAP_A_ROUTE_AS);
	}
	return server;
}

static const struct item *find_exactly(const struct node *node, const struct sccp_addr *title,
				       const char *digits, unsigned int selectors)
{
	struct config probe = { .normalised = true };
	const struct item *found;
	struct draft key;

	draft_start(&key);
	draft_put_string(&key, TCAP_A_GTT_PREFIX, digits);
	draft_put_string(&key, TCAP_A_GTT_NETWORK, item_name(node->network));
	draft_put_number(&key, TCAP_A_GTT_TT, selectors & SELECT_TT ? title->tt : TCAP_UNSET);
	draft_put_number(&key, TCAP_A_GTT_NP, selectors & SELECT_NP ? title->np : TCAP_UNSET);
	draft_put_number(&key, TCAP_A_GTT_NAI, selectors & SELECT_NAI ? title->nai : TCAP_UNSET);
	found = config_find(node->config, config_add(&probe, &kinds[KIND_GTT], draft_attrs(&key)));
	config_free(&probe);
	return found;
}

static const struct item *find_translation(const struct node *node, const struct sccp_addr *title)
{
	char digits[TCAP_DIGITS_MAX + 1];
	const struct item *rule = NULL;

	if (!title->gti || !(title->flags & TCAP_ADDR_ROUTE_GT) ||
	    !node->config->lists[KIND_GTT].count)
		return NULL;
	sccp_unpack_digits(title->digits, title->digit_count, digits);
	for (int len = title->digit_count; len >= 0 && !rule; len--) {
		digits[len] = '\0';
		for (int selectors = SELECT_ALL; selectors >= 0 && !rule; selectors--)
			rule = find_exactly(node, title, digits, selectors);
	}
	return rule;
}

bool node_translate(const struct node *node, const struct sccp_addr *called, u8 *ssn)
{
	const struct item *rule = find_translation(node, called);
	const struct nlattr *target;
	struct attrs best = {};
	bool own;

	*ssn = called->ssn;
	if (!rule)
		return false;
	for_each_attr(target, item_attrs(rule), TCAP_A_GTT_TARGET)
		if (!best.head || attrs_number(attrs_inside(target), TCAP_A_TARGET_PRIORITY, 0) <
				  attrs_number(best, TCAP_A_TARGET_PRIORITY, 0))
			best = attrs_inside(target);
	own = node_has_pc(node, attrs_number(best, TCAP_A_TARGET_PC, 0));
	if (!own && !item_number(node->network, TCAP_A_NETWORK_RELAY))
		return false;
	*ssn = attrs_number(best, TCAP_A_TARGET_SSN, called->ssn);
	return !own;
}
