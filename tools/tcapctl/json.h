/* SPDX-License-Identifier: GPL-2.0 */
/* Shorthand for json-c. */
#ifndef TCAPCTL_JSON_H
#define TCAPCTL_JSON_H

#include <json-c/json.h>
#include <linux/types.h>
#include <stdbool.h>

#include "common/hex.h"
#include "common/util.h"

/* NULL becomes null. */
static inline void json_set_string(struct json_object *object, const char *key, const char *text)
{
	json_object_object_add(object, key, text ? json_object_new_string(text) : NULL);
}

static inline void json_set_number(struct json_object *object, const char *key, int64_t number)
{
	json_object_object_add(object, key, json_object_new_int64(number));
}

static inline void json_set_flag(struct json_object *object, const char *key, bool flag)
{
	json_object_object_add(object, key, json_object_new_boolean(flag));
}

/* A flag that is only there if it is true. */
static inline void json_mark(struct json_object *object, const char *key, bool flag)
{
	if (flag)
		json_set_flag(object, key, true);
}

static inline void json_set_hex(struct json_object *object, const char *key, const void *octets,
				size_t len)
{
	char *text = must(malloc(2 * len + 1));

	json_set_string(object, key, hex_format(octets, len, text));
	free(text);
}

/* These return the new @child. */
static inline struct json_object *json_set(struct json_object *object, const char *key,
					   struct json_object *child)
{
	json_object_object_add(object, key, must(child));
	return child;
}

static inline struct json_object *json_append(struct json_object *array, struct json_object *child)
{
	json_object_array_add(array, must(child));
	return child;
}

/* A new object that starts with its "type". */
static inline struct json_object *json_typed(const char *type)
{
	struct json_object *object = must(json_object_new_object());

	json_set_string(object, "type", type);
	return object;
}

/* A member as text, or NULL. */
static inline const char *json_string(const struct json_object *object, const char *key)
{
	return json_object_get_string(json_object_object_get(object, key));
}

/* A member that is a number, or 0. */
static inline __u64 json_number(const struct json_object *object, const char *key)
{
	return json_object_get_uint64(json_object_object_get(object, key));
}

#define json_for_each(entry, array)								\
	for (size_t entry##_at = 0; entry##_at < json_object_array_length(array) &&		\
	     ((entry) = json_object_array_get_idx(array, entry##_at)); entry##_at++)

static inline const char *json_text(struct json_object *json)
{
	return json_object_to_json_string_ext(json, JSON_C_TO_STRING_NOSLASHESCAPE);
}

/* Prints one line, and frees @json. */
static inline void json_print(struct json_object *json)
{
	puts(json_text(json));
	json_object_put(json);
}

#endif
