// SPDX-License-Identifier: MIT
#include <stdio.h>

#include "sms.h"

/* Holds the text of any one field. */
#define FIELD_SIZE	(3 * SEPTETS_MAX + 1)

struct reader {
	struct map_value *value;
	struct map_node *node;
	const __u8 *pos, *end;
	bool broken;
};

/* Past the end there are only zeros. */
static const __u8 *take(struct reader *r, size_t len)
{
	static const __u8 zeros[SCALAR_MAX + 1];

	r->broken |= len > (size_t)(r->end - r->pos);
	if (r->broken)
		return zeros;
	r->pos += len;
	return r->pos - len;
}

static struct map_node *add(struct reader *r, struct map_node *parent, const char *name,
			    enum map_kind kind, const char *text)
{
	struct map_node *node = parent ? map_add(r->value, parent, name, text) : NULL;

	if (node)
		node->kind = kind;
	return node;
}

static void add_number(struct reader *r, struct map_node *parent, const char *name, int number)
{
	char text[12];

	sprintf(text, "%d", number);
	add(r, parent, name, MAP_INTEGER, text);
}

static void add_hex(struct reader *r, const char *name, const __u8 *data, size_t len)
{
	char text[FIELD_SIZE];

	text[format_hex(data, len, text)] = '\0';
	add(r, r->node, name, MAP_OCTETS, text);
}

/* A text has no NUL, and half a pair of surrogates is no character. */
static bool is_text(const __u16 *units, unsigned int count, const char *text)
{
	__u16 again[SEPTETS_MAX];

	return units_from_text(ALPHABET_UCS2, &text, again, count) == (int)count &&
	       !memcmp(units, again, count * sizeof(*units));
}

static bool add_text(struct reader *r, const char *name, enum alphabet alphabet,
		     const __u8 *data, unsigned int first, unsigned int count)
{
	__u16 units[SEPTETS_MAX];
	char text[FIELD_SIZE];

	units_unpack(alphabet, data, first, units, count);
	text[units_to_text(alphabet, units, count, text)] = '\0';
	if (alphabet == ALPHABET_UCS2 && !is_text(units, count, text))
		return false;
	add(r, r->node, name, MAP_STRING, text);
	return true;
}

static void take_address(struct reader *r, const char *name, const char *alphanumeric)
{
	unsigned int count = *take(r, 1);
	const __u8 *data = take(r, 1 + (count + 1) / 2);
	bool is_name = (*data & 0xf0) == ALPHANUMERIC;
	char text[FIELD_SIZE];

	if (count <= ADDRESS_DIGITS_MAX && is_name && alphanumeric)
		add_text(r, alphanumeric, ALPHABET_GSM7, data + 1, 0, 4 * count / 7);
	else if (count <= ADDRESS_DIGITS_MAX && !is_name && address_format(data, count, text) >= 0)
		add(r, r->node, name, MAP_STRING, text);
	else
		r->broken = true;
}

static void take_time(struct reader *r, const char *name)
{
	const __u8 *data = take(r, TIME_SIZE);
	unsigned int numbers[TIME_SIZE];
	char text[64];

	for (size_t i = 0; i < TIME_SIZE; i++) {
		unsigned int tens = data[i] & (i == TIME_SIZE - 1 ? 0x7 : 0xf);

		numbers[i] = 10 * tens + (data[i] >> 4);
		r->broken |= data[i] >> 4 > 9 || (i < TIME_SIZE - 1 && numbers[i] > time_limits[i]);
	}
	sprintf(text, "20%02u-%02u-%02uT%02u:%02u:%02u%c%02u:%02u", numbers[0], numbers[1],
		numbers[2], numbers[3], numbers[4], numbers[5], data[6] & WEST ? '-' : '+',
		numbers[6] / 4, numbers[6] % 4 * 15);
	add(r, r->node, name, MAP_STRING, text);
}

/* Concatenation is found among the elements. The others stay octets. */
static void add_header(struct reader *r, const __u8 *pos, const __u8 *end)
{
	__u8 others[USER_DATA_MAX];
	struct map_node *part = NULL;
	size_t len = 0, size;

	for (; pos < end; pos += size) {
		size = end - pos > 1 ? 2 + pos[1] : 2;
		if (size > (size_t)(end - pos)) {
			r->broken = true;
			return;
		}
		if (part || pos[1] != (*pos == PART_8 ? 3 : *pos == PART_16 ? 4 : -1)) {
			memcpy(others + len, pos, size);
			len += size;
			continue;
		}
		part = add(r, r->node, "part", MAP_GROUP, "");
		add_number(r, part, "reference", *pos == PART_8 ? pos[2] : pos[2] << 8 | pos[3]);
		add_number(r, part, "number", pos[size - 1]);
		add_number(r, part, "of", pos[size - 2]);
	}
	if (len || !part)
		add_hex(r, "header", others, len);
}

static void take_user_data(struct reader *r, bool has_header, enum alphabet alphabet)
{
	unsigned int units = *take(r, 1), header = 0, skipped;
	unsigned int len = alphabet == ALPHABET_GSM7 ? (7 * units + 7) / 8 : units;
	const __u8 *data = take(r, len);

	if (has_header)
		header = len ? 1 + *data : 1;
	skipped = alphabet == ALPHABET_GSM7 ? (8 * header + 6) / 7 : header;
	r->broken |= len > USER_DATA_MAX || skipped > units;
	if (r->broken)
		return;
	if (header)
		add_header(r, data + 1, data + header);
	if (alphabet == ALPHABET_GSM7)
		add_text(r, "text", alphabet, data, skipped, units - skipped);
	else if (alphabet == ALPHABET_OCTETS || (len - header) % 2 ||
		 !add_text(r, "text", alphabet, data + header, 0, (len - header) / 2))
		add_hex(r, "data", data + header, len - header);
}

static void take_message(struct reader *r, __u8 first)
{
	enum first_octet type = first & MTI;
	__u8 set = type == MTI_DELIVER ? first ^ NO_MORE : first, coding;

	for (const struct flag *flag = flags[type]; flag->name; flag++)
		if (set & flag->bit)
			add(r, r->node, flag->name, MAP_BOOLEAN, "true");
	if (type == MTI_SUBMIT) {
		add_number(r, r->node, "reference", *take(r, 1));
		take_address(r, "destination", NULL);
	} else {
		take_address(r, "originator", "originatorName");
	}
	add_number(r, r->node, "protocol", *take(r, 1));
	coding = *take(r, 1);
	add_number(r, r->node, "coding", coding);
	if (type == MTI_DELIVER)
		take_time(r, "time");
	else if ((first & VPF) == VPF)
		take_time(r, "validUntil");
	else if ((first & VPF) == VPF_RELATIVE)
		add_number(r, r->node, "validity", *take(r, 1));
	else
		r->broken |= first & VPF;
	take_user_data(r, first & HAS_HEADER, alphabet_of_sms(coding));
}

int tpdu_decode(struct coder *c, const __u8 *data, size_t len, struct map_node *node)
{
	struct map_node *nodes = c->value->free_node;
	char *text = c->value->free_text;
	struct reader r = { c->value, NULL, data + 1, data + len };

	if (!len || len > TPDU_MAX)
		return faulty(c, "%zu octets are not from 1 to %d", len, TPDU_MAX);
	if ((*data & MTI) <= MTI_SUBMIT) {
		r.node = add(&r, node, *data & MTI ? "submit" : "deliver", MAP_GROUP, "");
		take_message(&r, *data);
		if (!r.broken && r.pos == r.end)
			return c->value->error;
	}
	c->value->free_node = nodes;
	c->value->free_text = text;
	node->first = NULL;
	r.node = node;
	add_hex(&r, "octets", data, len);
	return c->value->error;
}
