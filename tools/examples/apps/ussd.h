/* SPDX-License-Identifier: MIT */
/* MAP's USSD operations (3GPP TS 29.002) and their packed text (TS 23.038). */
#ifndef USSD_H
#define USSD_H

#include "example.h"
#include "tlv.h"

#define USSD_CONTEXT		"0.4.0.0.1.0.19.2"	/* networkUnstructuredSsContext-v2 */
#define USSD_PROCESS_REQUEST	TCAP_INTEGER(59)	/* the subscriber asks */
#define USSD_REQUEST		TCAP_INTEGER(60)	/* the network asks back */
#define USSD_TIMEOUT_MS		600000			/* a person is typing */
#define USSD_DEFAULT_ALPHABET	0x0f			/* letters and digits are ASCII's */
#define USSD_OCTETS_MAX		160
#define USSD_TEXT_MAX		(USSD_OCTETS_MAX * 8 / 7)

static inline size_t ussd_pack(__u8 *to, const char *text)
{
	unsigned int bits = 0, held = 0;
	size_t len = 0, i;

	for (i = 0; text[i] && i < USSD_TEXT_MAX; i++) {
		bits |= (text[i] & 0x7f) << held;
		for (held += 7; held >= 8; held -= 8, bits >>= 8)
			to[len++] = bits;
	}
	/* Seven spare bits would read as one more character. */
	if (held)
		to[len++] = held == 1 ? bits | '\r' << 1 : bits;
	return len;
}

static inline void ussd_unpack(struct span packed, char *text)
{
	unsigned int bits = 0, held = 0;
	size_t i;

	for (i = 0; i < packed.len; i++) {
		bits |= packed.data[i] << held;
		for (held += 8; held >= 7; held -= 7, bits >>= 7) {
			char c = bits & 0x7f;

			if (c != '\r')
				*text++ = c == '\n' || (c >= ' ' && c <= 'z') ? c : '?';
		}
	}
	*text = '\0';
}

/* Arguments and results alike are a coding scheme and a string. */
static inline void ussd_put(struct tcap_buf *buf, enum tcap_rec_type type, int invoke_id,
			    const struct tcap_ident *operation, const char *text)
{
	__u8 parameter[USSD_OCTETS_MAX + 16] = { TLV_OCTET_STRING, 1, USSD_DEFAULT_ALPHABET };
	__u8 *string = parameter + 3;
	size_t len = 3 + tlv_wrap(string, TLV_OCTET_STRING, ussd_pack(string, text));
	struct tcap_component *comp;

	len = tlv_wrap(parameter, TLV_SEQUENCE, len);
	comp = tcap_put_component(buf, type, invoke_id, operation, parameter, len);
	if (type == TCAP_INVOKE)
		comp->timeout_ms = USSD_TIMEOUT_MS;
}

/* The event's first component of @type, if it is @operation and has a text. */
static inline const struct tcap_component *
ussd_get(const struct tcap_buf *event, enum tcap_rec_type type, const struct tcap_ident *operation,
	 char text[USSD_TEXT_MAX + 1])
{
	const struct tcap_component *comp = tcap_component(tcap_find(event, type));
	struct span fields, scheme, string;

	if (!comp || !has_code(comp, operation))
		return NULL;
	fields = tlv_find(parameter_of(comp), TLV_SEQUENCE);
	if (tlv_take(&fields, &scheme) != TLV_OCTET_STRING || scheme.len != 1 ||
	    scheme.data[0] > USSD_DEFAULT_ALPHABET ||
	    tlv_take(&fields, &string) != TLV_OCTET_STRING || string.len > USSD_OCTETS_MAX)
		return NULL;
	ussd_unpack(string, text);
	return comp;
}

#endif
