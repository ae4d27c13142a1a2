/* SPDX-License-Identifier: GPL-2.0 */
/* A user's memory, charged to its cgroup whichever thread asks. Under its lock. */
#ifndef TCAP_TC_MEMORY_H
#define TCAP_TC_MEMORY_H

#include <linux/slab.h>

#include "user.h"

/*
 * A user keeps some freed objects, because charging one to a cgroup costs more
 * than the rest of its life. KASAN wants to see each of them come and go.
 */
#define TC_SPARES_MAX		(IS_ENABLED(CONFIG_KASAN) ? 0 : 128)
#define TC_DATAGRAM_SPARE_SIZE	512

void *tc_alloc(struct tc_user *user, size_t size);
void *tc_zalloc(struct tc_user *user, size_t size);
struct tc_dialogue *tc_dialogue_alloc_new(struct tc_user *user);
void tc_dialogue_free_now(struct tc_dialogue *dialogue);
struct tc_datagram *tc_datagram_alloc_exact(struct tc_user *user, size_t len);
void tc_memory_bind(struct tc_user *user);
void tc_memory_release(struct tc_user *user);

static inline struct tc_dialogue *tc_dialogue_alloc(struct tc_user *user)
{
	struct tc_dialogue *dialogue = tc_dialogue_of(user->spares.dialogues);

	if (likely(dialogue)) {
		user->spares.dialogues = dialogue->handle.next;
		user->spares.dialogue_count--;
	} else {
		dialogue = tc_dialogue_alloc_new(user);
	}
	if (likely(dialogue))
		WRITE_ONCE(user->dialogues, user->dialogues + 1);
	return dialogue;
}

static inline void tc_dialogue_free(struct tc_user *user, struct tc_dialogue *dialogue)
{
	WRITE_ONCE(user->dialogues, user->dialogues - 1);
	if (unlikely(user->spares.dialogue_count == TC_SPARES_MAX)) {
		tc_dialogue_free_now(dialogue);
		return;
	}
	dialogue->handle.next = user->spares.dialogues;
	user->spares.dialogues = &dialogue->handle;
	user->spares.dialogue_count++;
}

/* Has room for @len octets. */
static inline struct tc_datagram *tc_datagram_alloc(struct tc_user *user, size_t len)
{
	const size_t spare_len = TC_DATAGRAM_SPARE_SIZE - sizeof(struct tc_datagram);
	struct hlist_node *spare = user->spares.datagrams.first;

	if (unlikely(len > spare_len || !spare))
		return tc_datagram_alloc_exact(user, max(len, spare_len));
	user->spares.datagrams.first = spare->next;
	user->spares.datagram_count--;
	return container_of(spare, struct tc_datagram, event.sibling);
}

static inline void tc_datagram_free(struct tc_user *user, struct tc_datagram *datagram)
{
	struct tc_event *event = &datagram->event;

	if (unlikely(event->charge != TC_DATAGRAM_SPARE_SIZE ||
		     user->spares.datagram_count == TC_SPARES_MAX)) {
		kfree(datagram);
		return;
	}
	event->by_timer = false;
	event->has_peer = false;
	event->sibling.next = user->spares.datagrams.first;
	user->spares.datagrams.first = &event->sibling;
	user->spares.datagram_count++;
}

#endif
