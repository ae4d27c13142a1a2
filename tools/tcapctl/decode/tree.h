/* SPDX-License-Identifier: GPL-2.0 */
/* A described message for people: as a tree, or as a rung of a ladder. */
#ifndef TCAPCTL_TREE_H
#define TCAPCTL_TREE_H

#include <json-c/json.h>

#include "common/ladder.h"

/* The object's "type" and other simple members on one line, for the caller to free. */
char *tree_headline(struct json_object *json);
/* A line for each object, below the one that holds it. @name may be NULL. */
void tree_print(const char *name, struct json_object *json, int depth);
/* An arrow for a TCAP message, with its dialogue portion and components below. */
void tree_draw(const struct ladder *ladder, enum ladder_side from, struct json_object *message);

#endif
