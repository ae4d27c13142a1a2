// SPDX-License-Identifier: MIT
#include <stdarg.h>
#include <stdio.h>

#include "value.h"

#define KEY_PRIME	0x9e3779b97f4a7c15ULL
#define EACH_OCTET	0x0101010101010101ULL

static inline __u64 swap_halves(__u64 word)
{
	return word << 32 | word >> 32;
}

/* Eight characters at once: letters go to lower case, where "_" is DEL, and that becomes "-". */
static inline __u64 mix(__u64 hash, __u64 word)
{
	word |= EACH_OCTET * 0x20;
	word ^= ((word + EACH_OCTET) >> 7 & EACH_OCTET) * (0x7f ^ '-');
	return swap_halves((hash ^ word) * KEY_PRIME);
}

static __always_inline __u64 load(const char *from, char *copy, bool copying, size_t at,
				  size_t size)
{
	__u64 word = 0;

	memcpy(&word, from + at, size);
	if (copying)
		memcpy(copy + at, &word, size);
	return word;
}

/* The last word overlaps the one before it, so nothing is read beyond the name. */
static __always_inline __u64 hash_of(const char *name, size_t len, char *copy, bool copying)
{
	__u64 hash = len * KEY_PRIME, word = 0;
	size_t at = 0;

	if (len > 8) {
		do
			hash = mix(hash, load(name, copy, copying, at, 8));
		while ((at += 8) < len - 8);
		return mix(hash, load(name, copy, copying, len - 8, 8));
	}
	if (len >= 4)
		return mix(hash, load(name, copy, copying, 0, 4) ^
				 swap_halves(load(name, copy, copying, len - 4, 4)));
	for (; at < len; at++)
		word = word << 8 | load(name, copy, copying, at, 1);
	return mix(hash, word);
}

__u64 key_of(const char *name)
{
	return hash_of(name, strlen(name), NULL, false);
}

int value_fail(struct map_value *value, int err, const char *fmt, ...)
{
	va_list args;

	value->fault.offset = MAP_NO_OFFSET;
	*value->fault.field = '\0';
	va_start(args, fmt);
	vsnprintf(value->fault.reason, sizeof(value->fault.reason), fmt, args);
	va_end(args);
	return -err;
}

int value_fail_in(struct map_value *value, int err, const char *name)
{
	char *field = value->fault.field;
	char path[2 * sizeof(value->fault.field)];

	snprintf(path, sizeof(path), "%.100s%s%s", name, *field ? "." : "", field);
	snprintf(field, sizeof(value->fault.field), "%.*s", (int)sizeof(value->fault.field) - 1,
		 path);
	return -err;
}

const char *map_explain(struct map_value *value)
{
	struct map_fault *fault = &value->fault;
	const char *name = value->nodes->name;
	char offset[32] = "";

	if (fault->offset != MAP_NO_OFFSET)
		snprintf(offset, sizeof(offset), " at offset %d", fault->offset);
	snprintf(fault->text, sizeof(fault->text), "%.56s%s%s%s%s%s", name,
		 *name && *fault->field ? ": " : "", fault->field, offset,
		 *fault->reason && (*name || *offset) ? ": " : "", fault->reason);
	return fault->text;
}

char *value_full(struct map_value *value)
{
	value->error = value_fail(value, EMSGSIZE, "more than %d octets of text", MAP_TEXT_MAX);
	return NULL;
}

static inline const char *copy(struct map_value *value, const char *text, size_t len)
{
	char *room = value->free_text;

	if (!value_room(value, len + 1))
		return "";
	value_keep(value, len);
	return memcpy(room, text, len);
}

static __always_inline void set_text(struct map_value *value, struct map_node *node,
				     const char *text, size_t len)
{
	if (!value_room(value, len + 1))
		return;
	node->len = len;
	node->text = value_keep(value, len);
	memcpy((char *)node->text, text, len);
}

struct map_node *value_crowded(struct map_value *value)
{
	value->error = value_fail(value, EMSGSIZE, "more than %d fields", MAP_NODES_MAX);
	return NULL;
}

struct map_node *value_numbered(struct map_value *value, struct map_node **link,
				const char *prefix, unsigned int number)
{
	char name[sizeof(UNKNOWN_PREFIX) + 10];
	const char *kept = copy(value, name, sprintf(name, "%s%u", prefix, number));

	return *kept ? value_node(value, link, kept, key_of(kept)) : NULL;
}

void map_start(struct map_value *value, enum tcap_rec_type role, const char *name)
{
	size_t len = strlen(name);

	len = len < MAP_TEXT_MAX ? len : 0;
	value_start(value, role, value->text, hash_of(name, len, value->text, true));
	value_keep(value, len);
}

bool map_is(const struct map_value *value, const char *name)
{
	return value->nodes->key == key_of(name);
}

struct map_node *map_add(struct map_value *value, struct map_node *parent, const char *name,
			 const char *text)
{
	struct map_node **link = &parent->first, *node;

	while (*link)
		link = &(*link)->next;
	node = value_node(value, link, copy(value, name, strlen(name)), key_of(name));
	if (node)
		set_text(value, node, text, strlen(text));
	return value->error ? NULL : node;
}

void map_set(struct map_value *value, const char *path, const char *text)
{
	struct map_node *node = value->nodes, **link;
	size_t len;
	__u64 key;

	do {
		len = strchrnul(path, '.') - path;
		if (!value_room(value, len + 1))
			return;
		key = hash_of(path, len, value->free_text, true);
		for (link = &node->first; *link && (*link)->key != key;)
			link = &(*link)->next;
		node = *link ?: value_node(value, link, value_keep(value, len), key);
		if (!node)
			return;
		path += len;
	} while (*path++);
	set_text(value, node, text, strlen(text));
}

/* The field of @parent that takes in @from. Items and unknown elements are numbered anew. */
static struct map_node *place_for(struct map_value *whole, struct map_node *parent,
				  const struct map_node *from)
{
	bool item = parent->kind == MAP_LIST, unknown = !item && from->kind == MAP_UNKNOWN;
	struct map_node **link = &parent->first;
	unsigned int count = 0;

	for (; *link; link = &(*link)->next) {
		if (!item && !unknown && (*link)->key == from->key)
			return *link;
		count += item || (*link)->kind == MAP_UNKNOWN;
	}
	if (item)
		return value_numbered(whole, link, "", count);
	if (unknown)
		return value_numbered(whole, link, UNKNOWN_PREFIX, count + 1);
	return value_node(whole, link, copy(whole, from->name, strlen(from->name)), from->key);
}

/* NOLINTNEXTLINE(misc-no-recursion): a description bounds the depth. */
static void join(struct map_value *whole, struct map_node *parent, const struct map_node *from)
{
	struct map_node *node;

	for (; from && !whole->error; from = from->next) {
		node = place_for(whole, parent, from);
		if (!node)
			return;
		node->kind = from->kind;
		set_text(whole, node, from->text, from->len);
		join(whole, node, from->first);
	}
}

int map_join(struct map_value *whole, const struct map_value *segment)
{
	join(whole, whole->nodes, segment->nodes->first);
	return whole->error;
}

const struct map_node *node_child(const struct map_node *node, const char *name)
{
	const char *end;
	__u64 key;

	do {
		end = strchrnul(name, '.');
		key = hash_of(name, end - name, NULL, false);
		for (node = node->first; node && node->key != key;)
			node = node->next;
		name = end + 1;
	} while (node && *end);
	return node;
}

const struct map_node *map_find(const struct map_value *value, const char *path)
{
	return *path ? node_child(value->nodes, path) : value->nodes;
}

const char *map_get(const struct map_value *value, const char *path)
{
	const struct map_node *node = map_find(value, path);

	return node ? node->text : NULL;
}
