/* SPDX-License-Identifier: GPL-2.0 */
/* Octets as hexadecimal text. */
#ifndef TOOLS_COMMON_HEX_H
#define TOOLS_COMMON_HEX_H

#include <stdio.h>
#include <sys/types.h>

/*
 * Reads pairs of digits in either case. Blanks, ":", ",", "-", "0x" and "\x"
 * may stand between pairs. Returns how many octets there were; or -EINVAL or
 * -EMSGSIZE, with *@bad, unless that is NULL, at the offending character.
 */
ssize_t hex_parse(const char *text, void *octets, size_t size, const char **bad);

/* @text needs 2 * @len + 1 characters, and is returned. */
char *hex_format(const void *octets, size_t len, char *text);
void hex_print(FILE *out, const void *octets, size_t len);

#endif
