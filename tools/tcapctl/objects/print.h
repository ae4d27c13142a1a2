/* SPDX-License-Identifier: GPL-2.0 */
/* From attributes to words, and to JSON. */
#ifndef TCAPCTL_PRINT_H
#define TCAPCTL_PRINT_H

#include "common/colour.h"
#include "common/util.h"
#include "object.h"

/* An object, with what is needed to write its point codes. */
struct view {
	const struct kind *kind;
	struct attrs attrs;
	enum tcap_pc_format format;
};

enum print_style {
	PRINT_KEY,	/* what names it */
	PRINT_SETTINGS,	/* as "add" takes them, without defaults */
	PRINT_STATE,	/* the key and the main state */
	PRINT_BRIEF,	/* settings and the main state */
	PRINT_ALL,
};

/* Writes no newline. */
void print_object(FILE *out, const struct view *view, enum print_style style);
/* The values of one field, or its default, without the keyword. */
void print_values(FILE *out, const struct view *view, const struct field *field);
/* As print_values(), cut short if need be. Returns @text. */
const char *view_values(const struct view *view, int attr, char text[TCAP_TEXT_SIZE]);
/* As print_object(), into a string for the caller to free. */
char *view_text(const struct view *view, enum print_style style);
/* Has every key of the kind. */
struct json_object *view_json(const struct view *view);
/* For a word that says how well something is. */
enum colour state_colour(const char *word);

#endif
