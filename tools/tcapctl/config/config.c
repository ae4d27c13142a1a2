// SPDX-License-Identifier: GPL-2.0
#include "config.h"
#include "tcapctl/failure.h"

struct item *config_add(struct config *config, const struct kind *kind, struct attrs attrs)
{
	struct item_list *list = &config->lists[kind_id(kind)];
	struct draft normal;
	struct item *item;
	int key_len = 0;

	if (config->normalised) {
		key_len = draft_normalise(&normal, kind, attrs);
		attrs = draft_attrs(&normal);
	}
	item = must(malloc(sizeof(*item) + attrs.len));
	*item = (struct item){ kind, .key_len = key_len, attrs.len };
	memcpy(item->data, attrs.head, attrs.len);
	list->items = grow(list->items, list->count, sizeof(struct item *));
	list->items[list->count++] = item;
	return item;
}

void config_free(struct config *config)
{
	struct item_list *list;

	for (list = config->lists; list < config->lists + KINDS; list++) {
		while (list->count)
			free(list->items[--list->count]);
		free(list->items);
		free(list->sorted);
		*list = (struct item_list){};
	}
}

struct loading {
	struct config *config;
	const struct kind *kind;
};

static int keep_object(void *context, uint8_t cmd, struct attrs attrs)
{
	const struct loading *loading = context;

	config_add(loading->config, loading->kind, attrs);
	return 0;
}

int config_load(struct config *config, struct kernel *kernel, enum kind_id id)
{
	struct loading loading = { config, &kinds[id] };
	int err;

	if (config->lists[id].loaded)
		return 0;
	config->lists[id].loaded = true;
	err = kernel_dump(kernel, kinds[id].get_cmd, keep_object, &loading);
	/* After an upgrade, a module without screening may still be loaded. */
	return err == -EOPNOTSUPP && kind_is_screening(&kinds[id]) ? 0 : err;
}

int config_load_first(struct config *config, struct kernel *kernel, enum kind_id count)
{
	enum kind_id id;
	int err = 0;

	for (id = 0; id < count && !err; id++)
		err = config_load(config, kernel, id);
	return err;
}

int item_compare_keys(const struct item *a, const struct item *b)
{
	return memcmp(a->data, b->data, MIN(a->key_len, b->key_len)) ?: a->key_len - b->key_len;
}

static int by_key(const void *a, const void *b)
{
	return item_compare_keys(*(struct item *const *)a, *(struct item *const *)b);
}

static int by_key_and_place(const void *left, const void *right)
{
	const struct item *a = *(struct item *const *)left, *b = *(struct item *const *)right;

	return item_compare_keys(a, b) ?: strcmp(a->file ?: "", b->file ?: "") ?:
	       (int)(a->line - b->line);
}

void config_index(struct config *config)
{
	struct item_list *list;

	for (list = config->lists; list < config->lists + KINDS; list++) {
		size_t size = sizeof(struct item *);

		if (!list->count)
			continue;
		list->sorted = must(reallocarray(list->sorted, list->count, size));
		memcpy(list->sorted, list->items, list->count * size);
		qsort(list->sorted, list->count, size, by_key_and_place);
	}
}

const struct item *config_find(const struct config *config, const struct item *like)
{
	const struct item_list *list = &config->lists[kind_id(like->kind)];
	struct item **found;

	if (!list->count)
		return NULL;
	found = bsearch(&like, list->sorted, list->count, sizeof(struct item *), by_key);
	return found ? *found : NULL;
}

const struct item *config_named(const struct config *config, enum kind_id id, const char *name)
{
	const struct item *item;

	for_each_item(item, config, id)
		if (!strcmp(item_name(item), name))
			return item;
	return NULL;
}

int config_require(const struct config *config, enum kind_id id, const char *name,
		   const struct item **item)
{
	*item = config_named(config, id, name);
	if (*item)
		return 0;
	return complain(id == KIND_NETWORK ? ENODEV : ENOENT, "%s \"%s\": no such %s",
			kinds[id].name, name, id == KIND_AS ? "server" : kinds[id].name);
}

int config_check_names(const struct config *config, struct attrs attrs, int type, enum kind_id id,
		       const char *network)
{
	const struct nlattr *attr;
	const struct item *other;
	int err;

	for_each_attr(attr, attrs, type) {
		err = config_require(config, id, nla_data(attr), &other);
		if (err)
			return err;
		if (strcmp(item_network(other), network))
			return misuse(EXDEV, "%s \"%s\": it is in network %s", kinds[id].name,
				      item_name(other), item_network(other));
	}
	return 0;
}

int config_check_servers(const struct config *config, struct attrs rule)
{
	const char *network = attrs_string(rule, TCAP_A_SCREEN_NETWORK);

	return config_check_names(config, rule, TCAP_A_SCREEN_AS, KIND_AS, network) ?:
	       config_check_names(config, rule, TCAP_A_SCREEN_NOT_AS, KIND_AS, network);
}

int config_network_of(const struct config *config, const struct kind *kind, struct attrs attrs,
		      const struct item **network)
{
	const struct item_list *networks = &config->lists[KIND_NETWORK];
	const char *name = attrs_string(attrs, kind->network_attr);
	const struct item *parent = NULL;
	int err = 0;

	if (!*name && kind == &kinds[KIND_ROUTE])
		err = config_require(config, KIND_AS, attrs_string(attrs, TCAP_A_ROUTE_AS),
				     &parent);
	if (!*name && kind == &kinds[KIND_AS] && *attrs_string(attrs, TCAP_A_AS_LINK))
		err = config_require(config, KIND_LINK, attrs_string(attrs, TCAP_A_AS_LINK),
				     &parent);
	if (err)
		return err;
	if (parent)
		name = item_network(parent);
	if (*name)
		return config_require(config, KIND_NETWORK, name, network);
	if (!networks->count)
		return complain(ENODEV, "there is no network; add one with \"network add\"");
	if (networks->count > 1)
		return misuse(ENOTUNIQ, "network is required, because there are several");
	*network = networks->items[0];
	return 0;
}

static enum tcap_pc_format format_of(struct attrs network)
{
	return kind_number(&kinds[KIND_NETWORK], network, TCAP_A_NETWORK_PC_FORMAT);
}

struct view config_view(const struct config *config, const struct kind *kind, struct attrs attrs)
{
	const struct item *network;

	if (kind == &kinds[KIND_NETWORK])
		return (struct view){ kind, attrs, format_of(attrs) };
	network = config_named(config, KIND_NETWORK, attrs_string(attrs, kind->network_attr));
	if (!network)
		return (struct view){ kind, attrs, PC_FORMAT_ANY };
	return (struct view){ kind, attrs, format_of(item_attrs(network)) };
}

int config_parse(const struct config *config, const struct kind *kind, enum parse_mode mode,
		 char *const *words, struct draft *draft)
{
	int err = parse_words(kind, mode, PC_FORMAT_ANY, words, draft);
	const struct item *network;

	if (err)
		return err;
	if (kind == &kinds[KIND_NETWORK] && mode == PARSE_NEW)
		return parse_words(kind, mode, format_of(draft_attrs(draft)), words, draft);
	/* The name of a link or server is enough to find it. */
	if (kind->set_cmd && kind != &kinds[KIND_NETWORK] && mode != PARSE_NEW)
		return 0;

	err = config_network_of(config, kind, draft_attrs(draft), &network) ?:
	      parse_words(kind, mode, format_of(item_attrs(network)), words, draft);
	if (!err && !attrs_find(draft_attrs(draft), kind->network_attr))
		draft_put_string(draft, kind->network_attr, item_name(network));
	return err;
}
