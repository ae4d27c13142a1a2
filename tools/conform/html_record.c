// SPDX-License-Identifier: GPL-2.0
/* What the report's annex shows of one test. A ladder is a CSS grid. */
#include "html.h"
#include "util.h"

/*
 * Each lane has two columns with its rail between them, so an arrow runs from
 * the middle of one lane to the middle of another. Rows and columns count from 1.
 */
static void write_step(FILE *out, const struct step *step, size_t row)
{
	bool rightwards = step->from < step->to;

	fprintf(out, "<div style=\"grid-row:%zu", row);
	switch (step->kind) {
	case STEP_HEADING:
		html_between(out, "\" class=heading>", step->label, "</div>\n");
		break;
	case STEP_NOTE:
		fprintf(out, ";grid-column:%u/span 2\"", 2 * step->from + 1);
		html_between(out, " class=note>", step->label, "</div>\n");
		break;
	case STEP_ARROW:
		fprintf(out, ";grid-column:%u/%u\" class=\"arrow %s\">", 2 * step->from + 2,
			2 * step->to + 2, rightwards ? "right" : "left");
		html_between(out, "<b>", step->label, "</b>");
		if (*step->detail)
			html_between(out, "<pre>", step->detail, "</pre>");
		if (step->octets) {
			fputs("<code class=octets>", out);
			print_octets(out, step, "<mark>", "</mark>");
			fputs("</code>", out);
		}
		fputs("</div>\n", out);
		break;
	}
}

static void write_ladder(FILE *out, const struct driver *driver, const struct result *result)
{
	bool stopped = result->verdict != VERDICT_PASS;
	size_t i, lanes = 0;

	while (lanes < DRIVER_LANES_MAX && driver->lanes[lanes])
		lanes++;
	fprintf(out, "<div class=ladder style=\"grid-template-columns:4.5rem 4.5rem");
	for (i = 1; i < lanes; i++)
		fputs(i + 1 < lanes ? " 1fr 1fr" : " 4.5rem 4.5rem", out);
	fputs(lanes == 2 ? ";column-gap:calc(100% / 3 - 6rem)\">\n" : "\">\n", out);
	for (i = 0; i < lanes; i++) {
		fprintf(out, "<div class=rail style=\"grid-area:1/%zu/span %zu/span 2\"></div>",
			2 * i + 1, result->count + stopped + 1);
		fprintf(out, "<div class=lane style=\"grid-area:1/%zu/2/span 2\">", 2 * i + 1);
		html_between(out, "", driver->lanes[i], "</div>\n");
	}
	for (i = 0; i < result->count; i++)
		write_step(out, &result->steps[i], i + 2 + (stopped && i >= result->stopped_after));
	if (stopped)
		fprintf(out, "<div class=stopped style=\"grid-row:%zu\">%s here</div>\n",
			result->stopped_after + 2,
			result->verdict == VERDICT_FAIL ? "Failed" : "Inconclusive");
	fputs("</div>\n", out);
	if (result->dropped)
		fprintf(out, "<p class=faint>%zu more steps are not shown.</p>\n", result->dropped);
}

static const struct {
	const char *class, *sign;
} check_looks[] = {
	[CHECK_NOT_APPLICABLE] = { "", "&ndash;" },
	[CHECK_PASS] = { "pass", "&check;" },
	[CHECK_NOT_REACHED] = { "", "&hellip;" },
	[CHECK_NOT_OBSERVED] = { "inconclusive", "?" },
	[CHECK_FAIL] = { "fail", "&cross;" },
};

void html_checks(FILE *out, const struct result *result)
{
	for (unsigned int i = 0; i < SCENARIO_CHECKS; i++) {
		enum check_verdict verdict = result->checks.of[i];

		if (result->scenario->checks >> i & 1)
			fprintf(out, "<span class=\"verdict %s\" title=\"%s\">%c%s</span> ",
				check_looks[verdict].class, check_verdict_name(verdict), 'A' + i,
				check_looks[verdict].sign);
	}
}

/* The first of its lines says best what a CHECK is about. */
static const char *check_step(const struct scenario *scenario, unsigned int check)
{
	for (size_t i = 0; i < scenario->count; i++)
		for (size_t j = 0; j < scenario->scripts[i].count; j++)
			if (scenario->scripts[i].lines[j].checks >> check & 1)
				return scenario->scripts[i].lines[j].text;
	return "";
}

static void write_check_table(FILE *out, const struct result *result)
{
	if (!result->scenario->checks)
		return;
	fputs("<table class=facts>\n", out);
	for (unsigned int i = 0; i < SCENARIO_CHECKS; i++) {
		enum check_verdict verdict = result->checks.of[i];

		if (!(result->scenario->checks >> i & 1))
			continue;
		fprintf(out, "<tr><th>CHECK %c<th class=\"verdict %s\">%s", 'A' + i,
			check_looks[verdict].class, check_verdict_name(verdict));
		html_between(out, "<td><code>", check_step(result->scenario, i), "</code></tr>");
	}
	fputs("</table>\n", out);
}

void html_record(FILE *out, const struct report *report, size_t index)
{
	const struct result *result = &report->results[index];
	const struct scenario *scenario = result->scenario;
	const char *verdict = verdict_name(result->verdict);

	fprintf(out, "<section id=t%zu class=test><h3><span class=\"verdict %s\">%s</span> ",
		index + 1, verdict, verdict);
	html_between(out, "", scenario->id, " ");
	html_between(out, "", scenario->title, "</h3>\n");
	if (*scenario->notes)
		html_between(out, "<p>", scenario->notes, "</p>\n");
	write_check_table(out, result);
	fprintf(out, "<div class=%s>", verdict);
	if (result->verdict != VERDICT_PASS) {
		fputs("<div class=stop><b>Expected</b><b>Seen</b>", out);
		html_between(out, "<pre>", result->expected, "</pre>");
		html_between(out, "<pre>", result->seen, "</pre>");
		html_between(out, "<code>", result->where, "</code></div>\n");
	}
	write_ladder(out, report->driver, result);
	html_between(out, "</div><details class=source><summary>Scenario</summary><pre>",
		     scenario->source, "</pre></details></section>\n");
}
