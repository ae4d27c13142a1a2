// SPDX-License-Identifier: GPL-2.0
/*
 * A server's state (RFC 4666 4.3.2). Its tick does all that is a matter of time:
 *
 * - registers and activates its links, and again after each T(ack);
 * - ends the pending state after T(r), and sends or drops what was queued;
 * - audits unavailable destinations, and lets congestion lapse.
 */

#include <linux/slab.h>

#include "as.h"
#include "asp.h"
#include "netlink/notify.h"
#include "route.h"
#include "sgp.h"
#include "socket/table.h"
#include "ssnm.h"
#include "trace.h"
#include "transfer.h"

#define M3UA_TICK_IDLE	(3600 * HZ)

void m3ua_as_kick(struct m3ua_as *as)
{
	mod_delayed_work(tcap_wq, &as->tick, 0);
}

static enum tcap_as_state m3ua_as_next_state(struct m3ua_as *as, bool any_up)
{
	if (as->active)
		return TCAP_AS_ACTIVE;
	if (as->state == TCAP_AS_ACTIVE)
		as->pending_until = jiffies + msecs_to_jiffies(as->settings.recovery_timer);
	if (as->state >= TCAP_AS_PENDING && time_before(jiffies, as->pending_until))
		return TCAP_AS_PENDING;
	return any_up ? TCAP_AS_INACTIVE : TCAP_AS_DOWN;
}

static void m3ua_as_enter(struct m3ua_as *as, enum tcap_as_state state)
{
	bool pending = state == TCAP_AS_PENDING;

	m3ua_parking_set_limit(&as->recovery, pending ? as->settings.recovery_queue : 0);
	WRITE_ONCE(as->recovering, pending || READ_ONCE(as->recovery.count));
	WRITE_ONCE(as->state, state);
	if (state < TCAP_AS_PENDING) {
		WRITE_ONCE(as->mode, as->settings.mode);
		m3ua_ssnm_forget(as);
	}
	trace_tcap_as(as->network, as->name, state);
	m3ua_sgp_notify_state(as, NULL);
	tcap_notify_as(as, TCAP_CMD_AS_NEW);
	m3ua_routes_settle(as->network->m3ua);
}

/* Draws the consequences of a change in one of the server's members. */
void m3ua_as_settle(struct m3ua_as *as)
{
	struct m3ua_member *member;
	enum tcap_as_state state;
	unsigned long active = 0;
	bool any_up = false, changed;

	lockdep_assert_held(&as->network->m3ua->lock);
	m3ua_for_each_member(member, as) {
		/* DATA can overtake the Ack, which travels on another stream. */
		WRITE_ONCE(member->accepts_data, member->local_active || member->peer_active ||
			   member->awaiting == M3UA_ASPAC);
		if (m3ua_member_is_active(member))
			active |= BIT(member->slot);
		any_up |= m3ua_link_is_up(member->link);
	}
	changed = active != as->active;
	WRITE_ONCE(as->active, active);

	state = m3ua_as_next_state(as, any_up);
	if (state != as->state)
		m3ua_as_enter(as, state);
	else if (changed)
		tcap_notify_as(as, TCAP_CMD_AS_NEW);
	tcap_sockets_wake_senders(as->network);
	if (current_work() != &as->tick.work)
		m3ua_as_kick(as);
}

/* New messages wait until the queue is empty, so that none overtakes it. */
static bool m3ua_as_finish_recovery(struct m3ua_as *as)
{
	struct m3ua_parked *parked;
	int err;

	while ((parked = m3ua_unpark(&as->recovery))) {
		if (as->state == TCAP_AS_ACTIVE)
			err = m3ua_send_through(as, &parked->transfer, parked->transfer.label.sls);
		else
			err = m3ua_send(as->network, &parked->transfer);
		if (err == -EAGAIN && as->state == TCAP_AS_ACTIVE) {
			m3ua_repark(&as->recovery, parked);
			return false;
		}
		if (err)
			tcap_drop(as->network, TCAP_STAT_drop_m3ua_recovery_timeout);
		kfree(parked);
	}
	WRITE_ONCE(as->recovering, false);
	tcap_sockets_wake_senders(as->network);
	return true;
}

static void m3ua_as_tick(struct work_struct *work)
{
	struct m3ua_as *as = container_of(work, struct m3ua_as, tick.work);
	struct m3ua_layer *m3ua = as->network->m3ua;
	unsigned long next = jiffies + M3UA_TICK_IDLE;
	int idx = srcu_read_lock(&tcap_srcu);

	mutex_lock(&m3ua->lock);
	if (as->dying)
		goto unlock;
	next = m3ua_asp_tend_as(as, next);
	m3ua_as_settle(as);
	if (as->state == TCAP_AS_PENDING)
		next = tcap_sooner(next, as->pending_until);
	else if (as->recovering && !m3ua_as_finish_recovery(as))
		next = jiffies + 1;
	tcap_run_at(&as->tick, m3ua_ssnm_tend(as, next));
unlock:
	mutex_unlock(&m3ua->lock);
	srcu_read_unlock(&tcap_srcu, idx);
}

void m3ua_as_init_state(struct m3ua_as *as)
{
	m3ua_parking_init(&as->recovery);
	INIT_DELAYED_WORK(&as->tick, m3ua_as_tick);
}
