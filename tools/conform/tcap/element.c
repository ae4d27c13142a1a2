// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "conform/util.h"
#include "element.h"

#define CONSTRUCTED	0x20
#define HIGH_TAG	0x1f
#define MORE		0x80
#define INDEFINITE	UINT32_MAX

static bool take_header(struct view *view, uint8_t *tag, uint32_t *len)
{
	uint32_t octet;

	if (!view_take_number(view, 1, &octet))
		return false;
	*tag = octet;
	for (octet = (octet & HIGH_TAG) == HIGH_TAG ? MORE : 0; octet & MORE;)
		if (!view_take_number(view, 1, &octet))
			return false;
	if (!view_take_number(view, 1, len))
		return false;
	if (*len == MORE) {
		*len = INDEFINITE;
		return *tag & CONSTRUCTED;
	}
	return *len < MORE ||
	       (*len - MORE <= 4 && view_take_number(view, *len - MORE, len) && *len != INDEFINITE);
}

bool element_next(struct view *view, struct element *element)
{
	struct view rest = *view, skipped;
	unsigned int open;
	uint32_t len;
	uint8_t tag;

	if (!take_header(&rest, &element->tag, &len))
		return false;
	element->contents = rest;
	if (len != INDEFINITE && !view_take(&rest, len, &element->contents))
		return false;
	for (open = len == INDEFINITE; open;) {
		element->contents.len = rest.data - element->contents.data;
		if (!take_header(&rest, &tag, &len))
			return false;
		if (len == INDEFINITE)
			open++;
		else if (!tag && !len)
			open--;
		else if (!view_take(&rest, len, &skipped))
			return false;
	}
	return view_take(view, view->len - rest.len, &element->whole);
}

bool element_take(struct view *view, uint8_t tag, struct view *contents)
{
	struct element element;

	if (!view->len || view->data[0] != tag || !element_next(view, &element))
		return false;
	*contents = element.contents;
	return true;
}

bool element_only(struct view view, uint8_t tag, struct view *contents)
{
	return element_take(&view, tag, contents) && !view.len;
}

/* X.690 8.3.2: the first nine bits are not all alike. */
char *integer_to_text(struct view contents)
{
	const uint8_t *data = contents.data;
	long long value;
	size_t i;

	if (!contents.len || contents.len > 4)
		return NULL;
	if (contents.len > 1 && data[0] == (data[1] & 0x80 ? 0xff : 0))
		return NULL;
	for (value = data[0] & 0x80 ? -1 : 0, i = 0; i < contents.len; i++)
		value = value * 256 + data[i];
	return must_format("%lld", value);
}

char *oid_to_text(struct view contents)
{
	unsigned long long arc = 0, first;
	char *text = NULL;
	size_t i;

	if (!contents.len || contents.data[contents.len - 1] & MORE)
		return NULL;
	for (i = 0; i < contents.len; i++) {
		arc = arc << 7 | (contents.data[i] & ~MORE);
		if (contents.data[i] & MORE)
			continue;
		if (!text) {
			first = arc < 80 ? arc / 40 : 2;
			arc -= 40 * first;
			text = must_format("%llu", first);
		}
		must_append(&text, ".%llu", arc);
		arc = 0;
	}
	return text;
}

static void append_oid(char **notation, const char *dotted)
{
	char *rest;
	uint64_t arc = 40 * strtoull(dotted, &rest, 10);
	int shift;

	for (; *rest == '.'; arc = 0) {
		arc += strtoull(rest + 1, &rest, 10);
		for (shift = 63; shift; shift -= 7)
			if (arc >> shift)
				must_append(notation, "%02x", (uint8_t)(arc >> shift | MORE));
		must_append(notation, "%02x", (uint8_t)(arc & ~MORE));
	}
}

static void append_integer(char **notation, int64_t value)
{
	int len = 1;

	while (value < -(1LL << (8 * len - 1)) || value >= 1LL << (8 * len - 1))
		len++;
	while (len--)
		must_append(notation, "%02x", (uint8_t)(value >> 8 * len));
}

void append_code(char **notation, const char *code, uint8_t integer_tag, uint8_t oid_tag)
{
	bool dotted = strchr(code, '.');

	must_append(notation, "%02x{", dotted ? oid_tag : integer_tag);
	if (dotted)
		append_oid(notation, code);
	else
		append_integer(notation, strtoll(code, NULL, 10));
	must_append(notation, "}");
}
