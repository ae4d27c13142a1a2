/* SPDX-License-Identifier: GPL-2.0 */
/* A set of objects: those that the module has, or those that a file asks for. */
#ifndef TCAPCTL_CONFIG_H
#define TCAPCTL_CONFIG_H

#include "tcapctl/objects/kernel.h"
#include "tcapctl/objects/parse.h"
#include "tcapctl/objects/schema.h"

/**
 * struct item - an object that is kept
 * @kind: what it is
 * @file: where it was typed, or NULL
 * @line: in @file
 * @key_len: in a normalised object, how much of @data names it
 * @len: of @data
 * @data: its attributes
 */
struct item {
	const struct kind *kind;
	const char *file;
	unsigned int line;
	int key_len;
	int len;
	char data[] __attribute__((aligned(NLA_ALIGNTO)));
};

struct item_list {
	struct item **items;	/* in the order in which they came */
	struct item **sorted;	/* by key, after config_index() */
	size_t count;
	bool loaded;
};

/* Starts zeroed, but for @normalised. */
struct config {
	struct item_list lists[KINDS];
	bool normalised;	/* keep the settings alone, as draft_normalise() does */
};

#define for_each_item(item, config, id)							\
	for (size_t item##_at = 0; item##_at < (config)->lists[id].count &&		\
	     ((item) = (config)->lists[id].items[item##_at]); item##_at++)

static inline struct attrs item_attrs(const struct item *item)
{
	return (struct attrs){ (const struct nlattr *)item->data, item->len };
}

static inline const char *item_name(const struct item *item)
{
	return attrs_string(item_attrs(item), item->kind->fields->attr);
}

static inline const char *item_network(const struct item *item)
{
	return attrs_string(item_attrs(item), item->kind->network_attr);
}

static inline uint32_t item_number(const struct item *item, int attr)
{
	return kind_number(item->kind, item_attrs(item), attr);
}

struct item *config_add(struct config *config, const struct kind *kind, struct attrs attrs);
void config_free(struct config *config);
/* Dumps the objects of one kind, unless that has been done. */
int config_load(struct config *config, struct kernel *kernel, enum kind_id id);
/* Those of the first @count kinds. */
int config_load_first(struct config *config, struct kernel *kernel, enum kind_id count);

/* Makes config_find() work. Items of the same key are sorted by where they were typed. */
void config_index(struct config *config);
int item_compare_keys(const struct item *a, const struct item *b);
/* The item with the same key as one of another normalised configuration, or NULL. */
const struct item *config_find(const struct config *config, const struct item *like);
/* A network, link or server; or NULL. */
const struct item *config_named(const struct config *config, enum kind_id id, const char *name);
/* Likewise, but fails if there is none. */
int config_require(const struct config *config, enum kind_id id, const char *name,
		   const struct item **item);

/* Whether each name under @type is that of an object of kind @id in @network. */
int config_check_names(const struct config *config, struct attrs attrs, int type, enum kind_id id,
		       const char *network);
/* That, for the servers of a screen rule. */
int config_check_servers(const struct config *config, struct attrs rule);
/* The one that an object names, that of its link or server, or the only one. */
int config_network_of(const struct config *config, const struct kind *kind, struct attrs attrs,
		      const struct item **network);

struct view config_view(const struct config *config, const struct kind *kind, struct attrs attrs);

static inline struct view item_view(const struct config *config, const struct item *item)
{
	return config_view(config, item->kind, item_attrs(item));
}

/* Parses @words with the point codes of the object's network, and names that in @draft. */
int config_parse(const struct config *config, const struct kind *kind, enum parse_mode mode,
		 char *const *words, struct draft *draft);

#endif
