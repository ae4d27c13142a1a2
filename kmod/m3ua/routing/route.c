// SPDX-License-Identifier: GPL-2.0
/* Choosing a server for a point code, and telling SCCP what can be reached. */

#include <linux/slab.h>

#include "route.h"

/* How good a route is. This counts before its priority. */
enum m3ua_rank {
	M3UA_RANK_AVAILABLE,
	M3UA_RANK_RESTRICTED,
	M3UA_RANK_PENDING,
	M3UA_RANK_UNAVAILABLE,
};

static __always_inline enum m3ua_rank m3ua_rank(struct m3ua_as *as, u32 key, bool is_new,
						struct m3ua_condition *condition)
{
	enum tcap_as_state state = READ_ONCE(as->state);

	if (is_new && unlikely(READ_ONCE(m3ua_server(as)->diverting)))
		state = TCAP_AS_ACTIVE;
	*condition = (struct m3ua_condition){};
	if (unlikely(READ_ONCE(m3ua_server(as)->reports.wildcards)))
		*condition = m3ua_ssnm_condition(as, key);
	if (state < TCAP_AS_PENDING || condition->status == TCAP_STATUS_UNAVAILABLE)
		return M3UA_RANK_UNAVAILABLE;
	if (state == TCAP_AS_PENDING)
		return M3UA_RANK_PENDING;
	return condition->status ? M3UA_RANK_RESTRICTED : M3UA_RANK_AVAILABLE;
}

enum tcap_status m3ua_route_status(struct m3ua_as *as, u32 key)
{
	struct m3ua_condition condition;

	return m3ua_rank(as, key, false, &condition) == M3UA_RANK_UNAVAILABLE ?
	       TCAP_STATUS_UNAVAILABLE : condition.status;
}

/* The bit that chooses a route comes lowest, and the others are left for the links. */
static unsigned int m3ua_turn_sls(const struct tcap_network *network, u8 sls)
{
	unsigned int bits = network->format.ansi ? 8 : 4;
	unsigned int first = tcap_settings(network)->sls_bit % bits;

	sls &= BIT(bits) - 1;
	return (sls >> first | sls << (bits - first)) & (BIT(bits) - 1);
}

struct m3ua_candidate {
	struct m3ua_as *as;
	struct m3ua_condition condition;
	enum m3ua_rank rank;
	unsigned int cost;
};

/* One that is for the sender's point code comes before any that is for all. */
static __always_inline unsigned int m3ua_candidates(const struct m3ua_destination *dest,
						    const struct m3ua_label *label, bool is_new,
						    struct m3ua_candidate *all)
{
	const struct m3ua_route *route = dest->routes;
	struct m3ua_candidate *next = all;
	u32 from;

	for (; route < dest->routes + READ_ONCE(dest->used); route++) {
		next->as = READ_ONCE(route->as);
		from = READ_ONCE(route->from);
		if (!next->as ||
		    (from != TCAP_UNSET && label->opc != TCAP_UNSET && from != label->opc))
			continue;
		next->rank = m3ua_rank(next->as, label->dpc, is_new, &next->condition);
		next->cost = (from == TCAP_UNSET) << 8 | READ_ONCE(route->priority);
		next++;
	}
	return next - all;
}

/* Shares the load among the routes that cost as much as @best, as far as they are as good. */
static __always_inline void m3ua_share(const struct tcap_network *network, u8 sls,
				       const struct m3ua_candidate *all, unsigned int count,
				       const struct m3ua_candidate *best,
				       struct m3ua_choice *choice)
{
	const struct m3ua_candidate *equals[TCAP_DEST_ROUTES_MAX] __uninitialized;
	unsigned int i, ways = 0;
	unsigned long usable = 0;

	*choice = (struct m3ua_choice){ best->as, sls, best->condition };
	for (i = 0; i < count; i++) {
		if (all[i].cost != best->cost)
			continue;
		if (all[i].rank == best->rank) {
			usable |= BIT(ways);
			if (m3ua_congestion(all[i].condition) > m3ua_congestion(choice->condition))
				choice->condition = all[i].condition;
		}
		equals[ways++] = &all[i];
	}
	if (ways == 1)
		return;
	i = m3ua_turn_sls(network, sls);
	choice->share = i / ways;
	choice->as = equals[tcap_next_usable(usable, ways, i % ways, choice->share)]->as;
}

/*
 * The DPC may be a key, and the OPC TCAP_UNSET for any. A wider destination is tried
 * only if no route of a narrower one works now. A message that @is_new must follow
 * those that a failed link gave back.
 */
int m3ua_route_choose(struct tcap_network *network, const struct m3ua_label *label, bool is_new,
		      struct m3ua_choice *choice)
{
	struct m3ua_pc_table *table = &network->routing->destinations;
	unsigned long widths = m3ua_pc_table_widths(table, label->dpc);
	struct m3ua_candidate all[TCAP_DEST_ROUTES_MAX] __uninitialized;
	enum m3ua_rank rank = M3UA_RANK_UNAVAILABLE;
	const struct m3ua_destination *dest;
	const struct m3ua_candidate *best;
	int err = -ENETUNREACH;
	unsigned int i, count;

	while (rank >= M3UA_RANK_PENDING &&
	       (dest = m3ua_pc_table_next(table, label->dpc, &widths))) {
		count = m3ua_candidates(dest, label, is_new, all);
		if (!count)
			continue;
		err = -EHOSTUNREACH;
		for (best = all, i = 1; i < count; i++) {
			if (all[i].rank < best->rank ||
			    (all[i].rank == best->rank && all[i].cost < best->cost))
				best = &all[i];
		}
		if (best->rank >= rank)
			continue;
		rank = best->rank;
		m3ua_share(network, label->sls, all, count, best, choice);
	}
	return rank == M3UA_RANK_UNAVAILABLE ? err : 0;
}

struct m3ua_condition m3ua_route_condition(struct tcap_network *network, u32 key)
{
	struct m3ua_label label = { .opc = TCAP_UNSET, .dpc = key };
	struct m3ua_choice choice;

	if (m3ua_route_choose(network, &label, false, &choice))
		return (struct m3ua_condition){ TCAP_STATUS_UNAVAILABLE };
	return choice.condition;
}

/* A destination that would only queue the message does not count. */
bool m3ua_is_reachable(struct tcap_network *network, u32 opc, u32 dpc)
{
	struct m3ua_label label = { .opc = opc, .dpc = dpc };
	struct m3ua_choice choice;

	return !m3ua_route_choose(network, &label, false, &choice) &&
	       READ_ONCE(choice.as->state) == TCAP_AS_ACTIVE;
}

/* Steps through the point codes, up to @last, that are told of our subsystems. */
bool m3ua_next_concerned(struct tcap_network *network, unsigned long *cursor, u32 last, u32 *pc)
{
	const struct m3ua_destination *dest;
	unsigned long key;
	unsigned int i;

	xa_for_each_range(&network->routing->destinations.entries, key, dest, *cursor, last) {
		for (i = 0; i < TCAP_DEST_ROUTES_MAX; i++) {
			if (READ_ONCE(dest->routes[i].as) && READ_ONCE(dest->routes[i].concerned)) {
				*pc = key;
				*cursor = key + 1;
				return true;
			}
		}
	}
	return false;
}

static struct m3ua_condition m3ua_announce(struct tcap_network *network, u32 key,
					   struct m3ua_condition before)
{
	struct m3ua_condition now = m3ua_route_condition(network, key);
	struct tcap_rec_status change = {
		.pc = m3ua_key_pc(key),
		.wildcard = m3ua_key_wildcard(key),
		.status = now.status,
		.level = now.level,
	};

	if (now.status != before.status)
		m3ua_ind_destination(network, &change);
	change.status = TCAP_STATUS_CONGESTION;
	if (now.level != before.level)
		m3ua_ind_destination(network, &change);
	return now;
}

/* For a key that only a wider route serves, which m3ua_routes_settle() would miss. */
void m3ua_route_announce_unlisted(struct tcap_network *network, u32 key,
				  struct m3ua_condition before)
{
	if (!xa_load(&network->routing->destinations.entries, key))
		m3ua_announce(network, key, before);
}

static void m3ua_destination_settle(struct tcap_network *network, u32 key,
				    struct m3ua_destination *dest)
{
	dest->announced = m3ua_announce(network, key, dest->announced);
}

void m3ua_routes_settle(struct tcap_network *network)
{
	struct m3ua_destination *dest;
	unsigned long key;

	lockdep_assert_held(&network->m3ua->lock);
	xa_for_each(&network->routing->destinations.entries, key, dest)
		m3ua_destination_settle(network, key, dest);
	m3ua_ind_room(network);
}

static struct m3ua_route *m3ua_route_find(struct m3ua_destination *dest, const struct m3ua_as *as)
{
	unsigned int i;

	for (i = 0; dest && i < TCAP_DEST_ROUTES_MAX; i++) {
		if (dest->routes[i].as == as)
			return &dest->routes[i];
	}
	return NULL;
}

static struct m3ua_destination *m3ua_destination_create(struct tcap_network *network, u32 key)
{
	struct m3ua_destination *dest = kzalloc(sizeof(*dest), GFP_KERNEL);

	if (!dest)
		return NULL;
	dest->key = key;
	dest->announced = m3ua_route_condition(network, key);
	if (m3ua_pc_table_store(&network->routing->destinations, key, dest)) {
		kfree(dest);
		return NULL;
	}
	rcu_assign_pointer(*m3ua_shortcut(network, key), dest);
	return dest;
}

static int m3ua_route_store(struct tcap_network *network, u32 key, const struct m3ua_route *route,
			    bool replace)
{
	struct m3ua_destination *dest = xa_load(&network->routing->destinations.entries, key);
	struct m3ua_route *slot = m3ua_route_find(dest, route->as);

	if (slot && !replace)
		return -EEXIST;
	if (!slot) {
		if (network->routing->route_count == TCAP_ROUTES_MAX)
			return -ENOSPC;
		dest = dest ?: m3ua_destination_create(network, key);
		if (!dest)
			return -ENOMEM;
		slot = m3ua_route_find(dest, NULL);
		if (!slot)
			return -ENOSPC;
		network->routing->route_count++;
	}
	WRITE_ONCE(slot->priority, route->priority);
	WRITE_ONCE(slot->concerned, route->concerned);
	WRITE_ONCE(slot->from, route->from);
	/* Pairs with the dependent loads in m3ua_candidates(). */
	smp_store_release(&slot->as, route->as);
	WRITE_ONCE(dest->used, max_t(unsigned int, dest->used, slot - dest->routes + 1));
	m3ua_destination_settle(network, key, dest);
	return 0;
}

/* Only a wildcard route can change what other destinations fall back on. */
static void m3ua_routes_changed(struct tcap_network *network, u32 key)
{
	if (m3ua_key_wildcard(key))
		m3ua_routes_settle(network);
	else
		m3ua_ind_room(network);
}

int m3ua_route_add(u32 key, const struct m3ua_route *route, bool replace)
{
	struct tcap_network *network = route->as->network;
	int err;

	mutex_lock(&network->m3ua->lock);
	err = m3ua_route_store(network, key, route, replace);
	m3ua_recovery_reconsider(network);
	m3ua_routes_changed(network, key);
	mutex_unlock(&network->m3ua->lock);
	return err;
}

static void m3ua_destination_free(struct rcu_head *rcu)
{
	kfree(container_of(rcu, struct m3ua_destination, rcu));
}

static bool m3ua_route_remove(struct tcap_network *network, u32 key, const struct m3ua_as *as)
{
	struct m3ua_destination *dest = xa_load(&network->routing->destinations.entries, key);
	struct m3ua_route *route = m3ua_route_find(dest, as);
	unsigned int i;

	if (!route)
		return false;
	WRITE_ONCE(route->as, NULL);
	network->routing->route_count--;
	m3ua_destination_settle(network, key, dest);
	for (i = 0; i < dest->used; i++) {
		if (dest->routes[i].as)
			return true;
	}
	xa_erase(&network->routing->destinations.entries, key);
	if (rcu_access_pointer(*m3ua_shortcut(network, key)) == dest)
		RCU_INIT_POINTER(*m3ua_shortcut(network, key), NULL);
	call_srcu(&network->srcu, &dest->rcu, m3ua_destination_free);
	return true;
}

int m3ua_route_delete(u32 key, struct m3ua_as *as)
{
	struct tcap_network *network = as->network;
	bool found;

	mutex_lock(&network->m3ua->lock);
	found = m3ua_route_remove(network, key, as);
	m3ua_routes_changed(network, key);
	mutex_unlock(&network->m3ua->lock);
	return found ? 0 : -ENOENT;
}

/* Deletes the routes to @as, or all if that is NULL. */
void m3ua_routes_forget(struct tcap_network *network, const struct m3ua_as *as)
{
	struct m3ua_destination *dest;
	const struct m3ua_as *own;
	unsigned long key;
	unsigned int i;
	int idx;

	/* A destination goes with its last route. */
	idx = tcap_read_lock(network);
	mutex_lock(&network->m3ua->lock);
	xa_for_each(&network->routing->destinations.entries, key, dest) {
		for (i = 0; i < dest->used; i++) {
			own = dest->routes[i].as;
			if (own && (!as || own == as))
				m3ua_route_remove(network, key, own);
		}
	}
	m3ua_routes_settle(network);
	mutex_unlock(&network->m3ua->lock);
	tcap_read_unlock(network, idx);
}
