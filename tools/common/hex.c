// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <stdint.h>
#include <string.h>

#include "hex.h"

static const char digits[] = "0123456789abcdef";

static unsigned int digit_value(unsigned char c)
{
	return strchr(digits, tolower(c)) - digits;
}

ssize_t hex_parse(const char *text, void *octets, size_t size, const char **bad)
{
	uint8_t *to = octets;
	size_t len = 0;

	for (;; text += 2) {
		text += strspn(text, " \t\r\n:,-");
		if (!*text)
			return len;
		if ((*text == '0' || *text == '\\') && (text[1] == 'x' || text[1] == 'X'))
			text += 2;
		if (bad)
			*bad = text + (isxdigit((uint8_t)text[0]) && isgraph((uint8_t)text[1]));
		if (!isxdigit((uint8_t)text[0]) || !isxdigit((uint8_t)text[1]))
			return -EINVAL;
		if (len == size)
			return -EMSGSIZE;
		to[len++] = digit_value(text[0]) << 4 | digit_value(text[1]);
	}
}

char *hex_format(const void *octets, size_t len, char *text)
{
	const uint8_t *from = octets;
	size_t i;

	for (i = 0; i < len; i++) {
		text[2 * i] = digits[from[i] >> 4];
		text[2 * i + 1] = digits[from[i] & 0xf];
	}
	text[2 * len] = '\0';
	return text;
}

void hex_print(FILE *out, const void *octets, size_t len)
{
	const uint8_t *from = octets;

	while (len--)
		fprintf(out, "%02x", *from++);
}
