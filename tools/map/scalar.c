// SPDX-License-Identifier: MIT
/* ASN.1's own simple types. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "scalar.h"

#define BITS_MAX	256
#define LENGTH_WORD	"length="

static int hex_digit(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 'a' - 'A';
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

int parse_hex(struct coder *c, const char *text, __u8 *octets, size_t size)
{
	size_t len = 0;

	if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
		text += 2;
	for (; *text; text += 2) {
		text += strspn(text, " :");
		if (!*text)
			break;
		if (hex_digit(text[0]) < 0 || hex_digit(text[1]) < 0)
			return refuse(c, "expected pairs of hex digits");
		if (len == size)
			return value_fail(c->value, EMSGSIZE, "too long");
		octets[len++] = hex_digit(text[0]) * 16 + hex_digit(text[1]);
	}
	return len;
}

int format_hex(const __u8 *data, size_t len, char *text)
{
	for (size_t i = 0; i < len; i++) {
		*text++ = "0123456789abcdef"[data[i] >> 4];
		*text++ = "0123456789abcdef"[data[i] & 0xf];
	}
	return 2 * len;
}

bool take_integer(const char **text, __s64 *number)
{
	const char *digits = *text + (**text == '-');
	int saved = errno;
	bool fits;
	char *end;

	if (!isdigit((unsigned char)*digits))
		return false;
	errno = 0;
	*number = strtoll(*text, &end, strncasecmp(digits, "0x", 2) ? 10 : 16);
	fits = !errno;
	errno = saved;
	*text = end;
	return fits;
}

int parse_integer(struct coder *c, const char *text, __s64 min, __s64 max, __s64 *number)
{
	if (take_integer(&text, number) && !*text && *number >= min && *number <= max)
		return 0;
	return refuse(c, "expected a number from %lld to %lld", min, max);
}

int parse_truth(struct coder *c, const char *text)
{
	static const char *const words[] = { "true", "false", "yes", "no", "on", "off", "1", "0" };

	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++)
		if (!strcasecmp(text, words[i]))
			return !(i % 2);
	return refuse(c, "expected true or false");
}

static int put_signed(__u8 *pos, __s64 number)
{
	int len = 1;

	while (len < 8 && number >> (8 * len - 1) != number >> 63)
		len++;
	for (int i = 0; i < len; i++)
		pos[i] = number >> 8 * (len - 1 - i);
	return len;
}

static int get_signed(struct coder *c, const __u8 *data, size_t len, size_t max, __s64 *number)
{
	__u64 bits;

	if (!len || len > max)
		return faulty(c, "%zu octets are no number", len);
	bits = *data & 0x80 ? ~0ULL : 0;
	while (len--)
		bits = bits << 8 | *data++;
	*number = bits;
	return 0;
}

static int integer_parse(struct coder *c, const struct type *type, const char *text)
{
	__s64 number = 0;

	return parse_integer(c, text, type->min, type->max, &number) ?: put_signed(c->pos, number);
}

static int integer_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
			  char *text)
{
	__s64 number = 0;
	int err = get_signed(c, data, len, sizeof(number), &number);

	if (!err && (number < type->min || number > type->max))
		err = faulty(c, "%lld is not from %lld to %lld", number, type->min, type->max);
	return err ?: sprintf(text, "%lld", number);
}

static int boolean_parse(struct coder *c, const struct type *type, const char *text)
{
	int truth = c->text_len == 4 && !memcmp(text, "true", 4) ? 1 : parse_truth(c, text);

	*c->pos = truth ? 0xff : 0;
	return truth < 0 ? truth : 1;
}

static int boolean_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
			  char *text)
{
	return (!len || *data ? stpcpy(text, "true") : stpcpy(text, "false")) - text;
}

/* A sequence leaves out a NULL that is false. */
static int null_parse(struct coder *c, const struct type *type, const char *text)
{
	int truth = *text ? parse_truth(c, text) : 1;

	return truth ? (truth < 0 ? truth : 0) : refuse(c, "can only be true");
}

static int octets_parse(struct coder *c, const struct type *type, const char *text)
{
	int len = parse_hex(c, text, c->pos, c->start + TCAP_WIRE_MAX + 16 - c->pos);

	if (len > 0 && type->constructed && !element_is_series(c->pos, c->pos + len))
		return refuse(c, "expected whole BER elements");
	return len;
}

static int octets_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
			 char *text)
{
	if (type->constructed && !element_is_series(data, data + len))
		return faulty(c, "its contents are not BER");
	return format_hex(data, len, text);
}

static int oid_parse(struct coder *c, const struct type *type, const char *text)
{
	struct tcap_ident ident;

	if (tcap_parse_ident(text, &ident) || ident.form != TCAP_CODE_OID)
		return refuse(c, "expected an object identifier");
	memcpy(c->pos, ident.oid, ident.oid_len);
	return ident.oid_len;
}

static int oid_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
		      char *text)
{
	struct tcap_ident ident = { .form = TCAP_CODE_OID, .oid_len = len };

	if (len <= TCAP_OID_MAX) {
		memcpy(ident.oid, data, len);
		if (isdigit((unsigned char)*tcap_format_ident(&ident, text)))
			return strlen(text);
	}
	return faulty(c, "not an object identifier");
}

/* A name, or the number of a value that has none. */
static int parse_named(struct coder *c, const struct type *type, const char *text, __s64 min,
		       __s64 max, __s64 *number)
{
	const struct member *member;
	__u64 key = key_of(text);
	char names[128] = "";
	size_t len = 0;

	if (*text == '-' || isdigit((unsigned char)*text))
		return parse_integer(c, text, min, max, number);
	for (member = type->members; member < type->members + type->count; member++) {
		*number = member->number;
		if (member->key == key)
			return 0;
	}
	for (member = type->members; member < type->members + type->count; member++)
		if (len + strlen(member->name) + 3 < sizeof(names))
			len += sprintf(names + len, "%s, ", member->name);
	return refuse(c, "expected %sor a number", names);
}

static int format_named(const struct type *type, __s64 number, char *text)
{
	for (unsigned int i = 0; i < type->count; i++)
		if (type->members[i].number == number)
			return stpcpy(text, type->members[i].name) - text;
	return sprintf(text, "%lld", number);
}

static int enum_parse(struct coder *c, const struct type *type, const char *text)
{
	__s64 number = 0;

	return parse_named(c, type, text, -0x80000000LL, 0x7fffffff, &number) ?:
	       put_signed(c->pos, number);
}

static int enum_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
		       char *text)
{
	__s64 number = 0;

	return get_signed(c, data, len, sizeof(__s32), &number) ?: format_named(type, number, text);
}

/* A bit string is as long as its last bit and its type's least size ask, or as length= says. */
static int bits_parse(struct coder *c, const struct type *type, const char *text)
{
	__s64 bit = 0, used = 0, length = -1;
	char word[NAME_MAX_LEN + 2];
	size_t len;
	int err;

	memset(c->pos, 0, 1 + BITS_MAX / 8);
	for (; *text; text += len + (text[len] == ',')) {
		text += strspn(text, " ");
		len = strcspn(text, ",");
		snprintf(word, sizeof(word), "%.*s", (int)len, text);
		if (!strncmp(word, LENGTH_WORD, strlen(LENGTH_WORD))) {
			err = parse_integer(c, word + strlen(LENGTH_WORD), 0, BITS_MAX, &length);
		} else {
			err = parse_named(c, type, word, 0, BITS_MAX - 1, &bit);
			if (!err)
				c->pos[1 + bit / 8] |= 0x80 >> bit % 8;
			used = bit < used ? used : bit + 1;
		}
		if (err)
			return err;
	}
	if (length < 0)
		length = used < type->min ? type->min : used;
	if (length < used)
		return refuse(c, "bit %lld is beyond the length", used - 1);
	*c->pos = -length & 7;
	return 1 + (length + 7) / 8;
}

static int bits_format(struct coder *c, const struct type *type, const __u8 *data, size_t len,
		       char *text)
{
	int length = len ? 8 * ((int)len - 1) - *data : -1, used = 0, at = 0;

	if (length < 0 || *data > 7 || length > BITS_MAX)
		return faulty(c, "not a bit string of up to %d bits", BITS_MAX);
	for (int bit = 0; bit < length; bit++) {
		if (!(data[1 + bit / 8] & 0x80 >> bit % 8))
			continue;
		if (at > TEXT_SLACK - 2 * NAME_MAX_LEN)
			return faulty(c, "too many bits are set");
		if (at)
			text[at++] = ',';
		at += format_named(type, bit, text + at);
		used = bit + 1;
	}
	if (length != (used < type->min ? type->min : used))
		at += sprintf(text + at, "%s" LENGTH_WORD "%d", at ? "," : "", length);
	return at;
}

const struct scalar scalar_integer = {
	"integer", integer_parse, integer_format, NULL, MAP_INTEGER, TAG_INTEGER
};

const struct scalar scalar_boolean = {
	"boolean", boolean_parse, boolean_format, NULL, MAP_BOOLEAN, TAG_BOOLEAN
};

const struct scalar scalar_null = {
	"null", null_parse, boolean_format, NULL, MAP_BOOLEAN, TAG_NULL
};

const struct scalar scalar_octets = {
	"octets", octets_parse, octets_format, NULL, MAP_OCTETS, TAG_OCTETS
};

const struct scalar scalar_opaque = {
	"opaque", octets_parse, octets_format, NULL, MAP_OCTETS, TAG_SEQUENCE
};

const struct scalar scalar_oid = { "oid", oid_parse, oid_format, NULL, MAP_STRING, TAG_OID };

const struct scalar scalar_enum = {
	"enum", enum_parse, enum_format, NULL, MAP_STRING, TAG_ENUMERATED
};

const struct scalar scalar_bits = { "bits", bits_parse, bits_format, NULL, MAP_STRING, TAG_BITS };
