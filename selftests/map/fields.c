// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include "fields.h"

/* NOLINTNEXTLINE(misc-no-recursion) */
static void add_fields(struct text *text, const struct map_node *node, const char *outer,
		       const char *separator)
{
	char path[1200];

	for (; node; node = node->next) {
		snprintf(path, sizeof(path), "%s%s%s", outer, *outer ? "." : "", node->name);
		if (node->first)
			add_fields(text, node->first, path, separator);
		else if (text->len + strlen(path) + strlen(node->text) + 8 < sizeof(text->s))
			text_add(text, "%s=%s%s", path, node->text, separator);
	}
}

void fields_text(struct text *text, const struct map_value *value, const char *separator)
{
	text_clear(text);
	add_fields(text, value->nodes->first, "", separator);
}

int fields_survive(struct map_value *value, const struct map_context *context,
		   __u8 parameter[MAP_ENCODED_SIZE])
{
	static struct text before, after;
	static struct map_value again;
	struct map_code code;
	int len;

	len = map_encode(value, context, &code, parameter);
	if (len < 0)
		fail("encoding: %s", map_explain(value));
	if (map_decode(&again, context, value->role, &code.ident, parameter, len))
		fail("decoding %s: %s", hex(parameter, len), map_explain(&again));
	fields_text(&before, value, "\n");
	fields_text(&after, &again, "\n");
	check_string(before.s, after.s);
	return len;
}
