/* SPDX-License-Identifier: GPL-2.0 */
/* A socket's timers. All of it is under the user's lock. */
#ifndef TCAP_TC_TIMERS_H
#define TCAP_TC_TIMERS_H

#include <linux/jiffies.h>
#include <linux/timerqueue.h>
#include <linux/workqueue.h>

struct tc_dialogue;
struct tc_user;

enum tc_timer_place {
	TC_TIMER_OFF,
	TC_TIMER_FRESH,
	TC_TIMER_SORTED,
};

/* A dialogue's one timer. Times are 64-bit jiffies. */
union tc_timer {
	struct list_head fresh;
	struct timerqueue_node sorted;
};

struct tc_timers {
	struct list_head fresh;
	struct timerqueue_head sorted;
	u64 due;			/* when the work runs; U64_MAX for never */
	unsigned long last_read;
	unsigned int unread;		/* events that timers made */
	bool paused;
	struct delayed_work work;
};

/* The jiffy that has begun does not count, so that no timer is ever early. */
static inline u64 tc_deadline(u64 now, u32 ms)
{
	return now + _msecs_to_jiffies(ms) + 1;
}

void tc_guard_renew(const struct tc_user *user, struct tc_dialogue *dialogue, u64 now);
void tc_timer_update(struct tc_user *user, struct tc_dialogue *dialogue);
void tc_timers_event_queued(struct tc_timers *timers);
void tc_timers_event_gone(struct tc_timers *timers);
void tc_timers_init(struct tc_timers *timers);

#endif
