// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include BACKTRACE_HEADER

#include "check.h"

static __thread char context[200];

static int print_frame(void *data, uintptr_t pc, const char *file, int line,
		       const char *function)
{
	const char *ours = file ? strstr(file, "selftests/") : NULL;

	if (ours && function && !strstr(ours, "kselftest_harness"))
		fprintf(stderr, "#   %s:%d: %s\n", ours, line, function);
	return 0;
}

static void ignore_error(void *data, const char *message, int error)
{
}

void fail(const char *fmt, ...)
{
	struct backtrace_state *state;
	va_list args;

	fprintf(stderr, "# %s%s", context, *context ? ": " : "");
	va_start(args, fmt);
	vfprintf(stderr, fmt, args);
	va_end(args);
	fputc('\n', stderr);

	state = backtrace_create_state(NULL, 0, ignore_error, NULL);
	if (state)
		backtrace_full(state, 1, print_frame, ignore_error, NULL);
	abort();
}

void check_context(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(context, sizeof(context), fmt, args);
	va_end(args);
}

void check_equal(long long want, long long seen, const char *what)
{
	if (seen != want)
		fail("%s is %lld, expected %lld", what, seen, want);
}

void check_string(const char *want, const char *seen)
{
	if (strcmp(want, seen))
		fail("\n#     expected \"%s\"\n#     but got  \"%s\"", want, seen);
}

long check_call(long result, const char *what)
{
	if (result < 0)
		fail("%s: %s", what, strerrorname_np(errno));
	return result;
}

void check_errno(int want, long result, const char *what)
{
	if (result >= 0 || errno != want)
		fail("%s: %s, expected %s", what,
		     result >= 0 ? "success" : strerrorname_np(errno), strerrorname_np(want));
}
