/* SPDX-License-Identifier: GPL-2.0 */
/* The names of objects, which must be safe to print anywhere. */
#ifndef TCAP_CODEC_NAME_H
#define TCAP_CODEC_NAME_H

#include <linux/tcap.h>

#include "env.h"

static inline bool tcap_is_name_character(char c)
{
	return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
	       c == '_' || c == '.' || c == '-';
}

/* Whether the string in @size octets at @text is a name, or empty. @name is padded with NULs. */
static inline bool tcap_take_name(const char *text, size_t size, char name[TCAP_NAME_SIZE])
{
	size_t i;

	memset(name, 0, TCAP_NAME_SIZE);
	for (i = 0; i < size && i < TCAP_NAME_SIZE - 1 && tcap_is_name_character(text[i]); i++)
		name[i] = text[i];
	return i < size && !text[i];
}

#endif
