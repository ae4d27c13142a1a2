// SPDX-License-Identifier: GPL-2.0
/* kmod/tc/table.c at sizes that the fuzzer of the state machines does not reach. */

#include "tc/kernel.h"

#include "lib/harness.h"
#include "tc/table.h"

/* Enough for a second shelf. */
#define ENTRIES	(TC_SLOTS * TC_SLOTS * 5 / 4)

static struct tc_entry entries[ENTRIES];
static u8 met[ENTRIES];
static struct tc_table table;

static void add(unsigned int i)
{
	entries[i].value = 2ULL * i;
	CHECK(tc_table_add(&table, &entries[i]));
	if (tc_table_wants_page(&table))
		tc_table_grow(&table, allocate(sizeof(union tc_page), true));
}

TEST(it_finds_all_as_it_grows_and_gives_all_back)
{
	struct tc_entry twin = { .value = 2 };

	CHECK_EQ(0, tc_table_init(&table, 0));
	for (unsigned int i = 0; i < ENTRIES; i++) {
		machine.fail_nth = i % 3 == 0;
		add(i);
	}
	CHECK(table.pages >= ENTRIES / TC_SLOTS - 1 && !tc_table_add(&table, &twin));
	for (unsigned int i = 0; i < ENTRIES; i++) {
		CHECK(*tc_table_place(&table, 2ULL * i) == &entries[i]);
		CHECK(!*tc_table_place(&table, 2ULL * i + 1));
		tc_table_remove(&table, &entries[i]);
	}
	CHECK_EQ(2, machine.allocations);
	tc_table_destroy(&table);
	CHECK_EQ(0, machine.allocations);
}

TEST(a_walk_meets_what_stays_once_while_the_table_swells_and_shrinks)
{
	const unsigned int staying = 3000, most = 60000;
	unsigned int count, steps = 0;
	const struct tc_entry *entry;
	u64 cursor = 0;

	CHECK_EQ(0, tc_table_init(&table, 0));
	for (count = 0; count < staying; count++)
		add(count);
	for (; (entry = tc_table_from(&table, &cursor)); cursor++, steps++) {
		CHECK(!met[entry - entries]++);
		for (int i = 0; i < 50; i++) {
			if (steps / 1500 % 2 && count > staying)
				tc_table_remove(&table, &entries[--count]);
			else if (!(steps / 1500 % 2) && count < most)
				add(count++);
		}
	}
	CHECK(!memchr_inv(met, 1, staying));
	tc_table_destroy(&table);
}
