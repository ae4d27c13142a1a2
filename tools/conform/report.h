/* SPDX-License-Identifier: GPL-2.0 */
/* The results of a run, and the forms in which they are written. */
#ifndef CONFORM_REPORT_H
#define CONFORM_REPORT_H

#include <stdio.h>
#include <time.h>

#include "driver.h"
#include "suite.h"

struct report {
	const struct suite	*suite;
	const struct driver	*driver;
	const char		*command;	/* as it was typed */
	struct facts		facts;
	time_t			started;
	double			seconds;
	struct result		*results;
	size_t			count;		/* fewer than the suite's if interrupted */
	size_t			totals[VERDICT_COUNT];
	size_t			by_standing[STANDING_COUNT][VERDICT_COUNT];
	size_t			replays;
};

/* How many of the suite's tests stand so, whether they were run or not. */
size_t count_standing(const struct suite *suite, enum standing standing);

/* KTAP is written as the run goes. @verbose adds the steps of a test that passed. */
void ktap_start(FILE *out, const struct report *report);
void ktap_latest(FILE *out, const struct report *report, bool verbose);
void ktap_finish(FILE *out, const struct report *report);

void junit_write(FILE *out, const struct report *report);
void html_write(FILE *out, const struct report *report);

/* Any number of lines, each with @prefix and escaped for a terminal. */
void print_lines(FILE *out, const char *prefix, const char *text);
/* The steps as plain lines, for the caller to free. */
char *steps_as_text(const struct result *result);
/* Likewise, such as "A pass, B fail". */
char *checks_as_text(const struct result *result);
/* In pairs with spaces between, and with the faulty ones between @open and @close. */
void print_octets(FILE *out, const struct step *step, const char *open, const char *close);

#endif
