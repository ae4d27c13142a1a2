// SPDX-License-Identifier: GPL-2.0

#include <stdlib.h>

#include "call.h"
#include "link.h"
#include "pinx.h"

#define TRANSIT_LIMIT_DEFAULT	10

static const char *const counter_names[COUNTER_COUNT] = {
	[COUNT_FRAMES_RECEIVED]		= "frames-received",
	[COUNT_FRAMES_SENT]		= "frames-sent",
	[COUNT_FRAMES_IGNORED]		= "frames-ignored",
	[COUNT_FRAMES_REJECTED]		= "frames-rejected",
	[COUNT_FRAMES_UNSENT]		= "frames-unsent",
	[COUNT_LINK_RESETS]		= "link-resets",
	[COUNT_LINK_FAILURES]		= "link-failures",
	[COUNT_MESSAGES_RECEIVED]	= "messages-received",
	[COUNT_MESSAGES_SENT]		= "messages-sent",
	[COUNT_MESSAGES_IGNORED]	= "messages-ignored",
	[COUNT_MESSAGES_FAULTY]		= "messages-faulty",
	[COUNT_MESSAGES_UNSENT]		= "messages-unsent",
	[COUNT_CALLS_REFUSED]		= "calls-refused",
	[COUNT_CALL_TIMEOUTS]		= "call-timeouts",
	[COUNT_ELEMENTS_CONSUMED]	= "elements-consumed",
	[COUNT_ELEMENTS_RELAYED]	= "elements-relayed",
	[COUNT_ELEMENTS_DISCARDED]	= "elements-discarded",
	[COUNT_APDUS_REJECTED]		= "apdus-rejected",
	[COUNT_APDUS_DISCARDED]		= "apdus-discarded",
	[COUNT_EVENTS_LOST]		= "events-lost",
};

const char *qsig_counter(const struct qsig_pinx *pinx, unsigned int index, uint64_t *value)
{
	if (index >= COUNTER_COUNT)
		return NULL;
	*value = pinx->counters[index];
	return counter_names[index];
}

struct qsig_pinx *qsig_pinx_new(const struct qsig_callbacks *callbacks)
{
	struct qsig_pinx *pinx = calloc(1, sizeof(*pinx));

	if (!pinx)
		return NULL;
	pinx->callbacks = *callbacks;
	pinx->transit_limit = TRANSIT_LIMIT_DEFAULT;
	STAILQ_INIT(&pinx->events);
	TAILQ_INIT(&pinx->released);
	timers_init(pinx);
	return pinx;
}

void qsig_pinx_free(struct qsig_pinx *pinx)
{
	if (!pinx)
		return;
	for (unsigned int i = 0; i < pinx->link_count; i++)
		link_free(pinx->links[i]);
	pinx->closing = true;
	pinx_dispatch(pinx);
	free(pinx);
}

int qsig_set_address(struct qsig_pinx *pinx, const char *digits)
{
	if (!digits_valid(digits))
		return -EINVAL;
	memcpy(pinx->address, digits, strlen(digits) + 1);
	return 0;
}

int qsig_set_transit_limit(struct qsig_pinx *pinx, unsigned int limit)
{
	if (limit > QSIG_TRANSIT_MAX)
		return -EINVAL;
	pinx->transit_limit = limit;
	return 0;
}

struct event *pinx_report(struct qsig_pinx *pinx, const struct qsig_event *public)
{
	struct event *event = calloc(1, sizeof(*event) + public->len);

	if (!event) {
		pinx_count(pinx, COUNT_EVENTS_LOST);
		return NULL;
	}
	event->public = *public;
	event->public.data = public->len ? memcpy(event->data, public->data, public->len) : NULL;
	STAILQ_INSERT_TAIL(&pinx->events, event, node);
	return event;
}

static void deliver(struct qsig_pinx *pinx, const struct event *event)
{
	const struct qsig_operation *operation = event->operation;

	if (operation && operation->handler)
		operation->handler(pinx, &event->public, operation->context);
	else if (pinx->callbacks.event)
		pinx->callbacks.event(pinx, &event->public, pinx->callbacks.context);
}

void pinx_dispatch(struct qsig_pinx *pinx)
{
	struct call *call, *next;

	while (!STAILQ_EMPTY(&pinx->events)) {
		struct event *event = STAILQ_FIRST(&pinx->events);

		STAILQ_REMOVE_HEAD(&pinx->events, node);
		pinx->current = event;
		if (!pinx->closing)
			deliver(pinx, event);
		pinx->current = NULL;
		free(event);
	}
	for (call = TAILQ_FIRST(&pinx->released); call; call = next) {
		next = TAILQ_NEXT(call, node);
		free(call);
	}
	TAILQ_INIT(&pinx->released);
}
