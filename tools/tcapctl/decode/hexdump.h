/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads hexadecimal text as tools copy it: a stream of digits, a dump with
 * offsets and characters, an escaped string, or a C array.
 */
#ifndef TCAPCTL_HEXDUMP_H
#define TCAPCTL_HEXDUMP_H

#include "codec/env.h"
#include "common/textfile.h"

#define HEXDUMP_MAX	(1 << 20)	/* octets between two blank lines */

/**
 * struct hexdump_reader - who gets the octets
 * @is_whole: whether these are a sound message; tells a list from wrapped lines
 * @take: gets each message
 * @context: for both
 */
struct hexdump_reader {
	bool (*is_whole)(void *context, struct tcap_view octets);
	void (*take)(void *context, struct tcap_view octets);
	void *context;
};

/* A blank line, the end of an array, and offset 0 all start a new message. */
int hexdump_read(struct textfile *file, const struct hexdump_reader *reader);

#endif
