// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "common/colour.h"
#include "common/escape.h"
#include "report.h"
#include "util.h"

void ktap_start(FILE *out, const struct report *report)
{
	fprintf(out, "KTAP version 1\n1..%zu\n", report->suite->count);
	for (enum fact fact = 0; fact < FACT_COUNT; fact++) {
		char *prefix = must_format("# %s: ", fact_name(fact));

		print_lines(out, prefix, report->facts.of[fact] ?: "");
		free(prefix);
	}
	fflush(out);
}

/* A "#" in a description would start a directive. */
static void print_description(FILE *out, const struct report *report,
			      const struct scenario *scenario)
{
	char *text = must_format("%s/%s %s", report->suite->name, scenario->id, scenario->title);
	char *rest = text;

	while (rest) {
		escape_terminal(out, strsep(&rest, "#"));
		if (rest)
			fputs("\\x23", out);
	}
	free(text);
	if (scenario->standing != STANDING_AS_PRINTED)
		fprintf(out, " (%s)", standing_name(scenario->standing));
}

void ktap_latest(FILE *out, const struct report *report, bool verbose)
{
	const struct result *result = &report->results[report->count - 1];
	bool passed = result->verdict == VERDICT_PASS;

	if (verbose || result->verdict == VERDICT_FAIL) {
		char *steps = steps_as_text(result);

		print_lines(out, "#   ", steps);
		free(steps);
	}
	print_lines(out, "# replayed: ", result->replays ?: "");
	if (verbose || !passed) {
		char *checks = checks_as_text(result);

		print_lines(out, "# checks:   ", checks);
		free(checks);
	}
	if (!passed) {
		print_lines(out, "# at:       ", result->where);
		print_lines(out, "# expected: ", result->expected);
		print_lines(out, "# seen:     ", result->seen);
	}
	colour_print(out, passed ? COLOUR_GOOD : COLOUR_BAD, passed ? "ok" : "not ok");
	fprintf(out, " %zu ", report->count);
	print_description(out, report, result->scenario);
	fputs(result->verdict == VERDICT_INCONCLUSIVE ? " # INCONCLUSIVE\n" : "\n", out);
	fflush(out);
}

static void print_standings(FILE *out, const struct report *report)
{
	const struct suite *suite = report->suite;

	if (count_standing(suite, STANDING_AS_PRINTED) == suite->count)
		return;
	for (enum standing standing = 0; standing < STANDING_COUNT; standing++)
		if (count_standing(suite, standing))
			fprintf(out, "# %s: %zu of %zu passed\n", standing_name(standing),
				report->by_standing[standing][VERDICT_PASS],
				count_standing(suite, standing));
}

void ktap_finish(FILE *out, const struct report *report)
{
	size_t untestable = about_untestable_count(&report->suite->about);

	if (report->count < report->suite->count)
		fputs("Bail out! Stopped early\n", out);
	print_standings(out, report);
	if (untestable)
		fprintf(out, "# untestable, and not counted: %zu\n", untestable);
	if (report->replays)
		fprintf(out, "# replays with longer timers: %zu\n", report->replays);
	fputs("# ", out);
	escape_terminal(out, report->suite->name);
	fprintf(out, ": %zu of %zu passed, %zu failed, %zu inconclusive\n",
		report->totals[VERDICT_PASS], report->suite->count, report->totals[VERDICT_FAIL],
		report->totals[VERDICT_INCONCLUSIVE]);
	fflush(out);
}
