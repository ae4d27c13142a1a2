/* SPDX-License-Identifier: GPL-2.0 */
/* An application server: links that carry the same traffic. */
#ifndef TCAP_M3UA_STATE_AS_H
#define TCAP_M3UA_STATE_AS_H

#include <linux/rculist.h>

#include "link.h"

/* See enum tcap_as_attr. */
struct m3ua_as_settings {
	/* A change to these activates the links anew. */
	u32 mode;
	u32 context;
	u32 peer_context;
	u32 appearance;
	u32 do_register;

	u32 recovery_timer;
	u32 recovery_queue;
	u32 standby;
	u32 ssn_count;
	u8 ssns[TCAP_AS_SSNS_MAX];
};

/* A link's part in a server. It changes under the layer's lock. */
struct m3ua_member {
	struct m3ua_as *as;
	struct m3ua_link *link;
	struct hlist_node link_node;
	struct list_head unused_node;	/* before it is added, and after it is removed */
	unsigned int slot;

	/* DATA reads these without the lock. */
	u32 rx_context;		/* in our ASP Active, and so in the peer's DATA */
	u32 tx_context;		/* in the peer's ASP Active, and in our DATA */
	bool accepts_data;
	bool accepts_names;	/* a context or appearance that we left to the gateway */

	bool local_active;	/* the peer acknowledged our ASP Active */
	bool peer_active;	/* we acknowledged the peer's */
	bool registered;
	bool displaced;		/* another ASP has the traffic */
	bool withdrawn;		/* we went inactive, and DATA may still be on its way */
	u16 awaiting;		/* enum m3ua_type of the request that is out, or 0 */
	unsigned long retry_at;
};

struct m3ua_as {
	struct tcap_network *network;
	unsigned int slot;
	char name[TCAP_NAME_SIZE];

	/* DATA reads these without the lock. */
	struct m3ua_member __rcu *members[TCAP_AS_LINKS_MAX];
	unsigned long active;		/* the members that carry traffic */
	unsigned int span;		/* no member has a slot from here on */
	enum tcap_as_state state;
	enum tcap_traffic_mode mode;	/* as configured, or else as the peer asked */
	struct m3ua_as_settings settings;

	unsigned int first_to_ask;	/* in override mode */
	unsigned long pending_until;
	bool unserved;			/* none of its subsystems has a listener */
	bool dying;
	struct delayed_work tick;
};

#define m3ua_for_each_member_of_link(member, link) \
	hlist_for_each_entry_srcu(member, &(link)->members, link_node, \
				  tcap_may_read((link)->network))

static inline struct m3ua_member *m3ua_as_member(const struct m3ua_as *as, unsigned int slot)
{
	return tcap_dereference(as->network, as->members[slot]);
}

static inline struct m3ua_member *m3ua_as_next_member(const struct m3ua_as *as, unsigned int slot)
{
	struct m3ua_member *member = NULL;

	while (!member && slot < TCAP_AS_LINKS_MAX)
		member = m3ua_as_member(as, slot++);
	return member;
}

static inline struct m3ua_member *m3ua_member_after(const struct m3ua_member *member)
{
	return m3ua_as_next_member(member->as, member->slot + 1);
}

#define m3ua_for_each_member(member, as) \
	for (member = m3ua_as_next_member(as, 0); member; member = m3ua_member_after(member))

static inline bool m3ua_member_is_active(const struct m3ua_member *member)
{
	if (member->link->farewell)
		return false;
	return m3ua_link_is_double(member->link) ? member->local_active && member->peer_active :
						   member->local_active || member->peer_active;
}

static inline bool m3ua_member_has_context(const struct m3ua_member *member, u32 context)
{
	return context != TCAP_UNSET && (context == READ_ONCE(member->rx_context) ||
					 context == READ_ONCE(member->tx_context));
}

bool m3ua_member_takes_context(const struct m3ua_member *member, u32 context);
void m3ua_link_take_down(struct m3ua_link *link, bool failed);
void m3ua_as_forget_link(struct m3ua_link *link, struct list_head *removed);

void m3ua_as_init_state(struct m3ua_as *as);
void m3ua_as_settle(struct m3ua_as *as);
void m3ua_as_follow(struct m3ua_as *as);
enum tcap_as_waiting m3ua_as_waiting(const struct m3ua_as *as);

#endif
