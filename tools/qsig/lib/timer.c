// SPDX-License-Identifier: GPL-2.0
/* Every timer, and the queue in which they wait, soonest first. */

#include <limits.h>

#include "common/util.h"
#include "pinx.h"

static const struct {
	const char *name;
	unsigned int ms;
	bool optional;
} timer_types[TIMER_COUNT] = {
	[QSIG_T200]	   = { "t200", 1000 },		/* a frame is not acknowledged */
	[QSIG_T203]	   = { "t203", 10000 },		/* the data link is silent */
	[QSIG_T301]	   = { "t301", 180000, true },	/* no CONNECT after ALERTING */
	[QSIG_T302]	   = { "t302", 15000 },		/* no more digits come */
	[QSIG_T303]	   = { "t303", 4000 },		/* SETUP has no answer */
	[QSIG_T304]	   = { "t304", 20000 },		/* nor have our digits */
	[QSIG_T305]	   = { "t305", 30000 },		/* nor has DISCONNECT */
	[QSIG_T308]	   = { "t308", 4000 },		/* nor has RELEASE */
	[QSIG_T309]	   = { "t309", 90000 },		/* the data link stays down */
	[QSIG_T310]	   = { "t310", 110000 },	/* nothing after CALL PROCEEDING */
	[QSIG_T313]	   = { "t313", 4000, true },	/* CONNECT has no answer */
	[QSIG_T316]	   = { "t316", 120000 },	/* nor has RESTART */
	[QSIG_T322]	   = { "t322", 4000 },		/* nor has STATUS ENQUIRY */
	[QSIG_TIMER_RETRY] = { "retry", 5000 },
};

const char *qsig_timer_name(enum qsig_timer timer)
{
	return timer < TIMER_COUNT ? timer_types[timer].name : NULL;
}

int qsig_set_timer(struct qsig_pinx *pinx, enum qsig_timer timer, unsigned int ms)
{
	if (timer >= TIMER_COUNT || (!ms && !timer_types[timer].optional))
		return -EINVAL;
	pinx->timer_ms[timer] = ms;
	return 0;
}

void timers_init(struct qsig_pinx *pinx)
{
	TAILQ_INIT(&pinx->timers);
	for (enum qsig_timer timer = 0; timer < TIMER_COUNT; timer++)
		pinx->timer_ms[timer] = timer_types[timer].ms;
}

static uint64_t pinx_now(const struct qsig_pinx *pinx)
{
	const struct qsig_callbacks *callbacks = &pinx->callbacks;

	return callbacks->clock ? callbacks->clock(callbacks->context) : now_ns() / NS_PER_MS;
}

void timer_init(struct timer *timer, struct qsig_pinx *pinx, void (*expire)(void *owner),
		void *owner)
{
	*timer = (struct timer){ .pinx = pinx, .expire = expire, .owner = owner };
}

void timer_stop(struct timer *timer)
{
	if (timer->running)
		TAILQ_REMOVE(&timer->pinx->timers, timer, node);
	timer->running = false;
}

void timer_start_ms(struct timer *timer, unsigned int ms)
{
	struct timer_queue *queue = &timer->pinx->timers;
	struct timer *later;

	timer_stop(timer);
	if (!ms)
		return;
	timer->due = pinx_now(timer->pinx) + ms;
	timer->running = true;
	TAILQ_FOREACH(later, queue, node) {
		if (later->due > timer->due) {
			TAILQ_INSERT_BEFORE(later, timer, node);
			return;
		}
	}
	TAILQ_INSERT_TAIL(queue, timer, node);
}

void timer_start(struct timer *timer, enum qsig_timer which)
{
	timer_start_ms(timer, timer->pinx->timer_ms[which]);
}

int qsig_timeout(const struct qsig_pinx *pinx)
{
	const struct timer *first = TAILQ_FIRST(&pinx->timers);
	uint64_t now = pinx_now(pinx);

	if (!STAILQ_EMPTY(&pinx->events) || (first && first->due <= now))
		return 0;
	if (!first)
		return -1;
	return first->due - now < INT_MAX ? (int)(first->due - now) : INT_MAX;
}

void qsig_run_timers(struct qsig_pinx *pinx)
{
	uint64_t now = pinx_now(pinx);

	for (;;) {
		struct timer *first;

		pinx_dispatch(pinx);
		first = TAILQ_FIRST(&pinx->timers);
		if (!first || first->due > now)
			return;
		timer_stop(first);
		first->expire(first->owner);
	}
}
