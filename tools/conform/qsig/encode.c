// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "common/hex.h"
#include "conform/util.h"
#include "encode.h"

#define FIELDS_MAX	5

#define PUT(out, ...) \
	encode_append(out, (const uint8_t[]){ __VA_ARGS__ }, sizeof((uint8_t[]){ __VA_ARGS__ }))

/* One part of a Facility element, cut at its colons. */
struct part {
	char	*fields[FIELDS_MAX + 1];
	size_t	count;
};

bool encode_append(struct octets *out, const void *data, size_t len)
{
	if (len > sizeof(out->data) - out->len)
		return false;
	memcpy(out->data + out->len, data, len);
	out->len += len;
	return true;
}

bool encode_hex(struct octets *out, char *text)
{
	char *piece;

	while ((piece = strsep(&text, "+"))) {
		uint8_t data[OCTETS_MAX];
		ssize_t len = hex_parse(strsep(&piece, "*"), data, sizeof(data), NULL);
		int64_t count = 1;

		if (len < 0 || (piece && !word_to_number(piece, 0, OCTETS_MAX, &count)))
			return false;
		while (count--)
			if (!encode_append(out, data, len))
				return false;
	}
	return true;
}

static bool put_tagged(struct octets *out, uint8_t tag, const void *data, size_t len)
{
	return len <= UINT8_MAX && (len < 0x80 ? PUT(out, tag, len) : PUT(out, tag, 0x81, len)) &&
	       encode_append(out, data, len);
}

static bool put_nested(struct octets *out, uint8_t tag, const struct octets *contents)
{
	return put_tagged(out, tag, contents->data, contents->len);
}

static bool put_integer(struct octets *out, uint8_t tag, const char *text)
{
	int64_t number;

	if (!word_to_number(text, INT16_MIN, INT16_MAX, &number))
		return false;
	if (number >= INT8_MIN && number <= INT8_MAX)
		return PUT(out, tag, 1, number);
	return PUT(out, tag, 2, number >> 8, number);
}

/* The place of @word in a list that ends with NULL, or -1. */
static int choose(const char *word, const char *const *choices)
{
	for (int i = 0; choices[i]; i++)
		if (!strcmp(word, choices[i]))
			return i;
	return -1;
}

/* end|any[:DIGITS] */
static bool put_entity(struct octets *out, uint8_t tag, const struct part *part)
{
	int type = choose(part->fields[1], (const char *[]){ "end", "any", NULL });
	const char *digits = part->fields[2];
	struct octets address = {};

	if (type < 0 || !PUT(out, tag, 1, type))
		return false;
	return !digits || (put_tagged(&address, 0x80, digits, strlen(digits)) &&
			   put_nested(out, 0xa1 + (tag & 0x0f), &address));
}

/* CODE[:HEX] */
static bool put_code(struct octets *out, char *const *fields)
{
	return put_integer(out, 0x02, fields[0]) && (!fields[1] || encode_hex(out, fields[1]));
}

static bool put_invoke(struct octets *out, const struct part *part)
{
	return put_integer(out, 0x02, part->fields[1]) && put_code(out, part->fields + 2);
}

static bool put_name(struct octets *out, const struct part *part)
{
	const char *text = part->fields[3];

	return put_integer(out, 0x02, part->fields[1]) && put_integer(out, 0x02, part->fields[2]) &&
	       put_tagged(out, 0x80, text, strlen(text));
}

static bool put_result(struct octets *out, const struct part *part)
{
	struct octets sequence = {};

	return put_integer(out, 0x02, part->fields[1]) &&
	       (!part->fields[2] ||
		(put_code(&sequence, part->fields + 2) && put_nested(out, 0x30, &sequence)));
}

static bool put_reject(struct octets *out, const struct part *part)
{
	int type = choose(part->fields[2],
			  (const char *[]){ "general", "invoke", "result", "error", NULL });

	return type >= 0 &&
	       (strcmp(part->fields[1], "none") ? put_integer(out, 0x02, part->fields[1]) :
						  PUT(out, 0x05, 0x00)) &&
	       put_integer(out, 0x80 + type, part->fields[3]);
}

static bool put_interpretation(struct octets *out, const struct part *part)
{
	int code = choose(part->fields[1], (const char *[]){ "discard", "clear", "reject", NULL });

	return code >= 0 && PUT(out, code);
}

static bool put_network_profile(struct octets *out, const struct part *part)
{
	int64_t profile;

	return word_to_number(part->fields[1], 0, INT8_MAX, &profile) && PUT(out, profile);
}

static bool put_raw(struct octets *out, const struct part *part)
{
	return encode_hex(out, part->fields[1]);
}

static bool put_source(struct octets *out, const struct part *part)
{
	return !out->len && put_entity(out, 0x80, part);
}

/* The source is an end PINX, unless "from" came just before. */
static bool put_destination(struct octets *out, const struct part *part)
{
	return (out->len || PUT(out, 0x80, 1, 0)) && put_entity(out, 0x82, part);
}

static const struct part_type {
	const char	*name;
	uint8_t		tag;		/* 0 for bare octets */
	size_t		min, max;	/* fields after the name */
	bool		(*put)(struct octets *contents, const struct part *part);
} part_types[] = {
	{ "profile", 0, 1, 1, put_raw },
	{ "from", 0, 1, 2, put_source },
	{ "to", 0xaa, 1, 2, put_destination },
	{ "network", 0x92, 1, 1, put_network_profile },
	{ "unknown", 0x8b, 1, 1, put_interpretation },
	{ "invoke", 0xa1, 2, 3, put_invoke },
	{ "name", 0xa1, 3, 3, put_name },
	{ "result", 0xa2, 1, 3, put_result },
	{ "error", 0xa3, 2, 3, put_invoke },
	{ "reject", 0xa4, 3, 3, put_reject },
	{ "raw", 0, 1, 1, put_raw },
};

static const struct part_type *read_part(char *text, struct part *part)
{
	*part = (struct part){};
	while (text && part->count < FIELDS_MAX)
		part->fields[part->count++] = strsep(&text, ":");
	for (size_t i = 0; part->count && i < ARRAY_SIZE(part_types); i++)
		if (!strcmp(part->fields[0], part_types[i].name) &&
		    part->count > part_types[i].min && part->count - 1 <= part_types[i].max)
			return &part_types[i];
	return NULL;
}

static bool put_facility(struct octets *out, char *text)
{
	struct octets contents = {};

	if (strncmp(text, "profile:", strlen("profile:")) && !PUT(out, 0x9f))
		return false;
	while (text) {
		struct part part;
		const struct part_type *type = read_part(strsep(&text, ","), &part);

		if (!type || (contents.len && type->put != put_destination) ||
		    !type->put(&contents, &part))
			return false;
		if (type->put == put_source)
			continue;
		if (type->tag ? !put_nested(out, type->tag, &contents) :
				!encode_append(out, contents.data, contents.len))
			return false;
		contents.len = 0;
	}
	return !contents.len;
}

static bool put_channel(struct octets *out, char *text)
{
	const char *number = strsep(&text, ",");
	int64_t channel;

	if (!strcmp(number, "signalling"))
		return !text && PUT(out, 0xac);
	return word_to_number(number, 0, 0x7f, &channel) && (!text || !strcmp(text, "preferred")) &&
	       PUT(out, text ? 0xa1 : 0xa9, 0x83, 0x80 | channel);
}

bool encode_value(struct octets *out, unsigned int id, char *text)
{
	int64_t number = 0;
	bool numeric = word_to_number(text, 0, 0x7f, &number);

	switch (id) {
	case Q931_BEARER:
		if (!strcmp(text, "cisc"))
			return PUT(out, 0xa8, 0x80);
		return !strcmp(text, "speech") && PUT(out, 0x80, 0x90, 0xa3);
	case Q931_CAUSE:
	case Q931_PROGRESS:
		return numeric && PUT(out, 0x81, 0x80 | number);
	case Q931_STATE:
		return numeric && PUT(out, number);
	case Q931_NOTIFICATION:
	case Q931_TRANSIT:
		return numeric && PUT(out, 0x80 | number);
	case Q931_CHANNEL:
		return put_channel(out, text);
	case Q931_FACILITY:
		return put_facility(out, text);
	case Q931_CONNECTED:
	case Q931_CALLING:
	case Q931_CALLED:
		return PUT(out, 0x80) && encode_append(out, text, strlen(text));
	case Q931_RESTART_CLASS:
		if (!strcmp(text, "all"))
			return PUT(out, 0x87);
		return !strcmp(text, "channel") && PUT(out, 0x80);
	default:
		return false;
	}
}

bool encode_element(struct octets *out, unsigned int id, const struct octets *contents)
{
	if (id >> 8 && !PUT(out, Q931_LOCKING_SHIFT | id >> 8))
		return false;
	if (id & 0x80)
		return !contents->len && PUT(out, id);
	return contents->len <= UINT8_MAX && PUT(out, id, contents->len) &&
	       encode_append(out, contents->data, contents->len);
}
