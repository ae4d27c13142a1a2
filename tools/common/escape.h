/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Writes text from users and peers so that it stays text. Whatever goes in,
 * valid UTF-8 without control characters comes out: those, the characters that
 * change the direction of writing, and stray octets are spelt \xNN. JSON is
 * json-c's job.
 */
#ifndef TOOLS_COMMON_ESCAPE_H
#define TOOLS_COMMON_ESCAPE_H

#include <stdio.h>

void escape_terminal(FILE *out, const char *text);
/* For the content and attribute values of XML and HTML. Keeps newlines and tabs. */
void escape_markup(FILE *out, const char *text);
/* For a label's value in Prometheus's text format. */
void escape_label(FILE *out, const char *text);
/* As escape_terminal(), into a string for the caller to free. */
char *escape_dup(const char *text);

#endif
