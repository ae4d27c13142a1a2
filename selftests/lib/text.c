// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

void text_clear(struct text *text)
{
	text->len = 0;
	text->s[0] = 0;
}

PRINTF(2, 0)
static void text_vadd(struct text *text, const char *fmt, va_list args)
{
	text->len += vsnprintf(text->s + text->len, sizeof(text->s) - text->len, fmt, args);
	CHECK(text->len < sizeof(text->s));
}

void text_vformat(struct text *text, const char *fmt, va_list args)
{
	text_clear(text);
	text_vadd(text, fmt, args);
}

void text_add(struct text *text, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	text_vadd(text, fmt, args);
	va_end(args);
}

void text_add_hex(struct text *text, const void *data, size_t len)
{
	static const char digits[] = "0123456789abcdef";
	const uint8_t *octet = data;

	CHECK(text->len + 2 * len < sizeof(text->s));
	for (; len; len--, octet++) {
		text->s[text->len++] = digits[*octet >> 4];
		text->s[text->len++] = digits[*octet & 0xf];
	}
	text->s[text->len] = 0;
}

void text_add_oid(struct text *text, const uint8_t *data, size_t len)
{
	unsigned long long arc = 0, root;
	bool first = true;

	for (size_t i = 0; i < len; i++) {
		arc = arc << 7 | (data[i] & 0x7f);
		if (data[i] & 0x80)
			continue;
		if (first) {
			root = arc < 80 ? arc / 40 : 2;
			text_add(text, "%llu", root);
			arc -= 40 * root;
		}
		text_add(text, ".%llu", arc);
		first = false;
		arc = 0;
	}
}

static struct text *next_scratch(void)
{
	static __thread struct text ring[16];
	static __thread unsigned int turn;
	struct text *text = &ring[turn++ % ARRAY_SIZE(ring)];

	text_clear(text);
	return text;
}

const char *hex(const void *data, size_t len)
{
	struct text *text = next_scratch();

	text_add_hex(text, data, len);
	return text->s;
}

const char *str(const char *fmt, ...)
{
	struct text *text = next_scratch();

	TEXT_FORMAT(text, fmt);
	return text->s;
}

const char *join(const char * const *parts)
{
	struct text *text = next_scratch();

	for (; *parts; parts++)
		text_add(text, "%s%s", text->len ? " " : "", *parts);
	return text->s;
}

uint64_t text_number(const char *text)
{
	char *end;
	uint64_t number = strtoull(text, &end, 0);

	if (end == text || *end)
		fail("\"%s\" is not a number", text);
	return number;
}

unsigned int word_index(const char *words, const char *word)
{
	unsigned int index = 0;

	for (size_t len; *words; words += len + !!words[len], index++) {
		len = strcspn(words, " ");
		if (len == strlen(word) && !memcmp(words, word, len))
			return index;
	}
	fail("no word \"%s\"", word);
}

const char *word_at(const char *words, unsigned int index)
{
	for (; index; index--, words++) {
		words = strchr(words, ' ');
		CHECK(words);
	}
	return str("%.*s", (int)strcspn(words, " "), words);
}
