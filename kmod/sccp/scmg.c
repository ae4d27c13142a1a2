// SPDX-License-Identifier: GPL-2.0
/* SCCP management (Q.714 5.2, 5.3). */

#include <linux/sched.h>
#include <linux/slab.h>

#include "core/notice.h"
#include "layer.h"

/* The highest, which is kept for management. */
#define SCMG_ANSI_PRIORITY	3
#define SCMG_LAST_PC		(BIT(24) - 1)

static int scmg_check_one(struct scmg *scmg, u32 pc, u8 ssn, u8 importance)
{
	const struct scmg_report *report = xa_load(&scmg->reports, scmg_key(pc, ssn));

	if (!report)
		return 0;
	if (READ_ONCE(report->prohibited))
		return -ECONNREFUSED;
	return importance < READ_ONCE(report->level) ? -ENOBUFS : 0;
}

/* Whether a message may go. The SSN beside a title is not that of @dpc. */
int scmg_check(struct scmg *scmg, u32 dpc, const struct sccp_addr *called, u8 importance)
{
	int err;

	if (called->ssn == SCCP_SSN_MANAGEMENT)
		return 0;
	rcu_read_lock();
	err = scmg_check_one(scmg, dpc, SCCP_SSN_MANAGEMENT, importance);
	if (!err && !(called->flags & TCAP_ADDR_ROUTE_GT))
		err = scmg_check_one(scmg, dpc, called->ssn, importance);
	rcu_read_unlock();
	return err;
}

static void scmg_send(struct tcap_network *network, u32 opc, u32 dpc, const struct scmg_msg *msg,
		      struct tcap_batch *batch)
{
	struct sccp_path path = {
		.local = { .pc = opc, .flags = TCAP_ADDR_PC, .ssn = SCCP_SSN_MANAGEMENT },
		.peer = { .pc = dpc, .flags = TCAP_ADDR_PC, .ssn = SCCP_SSN_MANAGEMENT },
		.peer_opc = TCAP_UNSET,
		.priority = network->format.ansi ? SCMG_ANSI_PRIORITY : 0,
	};
	u8 data[SCMG_MSG_MAX];
	struct sccp_request request = {
		.data = { data, scmg_encode(network->format, msg, data) },
		.batch = batch,
		.no_retry = true,
	};

	/* The node knows its own subsystems. */
	if (tcap_is_own_pc(tcap_settings(network), dpc))
		return;
	if (sccp_send(network, &path, &request))
		tcap_drop(network, TCAP_STAT_drop_reply_unsent);
	else
		tcap_count(network, TCAP_STAT_sccp_tx_management);
}

/* One node's trouble is not that of all which share the point code. */
static bool scmg_speaks_for(const struct sccp_indication *ind)
{
	return ind->label.dpc != tcap_settings(ind->network)->service_pc;
}

static void scmg_answer(const struct sccp_indication *ind, enum scmg_type type, u8 ssn, u8 level)
{
	struct scmg_msg msg = { .type = type, .pc = ind->label.dpc, .ssn = ssn, .level = level };

	scmg_send(ind->network, ind->label.dpc, ind->label.opc, &msg, ind->batch);
}

/* The sender is remembered, so that it need not wait for its next test to learn better. */
void scmg_answer_prohibited(const struct sccp_indication *ind)
{
	u32 key = scmg_key(ind->label.opc, ind->msg.called.ssn);
	struct scmg *scmg = &ind->network->sccp->scmg;
	unsigned int i;

	if (!scmg_speaks_for(ind) || !tcap_may_answer_junk(ind->network))
		return;
	for (i = 0; i < SCMG_WARNED_MAX && READ_ONCE(scmg->warned[i]) != key; i++)
		;
	if (i == SCMG_WARNED_MAX)
		WRITE_ONCE(scmg->warned[(u32)atomic_inc_return(&scmg->next_warned) % i], key);
	scmg_answer(ind, SCMG_SSP, ind->msg.called.ssn, 0);
}

/* T1.112 has no SSC. */
void sccp_report_congestion(const struct sccp_indication *ind)
{
	if (!ind->network->format.ansi && scmg_speaks_for(ind))
		scmg_answer(ind, SCMG_SSC, ind->msg.called.ssn, SCCP_OWN_CONGESTION);
}

static void scmg_announce(struct tcap_network *network, struct tcap_rec_status *change)
{
	sccp_ind_status(network, change);
	tcap_notice(network, TCAP_CMD_STATUS, change);
}

static void scmg_tell(struct tcap_network *network, u32 dpc, enum scmg_type type, u8 ssn)
{
	const struct tcap_settings *settings = tcap_settings(network);
	struct scmg_msg msg = { .type = type, .ssn = ssn };
	unsigned int i;

	for (i = 0; i < settings->point_code_count; i++) {
		msg.pc = settings->point_codes[i];
		scmg_send(network, msg.pc, dpc, &msg, NULL);
	}
}

/* A local subsystem gained its first socket, or lost its last. */
static void scmg_subsystem_changed(struct tcap_network *network, u8 ssn, bool allowed)
{
	u32 *warned = network->sccp->scmg.warned, dpc, key;
	unsigned long cursor = 0;
	unsigned int i;

	while (m3ua_next_concerned(network, &cursor, SCMG_LAST_PC, &dpc))
		scmg_tell(network, dpc, allowed ? SCMG_SSA : SCMG_SSP, ssn);
	for (i = 0; allowed && i < SCMG_WARNED_MAX; i++) {
		key = READ_ONCE(warned[i]);
		if ((u8)key == ssn && cmpxchg(&warned[i], key, 0) == key)
			scmg_tell(network, key >> 8, SCMG_SSA, ssn);
	}
}

bool sccp_subsystem_is_bound(const struct tcap_network *network, u8 ssn)
{
	return READ_ONCE(network->sccp->scmg.subsystems[ssn].sockets);
}

void sccp_subsystem_equip(struct tcap_network *network, u8 ssn)
{
	WRITE_ONCE(network->sccp->scmg.subsystems[ssn].equipped, true);
}

/* The subsystem gains so many @sockets, or loses them. */
void sccp_subsystem_count(struct tcap_network *network, u8 ssn, int sockets)
{
	struct scmg_subsystem *subsystem = &network->sccp->scmg.subsystems[ssn];
	bool was_bound = subsystem->sockets;
	int idx;

	lockdep_assert_held(network->config_lock);
	WRITE_ONCE(subsystem->sockets, subsystem->sockets + sockets);
	sccp_subsystem_equip(network, ssn);
	if (was_bound && subsystem->sockets)
		return;
	/* Sending relies on SRCU for what management messages may change. */
	idx = tcap_read_lock(network);
	scmg_subsystem_changed(network, ssn, !was_bound);
	tcap_read_unlock(network, idx);
}

static struct scmg_report *scmg_report_create(struct scmg *scmg, unsigned long key)
{
	struct scmg_report *report;

	if (scmg->count == SCMG_REPORTS_MAX) {
		tcap_drop(scmg->network, TCAP_STAT_drop_status_limit);
		return NULL;
	}
	report = kzalloc(sizeof(*report), GFP_KERNEL);
	if (!report || xa_insert(&scmg->reports, key, report, GFP_KERNEL)) {
		tcap_drop(scmg->network, TCAP_STAT_drop_no_memory);
		kfree(report);
		return NULL;
	}
	scmg->count++;
	return report;
}

/* Records and announces a subsystem's new condition; @report may be freed. */
static void scmg_update(struct scmg *scmg, unsigned long key, struct scmg_report *report,
			bool prohibited, u8 level)
{
	struct tcap_rec_status change = { .pc = key >> 8, .ssn = key, .level = level };

	lockdep_assert_held(&scmg->lock);
	if (prohibited != report->prohibited) {
		WRITE_ONCE(report->prohibited, prohibited);
		change.status = prohibited ? TCAP_STATUS_UNAVAILABLE : TCAP_STATUS_AVAILABLE;
		scmg_announce(scmg->network, &change);
	}
	if (level != report->level) {
		WRITE_ONCE(report->level, level);
		change.status = TCAP_STATUS_CONGESTION;
		scmg_announce(scmg->network, &change);
	}
	if (!prohibited && !level) {
		xa_erase(&scmg->reports, key);
		kfree_rcu(report, rcu);
		scmg->count--;
	}
}

static void scmg_learn(struct scmg *scmg, const struct scmg_msg *msg)
{
	const struct tcap_settings *settings = tcap_settings(scmg->network);
	unsigned long key = scmg_key(msg->pc, msg->ssn);
	struct scmg_report *report;

	if (!msg->ssn || tcap_is_own_pc(settings, msg->pc))
		return;
	mutex_lock(&scmg->lock);
	report = xa_load(&scmg->reports, key);
	if (!report && msg->type != SCMG_SSA)
		report = scmg_report_create(scmg, key);
	if (!report)
		goto unlock;

	if (msg->type == SCMG_SSC) {
		report->congested_until = jiffies + msecs_to_jiffies(settings->congestion_timer);
		scmg_update(scmg, key, report, report->prohibited,
			    min_t(u8, msg->level, M3UA_IMPORTANCE_TOP));
	} else {
		if (!report->prohibited)
			report->test_at = jiffies + msecs_to_jiffies(settings->audit_timer);
		report->tested = false;
		scmg_update(scmg, key, report, msg->type == SCMG_SSP, 0);
	}
	mod_delayed_work(tcap_wq, &scmg->tick, 0);
unlock:
	mutex_unlock(&scmg->lock);
}

void scmg_receive(const struct sccp_indication *ind)
{
	struct tcap_network *network = ind->network;
	struct scmg_msg msg;

	if (!scmg_decode(network->format, ind->msg.data, &msg)) {
		tcap_drop(network, TCAP_STAT_drop_sccp_malformed);
		return;
	}
	tcap_count(network, TCAP_STAT_sccp_rx_management);

	switch (msg.type) {
	case SCMG_SSA:
	case SCMG_SSP:
	case SCMG_SSC:
		scmg_learn(&network->sccp->scmg, &msg);
		break;
	case SCMG_SST:
		/* Silence says that it is still prohibited. */
		if (tcap_is_own_pc(tcap_settings(network), msg.pc) &&
		    (msg.ssn == SCCP_SSN_MANAGEMENT || sccp_subsystem_is_bound(network, msg.ssn))) {
			msg.type = SCMG_SSA;
			scmg_send(network, ind->label.dpc, ind->label.opc, &msg, ind->batch);
		}
		break;
	default:
		tcap_drop(network, TCAP_STAT_drop_sccp_unknown_type);
	}
}

void m3ua_ind_user_unavailable(struct tcap_network *network, u32 pc)
{
	struct scmg_msg msg = { .type = SCMG_SSP, .pc = pc, .ssn = SCCP_SSN_MANAGEMENT };

	scmg_learn(&network->sccp->scmg, &msg);
}

/* They may have missed our SSAs. A peer can bring this about at will, hence the limit. */
static void scmg_greet(struct tcap_network *network, u32 first_pc, u32 last_pc)
{
	unsigned long cursor = first_pc;
	unsigned int ssn;
	u32 dpc;

	while (m3ua_next_concerned(network, &cursor, last_pc, &dpc)) {
		for (ssn = 0; ssn < SCCP_SSNS; ssn++) {
			if (!sccp_subsystem_is_bound(network, ssn))
				continue;
			if (!tcap_may_answer_junk(network))
				return;
			scmg_tell(network, dpc, SCMG_SSA, ssn);
		}
	}
}

/* An SSA may have been lost either way. */
void m3ua_ind_recovered(struct tcap_network *network)
{
	struct scmg *scmg = &network->sccp->scmg;
	struct scmg_report *report;
	unsigned long key;

	scmg_greet(network, 0, SCMG_LAST_PC);
	mutex_lock(&scmg->lock);
	xa_for_each(&scmg->reports, key, report)
		report->test_at = jiffies;
	if (scmg->count)
		mod_delayed_work(tcap_wq, &scmg->tick, 0);
	mutex_unlock(&scmg->lock);
}

/* A node that is back starts with all of its subsystems allowed (Q.714 5.2.3). */
void m3ua_ind_destination(struct tcap_network *network, struct tcap_rec_status *change)
{
	u32 last_pc = change->pc | (BIT(change->wildcard) - 1);
	struct scmg *scmg = &network->sccp->scmg;
	struct scmg_report *report;
	unsigned long key;

	scmg_announce(network, change);
	if (change->status != TCAP_STATUS_AVAILABLE)
		return;
	if (!change->wildcard)
		scmg_greet(network, change->pc, last_pc);
	mutex_lock(&scmg->lock);
	xa_for_each_range(&scmg->reports, key, report, scmg_key(change->pc, 0),
			  scmg_key(last_pc, U8_MAX))
		scmg_update(scmg, key, report, false, 0);
	mutex_unlock(&scmg->lock);
}

/* Returns whether the subsystem is still prohibited. */
static bool scmg_test(struct scmg *scmg, unsigned long key, struct scmg_report *report)
{
	const struct tcap_settings *settings = tcap_settings(scmg->network);
	struct scmg_msg msg = { .type = SCMG_SST, .pc = key >> 8, .ssn = key };

	/* A test of SCCP itself that drew no new DUPU shows it is back (5.3.4.2). */
	if (msg.ssn == SCCP_SSN_MANAGEMENT && report->tested)
		return false;
	report->test_at = jiffies + msecs_to_jiffies(settings->audit_timer);
	report->tested = m3ua_is_reachable(scmg->network, settings->point_codes[0], msg.pc);
	if (report->tested)
		scmg_send(scmg->network, settings->point_codes[0], msg.pc, &msg, NULL);
	return true;
}

static void scmg_tick(struct work_struct *work)
{
	struct scmg *scmg = container_of(work, struct scmg, tick.work);
	unsigned long key, next = jiffies + MAX_JIFFY_OFFSET;
	int idx = tcap_read_lock(scmg->network);
	struct scmg_report *report;

	mutex_lock(&scmg->lock);
	xa_for_each(&scmg->reports, key, report) {
		u8 level = time_before(jiffies, report->congested_until) ? report->level : 0;
		bool prohibited = report->prohibited;

		if (prohibited && time_after_eq(jiffies, report->test_at))
			prohibited = scmg_test(scmg, key, report);
		if (prohibited)
			next = tcap_sooner(next, report->test_at);
		if (level)
			next = tcap_sooner(next, report->congested_until);
		scmg_update(scmg, key, report, prohibited, level);
		cond_resched();
	}
	if (scmg->count)
		tcap_run_at(&scmg->tick, next);
	mutex_unlock(&scmg->lock);
	tcap_read_unlock(scmg->network, idx);
}

void scmg_init(struct scmg *scmg, struct tcap_network *network)
{
	scmg->network = network;
	xa_init(&scmg->reports);
	mutex_init(&scmg->lock);
	INIT_DELAYED_WORK(&scmg->tick, scmg_tick);
}

void scmg_destroy(struct scmg *scmg)
{
	struct scmg_report *report;
	unsigned long key;

	cancel_delayed_work_sync(&scmg->tick);
	xa_for_each(&scmg->reports, key, report)
		kfree(report);
	xa_destroy(&scmg->reports);
}
