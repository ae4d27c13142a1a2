// SPDX-License-Identifier: GPL-2.0
/* Splitting and joining the pages of a table, and walking it meanwhile. */

#include <linux/bitrev.h>
#include <linux/random.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "core/network.h"
#include "table.h"

#define TC_PAGE_FIELD	GENMASK_ULL(TC_PAGE_SHIFT + TC_PAGE_BITS - 1, TC_PAGE_SHIFT)

static void tc_table_set_pages(struct tc_table *table, unsigned int pages)
{
	table->pages = pages;
	table->mask = roundup_pow_of_two(pages) - 1;
}

/* Moves the entries of @page to where they now belong. */
static void tc_table_deal(struct tc_table *table, union tc_page *page)
{
	struct tc_entry *entry, *next, **bucket;
	unsigned int slot;

	for (slot = 0; slot < TC_SLOTS; slot++) {
		entry = page->buckets[slot];
		page->buckets[slot] = NULL;
		for (; entry; entry = next) {
			next = entry->next;
			bucket = tc_table_bucket(table, tc_table_hash(table, entry->value));
			entry->next = *bucket;
			*bucket = entry;
		}
	}
}

/* Takes over @page, which is zeroed or NULL. Without one the chains grow longer. */
void tc_table_grow(struct tc_table *table, union tc_page *page)
{
	unsigned int new = table->pages;

	if (!page || !tc_table_wants_page(table)) {
		kfree(page);
	} else if (!table->shelves[new / TC_SLOTS]) {
		table->shelves[new / TC_SLOTS] = page;
	} else {
		*tc_table_page(table, new) = page;
		tc_table_set_pages(table, new + 1);
		tc_table_deal(table, *tc_table_page(table, new & (table->mask >> 1)));
	}
}

void tc_table_shrink(struct tc_table *table)
{
	unsigned int last = table->pages - 1;
	union tc_page *page = *tc_table_page(table, last);

	tc_table_set_pages(table, last);
	tc_table_deal(table, page);
	kfree(page);
	if (last % TC_SLOTS)
		return;
	kfree(table->shelves[last / TC_SLOTS]);
	table->shelves[last / TC_SLOTS] = NULL;
}

/*
 * Turns a hash into its rank, and back. With the page's bits reversed, a bucket
 * holds a run of ranks however the pages are split.
 */
static u64 tc_table_rank(u64 hash)
{
	u64 page = bitrev16((hash & TC_PAGE_FIELD) >> TC_PAGE_SHIFT) >> (16 - TC_PAGE_BITS);

	return (hash & ~TC_PAGE_FIELD) | page << TC_PAGE_SHIFT;
}

/* The last rank in the bucket of @hash. */
static u64 tc_table_bucket_end(const struct tc_table *table, u64 hash)
{
	unsigned int twin = tc_table_page_of(table, hash) | (table->mask ^ table->mask >> 1);
	unsigned int depth = fls(table->mask) - (twin >= table->pages);

	return tc_table_rank(hash) | (BIT_ULL(64 - TC_SLOT_BITS - depth) - 1);
}

/*
 * The entry of the lowest rank that is at least *@cursor, which becomes its own.
 * A walk meets each entry that stays once, whatever else comes and goes.
 */
struct tc_entry *tc_table_from(const struct tc_table *table, u64 *cursor)
{
	struct tc_entry *entry, *best = NULL;
	u64 hash, end, rank;

	if (!table->count)
		return NULL;
	do {
		hash = tc_table_rank(*cursor);
		end = tc_table_bucket_end(table, hash);
		for (entry = *tc_table_bucket(table, hash); entry; entry = entry->next) {
			rank = tc_table_rank(tc_table_hash(table, entry->value));
			if (rank >= *cursor && rank <= end) {
				end = rank;
				best = entry;
			}
		}
		*cursor = end + !best;
	} while (!best && *cursor);
	return best;
}

/* The next in that walk, whether or not @value is there. 0 has the lowest rank. */
struct tc_entry *tc_table_after(const struct tc_table *table, u64 value)
{
	u64 cursor = tc_table_rank(tc_table_hash(table, value)) + 1;

	return cursor ? tc_table_from(table, &cursor) : NULL;
}

/* @table starts zeroed. */
int tc_table_init(struct tc_table *table, gfp_t gfp)
{
	union tc_page *shelf = kzalloc(sizeof(*shelf), gfp);

	if (!shelf)
		return -ENOMEM;
	shelf->pages[0] = kzalloc(sizeof(*shelf), gfp);
	if (!shelf->pages[0]) {
		kfree(shelf);
		return -ENOMEM;
	}
	table->shelves[0] = shelf;
	table->multiplier = get_random_u64() | 1;
	tc_table_set_pages(table, 1);
	return 0;
}

void tc_table_destroy(struct tc_table *table)
{
	unsigned int i;

	for (i = 0; i < table->pages; i++) {
		kfree(*tc_table_page(table, i));
		cond_resched();
	}
	for (i = 0; i < ARRAY_SIZE(table->shelves); i++)
		kfree(table->shelves[i]);
}
