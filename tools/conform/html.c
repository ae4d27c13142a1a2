// SPDX-License-Identifier: GPL-2.0
/* The report that goes to an operator: one page, without scripts or links to elsewhere. */
#include <string.h>

#include "common/escape.h"
#include "html.h"
#include "util.h"

void html_between(FILE *out, const char *before, const char *text, const char *after)
{
	fputs(before, out);
	escape_markup(out, text);
	fputs(after, out);
}

static void write_facts(FILE *out, const struct report *report)
{
	char started[32];

	fputs("<table class=facts>\n", out);
	for (enum fact fact = 0; fact < FACT_COUNT; fact++) {
		fprintf(out, "<tr><th>%s", fact_name(fact));
		html_between(out, "<td>", report->facts.of[fact] ?: "not stated", "</tr>\n");
	}
	strftime(started, sizeof(started), "%F %T UTC", gmtime(&report->started));
	fprintf(out, "<tr><th>Date<td>%s, for %.1f s</tr>\n", started, report->seconds);
	html_between(out, "<tr><th>Command<td><code>", report->command, "</code></tr></table>\n");
}

static void write_total(FILE *out, const char *class, const char *name, size_t tests,
			const size_t totals[VERDICT_COUNT])
{
	size_t passed = totals[VERDICT_PASS], failed = totals[VERDICT_FAIL];
	size_t inconclusive = totals[VERDICT_INCONCLUSIVE];

	fprintf(out, "<tr class=\"%s\"><td>%s<td>%zu<td>%zu<td>%zu<td>%zu<td>%zu</tr>\n", class,
		name, tests, passed, failed, inconclusive, tests - passed - failed - inconclusive);
}

static void write_totals(FILE *out, const struct report *report)
{
	static const char *const names[STANDING_COUNT] = {
		[STANDING_AS_PRINTED] = "Run as printed",
		[STANDING_READ_DIFFERENTLY] = "Read differently",
		[STANDING_REBUILT] = "Rebuilt from lost sheets",
	};
	const struct suite *suite = report->suite;

	fputs("<table class=totals><tr><th><th>Tests<th>Passed<th>Failed<th>Inconclusive\n"
	      "<th>Not run</tr>\n", out);
	for (enum standing standing = 0; standing < STANDING_COUNT; standing++)
		if (count_standing(suite, standing) &&
		    count_standing(suite, STANDING_AS_PRINTED) < suite->count)
			write_total(out, "", names[standing], count_standing(suite, standing),
				    report->by_standing[standing]);
	write_total(out, "sum", "All", suite->count, report->totals);
	fputs("</table>\n", out);
}

static void write_outcome(FILE *out, const struct report *report)
{
	const struct suite *suite = report->suite;
	size_t passed = report->totals[VERDICT_PASS];
	size_t untestable = about_untestable_count(&suite->about);

	fprintf(out, "<p class=\"outcome %s\"><b>%zu of %zu passed.</b>",
		verdict_name(report->totals[VERDICT_FAIL] ? VERDICT_FAIL :
			     passed < suite->count ? VERDICT_INCONCLUSIVE : VERDICT_PASS),
		passed, suite->count);
	if (suite->left_out)
		fprintf(out, " The suite has %zu more, which were not chosen.", suite->left_out);
	if (untestable)
		fprintf(out, " %zu more purposes are <a href=\"#untestable\">untestable</a>.",
			untestable);
	if (report->replays)
		fprintf(out, " Replays with longer timers: %zu.", report->replays);
	fputs("</p>\n", out);
}

static void write_row(FILE *out, const struct report *report, size_t index)
{
	const struct scenario *scenario = report->suite->scenarios[index];
	const struct result *result = &report->results[index];
	const char *verdict = verdict_name(result->verdict);

	fprintf(out, "<tr><td><a href=\"#t%zu\">", index + 1);
	html_between(out, "", scenario->id, "</a>");
	html_between(out, "<td>", scenario->title, "");
	if (scenario->standing != STANDING_AS_PRINTED)
		fprintf(out, " <span class=tag>(%s)</span>", standing_name(scenario->standing));
	if (result->replays)
		fputs(" <span class=tag>(replayed)</span>", out);
	fputs("<td>", out);
	if (index < report->count) {
		html_checks(out, result);
		fprintf(out, "<td class=\"verdict %s\">%s</tr>\n", verdict, verdict);
	} else {
		fputs("<td class=verdict>not run</tr>\n", out);
	}
}

/* With a heading, of the tests that are @chosen; or nothing if there are none. */
static void write_table(FILE *out, const struct report *report, const char *heading,
			const bool *chosen)
{
	bool any = false, checks = false;
	size_t i;

	for (i = 0; i < report->suite->count; i++) {
		any |= chosen[i];
		checks |= chosen[i] && report->suite->scenarios[i]->checks;
	}
	if (!any)
		return;
	html_between(out, "<h3>", heading, "</h3>\n");
	fprintf(out, "<table class=tests><thead><tr><th>Test<th>Title<th%s<th>Verdict</thead>\n",
		checks ? ">Checks" : " style=\"width:0\">");
	for (i = 0; i < report->suite->count; i++)
		if (chosen[i])
			write_row(out, report, i);
	fputs("</table>\n", out);
}

static void write_failures(FILE *out, const struct report *report)
{
	bool *chosen = must(calloc(report->suite->count, sizeof(*chosen)));

	for (size_t i = 0; i < report->count; i++)
		chosen[i] = report->results[i].verdict == VERDICT_FAIL;
	write_table(out, report, "Failures", chosen);
	free(chosen);
}

static void write_groups(FILE *out, const struct report *report)
{
	const struct suite *suite = report->suite;
	const struct about_list *groups = &suite->about.groups;
	size_t *group_of = must(calloc(suite->count, sizeof(*group_of)));
	bool *chosen = must(calloc(suite->count, sizeof(*chosen)));
	uint32_t checks = 0;
	size_t i;

	for (i = 0; i < suite->count; i++) {
		group_of[i] = about_group_of(&suite->about, suite->scenarios[i]->id);
		checks |= suite->scenarios[i]->checks;
	}
	fputs("<h2 class=results>Results</h2>\n", out);
	if (checks)
		fputs("<p class=faint>The letters are the sheet's CHECKs: &check; pass,\n"
		      "&cross; fail, ? not observed, &hellip; not reached, &ndash; not\n"
		      "applicable to the permitted behaviour that the stack chose.</p>\n", out);
	for (size_t group = 0; group <= groups->count; group++) {
		for (i = 0; i < suite->count; i++)
			chosen[i] = group_of[i] == group;
		write_table(out, report, group < groups->count ? groups->entries[group].text :
					 groups->count ? "Other tests" : "Tests", chosen);
	}
	free(chosen);
	free(group_of);
}

static void write_untestable(FILE *out, const struct about_list *list)
{
	if (!list->count)
		return;
	fputs("<h2 id=untestable>Untestable purposes</h2>\n"
	      "<p>These cannot be tested from outside, and have no verdict here.</p>\n<table>\n",
	      out);
	for (size_t i = 0; i < list->count; i++) {
		char *copy = must_copy(list->entries[i].ids), *rest = copy;

		fputs("<tr><td style=\"width:40%\">", out);
		while (rest) {
			escape_markup(out, strsep(&rest, ","));
			fputs(rest ? ", " : "", out);
		}
		html_between(out, "<td>", list->entries[i].text, "</tr>\n");
		free(copy);
	}
	fputs("</table>\n", out);
}

void html_write(FILE *out, const struct report *report)
{
	const struct suite *suite = report->suite;

	fputs("<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
	      "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n", out);
	html_between(out, "<title>Conformance report: ", suite->name, "</title>\n");
	fprintf(out, "<style>\n%s</style>\n", html_style);
	html_between(out, "<h1>Conformance report: ", suite->name, "</h1>\n");
	html_between(out, "<p>", suite->about.title, "</p>\n");
	write_outcome(out, report);
	write_facts(out, report);
	write_totals(out, report);
	html_between(out, "<p>", suite->about.notes, "</p>\n");
	write_failures(out, report);
	fputs("<div class=sign><span>Name</span><span>Date</span><span>Signature</span></div>\n",
	      out);
	write_groups(out, report);
	write_untestable(out, &suite->about.untestable);
	fputs("<h2 class=annex>Annex: the record of each test</h2>\n"
	      "<p class=faint>Faulty octets are <mark>marked</mark>: the tester's are faulty on\n"
	      "purpose, and those of the subject differ from what the test expects.</p>\n", out);
	for (size_t i = 0; i < report->count; i++)
		html_record(out, report, i);
	fputs("</html>\n", out);
}
