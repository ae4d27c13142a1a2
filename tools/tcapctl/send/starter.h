/* SPDX-License-Identifier: GPL-2.0 */
/* Starts the dialogues of a load, by the rules of MAP and CAP where those apply. */
#ifndef TCAPCTL_STARTER_H
#define TCAPCTL_STARTER_H

#include "map/catalogue.h"
#include "opening.h"

/* What has been sent in one version of the context. */
struct starter_version {
	const struct map_context *context;
	struct tcap_buf rest;	/* the components, if @is_split */
	bool is_split;
};

/**
 * struct starter - starts zeroed, but for the first two
 * @opening: its context moves on to older versions
 * @arguments: the command's
 * @has_begins: @begins are those of the present version
 * @versions: by their numbers
 * @begins: all alike, but for their cookies
 */
struct starter {
	struct opening *opening;
	const struct kind *arguments;
	bool has_begins;
	struct starter_version versions[VERSION_MAX + 1];
	struct tcap_buf begins[TCAP_BATCH_MAX];
};

/* Never waits. Returns how many of the dialogues, which are @due at those times, were begun. */
int starter_send(struct starter *starter, const __u64 *due, unsigned int count);
/* Returns 1 if @event led to another Begin or to the components, and < 0 for a misuse. */
int starter_follow(struct starter *starter, const struct tcap_buf *event);
/* Whether the dialogue of @event has yet to send its components. */
bool starter_owes(const struct starter *starter, const struct tcap_buf *event);
/* To within 16 ns. */
__u64 starter_due_time(const struct tcap_buf *event);

#endif
