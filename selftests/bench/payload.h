/* SPDX-License-Identifier: GPL-2.0 */
/* The opaque, numbered messages of the stacks that TCAP is compared with. */
#ifndef BENCH_PAYLOAD_H
#define BENCH_PAYLOAD_H

#include <string.h>

#include "bench.h"

/* As long as TCAP's parameter, so that all stacks verify the same amount. */
#define PAYLOAD_CHECKED	64

static const char payload_pattern[PAYLOAD_MAX] = { [0 ... PAYLOAD_MAX - 1] = 0x5a };

/* Returns the number that the reply carries. */
static inline uint64_t payload_verify(const struct meter *meter, const void *reply, size_t len)
{
	uint64_t number;

	memcpy(&number, reply, sizeof(number));
	if (len != meter->load->reply_size || number != meter->done ||
	    memcmp(reply + sizeof(number), payload_pattern, PAYLOAD_CHECKED - sizeof(number)))
		errx(EXIT_FAILURE, "a wrong reply");
	return number;
}

#endif
