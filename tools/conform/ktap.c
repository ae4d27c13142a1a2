// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "common/colour.h"
#include "common/escape.h"
#include "report.h"
#include "util.h"

void print_lines(FILE *out, const char *prefix, const char *text)
{
	while (*text) {
		size_t len = strcspn(text, "\n");
		char *line = must(strndup(text, len)), *rest = line;

		fputs(prefix, out);
		while (rest) {
			escape_terminal(out, strsep(&rest, "\t"));
			if (rest)
				fputc('\t', out);
		}
		fputc('\n', out);
		free(line);
		text += len + !!text[len];
	}
}

char *steps_as_text(const struct result *result)
{
	const char *const *lanes = result->scenario->driver->lanes;
	char *text = NULL;
	size_t i, size;
	FILE *out = must(open_memstream(&text, &size));

	for (i = 0; i < result->count; i++) {
		const struct step *step = &result->steps[i];

		if (step->kind == STEP_HEADING)
			fprintf(out, "-- %s\n", step->label);
		else if (step->kind == STEP_NOTE)
			fprintf(out, "%s: %s\n", lanes[step->from], step->label);
		else
			fprintf(out, "%s -> %s: %s\n", lanes[step->from], lanes[step->to],
				step->label);
		print_lines(out, "    ", step->detail);
	}
	if (result->dropped)
		fprintf(out, "%zu more steps\n", result->dropped);
	fclose(out);
	return must(text);
}

void ktap_start(FILE *out, const struct report *report)
{
	fprintf(out, "KTAP version 1\n1..%zu\n", report->suite->count);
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

void ktap_finish(FILE *out, const struct report *report)
{
	if (report->count < report->suite->count)
		fputs("Bail out! Stopped early\n", out);
	fputs("# ", out);
	escape_terminal(out, report->suite->name);
	fprintf(out, ": %zu of %zu passed, %zu failed, %zu inconclusive\n",
		report->totals[VERDICT_PASS], report->suite->count, report->totals[VERDICT_FAIL],
		report->totals[VERDICT_INCONCLUSIVE]);
	fflush(out);
}
