// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <time.h>

#include "sms.h"

/* After a failure each further step does nothing. */
struct writer {
	struct coder *c;
	const struct map_node *node;
	__u8 *pos;
	int err;
};

static const char *text_of(const struct writer *w, const char *path)
{
	const struct map_node *node = w->err ? NULL : node_child(w->node, path);

	return node ? node->text : NULL;
}

static int checked(struct writer *w, int result, const char *path)
{
	if (result >= 0 || w->err)
		return result < 0 ? 0 : result;
	w->err = value_fail_in(w->c->value, -result, path);
	return 0;
}

static void reject(struct writer *w, const char *path, const char *reason)
{
	if (!w->err)
		checked(w, refuse(w->c, "%s", reason), path);
}

static int number_of(struct writer *w, const char *path, int max, int otherwise)
{
	const char *text = text_of(w, path);
	__s64 number = otherwise;

	if (text)
		checked(w, parse_integer(w->c, text, 0, max, &number), path);
	else if (otherwise < 0)
		reject(w, path, "missing");
	return w->err ? 0 : number;
}

static int put_units(struct writer *w, const char *path, enum alphabet alphabet, int first,
		     int max)
{
	const char *text = text_of(w, path) ?: "";
	__u16 units[SEPTETS_MAX];
	int count = units_from_text(alphabet, &text, units, max);

	if (count < 0 || *text) {
		reject(w, path, count < 0 ? units_strerror(count) : "too long");
		return 0;
	}
	units_pack(alphabet, units, count, w->pos, first);
	return count;
}

static void put_address(struct writer *w, const char *path, const char *name_path)
{
	const char *text = text_of(w, path);
	__u8 *len = w->pos++;

	if (name_path && text_of(w, name_path)) {
		if (text)
			reject(w, name_path, "give a number or a name, not both");
		*w->pos++ = ALPHANUMERIC;
		*len = (7 * put_units(w, name_path, ALPHABET_GSM7, 0, NAME_SEPTETS_MAX) + 3) / 4;
	} else if (text) {
		__u8 octets[SCALAR_MAX] = {};

		*len = checked(w, address_parse(w->c, text, octets), path);
		if (*len > ADDRESS_DIGITS_MAX)
			reject(w, path, "more than 20 digits");
		*len = w->err ? 0 : *len;
		memcpy(w->pos++, octets, 1 + (*len + 1) / 2);
	} else {
		reject(w, path, "missing");
	}
	w->pos += (*len + 1) / 2;
}

/* As 2026-12-20T09:30:00+01:00, or with Z. Absent, it is now. */
static void put_time(struct writer *w, const char *path)
{
	static const char shape[] = "2000-00-00T00:00:00+00:00";
	const char *given = text_of(w, path);
	char text[sizeof(shape) + 1];
	__u8 numbers[TIME_SIZE + 1];
	time_t now = time(NULL);
	bool sound, west;
	struct tm tm;

	if (!given)
		strftime(text, sizeof(text), "%FT%TZ", gmtime_r(&now, &tm));
	else
		snprintf(text, sizeof(text), "%s", given);
	if (strlen(text) == 20 && text[19] == 'Z')
		memcpy(text + 19, shape + 19, sizeof(shape) - 19);
	sound = strlen(text) == strlen(shape) && !strncmp(text, shape, 2);
	west = sound && text[19] == '-';
	for (size_t i = 2; sound && shape[i]; i++)
		sound = shape[i] == '0' ? text[i] >= '0' && text[i] <= '9' :
					  text[i] == shape[i] || (i == 19 && west);
	for (size_t i = 0; sound && i < sizeof(numbers); i++) {
		numbers[i] = 10 * (text[2 + 3 * i] - '0') + text[3 + 3 * i] - '0';
		sound = numbers[i] <= time_limits[i];
	}
	if (!sound || numbers[TIME_SIZE] % 15) {
		reject(w, path, "expected a time such as 2026-12-20T09:30:00+01:00");
		return;
	}
	numbers[TIME_SIZE - 1] = 4 * numbers[TIME_SIZE - 1] + numbers[TIME_SIZE] / 15;
	for (size_t i = 0; i < TIME_SIZE; i++)
		*w->pos++ = numbers[i] % 10 << 4 | numbers[i] / 10;
	w->pos[-1] |= west ? WEST : 0;
}

/* Returns its size with its length octet, or 0 if there is none. */
static int put_header(struct writer *w)
{
	const char *others = text_of(w, "header");
	__u8 *pos = w->pos + 1;

	if (text_of(w, "part")) {
		int reference = number_of(w, "part.reference", 0xffff, -1);

		*pos++ = reference > 0xff ? PART_16 : PART_8;
		*pos++ = reference > 0xff ? 4 : 3;
		if (reference > 0xff)
			*pos++ = reference >> 8;
		*pos++ = reference;
		*pos++ = number_of(w, "part.of", 0xff, -1);
		*pos++ = number_of(w, "part.number", 0xff, -1);
	} else if (!others) {
		return 0;
	}
	if (others)
		pos += checked(w, parse_hex(w->c, others, pos, w->pos + USER_DATA_MAX - pos),
			       "header");
	*w->pos = pos - w->pos - 1;
	return pos - w->pos;
}

static void put_user_data(struct writer *w, __u8 *first, __u8 coding)
{
	enum alphabet alphabet = alphabet_of_sms(coding);
	const char *data = text_of(w, "data");
	__u8 *len = w->pos++;
	int header = put_header(w), skipped = (8 * header + 6) / 7;

	*first |= header ? HAS_HEADER : 0;
	if (data && (alphabet == ALPHABET_GSM7 || text_of(w, "text")))
		reject(w, "data", "not with text, nor with a 7-bit coding");
	if (alphabet == ALPHABET_OCTETS && text_of(w, "text"))
		reject(w, "text", "this coding takes data");
	if (alphabet == ALPHABET_GSM7) {
		*len = skipped + put_units(w, "text", alphabet, skipped, SEPTETS_MAX - skipped);
		w->pos += (7 * *len + 7) / 8;
		return;
	}
	w->pos += header;
	if (data)
		w->pos += checked(w, parse_hex(w->c, data, w->pos, USER_DATA_MAX - header), "data");
	else
		w->pos += 2 * put_units(w, "text", ALPHABET_UCS2, 0, (USER_DATA_MAX - header) / 2);
	*len = w->pos - len - 1;
}

static __u8 usual_coding(const struct writer *w)
{
	if (text_of(w, "data"))
		return CODING_OCTETS;
	return alphabet_for(text_of(w, "text") ?: "") == ALPHABET_GSM7 ? 0 : CODING_UCS2;
}

static void put_message(struct writer *w, enum first_octet type)
{
	__u8 *first = w->pos++, coding;

	*first = type == MTI_DELIVER ? type | NO_MORE : type;
	for (const struct flag *flag = flags[type]; flag->name; flag++)
		if (text_of(w, flag->name) &&
		    checked(w, parse_truth(w->c, text_of(w, flag->name)), flag->name))
			*first ^= flag->bit;
	if (type == MTI_SUBMIT) {
		*w->pos++ = number_of(w, "reference", 0xff, 0);
		put_address(w, "destination", NULL);
	} else {
		put_address(w, "originator", "originatorName");
	}
	*w->pos++ = number_of(w, "protocol", 0xff, 0);
	coding = number_of(w, "coding", 0xff, usual_coding(w));
	*w->pos++ = coding;
	if (type == MTI_DELIVER) {
		put_time(w, "time");
	} else if (text_of(w, "validUntil")) {
		if (text_of(w, "validity"))
			reject(w, "validity", "not with validUntil");
		*first |= VPF;
		put_time(w, "validUntil");
	} else if (text_of(w, "validity")) {
		*first |= VPF_RELATIVE;
		*w->pos++ = number_of(w, "validity", 0xff, 0);
	}
	put_user_data(w, first, coding);
}

static const struct type *type_named(const struct type *type, __u64 key)
{
	for (unsigned int i = 0; i < type->count; i++)
		if (type->members[i].key == key)
			return type->members[i].type;
	return NULL;
}

/* Only "part" has fields inside it. */
static int check_names(struct coder *c, const struct type *type, const struct map_node *message)
{
	int err = encode_check_names(c, type, message);

	for (const struct map_node *node = message->first; node && !err; node = node->next) {
		if (node->first)
			err = encode_check_names(c, type_named(type, node->key), node);
		if (err)
			value_fail_in(c->value, -err, node->name);
	}
	return err;
}

int tpdu_encode(struct coder *c, const struct type *type, const struct map_node *node)
{
	struct writer w = { c, node->first, c->pos };
	int err = encode_check_names(c, type, node);

	if (err)
		return err;
	if (!w.node || w.node->next)
		return refuse(c, "expected one of deliver, submit and octets");
	memset(c->pos, 0, TPDU_MAX);
	if (w.node->key == key_of("octets")) {
		w.pos += checked(&w, parse_hex(c, w.node->text, w.pos, TPDU_MAX), "octets");
		if (w.pos == c->pos || w.node->first)
			reject(&w, "octets", "expected 1 to 200 octets");
	} else {
		w.err = check_names(c, type_named(type, w.node->key), w.node);
		put_message(&w, w.node->key == key_of("submit") ? MTI_SUBMIT : MTI_DELIVER);
		if (w.err)
			value_fail_in(c->value, -w.err, w.node->name);
	}
	c->pos = w.pos;
	return w.err;
}

int map_sms_split(const char *text, struct map_sms_parts *parts)
{
	enum alphabet alphabet = alphabet_for(text);
	int bits = alphabet == ALPHABET_GSM7 ? 7 : 16, count;
	__u16 units[SEPTETS_MAX];
	const char *pos = text;

	parts->coding = alphabet == ALPHABET_GSM7 ? 0 : CODING_UCS2;
	parts->count = 1;
	count = units_from_text(alphabet, &pos, units, 8 * USER_DATA_MAX / bits);
	parts->ends[0] = pos - text;
	if (count < 0 || !*pos)
		return count < 0 ? count : 0;
	for (pos = text, parts->count = 0; *pos; parts->ends[parts->count++] = pos - text) {
		if (parts->count == MAP_SMS_PARTS_MAX)
			return -EMSGSIZE;
		count = units_from_text(alphabet, &pos, units,
					8 * (USER_DATA_MAX - PART_HEADER) / bits);
		if (count < 0)
			return count;
	}
	return 0;
}
