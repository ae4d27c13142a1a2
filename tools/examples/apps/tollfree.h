/* SPDX-License-Identifier: MIT */
/* The national operations and parameters of a toll-free query (T1.114.5). */
#ifndef TOLLFREE_H
#define TOLLFREE_H

#include "example.h"
#include "tlv.h"

#define PROVIDE_INSTRUCTIONS	TCAP_NATIONAL(0x8301)	/* start; reply required */
#define CONNECT			TCAP_NATIONAL(0x0401)
#define MISSING_CUSTOMER_RECORD	TCAP_NATIONAL(4)
#define TAG_PARAMETER_SET	0xf2
#define TAG_SERVICE_KEY		0xaa
#define TAG_DIGITS		0x84
#define NUMBER_DIGITS		10
#define DIGITS_HEAD		4

enum digits_type { DIGITS_DIALLED = 1, DIGITS_CALLING = 2, DIGITS_ROUTING = 4 };

static inline size_t put_digits(__u8 *to, enum digits_type type, const char *number)
{
	to[0] = type;
	to[1] = 0;	/* national */
	to[2] = 0x21;	/* telephony numbering, BCD */
	to[3] = NUMBER_DIGITS;
	return tlv_wrap(to, TAG_DIGITS, DIGITS_HEAD + bcd_pack(to + DIGITS_HEAD, number, 0));
}

static inline bool get_digits(struct span in, enum digits_type type,
			      char number[NUMBER_DIGITS + 1])
{
	struct span digits = tlv_find(in, TAG_DIGITS);
	int i;

	if (digits.len != DIGITS_HEAD + NUMBER_DIGITS / 2 || digits.data[0] != type)
		return false;
	for (i = 0; i < NUMBER_DIGITS; i++)
		number[i] = '0' + (digits.data[DIGITS_HEAD + i / 2] >> i % 2 * 4 & 0xf);
	number[i] = '\0';
	return true;
}

#endif
