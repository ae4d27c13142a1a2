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

void list_move_tail(struct list_head *node, struct list_head *head)
{
	list_del(node);
	list_add_tail(node, head);
}

void list_splice_init(struct list_head *list, struct list_head *head)
{
	for (head = head->next; !list_empty(list);)
		list_move_tail(list->next, head);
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

u16 bitrev16(u16 word)
{
	u16 reversed = 0;

	for (int i = 0; i < 16; i++)
		reversed |= (word >> i & 1) << (15 - i);
	return reversed;
}
