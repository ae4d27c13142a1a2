// SPDX-License-Identifier: GPL-2.0
#include "report.h"

struct json_object *report;
bool missed;

void record(const char *section, const char *key, double value)
{
	struct json_object *object = json_object_object_get(report, section);
	char text[32];

	if (!object) {
		object = json_object_new_object();
		json_object_object_add(report, section, object);
	}
	snprintf(text, sizeof(text), value >= 100 ? "%.0f" : "%.3f", value);
	json_object_object_add(object, key, json_object_new_double_s(value, text));
}

void print_ratio(double ratio, double bound)
{
	bool miss = bound > 0 ? ratio > bound : ratio < -bound;

	printf(" %7.3f", ratio);
	if (bound)
		printf("  %s %g%s", bound > 0 ? "at most" : "at least", bound > 0 ? bound : -bound,
		       miss ? ": MISSED" : "");
	putchar('\n');
	missed |= miss;
}

void print_row(const char *name, double cost, double ratio, double bound)
{
	printf("  %-44s %9.0f", name, cost);
	print_ratio(ratio, bound);
}
