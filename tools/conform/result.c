// SPDX-License-Identifier: GPL-2.0
#include "capture.h"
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

void result_clear(struct result *result)
{
	while (result->count--) {
		free(result->steps[result->count].label);
		free(result->steps[result->count].detail);
	}
	free(result->steps);
	forget_stop(result);
	*result = (struct result){};
}
