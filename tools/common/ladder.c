// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

#include "colour.h"
#include "escape.h"
#include "ladder.h"

#define MARGIN		2
#define INNER		70	/* columns between the rails */
#define PADDING		4	/* between a rail and text */
#define TEXT_COLUMNS	(INNER - 2 * PADDING)

static bool starts_character(char c)
{
	return (c & 0xc0) != 0x80;
}

static int columns(const char *text, size_t len)
{
	int count = 0;

	while (len--)
		count += starts_character(*text++);
	return count;
}

/* How many octets of @text go on one line. */
static size_t line_length(const char *text)
{
	size_t len, blank = 0;
	int count = 0;

	for (len = 0; text[len]; len++) {
		if (text[len] == ' ')
			blank = len;
		count += starts_character(text[len]);
		if (count > TEXT_COLUMNS)
			return blank > len / 4 ? blank : len;
	}
	return len;
}

static void repeat(const struct ladder *ladder, char c, int count)
{
	while (count-- > 0)
		fputc(c, ladder->out);
}

static void start_line(const struct ladder *ladder)
{
	fprintf(ladder->out, "%s%*s", ladder->prefix ?: "", MARGIN, "");
}

static __printf(1, 0) char *format(const char *fmt, va_list args)
{
	char *raw, *text;

	if (vasprintf(&raw, fmt, args) < 0)
		raw = NULL;
	text = escape_dup(must(raw));
	free(raw);
	return text;
}

/* @rails is the two characters at the sides of the first line. */
static void draw_text(const struct ladder *ladder, const char *rails, enum ladder_side side,
		      const char *text)
{
	do {
		size_t len = line_length(text);
		int spare = INNER - columns(text, len);
		int before = side == LADDER_LEFT ? PADDING : spare - PADDING;

		start_line(ladder);
		fprintf(ladder->out, "%c%*s%.*s%*s%c\n", rails[0], before, "", (int)len, text,
			spare - before, "", rails[1]);
		text += len + (text[len] == ' ');
		rails = "||";
	} while (*text);
}

void ladder_start(const struct ladder *ladder, const char *left, const char *right)
{
	int spare = INNER + 2 - columns(left, strlen(left)) - columns(right, strlen(right));

	start_line(ladder);
	colour_print(ladder->out, COLOUR_BOLD, left);
	repeat(ladder, ' ', spare > 2 ? spare : 2);
	colour_print(ladder->out, COLOUR_BOLD, right);
	fputc('\n', ladder->out);
	ladder_gap(ladder);
}

void ladder_gap(const struct ladder *ladder)
{
	draw_text(ladder, "||", LADDER_LEFT, "");
}

void ladder_arrow(const struct ladder *ladder, enum ladder_side from, const char *fmt, ...)
{
	char *text, *label;
	va_list args;
	size_t len;

	va_start(args, fmt);
	text = format(fmt, args);
	va_end(args);
	len = line_length(text);
	label = must(strndup(text, len));

	start_line(ladder);
	fputs(from == LADDER_LEFT ? "|--- " : "|<-- ", ladder->out);
	colour_print(ladder->out, COLOUR_BOLD, label);
	fputc(' ', ladder->out);
	repeat(ladder, '-', INNER - PADDING - columns(text, len) - 2);
	fputs(from == LADDER_LEFT ? ">|\n" : "-|\n", ladder->out);
	if (text[len])
		draw_text(ladder, "||", LADDER_LEFT, text + len + (text[len] == ' '));
	free(label);
	free(text);
}

void ladder_text(const struct ladder *ladder, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = format(fmt, args);
	va_end(args);
	draw_text(ladder, "||", LADDER_LEFT, text);
	free(text);
}

void ladder_note(const struct ladder *ladder, enum ladder_side side, const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = format(fmt, args);
	va_end(args);
	draw_text(ladder, side == LADDER_LEFT ? "*|" : "|*", side, text);
	free(text);
}
