// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "capture.h"
#include "common/hex.h"
#include "result.h"
#include "util.h"

static void add_step(struct result *result, enum step_kind kind, unsigned int from,
		     unsigned int to, const char *label, const char *detail)
{
	if (result->count == RESULT_STEPS_MAX) {
		result->dropped++;
		return;
	}
	result->steps = must_grow(result->steps, result->count, sizeof(*result->steps));
	result->steps[result->count++] = (struct step){
		.kind = kind,
		.from = from,
		.to = to,
		.label = must_copy(label),
		.detail = must_copy(detail ?: ""),
	};
}

void result_arrow(struct result *result, unsigned int from, unsigned int to,
		  const char *label, const char *detail)
{
	add_step(result, STEP_ARROW, from, to, label, detail);
}

void result_note(struct result *result, unsigned int lane, const char *format, ...)
{
	va_list args;
	char *label;

	va_start(args, format);
	label = must_vformat(format, args);
	va_end(args);
	add_step(result, STEP_NOTE, lane, lane, label, NULL);
	free(label);
}

void result_heading(struct result *result, const char *label)
{
	add_step(result, STEP_HEADING, 0, 0, label, NULL);
}

static char *hex_of(const void *octets, size_t len)
{
	return hex_format(octets, len, must(malloc(2 * len + 1)));
}

void result_octets(struct result *result, const void *octets, size_t len)
{
	if (result->count && !result->dropped)
		result->steps[result->count - 1].octets = hex_of(octets, len);
}

void result_mark(struct result *result, const void *octets, size_t len, struct span faulty)
{
	char *hex = hex_of(octets, len);
	size_t i = result->count;

	while (i && strcmp(result->steps[i - 1].octets ?: "-", hex))
		i--;
	if (i)
		result->steps[i - 1].faulty = faulty;
	free(hex);
}

void result_check(struct result *result, const struct script_line *line,
		  enum check_verdict verdict)
{
	for (unsigned int i = 0; line && i < SCENARIO_CHECKS; i++)
		if (line->checks >> i & 1 && verdict > result->checks.of[i])
			result->checks.of[i] = verdict;
}

void result_not_reached(struct result *result, const struct script *script,
			const struct script_line *line)
{
	for (line = line ? line + 1 : script->lines; line < script->lines + script->count; line++)
		result_check(result, line, CHECK_NOT_REACHED);
}

void result_replay(struct result *result, const struct checks *before, const char *why)
{
	char *heading = must_format("Played again: %s", why);

	result->checks = *before;
	result->replay_count++;
	must_append(&result->replays, "%s\n", why);
	result_heading(result, heading);
	free(heading);
}

void result_packet(struct result *result, const void *frame, size_t len)
{
	if (result->capture)
		capture_frame(result->capture, frame, len);
}

static void forget_stop(struct result *result)
{
	free(result->where);
	free(result->expected);
	free(result->seen);
}

bool result_stop(struct result *result, enum verdict verdict,
		 const struct script_line *line, const char *expected,
		 const char *seen, ...)
{
	va_list args;

	result_check(result, line, verdict == VERDICT_FAIL ? CHECK_FAIL : CHECK_NOT_OBSERVED);
	if (verdict <= result->verdict)
		return false;
	forget_stop(result);
	result->verdict = verdict;
	result->stopped_after = result->count;
	result->where = line ? script_where(line) : must_copy("");
	result->expected = must_copy(expected ?: line ? line->text : "");
	va_start(args, seen);
	result->seen = must_vformat(seen, args);
	va_end(args);
	return false;
}

const char *verdict_name(enum verdict verdict)
{
	static const char *const names[VERDICT_COUNT] = {
		[VERDICT_PASS] = "pass",
		[VERDICT_INCONCLUSIVE] = "inconclusive",
		[VERDICT_FAIL] = "fail",
	};

	return names[verdict];
}

const char *check_verdict_name(enum check_verdict verdict)
{
	static const char *const names[] = {
		[CHECK_NOT_APPLICABLE] = "not applicable",
		[CHECK_PASS] = "pass",
		[CHECK_NOT_REACHED] = "not reached",
		[CHECK_NOT_OBSERVED] = "not observed",
		[CHECK_FAIL] = "fail",
	};

	return names[verdict];
}

void result_clear(struct result *result)
{
	while (result->count--) {
		free(result->steps[result->count].label);
		free(result->steps[result->count].detail);
		free(result->steps[result->count].octets);
	}
	free(result->steps);
	free(result->replays);
	forget_stop(result);
	*result = (struct result){};
}
