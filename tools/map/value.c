// SPDX-License-Identifier: MIT
#include <stdarg.h>
#include <stdio.h>

#include "value.h"

/* FNV-1a, over characters in lower case. */
#define KEY_START	0xcbf29ce484222325ULL
#define KEY_PRIME	0x100000001b3ULL
#define LOWER_CASE	0x20

/* Hashes a path's first name, and returns what ends it. */
static inline const char *take_key(const char *path, __u64 *key)
{
	__u64 hash = KEY_START;
	unsigned char c;

	for (;; path++) {
		c = *path;
		if (c > '.') {
			if (c != '_')
				hash = (hash ^ (c | LOWER_CASE)) * KEY_PRIME;
		} else if (!c || c == '.') {
			break;
		} else if (c != '-') {
			hash = (hash ^ c) * KEY_PRIME;
		}
	}
	*key = hash;
	return path;
}

__u64 key_of(const char *name)
{
	__u64 key;

	/* No name has a dot. */
	return *take_key(name, &key) ? 0 : key;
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

char *value_room(struct map_value *value, size_t size)
{
	if (size <= MAP_TEXT_MAX - value->text_len)
		return value->text + value->text_len;
	value->error = value_fail(value, EMSGSIZE, "more than %d octets of text", MAP_TEXT_MAX);
	return NULL;
}

static const char *copy(struct map_value *value, const char *text, size_t len)
{
	char *room = value_room(value, len + 1);

	if (!room)
		return "";
	memcpy(room, text, len);
	return value_keep(value, len);
}

struct map_node *value_node(struct map_value *value, struct map_node **link, const char *name,
			    __u64 key)
{
	if (value->node_count == MAP_NODES_MAX) {
		value->error = value_fail(value, EMSGSIZE, "more than %d fields", MAP_NODES_MAX);
		return NULL;
	}
	*link = &value->nodes[value->node_count++];
	**link = (struct map_node){ name, "", .key = key };
	return *link;
}

struct map_node *value_numbered(struct map_value *value, struct map_node **link,
				const char *prefix, unsigned int number)
{
	char name[sizeof(UNKNOWN_PREFIX) + 10];
	const char *kept = copy(value, name, sprintf(name, "%s%u", prefix, number));

	return *kept ? value_node(value, link, kept, key_of(kept)) : NULL;
}

void value_start(struct map_value *value, enum tcap_rec_type role, const char *name, __u64 key)
{
	value->role = role;
	value->error = 0;
	value->node_count = 1;
	value->text_len = 0;
	value->fault.offset = MAP_NO_OFFSET;
	*value->fault.field = '\0';
	*value->fault.reason = '\0';
	*value->nodes = (struct map_node){ name, "", .key = key, .kind = MAP_GROUP };
}

void map_start(struct map_value *value, enum tcap_rec_type role, const char *name)
{
	value_start(value, role, "", key_of(name));
	value->nodes->name = copy(value, name, strlen(name));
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
		node->text = copy(value, text, strlen(text));
	return value->error ? NULL : node;
}

void map_set(struct map_value *value, const char *path, const char *text)
{
	struct map_node *node = value->nodes, **link;
	const char *end;
	__u64 key;

	do {
		end = take_key(path, &key);
		for (link = &node->first; *link && (*link)->key != key;)
			link = &(*link)->next;
		node = *link ?: value_node(value, link, copy(value, path, end - path), key);
		if (!node)
			return;
		path = end + 1;
	} while (*end);
	node->text = copy(value, text, strlen(text));
}

const struct map_node *node_child(const struct map_node *node, const char *name)
{
	const char *end;
	__u64 key;

	do {
		end = take_key(name, &key);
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
