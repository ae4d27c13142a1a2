// SPDX-License-Identifier: MIT
/* USSD strings, and the data coding scheme that comes before one. */
#include <stdio.h>

#include "alphabet.h"
#include "scalar.h"

#define SEPTETS_MAX	(SCALAR_MAX * 8 / 7)

/* No language, or UCS-2 without a class. */
const char *ussd_coding_for(const char *text)
{
	return alphabet_for(text) == ALPHABET_GSM7 ? "15" : "72";
}

static int coding_parse(struct coder *c, const struct type *type, const char *text)
{
	__s64 number = 0;
	int err = parse_integer(c, text, 0, 0xff, &number);

	c->coding = number;
	*c->pos = number;
	return err ?: 1;
}

static int coding_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
			 char *text)
{
	c->coding = *data;
	return sprintf(text, "%u", *data);
}

/*
 * TS 23.038 6.1.2.3.1: seven spare bits would read as "@", so they hold a carriage
 * return. One of the text's own in that place is doubled.
 */
static int ussd_parse(struct coder *c, const struct type *type, const char *text)
{
	enum alphabet alphabet = alphabet_of_ussd(c->coding);
	bool septets = alphabet == ALPHABET_GSM7;
	__u16 units[SEPTETS_MAX];
	int count, len;

	if (alphabet == ALPHABET_OCTETS)
		return parse_hex(c, text, c->pos, SCALAR_MAX);
	count = units_from_text(alphabet, &text, units, septets ? SEPTETS_MAX - 1 : SCALAR_MAX / 2);
	if (count < 0)
		return refuse(c, "%s", units_strerror(count));
	if (*text)
		return refuse(c, "too long");
	if (septets && (count % 8 == 7 || (count && count % 8 == 0 && units[count - 1] == '\r')))
		units[count++] = '\r';
	len = septets ? (7 * count + 7) / 8 : 2 * count;
	memset(c->pos, 0, len);
	units_pack(alphabet, units, count, c->pos, 0);
	return len;
}

static int ussd_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
		       char *text)
{
	enum alphabet alphabet = alphabet_of_ussd(c->coding);
	bool septets = alphabet == ALPHABET_GSM7;
	unsigned int count = septets ? 8 * len / 7 : len / 2;
	__u16 units[SEPTETS_MAX];

	if (alphabet == ALPHABET_OCTETS)
		return format_hex(data, len, text);
	if (!septets && len % 2)
		return faulty(c, "an odd number of octets is not UCS-2");
	units_unpack(alphabet, data, 0, units, count);
	if (septets && count > 1 && units[count - 1] == '\r' &&
	    (count % 8 == 0 || (count % 8 == 1 && units[count - 2] == '\r')))
		count--;
	return units_to_text(alphabet, units, count, text);
}

const struct scalar scalar_coding = {
	"coding", coding_parse, coding_format, NULL, MAP_INTEGER, TAG_OCTETS
};

const struct scalar scalar_ussd = { "ussd", ussd_parse, ussd_format, NULL, MAP_STRING, TAG_OCTETS };
