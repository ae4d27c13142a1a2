/* SPDX-License-Identifier: MIT */
/* Strict reading of numbers: no blanks, no sign, and a leading 0 is not octal. */
#ifndef LIBTCAP_NUMBER_H
#define LIBTCAP_NUMBER_H

#include <ctype.h>
#include <errno.h>
#include <linux/types.h>

/* Reads the number at *@text and steps over it. */
static inline int take_number(const char **text, __u64 max, __u64 *result)
{
	const char *pos = *text;
	unsigned int base = 10;
	__u64 value = 0;

	if (pos[0] == '0' && tolower((unsigned char)pos[1]) == 'x') {
		base = 16;
		pos += 2;
	}
	for (*text = pos; base == 16 ? isxdigit((__u8)*pos) : isdigit((__u8)*pos); pos++) {
		unsigned int digit = *pos <= '9' ? *pos - '0' : (*pos | 0x20) - 'a' + 10;

		if (digit > max || value > (max - digit) / base)
			return -ERANGE;
		value = value * base + digit;
	}
	if (pos == *text)
		return -EINVAL;
	*text = pos;
	*result = value;
	return 0;
}

static inline int parse_number(const char *text, __u64 max, __u64 *result)
{
	int err = take_number(&text, max, result);

	return !err && *text ? -EINVAL : err;
}

static inline int parse_signed(const char *text, __s32 *result)
{
	int negative = *text == '-', err;
	__u64 value;

	err = parse_number(text + negative, 0x7fffffffULL + negative, &value);
	if (!err)
		*result = negative ? -(__s64)value : (__s64)value;
	return err;
}

#endif
