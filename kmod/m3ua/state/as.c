// SPDX-License-Identifier: GPL-2.0
/* Creating servers, and giving them links. */

#include <linux/slab.h>

#include "asp.h"
#include "core/notice.h"
#include "service.h"
#include "sgp.h"

/* A gateway may name the context that we left to it, but not that of another server. */
bool m3ua_member_takes_context(const struct m3ua_member *member, u32 context)
{
	const struct m3ua_member *other;

	if (m3ua_member_has_context(member, context))
		return true;
	if (!READ_ONCE(member->accepts_names) || READ_ONCE(member->rx_context) != TCAP_UNSET)
		return false;
	m3ua_for_each_member_of_link(other, member->link) {
		if (m3ua_member_has_context(other, context))
			return false;
	}
	return true;
}

bool m3ua_member_has_appearance(const struct m3ua_member *member, const struct m3ua_msg *msg)
{
	u32 appearance = READ_ONCE(member->as->settings.appearance);

	return !m3ua_has(msg, M3UA_P_APPEARANCE) ||
	       m3ua_word(msg, M3UA_P_APPEARANCE, 0) == appearance ||
	       (appearance == TCAP_UNSET && READ_ONCE(member->accepts_names));
}

/* A message without a routing context is about all of the link's servers. */
bool m3ua_member_is_named(const struct m3ua_member *member, const struct m3ua_msg *msg)
{
	unsigned int i, count = m3ua_words(msg, M3UA_P_CONTEXT);

	for (i = 0; i < count; i++) {
		if (m3ua_member_takes_context(member, m3ua_word(msg, M3UA_P_CONTEXT, i)))
			return true;
	}
	return !count;
}

bool m3ua_link_knows_contexts(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	const struct m3ua_member *member;
	unsigned int i;

	for (i = 0; i < m3ua_words(msg, M3UA_P_CONTEXT); i++) {
		m3ua_for_each_member_of_link(member, link) {
			if (m3ua_member_takes_context(member, m3ua_word(msg, M3UA_P_CONTEXT, i)))
				break;
		}
		if (!member)
			return false;
	}
	return true;
}

/* By a Notify that came before the server was configured. */
static bool m3ua_member_was_called_for(const struct m3ua_member *member)
{
	const struct m3ua_link *link = member->link;

	return m3ua_status_is_vacancy(link->last_status) &&
	       (link->last_context == TCAP_UNSET ||
		m3ua_member_takes_context(member, link->last_context));
}

static void m3ua_member_reset(struct m3ua_member *member)
{
	const struct m3ua_as_settings *settings = &member->as->settings;
	bool two_contexts = settings->peer_context != TCAP_UNSET;

	WRITE_ONCE(member->rx_context, settings->context);
	WRITE_ONCE(member->tx_context, two_contexts ? settings->peer_context : settings->context);
	WRITE_ONCE(member->accepts_names, m3ua_link_initiates(member->link));
	member->local_active = false;
	member->peer_active = false;
	member->registered = false;
	member->withdrawn = false;
	member->displaced = settings->standby && !m3ua_member_was_called_for(member);
	member->awaiting = 0;
	member->retry_at = jiffies;
}

/* Takes both ASPs down. If the association @failed, the other ASPs are told. */
void m3ua_link_take_down(struct m3ua_link *link, bool failed)
{
	struct m3ua_member *member;

	failed &= link->peer_up;
	link->local_up = false;
	link->peer_up = false;
	link->beat_unanswered = false;
	link->turned_away = false;
	link->invited = false;
	link->last_status = 0;
	m3ua_for_each_member_of_link(member, link) {
		if (failed)
			m3ua_sgp_notify_all(member->as, M3UA_ASP_FAILURE, link->peer_id);
		m3ua_member_reset(member);
	}
}

/* Tells the peer that the member's traffic stops. */
static void m3ua_member_withdraw(struct m3ua_member *member)
{
	m3ua_asp_withdraw(member);
	m3ua_sgp_withdraw(member);
}

/* The caller frees it after an SRCU grace period. */
static void m3ua_member_remove(struct m3ua_member *member, struct list_head *unused)
{
	m3ua_member_withdraw(member);
	RCU_INIT_POINTER(member->as->members[member->slot], NULL);
	hlist_del_rcu(&member->link_node);
	m3ua_as_settle(member->as);
	m3ua_link_settle(member->link);
	if (member->link->state == TCAP_LINK_INACTIVE)
		m3ua_link_explain_inactive(member->link);
	list_add(&member->unused_node, unused);
}

void m3ua_members_free(struct list_head *unused)
{
	struct m3ua_member *member, *next;

	list_for_each_entry_safe(member, next, unused, unused_node)
		kfree(member);
}

static void m3ua_member_add(struct m3ua_as *as, struct m3ua_link *link, struct list_head *spares)
{
	struct m3ua_member *member = list_first_entry(spares, struct m3ua_member, unused_node);

	list_del(&member->unused_node);
	member->as = as;
	member->link = link;
	while (rcu_access_pointer(as->members[member->slot]))
		member->slot++;
	m3ua_member_reset(member);
	rcu_assign_pointer(as->members[member->slot], member);
	hlist_add_head_rcu(&member->link_node, &link->members);
	if (link->state == TCAP_LINK_INACTIVE)
		m3ua_link_explain_inactive(link);
}

static bool m3ua_as_has_link(const struct m3ua_as *as, const struct m3ua_link *link)
{
	const struct m3ua_member *member;

	m3ua_for_each_member(member, as) {
		if (member->link == link)
			return true;
	}
	return false;
}

static void m3ua_as_set_links(struct m3ua_as *as, struct m3ua_link * const *links,
			      unsigned int count, struct list_head *spares,
			      struct list_head *removed)
{
	struct m3ua_member *member;
	unsigned int i;

	m3ua_for_each_member(member, as) {
		for (i = 0; i < count && links[i] != member->link; i++)
			;
		if (i == count)
			m3ua_member_remove(member, removed);
	}
	for (i = 0; i < count; i++) {
		if (!m3ua_as_has_link(as, links[i]))
			m3ua_member_add(as, links[i], spares);
	}
}

static void m3ua_as_set_settings(struct m3ua_as *as, const struct m3ua_as_settings *settings)
{
	struct m3ua_member *member;

	as->settings.recovery_timer = settings->recovery_timer;
	as->settings.recovery_queue = settings->recovery_queue;
	as->settings.ssn_count = settings->ssn_count;
	memcpy(as->settings.ssns, settings->ssns, sizeof(settings->ssns));
	m3ua_for_each_member(member, as) {
		if (as->settings.standby && !settings->standby)
			member->displaced = false;
	}
	as->settings.standby = settings->standby;
	if (!memcmp(&as->settings, settings, offsetofend(struct m3ua_as_settings, do_register)))
		return;

	m3ua_for_each_member(member, as)
		m3ua_member_withdraw(member);
	as->settings.mode = settings->mode;
	as->settings.context = settings->context;
	as->settings.peer_context = settings->peer_context;
	as->settings.do_register = settings->do_register;
	WRITE_ONCE(as->settings.appearance, settings->appearance);
	WRITE_ONCE(as->mode, settings->mode);
	m3ua_for_each_member(member, as)
		m3ua_member_reset(member);
}

int m3ua_as_change(struct m3ua_as *as, const struct m3ua_as_settings *settings,
		   struct m3ua_link * const *links, unsigned int count)
{
	struct m3ua_layer *m3ua = as->network->m3ua;
	struct m3ua_member *member;
	enum tcap_as_state before;
	LIST_HEAD(removed);
	LIST_HEAD(spares);
	unsigned int i;

	for (i = 0; i < count; i++) {
		member = kzalloc(sizeof(*member), GFP_KERNEL);
		if (!member) {
			m3ua_members_free(&spares);
			return -ENOMEM;
		}
		list_add(&member->unused_node, &spares);
	}

	mutex_lock(&m3ua->lock);
	before = as->state;
	m3ua_as_set_settings(as, settings);
	m3ua_as_set_links(as, links, count, &spares, &removed);
	m3ua_as_follow(as);
	m3ua_for_each_member(member, as) {
		member->link->refusal[0] = '\0';
		m3ua_link_settle(member->link);
		m3ua_sgp_invite(member, as->state != before);
	}
	tcap_notice(as->network, TCAP_CMD_AS_NEW, as);
	mutex_unlock(&m3ua->lock);

	if (!list_empty(&removed))
		synchronize_srcu(&as->network->srcu);
	m3ua_members_free(&removed);
	m3ua_members_free(&spares);
	return 0;
}

void m3ua_as_forget_link(struct m3ua_link *link, struct list_head *removed)
{
	struct m3ua_member *member;

	m3ua_for_each_member_of_link(member, link) {
		m3ua_member_remove(member, removed);
		tcap_notice(member->as->network, TCAP_CMD_AS_NEW, member->as);
	}
}

/* It starts zeroed, and does nothing until m3ua_as_change() gives it settings and links. */
int m3ua_as_init(struct m3ua_as *as, struct tcap_network *network, const char *name)
{
	while (network->m3ua->servers[as->slot]) {
		if (++as->slot == TCAP_SERVERS_MAX)
			return -ENOSPC;
	}
	as->network = network;
	strscpy(as->name, name, sizeof(as->name));
	m3ua_as_init_state(as);
	mutex_lock(&network->m3ua->lock);
	network->m3ua->servers[as->slot] = as;
	mutex_unlock(&network->m3ua->lock);
	return 0;
}

/* With the layer's lock held. After a grace period, finish it and free the @members. */
void m3ua_as_retire(struct m3ua_as *as, struct list_head *members)
{
	m3ua_as_set_links(as, NULL, 0, NULL, members);
	as->dying = true;
	tcap_notice(as->network, TCAP_CMD_AS_DEL, as);
}

void m3ua_as_finish(struct m3ua_as *as)
{
	mutex_lock(&as->network->m3ua->lock);
	as->network->m3ua->servers[as->slot] = NULL;
	mutex_unlock(&as->network->m3ua->lock);
	cancel_delayed_work_sync(&as->tick);
}
