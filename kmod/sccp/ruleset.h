/* SPDX-License-Identifier: GPL-2.0 */
/* A network's rules and sets, and the transactions that change them. */
#ifndef TCAP_SCCP_RULESET_H
#define TCAP_SCCP_RULESET_H

#include "core/network.h"
#include "screen/table.h"

struct sccp_rule_counters {
	u64 matched;
	u64 refused;
};

/* It is shared by the rule sets that have it, and so keeps its counters and its rate. */
struct sccp_rule {
	struct screen_rule rule;
	struct sccp_rule_counters __percpu *counters;
	unsigned int users;	/* under config_lock */
	atomic64_t spent_until;
	struct screen_value values[];
};

/* Replaced as a whole, never changed. */
struct sccp_ruleset {
	struct screen *screen;
	struct screen_prefixes *prefixes;
	unsigned int count;
	const struct screen_rule *rules[TCAP_SCREEN_RULES_MAX];
};

struct sccp_screening {
	const struct screen __rcu *screen;	/* NULL without rules */
	/* Under config_lock. */
	struct sccp_ruleset *live;		/* NULL until there has been one */
	struct sccp_draft *draft;
};

static inline struct sccp_rule *sccp_rule_of(const struct screen_rule *rule)
{
	return container_of((struct screen_rule *)rule, struct sccp_rule, rule);
}

/* With room for so many values, and one user. */
struct sccp_rule *sccp_rule_alloc(unsigned int values);
void sccp_rule_put(struct sccp_rule *rule);
struct sccp_rule_counters sccp_rule_sum(const struct sccp_rule *rule);

/* All these are called under config_lock. */

/* Ends any other. */
int sccp_draft_begin(struct tcap_network *network, u32 transaction);
bool sccp_draft_is_open(const struct tcap_network *network, u32 transaction);
void sccp_draft_discard(struct tcap_network *network);
/* -ENOSPC for a rule too many, and -E2BIG for a value. It becomes a user of @rule. */
int sccp_draft_add_rule(struct tcap_network *network, struct sccp_rule *rule, bool replace);
int sccp_draft_delete_rule(struct tcap_network *network, u32 number);
/* -ENOSPC for a prefix too many, and -E2BIG for a set. */
int sccp_draft_add_prefix(struct tcap_network *network, u64 key, const char *set, bool replace);
int sccp_draft_delete_prefix(struct tcap_network *network, u64 key, const char *set);
/* Ends the transaction in any case. -ENOENT if a rule names a set that does not exist. */
int sccp_draft_commit(struct tcap_network *network);

void sccp_screening_destroy(struct sccp_screening *screening);

#endif
