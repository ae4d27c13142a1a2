/* SPDX-License-Identifier: GPL-2.0 */
/* Shorthand for json-c. */
#ifndef TCAPCTL_JSON_H
#define TCAPCTL_JSON_H

#include <json-c/json.h>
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
