// SPDX-License-Identifier: GPL-2.0
/*
 * A server's state (RFC 4666 4.3.2). Its tick does all that is a matter of time:
 *
 * - registers and activates its links, and again after each T(ack);
 * - ends the pending state after T(r).
 */

#include "asp.h"
#include "core/notice.h"
#include "core/trace.h"
#include "service.h"
#include "sgp.h"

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
	enum tcap_as_state before = as->state;

	WRITE_ONCE(as->state, state);
	if (state < TCAP_AS_PENDING)
		WRITE_ONCE(as->mode, as->settings.mode);
	trace_tcap_as(as->network, as->name, state);
	m3ua_sgp_notify_state(as, NULL);
	tcap_notice(as->network, TCAP_CMD_AS_NEW, as);
	m3ua_state_ind_server(as, before);
}

/* Draws the consequences of a change in one of the server's members. */
void m3ua_as_settle(struct m3ua_as *as)
{
	struct m3ua_member *member;
	enum tcap_as_state state;
	unsigned long active = 0;
	bool any_up = false, withdrawing = false, changed;
	unsigned int span = 0;

	lockdep_assert_held(&as->network->m3ua->lock);
	m3ua_for_each_member(member, as) {
		/* DATA can overtake the Ack, which travels on another stream. */
		WRITE_ONCE(member->accepts_data, member->local_active || member->peer_active ||
			   member->awaiting == M3UA_ASPAC || member->withdrawn);
		withdrawing |= member->awaiting == M3UA_ASPIA;
		span = member->slot + 1;
		if (m3ua_member_is_active(member))
			active |= BIT(member->slot);
		any_up |= m3ua_link_is_up(member->link);
	}
	changed = active != as->active;
	WRITE_ONCE(as->active, active);
	WRITE_ONCE(as->span, span);
	assign_bit(as->slot, as->network->m3ua->withdrawing, withdrawing);
	wake_up(&as->network->m3ua->changes);

	state = m3ua_as_next_state(as, any_up);
	if (state != as->state) {
		m3ua_as_enter(as, state);
	} else if (changed) {
		tcap_notice(as->network, TCAP_CMD_AS_NEW, as);
		m3ua_state_ind_links(as);
	}
	m3ua_ind_room(as->network);
	if (current_work() != &as->tick.work)
		mod_delayed_work(tcap_wq, &as->tick, 0);
}

static void m3ua_as_tick(struct work_struct *work)
{
	struct m3ua_as *as = container_of(work, struct m3ua_as, tick.work);
	struct m3ua_layer *m3ua = as->network->m3ua;
	unsigned long next = jiffies + TCAP_TICK_IDLE;
	int idx = tcap_read_lock(as->network);

	mutex_lock(&m3ua->lock);
	if (as->dying)
		goto unlock;
	next = m3ua_asp_tend_as(as, next);
	m3ua_as_settle(as);
	if (as->state == TCAP_AS_PENDING)
		next = tcap_sooner(next, as->pending_until);
	tcap_run_at(&as->tick, next);
unlock:
	mutex_unlock(&m3ua->lock);
	tcap_read_unlock(as->network, idx);
}

void m3ua_as_init_state(struct m3ua_as *as)
{
	INIT_DELAYED_WORK(&as->tick, m3ua_as_tick);
}
