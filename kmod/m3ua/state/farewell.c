// SPDX-License-Identifier: GPL-2.0
/*
 * The planned end of an association. The link takes no new DATA from the start, and
 * goes on receiving to the end. In between:
 *
 *   all DATA acknowledged -> ASP Inactive -> ASP Down -> SCTP shutdown
 *
 * A gateway sends the two Acks unasked instead (RFC 4666 4.3.4.2, 4.3.4.4). When the
 * drain timer runs out the association is aborted, and what is left changes over.
 */

#include "asp.h"
#include "control.h"
#include "sgp.h"

#define M3UA_FAREWELL_POLL	max(HZ / 100, 1)
/* A peer that does not answer need not use all of the time up. */
#define M3UA_FAREWELL_ACK	HZ
/* For a namespace that is going away, which holds up all others that are. */
#define M3UA_FAREWELL_HURRIED	(HZ / 2)

void m3ua_farewell_begin(struct m3ua_link *link, bool hurry)
{
	unsigned long time = msecs_to_jiffies(link->settings.timers.drain);

	link->farewell_until =
		jiffies + (hurry ? min_t(unsigned long, time, M3UA_FAREWELL_HURRIED) : time);
	link->awaits_acks = !hurry;
	if (link->farewell || !m3ua_link_is_associated(link))
		return;
	link->farewell = M3UA_DRAINING;
	m3ua_link_settle(link);
	m3ua_link_kick(link);
}

static void m3ua_farewell_step(struct m3ua_link *link, enum m3ua_farewell step)
{
	link->farewell = step;
	link->retry_at = jiffies + M3UA_FAREWELL_ACK;
}

static bool m3ua_farewell_waits(struct m3ua_link *link, bool unanswered)
{
	if (unanswered && time_after_eq(jiffies, link->retry_at))
		link->awaits_acks = false;
	return unanswered && link->awaits_acks;
}

static bool m3ua_link_has_request_out(struct m3ua_link *link)
{
	const struct m3ua_member *member;

	m3ua_for_each_member_of_link(member, link) {
		if (member->awaiting)
			return true;
	}
	return false;
}

static void m3ua_farewell_advance(struct m3ua_link *link)
{
	struct m3ua_member *member;

	switch (link->farewell) {
	case M3UA_DRAINING:
		if (!m3ua_transport_is_drained(&link->transport))
			return;
		m3ua_for_each_member_of_link(member, link) {
			m3ua_asp_withdraw(member);
			m3ua_sgp_withdraw(member);
		}
		m3ua_link_settle(link);
		m3ua_farewell_step(link, M3UA_DEACTIVATING);
		fallthrough;
	case M3UA_DEACTIVATING:
		if (m3ua_farewell_waits(link, m3ua_link_has_request_out(link)))
			return;
		if (link->local_up)
			m3ua_send_simple(link, M3UA_ASPDN);
		if (link->peer_up)
			m3ua_send_simple(link, M3UA_ASPDN_ACK);
		m3ua_farewell_step(link, M3UA_GOING_DOWN);
		fallthrough;
	case M3UA_GOING_DOWN:
		if (m3ua_farewell_waits(link, link->local_up) ||
		    !m3ua_transport_is_drained(&link->transport))
			return;
		m3ua_transport_shut(&link->transport);
		m3ua_farewell_step(link, M3UA_SHUTTING);
		return;
	default:
		return;
	}
}

/* Returns when there is more to do. */
unsigned long m3ua_farewell_tend(struct m3ua_link *link)
{
	m3ua_farewell_advance(link);
	if (time_before(jiffies, link->farewell_until))
		return jiffies + M3UA_FAREWELL_POLL;
	m3ua_count(&link->transport, TCAP_LINK_STAT_drain_timeouts, 1);
	m3ua_transport_break(&link->transport);
	return jiffies + TCAP_TICK_IDLE;
}
