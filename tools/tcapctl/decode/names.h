/* SPDX-License-Identifier: GPL-2.0 */
/* Adds the names and fields of MAP and CAP to a described TCAP message. */
#ifndef TCAPCTL_NAMES_H
#define TCAPCTL_NAMES_H

#include <tcap/map.h>

#include "tcapctl/objects/object.h"

#define REMEMBERED_MAX	65536

/* What is known of a dialogue. Without @settled, each parameter is guessed at. */
struct naming {
	const struct map_context *context;
	bool settled;
};

/* A capture's dialogues by transaction ID. A newer one may push an older one out. */
struct dialogues {
	struct {
		uint32_t tid;
		struct naming naming;
	} slots[REMEMBERED_MAX];
};

#define DESCRIPTION_FIELD(attr) \
	{ "description", attr, &type_text, "a file that describes more operations" }

/* Reads the file that @attr names, if it is there. */
int names_load(struct attrs args, int attr);
void names_add(struct json_object *message, struct naming *naming);
void names_add_tracked(struct json_object *message, struct dialogues *dialogues);

#endif
