// SPDX-License-Identifier: GPL-2.0
/*
 * Signalling network management (RFC 4666 4.5). A server keeps a report for
 * each destination that is not simply available through it. The narrowest
 * report counts, and a new one replaces those that it covers.
 */

#include <linux/sched.h>
#include <linux/slab.h>

#include "route.h"

#define M3UA_CONGESTION_MAX	3
#define M3UA_CAUSE_UNEQUIPPED	1
/* The first SCON without a level counts as much as one of the lowest. */
#define M3UA_STEPS_MIN		(2 * M3UA_SUBLEVELS)
#define M3UA_STEPS_MAX		(M3UA_IMPORTANCE_TOP * M3UA_SUBLEVELS)
/* Q.714's Ta: further ones count only after so many milliseconds. */
#define M3UA_ATTACK_TIME	60
/* After the congestion timer, a level goes in each such part of it. */
#define M3UA_DECAY_PARTS	8

struct m3ua_condition m3ua_ssnm_condition(struct m3ua_as *as, u32 key)
{
	unsigned long widths = m3ua_pc_table_widths(&m3ua_server(as)->reports, key);
	struct m3ua_condition condition = {};
	const struct m3ua_report *report;

	rcu_read_lock();
	report = m3ua_pc_table_next(&m3ua_server(as)->reports, key, &widths);
	if (report) {
		condition.status = READ_ONCE(report->condition.status);
		condition.level = READ_ONCE(report->condition.level);
		condition.steps = READ_ONCE(report->condition.steps);
	}
	rcu_read_unlock();
	return condition;
}

static void m3ua_report_erase(struct m3ua_as *as, u32 key)
{
	struct m3ua_report *report = xa_erase(&m3ua_server(as)->reports.entries, key);

	kfree_rcu(report, rcu);
	if (!--m3ua_server(as)->report_count)
		WRITE_ONCE(m3ua_server(as)->reports.wildcards, 0);
}

static void m3ua_reports_erase_covered(struct m3ua_as *as, u32 key)
{
	unsigned long widths = m3ua_server(as)->reports.wildcards, other;
	unsigned int width, wildcard = m3ua_key_wildcard(key);
	struct m3ua_report *report;

	for_each_set_bit(width, &widths, wildcard) {
		u32 first = m3ua_pc_key(key, width);

		xa_for_each_range(&m3ua_server(as)->reports.entries, other, report, first,
				  first + BIT(wildcard) - 1)
			m3ua_report_erase(as, other);
	}
}

static struct m3ua_report *m3ua_report_get(struct m3ua_as *as, u32 key)
{
	struct m3ua_report *report = xa_load(&m3ua_server(as)->reports.entries, key);

	if (report)
		return report;
	if (m3ua_server(as)->report_count == M3UA_REPORTS_MAX) {
		tcap_drop(as->network, TCAP_STAT_drop_status_limit);
		return NULL;
	}
	report = kzalloc(sizeof(*report), GFP_KERNEL);
	if (!report || m3ua_pc_table_store(&m3ua_server(as)->reports, key, report)) {
		tcap_drop(as->network, TCAP_STAT_drop_no_memory);
		kfree(report);
		return NULL;
	}
	if (!m3ua_server(as)->report_count++)
		m3ua_server(as)->audit_at =
			jiffies + msecs_to_jiffies(tcap_settings(as->network)->audit_timer);
	return report;
}

static void m3ua_report_set(struct m3ua_as *as, u32 key, struct m3ua_condition new)
{
	unsigned long wider = m3ua_pc_table_widths(&m3ua_server(as)->reports, key + BIT(24));
	unsigned long life = msecs_to_jiffies(tcap_settings(as->network)->congestion_timer);
	struct m3ua_report *report;

	/* Good news is kept only as an exception to a wider report. */
	if (!new.status && !new.level &&
	    !m3ua_pc_table_next(&m3ua_server(as)->reports, key, &wider)) {
		if (xa_load(&m3ua_server(as)->reports.entries, key))
			m3ua_report_erase(as, key);
		return;
	}
	report = m3ua_report_get(as, key);
	if (!report)
		return;
	WRITE_ONCE(report->condition.status, new.status);
	if (new.steps > report->condition.steps)
		report->raised_at = jiffies;
	else if (new.steps && new.steps < report->condition.steps)
		life /= M3UA_DECAY_PARTS;
	WRITE_ONCE(report->condition.level, new.level);
	WRITE_ONCE(report->condition.steps, new.steps);
	report->congested_until = jiffies + life;
}

static void m3ua_report(struct m3ua_as *as, u32 key, struct m3ua_condition new, bool replace)
{
	struct tcap_network *network = as->network;
	struct m3ua_condition before = m3ua_route_condition(network, key);

	if (replace)
		m3ua_reports_erase_covered(as, key);
	m3ua_report_set(as, key, new);
	m3ua_route_announce_unlisted(network, key, before);
}

void m3ua_ssnm_forget(struct m3ua_as *as)
{
	struct m3ua_report *report;
	unsigned long key;

	xa_for_each(&m3ua_server(as)->reports.entries, key, report)
		m3ua_report(as, key, (struct m3ua_condition){}, false);
	/* Exceptions came before the wider reports that kept them alive. */
	xa_for_each(&m3ua_server(as)->reports.entries, key, report)
		m3ua_report_erase(as, key);
}

/* MTP's three levels are spread over SCCP's importances. Without one, each SCON is a step. */
static struct m3ua_condition m3ua_congested(struct m3ua_as *as, const struct m3ua_msg *msg, u32 key)
{
	const struct m3ua_report *report = xa_load(&m3ua_server(as)->reports.entries, key);
	struct m3ua_condition new = { .status = m3ua_ssnm_condition(as, key).status };

	if (m3ua_has(msg, M3UA_P_CONGESTION)) {
		new.level =
			2 * min_t(u8, m3ua_word(msg, M3UA_P_CONGESTION, 0), M3UA_CONGESTION_MAX);
		return new;
	}
	new.steps = report ? m3ua_congestion(report->condition) : 0;
	if (new.steps && jiffies - report->raised_at >= msecs_to_jiffies(M3UA_ATTACK_TIME))
		new.steps++;
	new.steps = clamp_t(u8, new.steps, M3UA_STEPS_MIN, M3UA_STEPS_MAX);
	new.level = new.steps / M3UA_SUBLEVELS;
	return new;
}

static struct m3ua_condition m3ua_calmer(struct m3ua_condition old)
{
	struct m3ua_condition new = { .status = old.status };

	if (old.steps >= M3UA_STEPS_MIN + M3UA_SUBLEVELS) {
		new.steps = old.steps - M3UA_SUBLEVELS;
		new.level = old.level - 1;
	}
	return new;
}

static void m3ua_ssnm_apply(struct m3ua_as *as, const struct m3ua_msg *msg, u32 key)
{
	struct m3ua_condition new = {};

	switch (msg->type) {
	case M3UA_DUPU:
		if ((u16)m3ua_word(msg, M3UA_P_USER_CAUSE, 0) == M3UA_SI_SCCP)
			m3ua_ind_user_unavailable(as->network, m3ua_key_pc(key));
		return;
	case M3UA_SCON:
		new = m3ua_congested(as, msg, key);
		break;
	case M3UA_DUNA:
		new.status = TCAP_STATUS_UNAVAILABLE;
		break;
	case M3UA_DRST:
		new.status = TCAP_STATUS_RESTRICTED;
		break;
	}
	m3ua_report(as, key, new, msg->type != M3UA_SCON);
}

static u32 m3ua_affected_key(const struct m3ua_msg *msg, unsigned int i)
{
	u32 word = m3ua_word(msg, M3UA_P_AFFECTED, i);

	return m3ua_pc_key(word, min_t(u32, m3ua_key_wildcard(word), M3UA_WILDCARD_MAX));
}

/* This node is no MTP transfer point: only its own point codes lie behind it. */
static void m3ua_answer_audit(const struct m3ua_member *member, u32 key)
{
	const struct tcap_settings *settings = tcap_settings(member->as->network);
	bool any = false;
	unsigned int i;
	u32 pc;

	for (i = 0; i <= settings->point_code_count; i++) {
		pc = i < settings->point_code_count ? settings->point_codes[i] :
						      settings->service_pc;
		if (pc == TCAP_UNSET || !m3ua_key_covers(key, pc))
			continue;
		if (any && !tcap_may_answer_junk(member->as->network))
			return;
		m3ua_member_send_ssnm(member, M3UA_DAVA, pc, TCAP_UNSET);
		any = true;
	}
	if (!any && tcap_may_answer_junk(member->as->network))
		m3ua_member_send_ssnm(member, M3UA_DUNA, key, TCAP_UNSET);
}

static enum m3ua_error m3ua_ssnm_check(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	const struct m3ua_member *member;

	if (msg->type != M3UA_DAUD && msg->type != M3UA_SCON &&
	    link->settings.role == TCAP_ROLE_SGP)
		return M3UA_ERR_UNEXPECTED;
	if (!m3ua_link_knows_contexts(link, msg))
		return M3UA_ERR_CONTEXT;
	if (m3ua_words(msg, M3UA_P_AFFECTED) > M3UA_REPORTS_MAX)
		return M3UA_ERR_VALUE;
	/* 3.4.5: a user part is unavailable at one point code. */
	if (msg->type == M3UA_DUPU && (m3ua_words(msg, M3UA_P_AFFECTED) > 1 ||
				       m3ua_key_wildcard(m3ua_affected_key(msg, 0))))
		return M3UA_ERR_VALUE;
	m3ua_for_each_member_of_link(member, link) {
		if (m3ua_member_is_named(member, msg) && m3ua_member_has_appearance(member, msg))
			return M3UA_OK;
	}
	return m3ua_has(msg, M3UA_P_APPEARANCE) ? M3UA_ERR_APPEARANCE : M3UA_OK;
}

enum m3ua_error m3ua_state_ind_ssnm(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	enum m3ua_error error = m3ua_ssnm_check(link, msg);
	const struct m3ua_member *member;
	unsigned int i;

	if (error)
		return error;
	m3ua_for_each_member_of_link(member, link) {
		if (!m3ua_member_is_named(member, msg) || !m3ua_member_has_appearance(member, msg))
			continue;
		for (i = 0; i < m3ua_words(msg, M3UA_P_AFFECTED); i++) {
			if (msg->type == M3UA_DAUD)
				m3ua_answer_audit(member, m3ua_affected_key(msg, i));
			else
				m3ua_ssnm_apply(member->as, msg, m3ua_affected_key(msg, i));
			cond_resched();
		}
		if (msg->type == M3UA_DAUD)
			return M3UA_OK;
		m3ua_server_kick(member->as);
	}
	if (msg->type == M3UA_DAVA || msg->type == M3UA_DRST)
		m3ua_recovery_reconsider(link->network);
	m3ua_routes_settle(link->network);
	return M3UA_OK;
}

/* Called with rx_lock held, for DATA to a user part other than SCCP. */
void m3ua_send_dupu(struct m3ua_link *link, const struct m3ua_label *label)
{
	const struct m3ua_member *member;

	m3ua_for_each_member_of_link(member, link) {
		if (link->settings.role == TCAP_ROLE_SGP && READ_ONCE(member->accepts_data)) {
			if (tcap_may_answer_junk(link->network))
				m3ua_member_send_ssnm(member, M3UA_DUPU, label->dpc,
						      M3UA_CAUSE_UNEQUIPPED << 16 | label->si);
			return;
		}
	}
}

/* Audits what is unavailable or restricted, and lets congestion lapse. */
unsigned long m3ua_ssnm_tend(struct m3ua_as *as, unsigned long next)
{
	const struct m3ua_member *auditor = NULL;
	struct m3ua_report *report;
	bool lapsed = false;
	unsigned long key;

	if (!m3ua_server(as)->report_count)
		return next;
	if (time_after_eq(jiffies, m3ua_server(as)->audit_at)) {
		m3ua_server(as)->audit_at =
			jiffies + msecs_to_jiffies(tcap_settings(as->network)->audit_timer);
		if (as->active)
			auditor = m3ua_as_member(as, __ffs(as->active));
	}

	xa_for_each(&m3ua_server(as)->reports.entries, key, report) {
		struct m3ua_condition calm = m3ua_calmer(report->condition);

		if (auditor && calm.status)
			m3ua_member_send_ssnm(auditor, M3UA_DAUD, key, TCAP_UNSET);
		if (!report->condition.level)
			continue;
		if (time_before(jiffies, report->congested_until)) {
			next = tcap_sooner(next, report->congested_until);
		} else {
			m3ua_report(as, key, calm, false);
			lapsed = true;
			next = calm.level ? tcap_sooner(next, report->congested_until) : next;
		}
	}
	if (lapsed)
		m3ua_routes_settle(as->network);
	return tcap_sooner(next, m3ua_server(as)->audit_at);
}
