/* SPDX-License-Identifier: GPL-2.0 */
/* Routes from point codes to servers. */
#ifndef TCAP_M3UA_ROUTING_ROUTE_H
#define TCAP_M3UA_ROUTING_ROUTE_H

#include <linux/hash.h>

#include "ssnm.h"

struct m3ua_route {
	struct m3ua_as *as;	/* NULL in a free slot */
	u8 priority;
	bool concerned;
	u32 from;		/* the only OPC that it serves, or TCAP_UNSET */
};

/* The routes to one key of the layer's table. They change under its lock. */
struct m3ua_destination {
	u32 key;
	struct m3ua_route routes[TCAP_DEST_ROUTES_MAX];
	unsigned int used;		/* no slot from here on was ever taken */
	struct m3ua_condition announced;
	struct rcu_head rcu;
};

struct m3ua_choice {
	struct m3ua_as *as;
	unsigned int share;	/* what is left of the SLS */
	struct m3ua_condition condition;
};

static inline struct m3ua_destination __rcu **m3ua_shortcut(struct tcap_network *network, u32 key)
{
	return &network->routing->shortcuts[hash_32(key, M3UA_SHORTCUT_BITS)];
}

/* The server of a point code that has one route, which is in good order; else NULL. */
static __always_inline struct m3ua_as *m3ua_route_shortcut(struct tcap_network *network, u32 pc)
{
	const struct m3ua_destination *dest =
		tcap_dereference(network, *m3ua_shortcut(network, pc));
	struct m3ua_as *as;

	if (!dest || dest->key != pc || READ_ONCE(dest->used) != 1 ||
	    READ_ONCE(dest->routes[0].from) != TCAP_UNSET)
		return NULL;
	as = READ_ONCE(dest->routes[0].as);
	if (!as || READ_ONCE(as->state) != TCAP_AS_ACTIVE ||
	    READ_ONCE(m3ua_server(as)->reports.wildcards) || READ_ONCE(m3ua_server(as)->recovering))
		return NULL;
	return as;
}

int m3ua_route_choose(struct tcap_network *network, const struct m3ua_label *label, bool is_new,
		      struct m3ua_choice *choice);
enum tcap_status m3ua_route_status(struct m3ua_as *as, u32 key);
struct m3ua_condition m3ua_route_condition(struct tcap_network *network, u32 key);
void m3ua_route_announce_unlisted(struct tcap_network *network, u32 key,
				  struct m3ua_condition before);
void m3ua_routes_settle(struct tcap_network *network);

int m3ua_route_add(u32 key, const struct m3ua_route *route, bool replace);
int m3ua_route_delete(u32 key, struct m3ua_as *as);
void m3ua_routes_forget(struct tcap_network *network, const struct m3ua_as *as);

#endif
