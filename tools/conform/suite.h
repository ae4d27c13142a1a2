/* SPDX-License-Identifier: GPL-2.0 */
/* A suite is a directory of scenarios. */
#ifndef CONFORM_SUITE_H
#define CONFORM_SUITE_H

#include "about.h"
#include "scenario.h"

#define SUITE_SCENARIOS_MAX	10000

struct suite {
	char		*name;
	struct about	about;
	struct scenario	**scenarios;
	size_t		count;
	size_t		left_out;	/* of the directory's, by the choice of IDs */
};

/* Where the shipped suites are: share/tcap/conform beside the program's directory. */
const char *suites_directory(void);
/* The shipped suites' names, ending with NULL; free each, and the array. */
char **suite_names(void);

/*
 * @words is a shipped suite or a directory and then any IDs or patterns; or a
 * list of files. Says what is wrong with every file before it returns false.
 */
bool suite_load(struct suite *suite, char *const *words, size_t count);
void suite_free(struct suite *suite);

#endif
