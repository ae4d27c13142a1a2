/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of the HTML report. */
#ifndef CONFORM_HTML_H
#define CONFORM_HTML_H

#include "report.h"

extern const char html_style[];

/* Only @text is escaped. */
void html_between(FILE *out, const char *before, const char *text, const char *after);
/* The CHECKs' letters, each in the colour and with the sign of its verdict. */
void html_checks(FILE *out, const struct result *result);
/* A test's page in the annex. */
void html_record(FILE *out, const struct report *report, size_t index);

#endif
