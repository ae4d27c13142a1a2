// SPDX-License-Identifier: GPL-2.0
/*
 * Global title translation (Q.714 2.4). The rules are hashed by prefix and
 * selectors. A lookup tries each shape of key that is in use, longest prefix
 * first, so its cost depends on the shapes and not on the number of rules.
 *
 * The buckets are an XArray, which grows by a node at a time. An rhashtable
 * would hold a CPU's workers up while it moves a million rules.
 */

#include <linux/jhash.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "layer.h"

/* Three levels of the XArray, and four rules in a bucket when the table is full. */
#define SCCP_GTT_BUCKETS	BIT(18)

static unsigned long sccp_gtt_bucket(const struct sccp_gtt_key *key)
{
	return jhash2((const u32 *)key, sizeof(*key) / sizeof(u32), 0) % SCCP_GTT_BUCKETS;
}

static struct sccp_gtt_rule *sccp_gtt_next(const struct tcap_network *network,
					   const struct sccp_gtt_rule *rule)
{
	return tcap_dereference(network, rule->next);
}

static struct sccp_gtt_rule *sccp_gtt_get(struct tcap_network *network,
					  const struct sccp_gtt_key *key)
{
	struct sccp_gtt_rule *rule = xa_load(&network->sccp->gtt.by_key, sccp_gtt_bucket(key));

	while (rule && memcmp(&rule->key, key, sizeof(*key)))
		rule = sccp_gtt_next(network, rule);
	return rule;
}

static const struct sccp_gtt_rule *sccp_gtt_match(struct tcap_network *network,
						  const struct sccp_addr *title)
{
	const struct sccp_gtt *gtt = &network->sccp->gtt;
	int length = min(title->digit_count, READ_ONCE(gtt->longest));
	const struct sccp_gtt_rule *rule;
	unsigned long shapes;
	unsigned int selectors;

	for (; length >= 0; length--) {
		struct sccp_gtt_key key;

		shapes = READ_ONCE(gtt->selectors_of_length[length]);
		if (!shapes)
			continue;
		key = (struct sccp_gtt_key){ .digit_count = length };
		memcpy(key.digits, title->digits, DIV_ROUND_UP(length, 2));
		if (length % 2)
			key.digits[length / 2] &= 0xf;

		for (; shapes; shapes ^= BIT(selectors)) {
			selectors = __fls(shapes);
			key.selectors = selectors;
			key.tt = selectors & SCCP_SELECT_TT ? title->tt : 0;
			key.np = selectors & SCCP_SELECT_NP ? title->np : 0;
			key.nai = selectors & SCCP_SELECT_NAI ? title->nai : 0;
			rule = sccp_gtt_get(network, &key);
			if (rule)
				return rule;
		}
	}
	return NULL;
}

static bool sccp_target_works(struct tcap_network *network, const struct sccp_gtt_target *target,
			      u32 opc, u8 ssn)
{
	struct sccp_addr called = {
		.ssn = target->ssn ?: ssn,
		.flags = target->route_on_ssn ? 0 : TCAP_ADDR_ROUTE_GT,
	};

	if (tcap_is_own_pc(tcap_settings(network), target->pc))
		return sccp_subsystem_is_bound(network, called.ssn);
	return m3ua_is_reachable(network, opc, target->pc) &&
	       !scmg_check(&network->sccp->scmg, target->pc, &called, M3UA_IMPORTANCE_TOP);
}

/* If no target works the best is still chosen, so that sending says what is wrong. */
static const struct sccp_gtt_target *sccp_gtt_choose(struct tcap_network *network,
						     const struct sccp_gtt_rule *rule,
						     u32 opc, u8 ssn, u8 sls)
{
	unsigned int i, count = 0, best = UINT_MAX, scores[TCAP_GTT_TARGETS_MAX];
	u8 equals[TCAP_GTT_TARGETS_MAX];
	unsigned long usable = 0;

	if (rule->target_count == 1)
		return rule->targets;
	for (i = 0; i < rule->target_count; i++) {
		scores[i] = rule->targets[i].priority;
		if (!sccp_target_works(network, &rule->targets[i], opc, ssn))
			scores[i] += U8_MAX + 1;
		best = min(best, scores[i]);
	}
	for (i = 0; i < rule->target_count; i++) {
		if (rule->targets[i].priority != (u8)best)
			continue;
		usable |= scores[i] == best ? BIT(count) : 0;
		equals[count++] = i;
	}
	/* The high bits of an ITU SLS, because routes and links share by the low. */
	i = tcap_next_usable(usable, count, (sls & 0xf) * count / 16, sls);
	return &rule->targets[equals[i]];
}

static int sccp_gtt_rewrite(const struct sccp_gtt_rule *rule, struct sccp_addr *title)
{
	unsigned int i, count = rule->prepend_count, most = rule->max_digits ?: TCAP_DIGITS_MAX;
	u8 digits[sizeof(title->digits)];

	if (rule->strip || count || rule->max_digits) {
		if (!rule->max_digits && count + title->digit_count > TCAP_DIGITS_MAX + rule->strip)
			return -EMSGSIZE;
		memcpy(digits, rule->prepend, sizeof(digits));
		for (; count > most; count--)
			digits[(count - 1) / 2] &= count % 2 ? 0 : 0xf;
		for (i = rule->strip; i < title->digit_count && count < most; i++)
			sccp_set_digit(digits, count++, sccp_digit(title->digits, i));
		memcpy(title->digits, digits, sizeof(digits));
		title->digit_count = count;
	}
	if (rule->new_tt != TCAP_UNSET)
		title->tt = rule->new_tt;
	if (rule->new_np != TCAP_UNSET)
		title->np = rule->new_np;
	if (rule->new_nai != TCAP_UNSET)
		title->nai = rule->new_nai;
	return 0;
}

/* Rewrites @called and sets @dpc, or leaves both alone and fails. */
int sccp_translate(struct tcap_network *network, struct sccp_addr *called, u32 opc, u8 sls,
		   u32 *dpc)
{
	const struct sccp_gtt_target *target;
	const struct sccp_gtt_rule *rule;
	int err;

	rule = called->gti ? sccp_gtt_match(network, called) : NULL;
	if (!rule)
		return -ENXIO;
	err = sccp_gtt_rewrite(rule, called);
	if (err)
		return err;

	target = sccp_gtt_choose(network, rule, opc, called->ssn, sls);
	*dpc = target->pc;
	if (called->flags & TCAP_ADDR_PC)
		called->pc = target->pc;
	if (sccp_is_international(network->format, called))
		called->flags |= TCAP_ADDR_HIDE_PC;
	if (target->ssn)
		called->ssn = target->ssn;
	if (target->route_on_ssn)
		called->flags &= ~TCAP_ADDR_ROUTE_GT;
	tcap_count(network, TCAP_STAT_sccp_translated);
	return 0;
}

static void sccp_gtt_count(struct sccp_gtt *gtt, const struct sccp_gtt_key *key, int change)
{
	u32 *count = &gtt->shape_counts[key->digit_count][key->selectors];
	u8 *shapes = &gtt->selectors_of_length[key->digit_count];
	unsigned int longest = TCAP_DIGITS_MAX;

	gtt->count += change;
	*count += change;
	WRITE_ONCE(*shapes, *count ? *shapes | BIT(key->selectors) :
				     *shapes & ~BIT(key->selectors));
	while (longest && !gtt->selectors_of_length[longest])
		longest--;
	WRITE_ONCE(gtt->longest, longest);
}

static void sccp_gtt_rule_free(struct rcu_head *rcu)
{
	kfree(container_of(rcu, struct sccp_gtt_rule, rcu));
}

/* Puts @new, which may be NULL, where @old is in its bucket. */
static void sccp_gtt_unlink(struct tcap_network *network, struct sccp_gtt_rule *old,
			    struct sccp_gtt_rule *new)
{
	struct xarray *by_key = &network->sccp->gtt.by_key;
	unsigned long bucket = sccp_gtt_bucket(&old->key);
	struct sccp_gtt_rule *before = xa_load(by_key, bucket);

	if (before == old) {
		xa_store(by_key, bucket, new, GFP_KERNEL);
	} else {
		while (sccp_gtt_next(network, before) != old)
			before = sccp_gtt_next(network, before);
		rcu_assign_pointer(before->next, new);
	}
	call_srcu(&network->srcu, &old->rcu, sccp_gtt_rule_free);
}

static int sccp_gtt_insert(struct sccp_gtt *gtt, struct sccp_gtt_rule *rule)
{
	unsigned long bucket = sccp_gtt_bucket(&rule->key);
	int err;

	if (gtt->count == TCAP_GTT_RULES_MAX)
		return -ENOSPC;
	err = xa_alloc(&gtt->by_index, &rule->index, rule, xa_limit_31b, GFP_KERNEL);
	if (err)
		return err;
	RCU_INIT_POINTER(rule->next, xa_load(&gtt->by_key, bucket));
	err = xa_err(xa_store(&gtt->by_key, bucket, rule, GFP_KERNEL));
	if (err)
		xa_erase(&gtt->by_index, rule->index);
	else
		sccp_gtt_count(gtt, &rule->key, 1);
	return err;
}

/* Takes @rule over if it succeeds. */
int sccp_gtt_add(struct tcap_network *network, struct sccp_gtt_rule *rule, bool replace)
{
	struct sccp_gtt_rule *old = sccp_gtt_get(network, &rule->key);
	struct sccp_gtt *gtt = &network->sccp->gtt;

	if (!old)
		return sccp_gtt_insert(gtt, rule);
	if (!replace)
		return -EEXIST;
	rule->index = old->index;
	RCU_INIT_POINTER(rule->next, sccp_gtt_next(network, old));
	xa_store(&gtt->by_index, rule->index, rule, GFP_KERNEL);
	sccp_gtt_unlink(network, old, rule);
	return 0;
}

int sccp_gtt_delete(struct tcap_network *network, const struct sccp_gtt_key *key)
{
	struct sccp_gtt_rule *rule = sccp_gtt_get(network, key);
	struct sccp_gtt *gtt = &network->sccp->gtt;

	if (!rule)
		return -ENOENT;
	xa_erase(&gtt->by_index, rule->index);
	sccp_gtt_count(gtt, key, -1);
	sccp_gtt_unlink(network, rule, sccp_gtt_next(network, rule));
	return 0;
}

void sccp_gtt_init(struct sccp_gtt *gtt)
{
	xa_init(&gtt->by_key);
	xa_init_flags(&gtt->by_index, XA_FLAGS_ALLOC);
}

/* One by one, for xa_destroy() never gives way. */
void sccp_gtt_destroy(struct sccp_gtt *gtt)
{
	struct sccp_gtt_rule *rule;
	unsigned long index;

	xa_for_each(&gtt->by_index, index, rule) {
		xa_erase(&gtt->by_key, sccp_gtt_bucket(&rule->key));
		xa_erase(&gtt->by_index, index);
		kfree(rule);
		cond_resched();
	}
	xa_destroy(&gtt->by_key);
	xa_destroy(&gtt->by_index);
}
