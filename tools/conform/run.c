// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <pwd.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "capture.h"
#include "common/escape.h"
#include "report.h"
#include "run.h"
#include "util.h"

#define PROGRESS_WIDTH	24

struct output {
	const char	*path;
	void		(*write)(FILE *out, const struct report *report);
	FILE		*file;
};

static atomic_bool interrupted;
static bool progress_shown;

static void interrupt(int signal)
{
	interrupted = true;
}

/* The first signal lets the test finish and the reports be written. */
static void catch_signals(void)
{
	struct sigaction action = { .sa_handler = interrupt, .sa_flags = SA_RESETHAND };

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
}

void progress_clear(void)
{
	if (progress_shown)
		fputs("\r\033[K", stderr);
	progress_shown = false;
}

static void progress_show(const struct report *report)
{
	size_t i, total = report->suite->count;
	const char *terminal = getenv("TERM");
	char *id;

	if (!isatty(STDERR_FILENO) || (terminal && !strcmp(terminal, "dumb")))
		return;
	fputs("\r[", stderr);
	for (i = 0; i < PROGRESS_WIDTH; i++)
		fputc(i < PROGRESS_WIDTH * report->count / total ? '=' : ' ', stderr);
	id = escape_dup(report->suite->scenarios[report->count]->id);
	fprintf(stderr, "] %zu/%zu, %zu failed: %.24s\033[K", report->count, total,
		report->totals[VERDICT_FAIL], id);
	free(id);
	progress_shown = true;
}

static double seconds_since(uint64_t start)
{
	return (double)(now_ns() - start) / NS_PER_S;
}

static void run_scenario(void *context, struct result *result)
{
	const struct scenario *scenario = result->scenario;
	uint64_t start = now_ns();
	size_t i;

	for (i = 0; i < scenario->count; i++) {
		if (result->verdict == VERDICT_FAIL) {
			result_not_reached(result, &scenario->scripts[i], NULL);
			continue;
		}
		if (*scenario->scripts[i].label)
			result_heading(result, scenario->scripts[i].label);
		scenario->driver->run(context, &scenario->scripts[i], result);
	}
	result->seconds = seconds_since(start);
}

static void gather_facts(struct report *report, const struct run_request *request, void *context)
{
	const struct passwd *user = getpwuid(getuid());
	char **facts = report->facts.of;

	if (request->subject)
		facts[FACT_SUBJECT] = must_format("%s\n", request->subject);
	report->driver->describe(context, &report->facts);
	facts[FACT_JUDGE] = must_copy("tcapctl " TCAP_VERSION ", the AF_TCAP project's tester");
	facts[FACT_TESTER] = request->tester ? must_copy(request->tester) :
			     user ? must_format("the account %s", user->pw_name) : NULL;
}

static void run_scenarios(struct report *report, const struct run_request *request,
			  void *context, struct capture *capture)
{
	uint64_t start = now_ns();

	gather_facts(report, request, context);
	catch_signals();
	ktap_start(stdout, report);
	while (report->count < report->suite->count && !interrupted) {
		struct result *result = &report->results[report->count];

		result->scenario = report->suite->scenarios[report->count];
		result->capture = capture;
		progress_show(report);
		run_scenario(context, result);
		progress_clear();
		report->count++;
		report->totals[result->verdict]++;
		report->by_standing[result->scenario->standing][result->verdict]++;
		report->replays += result->replay_count;
		ktap_latest(stdout, report, request->verbose);
		if (request->fail_fast && result->verdict == VERDICT_FAIL)
			break;
	}
	report->seconds = seconds_since(start);
	ktap_finish(stdout, report);
}

static bool output_open(struct output *output)
{
	if (!output->path)
		return true;
	output->file = fopen(output->path, "we");
	return output->file || conform_error("%s: %s", output->path, strerror(errno));
}

static bool output_close(struct output *output, const struct report *report)
{
	bool failed;

	if (!output->file)
		return true;
	output->write(output->file, report);
	failed = ferror(output->file);
	if (fclose(output->file) || failed)
		return conform_error("%s: %s", output->path, strerror(errno));
	return true;
}

int run_suite(const struct suite *suite, const struct run_request *request)
{
	struct output junit = { request->junit, junit_write }, html = { request->html, html_write };
	struct report report = {
		.suite = suite,
		.driver = suite->scenarios[0]->driver,
		.command = request->command,
		.started = time(NULL),
		.results = must(calloc(suite->count, sizeof(*report.results))),
	};
	bool ok = output_open(&junit) && output_open(&html);
	struct capture *capture = NULL;
	void *context = NULL;

	if (ok && request->pcap) {
		capture = capture_open(request->pcap, report.driver->link_type);
		ok = capture;
	}
	if (ok)
		context = report.driver->open(&request->options);
	if (context) {
		run_scenarios(&report, request, context, capture);
		report.driver->close(context);
	}
	if (capture)
		ok &= capture_close(capture);
	ok &= output_close(&junit, &report);
	ok &= output_close(&html, &report);
	while (report.count)
		result_clear(&report.results[--report.count]);
	free(report.results);
	for (enum fact fact = 0; fact < FACT_COUNT; fact++)
		free(report.facts.of[fact]);
	if (!ok || !context)
		return EXIT_USAGE;
	return report.totals[VERDICT_PASS] == suite->count ? EXIT_SUCCESS : EXIT_FAILURE;
}
