// SPDX-License-Identifier: GPL-2.0
/* Rules of global title translation. */

#include <linux/slab.h>

#include "objects.h"
#include "sccp/layer.h"
#include "settings.h"

#define TCAP_NL_DIGITS	{ .type = NLA_NUL_STRING, .len = TCAP_DIGITS_MAX }

static const struct nla_policy tcap_target_policy[] = {
	[TCAP_A_TARGET_PC ... TCAP_A_TARGET_PRIORITY] = TCAP_NL_U32,
};

const struct nla_policy tcap_gtt_policy[] = {
	[TCAP_A_GTT_NETWORK]				= TCAP_NL_NAME,
	[TCAP_A_GTT_PREFIX]				= TCAP_NL_DIGITS,
	[TCAP_A_GTT_TT ... TCAP_A_GTT_NAI]		= TCAP_NL_U32,
	[TCAP_A_GTT_TARGET]				= NLA_POLICY_NESTED(tcap_target_policy),
	[TCAP_A_GTT_STRIP]				= TCAP_NL_U32,
	[TCAP_A_GTT_PREPEND]				= TCAP_NL_DIGITS,
	[TCAP_A_GTT_NEW_TT ... TCAP_A_GTT_MAX_DIGITS]	= TCAP_NL_U32,
};

struct tcap_gtt_fields {
	u32 tt;
	u32 np;
	u32 nai;
	u32 strip;
	u32 new_tt;
	u32 new_np;
	u32 new_nai;
	u32 max_digits;
};

struct tcap_target_fields {
	u32 pc;
	u32 ssn;
	u32 route_ssn;
	u32 priority;
};

#define RULE(field, attr, ...) \
	TCAP_NUMBER(struct tcap_gtt_fields, field, TCAP_A_GTT_##attr, __VA_ARGS__)
#define TARGET(kind, field, attr, ...) \
	TCAP_##kind(struct tcap_target_fields, field, TCAP_A_TARGET_##attr, ##__VA_ARGS__)

static const struct tcap_setting tcap_gtt_settings[] = {
	RULE(tt, TT, "tt", 0, 255, TCAP_UNSET),
	RULE(np, NP, "np", 0, 15, TCAP_UNSET),
	RULE(nai, NAI, "nai", 0, 127, TCAP_UNSET),
	RULE(strip, STRIP, "strip", 0, TCAP_DIGITS_MAX, 0),
	RULE(new_tt, NEW_TT, "new-tt", 0, 255, TCAP_UNSET),
	RULE(new_np, NEW_NP, "new-np", 0, 15, TCAP_UNSET),
	RULE(new_nai, NEW_NAI, "new-nai", 0, 127, TCAP_UNSET),
	RULE(max_digits, MAX_DIGITS, "max-digits", 1, TCAP_DIGITS_MAX, TCAP_UNSET),
	{}
};

static const struct tcap_setting tcap_target_settings[] = {
	TARGET(OPTIONAL, pc, PC),
	TARGET(NUMBER, ssn, SSN, "ssn", 0, 255, 0),
	TARGET(CHOICE, route_ssn, ROUTE_SSN, "route-ssn", true, false),
	TARGET(NUMBER, priority, PRIORITY, "priority", 0, 255, 0),
	{}
};

static int tcap_read_digits(const struct nlattr *attr, u8 *digits)
{
	return attr ? sccp_pack_digits(nla_data(attr), TCAP_DIGITS_MAX, digits) : 0;
}

static u8 tcap_select(struct sccp_gtt_key *key, enum sccp_selector selector, u32 value)
{
	if (value == TCAP_UNSET)
		return 0;
	key->selectors |= selector;
	return value;
}

static int tcap_read_key(struct genl_info *info, struct tcap_gtt_fields *fields,
			 struct sccp_gtt_key *key)
{
	const struct nlattr *prefix = info->attrs[TCAP_A_GTT_PREFIX];
	int count = tcap_read_digits(prefix, key->digits), err;
	u8 np;

	if (count < 0)
		return tcap_nl_refuse(info, prefix, count, "prefix may have only 0-9 and a-f");
	tcap_settings_reset(tcap_gtt_settings, fields);
	err = tcap_settings_read(tcap_gtt_settings, fields, info->attrs, info);
	if (err)
		return err;
	key->digit_count = count;
	key->tt = tcap_select(key, SCCP_SELECT_TT, fields->tt);
	key->nai = tcap_select(key, SCCP_SELECT_NAI, fields->nai);
	np = tcap_select(key, SCCP_SELECT_NP, fields->np);
	key->np = np;
	return 0;
}

static int tcap_read_target(struct genl_info *info, const struct tcap_network *network,
			    const struct nlattr *nest, struct sccp_gtt_target *target)
{
	struct nlattr *attrs[TCAP_A_TARGET_MAX + 1];
	struct tcap_target_fields fields = {};
	int err;

	err = nla_parse_nested(attrs, TCAP_A_TARGET_MAX, nest, tcap_target_policy, info->extack);
	if (err)
		return err;
	if (!attrs[TCAP_A_TARGET_PC])
		return tcap_nl_refuse(info, nest, -EINVAL, "target lacks its point-code");
	err = tcap_settings_read(tcap_target_settings, &fields, attrs, info) ?:
	      tcap_nl_check_pc(info, attrs[TCAP_A_TARGET_PC], network->format.pc_bits);
	if (!err && fields.ssn == SCCP_SSN_MANAGEMENT)
		return tcap_nl_refuse(info, attrs[TCAP_A_TARGET_SSN], -EINVAL,
				      "ssn 1 is SCCP's own");
	*target = (struct sccp_gtt_target){
		fields.pc, fields.ssn, fields.priority, fields.route_ssn,
	};
	return err;
}

static int tcap_read_rule(struct genl_info *info, const struct tcap_network *network,
			  struct sccp_gtt_rule *rule)
{
	const struct nlattr *attr = info->attrs[TCAP_A_GTT_PREPEND];
	int count = tcap_read_digits(attr, rule->prepend), err;
	struct tcap_gtt_fields fields;

	if (count < 0)
		return tcap_nl_refuse(info, attr, count, "prepend may have only 0-9 and a-f");
	err = tcap_read_key(info, &fields, &rule->key);
	if (err)
		return err;
	rule->prepend_count = count;
	rule->strip = fields.strip;
	rule->new_tt = fields.new_tt;
	rule->new_np = fields.new_np;
	rule->new_nai = fields.new_nai;
	rule->max_digits = fields.max_digits == TCAP_UNSET ? 0 : fields.max_digits;
	tcap_nl_for_each(attr, info, TCAP_A_GTT_TARGET) {
		err = tcap_read_target(info, network, attr, &rule->targets[rule->target_count++]);
		if (err)
			return err;
	}
	return 0;
}

int tcap_nl_gtt_new(struct genl_info *info)
{
	struct tcap_network *network = tcap_nl_network(info, info->attrs[TCAP_A_GTT_NETWORK]);
	struct sccp_gtt_rule *rule;
	const struct nlattr *attr;
	unsigned int targets = 0;
	int err;

	if (IS_ERR(network))
		return PTR_ERR(network);
	tcap_nl_for_each(attr, info, TCAP_A_GTT_TARGET) {
		if (++targets > TCAP_GTT_TARGETS_MAX)
			return tcap_nl_refuse(info, attr, -E2BIG, "target may be given 8 times");
	}
	if (!targets)
		return tcap_nl_refuse(info, NULL, -EINVAL, "target is missing");
	rule = kzalloc(struct_size(rule, targets, targets), GFP_KERNEL);
	if (!rule)
		return -ENOMEM;
	err = tcap_read_rule(info, network, rule) ?:
	      sccp_gtt_add(network, rule, tcap_nl_replaces(info));
	if (err)
		kfree(rule);

	if (err == -EEXIST)
		return tcap_nl_refuse(info, info->attrs[TCAP_A_GTT_PREFIX], err,
				      "prefix has a rule with these selectors already");
	if (err == -ENOSPC)
		return tcap_nl_refuse(info, NULL, err, "a network can have 1000000 gtt rules");
	return err;
}

int tcap_nl_gtt_del(struct genl_info *info)
{
	struct tcap_network *network = tcap_nl_network(info, info->attrs[TCAP_A_GTT_NETWORK]);
	struct tcap_gtt_fields fields;
	struct sccp_gtt_key key = {};
	int err;

	err = PTR_ERR_OR_ZERO(network) ?: tcap_read_key(info, &fields, &key);
	if (!err && sccp_gtt_delete(network, &key))
		return tcap_nl_refuse(info, info->attrs[TCAP_A_GTT_PREFIX], -ENOENT,
				      "prefix has no rule with these selectors");
	return err;
}

static int tcap_put_digits(struct sk_buff *skb, int type, const u8 *digits, unsigned int count)
{
	char text[TCAP_DIGITS_MAX + 1] = "";

	sccp_unpack_digits(digits, count, text);
	return nla_put_string(skb, type, text);
}

static int tcap_put_target(struct sk_buff *skb, const struct sccp_gtt_target *target)
{
	struct tcap_target_fields fields = {
		target->pc, target->ssn, target->route_on_ssn, target->priority,
	};
	struct nlattr *nest = nla_nest_start(skb, TCAP_A_GTT_TARGET);

	if (!nest || tcap_settings_put(tcap_target_settings, &fields, skb))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static int tcap_put_rule(struct sk_buff *skb, const struct tcap_network *network,
			 const struct sccp_gtt_rule *rule)
{
	const struct sccp_gtt_key *key = &rule->key;
	struct tcap_gtt_fields fields = {
		.tt = key->selectors & SCCP_SELECT_TT ? key->tt : TCAP_UNSET,
		.np = key->selectors & SCCP_SELECT_NP ? key->np : TCAP_UNSET,
		.nai = key->selectors & SCCP_SELECT_NAI ? key->nai : TCAP_UNSET,
		.strip = rule->strip,
		.new_tt = rule->new_tt,
		.new_np = rule->new_np,
		.new_nai = rule->new_nai,
		.max_digits = rule->max_digits ?: TCAP_UNSET,
	};
	unsigned int i;
	int err;

	err = nla_put_string(skb, TCAP_A_GTT_NETWORK, network->name) ?:
	      tcap_put_digits(skb, TCAP_A_GTT_PREFIX, key->digits, key->digit_count) ?:
	      tcap_put_digits(skb, TCAP_A_GTT_PREPEND, rule->prepend, rule->prepend_count) ?:
	      tcap_settings_put(tcap_gtt_settings, &fields, skb);
	for (i = 0; !err && i < rule->target_count; i++)
		err = tcap_put_target(skb, &rule->targets[i]);
	return err;
}

int tcap_nl_gtt_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	const struct sccp_gtt_rule *rule;
	unsigned long index;
	void *header;

	xa_for_each_start(&network->sccp->gtt.by_index, index, rule, dump->cursor->index) {
		dump->cursor->index = index;
		header = tcap_dump_start(dump, TCAP_CMD_GTT_NEW);
		if (tcap_dump_end(dump, header, !header || tcap_put_rule(dump->skb, network, rule)))
			return -EMSGSIZE;
		cond_resched();
	}
	return 0;
}
