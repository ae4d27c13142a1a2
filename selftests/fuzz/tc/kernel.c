// SPDX-License-Identifier: GPL-2.0
#include "kernel.h"

struct machine machine;

const void *memchr_inv(const void *start, int octet, size_t len)
{
	for (const u8 *pos = start; len; len--, pos++) {
		if (*pos != octet)
			return pos;
	}
	return NULL;
}

void mutex_lock(struct mutex *lock)
{
	CHECK(!lock->held);
	lock->held = true;
	machine.locks++;
}

void mutex_unlock(struct mutex *lock)
{
	CHECK(lock->held);
	lock->held = false;
	machine.locks--;
}

bool allocation_fails(void)
{
	return machine.fail_nth && !--machine.fail_nth;
}

/* The filler shows up wherever an octet is used before it is set. */
void *allocate(size_t size, bool zeroed)
{
	if (allocation_fails())
		return NULL;
	machine.allocations++;
	return memset(malloc(size), zeroed ? 0 : 0xa5, size);
}

void kfree(const void *memory)
{
	machine.allocations -= !!memory;
	free((void *)memory);
}

u64 get_random_u64(void)
{
	return machine.random = machine.random * 6364136223846793005ULL + 1442695040888963407ULL;
}

void list_init(struct list_head *head)
{
	*head = (struct list_head){ head, head };
}

void list_add_tail(struct list_head *node, struct list_head *head)
{
	CHECK(head->prev->next == head && node != head->prev);
	*node = (struct list_head){ head, head->prev };
	head->prev->next = node;
	head->prev = node;
}

void __list_del_entry(struct list_head *node)
{
	CHECK(node->prev->next == node && node->next->prev == node);
	node->prev->next = node->next;
	node->next->prev = node->prev;
}

void hlist_add_head(struct hlist_node *node, struct hlist_head *head)
{
	*node = (struct hlist_node){ head->first, &head->first };
	if (head->first)
		head->first->pprev = &node->next;
	head->first = node;
}

void __hlist_del(struct hlist_node *node)
{
	CHECK(*node->pprev == node);
	*node->pprev = node->next;
	if (node->next)
		node->next->pprev = node->pprev;
}

void timerqueue_add(struct timerqueue_head *head, struct timerqueue_node *entry)
{
	struct list_head *before = head->nodes.prev;

	while (before != &head->nodes &&
	       container_of(before, struct timerqueue_node, node)->expires > entry->expires)
		before = before->prev;
	list_add_tail(&entry->node, before->next);
}

int rhashtable_init(struct rhashtable *table, const struct rhashtable_params *params)
{
	CHECK_EQ(sizeof(u32), params->key_len);
	*table = (struct rhashtable){};
	return 0;
}

void rhashtable_destroy(struct rhashtable *table)
{
	CHECK(!memchr_inv(table, 0, sizeof(*table)));
}

static u32 key_of(const struct rhash_head *node, struct rhashtable_params params)
{
	return *(const u32 *)((const char *)node - params.head_offset + params.key_offset);
}

static struct rhash_head **link_to(struct rhashtable *table, u32 key,
				   struct rhashtable_params params)
{
	u32 hash = params.hashfn(&key, sizeof(key), 0);
	struct rhash_head **link = &table->buckets[hash % ARRAY_SIZE(table->buckets)];

	while (*link && key_of(*link, params) != key)
		link = &(*link)->next;
	return link;
}

void *rhashtable_lookup(struct rhashtable *table, const u32 *key, struct rhashtable_params params)
{
	char *node = (char *)*link_to(table, *key, params);

	return node ? node - params.head_offset : NULL;
}

int rhashtable_lookup_insert_fast(struct rhashtable *table, struct rhash_head *node,
				  struct rhashtable_params params)
{
	struct rhash_head **link = link_to(table, key_of(node, params), params);

	if (*link)
		return -EEXIST;
	if (allocation_fails())
		return -ENOMEM;
	node->next = NULL;
	*link = node;
	return 0;
}

void rhashtable_remove_fast(struct rhashtable *table, struct rhash_head *node,
			    struct rhashtable_params params)
{
	struct rhash_head **link = link_to(table, key_of(node, params), params);

	CHECK(*link == node);
	*link = node->next;
}
