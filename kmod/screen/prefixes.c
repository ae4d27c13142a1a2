// SPDX-License-Identifier: GPL-2.0

#include "prefixes.h"

u64 screen_key_parse(const char *text)
{
	struct sccp_addr addr = {};
	int count = sccp_pack_digits(text, TCAP_DIGITS_MAX, addr.digits);

	if (count < 1 || count > TCAP_PREFIX_DIGITS_MAX)
		return 0;
	addr.digit_count = count;
	return screen_key_of(&addr);
}

void screen_key_format(u64 key, char text[TCAP_PREFIX_DIGITS_MAX + 1])
{
	unsigned int len = screen_key_len(key);

	for (; len; len--, key <<= 4)
		*text++ = "0123456789abcdef"[key >> 60];
	*text = '\0';
}

/* Of a key, that the index goes by. */
static unsigned int screen_index_bits(u32 count)
{
	return count < 1024 ? 8 : 16;
}

size_t screen_prefixes_size(u32 count)
{
	return sizeof(struct screen_prefixes) + count * SCREEN_PREFIX_SIZE +
	       (sizeof(u32) << screen_index_bits(count));
}

void screen_prefixes_init(struct screen_prefixes *table, u32 count,
			  const struct screen_set sets[TCAP_SETS_MAX])
{
	memcpy(table->sets, sets, sizeof(table->sets));
	table->count = 0;
	table->shift = 64 - screen_index_bits(count);
	table->indexed = 0;
	table->starts = (u32 *)(table->keys + count);
	table->parents = table->starts + BIT(screen_index_bits(count));
	table->set_of = (u8 *)(table->parents + count);
}

/* Whatever covers a key is the last entry up to it, or among that one's parents. */
static __always_inline u32 screen_climb(const struct screen_prefixes *table, u32 at, u64 key)
{
	while (at != SCREEN_NO_PARENT && !screen_key_covers(table->keys[at], key))
		at = table->parents[at];
	return at;
}

void screen_prefixes_append(struct screen_prefixes *table, u64 key, u8 set)
{
	u32 at = table->count++;

	while (table->indexed <= key >> table->shift)
		table->starts[table->indexed++] = at;
	table->keys[at] = key;
	table->set_of[at] = set;
	table->parents[at] = screen_climb(table, at ? at - 1 : SCREEN_NO_PARENT, key);
}

u32 screen_prefixes_seek(const struct screen_prefixes *table, u64 key, u8 set)
{
	u32 low = 0, high = table->count;

	while (low < high) {
		u32 middle = low + (high - low) / 2;

		if (table->keys[middle] < key ||
		    (table->keys[middle] == key && table->set_of[middle] < set))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* A search by halves, among the keys that start alike, for the first one above @key. */
u32 screen_prefixes_match(const struct screen_prefixes *table, u64 key)
{
	u32 bucket = key >> table->shift, low = table->count, high = low, middle;

	if (bucket < table->indexed)
		low = table->starts[bucket];
	if (bucket + 1 < table->indexed)
		high = table->starts[bucket + 1];
	while (low < high) {
		middle = (low + high) / 2;
		if (table->keys[middle] <= key)
			low = middle + 1;
		else
			high = middle;
	}
	return screen_climb(table, low ? low - 1 : SCREEN_NO_PARENT, key);
}

int screen_set_find(const struct screen_set sets[TCAP_SETS_MAX], const char *name)
{
	int i;

	for (i = 0; i < TCAP_SETS_MAX; i++) {
		if (sets[i].size && !memcmp(sets[i].name, name, TCAP_NAME_SIZE))
			return i;
	}
	return -1;
}

int screen_set_claim(struct screen_set sets[TCAP_SETS_MAX], const char *name)
{
	int i = screen_set_find(sets, name);

	if (i >= 0)
		return i;
	for (i = 0; i < TCAP_SETS_MAX; i++) {
		if (!sets[i].size) {
			memcpy(sets[i].name, name, TCAP_NAME_SIZE);
			return i;
		}
	}
	return -1;
}
