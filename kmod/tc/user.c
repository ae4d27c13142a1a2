// SPDX-License-Identifier: GPL-2.0
/* The start and the end of a TC user. */

#include <linux/random.h>
#include <linux/sched.h>

#include "memory.h"
#include "output.h"

#define TC_CLOSE_BUDGET		64
/* How long close() may wait, in all, for full links to take its Aborts. */
#define TC_CLOSE_PATIENCE	(10 * HZ)

void tc_user_init(struct tc_user *user)
{
	mutex_init(&user->lock);
	INIT_LIST_HEAD(&user->events);
	tc_timers_init(&user->timers);
	user->next_own_handle = 1;
}

int tc_user_open(struct tc_user *user, struct tcap_network *network)
{
	user->scratch = kvmalloc(sizeof(*user->scratch), GFP_KERNEL_ACCOUNT);
	if (!user->scratch)
		return -ENOMEM;
	if (tc_handles_init(&user->handles)) {
		kvfree(user->scratch);
		return -ENOMEM;
	}
	user->network = network;
	user->variant = network->tc->variant;
	user->next_sls = get_random_u32();
	return 0;
}

/* For the operator. */
int tc_user_abort_one(struct tc_user *user, u64 handle)
{
	struct tc_verdict verdict = { TCAP_REASON_OPERATOR };
	int idx = srcu_read_lock(&tcap_srcu);
	struct tc_dialogue *dialogue;

	mutex_lock(&user->lock);
	dialogue = tc_handles_find(&user->handles, handle);
	if (dialogue) {
		tc_send_abort(user, dialogue, verdict);
		tc_dialogue_abort(user, dialogue, verdict);
	}
	mutex_unlock(&user->lock);
	srcu_read_unlock(&tcap_srcu, idx);
	return dialogue ? 0 : -ENOENT;
}

/* Returns 0 when none is left, -EAGAIN at a full link, and else 1. */
static int tc_user_abort_some(struct tc_user *user, u64 *cursor, bool patient)
{
	struct tc_dialogue *dialogue;
	unsigned int budget;

	for (budget = TC_CLOSE_BUDGET; budget; budget--) {
		dialogue = tc_handles_from(&user->handles, cursor);
		if (!dialogue)
			return 0;
		if (tc_send_bulk_abort(user, dialogue, TCAP_REASON_NONE)) {
			if (patient)
				return -EAGAIN;
			tcap_drop(user->network, TCAP_STAT_drop_reply_unsent);
		}
		tc_dialogue_forget(user, dialogue);
	}
	return 1;
}

/* Afterwards the user gets nothing new, but may still be seen under SRCU. */
void tc_user_abort_all(struct tc_user *user)
{
	unsigned long give_up_at = jiffies + TC_CLOSE_PATIENCE;
	u64 cursor = 0;
	int idx, more;

	do {
		idx = srcu_read_lock(&tcap_srcu);
		mutex_lock(&user->lock);
		user->closing = true;
		WRITE_ONCE(user->listening, false);
		more = tc_user_abort_some(user, &cursor, time_before(jiffies, give_up_at));
		tc_user_flush(user);
		mutex_unlock(&user->lock);
		if (!more)
			m3ua_reader_withdraw(user->network, &user->reader);
		srcu_read_unlock(&tcap_srcu, idx);

		if (more == -EAGAIN)
			schedule_timeout_uninterruptible(1);
		cond_resched();
	} while (more);
}

/* Called an SRCU grace period after tc_user_abort_all(). */
void tc_user_destroy(struct tc_user *user)
{
	mutex_lock(&user->lock);
	while (tc_user_has_events(user)) {
		tc_event_consume(user);
		cond_resched();
	}
	mutex_unlock(&user->lock);
	cancel_delayed_work_sync(&user->timers.work);
	tc_spares_free(user);
	tc_handles_destroy(&user->handles);
	kvfree(user->scratch);
}
