/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A hash table that grows and shrinks by one page at a time (linear hashing).
 * So no step takes long or needs a large allocation, and each page can be charged
 * to the user that makes it necessary. The caller does the locking.
 */
#ifndef TCAP_TC_TABLE_H
#define TCAP_TC_TABLE_H

#include <linux/types.h>

#define TC_SLOT_BITS	9		/* buckets of a page; pages of a shelf */
#define TC_SLOTS	BIT(TC_SLOT_BITS)
#define TC_PAGE_BITS	15		/* past so many pages, chains grow */
#define TC_PAGE_SHIFT	(64 - TC_SLOT_BITS - TC_PAGE_BITS)

struct tc_entry {
	struct tc_entry *next;
	u64 value;
};

union tc_page {
	struct tc_entry *buckets[TC_SLOTS];
	union tc_page *pages[TC_SLOTS];	/* of a shelf */
};

struct tc_table {
	u64 multiplier;
	unsigned int count;
	unsigned int pages;
	unsigned int mask;		/* the next power of two, less one */
	/* A walk removes all. Shrinking would crowd what is left into its last buckets. */
	bool emptying;
	union tc_page *shelves[BIT(TC_PAGE_BITS - TC_SLOT_BITS)];
};

/* Odd and secret: no two values share a hash, and nobody can aim at a bucket. */
static inline u64 tc_table_hash(const struct tc_table *table, u64 value)
{
	return value * table->multiplier;
}

/* A page that does not exist yet is still part of its twin in the lower half. */
static inline unsigned int tc_table_page_of(const struct tc_table *table, u64 hash)
{
	unsigned int page = hash >> TC_PAGE_SHIFT & table->mask;

	return page < table->pages ? page : page & (table->mask >> 1);
}

static inline union tc_page **tc_table_page(const struct tc_table *table, unsigned int page)
{
	return &table->shelves[page / TC_SLOTS]->pages[page % TC_SLOTS];
}

static inline struct tc_entry **tc_table_bucket(const struct tc_table *table, u64 hash)
{
	union tc_page *page = *tc_table_page(table, tc_table_page_of(table, hash));

	return &page->buckets[hash >> (64 - TC_SLOT_BITS)];
}

/* Where the entry with @value is linked, or else where it would be. */
static inline struct tc_entry **tc_table_place(const struct tc_table *table, u64 value)
{
	struct tc_entry **place = tc_table_bucket(table, tc_table_hash(table, value));

	while (*place && (*place)->value != value)
		place = &(*place)->next;
	return place;
}

/* Returns false if its value is taken. */
static inline bool tc_table_add(struct tc_table *table, struct tc_entry *entry)
{
	struct tc_entry **place = tc_table_place(table, entry->value);

	if (unlikely(*place))
		return false;
	entry->next = NULL;
	*place = entry;
	table->count++;
	return true;
}

static inline bool tc_table_wants_page(const struct tc_table *table)
{
	return table->count > table->pages * TC_SLOTS && table->pages < BIT(TC_PAGE_BITS);
}

void tc_table_grow(struct tc_table *table, union tc_page *page);
void tc_table_shrink(struct tc_table *table);
struct tc_entry *tc_table_from(const struct tc_table *table, u64 *cursor);
struct tc_entry *tc_table_after(const struct tc_table *table, u64 value);
int tc_table_init(struct tc_table *table, gfp_t gfp);
void tc_table_destroy(struct tc_table *table);

static inline void tc_table_remove(struct tc_table *table, const struct tc_entry *entry)
{
	*tc_table_place(table, entry->value) = entry->next;
	table->count--;
	if (unlikely(table->pages > 1) && table->count < table->pages * TC_SLOTS / 4 &&
	    !table->emptying)
		tc_table_shrink(table);
}

#endif
