/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A rule set, compiled so that its size hardly counts.
 *
 * Each rule is a bit. Each value that any rule names has a row, which says what
 * rules want it and what rules bar it. Judging a message is then one lookup for
 * each of its properties, and an AND of the rows.
 */
#ifndef TCAP_SCREEN_TABLE_H
#define TCAP_SCREEN_TABLE_H

#include "rule.h"

#define SCREEN_WORDS_MAX	(TCAP_SCREEN_RULES_MAX / 64)

/* The matches from SCREEN_CALLING on whose values, or sets' places, fit an octet. */
#define SCREEN_SMALL_MATCHES	(SCREEN_TYPE - SCREEN_CALLING + 1)
#define SCREEN_SMALL_VALUES	256

/* 64 rules of a row. */
struct screen_cell {
	u64 wanted;	/* also by those that ask for no value of its kind */
	u64 barred;
};

/* 64 rules, and what does not depend on the message. */
struct screen_traits {
	u64 all;
	u64 has[__SCREEN_MATCH_CNT];	/* a condition of this kind */
	u64 wants[__SCREEN_MATCH_CNT];	/* one that is not negated */
	u64 reads_tcap;
	u64 steers;
	u64 unjudged;
};

/* In the hash table of the values. A free one has no @value. */
struct screen_slot {
	u64 hash;
	const struct screen_value *value;
	struct screen_cell *row;
};

/**
 * struct screen - a compiled rule set, which never changes
 * @syntax: of the network's variant
 * @rules: by their numbers; they must outlast it
 * @prefixes: likewise; may be NULL
 * @rule_count: how many @rules there are
 * @words: cells in a row
 * @matches: a bit for each enum screen_match that a rule has
 * @with_sets: likewise, for those in which a rule names a set
 * @lengths: a bit for each length of the prefixes, or octets of the contexts, that are named
 * @slot_mask: the number of @slots, less one
 * @slots: at most half are in use
 * @empty_rows: for each enum screen_match, that of a value which no rule names
 * @small_rows: those of sets, SSNs and types, which so need no hashing; or the empty ones
 * @traits: one for each word
 */
struct screen {
	const struct tcap_syntax *syntax;
	const struct screen_rule * const *rules;
	const struct screen_prefixes *prefixes;
	unsigned int rule_count;
	unsigned int words;
	unsigned int matches;
	unsigned int with_sets;
	u64 lengths[__SCREEN_MATCH_CNT];
	u32 slot_mask;
	struct screen_slot *slots;
	const struct screen_cell *empty_rows[__SCREEN_MATCH_CNT];
	const struct screen_cell *small_rows[SCREEN_SMALL_MATCHES][SCREEN_SMALL_VALUES];
	struct screen_traits traits[SCREEN_WORDS_MAX];
};

/* What a value is looked up by. @octets count only if there are any. */
struct screen_probe {
	enum screen_match match;
	u8 form;
	u64 number;
	const u8 *octets;
	unsigned int len;
};

/* The number of the lowest bit that is set, of which there must be one. */
static inline unsigned int screen_lowest(u64 bits)
{
	return sizeof(long) == sizeof(bits) ? __builtin_ctzl(bits) :
	       (u32)bits ? __builtin_ctz(bits) : 32 + __builtin_ctz(bits >> 32);
}

#define SCREEN_HASH_FACTOR	0x9e3779b97f4a7c15ULL

/* Only the operator fills the table, so a peer cannot make a search long. */
static __always_inline u64 screen_hash(struct screen_probe probe)
{
	u64 hash = probe.number ^ (u64)(probe.match << 3 | probe.form) << 36;
	u64 word;

	if (probe.len >= sizeof(word)) {
		memcpy(&word, probe.octets, sizeof(word));
		hash ^= word * SCREEN_HASH_FACTOR;
		memcpy(&word, probe.octets + probe.len - sizeof(word), sizeof(word));
		hash += word;
	} else {
		for (word = 0; word < probe.len; word++)
			hash = (hash << 8 | hash >> 56) ^ probe.octets[word];
	}
	return (hash ^ hash >> 32) * SCREEN_HASH_FACTOR;
}

static __always_inline bool screen_is_value(const struct screen_value *value,
					    struct screen_probe probe)
{
	if (value->match != probe.match || value->form != probe.form ||
	    value->number != probe.number || value->len != probe.len)
		return false;
	if (probe.len >= 4 && probe.len <= 8)
		return !__builtin_memcmp(value->octets, probe.octets, 4) &&
		       !__builtin_memcmp(value->octets + probe.len - 4,
					 probe.octets + probe.len - 4, 4);
	return !probe.len || !__builtin_memcmp(value->octets, probe.octets, probe.len);
}

/* The value's slot, or the free one where it would go. */
static __always_inline struct screen_slot *screen_slot_of(const struct screen *screen,
							  struct screen_probe probe)
{
	u64 hash = screen_hash(probe);
	u32 at = hash >> 40;
	struct screen_slot *slot;

	for (;; at++) {
		slot = &screen->slots[at & screen->slot_mask];
		if (!slot->value || (slot->hash == hash && screen_is_value(slot->value, probe)))
			return slot;
	}
}

/* Of the memory that screen_compile() needs, zeroed. */
size_t screen_size(const struct screen_rule * const *rules, unsigned int count);
/* Returns NULL, or a rule that names a set which does not exist. */
const struct screen_rule *screen_compile(struct screen *screen, bool ansi,
					 const struct screen_rule * const *rules,
					 unsigned int count,
					 const struct screen_prefixes *prefixes);

#endif
