// SPDX-License-Identifier: MIT
#include "element.h"

#define INDEFINITE	0x80

/* Leaves @e->data_end NULL for an indefinite length. */
static bool read_header(const __u8 *pos, const __u8 *end, struct element *e)
{
	__u32 number, len;

	if (end - pos < 2)
		return false;
	e->start = pos;
	e->constructed = *pos & ELEMENT_CONSTRUCTED;
	number = *pos++ & ELEMENT_HIGH_TAG;
	if (number == ELEMENT_HIGH_TAG) {
		number = 0;
		do {
			if (end - pos < 2)
				return false;
			number = number > TAG_NUMBER_MAX ? number :
				 number << 7 | *pos % ELEMENT_MORE;
		} while (*pos++ & ELEMENT_MORE);
	}
	e->tag = TAG(*e->start & ELEMENT_CLASS, number);
	len = *pos++;
	if (len > INDEFINITE) {
		unsigned int count = len - INDEFINITE;

		for (len = 0; count; count--) {
			if (pos == end || len >> 16)
				return false;
			len = len << 8 | *pos++;
		}
	} else if (len == INDEFINITE) {
		e->data = pos;
		e->data_end = NULL;
		return e->constructed && e->tag != NO_TAG;
	}
	if (len > (size_t)(end - pos))
		return false;
	e->data = pos;
	e->data_end = pos + len;
	e->end = e->data_end;
	return e->tag != NO_TAG;
}

bool element_read_any(const __u8 *pos, const __u8 *end, struct element *e)
{
	unsigned int open = 1;
	struct element inner;

	if (!read_header(pos, end, e))
		return false;
	if (e->data_end)
		return true;
	for (pos = e->data; open;) {
		if (end - pos >= 2 && !pos[0] && !pos[1]) {
			pos += 2;
			open--;
		} else if (read_header(pos, end, &inner)) {
			pos = inner.data_end ?: inner.data;
			open += !inner.data_end;
		} else {
			return false;
		}
	}
	e->data_end = pos - 2;
	e->end = pos;
	return true;
}

bool element_is_series(const __u8 *pos, const __u8 *end)
{
	struct element e;

	for (; pos < end; pos = e.end)
		if (!element_read(pos, end, &e))
			return false;
	return true;
}

__u8 *element_close_long(__u8 *data, __u8 *end)
{
	size_t len = end - data, count = len > 0xff ? 2 : 1;

	memmove(data + count, data, len);
	data[-1] = INDEFINITE | count;
	data[0] = len >> 8;
	data[count - 1] = len;
	return end + count;
}
