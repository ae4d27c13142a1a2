// SPDX-License-Identifier: GPL-2.0
/*
 * TC has three timers:
 *
 * - an invocation's, from the invoke until its last outcome;
 * - the reject timer, from then on; nothing happens when it runs out;
 * - the guard timer, from a dialogue's last message either way. It waits for the
 *   invocations, and starts again if it ran out meanwhile.
 *
 * A dialogue is queued once, for the first of them. Most end within a second,
 * so it starts on a plain list, and a worker sorts what is still there. A time
 * that moves later is left alone: the worker then finds nothing due.
 */

#include "memory.h"
#include "output.h"

#define TC_SORT_DELAY		HZ
#define TC_MEMORY_RETRY		(HZ / 10)
/* Dialogues that the worker sorts, and expires, before it rests. */
#define TC_SORT_BUDGET		64
#define TC_EXPIRY_BUDGET	16
/* It sorts while the socket is busy opening dialogues, and so takes a smaller share. */
#define TC_SORT_REST		7
#define TC_EXPIRY_REST		2
/*
 * Timeouts wait while some are unread, so that a burst of them does not get in
 * front of live traffic; but not for an application that has stopped.
 */
#define TC_UNREAD_MIN		64
#define TC_UNREAD_MAX		1024
#define TC_READER_PATIENCE	HZ

/* In a long queue they need a larger share, or they would fall behind for good. */
static unsigned int tc_unread_limit(const struct tc_timers *timers)
{
	unsigned long queued = container_of(timers, struct tc_user, timers)->queued;

	return clamp_t(unsigned long, queued / TC_DATAGRAM_SPARE_SIZE, TC_UNREAD_MIN,
		       TC_UNREAD_MAX);
}

static u64 tc_guard_deadline(const struct tc_user *user, const struct tc_dialogue *dialogue)
{
	u32 guard = dialogue->guard ?: READ_ONCE(user->guard) ?:
		    tcap_settings(user->network)->guard_timer;

	return guard ? tc_deadline(dialogue->last_message, guard) : U64_MAX;
}

/* Before the last invocation can end: a guard time that they outlasted starts again. */
void tc_guard_renew(const struct tc_user *user, struct tc_dialogue *dialogue, u64 now)
{
	if (tc_guard_deadline(user, dialogue) <= now &&
	    tc_invocations_are_running(&dialogue->invocations))
		dialogue->last_message = now;
}

static __always_inline u64 tc_next_deadline(const struct tc_user *user,
					    struct tc_dialogue *dialogue, u64 now)
{
	const struct tc_invocation *invocation = tc_invocation_list(&dialogue->invocations);
	u64 next = U64_MAX;
	unsigned int left;

	for (left = dialogue->invocations.count; left; left--, invocation++) {
		if (invocation->state == TCAP_INVOCATION_SENT)
			next = min(next, now + tc_invocation_remaining(invocation, now));
	}
	return next == U64_MAX ? tc_guard_deadline(user, dialogue) : next;
}

static noinline void tc_timers_schedule(struct tc_timers *timers, u64 when, u64 now)
{
	timers->due = when;
	mod_delayed_work(tcap_wq, &timers->work, tcap_aim_early(when > now ? when - now : 0));
}

/* Called after anything that may have brought one of the dialogue's times forward. */
void tc_timer_update(struct tc_user *user, struct tc_dialogue *dialogue)
{
	u64 now = get_jiffies_64(), next = tc_next_deadline(user, dialogue, now);
	struct tc_timers *timers = &user->timers;

	if (dialogue->timer_place == TC_TIMER_SORTED) {
		if (dialogue->timer.sorted.expires <= next)
			return;
		tc_timer_stop(user, dialogue);
	}
	if (dialogue->timer_place == TC_TIMER_OFF) {
		list_add_tail(&dialogue->timer.fresh, &timers->fresh);
		dialogue->timer_place = TC_TIMER_FRESH;
	}
	next = min(next, now + TC_SORT_DELAY);
	if (unlikely(next < timers->due))
		tc_timers_schedule(timers, next, now);
}

static void tc_timer_sort(struct tc_user *user, struct tc_dialogue *dialogue, u64 when)
{
	tc_timer_stop(user, dialogue);
	if (when == U64_MAX)
		return;
	timerqueue_init(&dialogue->timer.sorted);
	dialogue->timer.sorted.expires = when;
	timerqueue_add(&user->timers.sorted, &dialogue->timer.sorted);
	dialogue->timer_place = TC_TIMER_SORTED;
}

/* Returns when to try again if the dialogue has to wait, and else 0. */
static u64 tc_timer_expire(struct tc_user *user, struct tc_dialogue *dialogue, u64 now)
{
	tc_guard_renew(user, dialogue, now);
	if (tc_guard_deadline(user, dialogue) > now) {
		if (tc_invocations_expire(user, dialogue, now))
			tc_timer_sort(user, dialogue, now + TC_MEMORY_RETRY);
		else
			tc_timer_sort(user, dialogue, tc_next_deadline(user, dialogue, now));
		return 0;
	}
	if (tc_send_bulk_abort(user, dialogue, TCAP_REASON_GUARD))
		return now + 1;
	tcap_count(user->network, TCAP_STAT_tc_guard_timeout);
	tc_dialogue_abort(user, dialogue, (struct tc_verdict){ TCAP_REASON_GUARD });
	return 0;
}

/* Returns when there is more to do. */
static u64 tc_timers_expire(struct tc_user *user, u64 now)
{
	struct tc_timers *timers = &user->timers;
	struct timerqueue_node *first;
	unsigned int budget;
	u64 retry;

	for (budget = TC_EXPIRY_BUDGET; (first = timerqueue_getnext(&timers->sorted)); budget--) {
		if (first->expires > now || !budget)
			return first->expires;
		timers->paused = timers->unread >= tc_unread_limit(timers) &&
				 jiffies - timers->last_read < TC_READER_PATIENCE;
		if (timers->paused)
			return now + TC_READER_PATIENCE;
		retry = tc_timer_expire(user, container_of(first, struct tc_dialogue, timer.sorted),
					now);
		if (retry)
			return retry;
	}
	return U64_MAX;
}

static void tc_timers_work(struct work_struct *work)
{
	struct tc_user *user = container_of(work, struct tc_user, timers.work.work);
	struct tc_timers *timers = &user->timers;
	int idx = tcap_read_lock(user->network);
	ktime_t began = ktime_get();
	struct tc_dialogue *dialogue;
	unsigned int budget;
	u64 now, next;
	bool expiring;

	mutex_lock(&user->lock);
	now = get_jiffies_64();
	for (budget = TC_SORT_BUDGET; budget && !list_empty(&timers->fresh); budget--) {
		dialogue = list_first_entry(&timers->fresh, struct tc_dialogue, timer.fresh);
		tc_timer_sort(user, dialogue, tc_next_deadline(user, dialogue, now));
	}
	next = tc_timers_expire(user, now);
	expiring = next <= now;
	tc_user_flush(user);

	timers->due = U64_MAX;
	if (!list_empty(&timers->fresh))
		next = now;
	if (next != U64_MAX)
		tc_timers_schedule(timers, next, now);
	mutex_unlock(&user->lock);
	tcap_read_unlock(user->network, idx);
	if (next <= now)
		tcap_rest(began, expiring ? TC_EXPIRY_REST : TC_SORT_REST);
}

void tc_timers_event_queued(struct tc_timers *timers)
{
	if (!timers->unread)
		timers->last_read = jiffies;
	WRITE_ONCE(timers->unread, timers->unread + 1);
}

void tc_timers_event_gone(struct tc_timers *timers)
{
	WRITE_ONCE(timers->unread, timers->unread - 1);
	if (!timers->paused || timers->unread > tc_unread_limit(timers) / 2)
		return;
	timers->paused = false;
	tc_timers_schedule(timers, 0, 0);
}

void tc_timers_init(struct tc_timers *timers)
{
	INIT_LIST_HEAD(&timers->fresh);
	timerqueue_init_head(&timers->sorted);
	timers->due = U64_MAX;
	INIT_DELAYED_WORK(&timers->work, tc_timers_work);
}
