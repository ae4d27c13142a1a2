// SPDX-License-Identifier: GPL-2.0
/* What the reports have in common. */
#include <string.h>

#include "common/escape.h"
#include "report.h"
#include "util.h"

size_t count_standing(const struct suite *suite, enum standing standing)
{
	size_t count = 0;

	for (size_t i = 0; i < suite->count; i++)
		count += suite->scenarios[i]->standing == standing;
	return count;
}

void print_octets(FILE *out, const struct step *step, const char *open, const char *close)
{
	size_t len = strlen(step->octets) / 2, end = step->faulty.at + step->faulty.len;

	for (size_t i = 0; i < len; i++) {
		bool faulty = i >= step->faulty.at && i < end;

		fprintf(out, "%s%s%.2s%s", i ? " " : "", faulty && i == step->faulty.at ? open : "",
			step->octets + 2 * i, faulty &&
			(i + 1 == end || i + 1 == len) ? close : "");
	}
}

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
		if (step->faulty.len) {
			fputs("    octets ", out);
			print_octets(out, step, "[", "]");
			fputc('\n', out);
		}
	}
	if (result->dropped)
		fprintf(out, "%zu more steps\n", result->dropped);
	fclose(out);
	return must(text);
}

char *checks_as_text(const struct result *result)
{
	char *text = must_copy("");

	for (unsigned int i = 0; i < SCENARIO_CHECKS; i++)
		if (result->scenario->checks >> i & 1)
			must_append(&text, "%s%c %s", *text ? ", " : "", 'A' + i,
				    check_verdict_name(result->checks.of[i]));
	return text;
}
