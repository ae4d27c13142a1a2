// SPDX-License-Identifier: GPL-2.0
/* All that is known of a dialogue is in its cookie: when it was due, and in the low bits, these. */
#include <assert.h>

#include "starter.h"

#define COOKIE_VERSION		7ULL
#define COOKIE_REST_SENT	8ULL
#define COOKIE_TIME		(~(COOKIE_VERSION | COOKIE_REST_SENT))

static_assert(VERSION_MAX <= COOKIE_VERSION, "a version fits into the cookie");

static unsigned int present_version(const struct starter *starter)
{
	return starter->opening->context ? starter->opening->context->version : 0;
}

static __u64 cookie_for(const struct starter *starter, __u64 due)
{
	return (due & COOKIE_TIME) | present_version(starter);
}

static void keep_begins(struct starter *starter, const struct tcap_buf *begin)
{
	for (unsigned int i = 0; i < TCAP_BATCH_MAX; i++)
		starter->begins[i] = *begin;
	starter->has_begins = true;
}

/* Only sending one shows whether a Begin has room for its components. */
static int send_one(struct starter *starter, __u64 due, int flags)
{
	struct starter_version *version = &starter->versions[present_version(starter)];
	struct tcap_buf begin = starter->opening->begin;
	int split;

	begin.msg.cookie = cookie_for(starter, due);
	split = map_send_begin(starter->opening->fd, &begin, &version->rest, flags);
	if (split < 0)
		return split;
	version->context = starter->opening->context;
	version->is_split = split;
	keep_begins(starter, &begin);
	return 0;
}

int starter_send(struct starter *starter, const __u64 *due, unsigned int count)
{
	if (!starter->has_begins && starter->opening->by_rules)
		return send_one(starter, *due, MSG_DONTWAIT) ?: 1;
	if (!starter->has_begins)
		keep_begins(starter, &starter->opening->begin);
	for (unsigned int i = 0; i < count; i++)
		starter->begins[i].msg.cookie = cookie_for(starter, due[i]);
	return tcap_send_batch(starter->opening->fd, starter->begins, count, MSG_DONTWAIT);
}

bool starter_owes(const struct starter *starter, const struct tcap_buf *event)
{
	return starter->versions[event->msg.cookie & COOKIE_VERSION].is_split &&
	       !(event->msg.cookie & COOKIE_REST_SENT);
}

static bool send_rest(struct starter *starter, const struct tcap_buf *event)
{
	struct tcap_buf *rest = &starter->versions[event->msg.cookie & COOKIE_VERSION].rest;

	rest->msg.dialogue = event->msg.dialogue;
	rest->msg.cookie = event->msg.cookie | COOKIE_REST_SENT;
	return !tcap_send(starter->opening->fd, rest, 0);
}

/* Others that were refused with it go on in the same version, so it is built once. */
static int start_again(struct starter *starter, const struct map_context *older, __u64 due)
{
	int err;

	if (older->version < present_version(starter)) {
		fprintf(stderr, "tcapctl: falling back to %s\n", older->name);
		starter->opening->context = older;
		starter->has_begins = false;
		err = opening_build(starter->opening, starter->arguments);
		if (err)
			return err;
	}
	if (!starter->has_begins)
		return !send_one(starter, due, 0);
	starter->begins->msg.cookie = cookie_for(starter, due);
	return !tcap_send(starter->opening->fd, starter->begins, 0);
}

int starter_follow(struct starter *starter, const struct tcap_buf *event)
{
	__u64 cookie = event->msg.cookie;
	const struct map_context *older;

	if (event->msg.type == TCAP_CONTINUE)
		return starter_owes(starter, event) && send_rest(starter, event);
	if (event->msg.type == TCAP_END || !starter->opening->may_fall_back ||
	    cookie & COOKIE_REST_SENT)
		return 0;
	older = map_fallback(starter->versions[cookie & COOKIE_VERSION].context, event);
	return older ? start_again(starter, older, cookie) : 0;
}

__u64 starter_due_time(const struct tcap_buf *event)
{
	return event->msg.cookie & COOKIE_TIME;
}
