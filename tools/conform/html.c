// SPDX-License-Identifier: GPL-2.0
/* One page without scripts or links to elsewhere. A ladder is a CSS grid. */
#include <sys/utsname.h>

#include "common/escape.h"
#include "report.h"
#include "util.h"

static const char style[] =
	":root{color-scheme:light dark;--ink:#1c2128;--faint:#59636e;--paper:#fff;\n"
	"--panel:#f4f6f8;--rule:#cfd6dd;--pass:#1a7f37;--fail:#c4222e;--inconclusive:#946300}\n"
	"@media(prefers-color-scheme:dark){:root{--ink:#e6edf3;--faint:#9aa4af;--paper:#0f1318;\n"
	"--panel:#1a2028;--rule:#3a434d;--pass:#46b95a;--fail:#ff7b72;--inconclusive:#d9a62e}}\n"
	"body{font:15px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--paper);\n"
	"max-width:62rem;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}\n"
	"h1{font-size:1.6rem;margin:0}h2{font-size:1.15rem;margin:1.8rem 0 .5rem}\n"
	"p{margin:.4rem 0}a{color:inherit}.faint{color:var(--faint)}\n"
	"pre,code{font:12.5px/1.4 ui-monospace,monospace;white-space:pre-wrap;margin:0}\n"
	".pass{--tone:var(--pass)}.fail{--tone:var(--fail)}\n"
	".inconclusive{--tone:var(--inconclusive)}\n"
	".totals{display:flex;flex-wrap:wrap;gap:.7rem;margin:1rem 0}\n"
	".totals div{flex:1 1 7rem;padding:.6rem .9rem;background:var(--panel);\n"
	"border-left:4px solid var(--tone,var(--rule))}\n"
	".totals b{display:block;font-size:1.7rem;color:var(--tone)}\n"
	".test{border-top:1px solid var(--rule)}summary{cursor:pointer;padding:.35rem 0}\n"
	".test>div{padding:0 0 1rem 1rem}summary b{margin-right:.6rem}\n"
	".verdict{display:inline-block;min-width:6.5em;font-weight:600;color:var(--tone)}\n"
	".source pre{background:var(--panel);padding:.7rem}.source{color:var(--faint)}\n"
	".source pre{color:var(--ink)}\n"
	".stop{display:grid;grid-template-columns:1fr 1fr;gap:.3rem 1rem;margin:.6rem 0;\n"
	"padding:.6rem .9rem;background:var(--panel);border-left:4px solid var(--tone)}\n"
	".stop code{grid-column:1/-1;color:var(--faint)}\n"
	".ladder{display:grid;margin:.8rem 0;row-gap:.45rem;padding-bottom:.4rem}\n"
	".ladder>*{position:relative;min-width:0;text-align:center}\n"
	".rail{justify-self:center;border-left:2px solid var(--rule)}\n"
	".lane{justify-self:center;font-weight:600;padding:.1rem .7rem;\n"
	"background:var(--panel);border:1px solid var(--rule)}\n"
	".arrow b{display:block;position:relative;font-weight:600;\n"
	"border-bottom:2px solid var(--ink);padding:0 .8rem}\n"
	".arrow b:after{content:'';position:absolute;bottom:-6px;border:5px solid transparent}\n"
	".right b:after{right:-6px;border-left:10px solid var(--ink)}\n"
	".left b:after{left:-6px;border-right:10px solid var(--ink)}\n"
	".arrow pre{display:inline-block;text-align:left;color:var(--faint);padding:.15rem .8rem}\n"
	".note{justify-self:center;font-size:13px;padding:.1rem .6rem;border-radius:.6rem;\n"
	"background:var(--panel);border:1px solid var(--rule)}\n"
	".heading,.stopped{grid-column:1/-1;background:var(--panel);padding:.15rem}\n"
	".stopped{color:var(--tone);border:1px solid var(--tone);font-weight:600}\n";

static void text_between(FILE *out, const char *before, const char *text, const char *after)
{
	fputs(before, out);
	escape_markup(out, text);
	fputs(after, out);
}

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
		text_between(out, "\" class=heading>", step->label, "</div>\n");
		break;
	case STEP_NOTE:
		fprintf(out, ";grid-column:%u/span 2\"", 2 * step->from + 1);
		text_between(out, " class=note>", step->label, "</div>\n");
		break;
	case STEP_ARROW:
		fprintf(out, ";grid-column:%u/%u\" class=\"arrow %s\">", 2 * step->from + 2,
			2 * step->to + 2, rightwards ? "right" : "left");
		text_between(out, "<b>", step->label, "</b>");
		if (*step->detail)
			text_between(out, "<pre>", step->detail, "</pre>");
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
		text_between(out, "", driver->lanes[i], "</div>\n");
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

static void write_name(FILE *out, const struct result *result)
{
	fprintf(out, "<span class=verdict>%s</span> ", verdict_name(result->verdict));
	text_between(out, "<b>", result->scenario->id, "</b> ");
	escape_markup(out, result->scenario->title);
}

static void write_test(FILE *out, const struct report *report, size_t index)
{
	const struct result *result = &report->results[index];

	fprintf(out, "<details id=t%zu class=\"test %s\"%s><summary>", index + 1,
		verdict_name(result->verdict), result->verdict == VERDICT_FAIL ? " open" : "");
	write_name(out, result);
	fputs("</summary><div>\n", out);
	if (*result->scenario->notes)
		text_between(out, "<p>", result->scenario->notes, "</p>\n");
	if (result->verdict != VERDICT_PASS) {
		fputs("<div class=stop><b>Expected</b><b>Seen</b>", out);
		text_between(out, "<pre>", result->expected, "</pre>");
		text_between(out, "<pre>", result->seen, "</pre>");
		text_between(out, "<code>", result->where, "</code></div>\n");
	}
	write_ladder(out, report->driver, result);
	text_between(out, "<details class=source><summary>Scenario</summary><pre>",
		     result->scenario->source, "</pre></details>\n</div></details>\n");
}

static void write_total(FILE *out, const char *class, size_t count, const char *label)
{
	fprintf(out, "<div class=\"%s\"><b>%zu</b> %s</div>\n", count ? class : "", count, label);
}

static void write_summary(FILE *out, const struct report *report)
{
	const struct suite *suite = report->suite;
	struct utsname system;
	char started[32];
	size_t i;

	uname(&system);
	strftime(started, sizeof(started), "%F %T UTC", gmtime(&report->started));
	text_between(out, "<h1>Conformance report: ", suite->name, "</h1>\n");
	text_between(out, "<p>", suite->title, "</p>\n");
	fprintf(out, "<p class=faint>%s, %.1f s. tcapctl " TCAP_VERSION, started, report->seconds);
	text_between(out, " on Linux ", system.release, ".<br>");
	text_between(out, "<code>", report->command, "</code></p>\n<div class=totals>\n");
	write_total(out, "", suite->count, suite->count == 1 ? "test" : "tests");
	write_total(out, "pass", report->totals[VERDICT_PASS], "passed");
	write_total(out, "fail", report->totals[VERDICT_FAIL], "failed");
	write_total(out, "inconclusive", report->totals[VERDICT_INCONCLUSIVE], "inconclusive");
	if (report->count < suite->count)
		write_total(out, "fail", suite->count - report->count, "not run");
	fputs("</div>\n", out);

	if (report->totals[VERDICT_FAIL])
		fputs("<h2>Failures</h2>\n", out);
	for (i = 0; i < report->count; i++) {
		if (report->results[i].verdict != VERDICT_FAIL)
			continue;
		fprintf(out, "<p class=fail><a href=\"#t%zu\">", i + 1);
		text_between(out, "<b>", report->results[i].scenario->id, "</b></a> ");
		text_between(out, "", report->results[i].scenario->title, "</p>\n");
	}
}

void html_write(FILE *out, const struct report *report)
{
	size_t i;

	fputs("<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
	      "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n", out);
	text_between(out, "<title>Conformance report: ", report->suite->name, "</title>\n");
	fprintf(out, "<style>\n%s</style>\n", style);
	write_summary(out, report);
	fputs("<h2>Tests</h2>\n", out);
	for (i = 0; i < report->count; i++)
		write_test(out, report, i);
	fputs("</html>\n", out);
}
