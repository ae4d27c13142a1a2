/* SPDX-License-Identifier: GPL-2.0 */
/* Draws an exchange between two parties on the terminal. All text is escaped. */
#ifndef TOOLS_COMMON_LADDER_H
#define TOOLS_COMMON_LADDER_H

#include "util.h"

enum ladder_side {
	LADDER_LEFT,
	LADDER_RIGHT,
};

struct ladder {
	FILE *out;
	const char *prefix;	/* starts every line, such as "# " in KTAP; or NULL */
};

void ladder_start(const struct ladder *ladder, const char *left, const char *right);
/* A message; a long label goes on below the arrow. */
__printf(3, 4) void ladder_arrow(const struct ladder *ladder, enum ladder_side from,
				 const char *fmt, ...);
/* Text between the rails, such as the contents of the last message; it wraps. */
__printf(2, 3) void ladder_text(const struct ladder *ladder, const char *fmt, ...);
/* Something that happened at one side. */
__printf(3, 4) void ladder_note(const struct ladder *ladder, enum ladder_side side,
				const char *fmt, ...);
/* An empty rung. */
void ladder_gap(const struct ladder *ladder);

#endif
