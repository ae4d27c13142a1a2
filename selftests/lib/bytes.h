/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Messages written out by hand, without the product's codec. The notation is
 * hex after printf expansion, with:
 *
 *	{...}	a BER length in its shortest form, then the contents
 *	(...)	a length of one octet, then the contents
 *	[...]	an M3UA parameter: its two octets of tag come first
 *	xx*N	that octet N times, N in decimal
 *	..	in a pattern, any octet
 */
#ifndef SELFTESTS_BYTES_H
#define SELFTESTS_BYTES_H

#include <stddef.h>
#include <stdint.h>

#include "check.h"

#define BYTES_MAX	4400

struct bytes {
	size_t len;
	uint8_t data[BYTES_MAX];
};

struct bytes bytes(const char *fmt, ...) PRINTF(1, 2);
struct bytes bytes_from(const void *data, size_t len);
bool bytes_match(const struct bytes *seen, const char *pattern);
void check_bytes(const struct bytes *seen, const char *fmt, ...) PRINTF(2, 3);
/* @len octets at @offset, most significant first. */
uint32_t bytes_number(const struct bytes *from, size_t offset, size_t len);

#endif
