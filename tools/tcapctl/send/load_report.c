// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include <tcap/tcap.h>

#include "load_report.h"
#include "tcapctl/json.h"

#define BAR_COLUMNS	40
#define TIME_SIZE	16

static const struct {
	const char *key;
	const char *label;
} outcome_names[OUTCOMES] = {
	{ "answered", "answered" }, { "errors", "errors" }, { "aborted", "aborted" },
	{ "returned", "returned" }, { "timed_out", "timed out" }, { "refused", "refused" },
	{ "unsent", "unsent" },
};

static const struct {
	const char *key;
	const char *label;
	double percent;
} percentiles[] = {
	{ "min", "min", 0 }, { "p50", "50%", 50 }, { "p90", "90%", 90 }, { "p99", "99%", 99 },
	{ "p999", "99.9%", 99.9 }, { "p9999", "99.99%", 99.99 }, { "max", "max", 100 },
};

static const char *format_time(__u64 ns, char text[TIME_SIZE])
{
	static const char *const units[] = { "ns", "us", "ms", "s" };
	double value = ns;
	size_t unit = 0;

	for (; value >= 999.5 && unit < ARRAY_SIZE(units) - 1; unit++)
		value /= 1000;
	snprintf(text, TIME_SIZE, "%.*f %s", (value < 9.995) + (value < 99.95), value, units[unit]);
	return text;
}

static double answer_rate(const struct load_report *report)
{
	return (double)report->outcomes[OUTCOME_ANSWERED] * NS_PER_S / MAX(report->elapsed, 1);
}

__u64 load_failures(const struct load_report *report)
{
	__u64 count = 0;
	enum outcome i;

	for (i = OUTCOME_ERROR; i < OUTCOME_UNSENT; i++)
		count += report->outcomes[i];
	return count;
}

void load_print_progress(const struct load_report *report, __u64 open, __u64 per_second)
{
	bool in_place = isatty(STDERR_FILENO);
	char p99[TIME_SIZE], max[TIME_SIZE];

	fprintf(stderr, "%s%4llu s %8llu/s  open %-6llu failed %-6llu 99%% %-8s max %-8s%s",
		in_place ? "\r" : "", report->elapsed / NS_PER_S, per_second, open,
		load_failures(report), format_time(histogram_percentile(&report->latency, 99), p99),
		format_time(report->latency.max, max), in_place ? "" : "\n");
}

/* The rows are the powers of two from the one above the least value to that above the most. */
static __u64 first_limit(const struct histogram *h)
{
	return 2ULL << (63 - __builtin_clzll(histogram_percentile(h, 0) | 1));
}

static bool is_row(const struct histogram *h, __u64 limit)
{
	return h->total && limit && limit / 2 <= h->max;
}

static __u64 row_count(const struct histogram *h, __u64 limit)
{
	return histogram_below(h, limit) - histogram_below(h, limit / 2);
}

static void print_histogram(const struct histogram *h)
{
	__u64 limit, tallest = 1;
	char text[TIME_SIZE];

	for (limit = first_limit(h); is_row(h, limit); limit *= 2)
		tallest = MAX(tallest, row_count(h, limit));
	for (limit = first_limit(h); is_row(h, limit); limit *= 2) {
		__u64 count = row_count(h, limit);
		int bar = (count * BAR_COLUMNS + tallest - 1) / tallest;

		printf("  < %8s %12llu%s", format_time(limit, text), count, bar ? "  " : "");
		while (bar--)
			putchar('#');
		putchar('\n');
	}
}

void load_print_report(const struct load_report *report)
{
	char text[TIME_SIZE];
	size_t i;

	printf("%-10s %12llu  in %s\n", "sent", report->sent, format_time(report->elapsed, text));
	for (i = 0; i < OUTCOMES; i++) {
		if (i != OUTCOME_ANSWERED && !report->outcomes[i])
			continue;
		printf("%-10s %12llu", outcome_names[i].label, report->outcomes[i]);
		if (i == OUTCOME_ANSWERED)
			printf("  %.0f a second", answer_rate(report));
		if (i == OUTCOME_REFUSED)
			printf("  %s", tcap_strerror(report->refusal));
		if (i == OUTCOME_UNSENT)
			printf("  the rate was not kept up");
		putchar('\n');
	}
	if (!report->latency.total)
		return;
	printf("\nLatency, %s:\n", report->rate ? "from when each dialogue was due" :
						  "with the samples that stalls held back");
	for (i = 0; i < ARRAY_SIZE(percentiles); i++)
		printf("%10s", percentiles[i].label);
	putchar('\n');
	for (i = 0; i < ARRAY_SIZE(percentiles); i++)
		printf("%10s", format_time(histogram_percentile(&report->latency,
								percentiles[i].percent), text));
	puts("\n");
	print_histogram(&report->latency);
}

void load_print_json(const struct load_report *report)
{
	struct json_object *json = must(json_object_new_object()), *latency, *rows, *row;
	const struct histogram *h = &report->latency;
	__u64 limit;
	size_t i;

	json_set_number(json, "rate", report->rate);
	json_set_number(json, "window", report->window);
	json_set_number(json, "elapsed_ns", report->elapsed);
	json_set_number(json, "sent", report->sent);
	for (i = 0; i < OUTCOMES; i++)
		json_set_number(json, outcome_names[i].key, report->outcomes[i]);
	json_set_number(json, "answered_per_second", answer_rate(report));
	latency = json_set(json, "latency_ns", json_object_new_object());
	for (i = 0; i < ARRAY_SIZE(percentiles); i++)
		json_set_number(latency, percentiles[i].key,
				histogram_percentile(h, percentiles[i].percent));
	rows = json_set(json, "histogram", json_object_new_array());
	for (limit = first_limit(h); is_row(h, limit); limit *= 2) {
		row = json_append(rows, json_object_new_object());
		json_set_number(row, "below_ns", limit);
		json_set_number(row, "count", row_count(h, limit));
	}
	json_print(json);
}
