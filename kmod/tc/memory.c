// SPDX-License-Identifier: GPL-2.0
/*
 * Whoever reads a link allocates for every socket that it feeds. It must not
 * wait long for one of them, or kill anything: it refuses the dialogue instead.
 */

#include <linux/sched/mm.h>

#include "memory.h"

#define TC_GFP	(GFP_KERNEL_ACCOUNT | __GFP_NORETRY | __GFP_NOWARN)

static struct kmem_cache *tc_dialogue_cache __read_mostly;

void *tc_alloc(struct tc_user *user, size_t size)
{
	struct mem_cgroup *old = set_active_memcg(user->memcg);
	void *memory = kmalloc(size, TC_GFP);

	set_active_memcg(old);
	return memory;
}

/* For kvfree(). */
void *tc_zalloc_large(struct tc_user *user, size_t size)
{
	struct mem_cgroup *old = set_active_memcg(user->memcg);
	void *memory = kvzalloc(size, TC_GFP);

	set_active_memcg(old);
	return memory;
}

struct tc_dialogue *tc_dialogue_alloc_new(struct tc_user *user)
{
	struct mem_cgroup *old = set_active_memcg(user->memcg);
	struct tc_dialogue *dialogue = kmem_cache_alloc(tc_dialogue_cache, TC_GFP);

	set_active_memcg(old);
	if (dialogue)
		WRITE_ONCE(dialogue->id.owner, NULL);
	return dialogue;
}

void tc_dialogue_free_now(struct tc_dialogue *dialogue)
{
	kmem_cache_free(tc_dialogue_cache, dialogue);
}

struct tc_datagram *tc_datagram_alloc_exact(struct tc_user *user, size_t len)
{
	size_t size = kmalloc_size_roundup(sizeof(struct tc_datagram) + len);
	struct tc_datagram *datagram = tc_alloc(user, size);

	if (datagram)
		datagram->event = (struct tc_event){ .charge = size };
	return datagram;
}

void tc_spares_free(struct tc_user *user)
{
	struct tc_dialogue *dialogue;
	struct hlist_node *spare;

	while ((dialogue = user->spares.dialogues)) {
		user->spares.dialogues = dialogue->next;
		tc_dialogue_free_now(dialogue);
	}
	while ((spare = user->spares.datagrams.first)) {
		user->spares.datagrams.first = spare->next;
		kfree(container_of(spare, struct tc_datagram, event.sibling));
	}
}

int __init tc_memory_init(void)
{
	tc_dialogue_cache = kmem_cache_create("tcap_dialogue", sizeof(struct tc_dialogue), 0,
					      SLAB_TYPESAFE_BY_RCU | SLAB_ACCOUNT, NULL);
	return tc_dialogue_cache ? 0 : -ENOMEM;
}

void tc_memory_exit(void)
{
	kmem_cache_destroy(tc_dialogue_cache);
}
