// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "bytes.h"
#include "text.h"

#define NESTING_MAX	16
#define ANY_OCTET	0x100

struct parser {
	uint16_t octets[BYTES_MAX];
	size_t len;
	size_t starts[NESTING_MAX];
	size_t depth;
};

static void insert(struct parser *p, size_t at, uint16_t octet)
{
	CHECK(p->len < BYTES_MAX && at <= p->len);
	memmove(p->octets + at + 1, p->octets + at, (p->len++ - at) * sizeof(octet));
	p->octets[at] = octet;
}

static void close_group(struct parser *p, char bracket)
{
	size_t start, len;

	CHECK(p->depth);
	start = p->starts[--p->depth];
	len = p->len - start;
	if (bracket == ']') {
		insert(p, start + 2, (len + 2) & 0xff);
		insert(p, start + 2, (len + 2) >> 8);
		while ((p->len - start) % 4)
			insert(p, p->len, 0);
		return;
	}
	CHECK(bracket == '}' || len <= 0xff);
	insert(p, start, len & 0xff);
	if (len > 0xff)
		insert(p, start, len >> 8);
	if (bracket == '}' && len > 0x7f)
		insert(p, start, len > 0xff ? 0x82 : 0x81);
}

static const char *repeat(struct parser *p, const char *pos)
{
	unsigned long count;
	uint16_t octet;
	char *end;

	CHECK(p->len);
	octet = p->octets[--p->len];
	for (count = strtoul(pos, &end, 10); count; count--)
		insert(p, p->len, octet);
	return end;
}

static int nibble(char digit)
{
	return digit <= '9' ? digit - '0' : tolower(digit) - 'a' + 10;
}

static void parse(struct parser *p, const char *pos)
{
	p->len = 0;
	p->depth = 0;
	while (*pos) {
		if (isxdigit(pos[0]) && isxdigit(pos[1])) {
			insert(p, p->len, nibble(pos[0]) << 4 | nibble(pos[1]));
			pos += 2;
		} else if (pos[0] == '.' && pos[1] == '.') {
			insert(p, p->len, ANY_OCTET);
			pos += 2;
		} else if (strchr("{([", *pos)) {
			CHECK(p->depth < NESTING_MAX);
			p->starts[p->depth++] = p->len;
			pos++;
		} else if (strchr("})]", *pos)) {
			close_group(p, *pos++);
		} else if (*pos == '*') {
			pos = repeat(p, pos + 1);
		} else if (*pos++ != ' ') {
			fail("bad notation at \"%s\"", pos - 1);
		}
	}
	CHECK(!p->depth);
}

struct bytes bytes(const char *fmt, ...)
{
	struct bytes result;
	struct parser p;
	struct text text;

	TEXT_FORMAT(&text, fmt);
	parse(&p, text.s);
	for (result.len = 0; result.len < p.len; result.len++)
		result.data[result.len] = p.octets[result.len];
	return result;
}

struct bytes bytes_from(const void *data, size_t len)
{
	struct bytes result;

	CHECK(len <= BYTES_MAX);
	result.len = len;
	if (len)
		memcpy(result.data, data, len);
	return result;
}

bool bytes_match(const struct bytes *seen, const char *pattern)
{
	struct parser p;

	parse(&p, pattern);
	if (p.len != seen->len)
		return false;
	for (size_t i = 0; i < p.len; i++) {
		if (p.octets[i] != ANY_OCTET && p.octets[i] != seen->data[i])
			return false;
	}
	return true;
}

void check_bytes(const struct bytes *seen, const char *fmt, ...)
{
	struct text pattern;

	TEXT_FORMAT(&pattern, fmt);
	if (!bytes_match(seen, pattern.s))
		fail("\n#     expected %s\n#     but got  %s", pattern.s,
		     hex(seen->data, seen->len));
}

uint32_t bytes_number(const struct bytes *from, size_t offset, size_t len)
{
	uint32_t number = 0;

	CHECK(offset + len <= from->len);
	while (len--)
		number = number << 8 | from->data[offset++];
	return number;
}
