/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Connectionless SCCP messages, without the product's codec. Their notation is
 * that of "bytes.h" with bars for the pointers and lengths:
 *
 *	type, class or cause, hops | called | calling | data [| options]
 *
 * In a pattern, a part that is "*" matches anything.
 */
#ifndef SELFTESTS_UNITDATA_H
#define SELFTESTS_UNITDATA_H

#include "bytes.h"

enum unitdata_part {
	PART_FIXED,
	PART_CALLED,
	PART_CALLING,
	PART_DATA,
	PART_OPTIONS,	/* with the end mark */
	PART_COUNT
};

struct unitdata {
	struct bytes parts[PART_COUNT];
};

struct bytes unitdata_build(const char *notation);
/* Fails unless the parts follow one another and fill @wire. */
void unitdata_split(const struct bytes *wire, struct unitdata *msg);
void check_unitdata(const struct unitdata *msg, const char *pattern);

#endif
