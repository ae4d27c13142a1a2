/* SPDX-License-Identifier: MIT */
/* Addresses of TS 29.002, which short messages have too. */
#ifndef MAP_NUMBER_H
#define MAP_NUMBER_H

#include "scalar.h"

#pragma GCC visibility push(hidden)

/* Writes the octet of nature and plan, then the digits; returns how many digits. */
int address_parse(struct coder *c, const char *text, __u8 octets[SCALAR_MAX]);
/* @data is that octet and @count digits. Returns the text's length, or -1 for a filler. */
int address_format(const __u8 *data, size_t count, char *text);

#pragma GCC visibility pop

#endif
