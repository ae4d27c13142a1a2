/* SPDX-License-Identifier: GPL-2.0 */
/* Seeded random numbers, so that a failing run can be repeated. */
#ifndef SELFTESTS_DICE_H
#define SELFTESTS_DICE_H

#include <stdint.h>
#include <stdlib.h>

struct dice {
	unsigned short state[3];
};

/* TCAP_SEED picks another run; @stream tells apart the threads of one. */
static inline struct dice dice_seed(unsigned short stream)
{
	const char *text = getenv("TCAP_SEED");
	unsigned long seed = text ? strtoul(text, NULL, 0) : 1;

	return (struct dice){ { stream, seed, seed >> 16 } };
}

static inline uint32_t roll_word(struct dice *dice)
{
	return jrand48(dice->state);
}

/* From 0 to @sides - 1. */
static inline uint32_t roll(struct dice *dice, uint32_t sides)
{
	return (uint64_t)roll_word(dice) * sides >> 32;
}

#endif
