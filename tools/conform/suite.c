// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "suite.h"
#include "util.h"

const char *suites_directory(void)
{
	static char directory[PATH_MAX];
	char *program;

	if (!directory[0]) {
		program = realpath("/proc/self/exe", NULL);
		snprintf(directory, sizeof(directory), "%s/share/tcap/conform",
			 program ? dirname(dirname(program)) : "/usr");
		free(program);
	}
	return directory;
}

static bool is_directory(const char *path)
{
	struct stat status;

	return !stat(path, &status) && S_ISDIR(status.st_mode);
}

char **suite_names(void)
{
	struct dirent **entries = NULL;
	int i, found = scandir(suites_directory(), &entries, NULL, versionsort);
	char **names = NULL;
	size_t count = 0;

	for (i = 0; i < found; i++) {
		char *path = must_format("%s/%s", suites_directory(), entries[i]->d_name);

		if (entries[i]->d_name[0] != '.' && is_directory(path)) {
			names = must_grow(names, count, sizeof(*names));
			names[count++] = must_copy(entries[i]->d_name);
		}
		free(path);
		free(entries[i]);
	}
	free(entries);
	return must_grow(names, count, sizeof(*names));
}

static int is_scenario(const struct dirent *entry)
{
	return !fnmatch("*" SCENARIO_SUFFIX, entry->d_name, FNM_CASEFOLD | FNM_PERIOD);
}

static char *id_of(const struct dirent *entry)
{
	return must(strndup(entry->d_name, strlen(entry->d_name) - strlen(SCENARIO_SUFFIX)));
}

static int by_id(const struct dirent **left, const struct dirent **right)
{
	char *a = id_of(*left), *b = id_of(*right);
	int order = strverscmp(a, b);

	free(a);
	free(b);
	return order;
}

static bool add(struct suite *suite, const char *path)
{
	struct scenario *scenario = scenario_load(path);

	if (!scenario)
		return false;
	suite->scenarios = must_grow(suite->scenarios, suite->count, sizeof(struct scenario *));
	suite->scenarios[suite->count++] = scenario;
	return true;
}

static void describe(struct suite *suite, const char *directory)
{
	char *path = must_format("%s/about", directory);
	char *real = realpath(directory, NULL);

	suite->name = must_copy(real ? basename(real) : ".");
	about_read(&suite->about, path);
	free(real);
	free(path);
}

/* An ID may be written as the results print it, after its suite's name. */
static bool wanted(const struct suite *suite, const struct dirent *entry,
		   char *const *patterns, bool *used, size_t count)
{
	char *id = id_of(entry), *full = must_format("%s/%s", suite->name, id);
	bool found = !count;
	size_t i;

	for (i = 0; i < count; i++) {
		if (fnmatch(patterns[i], strchr(patterns[i], '/') ? full : id, FNM_CASEFOLD))
			continue;
		used[i] = true;
		found = true;
	}
	free(full);
	free(id);
	return found;
}

static bool load_directory(struct suite *suite, const char *directory,
			   char *const *patterns, size_t count)
{
	struct dirent **entries;
	int i, found = scandir(directory, &entries, is_scenario, by_id);
	bool *used, ok = true;
	size_t j;

	if (found < 0)
		return conform_error("%s: %s", directory, strerror(errno));
	if (!found || found > SUITE_SCENARIOS_MAX)
		ok = conform_error("%s has %d " SCENARIO_SUFFIX " files; a suite has 1 to %d",
				   directory, found, SUITE_SCENARIOS_MAX);
	describe(suite, directory);
	used = must(calloc(count + 1, sizeof(*used)));
	for (i = 0; i < found; i++) {
		char *path = must_format("%s/%s", directory, entries[i]->d_name);

		if (found <= SUITE_SCENARIOS_MAX &&
		    wanted(suite, entries[i], patterns, used, count))
			ok &= add(suite, path);
		free(path);
		free(entries[i]);
	}
	suite->left_out = found - suite->count;
	for (j = 0; j < count; j++)
		if (!used[j])
			ok = conform_error("%s has no test \"%s\"", suite->name, patterns[j]);
	free(used);
	free(entries);
	return ok;
}

static bool load_files(struct suite *suite, char *const *paths, size_t count)
{
	char *first = must_copy(paths[0]);
	bool ok = true;

	describe(suite, dirname(first));
	free(first);
	while (count--)
		ok &= add(suite, *paths++);
	return ok;
}

/* The directory of a shipped suite, or NULL. */
static char *find_shipped(const char *name)
{
	char **names = suite_names(), *directory = NULL;
	size_t i;

	for (i = 0; names[i]; i++) {
		if (!directory && !strcasecmp(names[i], name))
			directory = must_format("%s/%s", suites_directory(), names[i]);
		free(names[i]);
	}
	free(names);
	return directory;
}

bool suite_load(struct suite *suite, char *const *words, size_t count)
{
	char *shipped = find_shipped(words[0]);
	struct stat status;
	bool ok;

	*suite = (struct suite){};
	if (shipped || is_directory(words[0]))
		ok = load_directory(suite, shipped ?: words[0], words + 1, count - 1);
	else if (strpbrk(words[0], "/.") || !stat(words[0], &status))
		ok = load_files(suite, words, count);
	else
		ok = conform_error("no suite or file \"%s\"; \"tcapctl conform list\" names them",
				   words[0]);
	free(shipped);
	if (!ok)
		suite_free(suite);
	return ok;
}

void suite_free(struct suite *suite)
{
	while (suite->count)
		scenario_free(suite->scenarios[--suite->count]);
	free(suite->scenarios);
	free(suite->name);
	about_free(&suite->about);
	*suite = (struct suite){};
}
