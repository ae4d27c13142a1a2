// SPDX-License-Identifier: MIT
/*
 * Numbers: a few octets of indicators, then digits in pairs with the first one low.
 * As text they are the digits, then ",name=number" for each indicator that is unusual.
 */
#include <ctype.h>
#include <endian.h>
#include <stdio.h>

#include "number.h"

#define DIGITS_MAX	128
#define TBCD_FILLER	0xf
#define ISUP_ODD	0x80
#define TBCD		"0123456789*#abc"
#define ISUP		"0123456789abcdef"

struct indicator {
	const char *name;
	__u8 octet, shift, width;
};

enum parity {
	BY_FILLER,
	BY_ODD_BIT,	/* in @parity_at */
	BY_COUNT,	/* likewise */
};

struct plan {
	const char *alphabet;
	__u8 head;
	__u8 usual[4];
	enum parity parity;
	__u8 parity_at;
	struct indicator indicators[7];
};

static const struct plan tbcd = { TBCD };

/* TS 29.002 17.7.8: international, E.164. */
static const struct plan address = {
	TBCD, 1, { 0x91 },
	.indicators = { { "nai", 0, 4, 3 }, { "np", 0, 0, 4 }, { "ext", 0, 7, 1 } },
};

/* Q.763 3.9, 3.10, 3.39 and 3.44, 3.30, 3.26: the same, and provided by the network. */
static const struct plan called = {
	ISUP, 2, { 4, 0x10 }, BY_ODD_BIT, 0,
	{ { "nai", 0, 0, 7 }, { "np", 1, 4, 3 }, { "inn", 1, 7, 1 }, { "spare", 1, 0, 4 } },
};

static const struct plan calling = {
	ISUP, 2, { 4, 0x13 }, BY_ODD_BIT, 0,
	{ { "nai", 0, 0, 7 }, { "np", 1, 4, 3 }, { "incomplete", 1, 7, 1 },
	  { "presentation", 1, 2, 2 }, { "screening", 1, 0, 2 } },
};

static const struct plan redirecting = {
	ISUP, 2, { 4, 0x10 }, BY_ODD_BIT, 0,
	{ { "nai", 0, 0, 7 }, { "np", 1, 4, 3 }, { "presentation", 1, 2, 2 },
	  { "inn", 1, 7, 1 }, { "spare", 1, 0, 2 } },
};

static const struct plan location = {
	ISUP, 2, { 4, 0x13 }, BY_ODD_BIT, 0,
	{ { "nai", 0, 0, 7 }, { "np", 1, 4, 3 }, { "inn", 1, 7, 1 },
	  { "presentation", 1, 2, 2 }, { "screening", 1, 0, 2 } },
};

/* An additional calling party number. */
static const struct plan generic = {
	ISUP, 3, { 6, 4, 0x13 }, BY_ODD_BIT, 1,
	{ { "qualifier", 0, 0, 8 }, { "nai", 1, 0, 7 }, { "np", 2, 4, 3 },
	  { "incomplete", 2, 7, 1 }, { "presentation", 2, 2, 2 }, { "screening", 2, 0, 2 } },
};

/* T1.114.5: dialled, national, telephony numbering, BCD. */
static const struct plan ansi_digits = {
	ISUP, 4, { 1, 0, 0x21 }, BY_COUNT, 3,
	{ { "type", 0, 0, 8 }, { "nature", 1, 0, 8 }, { "np", 2, 4, 4 }, { "es", 2, 0, 4 } },
};

/* Q.850: the user's own, in ITU's coding. */
static const struct plan cause = {
	.head = 2, .usual = { 0x80, 0x80 },
	.indicators = { { "location", 0, 0, 4 }, { "standard", 0, 5, 2 } },
};

static unsigned int mask_of(const struct indicator *indicator)
{
	return (1 << indicator->width) - 1;
}

static int parse_indicators(struct coder *c, const struct plan *plan, const char *text, __u8 *head)
{
	const struct indicator *indicator;
	size_t len;
	__s64 number;

	while (*text) {
		if (*text++ != ',')
			return refuse(c, "expected digits");
		text += strspn(text, " ");
		len = strcspn(text, "=");
		for (indicator = plan->indicators; indicator->name; indicator++)
			if (strlen(indicator->name) == len && !memcmp(indicator->name, text, len))
				break;
		if (!indicator->name || !text[len])
			return refuse(c, "expected an indicator of this number, and \"=\"");
		text += len + 1;
		if (!take_integer(&text, &number) || number < 0 || number > mask_of(indicator))
			return refuse(c, "%s is from 0 to %u", indicator->name, mask_of(indicator));
		head[indicator->octet] &= ~(mask_of(indicator) << indicator->shift);
		head[indicator->octet] |= number << indicator->shift;
	}
	return 0;
}

static char *format_indicators(const struct plan *plan, const __u8 *head, char *text)
{
	const struct indicator *indicator;

	for (indicator = plan->indicators; indicator->name; indicator++) {
		__u8 octet = head[indicator->octet];

		if ((octet ^ plan->usual[indicator->octet]) >> indicator->shift &
		    mask_of(indicator))
			text += sprintf(text, ",%s=%u", indicator->name,
					octet >> indicator->shift & mask_of(indicator));
	}
	return text;
}

/* Returns how many digits there are. */
static int parse_number(struct coder *c, const struct plan *plan, const char *text, __u8 *octets)
{
	__u8 *digits = octets + plan->head;
	const char *found;
	int count;

	memcpy(octets, plan->usual, sizeof(plan->usual));
	text += *text == '+' && plan->head;
	for (count = 0; text[count]; count++) {
		found = strchr(plan->alphabet, tolower((unsigned char)text[count]));
		if (!found)
			break;
		if (count == DIGITS_MAX)
			return refuse(c, "more than %d digits", DIGITS_MAX);
		if (count % 2)
			digits[count / 2] |= (found - plan->alphabet) << 4;
		else
			digits[count / 2] = found - plan->alphabet;
	}
	if (plan->parity != BY_FILLER)
		octets[plan->parity_at] |= plan->parity == BY_COUNT ? count : count % 2 * ISUP_ODD;
	else if (count & 1)
		digits[count >> 1] |= TBCD_FILLER << 4;
	return text[count] ? parse_indicators(c, plan, text + count, octets) ?: count : count;
}

static int format_number(const struct plan *plan, const __u8 *data, size_t count, char *text)
{
	const char *alphabet = plan->alphabet;
	const __u8 *pair = data + plan->head;

	for (char *pos = text; pos < text + count; pos += 2) {
		size_t both = *pair++;

		pos[0] = alphabet[both & 0xf];
		pos[1] = alphabet[both >> 4];
	}
	/* The filler is where the alphabet ends. */
	if (memchr(text, '\0', count))
		return -1;
	text[count] = '\0';
	return format_indicators(plan, data, text + count) - text;
}

int address_parse(struct coder *c, const char *text, __u8 octets[SCALAR_MAX])
{
	return parse_number(c, &address, text, octets);
}

int address_format(const __u8 *data, size_t count, char *text)
{
	return format_number(&address, data, count, text);
}

static __noinline int number_parse(struct coder *c, const struct type *type, const char *text)
{
	int count = parse_number(c, type->scalar->plan, text, c->pos);

	return count < 0 ? count : type->scalar->plan->head + (count + 1) / 2;
}

static __noinline int number_format(struct coder *c, const struct type *type, const __u8 *data,
				    size_t len, char *text)
{
	const struct plan *plan = type->scalar->plan;
	int count = 2 * ((int)len - plan->head), done;

	if (count < 0 || count > DIGITS_MAX)
		return faulty(c, "%zu octets are no such number", len);
	if (plan->parity == BY_COUNT) {
		if ((data[plan->parity_at] + 1) / 2 != count / 2)
			return faulty(c, "it does not have %u digits", data[plan->parity_at]);
		count = data[plan->parity_at];
	} else if (count) {
		count -= plan->parity == BY_FILLER ? data[len - 1] >> 4 == TBCD_FILLER :
						     data[plan->parity_at] / ISUP_ODD;
	}
	done = format_number(plan, data, count, text);
	return done < 0 ? faulty(c, "a filler among its digits") : done;
}

/* Four characters, less '0' each, into two octets. Returns 0 if all were decimal digits. */
static inline __u32 pack_four(__u32 values, __u8 *pairs)
{
	__u32 packed = values | values >> 4;

	pairs[0] = packed;
	pairs[1] = packed >> 16;
	return (values | (values + 0x06060606)) & 0xf0f0f0f0;
}

/* A short cut for most of MAP's numbers: decimal digits with the usual indicators. */
static int decimal_parse(struct coder *c, const struct type *type, const char *text)
{
	const struct plan *plan = type->scalar->plan;
	__u8 *pairs = c->pos + plan->head;
	size_t left = c->text_len;
	const char *pos = text;
	__u32 values;

	if (left > DIGITS_MAX)
		return number_parse(c, type, text);
	*c->pos = *plan->usual;
	for (; left >= 4; left -= 4, pos += 4, pairs += 2) {
		memcpy(&values, pos, sizeof(values));
		if (pack_four(le32toh(values) ^ 0x30303030, pairs))
			return number_parse(c, type, text);
	}
	if (!left)
		return pairs - c->pos;

	values = 0;
	for (size_t i = left; i--;)
		values = values << 8 | (__u8)(pos[i] ^ '0');
	if (pack_four(values, pairs))
		return number_parse(c, type, text);
	if (left % 2)
		pairs[left / 2] |= TBCD_FILLER << 4;
	return pairs + (left + 1) / 2 - c->pos;
}

#define ROW(high, last) \
	[0x##high##0] = "0" last, "1" last, "2" last, "3" last, "4" last, \
			"5" last, "6" last, "7" last, "8" last, "9" last

/* By octet. Only those of two decimal digits have a second character. */
static const char decimal_pairs[256][2] = {
	ROW(0, "0"), ROW(1, "1"), ROW(2, "2"), ROW(3, "3"), ROW(4, "4"), ROW(5, "5"), ROW(6, "6"),
	ROW(7, "7"), ROW(8, "8"), ROW(9, "9"), ROW(f, ""),
};

static int decimal_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
			  char *text)
{
	const struct plan *plan = type->scalar->plan;
	const __u8 *pairs = data + plan->head;
	size_t count = len - plan->head, i = 0;

	if (len <= plan->head || count > DIGITS_MAX / 2 || (plan->head && *data != *plan->usual))
		return number_format(c, type, data, len, text);
	do
		memcpy(text + 2 * i, decimal_pairs[pairs[i]], 2);
	while (text[2 * i + 1] && ++i < count);
	if (i == count || (i == count - 1 && text[2 * i]))
		return 2 * i + (i != count);
	return number_format(c, type, data, len, text);
}

/* One with a recommendation or diagnostics is 0x and its octets. */
static int cause_parse(struct coder *c, const struct type *type, const char *text)
{
	__s64 number;

	if (!strncmp(text, "0x", 2))
		return parse_hex(c, text, c->pos, SCALAR_MAX);
	if (!take_integer(&text, &number) || number < 0 || number > 127)
		return refuse(c, "expected a cause from 0 to 127");
	memcpy(c->pos, cause.usual, cause.head);
	c->pos[1] |= number;
	return parse_indicators(c, &cause, text, c->pos) ?: cause.head;
}

static int cause_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
			char *text)
{
	if (len != cause.head || (data[0] & 0x90) != 0x80 || !(data[1] & 0x80))
		return 2 + format_hex(data, len, stpcpy(text, "0x"));
	return format_indicators(&cause, data, text + sprintf(text, "%u", data[1] & 0x7f)) - text;
}

/* TS 24.008 10.5.1.3: where the digits of MCC and MNC lie, in half octets. */
static const __u8 plmn_order[] = { 0, 1, 2, 4, 5, 3 };

/* MCC-MNC, then perhaps the area, then perhaps the cell. */
static int cell_parse(struct coder *c, const struct type *type, const char *text)
{
	size_t mcc = strspn(text, "0123456789"), mnc = 0, len = 3;
	__s64 number;

	if (!strncmp(text, "0x", 2))
		return parse_hex(c, text, c->pos, SCALAR_MAX);
	if (mcc == 3 && text[mcc] == '-')
		mnc = strspn(text + mcc + 1, "0123456789");
	if (mnc != 2 && mnc != 3)
		return refuse(c, "expected MCC-MNC, as in 001-01");
	memset(c->pos, 0, len);
	for (size_t i = 0; i < sizeof(plmn_order); i++) {
		int digit = i < mcc + mnc ? text[i + (i >= mcc)] - '0' : TBCD_FILLER;

		c->pos[plmn_order[i] / 2] |= digit << plmn_order[i] % 2 * 4;
	}
	for (text += mcc + 1 + mnc; *text; len += 2) {
		if (len == 7 || *text++ != '-' || !take_integer(&text, &number) || number >> 16)
			return refuse(c, "expected an area and a cell, each up to 65535");
		c->pos[len] = number >> 8;
		c->pos[len + 1] = number;
	}
	return len;
}

static int cell_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
		       char *text)
{
	char *pos = text;

	for (size_t i = 0; i < sizeof(plmn_order); i++) {
		int digit = len == 3 || len == 5 || len == 7 ?
			    data[plmn_order[i] / 2] >> plmn_order[i] % 2 * 4 & 0xf : 10;

		if (i == 3)
			*pos++ = '-';
		if (digit < 10)
			*pos++ = '0' + digit;
		else if (digit != TBCD_FILLER || i != 5)
			return 2 + format_hex(data, len, stpcpy(text, "0x"));
	}
	for (size_t i = 3; i < len; i += 2)
		pos += sprintf(pos, "-%u", data[i] << 8 | data[i + 1]);
	return pos - text;
}

#define NUMBER(name, plan) \
	{ name, number_parse, number_format, &(plan), MAP_STRING, TAG_OCTETS }

const struct scalar scalar_tbcd = {
	"tbcd", decimal_parse, decimal_format, &tbcd, MAP_STRING, TAG_OCTETS
};

const struct scalar scalar_address = {
	"address", decimal_parse, decimal_format, &address, MAP_STRING, TAG_OCTETS
};

const struct scalar scalar_called = NUMBER("isup-called", called);
const struct scalar scalar_calling = NUMBER("isup-calling", calling);
const struct scalar scalar_redirecting = NUMBER("isup-redirecting", redirecting);
const struct scalar scalar_location = NUMBER("isup-location", location);
const struct scalar scalar_generic = NUMBER("isup-generic", generic);
const struct scalar scalar_ansi_digits = NUMBER("ansi-digits", ansi_digits);

const struct scalar scalar_cause = {
	"cause", cause_parse, cause_format, NULL, MAP_STRING, TAG_OCTETS
};

const struct scalar scalar_cell = { "cell", cell_parse, cell_format, NULL, MAP_STRING, TAG_OCTETS };
