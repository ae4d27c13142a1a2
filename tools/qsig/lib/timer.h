/* SPDX-License-Identifier: GPL-2.0 */
/* Timers on the clock of one PINX. */
#ifndef QSIG_TIMER_H
#define QSIG_TIMER_H

#include <qsig/qsig.h>
#include <sys/queue.h>

#define TIMER_COUNT	(QSIG_TIMER_RETRY + 1)

struct timer {
	TAILQ_ENTRY(timer) node;
	struct qsig_pinx *pinx;
	void (*expire)(void *owner);
	void *owner;
	uint64_t due;
	bool running;
};

TAILQ_HEAD(timer_queue, timer);

void timers_init(struct qsig_pinx *pinx);
void timer_init(struct timer *timer, struct qsig_pinx *pinx, void (*expire)(void *owner),
		void *owner);
/* These restart a timer that is running. A duration of 0 stops it. */
void timer_start(struct timer *timer, enum qsig_timer which);
void timer_start_ms(struct timer *timer, unsigned int ms);
void timer_stop(struct timer *timer);

#endif
