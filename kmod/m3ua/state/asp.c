// SPDX-License-Identifier: GPL-2.0
/* Bringing our ASP up, registering it and making it active (RFC 4666 4.3.4, 4.4). */

#include "asp.h"
#include "control.h"
#include "service.h"

static unsigned long m3ua_ack_deadline(const struct m3ua_link *link)
{
	return jiffies + msecs_to_jiffies(link->settings.ack_timer);
}

/* In a single exchange it is the same whichever end began. */
static bool m3ua_asp_is_up(const struct m3ua_link *link)
{
	return m3ua_link_is_double(link) ? link->local_up : m3ua_link_is_up(link);
}

static bool m3ua_asp_is_active(const struct m3ua_member *member)
{
	return m3ua_link_is_double(member->link) ? member->local_active :
						   m3ua_member_is_active(member);
}

unsigned long m3ua_asp_tend_link(struct m3ua_link *link, unsigned long next)
{
	struct m3ua_draft draft;

	if (!m3ua_link_initiates(link) || m3ua_asp_is_up(link))
		return next;
	if (time_after_eq(jiffies, link->retry_at)) {
		m3ua_draft(&draft, M3UA_ASPUP);
		m3ua_add_word(&draft, M3UA_TAG_ASP_ID, link->settings.asp_id);
		m3ua_send_draft(link, &draft);
		link->retry_at = m3ua_ack_deadline(link);
	}
	return tcap_sooner(next, link->retry_at);
}

static void m3ua_add_mode(struct m3ua_draft *draft, const struct m3ua_as *as)
{
	m3ua_add_word(draft, M3UA_TAG_MODE, as->settings.mode ?: TCAP_UNSET);
}

/* The routing key is our point code: the shared one, if there is one. */
static void m3ua_add_routing_key(struct m3ua_draft *draft, const struct m3ua_member *member)
{
	const struct tcap_settings *settings = tcap_settings(member->as->network);
	bool shared = settings->service_pc != TCAP_UNSET &&
		      member->as->settings.mode == TCAP_MODE_LOADSHARE;
	u8 *key = draft->pos;

	draft->pos += 4;
	m3ua_add_word(draft, M3UA_TAG_KEY_ID, member->as->slot + 1);
	m3ua_add_word(draft, M3UA_TAG_CONTEXT, member->as->settings.context);
	m3ua_add_mode(draft, member->as);
	m3ua_add_word(draft, M3UA_TAG_DPC,
		      shared ? settings->service_pc : settings->point_codes[0]);
	m3ua_add_word(draft, M3UA_TAG_APPEARANCE, member->as->settings.appearance);
	draft->pos = m3ua_wrap(key, M3UA_TAG_ROUTING_KEY, draft->pos);
}

static void m3ua_asp_ask(struct m3ua_member *member, enum m3ua_type type)
{
	struct m3ua_draft draft;

	member->awaiting = type;
	member->retry_at = m3ua_ack_deadline(member->link);
	m3ua_draft(&draft, type);
	if (type == M3UA_REG_REQ) {
		m3ua_add_routing_key(&draft, member);
	} else {
		if (type == M3UA_ASPAC) {
			m3ua_add_mode(&draft, member->as);
			WRITE_ONCE(member->accepts_data, true);
		}
		m3ua_add_word(&draft, M3UA_TAG_CONTEXT, member->rx_context);
	}
	m3ua_send_draft(member->link, &draft);
}

void m3ua_asp_deactivate(struct m3ua_member *member)
{
	if (!member->local_active && member->awaiting != M3UA_ASPAC)
		return;
	m3ua_asp_ask(member, M3UA_ASPIA);
	member->local_active = false;
	member->withdrawn = true;
}

/* Gives up the member's routing key too. */
void m3ua_asp_withdraw(struct m3ua_member *member)
{
	m3ua_asp_deactivate(member);
	if (member->registered)
		m3ua_asp_ask(member, M3UA_DEREG_REQ);
}

void m3ua_asp_retry_later(struct m3ua_member *member)
{
	member->local_active = false;
	member->awaiting = 0;
	member->retry_at = m3ua_ack_deadline(member->link);
}

/* In override mode one link is active and the others stand by. */
static bool m3ua_as_wants_more(const struct m3ua_as *as)
{
	const struct m3ua_member *member;

	if (as->settings.mode != TCAP_MODE_OVERRIDE)
		return true;
	m3ua_for_each_member(member, as) {
		if (member->local_active || member->awaiting == M3UA_ASPAC)
			return false;
	}
	return true;
}

static unsigned long m3ua_asp_tend_member(struct m3ua_member *member, unsigned long next)
{
	struct m3ua_link *link = member->link;
	const struct m3ua_as *as = member->as;

	if (!m3ua_link_initiates(link) || !m3ua_asp_is_up(link) || m3ua_asp_is_active(member) ||
	    link->farewell)
		return next;
	if (member->awaiting || time_before(jiffies, member->retry_at))
		return tcap_sooner(next, member->retry_at);

	/* A gateway tells only those that it knows of a server's state. */
	if (as->settings.do_register && !member->registered) {
		m3ua_asp_ask(member, M3UA_REG_REQ);
	} else if (!as->unserved && !member->displaced && m3ua_as_wants_more(as)) {
		m3ua_asp_ask(member, M3UA_ASPAC);
	} else {
		if (link->state != TCAP_LINK_ACTIVE &&
		    (as->unserved || as->settings.standby || !member->displaced))
			m3ua_link_explain(link, as->unserved ? M3UA_UNSERVED : "standing by");
		return next;
	}
	return tcap_sooner(next, member->retry_at);
}

unsigned long m3ua_asp_tend_as(struct m3ua_as *as, unsigned long next)
{
	struct m3ua_member *member;
	unsigned int i;

	m3ua_for_each_member(member, as) {
		if (!member->awaiting || time_before(jiffies, member->retry_at))
			continue;
		if (member->awaiting == M3UA_ASPAC)
			m3ua_link_explain(member->link, "no answer to ASP Active");
		else if (member->awaiting == M3UA_REG_REQ)
			m3ua_link_explain(member->link, "no answer to registration");
		member->awaiting = 0;
		as->first_to_ask = member->slot + 1;
	}
	for (i = 0; i < TCAP_AS_LINKS_MAX; i++) {
		member = m3ua_as_member(as, (as->first_to_ask + i) % TCAP_AS_LINKS_MAX);
		if (member)
			next = m3ua_asp_tend_member(member, next);
	}
	return next;
}

static void m3ua_asp_receive_error(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	struct m3ua_member *member;

	m3ua_count(&link->transport, TCAP_LINK_STAT_rx_errors, 1);
	m3ua_link_refused(link, msg);
	m3ua_for_each_member_of_link(member, link) {
		if (member->awaiting && m3ua_member_is_named(member, msg))
			m3ua_asp_retry_later(member);
	}
}

/* The gateway has lost our active link, long before our own SCTP would say so. */
static void m3ua_asp_take_over(struct m3ua_member *member)
{
	struct m3ua_member *other;

	m3ua_for_each_member(other, member->as) {
		if (other == member || !other->local_active)
			continue;
		m3ua_asp_retry_later(other);
		other->withdrawn = true;
		m3ua_link_settle(other->link);
	}
	member->as->first_to_ask = member->slot;
	member->retry_at = jiffies;
}

static void m3ua_asp_receive_notify(struct m3ua_member *member, u32 status)
{
	const struct m3ua_as_settings *settings = &member->as->settings;
	bool idle = !member->local_active && !member->awaiting;

	if (status == M3UA_ALTERNATE_ACTIVE && member->local_active) {
		/* Asking again at once would have two nodes take turns for ever. */
		member->local_active = false;
		member->withdrawn = true;
		member->displaced = true;
		m3ua_link_explain(member->link, "another ASP took over");
	} else if (status == M3UA_AS_ACTIVE && settings->standby && !member->local_active &&
		   member->awaiting != M3UA_ASPAC) {
		member->displaced = true;
	} else if (member->displaced && m3ua_status_is_vacancy(status)) {
		member->displaced = false;
		if (idle)
			member->retry_at = jiffies;
	}
	if (status == M3UA_AS_PENDING && settings->mode == TCAP_MODE_OVERRIDE && idle &&
	    m3ua_link_initiates(member->link) && !member->link->farewell)
		m3ua_asp_take_over(member);
}

static void m3ua_asp_receive_for_member(struct m3ua_member *member, const struct m3ua_msg *msg)
{
	if (msg->type == M3UA_NTFY) {
		m3ua_asp_receive_notify(member, m3ua_word(msg, M3UA_P_STATUS, 0));
	} else if (msg->type == M3UA_ASPAC_ACK && member->awaiting == M3UA_ASPAC) {
		member->awaiting = 0;
		member->local_active = true;
		member->link->refusal[0] = '\0';
	} else if ((msg->type == M3UA_ASPIA_ACK && member->awaiting == M3UA_ASPIA) ||
		   (msg->type == M3UA_DEREG_RSP && member->awaiting == M3UA_DEREG_REQ)) {
		member->awaiting = 0;
		member->retry_at = jiffies;
	} else if (msg->type == M3UA_ASPIA_ACK && member->local_active) {
		m3ua_link_explain(member->link, "the peer made the ASP inactive");
		m3ua_asp_retry_later(member);
	}
}

static void m3ua_asp_registered(struct m3ua_member *member, const struct m3ua_msg *result)
{
	/* RFC 4666 3.6.2: success, or the key is registered already. */
	u32 status = m3ua_word(result, M3UA_P_REG_STATUS, 0);

	if (status != 0 && status != 12) {
		m3ua_link_explain(member->link, "registration refused with status %u", status);
		m3ua_asp_retry_later(member);
		return;
	}
	WRITE_ONCE(member->rx_context, m3ua_word(result, M3UA_P_CONTEXT, 0));
	WRITE_ONCE(member->tx_context, member->rx_context);
	member->registered = true;
	member->awaiting = 0;
	member->retry_at = jiffies;
}

static enum m3ua_error m3ua_asp_receive_results(struct m3ua_link *link, struct tcap_view rest)
{
	struct m3ua_member *member;
	struct m3ua_msg result;
	struct tcap_view value;
	enum m3ua_error error;
	u16 tag;

	while (m3ua_next_param(&rest, &tag, &value)) {
		if (tag != M3UA_TAG_REG_RESULT)
			continue;
		error = m3ua_decode_params(value, &result);
		if (error)
			return error;
		if (!m3ua_has(&result, M3UA_P_KEY_ID) || !m3ua_has(&result, M3UA_P_REG_STATUS) ||
		    !m3ua_has(&result, M3UA_P_CONTEXT))
			return M3UA_ERR_MISSING;
		m3ua_for_each_member_of_link(member, link) {
			if (member->awaiting == M3UA_REG_REQ &&
			    m3ua_word(&result, M3UA_P_KEY_ID, 0) == member->as->slot + 1)
				m3ua_asp_registered(member, &result);
		}
	}
	return M3UA_OK;
}

static void m3ua_asp_came_up(struct m3ua_link *link)
{
	link->local_up = true;
	if (link->state != TCAP_LINK_ACTIVE)
		m3ua_link_explain_inactive(link);
	m3ua_link_kick(link);
}

static void m3ua_asp_sent_down(struct m3ua_link *link)
{
	m3ua_link_take_down(link, false);
	m3ua_link_explain(link, "the peer took the ASP down");
	link->retry_at = m3ua_ack_deadline(link);
	m3ua_link_kick(link);
}

enum m3ua_error m3ua_asp_receive(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	struct m3ua_member *member;

	if (msg->type == M3UA_ERR) {
		m3ua_asp_receive_error(link, msg);
		return M3UA_OK;
	}
	/* Either IPSP may notify the other. */
	if (msg->type == M3UA_NTFY ? link->settings.role == TCAP_ROLE_SGP :
				     !m3ua_link_initiates(link))
		return M3UA_ERR_UNEXPECTED;

	switch (msg->type) {
	case M3UA_ASPUP_ACK:
		if (!link->local_up)
			m3ua_asp_came_up(link);
		return M3UA_OK;
	case M3UA_ASPDN_ACK:
		if (link->local_up)
			m3ua_asp_sent_down(link);
		return M3UA_OK;
	case M3UA_REG_RSP:
		return m3ua_asp_receive_results(link, msg->body);
	case M3UA_ASPAC_ACK:
		if (!m3ua_asp_is_up(link))
			return M3UA_ERR_UNEXPECTED;
		break;
	case M3UA_NTFY:
		link->last_status = m3ua_word(msg, M3UA_P_STATUS, 0);
		link->last_context = m3ua_words(msg, M3UA_P_CONTEXT) ?
				     m3ua_word(msg, M3UA_P_CONTEXT, 0) : TCAP_UNSET;
		break;
	}

	m3ua_for_each_member_of_link(member, link) {
		if (m3ua_member_is_named(member, msg))
			m3ua_asp_receive_for_member(member, msg);
	}
	return M3UA_OK;
}
