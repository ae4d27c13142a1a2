/* SPDX-License-Identifier: GPL-2.0 */
/* Dissected messages for people. */
#ifndef TCAPCTL_DECODE_SHOW_H
#define TCAPCTL_DECODE_SHOW_H

#include "dissect.h"

/* The two ends that a ladder is between; empty at first. */
struct parties {
	char left[TCAP_TEXT_SIZE];
	char right[TCAP_TEXT_SIZE];
};

void show_tree(const struct dissector *d, struct json_object *message);
/* Starts a new ladder whenever the message is between other parties. */
void show_rung(struct parties *parties, struct json_object *message);

#endif
