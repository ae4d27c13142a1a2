// SPDX-License-Identifier: GPL-2.0
#include "common/escape.h"
#include "report.h"
#include "util.h"

static void attribute(FILE *out, const char *name, const char *value)
{
	fprintf(out, " %s=\"", name);
	escape_markup(out, value);
	fputc('"', out);
}

/* One without a value is left out. */
static void write_fact(FILE *out, const char *name, const char *value)
{
	if (!value || !*value)
		return;
	fputs("        <property", out);
	attribute(out, "name", name);
	attribute(out, "value", value);
	fputs("/>\n", out);
}

static void write_properties(FILE *out, const struct result *result)
{
	char *checks = checks_as_text(result);

	fputs("      <properties>\n", out);
	write_fact(out, "standing", standing_name(result->scenario->standing));
	write_fact(out, "checks", checks);
	write_fact(out, "replayed", result->replays);
	fputs("      </properties>\n", out);
	free(checks);
}

/* JUnit has no inconclusive verdict. An error is the one that no tool counts as a pass. */
static void write_stop(FILE *out, const struct result *result)
{
	const char *element = result->verdict == VERDICT_FAIL ? "failure" : "error";
	char *steps = steps_as_text(result);
	char *text = must_format("%s\nexpected: %s\nseen: %s\n\n%s", result->where,
				 result->expected, result->seen, steps);

	fprintf(out, "      <%s", element);
	attribute(out, "type", verdict_name(result->verdict));
	attribute(out, "message", result->seen);
	fputc('>', out);
	escape_markup(out, text);
	fprintf(out, "</%s>\n", element);
	free(text);
	free(steps);
}

static void write_case(FILE *out, const struct suite *suite, const struct scenario *scenario,
		       const struct result *result)
{
	char *name = must_format("%s %s", scenario->id, scenario->title);

	fputs("    <testcase", out);
	attribute(out, "classname", suite->name);
	attribute(out, "name", name);
	fprintf(out, " time=\"%.3f\">\n", result ? result->seconds : 0);
	if (result)
		write_properties(out, result);
	else
		fputs("      <error type=\"interrupted\" message=\"not run\"/>\n", out);
	if (result && result->verdict != VERDICT_PASS)
		write_stop(out, result);
	fputs("    </testcase>\n", out);
	free(name);
}

void junit_write(FILE *out, const struct report *report)
{
	const struct suite *suite = report->suite;
	const size_t *totals = report->totals;
	char started[32];
	size_t i;

	strftime(started, sizeof(started), "%FT%T", gmtime(&report->started));
	fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite", out);
	attribute(out, "name", suite->name);
	attribute(out, "timestamp", started);
	fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"0\"",
		suite->count, totals[VERDICT_FAIL],
		suite->count - totals[VERDICT_PASS] - totals[VERDICT_FAIL]);
	fprintf(out, " time=\"%.3f\">\n", report->seconds);
	fputs("    <properties>\n", out);
	for (enum fact fact = 0; fact < FACT_COUNT; fact++)
		write_fact(out, fact_name(fact), report->facts.of[fact]);
	fputs("    </properties>\n", out);
	for (i = 0; i < suite->count; i++)
		write_case(out, suite, suite->scenarios[i],
			   i < report->count ? &report->results[i] : NULL);
	fputs("  </testsuite>\n</testsuites>\n", out);
}
