/* SPDX-License-Identifier: MIT */
/* The tree of fields, and its faults. */
#ifndef MAP_VALUE_H
#define MAP_VALUE_H

#include <tcap/map.h>

#pragma GCC visibility push(hidden)

#ifndef __printf
#define __printf(fmt, args)	__attribute__((format(printf, fmt, args)))
#endif
#define __noinline		__attribute__((noinline))
#define __cold			__attribute__((cold))

#define UNKNOWN_PREFIX	"unknown-"

/* Names are compared by a 64-bit hash alone. They are the program's, and never a peer's. */
__u64 key_of(const char *name);

/* These set the fault, and return NULL. */
__cold char *value_full(struct map_value *value);
__cold struct map_node *value_crowded(struct map_value *value);

/* Room for a text of @size. value_keep() then takes what was used. */
static inline char *value_room(struct map_value *value, size_t size)
{
	if (size > (size_t)(value->text + MAP_TEXT_MAX - value->free_text))
		return value_full(value);
	return value->free_text;
}

static inline const char *value_keep(struct map_value *value, size_t len)
{
	char *text = value->free_text;

	text[len] = '\0';
	value->free_text = text + len + 1;
	return text;
}

/* An empty field at *@link, or NULL with a fault. @name must outlast it. */
static inline struct map_node *value_node(struct map_value *value, struct map_node **link,
					  const char *name, __u64 key)
{
	struct map_node *node = value->free_node;

	if (node == value->nodes + MAP_NODES_MAX)
		return value_crowded(value);
	value->free_node = node + 1;
	*node = (struct map_node){ name, "", .key = key };
	*link = node;
	return node;
}

/* The same, named @prefix and @number. */
struct map_node *value_numbered(struct map_value *value, struct map_node **link,
				const char *prefix, unsigned int number);

/* @name must outlast it. */
static inline void value_start(struct map_value *value, enum tcap_rec_type role, const char *name,
			       __u64 key)
{
	value->role = role;
	value->error = 0;
	value->free_node = value->nodes + 1;
	value->free_text = value->text;
	value->fault.offset = MAP_NO_OFFSET;
	*value->fault.field = '\0';
	*value->fault.reason = '\0';
	*value->nodes = (struct map_node){ name, "", .key = key, .kind = MAP_GROUP };
}

const struct map_node *node_child(const struct map_node *node, const char *name);

/* Both return -@err. A fault's path grows as the callers return. */
__cold __printf(3, 4) int value_fail(struct map_value *value, int err, const char *fmt, ...);
__cold int value_fail_in(struct map_value *value, int err, const char *name);

#pragma GCC visibility pop

#endif
