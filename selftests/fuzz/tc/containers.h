/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's containers in their simplest form. They check how they are used. */
#ifndef SELFTESTS_FUZZ_TC_CONTAINERS_H
#define SELFTESTS_FUZZ_TC_CONTAINERS_H

#include "codec/env.h"

typedef __s64 s64;

#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

struct list_head {
	struct list_head *next, *prev;
};

#define INIT_LIST_HEAD(head)		list_init(head)
#define list_first_entry(head, type, member) container_of((head)->next, type, member)
#define list_first_entry_or_null(head, type, member) \
	({ const struct list_head *head_ = (head); \
	   list_empty(head_) ? NULL : list_first_entry(head_, type, member); })

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

#define LIST_HEAD(name)			struct list_head name = { &(name), &(name) }
#define list_add(node, head)		list_add_tail(node, (head)->next)
#define list_del			__list_del_entry

void list_move_tail(struct list_head *node, struct list_head *head);
void list_splice_init(struct list_head *list, struct list_head *head);
void list_init(struct list_head *head);
void list_add_tail(struct list_head *node, struct list_head *head);
void __list_del_entry(struct list_head *node);

struct hlist_node {
	struct hlist_node *next, **pprev;
};

struct hlist_head {
	struct hlist_node *first;
};

#define INIT_HLIST_HEAD(head)	((head)->first = NULL)
#define hlist_empty(head)	(!(head)->first)
#define hlist_entry		container_of

void hlist_add_head(struct hlist_node *node, struct hlist_head *head);
void __hlist_del(struct hlist_node *node);

/* As large as the kernel's, whose dialogues overlay it. */
struct timerqueue_node {
	struct list_head node;
	void *unused;
	s64 expires;
};

struct timerqueue_head {
	struct list_head nodes;
};

#define timerqueue_init_head(head)	list_init(&(head)->nodes)
#define timerqueue_init(entry)		list_init(&(entry)->node)
#define timerqueue_del(head, entry)	__list_del_entry(&(entry)->node)
#define timerqueue_getnext(head) \
	list_first_entry_or_null(&(head)->nodes, struct timerqueue_node, node)

void timerqueue_add(struct timerqueue_head *head, struct timerqueue_node *entry);

#endif
