/* SPDX-License-Identifier: GPL-2.0 */
/* Dissected messages for people. */
#ifndef TCAPCTL_DECODE_SHOW_H
#define TCAPCTL_DECODE_SHOW_H

#include "dissect.h"

struct ends {
	char left[TCAP_TEXT_SIZE];
	char right[TCAP_TEXT_SIZE];
};

/* Whom a ladder is between; empty at first. */
struct parties {
	struct ends heading;
	struct ends nodes;	/* as the first message that tells them apart has them */
};

void show_tree(const struct dissector *d, struct json_object *message);
/* Starts a new ladder whenever the message is between other parties. */
void show_rung(struct parties *parties, struct json_object *message);

#endif
