// SPDX-License-Identifier: GPL-2.0
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "colour.h"
#include "escape.h"

static bool wants_colour(FILE *out)
{
	const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");

	return !(refusal && *refusal) && terminal && strcmp(terminal, "dumb") &&
	       isatty(fileno(out));
}

void colour_print(FILE *out, enum colour colour, const char *text)
{
	static const char *const codes[] = {
		[COLOUR_BOLD] = "1",
		[COLOUR_GOOD] = "32",
		[COLOUR_WARNING] = "33",
		[COLOUR_BAD] = "31",
	};
	bool coloured = colour != COLOUR_PLAIN && wants_colour(out);

	if (coloured)
		fprintf(out, "\033[%sm", codes[colour]);
	escape_terminal(out, text);
	if (coloured)
		fputs("\033[0m", out);
}
