/* SPDX-License-Identifier: GPL-2.0 */
/* A TC user: what the state machines know of a socket. */
#ifndef TCAP_TC_USER_H
#define TCAP_TC_USER_H

#include "handles.h"
#include "layer.h"
#include "network.h"

/* Too large for the stack. */
struct tc_scratch {
	struct tc_invocation invocations[TC_INVOKE_IDS];
	u8 wire[TCAP_WIRE_MAX];
};

struct tc_spares {
	struct tc_dialogue *dialogues;
	struct hlist_head datagrams;
	unsigned int dialogue_count;
	unsigned int datagram_count;
};

struct tc_user {
	/* Set once, by the socket and tc_user_open(). */
	struct tcap_network *network;
	const struct tc_variant *variant;
	struct mem_cgroup *memcg;
	const int *rcvbuf;
	struct sccp_addr local;
	u32 id;

	/* Options, which need no lock. */
	u32 event_mask;
	u32 guard;

	struct m3ua_reader reader;

	/*
	 * All that follows, and the user's dialogues. Link readers wait for it,
	 * so its holder never waits for the application or the peer.
	 */
	struct mutex lock;
	struct list_head events;
	unsigned long queued;		/* what they are charged */
	unsigned int dialogues;		/* with those whose end is unread */
	struct tc_handles handles;
	u64 next_own_handle;
	u64 last_peer_handle;
	struct tc_spares spares;
	struct tc_scratch *scratch;
	struct m3ua_batch batch;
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
};

static inline unsigned long tc_user_rcvbuf(const struct tc_user *user)
{
	return READ_ONCE(*user->rcvbuf);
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

/* Sends what the user's requests have held back. */
static inline void tc_user_flush(struct tc_user *user)
{
	if (user->batch.held)
		m3ua_flush_batch(user->network, &user->batch);
}

void tc_user_init(struct tc_user *user);
int tc_user_open(struct tc_user *user, struct tcap_network *network);
int tc_user_abort_one(struct tc_user *user, u64 handle);
void tc_user_abort_all(struct tc_user *user);
void tc_user_destroy(struct tc_user *user);

#endif
