/* SPDX-License-Identifier: MIT */
/* The tree of fields, and its faults. */
#ifndef MAP_VALUE_H
#define MAP_VALUE_H

#include <tcap/map.h>

#pragma GCC visibility push(hidden)

#ifndef __printf
#define __printf(fmt, args)	__attribute__((format(printf, fmt, args)))
#endif

#define UNKNOWN_PREFIX	"unknown-"

/* Names are compared by a 64-bit hash alone. They are the program's, and never a peer's. */
__u64 key_of(const char *name);

/* Room for a text of @size, or NULL with a fault. value_keep() then takes what was used. */
char *value_room(struct map_value *value, size_t size);

static inline const char *value_keep(struct map_value *value, size_t len)
{
	char *text = value->text + value->text_len;

	text[len] = '\0';
	value->text_len += len + 1;
	return text;
}

/* An empty field at *@link, or NULL with a fault. @name must outlast it. */
struct map_node *value_node(struct map_value *value, struct map_node **link, const char *name,
			    __u64 key);
/* The same, named @prefix and @number. */
struct map_node *value_numbered(struct map_value *value, struct map_node **link,
				const char *prefix, unsigned int number);
/* Starts a value for decoding; @name must outlast it. */
void value_start(struct map_value *value, enum tcap_rec_type role, const char *name, __u64 key);
const struct map_node *node_child(const struct map_node *node, const char *name);

/* Both return -@err. A fault's path grows as the callers return. */
__printf(3, 4) int value_fail(struct map_value *value, int err, const char *fmt, ...);
int value_fail_in(struct map_value *value, int err, const char *name);

#pragma GCC visibility pop

#endif
