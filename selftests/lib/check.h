/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Assertions that work in helpers, threads and fuzz targets as well as in a
 * test's body. A failure prints the calls that led to it and aborts, which the
 * kselftest harness reports as that one test failing.
 */
#ifndef SELFTESTS_CHECK_H
#define SELFTESTS_CHECK_H

#include <stdbool.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#endif
#define PRINTF(at, first)	__attribute__((format(printf, at, first)))

void fail(const char *fmt, ...) PRINTF(1, 2) __attribute__((noreturn));
/* Names the row or round that a later failure belongs to. */
void check_context(const char *fmt, ...) PRINTF(1, 2);

void check_equal(long long want, long long seen, const char *what);
void check_string(const char *want, const char *seen);
long check_call(long result, const char *what);
void check_errno(int want, long result, const char *what);

#define CHECK(condition)	((condition) ? (void)0 : fail("not true: %s", #condition))
#define CHECK_EQ(want, seen)	check_equal(want, seen, #seen)
/* For calls that return -1 and set errno. */
#define CHECK_CALL(call)	check_call(call, #call)
#define CHECK_ERRNO(want, call)	check_errno(want, call, #call)

#endif
