// SPDX-License-Identifier: GPL-2.0
/* Rules of screening, the prefixes of their sets, and transactions on both. */

#include "codec/name.h"
#include "objects.h"
#include "sccp/layer.h"

/* Digits, or "@" and a name. */
#define TCAP_NL_TITLE	{ .type = NLA_NUL_STRING, .len = TCAP_NAME_SIZE }
#define TCAP_NL_CODE	{ .type = NLA_BINARY, .len = SCREEN_PAYLOAD_MAX }

static_assert(TCAP_A_PREFIX_NETWORK == (u32)TCAP_A_SCREEN_NETWORK);
static_assert(TCAP_A_PREFIX_TRANSACTION == (u32)TCAP_A_SCREEN_TRANSACTION);

const struct nla_policy tcap_transaction_policy[] = {
	[TCAP_A_SCREEN_NETWORK]		= TCAP_NL_NAME,
	[TCAP_A_SCREEN_TRANSACTION]	= NLA_POLICY_MIN(NLA_U32, 1),
};

const struct nla_policy tcap_screen_policy[] = {
	[TCAP_A_SCREEN_NETWORK]					= TCAP_NL_NAME,
	[TCAP_A_SCREEN_TRANSACTION]				= NLA_POLICY_MIN(NLA_U32, 1),
	[TCAP_A_SCREEN_NUMBER ... TCAP_A_SCREEN_ACTION]		= TCAP_NL_U32,
	[TCAP_A_SCREEN_AS ... TCAP_A_SCREEN_NOT_AS]		= TCAP_NL_NAME,
	[TCAP_A_SCREEN_OPC ... TCAP_A_SCREEN_NOT_OPC]		= TCAP_NL_U32,
	[TCAP_A_SCREEN_CALLING ... TCAP_A_SCREEN_NOT_CALLED]	= TCAP_NL_TITLE,
	[TCAP_A_SCREEN_SSN ... TCAP_A_SCREEN_NOT_TYPE]		= TCAP_NL_U32,
	[TCAP_A_SCREEN_CONTEXT ... TCAP_A_SCREEN_NOT_OPERATION]	= TCAP_NL_CODE,
	[TCAP_A_SCREEN_UNJUDGED ... TCAP_A_SCREEN_TO_PC]	= TCAP_NL_U32,
	[TCAP_A_SCREEN_APPLICATION]				= TCAP_NL_NAME,
};

const struct nla_policy tcap_prefix_policy[] = {
	[TCAP_A_PREFIX_NETWORK]		= TCAP_NL_NAME,
	[TCAP_A_PREFIX_TRANSACTION]	= NLA_POLICY_MIN(NLA_U32, 1),
	[TCAP_A_PREFIX_DIGITS]		= TCAP_NL_TITLE,
	[TCAP_A_PREFIX_SET]		= TCAP_NL_NAME,
};

static int tcap_read_rule(struct genl_info *info, const struct tcap_network *network,
			  struct screen_rule *rule)
{
	struct screen_network suited = {
		tcap_settings(network)->variant == TCAP_VARIANT_ANSI, network->format.pc_bits,
	};
	const struct nlattr *attr;
	const char *sentence;
	int left;

	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left) {
		sentence = screen_rule_take(rule, suited, nla_type(attr),
					    (struct tcap_view){ nla_data(attr), nla_len(attr) });
		if (sentence)
			return tcap_nl_refuse_with(info, attr, -EINVAL, sentence);
	}
	sentence = screen_rule_check(rule);
	return sentence ? tcap_nl_refuse_with(info, NULL, -EINVAL, sentence) : 0;
}

static int tcap_add_rule(struct genl_info *info, struct tcap_network *network)
{
	unsigned int values = 0;
	const struct nlattr *attr;
	struct sccp_rule *rule;
	int left, err;

	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
		values += screen_is_condition(nla_type(attr)) && values < TCAP_RULE_VALUES_MAX;
	rule = sccp_rule_alloc(values);
	if (!rule)
		return -ENOMEM;
	err = tcap_read_rule(info, network, &rule->rule) ?:
	      sccp_draft_add_rule(network, rule, tcap_nl_replaces(info));
	sccp_rule_put(rule);

	if (err == -EEXIST)
		return tcap_nl_refuse(info, info->attrs[TCAP_A_SCREEN_NUMBER], err,
				      "number has a rule already");
	if (err == -ENOSPC)
		return tcap_nl_refuse(info, NULL, err, "a network can have 1024 screen rules");
	if (err == -E2BIG)
		return tcap_nl_refuse(info, NULL, err,
				      "a network's rules can have 16384 values in their conditions");
	return err;
}

static int tcap_delete_rule(struct genl_info *info, struct tcap_network *network)
{
	const struct nlattr *number = info->attrs[TCAP_A_SCREEN_NUMBER];

	if (!number)
		return tcap_nl_refuse(info, NULL, -EINVAL, "number is missing");
	if (sccp_draft_delete_rule(network, nla_get_u32(number)))
		return tcap_nl_refuse(info, number, -ENOENT, "number has no rule");
	return 0;
}

static int tcap_change_prefix(struct genl_info *info, struct tcap_network *network)
{
	const struct nlattr *digits = info->attrs[TCAP_A_PREFIX_DIGITS];
	const struct nlattr *set = info->attrs[TCAP_A_PREFIX_SET];
	u64 key = digits ? screen_key_parse(nla_data(digits)) : 0;
	char name[TCAP_NAME_SIZE];
	int err;

	if (!key)
		return tcap_nl_refuse(info, digits, -EINVAL,
				      "digits must be 1 to 15 of 0-9 and a-f");
	if (!set || !tcap_take_name(nla_data(set), nla_len(set), name) || !*name)
		return tcap_nl_refuse(info, set, -EINVAL,
				      "set must be named with letters, digits and _.-");
	if (info->genlhdr->cmd == TCAP_CMD_PREFIX_NEW)
		err = sccp_draft_add_prefix(network, key, name, tcap_nl_replaces(info));
	else
		err = sccp_draft_delete_prefix(network, key, name);

	switch (err) {
	case -EEXIST:
		return tcap_nl_refuse(info, set, err, "set has this prefix already");
	case -ENOENT:
		return tcap_nl_refuse(info, set, err, "set does not have this prefix");
	case -ENOSPC:
		return tcap_nl_refuse(info, NULL, err, "a network can have 1000000 prefixes");
	case -E2BIG:
		return tcap_nl_refuse(info, NULL, err, "a network can have 256 sets");
	default:
		return err;
	}
}

static int tcap_change_draft(struct genl_info *info, struct tcap_network *network)
{
	int err;

	if (info->genlhdr->cmd == TCAP_CMD_SCREEN_NEW)
		err = tcap_add_rule(info, network);
	else if (info->genlhdr->cmd == TCAP_CMD_SCREEN_DEL)
		err = tcap_delete_rule(info, network);
	else
		err = tcap_change_prefix(info, network);
	if (err)
		sccp_draft_discard(network);
	return err;
}

static int tcap_commit(struct genl_info *info, struct tcap_network *network)
{
	int err = sccp_draft_commit(network);

	if (err == -ENOENT)
		return tcap_nl_refuse(info, NULL, err,
				      "a rule would name a set that has no prefix");
	return err;
}

static int tcap_check_transaction(struct genl_info *info, const struct tcap_network *network)
{
	const struct nlattr *attr = info->attrs[TCAP_A_SCREEN_TRANSACTION];

	if (!attr)
		return tcap_nl_refuse(info, NULL, -EINVAL, "transaction is missing");
	if (info->genlhdr->cmd != TCAP_CMD_SCREEN_BEGIN &&
	    !sccp_draft_is_open(network, nla_get_u32(attr)))
		return tcap_nl_refuse(info, attr, -ESTALE,
				      "transaction has failed, or another change came between");
	return 0;
}

int tcap_nl_screening_begin(struct genl_info *info)
{
	struct tcap_network *network = tcap_nl_network(info, info->attrs[TCAP_A_SCREEN_NETWORK]);

	return PTR_ERR_OR_ZERO(network) ?: tcap_check_transaction(info, network) ?:
	       sccp_draft_begin(network, nla_get_u32(info->attrs[TCAP_A_SCREEN_TRANSACTION]));
}

int tcap_nl_screening_change(struct genl_info *info)
{
	struct tcap_network *network = tcap_nl_network(info, info->attrs[TCAP_A_SCREEN_NETWORK]);

	if (IS_ERR(network))
		return PTR_ERR(network);
	if (info->attrs[TCAP_A_SCREEN_TRANSACTION])
		return tcap_check_transaction(info, network) ?: tcap_change_draft(info, network);
	return sccp_draft_begin(network, 0) ?: tcap_change_draft(info, network) ?:
	       tcap_commit(info, network);
}

int tcap_nl_screening_commit(struct genl_info *info)
{
	struct tcap_network *network = tcap_nl_network(info, info->attrs[TCAP_A_SCREEN_NETWORK]);

	return PTR_ERR_OR_ZERO(network) ?: tcap_check_transaction(info, network) ?:
	       tcap_commit(info, network);
}

static int tcap_put_rule(struct sk_buff *skb, const struct tcap_network *network,
			 const struct screen_rule *rule)
{
	struct sccp_rule_counters sum = sccp_rule_sum(sccp_rule_of(rule));
	u8 payload[SCREEN_PAYLOAD_MAX];
	unsigned int i;
	int err;

	err = nla_put_string(skb, TCAP_A_SCREEN_NETWORK, network->name) ?:
	      nla_put_u32(skb, TCAP_A_SCREEN_NUMBER, rule->number) ?:
	      nla_put_u32(skb, TCAP_A_SCREEN_ACTION, rule->action);
	for (i = 0; !err && i < rule->value_count; i++)
		err = nla_put(skb, screen_attr_of(&rule->values[i]),
			      screen_value_export(&rule->values[i], payload), payload);
	return err ?: nla_put_u32(skb, TCAP_A_SCREEN_UNJUDGED, rule->unjudged) ?:
	       nla_put_u32(skb, TCAP_A_SCREEN_RATE, rule->rate) ?:
	       nla_put_u32(skb, TCAP_A_SCREEN_BURST, rule->burst) ?:
	       nla_put_u32(skb, TCAP_A_SCREEN_TO_PC, rule->to_pc) ?:
	       nla_put_string(skb, TCAP_A_SCREEN_APPLICATION, rule->application) ?:
	       nla_put_u64_64bit(skb, TCAP_A_SCREEN_MATCHED, sum.matched, TCAP_A_SCREEN_PAD) ?:
	       nla_put_u64_64bit(skb, TCAP_A_SCREEN_REFUSED, sum.refused, TCAP_A_SCREEN_PAD);
}

/* Both dumps go on by key, so a change between two buffers repeats and skips nothing. */
int tcap_nl_screen_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	const struct sccp_ruleset *live = network->sccp->screening.live;
	unsigned int i;
	void *header;

	for (i = 0; live && i < live->count; i++) {
		if (live->rules[i]->number < dump->cursor->index)
			continue;
		dump->cursor->index = live->rules[i]->number;
		header = tcap_dump_start(dump, TCAP_CMD_SCREEN_NEW);
		if (tcap_dump_end(dump, header,
				  !header || tcap_put_rule(dump->skb, network, live->rules[i])))
			return -EMSGSIZE;
	}
	return 0;
}

static int tcap_put_prefix(struct sk_buff *skb, const struct tcap_network *network,
			   const struct screen_prefixes *table, u32 at)
{
	char digits[TCAP_PREFIX_DIGITS_MAX + 1];

	screen_key_format(table->keys[at], digits);
	return nla_put_string(skb, TCAP_A_PREFIX_NETWORK, network->name) ?:
	       nla_put_string(skb, TCAP_A_PREFIX_DIGITS, digits) ?:
	       nla_put_string(skb, TCAP_A_PREFIX_SET, table->sets[table->set_of[at]].name);
}

int tcap_nl_prefix_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	const struct sccp_ruleset *live = network->sccp->screening.live;
	const struct screen_prefixes *table = live ? live->prefixes : NULL;
	struct tcap_cursor *cursor = dump->cursor;
	void *header;
	u32 at;

	if (!table)
		return 0;
	at = screen_prefixes_seek(table, cursor->inner, cursor->index);
	for (; at < table->count; at++) {
		cursor->inner = table->keys[at];
		cursor->index = table->set_of[at];
		header = tcap_dump_start(dump, TCAP_CMD_PREFIX_NEW);
		if (tcap_dump_end(dump, header,
				  !header || tcap_put_prefix(dump->skb, network, table, at)))
			return -EMSGSIZE;
	}
	return 0;
}
