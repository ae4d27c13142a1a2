// SPDX-License-Identifier: GPL-2.0
/*
 * The input as a rule's attributes, and as a message. Rules and sets are drawn
 * from its checksum, and the verdict must be that of reading them one by one.
 */
#include <stdlib.h>

#include "fuzz.h"
#include "lib/check.h"
#include "lib/dice.h"
#include "screen/judge.h"

#define RULES_MAX	140
#define VALUES		4
#define MEMBERS		6

static const struct screen_set sets[TCAP_SETS_MAX] = { { "s0", 1 }, { "s1", 1 } };
static const u8 oid[] = { 4, 0, 0, 1, 0, 20, 3 };

static struct screen_rule rules[RULES_MAX];
static struct screen_value values[RULES_MAX][VALUES];
static const struct screen_rule *ordered[RULES_MAX];
static char members[2][MEMBERS][5];
static unsigned int rule_count;
static struct dice dice;

/* What a message has, for one of its operations or for none. */
struct facts {
	u32 numbers[__SCREEN_MATCH_CNT];
	char titles[2][5];
	struct tcap_value codes[2];
	bool later;
};

/* Whatever is taken must come back as the same value. */
static void take_attributes(const u8 *data, size_t size, struct screen_network network)
{
	static struct screen_value room[TCAP_RULE_VALUES_MAX];
	u8 payload[SCREEN_PAYLOAD_MAX];
	struct screen_rule rule, again;
	struct screen_value same;
	size_t len;

	screen_rule_init(&rule, room);
	for (; size >= 2; data += 2 + len, size -= 2 + len) {
		len = data[1] < size - 2 ? data[1] : size - 2;
		if (screen_rule_take(&rule, network, data[0] % 32,
				     (struct tcap_view){ data + 2, len }))
			return;
		if (!screen_is_condition(data[0] % 32))
			continue;
		screen_rule_init(&again, &same);
		CHECK(!screen_rule_take(&again, network, data[0] % 32, (struct tcap_view){
			payload, screen_value_export(&room[rule.value_count - 1], payload) }));
		CHECK(screen_is_value(&room[rule.value_count - 1], (struct screen_probe){
			same.match, same.form, same.number, same.octets, same.len }));
	}
	screen_rule_check(&rule);
}

static void draw_digits(char text[5], unsigned int least)
{
	memset(text, 0, 5);
	for (unsigned int len = least + roll(&dice, 5 - least); len; len--)
		text[len - 1] = "049"[roll(&dice, 3)];
}

static void draw_value(struct screen_rule *rule, bool ansi)
{
	struct screen_value *value = &rule->values[rule->value_count++];
	char digits[5];

	*value = (struct screen_value){ roll(&dice, 5), 1 + roll(&dice, 8), !roll(&dice, 4) };
	rule->matches |= BIT(value->match);
	if (value->match == SCREEN_CALLING || value->match == SCREEN_CALLED) {
		draw_digits(digits, 1);
		value->number = value->number % 2 ? screen_key_parse(digits) : 0;
		value->len = value->number ? 0 : TCAP_NAME_SIZE;
		memcpy(value->octets, sets[roll(&dice, 2)].name, value->len);
	} else if (value->match == SCREEN_CONTEXT) {
		*value = (struct screen_value){ 0, SCREEN_CONTEXT, value->negated, TCAP_CODE_OID,
						sizeof(oid) - value->number };
		memcpy(value->octets, oid, value->len);
	} else if (value->match == SCREEN_OPERATION) {
		value->form = ansi ? TCAP_CODE_PRIVATE : TCAP_CODE_INTEGER;
		value->number += roll(&dice, 2) ? 0 : 43;
	}
}

static void draw_rules(bool ansi)
{
	rule_count = roll(&dice, 4) ? 1 + roll(&dice, 8) : 1 + roll(&dice, RULES_MAX);
	for (unsigned int i = 0; i < rule_count; i++) {
		screen_rule_init(&rules[i], values[i]);
		rules[i].number = 1 + i;
		rules[i].action = i + 8 < rule_count ? TCAP_ACTION_COUNT : roll(&dice, 2);
		for (unsigned int left = 1 + roll(&dice, VALUES); left; left--)
			draw_value(&rules[i], ansi);
		ordered[i] = &rules[i];
	}
}

static int by_value(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(members[0][0]));
}

static void draw_sets(struct screen_prefixes *table)
{
	unsigned int at[2] = {}, set;

	for (set = 0; set < 2; set++) {
		for (unsigned int i = 0; i < MEMBERS; i++)
			draw_digits(members[set][i], 1);
		qsort(members[set], MEMBERS, sizeof(members[0][0]), by_value);
	}
	screen_prefixes_init(table, 2 * MEMBERS, sets);
	while (at[0] + at[1] < 2 * MEMBERS) {
		set = at[0] == MEMBERS ||
		      (at[1] < MEMBERS && by_value(members[1][at[1]], members[0][at[0]]) < 0);
		screen_prefixes_append(table, screen_key_parse(members[set][at[set]++]), set);
	}
}

static bool starts(const char *title, const char *prefix)
{
	return !strncmp(title, prefix, strlen(prefix));
}

static bool has_value(const struct facts *facts, const struct screen_value *value)
{
	const struct tcap_value *code = &facts->codes[value->match == SCREEN_OPERATION];
	const char *title = facts->titles[value->match == SCREEN_CALLED];
	char prefix[TCAP_PREFIX_DIGITS_MAX + 1];

	if (value->form)
		return code->form == value->form &&
		       (value->len ? code->oid_len >= value->len &&
				     !memcmp(code->oid, value->octets, value->len) :
				     (u32)code->number == value->number);
	if (value->match != SCREEN_CALLING && value->match != SCREEN_CALLED)
		return facts->numbers[value->match] == value->number;
	for (unsigned int i = 0; value->len && i < MEMBERS; i++)
		if (starts(title, members[value->octets[1] - '0'][i]))
			return true;
	screen_key_format(value->number, prefix);
	return !value->len && starts(title, prefix);
}

static bool rule_matches(const struct screen_rule *rule, const struct facts *facts)
{
	unsigned int asked = 0, found = 0;
	const struct screen_value *v;

	if (rule->matches & BIT(SCREEN_OPERATION) ? !facts->codes[1].form :
	    rule->matches & BIT(SCREEN_CONTEXT) && facts->later)
		return false;
	for (v = rule->values; v < rule->values + rule->value_count; v++) {
		if (v->negated && has_value(facts, v))
			return false;
		asked |= v->negated ? 0 : BIT(v->match);
		found |= has_value(facts, v) ? BIT(v->match) : 0;
	}
	return !(asked & ~found);
}

/* Returns whether it is refused. */
static bool read_rules(const struct facts *facts, u64 *matched)
{
	for (unsigned int i = 0; i < rule_count; i++) {
		if (!rule_matches(&rules[i], facts))
			continue;
		matched[i / 64] |= 1ULL << i % 64;
		if (rules[i].action != TCAP_ACTION_COUNT)
			return rules[i].action == TCAP_ACTION_DROP;
	}
	return false;
}

static bool is_shortest(const struct tcap_value *code)
{
	u8 shortest[TCAP_OID_MAX];

	return code->form != TCAP_CODE_OID ||
	       (code->oid_len &&
		screen_shorten_oid(code->oid, code->oid_len, shortest) == code->oid_len);
}

static bool find_context(const struct screen_case *c, struct tcap_tid id,
			 struct tcap_value *context, u8 to[TCAP_OID_MAX])
{
	*context = (struct tcap_value){ .form = TCAP_CODE_OID, .oid = oid, .oid_len = sizeof(oid) };
	return true;
}

/* It has nothing to say about a message that is not sound. */
static void check_verdict(const struct screen *screen, struct tcap_view wire, struct facts *facts,
			  const struct screen_verdict *verdict)
{
	u64 matched[SCREEN_WORDS_MAX] = {};
	struct tcap_portion portion = {};
	bool refused = false;
	struct ber_reader r;
	struct tcap_comp comp;
	struct tcap_pdu pdu;

	if (screen->syntax->decode(wire, &pdu))
		return;
	facts->numbers[SCREEN_TYPE] = pdu.type - TCAP_PKG_UNI;
	facts->later = pdu.type > TCAP_PKG_BEGIN;
	if (facts->later)
		find_context(NULL, pdu.dtid, &portion.context, NULL);
	else if (pdu.dialogue.data && screen->syntax->decode_portion(pdu.dialogue, &portion))
		return;
	if (!is_shortest(&portion.context))
		return;
	facts->codes[0] = portion.context;
	for (r = ber_reader(pdu.components.data ? pdu.components : tcap_view(oid, oid));
	     !ber_done(&r);) {
		if (screen->syntax->decode_component(&r, &comp) ||
		    (comp.type == TCAP_INVOKE && comp.code.form == TCAP_CODE_OID))
			return;
		if (comp.type != TCAP_INVOKE)
			continue;
		facts->codes[1] = comp.code;
		refused |= read_rules(facts, matched);
	}
	if (!facts->codes[1].form)
		refused = read_rules(facts, matched);
	CHECK(!verdict->unjudged);
	CHECK_EQ(refused, verdict->action == TCAP_ACTION_DROP);
	CHECK(!memcmp(matched, verdict->matched, screen->words * sizeof(*matched)));
}

static void draw_address(struct sccp_addr *addr, char title[5])
{
	draw_digits(title, 0);
	addr->digit_count = sccp_pack_digits(title, 5, addr->digits);
	addr->ssn = roll(&dice, 5);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	struct screen_prefixes *table = malloc(screen_prefixes_size(2 * MEMBERS));
	struct sccp_msg msg = { .type = SCCP_UDT, .data = { data, size } };
	struct screen_case c = { &msg, sets[0].name, .find_context = find_context };
	bool ansi = size && *data >= 0xe0;
	struct screen_verdict verdict;
	struct facts facts = {};
	struct screen *screen;

	take_attributes(data, size, (struct screen_network){ size % 2, 14 });
	dice = (struct dice){};
	for (size_t i = 0; i < size; i++)
		dice.state[i % 3] = dice.state[i % 3] * 31 + data[i];
	draw_rules(ansi);
	draw_sets(table);
	draw_address(&msg.calling, facts.titles[0]);
	draw_address(&msg.called, facts.titles[1]);
	c.opc = roll(&dice, 5);
	c.ssn = msg.called.ssn;
	facts.numbers[SCREEN_OPC] = c.opc;
	facts.numbers[SCREEN_SSN] = c.ssn;
	facts.numbers[SCREEN_CALLING_SSN] = msg.calling.ssn;

	screen = calloc(1, screen_size(ordered, rule_count));
	CHECK(!screen_compile(screen, ansi, ordered, rule_count, table));
	screen_judge(screen, &c, &verdict);
	check_verdict(screen, msg.data, &facts, &verdict);
	free(screen);
	free(table);
	return 0;
}
