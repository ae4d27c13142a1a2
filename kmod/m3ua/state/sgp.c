// SPDX-License-Identifier: GPL-2.0
/* Answering the peer's ASP, and notifying it (RFC 4666 4.3.4). */

#include "asp.h"
#include "control.h"
#include "service.h"
#include "sgp.h"

#define M3UA_INVITATION_MAX	(2 * HZ)

/* @asp_id is that of the ASP that caused it, or TCAP_UNSET (RFC 4666 3.8.2). */
static void m3ua_sgp_notify(const struct m3ua_member *member, enum m3ua_status status, u32 asp_id)
{
	struct m3ua_draft draft;

	if (!member->link->peer_up || member->link->farewell)
		return;
	m3ua_draft(&draft, M3UA_NTFY);
	m3ua_add_word(&draft, M3UA_TAG_STATUS, status);
	m3ua_add_word(&draft, M3UA_TAG_ASP_ID, asp_id);
	m3ua_add_word(&draft, M3UA_TAG_CONTEXT, member->tx_context);
	m3ua_send_draft(member->link, &draft);
}

void m3ua_sgp_notify_all(struct m3ua_as *as, enum m3ua_status status, u32 asp_id)
{
	const struct m3ua_member *member;

	m3ua_for_each_member(member, as)
		m3ua_sgp_notify(member, status, asp_id);
}

/* Tells the server's state to @only, or to all of its ASPs. */
void m3ua_sgp_notify_state(struct m3ua_as *as, const struct m3ua_member *only)
{
	static const enum m3ua_status statuses[] = {
		[TCAP_AS_INACTIVE]	= M3UA_AS_INACTIVE,
		[TCAP_AS_PENDING]	= M3UA_AS_PENDING,
		[TCAP_AS_ACTIVE]	= M3UA_AS_ACTIVE,
	};

	if (as->state == TCAP_AS_DOWN)
		return;
	if (only)
		m3ua_sgp_notify(only, statuses[as->state], TCAP_UNSET);
	else
		m3ua_sgp_notify_all(as, statuses[as->state], TCAP_UNSET);
}

/* An Ack that nobody asked for is how an SGP makes an ASP inactive. */
void m3ua_sgp_withdraw(struct m3ua_member *member)
{
	struct m3ua_draft draft;

	if (!member->peer_active)
		return;
	m3ua_draft(&draft, M3UA_ASPIA_ACK);
	m3ua_add_word(&draft, M3UA_TAG_CONTEXT, member->tx_context);
	m3ua_send_draft(member->link, &draft);
	member->peer_active = false;
	member->withdrawn = true;
}

/* A peer that we turned away might be welcome now. A Notify is all that we can say. */
void m3ua_sgp_invite(struct m3ua_member *member, bool notified)
{
	struct m3ua_link *link = member->link;

	if (!link->turned_away || member->as->unserved)
		return;
	if (!notified)
		m3ua_sgp_notify_state(member->as, member);
	link->invited = true;
	link->invited_until = jiffies + min_t(unsigned long, M3UA_INVITATION_MAX,
					      msecs_to_jiffies(link->settings.ack_timer));
	m3ua_link_kick(link);
}

/* Some peers ask only once for each association, and so they get a new one. */
unsigned long m3ua_sgp_tend_link(struct m3ua_link *link, unsigned long next)
{
	if (!link->invited)
		return next;
	if (time_before(jiffies, link->invited_until))
		return tcap_sooner(next, link->invited_until);
	link->invited = false;
	if (link->state != TCAP_LINK_ACTIVE) {
		m3ua_link_explain(link, "closed, so that the peer asks to be active again");
		m3ua_farewell_begin(link, false);
	}
	return next;
}

static void m3ua_sgp_deactivate(struct m3ua_member *member)
{
	member->peer_active = false;
	if (member->local_active && !m3ua_link_is_double(member->link))
		m3ua_asp_retry_later(member);
}

static enum m3ua_error m3ua_sgp_asp_up(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	u32 wanted_id = link->settings.peer_asp_id;
	bool was_up = link->peer_up, was_active = false;
	struct m3ua_member *member;
	enum tcap_as_state state;

	if (wanted_id != TCAP_UNSET && !m3ua_has(msg, M3UA_P_ASP_ID))
		return M3UA_ERR_ASP_ID_NEEDED;
	if (wanted_id != TCAP_UNSET && m3ua_word(msg, M3UA_P_ASP_ID, 0) != wanted_id)
		return M3UA_ERR_ASP_ID;

	link->peer_up = true;
	link->peer_id =
		m3ua_has(msg, M3UA_P_ASP_ID) ? m3ua_word(msg, M3UA_P_ASP_ID, 0) : TCAP_UNSET;
	m3ua_send_simple(link, M3UA_ASPUP_ACK);
	m3ua_link_explain_inactive(link);
	m3ua_link_kick(link);

	m3ua_for_each_member_of_link(member, link) {
		was_active |= member->peer_active;
		member->peer_active = false;
		state = member->as->state;
		m3ua_as_settle(member->as);
		if (!was_up && member->as->state == state)
			m3ua_sgp_notify_state(member->as, member);
	}
	/* 4.3.4.1: an active ASP gets its Ack and an Error, and is now inactive. */
	return was_active ? M3UA_ERR_UNEXPECTED : M3UA_OK;
}

static void m3ua_sgp_asp_down(struct m3ua_link *link)
{
	struct m3ua_member *member;

	m3ua_send_simple(link, M3UA_ASPDN_ACK);
	m3ua_link_explain(link, "the peer sent ASP Down");
	if (m3ua_link_is_double(link)) {
		link->peer_up = false;
		m3ua_for_each_member_of_link(member, link)
			member->peer_active = false;
	} else {
		m3ua_link_take_down(link, false);
		link->retry_at = jiffies + msecs_to_jiffies(link->settings.ack_timer);
		m3ua_link_kick(link);
	}
}

static enum m3ua_error m3ua_sgp_check_traffic(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	const struct m3ua_member *member;
	u32 mode;

	if (m3ua_link_is_double(link) ? !link->peer_up : !m3ua_link_is_up(link))
		return M3UA_ERR_UNEXPECTED;
	if (!m3ua_link_knows_contexts(link, msg))
		return M3UA_ERR_CONTEXT;
	if (hlist_empty(&link->members))
		return M3UA_ERR_NO_AS;
	if (msg->type != M3UA_ASPAC)
		return M3UA_OK;
	m3ua_for_each_member_of_link(member, link) {
		if (member->as->unserved && m3ua_member_is_named(member, msg))
			return M3UA_ERR_BLOCKED;
	}
	if (!m3ua_has(msg, M3UA_P_MODE))
		return M3UA_OK;

	mode = m3ua_word(msg, M3UA_P_MODE, 0);
	if (mode < TCAP_MODE_OVERRIDE || mode > TCAP_MODE_BROADCAST)
		return M3UA_ERR_MODE;
	m3ua_for_each_member_of_link(member, link) {
		const struct m3ua_as *as = member->as;
		/* A server of any mode keeps the first one while others rely on it. */
		bool fixed = as->settings.mode || as->active & ~BIT(member->slot);

		if (m3ua_member_is_named(member, msg) && fixed && as->mode && as->mode != mode)
			return M3UA_ERR_MODE;
	}
	return M3UA_OK;
}

static void m3ua_sgp_activate(struct m3ua_member *member, const struct m3ua_msg *msg)
{
	struct m3ua_as *as = member->as;
	struct m3ua_member *other;

	member->peer_active = true;
	if (m3ua_has(msg, M3UA_P_MODE))
		WRITE_ONCE(as->mode, m3ua_word(msg, M3UA_P_MODE, 0));
	if (as->mode != TCAP_MODE_OVERRIDE)
		return;
	m3ua_for_each_member(other, as) {
		if (other == member || !other->peer_active)
			continue;
		other->peer_active = false;
		m3ua_sgp_notify(other, M3UA_ALTERNATE_ACTIVE, member->link->peer_id);
		m3ua_link_settle(other->link);
		if (other->link->state != TCAP_LINK_ACTIVE)
			m3ua_link_explain(other->link, "another ASP took over");
	}
}

static enum m3ua_error m3ua_sgp_traffic(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	enum m3ua_error error = m3ua_sgp_check_traffic(link, msg);
	bool activate = msg->type == M3UA_ASPAC;
	struct m3ua_member *member;
	struct m3ua_draft draft;

	if (activate) {
		link->turned_away = error;
		link->invited = false;
		link->refusal[0] = '\0';
	}
	if (error)
		return error;
	/* The Ack goes before any DATA that the change lets through. */
	m3ua_draft(&draft, activate ? M3UA_ASPAC_ACK : M3UA_ASPIA_ACK);
	if (activate)
		m3ua_add_echo(&draft, M3UA_TAG_MODE, msg, M3UA_P_MODE);
	m3ua_add_echo(&draft, M3UA_TAG_CONTEXT, msg, M3UA_P_CONTEXT);
	m3ua_send_draft(link, &draft);

	m3ua_for_each_member_of_link(member, link) {
		if (!m3ua_member_is_named(member, msg))
			continue;
		if (activate)
			m3ua_sgp_activate(member, msg);
		else
			m3ua_sgp_deactivate(member);
	}
	if (!activate)
		m3ua_link_explain(link, "the peer sent ASP Inactive");
	return M3UA_OK;
}

enum m3ua_error m3ua_sgp_receive(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	if (link->farewell && (msg->type == M3UA_ASPUP || msg->type == M3UA_ASPAC))
		return M3UA_ERR_BLOCKED;
	if (msg->type == M3UA_ASPUP)
		return m3ua_sgp_asp_up(link, msg);
	if (msg->type != M3UA_ASPDN)
		return m3ua_sgp_traffic(link, msg);
	m3ua_sgp_asp_down(link);
	return M3UA_OK;
}
