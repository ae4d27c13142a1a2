// SPDX-License-Identifier: GPL-2.0
/*
 * A user's memory is allocated under its lock, and often by whoever reads a link.
 * A cgroup makes a charge wait, for reclaim or as a penalty, and the neighbours
 * would wait too. So no such charge may block; see ballast.c for what then.
 */

#include <linux/memcontrol.h>
#include <linux/sched/mm.h>

#include "memory.h"
#include "service.h"

#define TC_GFP_CHARGED	(GFP_NOWAIT | __GFP_ACCOUNT | __GFP_NOWARN)
/* The root cgroup charges nothing. */
#define TC_GFP_ROOT	(GFP_KERNEL | __GFP_NORETRY | __GFP_NOWARN)

static struct kmem_cache *tc_dialogue_cache __read_mostly;

/* From @cache, or else @size octets. */
static void *tc_charge(struct tc_user *user, struct kmem_cache *cache, size_t size, gfp_t gfp)
{
	struct mem_cgroup *old = set_active_memcg(user->memcg);
	void *memory;

	do {
		memory = cache ? kmem_cache_alloc(cache, gfp) : kmalloc(size, gfp);
	} while (unlikely(!memory) && tc_ballast_drop(user));
	set_active_memcg(old);
	return memory;
}

void *tc_alloc(struct tc_user *user, size_t size)
{
	return tc_charge(user, NULL, size, user->gfp);
}

void *tc_zalloc(struct tc_user *user, size_t size)
{
	return tc_charge(user, NULL, size, user->gfp | __GFP_ZERO);
}

struct tc_dialogue *tc_dialogue_alloc_new(struct tc_user *user)
{
	return tc_charge(user, tc_dialogue_cache, 0, user->gfp);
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

/* To the caller's cgroup. */
void tc_memory_bind(struct tc_user *user)
{
	mem_cgroup_put(user->memcg);
	user->memcg = get_mem_cgroup_from_mm(current->mm);
	user->gfp = TC_GFP_ROOT;
	if (user->memcg && parent_mem_cgroup(user->memcg)) {
		user->gfp = TC_GFP_CHARGED;
		tc_ballast_load(user);
	}
}

void tc_memory_release(struct tc_user *user)
{
	struct tc_dialogue *dialogue;
	struct hlist_node *spare;

	tc_ballast_destroy(user);
	mem_cgroup_put(user->memcg);
	while ((dialogue = tc_dialogue_of(user->spares.dialogues))) {
		user->spares.dialogues = dialogue->handle.next;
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
					      SLAB_ACCOUNT, NULL);
	return tc_dialogue_cache ? 0 : -ENOMEM;
}

void tc_memory_exit(void)
{
	kmem_cache_destroy(tc_dialogue_cache);
}
