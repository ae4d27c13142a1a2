// SPDX-License-Identifier: GPL-2.0

#include "restart.h"
#include "route.h"

int qsig_route_add(struct qsig_pinx *pinx, const char *prefix, unsigned int length,
		   struct qsig_link *link)
{
	struct route *route;

	if (!digits_valid(prefix) || length > QSIG_DIGITS_MAX ||
	    (length && length < strlen(prefix)))
		return -EINVAL;
	for (route = pinx->routes; route < pinx->routes + pinx->route_count; route++)
		if (route->link == link && !strcmp(route->prefix, prefix))
			return -EEXIST;
	if (pinx->route_count == QSIG_ROUTES_MAX)
		return -ENOSPC;
	memcpy(route->prefix, prefix, strlen(prefix) + 1);
	route->length = length;
	route->link = link;
	pinx->route_count++;
	return 0;
}

/* @open says whether more digits could match a longer prefix. */
static const struct route *longest_match(const struct qsig_pinx *pinx, const char *called,
					 bool *open)
{
	const struct route *best = NULL;
	size_t len = strlen(called);

	*open = false;
	for (unsigned int i = 0; i < pinx->route_count; i++) {
		const struct route *route = &pinx->routes[i];
		size_t prefix_len = strlen(route->prefix);

		if (prefix_len > len)
			*open |= !strncmp(route->prefix, called, len);
		else if (!strncmp(route->prefix, called, prefix_len) &&
			 (!best || prefix_len > strlen(best->prefix)))
			best = route;
	}
	return best;
}

static unsigned int obstacle(const struct qsig_link *link, const struct route_query *query)
{
	if (link == query->from)
		return QSIG_CAUSE_ROUTING_ERROR;
	if (link->fd < 0)
		return QSIG_CAUSE_OUT_OF_ORDER;
	if (link->call_count == QSIG_CALLS_MAX || link_is_congested(link) ||
	    restart_channels(link) & BIT(0))
		return QSIG_CAUSE_CONGESTION;
	return query->independent || link_free_channels(link) ? 0 : QSIG_CAUSE_NO_CHANNEL;
}

/* A link that is up goes before one whose data link is yet to be established. */
static unsigned int choose_link(const struct qsig_pinx *pinx, const struct route *first,
				const struct route_query *query, struct qsig_link **link)
{
	unsigned int cause = 0;

	*link = NULL;
	for (const struct route *r = first; r < pinx->routes + pinx->route_count; r++) {
		unsigned int why;

		if (strcmp(r->prefix, first->prefix))
			continue;
		why = r->link ? obstacle(r->link, query) : 0;
		if (why) {
			cause = why;
		} else if (!r->link || r->link->up) {
			*link = r->link;
			return 0;
		} else if (!*link) {
			*link = r->link;
		}
	}
	return *link ? 0 : cause;
}

unsigned int route_find(const struct qsig_pinx *pinx, const struct route_query *query,
			struct qsig_link **link)
{
	bool open;
	const struct route *route = longest_match(pinx, query->called, &open);

	if (open && (!route || !query->complete))
		return QSIG_CAUSE_INCOMPLETE_NUMBER;
	if (!route)
		return QSIG_CAUSE_UNALLOCATED_NUMBER;
	if (!query->early &&
	    (route->length ? strlen(query->called) < route->length : !query->complete))
		return QSIG_CAUSE_INCOMPLETE_NUMBER;
	return choose_link(pinx, route, query, link);
}
