/* SPDX-License-Identifier: MIT */
/*
 * Just enough BER for the examples' parameters, which TCAP passes unread.
 * A real application takes its codec from an ASN.1 compiler.
 */
#ifndef TLV_H
#define TLV_H

#include <tcap/tcap.h>

#define TLV_OCTET_STRING	0x04
#define TLV_SEQUENCE		0x30
#define TLV_LONG_TAG		0x1f
#define TLV_INDEFINITE		0x80
#define TLV_ONE_LENGTH_OCTET	0x81

struct span {
	const __u8 *data;
	size_t len;
};

static inline struct span parameter_of(const struct tcap_component *comp)
{
	struct span parameter;

	parameter.data = tcap_parameter(comp, &parameter.len);
	return parameter;
}

/* Takes the first element off @rest. Returns its tag's first octet, or 0 if it cannot. */
static inline __u8 tlv_take(struct span *rest, struct span *contents)
{
	const __u8 *at = rest->data;
	size_t head = 2, len;

	if (rest->len && (at[0] & TLV_LONG_TAG) == TLV_LONG_TAG)
		head++;
	if (rest->len < head)
		return 0;
	len = at[head - 1];
	if (len == TLV_INDEFINITE)
		len = rest->len - head;
	else if (len == TLV_ONE_LENGTH_OCTET && rest->len > head)
		len = at[head++];
	else if (len > TLV_INDEFINITE)
		return 0;
	if (len > rest->len - head)
		return 0;
	*contents = (struct span){ at + head, len };
	*rest = (struct span){ at + head + len, rest->len - head - len };
	return at[0];
}

/* The contents of the first element with @tag; empty if there is none. */
static inline struct span tlv_find(struct span rest, __u8 tag)
{
	struct span contents;
	__u8 found;

	while ((found = tlv_take(&rest, &contents))) {
		if (found == tag)
			return contents;
	}
	return (struct span){ NULL, 0 };
}

/* Makes an element of the @len octets at @at. Returns its size. */
static inline size_t tlv_wrap(__u8 *at, __u8 tag, __u8 len)
{
	size_t head = len < TLV_INDEFINITE ? 2 : 3;

	memmove(at + head, at, len);
	at[0] = tag;
	at[1] = TLV_ONE_LENGTH_OCTET;
	at[head - 1] = len;
	return head + len;
}

/* Two digits to an octet, the first in the low half. Returns the size. */
static inline size_t bcd_pack(__u8 *to, const char *digits, __u8 filler)
{
	size_t count = strlen(digits), i;

	for (i = 0; i < count; i += 2)
		to[i / 2] = (digits[i] & 0xf) | (i + 1 < count ? digits[i + 1] & 0xf : filler) << 4;
	return (count + 1) / 2;
}

#endif
