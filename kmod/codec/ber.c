// SPDX-License-Identifier: GPL-2.0
/* The less common forms of BER: long tags, long and indefinite lengths. */

#include "ber.h"

#define BER_TAG_OCTETS_MAX	5
#define BER_LENGTH_MAX		0xffffff
#define BER_INDEFINITE		(BER_LENGTH_MAX + 1)

/* Returns the start of the contents, whose length is not checked yet. */
static __always_inline const u8 *ber_header(const u8 *pos, const u8 *end, u32 *len)
{
	const u8 *start = pos;
	unsigned int octets;

	if (end - pos < 2)
		return NULL;
	if ((*pos++ & BER_HIGH_TAG) == BER_HIGH_TAG) {
		do {
			if (end - pos < 2 || pos - start == BER_TAG_OCTETS_MAX)
				return NULL;
		} while (*pos++ & 0x80);
	}

	*len = *pos++;
	if (*len < 0x80)
		return pos;
	if (*len == 0x80) {
		*len = BER_INDEFINITE;
		return *start & BER_CONSTRUCTED ? pos : NULL;
	}

	octets = *len & 0x7f;
	if (octets == 0x7f || octets > end - pos)
		return NULL;
	for (*len = 0; octets; octets--) {
		*len = *len << 8 | *pos++;
		if (*len > BER_LENGTH_MAX)
			return NULL;
	}
	return pos;
}

/* Finds the end-of-contents octets that close the contents at @pos. */
static const u8 *ber_find_end(const u8 *pos, const u8 *end)
{
	unsigned int depth = 1;
	u32 len;

	while (end - pos >= 2) {
		if (!pos[0] && !pos[1]) {
			if (!--depth)
				return pos;
			pos += 2;
			continue;
		}
		pos = ber_header(pos, end, &len);
		if (!pos)
			return NULL;
		if (len == BER_INDEFINITE) {
			if (++depth > BER_DEPTH_MAX)
				return NULL;
		} else if (len <= end - pos) {
			pos += len;
		} else {
			return NULL;
		}
	}
	return NULL;
}

/* Any form of element; ber_step() has the commonest. */
struct ber_span ber_parse(const u8 *pos, const u8 *end)
{
	u32 len;

	pos = ber_header(pos, end, &len);
	if (!pos)
		return (struct ber_span){};
	if (len == BER_INDEFINITE) {
		end = ber_find_end(pos, end);
		return end ? (struct ber_span){ pos, end - pos, 2 } : (struct ber_span){};
	}
	return (struct ber_span){ len <= end - pos ? pos : NULL, len };
}

/*
 * All that follows the header at @pos, whatever length it claims. A broken
 * message or component is still answered if its ID can be found in there.
 */
struct tcap_view ber_salvage(const u8 *pos, const u8 *end)
{
	u32 len;

	pos = ber_header(pos, end, &len);
	return tcap_view(pos ?: end, end);
}

void ber_put_long_header(struct ber_writer *w, u8 tag, size_t len)
{
	unsigned int octets = len > 0xff ? 2 : 1;

	if (len > 0xffff)
		w->overflow = true;
	ber_put_number(w, tag, len, octets);
	if (!w->overflow)
		w->pos[1] |= 0x80;
}

void ber_put_long_integer(struct ber_writer *w, u8 tag, s32 value)
{
	if (value == (s16)value)
		ber_put_number(w, tag, value, 2);
	else
		ber_put_number(w, tag, value,
			       value >= -0x800000 && value < 0x800000 ? 3 : 4);
}
