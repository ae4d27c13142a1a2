// SPDX-License-Identifier: GPL-2.0
/*
 * Three octets pick an entry, a context and what to do with the rest: decode it as an
 * argument or a result, or set fields from its lines. What decodes must encode to the
 * same fields, and what encodes must decode.
 */
#include <stdlib.h>

#include "fields.h"
#include "fuzz/fuzz.h"
#include "map/catalogue.h"

static struct map_value value, again;

static void decode(const struct map_context *context, enum tcap_rec_type role,
		   const struct entry *entry, const uint8_t *data, size_t size)
{
	__u8 parameter[MAP_ENCODED_SIZE];
	int err = map_decode(&value, context, role, &entry->code.ident, data, size);
	struct map_code code;

	if (err) {
		CHECK(err == -EBADMSG || err == -EMSGSIZE || err == -ENOENT);
		CHECK(*value.fault.reason && value.fault.offset <= (int)size);
		return;
	}
	/* Shortest forms can still be longer: a definite length, or a character's escape. */
	err = map_encode(&value, context, &code, parameter);
	if (err != -EMSGSIZE)
		fields_survive(&value, context, parameter);
}

static void encode(const struct map_context *context, enum tcap_rec_type role,
		   const struct entry *entry, char *lines)
{
	__u8 parameter[MAP_ENCODED_SIZE];
	struct map_sms_parts parts;
	struct map_code code;
	char *line;
	int len;

	if (!map_sms_split(lines, &parts))
		CHECK_EQ(strlen(lines), parts.ends[parts.count - 1]);
	map_start(&value, role, entry->name);
	while ((line = strsep(&lines, "\n"))) {
		const char *path = strsep(&line, "=");

		map_set(&value, path, line ?: "");
	}
	len = map_encode(&value, context, &code, parameter);
	CHECK(len <= TCAP_WIRE_MAX && (len >= 0 || *map_explain(&value)));
	if (len >= 0)
		map_decode(&again, context, role, &code.ident, parameter, len);
}

/* It is never published, so each input starts from the built-in descriptions. */
static void describe(const char *text)
{
	struct catalogue *all = (struct catalogue *)catalogue_get();
	struct extent used = all->used;
	struct map_fault fault;

	if (description_read(all, &used, text, &fault))
		CHECK(fault.offset > 0 && *fault.reason);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	const struct catalogue *all = catalogue_get();
	const struct map_context *context;
	const struct entry *entry;
	enum tcap_rec_type role;
	char *text;

	if (size < 3)
		return 0;
	entry = &all->entries[data[0] % all->used.entries];
	context = &all->contexts[data[1] % all->used.contexts];
	role = data[2] & 1 && entry->role == TCAP_INVOKE ? TCAP_RESULT : entry->role;
	text = strndup((const char *)data + 3, size - 3);
	if (data[0] == '#')
		describe(text);
	if (data[2] & 2)
		encode(context, role, entry, text);
	else
		decode(context, role, entry, data + 3, size - 3);
	free(text);
	return 0;
}
