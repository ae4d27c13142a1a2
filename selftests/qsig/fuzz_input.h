/* SPDX-License-Identifier: GPL-2.0 */
/* An input of several steps: each is an octet of kind, one of length, and data. */
#ifndef SELFTESTS_QSIG_FUZZ_INPUT_H
#define SELFTESTS_QSIG_FUZZ_INPUT_H

#include <string.h>

#include "fuzz/fuzz.h"
#include "rig.h"

#define FUZZ_STEPS_MAX	40

struct fuzz_step {
	uint8_t kind;
	struct octets data;
};

/* The top bit of the kind adds 256 to the length. */
static inline bool fuzz_next_step(const uint8_t **data, size_t *size, struct fuzz_step *step)
{
	size_t len;

	if (*size < 2)
		return false;
	len = (*data)[1] + ((*data)[0] & 0x80 ? 256 : 0);
	*step = (struct fuzz_step){ (*data)[0] & 0x7f, { len < *size - 2 ? len : *size - 2 } };
	memcpy(step->data.data, *data + 2, step->data.len);
	*data += 2 + step->data.len;
	*size -= 2 + step->data.len;
	return true;
}

#endif
