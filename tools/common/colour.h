/* SPDX-License-Identifier: GPL-2.0 */
/* Colour, only on a terminal and never when NO_COLOR is set. */
#ifndef TOOLS_COMMON_COLOUR_H
#define TOOLS_COMMON_COLOUR_H

#include <stdio.h>

enum colour {
	COLOUR_PLAIN,
	COLOUR_BOLD,
	COLOUR_GOOD,
	COLOUR_WARNING,
	COLOUR_BAD,
};

/* Writes @text, escaped for the terminal. */
void colour_print(FILE *out, enum colour colour, const char *text);

#endif
