// SPDX-License-Identifier: GPL-2.0
/*
 * A transaction works on a draft: a copy of the list of rules, and a tree of the
 * prefixes that differ. Committing compiles that, and swaps one pointer.
 */

#include <linux/mm.h>
#include <linux/rbtree.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "layer.h"

/* Of prefixes, between the chances that others get. */
#define SCCP_MERGE_STEP	1024

struct sccp_change {
	struct rb_node node;
	u64 key;
	u8 set;
	bool is_live;
	bool present;
};

struct sccp_draft {
	u32 transaction;
	struct sccp_ruleset *next;	/* so far only its rules */
	unsigned int value_count;
	unsigned int prefix_count;
	struct screen_set sets[TCAP_SETS_MAX];
	struct rb_root changes;
};

struct sccp_rule *sccp_rule_alloc(unsigned int values)
{
	struct sccp_rule *rule = kvzalloc(struct_size(rule, values, values), GFP_KERNEL);

	if (!rule)
		return NULL;
	rule->counters = alloc_percpu(struct sccp_rule_counters);
	if (!rule->counters) {
		kvfree(rule);
		return NULL;
	}
	rule->users = 1;
	screen_rule_init(&rule->rule, rule->values);
	return rule;
}

void sccp_rule_put(struct sccp_rule *rule)
{
	if (--rule->users)
		return;
	free_percpu(rule->counters);
	kvfree(rule);
}

struct sccp_rule_counters sccp_rule_sum(const struct sccp_rule *rule)
{
	struct sccp_rule_counters sum = {};
	int cpu;

	for_each_possible_cpu(cpu) {
		sum.matched += READ_ONCE(per_cpu_ptr(rule->counters, cpu)->matched);
		sum.refused += READ_ONCE(per_cpu_ptr(rule->counters, cpu)->refused);
	}
	return sum;
}

static void sccp_ruleset_free(struct sccp_ruleset *ruleset)
{
	if (!ruleset)
		return;
	while (ruleset->count)
		sccp_rule_put(sccp_rule_of(ruleset->rules[--ruleset->count]));
	kvfree(ruleset->screen);
	kvfree(ruleset->prefixes);
	kvfree(ruleset);
}

static void sccp_draft_free(struct sccp_draft *draft)
{
	struct sccp_change *change, *next;

	if (!draft)
		return;
	rbtree_postorder_for_each_entry_safe(change, next, &draft->changes, node) {
		kfree(change);
		cond_resched();
	}
	sccp_ruleset_free(draft->next);
	kvfree(draft);
}

void sccp_draft_discard(struct tcap_network *network)
{
	struct sccp_screening *screening = &network->sccp->screening;

	sccp_draft_free(screening->draft);
	screening->draft = NULL;
}

static struct screen_prefixes *sccp_live_prefixes(const struct tcap_network *network)
{
	const struct sccp_ruleset *live = network->sccp->screening.live;

	return live ? live->prefixes : NULL;
}

int sccp_draft_begin(struct tcap_network *network, u32 transaction)
{
	const struct screen_prefixes *prefixes = sccp_live_prefixes(network);
	struct sccp_screening *screening = &network->sccp->screening;
	const struct sccp_ruleset *live = screening->live;
	struct sccp_ruleset *next;
	struct sccp_draft *draft;

	sccp_draft_discard(network);
	draft = kvzalloc(sizeof(*draft), GFP_KERNEL);
	next = kvzalloc(sizeof(*next), GFP_KERNEL);
	if (!draft || !next) {
		kvfree(draft);
		kvfree(next);
		return -ENOMEM;
	}
	for (; live && next->count < live->count; next->count++) {
		next->rules[next->count] = live->rules[next->count];
		sccp_rule_of(live->rules[next->count])->users++;
		draft->value_count += live->rules[next->count]->value_count;
	}
	if (prefixes) {
		memcpy(draft->sets, prefixes->sets, sizeof(draft->sets));
		draft->prefix_count = prefixes->count;
	}
	draft->transaction = transaction;
	draft->next = next;
	screening->draft = draft;
	return 0;
}

bool sccp_draft_is_open(const struct tcap_network *network, u32 transaction)
{
	const struct sccp_draft *draft = network->sccp->screening.draft;

	return draft && draft->transaction == transaction;
}

/* Of the rule with this number, or where that would go. */
static unsigned int sccp_rule_place(const struct sccp_ruleset *ruleset, u32 number)
{
	unsigned int at = ruleset->count;

	while (at && ruleset->rules[at - 1]->number >= number)
		at--;
	return at;
}

int sccp_draft_delete_rule(struct tcap_network *network, u32 number)
{
	struct sccp_draft *draft = network->sccp->screening.draft;
	struct sccp_ruleset *next = draft->next;
	unsigned int at = sccp_rule_place(next, number);

	if (at == next->count || next->rules[at]->number != number)
		return -ENOENT;
	draft->value_count -= next->rules[at]->value_count;
	sccp_rule_put(sccp_rule_of(next->rules[at]));
	next->count--;
	memmove(next->rules + at, next->rules + at + 1, (next->count - at) * sizeof(*next->rules));
	return 0;
}

int sccp_draft_add_rule(struct tcap_network *network, struct sccp_rule *rule, bool replace)
{
	struct sccp_draft *draft = network->sccp->screening.draft;
	struct sccp_ruleset *next = draft->next;
	unsigned int at;

	/* After a failure the draft is of no more use, so it may lack the old rule. */
	if (!sccp_draft_delete_rule(network, rule->rule.number) && !replace)
		return -EEXIST;
	if (next->count == TCAP_SCREEN_RULES_MAX)
		return -ENOSPC;
	if (draft->value_count + rule->rule.value_count > TCAP_SCREEN_VALUES_MAX)
		return -E2BIG;
	at = sccp_rule_place(next, rule->rule.number);
	memmove(next->rules + at + 1, next->rules + at, (next->count - at) * sizeof(*next->rules));
	next->rules[at] = &rule->rule;
	next->count++;
	draft->value_count += rule->rule.value_count;
	rule->users++;
	return 0;
}

static int sccp_compare_prefixes(u64 key, u8 set, const struct sccp_change *change)
{
	if (key != change->key)
		return key < change->key ? -1 : 1;
	return set - change->set;
}

/* A new one says what the live table says. NULL if there is no memory. */
static struct sccp_change *sccp_change_of(struct tcap_network *network, u64 key, u8 set)
{
	const struct screen_prefixes *live = sccp_live_prefixes(network);
	struct rb_root *changes = &network->sccp->screening.draft->changes;
	struct rb_node **link = &changes->rb_node, *parent = NULL;
	struct sccp_change *change;
	int order;
	u32 at;

	while (*link) {
		parent = *link;
		change = rb_entry(parent, struct sccp_change, node);
		order = sccp_compare_prefixes(key, set, change);
		if (!order)
			return change;
		link = order < 0 ? &parent->rb_left : &parent->rb_right;
	}
	change = kmalloc(sizeof(*change), GFP_KERNEL);
	if (!change)
		return NULL;
	at = live ? screen_prefixes_seek(live, key, set) : 0;
	change->key = key;
	change->set = set;
	change->is_live = live && at < live->count && live->keys[at] == key &&
			  live->set_of[at] == set;
	change->present = change->is_live;
	rb_link_node(&change->node, parent, link);
	rb_insert_color(&change->node, changes);
	return change;
}

/* One that is undone is forgotten, so the tree stays within twice the limit. */
static void sccp_change_to(struct tcap_network *network, struct sccp_change *change, bool present)
{
	struct sccp_draft *draft = network->sccp->screening.draft;

	draft->sets[change->set].size += present ? 1 : -1;
	draft->prefix_count += present ? 1 : -1;
	change->present = present;
	if (present == change->is_live) {
		rb_erase(&change->node, &draft->changes);
		kfree(change);
	}
}

int sccp_draft_add_prefix(struct tcap_network *network, u64 key, const char *set, bool replace)
{
	struct sccp_draft *draft = network->sccp->screening.draft;
	int place = screen_set_claim(draft->sets, set);
	struct sccp_change *change;

	if (place < 0)
		return -E2BIG;
	change = sccp_change_of(network, key, place);
	if (!change)
		return -ENOMEM;
	if (change->present)
		return replace ? 0 : -EEXIST;
	if (draft->prefix_count == TCAP_PREFIXES_MAX)
		return -ENOSPC;
	sccp_change_to(network, change, true);
	return 0;
}

int sccp_draft_delete_prefix(struct tcap_network *network, u64 key, const char *set)
{
	int place = screen_set_find(network->sccp->screening.draft->sets, set);
	struct sccp_change *change;

	if (place < 0)
		return -ENOENT;
	change = sccp_change_of(network, key, place);
	if (!change)
		return -ENOMEM;
	if (!change->present)
		return -ENOENT;
	sccp_change_to(network, change, false);
	return 0;
}

static struct screen_prefixes *sccp_merge_prefixes(const struct sccp_draft *draft,
						   const struct screen_prefixes *live)
{
	struct screen_prefixes *table = kvmalloc(screen_prefixes_size(draft->prefix_count),
						 GFP_KERNEL);
	const struct rb_node *node = rb_first(&draft->changes);
	u32 at = 0, end = live ? live->count : 0, steps = 0;
	const struct sccp_change *change;
	int order;

	if (!table)
		return NULL;
	screen_prefixes_init(table, draft->prefix_count, draft->sets);
	while (node || at < end) {
		change = rb_entry_safe(node, struct sccp_change, node);
		order = !node ? -1 : at == end ? 1 :
			sccp_compare_prefixes(live->keys[at], live->set_of[at], change);
		if (order < 0)
			screen_prefixes_append(table, live->keys[at], live->set_of[at]);
		else if (change->present)
			screen_prefixes_append(table, change->key, change->set);
		at += order <= 0;
		node = order >= 0 ? rb_next(node) : node;
		if (!(++steps % SCCP_MERGE_STEP))
			cond_resched();
	}
	return table;
}

/* A place of a set may have passed to another name, even if no entry differs. */
static bool sccp_keeps_prefixes(const struct sccp_draft *draft, const struct screen_prefixes *live)
{
	return RB_EMPTY_ROOT(&draft->changes) &&
	       (!live || !memcmp(live->sets, draft->sets, sizeof(draft->sets)));
}

/* @next->prefixes stays NULL if the live ones will do. */
static int sccp_draft_compile(struct tcap_network *network, struct sccp_draft *draft)
{
	const struct screen_prefixes *prefixes = sccp_live_prefixes(network);
	struct sccp_ruleset *next = draft->next;

	if (!sccp_keeps_prefixes(draft, prefixes)) {
		next->prefixes = sccp_merge_prefixes(draft, prefixes);
		if (!next->prefixes)
			return -ENOMEM;
		prefixes = next->prefixes;
	}
	if (!next->count)
		return 0;
	next->screen = kvzalloc(screen_size(next->rules, next->count), GFP_KERNEL);
	if (!next->screen)
		return -ENOMEM;
	return screen_compile(next->screen, tcap_settings(network)->variant == TCAP_VARIANT_ANSI,
			      next->rules, next->count, prefixes) ? -ENOENT : 0;
}

int sccp_draft_commit(struct tcap_network *network)
{
	struct sccp_screening *screening = &network->sccp->screening;
	struct sccp_draft *draft = screening->draft;
	struct sccp_ruleset *old = screening->live;
	int err = sccp_draft_compile(network, draft);

	if (!err) {
		if (old && !draft->next->prefixes)
			swap(old->prefixes, draft->next->prefixes);
		swap(screening->live, draft->next);
		rcu_assign_pointer(screening->screen, screening->live->screen);
		if (old && old->screen)
			synchronize_srcu(&network->srcu);
	}
	sccp_draft_discard(network);
	return err;
}

void sccp_screening_destroy(struct sccp_screening *screening)
{
	sccp_draft_free(screening->draft);
	sccp_ruleset_free(screening->live);
}
