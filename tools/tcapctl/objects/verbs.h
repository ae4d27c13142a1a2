/* SPDX-License-Identifier: GPL-2.0 */
/* What can be done to objects. */
#ifndef TCAPCTL_VERBS_H
#define TCAPCTL_VERBS_H

#include "tcapctl/session.h"

struct verb {
	const char *name;
	const char *alias;
	enum parse_mode mode;
	bool (*suits)(const struct kind *kind);
	int (*run)(struct session *session, const struct kind *kind, char *const *words);
};

/* Ends in an empty one. */
extern const struct verb verbs[];

const struct verb *verb_by_name(const struct kind *kind, const char *word);
/* @words start with the verb; none means "show". */
int verb_run(struct session *session, const struct kind *kind, char *const *words);

#endif
