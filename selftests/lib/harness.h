/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kselftest harness and a main() for it. Arguments are shell patterns that
 * pick tests by name; those that start with "!" leave tests out.
 */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include <fnmatch.h>

#include <kselftest_harness.h>

#include "check.h"

/* Every wait has a bound of its own; this one is for a test that hangs. */
#define TEST_SECONDS_MAX	1200

static bool is_picked(const char *name, char **patterns)
{
	bool any = false, picked = false;

	for (; *patterns; patterns++) {
		if (**patterns != '!') {
			any = true;
			picked |= !fnmatch(*patterns, name, 0);
		} else if (!fnmatch(*patterns + 1, name, 0)) {
			return false;
		}
	}
	return picked || !any;
}

int main(int argc, char **argv)
{
	struct __test_metadata **link = &_fixture_global.tests, *test;

	for (test = *link; test; test = *link) {
		test->timeout = TEST_SECONDS_MAX;
		if (is_picked(test->name, argv + 1))
			link = &test->next;
		else
			*link = test->next;
	}
	if (!_fixture_global.tests)
		ksft_exit_fail_msg("no test has such a name\n");
	return test_harness_run(argc, argv);
}

#endif
