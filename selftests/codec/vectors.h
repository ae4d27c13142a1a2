/* SPDX-License-Identifier: GPL-2.0 */
/* Messages written by hand, with their readings. They also seed the fuzzers. */
#ifndef SELFTESTS_CODEC_VECTORS_H
#define SELFTESTS_CODEC_VECTORS_H

#include "properties.h"

/* Each list ends with an empty entry. */
struct vector {
	const char *wire;	/* in the notation of lib/bytes.h */
	const char *reading;
	bool not_ours;		/* accepted, but we would write it otherwise */
	enum layout layout;
};

extern const struct vector itu_vectors[];
extern const struct vector ansi_vectors[];
extern const struct vector sccp_vectors[];
extern const struct vector m3ua_vectors[];

#endif
