// SPDX-License-Identifier: GPL-2.0
/* A server that is tied to subsystems is active only while one of them has a listener. */

#include "asp.h"
#include "core/notice.h"
#include "service.h"
#include "sgp.h"

/* However long the ack timer is. */
#define M3UA_WITHDRAWAL_MAX	(5 * HZ)

static bool m3ua_as_is_served(const struct m3ua_as *as)
{
	unsigned int i;

	for (i = 0; i < as->settings.ssn_count; i++) {
		if (test_bit(as->settings.ssns[i], as->network->m3ua->served))
			return true;
	}
	return !as->settings.ssn_count;
}

/* With the layer's lock held, after its subsystems or their listeners have changed. */
void m3ua_as_follow(struct m3ua_as *as)
{
	bool unserved = !m3ua_as_is_served(as);
	struct m3ua_member *member;

	if (unserved == as->unserved)
		return;
	as->unserved = unserved;
	m3ua_for_each_member(member, as) {
		if (unserved) {
			member->link->turned_away |= member->peer_active;
			m3ua_asp_deactivate(member);
			m3ua_sgp_withdraw(member);
		} else {
			m3ua_sgp_invite(member, false);
		}
		m3ua_link_settle(member->link);
		if (member->link->state != TCAP_LINK_INACTIVE)
			continue;
		if (unserved)
			m3ua_link_explain(member->link, M3UA_UNSERVED);
		else
			m3ua_link_explain_inactive(member->link);
	}
	tcap_notice(as->network, TCAP_CMD_AS_NEW, as);
}

void m3ua_subsystem_serve(struct tcap_network *network, u8 ssn, bool served)
{
	struct m3ua_layer *m3ua = network->m3ua;
	int idx = tcap_read_lock(network);
	unsigned int slot;

	mutex_lock(&m3ua->lock);
	__assign_bit(ssn, m3ua->served, served);
	for (slot = 0; slot < TCAP_SERVERS_MAX; slot++) {
		if (m3ua->servers[slot])
			m3ua_as_follow(m3ua->servers[slot]);
	}
	mutex_unlock(&m3ua->lock);
	tcap_read_unlock(network, idx);
}

void m3ua_await_withdrawals(struct tcap_network *network)
{
	struct m3ua_layer *m3ua = network->m3ua;

	wait_event_killable_timeout(m3ua->changes,
				    bitmap_empty(m3ua->withdrawing, TCAP_SERVERS_MAX),
				    M3UA_WITHDRAWAL_MAX);
}

enum tcap_as_waiting m3ua_as_waiting(const struct m3ua_as *as)
{
	const struct m3ua_member *member;

	if (as->unserved)
		return TCAP_WAITING_LISTENER;
	m3ua_for_each_member(member, as) {
		if (as->settings.standby && !as->active && member->displaced &&
		    member->link->local_up)
			return TCAP_WAITING_STANDBY;
	}
	return TCAP_WAITING_NO;
}
