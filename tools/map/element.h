/* SPDX-License-Identifier: MIT */
/* BER elements (X.690), with tags of any number. */
#ifndef MAP_ELEMENT_H
#define MAP_ELEMENT_H

#include <tcap/map.h>

#pragma GCC visibility push(hidden)

#define ELEMENT_CLASS		0xc0
#define ELEMENT_CONSTRUCTED	0x20
#define ELEMENT_HIGH_TAG	0x1f
#define ELEMENT_MORE		0x80

/* A tag is its class above its number. */
#define TAG(class, number)	((__u32)(class) << 24 | (number))
#define TAG_NUMBER_MAX		16383
#define NO_TAG			0

enum tag_class {
	CLASS_UNIVERSAL		= 0x00,
	CLASS_APPLICATION	= 0x40,
	CLASS_CONTEXT		= 0x80,
	CLASS_PRIVATE		= 0xc0,
};

enum universal_tag {
	TAG_BOOLEAN = 1,
	TAG_INTEGER,
	TAG_BITS,
	TAG_OCTETS,
	TAG_NULL,
	TAG_OID,
	TAG_EXTERNAL = 8,
	TAG_ENUMERATED = 10,
	TAG_SEQUENCE = 16,
	TAG_SET,
};

struct element {
	const __u8 *start;
	const __u8 *data;
	const __u8 *data_end;
	const __u8 *end;	/* behind any end-of-contents octets */
	__u32 tag;
	bool constructed;
};

bool element_read_any(const __u8 *pos, const __u8 *end, struct element *e);
/* Whether the octets are whole elements, one after another. */
bool element_is_series(const __u8 *pos, const __u8 *end);
/* Makes room for the length, if need be; returns the new end. */
__u8 *element_close_long(__u8 *data, __u8 *end);

static inline bool element_read(const __u8 *pos, const __u8 *end, struct element *e)
{
	if (end - pos < 2 || pos[1] >= ELEMENT_MORE || pos[1] > end - pos - 2 ||
	    (pos[0] & ELEMENT_HIGH_TAG) == ELEMENT_HIGH_TAG || !(pos[0] & ~ELEMENT_CONSTRUCTED))
		return element_read_any(pos, end, e);
	*e = (struct element){
		pos, pos + 2, pos + 2 + pos[1], pos + 2 + pos[1],
		TAG(pos[0] & ELEMENT_CLASS, pos[0] & ELEMENT_HIGH_TAG),
		pos[0] & ELEMENT_CONSTRUCTED,
	};
	return true;
}

static inline bool element_read_only(const __u8 *pos, const __u8 *end, struct element *e)
{
	return element_read(pos, end, e) && e->end == end;
}

/* Writes a tag, and returns where the contents go. */
static inline __u8 *element_open(__u8 *pos, __u32 tag, bool constructed)
{
	__u8 first = tag >> 24 | (constructed ? ELEMENT_CONSTRUCTED : 0);
	unsigned int number = tag & TAG_NUMBER_MAX;

	if (number < ELEMENT_HIGH_TAG) {
		*pos++ = first | number;
	} else {
		*pos++ = first | ELEMENT_HIGH_TAG;
		if (number >= ELEMENT_MORE)
			*pos++ = ELEMENT_MORE | number >> 7;
		*pos++ = number % ELEMENT_MORE;
	}
	return pos + 1;
}

/* Writes the length of the contents from @data to @end, and returns the element's end. */
static inline __u8 *element_close(__u8 *data, __u8 *end)
{
	if (end - data >= ELEMENT_MORE)
		return element_close_long(data, end);
	data[-1] = end - data;
	return end;
}

#pragma GCC visibility pop

#endif
