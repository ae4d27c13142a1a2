// SPDX-License-Identifier: GPL-2.0
/*
 * Each operation of a message goes through the rules by itself, and one that is
 * refused refuses the message. So none can hide behind another.
 */

#include "judge.h"

#ifdef __KERNEL__
#include "compat/compat.h"
#endif

struct screen_trial {
	const struct screen *screen;
	const struct screen_case *c;
	struct screen_verdict *verdict;
	/* The rules that the message may match, whatever its operations are. */
	u64 alive[SCREEN_WORDS_MAX];
	/* A bit for each enum screen_match that it cannot be judged by. */
	unsigned int doubts;
};

static __always_inline const struct screen_cell *screen_row(const struct screen *screen,
							    struct screen_probe probe)
{
	return screen_slot_of(screen, probe)->row ?: screen->empty_rows[probe.match];
}

static __always_inline u64 screen_passes(const struct screen_cell *cell)
{
	return cell->wanted & ~cell->barred;
}

/* A rule set has at least one word. */
static __always_inline void screen_narrow(struct screen_trial *t, const struct screen_cell *row)
{
	unsigned long word = t->screen->words;

	do {
		word--;
		t->alive[word] &= screen_passes(&row[word]);
	} while (word);
}

static __always_inline void screen_by_number(struct screen_trial *t, enum screen_match match,
					     u8 number)
{
	if (t->screen->matches & BIT(match))
		screen_narrow(t, t->screen->small_rows[match - SCREEN_CALLING][number]);
}

static const struct screen_cell *screen_unite(const struct screen *screen,
					      const struct screen_cell *one,
					      const struct screen_cell *other,
					      struct screen_cell *room)
{
	unsigned int word;

	for (word = 0; word < screen->words; word++) {
		room[word].wanted = one[word].wanted | other[word].wanted;
		room[word].barred = one[word].barred | other[word].barred;
	}
	return room;
}

/* For a property that can have several values. Most have one row, which is then not copied. */
static __always_inline const struct screen_cell *
screen_merge(const struct screen *screen, enum screen_match match, const struct screen_cell *so_far,
	     const struct screen_cell *row, struct screen_cell *room)
{
	const struct screen_cell *empty = screen->empty_rows[match];

	if (so_far == empty)
		return row;
	return row == empty ? so_far : screen_unite(screen, so_far, row, room);
}

static __always_inline void screen_by_title(struct screen_trial *t, enum screen_match match,
					    const struct sccp_addr *addr)
{
	struct screen_cell room[SCREEN_WORDS_MAX] __uninitialized;
	const struct screen *screen = t->screen;
	const struct screen_cell * const *set_rows = screen->small_rows[match - SCREEN_CALLING];
	const struct screen_prefixes *prefixes = screen->prefixes;
	const struct screen_cell *all = screen->empty_rows[match];
	u64 key = screen_key_of(addr), lengths;
	struct screen_probe probe = { match };
	u32 at = SCREEN_NO_PARENT;

	for (lengths = screen->lengths[match] & ((2ULL << screen_key_len(key)) - 1); lengths;
	     lengths &= lengths - 1) {
		probe.number = screen_key_cut(key, screen_lowest(lengths));
		all = screen_merge(screen, match, all, screen_row(screen, probe), room);
	}
	if (screen->with_sets & BIT(match))
		at = screen_prefixes_match(prefixes, key);
	for (; at != SCREEN_NO_PARENT; at = prefixes->parents[at])
		all = screen_merge(screen, match, all, set_rows[prefixes->set_of[at]], room);
	screen_narrow(t, all);
}

static void screen_by_origin(struct screen_trial *t)
{
	const struct screen *screen = t->screen;
	const struct screen_case *c = t->c;
	struct screen_probe server = {
		SCREEN_AS, .octets = (const u8 *)c->server, .len = TCAP_NAME_SIZE,
	};
	struct screen_probe opc = { SCREEN_OPC, .number = c->opc };

	if (screen->matches & BIT(SCREEN_AS))
		screen_narrow(t, screen_row(screen, server));
	if (screen->matches & BIT(SCREEN_OPC))
		screen_narrow(t, screen_row(screen, opc));
	screen_by_number(t, SCREEN_SSN, c->ssn);
	screen_by_number(t, SCREEN_CALLING_SSN, c->msg->calling.ssn);
	if (screen->matches & BIT(SCREEN_CALLING))
		screen_by_title(t, SCREEN_CALLING, &c->msg->calling);
	if (screen->matches & BIT(SCREEN_CALLED))
		screen_by_title(t, SCREEN_CALLED, &c->msg->called);
}

/* An OID also stands for those below it, such as the versions of a MAP context. */
static void screen_by_context(struct screen_trial *t, const struct tcap_value *context)
{
	struct screen_cell room[SCREEN_WORDS_MAX] __uninitialized;
	const struct screen *screen = t->screen;
	const struct screen_cell *all = screen->empty_rows[SCREEN_CONTEXT];
	u8 oid[TCAP_OID_MAX] __uninitialized;
	struct screen_probe probe = { SCREEN_CONTEXT, context->form, .octets = oid };
	unsigned int len;
	u64 lengths = 0;

	if (context->form == TCAP_CODE_OID) {
		len = screen_shorten_oid(context->oid, context->oid_len, oid);
		if (!len) {
			t->doubts |= BIT(SCREEN_CONTEXT);
			return;
		}
		lengths = screen->lengths[SCREEN_CONTEXT] & ((2ULL << len) - 2);
	} else if (context->form) {
		probe.number = (u32)context->number;
		lengths = 1;
	}
	for (; lengths; lengths &= lengths - 1) {
		probe.len = screen_lowest(lengths);
		all = screen_merge(screen, SCREEN_CONTEXT, all, screen_row(screen, probe), room);
	}
	screen_narrow(t, all);
}

/* A global code that no rule names may be another name for a local one. Then it is NULL. */
static const struct screen_cell *screen_operation_row(const struct screen *screen,
						      const struct tcap_value *code)
{
	struct screen_probe probe = { SCREEN_OPERATION, code->form };
	u8 oid[TCAP_OID_MAX] __uninitialized;

	if (likely(code->form != TCAP_CODE_OID)) {
		probe.number = screen_code_number(code->form, code->number);
		return screen_row(screen, probe);
	}
	probe.octets = oid;
	probe.len = screen_shorten_oid(code->oid, code->oid_len, oid);
	return screen_slot_of(screen, probe)->row;
}

/* A refusal comes before steering, and that before leave to pass; among equals, the first rule. */
static unsigned int screen_weight(enum tcap_screen_action action)
{
	return screen_refuses(action) ? 2 : action == TCAP_ACTION_STEER;
}

static void screen_decide(struct screen_trial *t, const struct screen_rule *rule, bool unjudged,
			  const struct tcap_value *operation)
{
	enum tcap_screen_action action = rule ? rule->action : TCAP_ACTION_DROP;
	struct screen_verdict *verdict = t->verdict;
	unsigned int had = screen_weight(verdict->action);

	if (screen_weight(action) < had ||
	    (screen_weight(action) == had && verdict->rule &&
	     (!rule || rule->number >= verdict->rule->number)))
		return;
	verdict->rule = rule;
	verdict->action = action;
	verdict->unjudged = unjudged;
	verdict->operation = operation ? *operation : (struct tcap_value){};
}

/* For a rule that matches. Returns whether it has the last word. */
static __always_inline bool screen_apply(struct screen_trial *t, unsigned int word, u64 rules,
					 const struct tcap_value *operation)
{
	const struct screen_rule *rule = t->screen->rules[64 * word + screen_lowest(rules)];

	t->verdict->matched[word] |= rules & -rules;
	if (rule->action == TCAP_ACTION_COUNT ||
	    (rule->action == TCAP_ACTION_LIMIT && t->c->admits(t->c, rule)))
		return false;
	screen_decide(t, rule, rule->unjudged, operation);
	return true;
}

static noinline void screen_walk_unjudged(struct screen_trial *t,
					  const struct tcap_value *operation)
{
	unsigned int word;
	u64 rules;

	for (word = 0; word < t->screen->words; word++) {
		for (rules = t->alive[word] & t->screen->traits[word].unjudged; rules;
		     rules &= rules - 1) {
			if (screen_apply(t, word, rules, operation))
				return;
		}
	}
	screen_decide(t, NULL, true, operation);
}

static bool screen_is_in_doubt(const struct screen_rule *rule, unsigned int doubts)
{
	return rule->matches & doubts ||
	       (rule->action == TCAP_ACTION_STEER && doubts & BIT(SCREEN_TYPE));
}

/*
 * @row is that of the @operation, or NULL if there is none or it is among the @doubts.
 * A rule that only counts must change nothing, so it is passed over if it is in doubt.
 */
static void screen_walk(struct screen_trial *t, const struct tcap_value *operation,
			const struct screen_cell *row, unsigned int doubts)
{
	const struct screen *screen = t->screen;
	const struct screen_rule *rule;
	unsigned int word;
	u64 rules;

	for (word = 0; word < screen->words; word++) {
		rules = t->alive[word] & ~screen->traits[word].unjudged;
		if (row)
			rules &= screen_passes(&row[word]);
		else if (!(doubts & BIT(SCREEN_OPERATION)))
			rules &= ~screen->traits[word].has[SCREEN_OPERATION];

		for (; rules; rules &= rules - 1) {
			rule = screen->rules[64 * word + screen_lowest(rules)];
			if (likely(!doubts) || !screen_is_in_doubt(rule, doubts)) {
				if (screen_apply(t, word, rules, operation))
					return;
			} else if (rule->action != TCAP_ACTION_COUNT) {
				screen_walk_unjudged(t, operation);
				return;
			}
		}
	}
}

/* What a later message says of the context is not believed: the Begin has settled it. */
static noinline void screen_by_dialogue(struct screen_trial *t, const struct tcap_pdu *pdu)
{
	struct tcap_value context;
	u8 oid[TCAP_OID_MAX];

	if (t->c->find_context && t->c->find_context(t->c, pdu->dtid, &context, oid))
		screen_by_context(t, &context);
	else
		t->doubts |= BIT(SCREEN_CONTEXT);
}

static bool screen_asks_for(const struct screen_trial *t, enum screen_match match)
{
	unsigned int word;

	for (word = 0; word < t->screen->words; word++) {
		if (t->alive[word] & t->screen->traits[word].has[match])
			return true;
	}
	return false;
}

/*
 * The module stops at most faulty components, but another stack may not, so this
 * goes on for as long as it can. @later is set for a message of an open dialogue.
 */
static __always_inline void screen_components(struct screen_trial *t, const struct tcap_pdu *pdu,
					      bool later)
{
	struct ber_reader r = {}, one;
	bool hidden = t->doubts & BIT(SCREEN_TYPE), judged = false;
	struct tcap_comp comp __uninitialized;
	const struct screen_cell *row;

	if (pdu->components.data)
		r = ber_reader(pdu->components);
	while (!ber_done(&r)) {
		one = r;
		if (unlikely(t->screen->syntax->decode_component(&r, &comp))) {
			hidden = true;
			r = one;
			if (!ber_step(&r).data)
				break;
		} else if (comp.type == TCAP_INVOKE) {
			if (later && !judged && screen_asks_for(t, SCREEN_CONTEXT))
				screen_by_dialogue(t, pdu);
			row = screen_operation_row(t->screen, &comp.code);
			screen_walk(t, &comp.code, row,
				    t->doubts | (row ? 0 : BIT(SCREEN_OPERATION)));
			judged = true;
		}
	}
	if (hidden || !judged)
		screen_walk(t, NULL, NULL, t->doubts | (hidden ? BIT(SCREEN_OPERATION) : 0));
}

static __always_inline void screen_by_opening(struct screen_trial *t, const struct tcap_pdu *pdu)
{
	struct tcap_portion portion __uninitialized;

	if (!pdu->dialogue.data)
		screen_narrow(t, t->screen->empty_rows[SCREEN_CONTEXT]);
	else if (t->screen->syntax->decode_portion(pdu->dialogue, &portion))
		t->doubts |= BIT(SCREEN_CONTEXT);
	else
		screen_by_context(t, &portion.context);
}

/* Steering, and a context without an operation, are about new dialogues alone. */
static void screen_not_opening(struct screen_trial *t)
{
	const struct screen_traits *traits;
	unsigned int word;

	for (word = 0; word < t->screen->words; word++) {
		traits = &t->screen->traits[word];
		t->alive[word] &= ~(traits->steers |
				    (traits->has[SCREEN_CONTEXT] & ~traits->has[SCREEN_OPERATION]));
	}
}

static void screen_tcap(struct screen_trial *t)
{
	const struct sccp_msg *msg = t->c->msg;
	struct tcap_pdu pdu __uninitialized;
	bool later = false;

	if (unlikely(sccp_is_returned(msg->type))) {
		screen_by_number(t, SCREEN_TYPE, TCAP_TYPE_RETURNED);
		screen_not_opening(t);
		screen_walk(t, NULL, NULL, 0);
		return;
	}
	if (unlikely(t->screen->syntax->decode(msg->data, &pdu))) {
		t->doubts = BIT(SCREEN_TYPE) | BIT(SCREEN_CONTEXT);
	} else {
		screen_by_number(t, SCREEN_TYPE, TCAP_TYPE_UNI + (pdu.type - TCAP_PKG_UNI));
		later = pdu.type > TCAP_PKG_BEGIN;
		if (later)
			screen_not_opening(t);
		else if (screen_asks_for(t, SCREEN_CONTEXT))
			screen_by_opening(t, &pdu);
	}
	screen_components(t, &pdu, later);
}

void screen_judge(const struct screen *screen, const struct screen_case *c,
		  struct screen_verdict *verdict)
{
	struct screen_trial t __uninitialized;
	u64 reads_tcap = 0;
	unsigned int word;

	t.screen = screen;
	t.c = c;
	t.verdict = verdict;
	t.doubts = 0;
	verdict->rule = NULL;
	verdict->action = TCAP_ACTION_ALLOW;
	verdict->unjudged = false;
	verdict->operation = (struct tcap_value){};
	for (word = 0; word < screen->words; word++) {
		t.alive[word] = screen->traits[word].all;
		verdict->matched[word] = 0;
	}
	screen_by_origin(&t);
	for (word = 0; word < screen->words; word++)
		reads_tcap |= t.alive[word] & screen->traits[word].reads_tcap;
	if (reads_tcap)
		screen_tcap(&t);
	else
		screen_walk(&t, NULL, NULL, 0);
}
