// SPDX-License-Identifier: GPL-2.0
#include "screening.h"
#include "tcapctl/failure.h"

struct typed_rule {
	struct screen_rule rule;
	const struct item *item;
	struct screen_value values[TCAP_RULE_VALUES_MAX];
};

struct member {
	u64 key;
	u8 set;
};

static const struct item *item_of(const struct screen_rule *rule)
{
	return ((const struct typed_rule *)rule)->item;
}

static bool is_ansi(const struct item *network)
{
	return item_number(network, TCAP_A_NETWORK_VARIANT) == TCAP_VARIANT_ANSI;
}

static int read_rule(struct typed_rule *typed, const struct item *network, const struct item *item)
{
	struct screen_network suited = {
		is_ansi(network), pc_format_bits(item_number(network, TCAP_A_NETWORK_PC_FORMAT))
	};
	struct attrs attrs = item_attrs(item);
	const struct nlattr *attr;
	const char *sentence;
	int left;

	typed->item = item;
	screen_rule_init(&typed->rule, typed->values);
	nla_for_each_attr(attr, attrs.head, attrs.len, left) {
		sentence = screen_rule_take(&typed->rule, suited, nla_type(attr),
					    (struct tcap_view){ nla_data(attr), nla_len(attr) });
		if (sentence)
			return misuse(EINVAL, "%s: %s",
				      field_by_attr(item->kind->fields, nla_type(attr))->keyword,
				      sentence);
	}
	sentence = screen_rule_check(&typed->rule);
	return sentence ? misuse(EINVAL, "%s", sentence) : 0;
}

int screening_check_rule(const struct config *config, const struct item *rule)
{
	struct typed_rule typed;

	return read_rule(&typed, config_named(config, KIND_NETWORK, item_network(rule)), rule);
}

static int by_key_and_set(const void *left, const void *right)
{
	const struct member *a = left, *b = right;

	return a->key == b->key ? a->set - b->set : a->key < b->key ? -1 : 1;
}

static const struct item *build_sets(struct screening *screening, const struct config *config,
				     const char *network)
{
	struct member *members = must(calloc(config->lists[KIND_PREFIX].count + 1,
					     sizeof(*members)));
	struct screen_set sets[TCAP_SETS_MAX] = {};
	const struct item *item;
	u32 count = 0;

	for_each_item(item, config, KIND_PREFIX) {
		char name[TCAP_NAME_SIZE] = {};
		int set;

		if (strcmp(item_network(item), network))
			continue;
		snprintf(name, sizeof(name), "%s",
			 attrs_string(item_attrs(item), TCAP_A_PREFIX_SET));
		set = screen_set_claim(sets, name);
		if (set < 0) {
			failure_set(true, "a network has at most %d sets", TCAP_SETS_MAX);
			free(members);
			return item;
		}
		sets[set].size++;
		members[count++] = (struct member){ screen_key_parse(item_name(item)), set };
	}
	qsort(members, count, sizeof(*members), by_key_and_set);
	screening->prefixes = must(malloc(screen_prefixes_size(count)));
	screen_prefixes_init(screening->prefixes, count, sets);
	for (u32 i = 0; i < count; i++)
		screen_prefixes_append(screening->prefixes, members[i].key, members[i].set);
	free(members);
	return NULL;
}

static int by_number(const void *left, const void *right)
{
	const struct screen_rule *const *a = left, *const *b = right;

	return (*a)->number < (*b)->number ? -1 : (*a)->number > (*b)->number;
}

static const struct item *build_rules(struct screening *screening, const struct config *config,
				      const struct item *network)
{
	const struct item *item;
	struct typed_rule *typed;
	unsigned int values = 0;

	for_each_item(item, config, KIND_SCREEN) {
		if (strcmp(item_network(item), item_name(network)))
			continue;
		typed = must(malloc(sizeof(*typed)));
		screening->rules[screening->count++] = &typed->rule;
		if (read_rule(typed, network, item))
			return item;
		values += typed->rule.value_count;
		if (values > TCAP_SCREEN_VALUES_MAX) {
			failure_set(true, "a network's rules have at most %d values",
				    TCAP_SCREEN_VALUES_MAX);
			return item;
		}
	}
	qsort(screening->rules, screening->count, sizeof(struct screen_rule *), by_number);
	return NULL;
}

static void name_missing_set(const struct screen_rule *rule, const struct screen_set *sets)
{
	const struct screen_value *value = rule->values;

	while (!screen_is_set(value) || screen_set_find(sets, (const char *)value->octets) >= 0)
		value++;
	failure_set(true, "set \"%s\" has no prefix", (const char *)value->octets);
}

const struct item *screening_build(struct screening *screening, const struct config *config,
				   const struct item *network)
{
	const struct screen_rule *rule;
	const struct item *faulty;

	*screening = (struct screening){};
	faulty = build_sets(screening, config, item_name(network)) ?:
		 build_rules(screening, config, network);
	if (faulty)
		return faulty;
	screening->screen = must(calloc(1, screen_size(screening->rules, screening->count)));
	rule = screen_compile(screening->screen, is_ansi(network), screening->rules,
			      screening->count, screening->prefixes);
	if (!rule)
		return NULL;
	name_missing_set(rule, screening->prefixes->sets);
	return item_of(rule);
}

void screening_free(struct screening *screening)
{
	while (screening->count)
		free((void *)screening->rules[--screening->count]);
	free(screening->prefixes);
	free(screening->screen);
}
