/* SPDX-License-Identifier: GPL-2.0 */
/* What a rule set does with a message. Documentation/gateway.rst has the rules of that. */
#ifndef TCAP_SCREEN_JUDGE_H
#define TCAP_SCREEN_JUDGE_H

#include "codec/sccp.h"
#include "table.h"

/**
 * struct screen_case - a whole message, and what is known around it
 * @msg: as it came, and not a segment
 * @server: the name of the one that it came from, padded with NULs
 * @opc: from its routing label
 * @ssn: the called one, after any translation
 * @admits: whether a rule's rate has room for one more, which it then takes
 * @find_context: that of the dialogue with this ID, if it is known; may be NULL.
 *	An OID goes to @oid.
 */
struct screen_case {
	const struct sccp_msg *msg;
	const char *server;
	u32 opc;
	u8 ssn;
	bool (*admits)(const struct screen_case *c, const struct screen_rule *rule);
	bool (*find_context)(const struct screen_case *c, struct tcap_tid id,
			     struct tcap_value *context, u8 oid[TCAP_OID_MAX]);
};

/**
 * struct screen_verdict - what becomes of a message
 * @rule: that says so; NULL if none does
 * @action: never TCAP_ACTION_COUNT; TCAP_ACTION_LIMIT if it is over the rate
 * @unjudged: the verdict is that for what cannot be judged
 * @operation: that the verdict is about, if any
 * @matched: a bit for the place of each rule that matched
 */
struct screen_verdict {
	const struct screen_rule *rule;
	enum tcap_screen_action action;
	bool unjudged;
	struct tcap_value operation;
	u64 matched[SCREEN_WORDS_MAX];
};

/*
 * A limit's state is the time, in ns, up to which its rate has been spent, and a
 * burst borrows from the future. Returns that after one more operation, or 0.
 */
static inline __s64 screen_spend(const struct screen_rule *limit, __s64 spent, __s64 now)
{
	__s64 interval = 1000000000U / limit->rate, next = (spent > now ? spent : now) + interval;

	return next - now > interval * (limit->burst ?: limit->rate) ? 0 : next;
}

void screen_judge(const struct screen *screen, const struct screen_case *c,
		  struct screen_verdict *verdict);

#endif
