/* SPDX-License-Identifier: GPL-2.0 */
/* The exchange as a whole: its settings, counters and events. */
#ifndef QSIG_PINX_H
#define QSIG_PINX_H

#include "facility.h"
#include "timer.h"

enum counter {
	COUNT_FRAMES_RECEIVED,
	COUNT_FRAMES_SENT,
	COUNT_FRAMES_IGNORED,
	COUNT_FRAMES_REJECTED,
	COUNT_FRAMES_UNSENT,
	COUNT_LINK_RESETS,
	COUNT_LINK_FAILURES,
	COUNT_MESSAGES_RECEIVED,
	COUNT_MESSAGES_SENT,
	COUNT_MESSAGES_IGNORED,
	COUNT_MESSAGES_FAULTY,
	COUNT_MESSAGES_UNSENT,
	COUNT_CALLS_REFUSED,
	COUNT_CALL_TIMEOUTS,
	COUNT_ELEMENTS_CONSUMED,
	COUNT_ELEMENTS_RELAYED,
	COUNT_ELEMENTS_DISCARDED,
	COUNT_APDUS_REJECTED,
	COUNT_APDUS_DISCARDED,
	COUNT_EVENTS_LOST,

	COUNTER_COUNT
};

struct route {
	char prefix[QSIG_DIGITS_MAX + 1];
	unsigned int length;
	struct qsig_link *link;
};

/* Events wait until the protocol is at rest, so that no handler sees it in flux. */
struct event {
	STAILQ_ENTRY(event) node;
	struct qsig_event public;
	const struct qsig_operation *operation;	/* of an invocation */
	struct extension reply;			/* likewise */
	u8 data[];
};

TAILQ_HEAD(call_list, call);
STAILQ_HEAD(event_queue, event);

struct qsig_pinx {
	struct qsig_callbacks callbacks;
	char address[QSIG_DIGITS_MAX + 1];
	unsigned int transit_limit;
	unsigned int timer_ms[TIMER_COUNT];
	struct timer_queue timers;
	struct event_queue events;
	struct event *current;		/* whose handler is running */
	struct call_list released;	/* freed once nothing can point at them */
	bool closing;
	int last_call_id;
	u64 counters[COUNTER_COUNT];

	unsigned int link_count, route_count, operation_count;
	struct qsig_link *links[QSIG_LINKS_MAX];
	struct route routes[QSIG_ROUTES_MAX];
	struct qsig_operation operations[QSIG_OPERATIONS_MAX];
};

static inline void pinx_count(struct qsig_pinx *pinx, enum counter counter)
{
	pinx->counters[counter]++;
}

/* Queues a copy of @public with its data. NULL if memory has run out. */
struct event *pinx_report(struct qsig_pinx *pinx, const struct qsig_event *public);
void pinx_dispatch(struct qsig_pinx *pinx);

#endif
