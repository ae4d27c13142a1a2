/* SPDX-License-Identifier: GPL-2.0 */
/* The fewest changes that turn one configuration into another. */
#ifndef TCAPCTL_PLAN_H
#define TCAPCTL_PLAN_H

#include "config.h"

/* An addition has no @old, and a deletion no @new. */
struct step {
	const struct item *old;
	const struct item *new;
	bool interrupts;	/* a change of a FIELD_RESTART field */
};

/* Both configurations are normalised and indexed. */
struct plan {
	const struct config *now;
	const struct config *wanted;
	/* Delete first, even what only restarts, instead of making before breaking. */
	bool clear_first;
	struct step *steps;
	size_t count;
};

/* The caller frees @plan->steps. */
void plan_make(struct plan *plan);
/* Whether the two differ in a field that has one of @flags. */
const struct field *items_differ_in(const struct item *a, const struct item *b, unsigned int flags);

static inline const struct item *step_item(const struct step *step)
{
	return step->new ?: step->old;
}

#endif
