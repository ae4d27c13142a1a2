/* SPDX-License-Identifier: GPL-2.0 */
/* A TC user: what the state machines know of a socket. */
#ifndef TCAP_TC_USER_H
#define TCAP_TC_USER_H

#include "ballast.h"
#include "census.h"
#include "dialogue.h"

struct tc_layer {
	const struct tc_variant *variant;
	struct tc_ids ids;
	struct tc_census dialogues;
};

/* Too large for the stack. */
struct tc_scratch {
	struct tc_invocation invocations[TC_INVOKE_IDS];
	u8 wire[TCAP_WIRE_MAX];
};

struct tc_spares {
	struct tc_entry *dialogues;
	struct hlist_head datagrams;
	unsigned int dialogue_count;
	unsigned int datagram_count;
};

struct tc_user {
	/* Set once, by the socket and tc_user_attach(). */
	struct tcap_network *network;
	const struct tc_variant *variant;
	struct mem_cgroup *memcg;
	gfp_t gfp;
	struct sccp_addr local;
	u32 id;

	/* Options, which need no lock. */
	u32 event_mask;
	u32 guard;
	u32 rcvbuf;

	struct tcap_reader reader;

	/*
	 * All that follows, and the user's dialogues. Link readers wait for it,
	 * so its holder never waits for the application or the peer.
	 */
	struct mutex lock;
	struct list_head events;
	unsigned long queued;		/* what they are charged */
	unsigned int dialogues;		/* with those whose end is unread */
	u64 next_own_handle;
	u64 last_peer_handle;
	struct tc_spares spares;
	struct tc_scratch *scratch;
	struct tc_extras *extras;	/* once the application has asked for any */
	unsigned int label_size;	/* of that record, if events have it */
	struct tcap_batch batch;
	struct sccp_addr peer;		/* if it is @connected */
	bool connected;
	bool listening;
	bool congested;
	bool wants_notices;
	bool closing;
	bool stalled;			/* its aborts have met a full link */
	u8 next_sls;
	u8 refusals;
	unsigned long stalled_at;
	struct tc_timers timers;
	struct tc_table handles;
	struct tc_ballast ballast;
};

static inline unsigned long tc_user_rcvbuf(const struct tc_user *user)
{
	return READ_ONCE(user->rcvbuf);
}

static inline bool tc_user_is_full(const struct tc_user *user)
{
	return user->queued > tc_user_rcvbuf(user);
}

/* Needs no lock. */
static inline bool tc_user_has_events(const struct tc_user *user)
{
	return !list_empty(&user->events);
}

/* Needs no lock. */
static inline bool tc_user_has_timeouts(const struct tc_user *user)
{
	return READ_ONCE(user->timers.unread);
}

/* Sends what the user's requests have held back. */
static inline void tc_user_flush(struct tc_user *user)
{
	if (user->batch.held)
		sccp_flush(user->network, &user->batch);
}

static inline void tc_timer_stop(struct tc_user *user, struct tc_dialogue *dialogue)
{
	if (dialogue->timer_place == TC_TIMER_FRESH)
		__list_del_entry(&dialogue->timer.fresh);
	else if (dialogue->timer_place == TC_TIMER_SORTED)
		timerqueue_del(&user->timers.sorted, &dialogue->timer.sorted);
	dialogue->timer_place = TC_TIMER_OFF;
}

static inline struct tc_dialogue *tc_user_find(const struct tc_user *user, u64 handle)
{
	return tc_dialogue_of(*tc_table_place(&user->handles, handle));
}

#endif
