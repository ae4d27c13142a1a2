// SPDX-License-Identifier: GPL-2.0
/* The start and the end of a TC user. */

#include <linux/random.h>
#include <linux/sched.h>

#include "extras.h"
#include "memory.h"
#include "output.h"
#include "service.h"

#define TC_CLOSE_BUDGET		16
#define TC_CLOSE_REST		2
/* How long close() may wait, in all, for full links to take its Aborts. */
#define TC_CLOSE_PATIENCE	(10 * HZ)

void tc_user_init(struct tc_user *user)
{
	mutex_init(&user->lock);
	INIT_LIST_HEAD(&user->events);
	tc_timers_init(&user->timers);
	tc_ballast_init(&user->ballast);
	user->next_own_handle = 1;
}

/*
 * Gives it memory, charged to the caller's cgroup from now on. A charge may block,
 * so no shared lock is held. tc_user_destroy() also undoes a call that fails.
 */
int tc_user_equip(struct tc_user *user)
{
	tc_memory_bind(user);
	if (!user->handles.pages && tc_table_init(&user->handles, GFP_KERNEL_ACCOUNT))
		return -ENOMEM;
	user->scratch = user->scratch ?: kvmalloc(sizeof(*user->scratch), GFP_KERNEL_ACCOUNT);
	return user->scratch ? 0 : -ENOMEM;
}

void tc_user_set_present(struct tc_user *user, bool present)
{
	sccp_subsystem_count(user->network, user->local.ssn, present ? 1 : -1);
}

/* Its address must be set. */
void tc_user_attach(struct tc_user *user, struct tcap_network *network)
{
	user->network = network;
	user->variant = network->tc->variant;
	user->next_sls = get_random_u32();
	tc_user_set_present(user, true);
}

/* For the operator. */
int tc_user_abort_one(struct tc_user *user, u64 handle)
{
	struct tc_verdict verdict = { TCAP_REASON_OPERATOR };
	int idx = tcap_read_lock(user->network);
	struct tc_dialogue *dialogue;

	mutex_lock(&user->lock);
	dialogue = tc_user_find(user, handle);
	if (dialogue) {
		tc_send_abort(user, dialogue, verdict, NULL);
		tc_dialogue_abort(user, dialogue, verdict);
	}
	mutex_unlock(&user->lock);
	tcap_read_unlock(user->network, idx);
	return dialogue ? 0 : -ENOENT;
}

/* Returns 0 when none is left, -EAGAIN at a full link, and else 1. */
static int tc_user_abort_some(struct tc_user *user, u64 *cursor, bool patient)
{
	struct tc_dialogue *dialogue;
	unsigned int budget;

	for (budget = TC_CLOSE_BUDGET; budget; budget--) {
		dialogue = tc_dialogue_of(tc_table_from(&user->handles, cursor));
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
	unsigned long waited = 0, since;
	u64 cursor = 0;
	ktime_t began;
	int idx, more;

	do {
		began = ktime_get();
		idx = tcap_read_lock(user->network);
		mutex_lock(&user->lock);
		user->closing = true;
		user->handles.emptying = true;
		WRITE_ONCE(user->listening, false);
		more = tc_user_abort_some(user, &cursor, waited < TC_CLOSE_PATIENCE);
		tc_user_flush(user);
		mutex_unlock(&user->lock);
		if (!more)
			sccp_reader_withdraw(user->network, &user->reader);
		tcap_read_unlock(user->network, idx);

		if (more == -EAGAIN) {
			since = jiffies;
			schedule_timeout_uninterruptible(1);
			waited += jiffies - since;
		} else if (more) {
			tcap_rest(began, TC_CLOSE_REST);
		}
	} while (more);
}

/* If it was attached, an SRCU grace period after tc_user_abort_all(). */
void tc_user_destroy(struct tc_user *user)
{
	mutex_lock(&user->lock);
	if (user->extras)
		tc_restart_end(user);
	while (tc_user_has_events(user)) {
		tc_event_consume(user);
		cond_resched();
	}
	mutex_unlock(&user->lock);
	cancel_delayed_work_sync(&user->timers.work);
	tc_extras_destroy(user);
	tc_memory_release(user);
	tc_table_destroy(&user->handles);
	kvfree(user->scratch);
}
