/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Picks objects by their fields. Every keyword must match, with any of its
 * values, and none of those after "not" may.
 */
#ifndef TCAPCTL_FILTER_H
#define TCAPCTL_FILTER_H

#include "parse.h"
#include "print.h"

/* A point code means something else in each format, or nothing. */
struct filter {
	struct draft terms[PC_FORMAT_ANY + 1];
	bool valid[PC_FORMAT_ANY + 1];
};

int filter_parse(struct filter *filter, const struct kind *kind, enum parse_mode mode,
		 char *const *words);
bool filter_matches(const struct filter *filter, const struct view *view);

static inline struct attrs filter_terms(const struct filter *filter)
{
	return draft_attrs(&filter->terms[PC_FORMAT_ANY]);
}

#endif
