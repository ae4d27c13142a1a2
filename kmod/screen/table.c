// SPDX-License-Identifier: GPL-2.0

#include "table.h"

static unsigned int screen_words(unsigned int rule_count)
{
	return rule_count ? (rule_count + 63) / 64 : 1;
}

static unsigned int screen_value_count(const struct screen_rule * const *rules, unsigned int count)
{
	unsigned int values = 0;

	while (count)
		values += rules[--count]->value_count;
	return values;
}

static unsigned int screen_slot_count(unsigned int values)
{
	unsigned int slots = 1;

	while (slots <= 2 * values)
		slots *= 2;
	return slots;
}

size_t screen_size(const struct screen_rule * const *rules, unsigned int count)
{
	unsigned int values = screen_value_count(rules, count);

	return sizeof(struct screen) + screen_slot_count(values) * sizeof(struct screen_slot) +
	       (size_t)(__SCREEN_MATCH_CNT + values) * screen_words(count) *
	       sizeof(struct screen_cell);
}

/* A new row is taken from *@free_rows. */
static struct screen_cell *screen_row_of(struct screen *screen, const struct screen_value *value,
					 struct screen_cell **free_rows)
{
	struct screen_probe probe = {
		value->match, value->form, value->number, value->octets, value->len,
	};
	struct screen_slot *slot = screen_slot_of(screen, probe);

	if (!slot->value) {
		*slot = (struct screen_slot){ screen_hash(probe), value, *free_rows };
		*free_rows += screen->words;
	}
	return slot->row;
}

/* Returns false for a set that does not exist. */
static bool screen_index(struct screen *screen, const struct screen_value *value,
			 const struct screen_cell *row)
{
	int set;

	if (!screen_is_set(value)) {
		if (value->match == SCREEN_CALLING || value->match == SCREEN_CALLED)
			screen->lengths[value->match] |= 1ULL << screen_key_len(value->number);
		else if (value->match == SCREEN_CONTEXT)
			screen->lengths[value->match] |= 1ULL << value->len;
		else if (value->match >= SCREEN_SSN && value->match <= SCREEN_TYPE)
			screen->small_rows[value->match - SCREEN_CALLING][(u8)value->number] = row;
		return true;
	}
	set = screen->prefixes ?
	      screen_set_find(screen->prefixes->sets, (const char *)value->octets) : -1;
	if (set < 0)
		return false;
	screen->with_sets |= BIT(value->match);
	screen->small_rows[value->match - SCREEN_CALLING][set] = row;
	return true;
}

static bool screen_add(struct screen *screen, unsigned int place, struct screen_cell **free_rows)
{
	const struct screen_rule *rule = screen->rules[place];
	struct screen_traits *traits = &screen->traits[place / 64];
	u64 bit = 1ULL << place % 64;
	const struct screen_value *value;
	struct screen_cell *row;
	unsigned int i;

	traits->all |= bit;
	traits->steers |= rule->action == TCAP_ACTION_STEER ? bit : 0;
	/* A limit counts operations. */
	if (rule->matches & SCREEN_TCAP_MATCHES || rule->action == TCAP_ACTION_STEER ||
	    rule->action == TCAP_ACTION_LIMIT)
		traits->reads_tcap |= bit;
	traits->unjudged |= rule->unjudged ? bit : 0;
	screen->matches |= rule->matches;

	for (i = 0; i < rule->value_count; i++) {
		value = &rule->values[i];
		row = screen_row_of(screen, value, free_rows);
		if (!screen_index(screen, value, row))
			return false;
		traits->has[value->match] |= bit;
		if (value->negated) {
			row[place / 64].barred |= bit;
		} else {
			row[place / 64].wanted |= bit;
			traits->wants[value->match] |= bit;
		}
	}
	return true;
}

static void screen_add_indifferent(const struct screen *screen, enum screen_match match,
				   struct screen_cell *row)
{
	unsigned int word;

	for (word = 0; word < screen->words; word++)
		row[word].wanted |= ~screen->traits[word].wants[match];
}

const struct screen_rule *screen_compile(struct screen *screen, bool ansi,
					 const struct screen_rule * const *rules,
					 unsigned int count, const struct screen_prefixes *prefixes)
{
	unsigned int i, value, slots = screen_slot_count(screen_value_count(rules, count));
	struct screen_cell *empty_rows, *free_rows;
	const struct screen_slot *slot;

	screen->syntax = ansi ? &tcap_ansi_syntax : &tcap_itu_syntax;
	screen->rules = rules;
	screen->prefixes = prefixes;
	screen->rule_count = count;
	screen->words = screen_words(count);
	screen->slot_mask = slots - 1;
	screen->slots = (struct screen_slot *)(screen + 1);
	empty_rows = (struct screen_cell *)(screen->slots + slots);
	free_rows = empty_rows;
	for (i = 0; i < __SCREEN_MATCH_CNT; i++, free_rows += screen->words)
		screen->empty_rows[i] = free_rows;
	for (i = 0; i < SCREEN_SMALL_MATCHES; i++) {
		for (value = 0; value < SCREEN_SMALL_VALUES; value++)
			screen->small_rows[i][value] = screen->empty_rows[SCREEN_CALLING + i];
	}
	for (i = 0; i < count; i++) {
		if (!screen_add(screen, i, &free_rows))
			return rules[i];
	}
	for (i = 0; i < __SCREEN_MATCH_CNT; i++, empty_rows += screen->words)
		screen_add_indifferent(screen, i, empty_rows);
	for (slot = screen->slots; slot < screen->slots + slots; slot++) {
		if (slot->value)
			screen_add_indifferent(screen, slot->value->match, slot->row);
	}
	return NULL;
}
