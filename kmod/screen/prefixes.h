/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The prefixes of all a network's sets, in one sorted table.
 *
 * A prefix is a key of 64 bits: its digits from the top down, zeros, and in the
 * last four bits its length. So a prefix sorts before all that it covers.
 */
#ifndef TCAP_SCREEN_PREFIXES_H
#define TCAP_SCREEN_PREFIXES_H

#include <linux/tcap_netlink.h>

#include "codec/sccp_addr.h"

#define SCREEN_NO_PARENT	0xffffffffU
#define SCREEN_PREFIX_SIZE	(sizeof(u64) + sizeof(u32) + sizeof(u8))

struct screen_set {
	char name[TCAP_NAME_SIZE];
	u32 size;		/* 0 if the place is free */
};

/**
 * struct screen_prefixes - a table, which never changes once it is full
 * @sets: their names
 * @count: of the entries
 * @shift: that leaves of a key the digits by which @starts goes
 * @indexed: how many @starts there are
 * @starts: the first entry whose key is not below these digits
 * @parents: the nearest entry before that covers this one
 * @set_of: the place of an entry's set
 * @keys: in ascending order; equal ones by their sets
 */
struct screen_prefixes {
	struct screen_set sets[TCAP_SETS_MAX];
	u32 count;
	u32 shift;
	u32 indexed;
	u32 *starts;
	u32 *parents;
	u8 *set_of;
	u64 keys[];
};

static inline unsigned int screen_key_len(u64 key)
{
	return key & 0xf;
}

/* Its first @len digits, of which it must have that many. */
static inline u64 screen_key_cut(u64 key, unsigned int len)
{
	return (key & ~(~0ULL >> 4 * len)) | len;
}

static inline bool screen_key_covers(u64 prefix, u64 key)
{
	return screen_key_len(prefix) <= screen_key_len(key) &&
	       screen_key_cut(key, screen_key_len(prefix)) == prefix;
}

/* Of as much of the title as a prefix can have. */
static inline u64 screen_key_of(const struct sccp_addr *addr)
{
	const u64 low = 0x0f0f0f0f0f0f0f0fULL;
	__be64 packed;
	u64 digits;

	memcpy(&packed, addr->digits, sizeof(packed));
	digits = __be64_to_cpu(packed);
	return screen_key_cut((digits & low) << 4 | (digits >> 4 & low),
			      addr->digit_count < TCAP_PREFIX_DIGITS_MAX ? addr->digit_count :
									   TCAP_PREFIX_DIGITS_MAX);
}

/* Returns 0 unless @text is 1 to 15 of the digits 0-9 and a-f. */
u64 screen_key_parse(const char *text);
void screen_key_format(u64 key, char text[TCAP_PREFIX_DIGITS_MAX + 1]);

size_t screen_prefixes_size(u32 count);
/* In memory of that size. The entries are then appended in their order. */
void screen_prefixes_init(struct screen_prefixes *table, u32 count,
			  const struct screen_set sets[TCAP_SETS_MAX]);
void screen_prefixes_append(struct screen_prefixes *table, u64 key, u8 set);

/* The place of the first entry that does not sort before this one. */
u32 screen_prefixes_seek(const struct screen_prefixes *table, u64 key, u8 set);
/* The last entry that covers @key, whose parents are all the others; or SCREEN_NO_PARENT. */
u32 screen_prefixes_match(const struct screen_prefixes *table, u64 key);

/* The place of a set that has members, or -1. @name is padded with NULs. */
int screen_set_find(const struct screen_set sets[TCAP_SETS_MAX], const char *name);
/* Likewise, or else a free place, which gets the name; -1 if there is none. */
int screen_set_claim(struct screen_set sets[TCAP_SETS_MAX], const char *name);

#endif
