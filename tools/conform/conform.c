// SPDX-License-Identifier: GPL-2.0
/* The command line of "tcapctl conform". */
#include <ctype.h>
#include <json-c/json.h>
#include <string.h>

#include "common/escape.h"
#include "conform.h"
#include "report.h"
#include "run.h"
#include "util.h"

#define TIMEOUT_DEFAULT_MS	30000
#define HELP_COLUMN		26

/* An option that is not the runner's, kept until the suite names its driver. */
struct foreign_option {
	const char	*name;
	size_t		len;
	const char	*value;
};

struct arguments {
	struct run_request	request;
	bool			json, help;
	const char		*run_option;	/* the last one that only "run" takes */
	char			**words;
	size_t			count;
	struct foreign_option	*foreign;
	size_t			foreign_count;
};

static void print_option(FILE *out, const struct driver_option *option)
{
	int len = fprintf(out, "  --%s %s", option->name, option->value);

	fprintf(out, "%*s%s\n", len < HELP_COLUMN ? HELP_COLUMN - len : 1, "", option->help);
}

static void print_help(FILE *out)
{
	static const struct driver_option options[] = {
		{ "html", "FILE", "write the report, for a browser or for print" },
		{ "junit", "FILE", "write JUnit XML" },
		{ "pcap", "FILE", "write the messages" },
		{ "subject", "TEXT", "for the reports: what is tested, and its build" },
		{ "tester", "NAME", "for the reports: who runs the test" },
		{ "timeout", "TIME", "how long to wait for what must happen (30s)" },
		{ "fail-fast", "", "stop after the first failure" },
		{ "verbose", "", "print the steps of tests that pass, too" },
	};
	const struct driver *const *driver;
	const struct driver_option *option;
	const char *const *protocol;
	size_t i;

	fputs("usage: tcapctl [-j] conform list [TESTS]\n"
	      "       tcapctl [-j] conform show TESTS\n"
	      "       tcapctl conform run [OPTION...] TESTS\n"
	      "       tcapctl conform adapter [NETWORK [ADDRESS]]\n\n"
	      "TESTS := SUITE [ID...] | DIRECTORY [ID...] | FILE...\n"
	      "An ID may be a pattern, such as '2.1.9.*'. \"run\" prints KTAP, and exits\n"
	      "with 0 if every test passed, 1 if not, and 2 if it could not run them.\n"
	      "\"adapter\" plays the application on this machine for --application.\n\n", out);
	for (i = 0; i < ARRAY_SIZE(options); i++)
		print_option(out, &options[i]);
	for (driver = conform_drivers; *driver; driver++) {
		if (!(*driver)->options)
			continue;
		fputs("\nFor protocol", out);
		for (protocol = (*driver)->protocols; *protocol; protocol++)
			fprintf(out, " %s%s", *protocol, protocol[1] ? " or" : ":\n");
		for (option = (*driver)->options; option->name; option++)
			print_option(out, option);
	}
}

static bool is_named(const struct foreign_option *option, const char *name)
{
	return !strncmp(option->name, name, option->len) && !name[option->len];
}

/* Its index among the driver's options, or -1. */
static int find_option(const struct driver *driver, const struct foreign_option *option)
{
	int i;

	for (i = 0; driver->options && driver->options[i].name; i++)
		if (is_named(option, driver->options[i].name))
			return i;
	return -1;
}

/* Where the value of one of the runner's own options goes, if that is a text. */
static const char **text_of(struct run_request *request, const struct foreign_option *option)
{
	const struct {
		const char *name, **text;
	} texts[] = {
		{ "html", &request->html }, { "junit", &request->junit },
		{ "pcap", &request->pcap }, { "subject", &request->subject },
		{ "tester", &request->tester },
	};

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		if (is_named(option, texts[i].name))
			return texts[i].text;
	return NULL;
}

static bool is_known(struct run_request *request, const struct foreign_option *option)
{
	const struct driver *const *driver;

	for (driver = conform_drivers; *driver; driver++)
		if (find_option(*driver, option) >= 0)
			return true;
	return text_of(request, option) || is_named(option, "timeout");
}

/* Reads "--name VALUE" or "--name=VALUE", and leaves *@argv at its last word. */
static bool parse_valued(struct arguments *args, char ***argv)
{
	const char *word = **argv;
	struct foreign_option option = { .name = word + 2 };
	struct run_request *request = &args->request;

	option.len = strcspn(option.name, "=");
	if (word[1] != '-' || !is_known(request, &option))
		return conform_error("unknown option \"%s\"; try \"tcapctl conform help\"", word);
	option.value = option.name[option.len] ? option.name + option.len + 1 : *++*argv;
	if (!option.value)
		return conform_error("%s needs a value", word);
	if (text_of(request, &option))
		*text_of(request, &option) = option.value;
	else if (!is_named(&option, "timeout"))
		args->foreign[args->foreign_count++] = option;
	else if (!word_to_ms(option.value, &request->options.timeout_ms) ||
		 !request->options.timeout_ms)
		return conform_error("--timeout takes a time such as 500ms or 2s, not \"%s\"",
				     option.value);
	return true;
}

static bool parse(struct arguments *args, char **argv)
{
	while (*++argv) {
		char *word = *argv;

		if (word[0] != '-' || !word[1]) {
			args->words[args->count++] = word;
		} else if (!strcmp(word, "-j") || !strcmp(word, "--json")) {
			args->json = true;
		} else if (!strcmp(word, "-h") || !strcmp(word, "--help")) {
			args->help = true;
		} else {
			args->run_option = word;
			if (!strcmp(word, "-v") || !strcmp(word, "--verbose"))
				args->request.verbose = true;
			else if (!strcmp(word, "--fail-fast"))
				args->request.fail_fast = true;
			else if (!parse_valued(args, &argv))
				return false;
		}
	}
	return true;
}

static struct json_object *add_row(struct json_object *rows, const char *suite, const char *title)
{
	struct json_object *row = must(json_object_new_object());

	json_object_array_add(rows, row);
	json_object_object_add(row, "suite", json_object_new_string(suite));
	json_object_object_add(row, "title", json_object_new_string(title));
	return row;
}

static void print_rows(struct json_object *rows)
{
	puts(json_object_to_json_string_ext(rows, JSON_C_TO_STRING_NOSLASHESCAPE));
}

static void print_columns(const char *name, int width, const char *title)
{
	char *line = must_format("%-*s  %s", width, name, title);

	escape_terminal(stdout, line);
	putchar('\n');
	free(line);
}

static int list_suites(bool json)
{
	struct json_object *rows = must(json_object_new_array());
	char **names = suite_names();
	bool ok = names[0] || conform_error("no suites in %s", suites_directory());
	struct suite suite;
	size_t i;

	for (i = 0; names[i]; i++) {
		if (suite_load(&suite, &names[i], 1)) {
			char *label = must_format("%-14s %3zu tests", suite.name, suite.count);

			json_object_object_add(add_row(rows, suite.name, suite.about.title),
					       "tests",
					       json_object_new_uint64(suite.count));
			if (!json)
				print_columns(label, 0, suite.about.title);
			free(label);
			suite_free(&suite);
		} else {
			ok = false;
		}
		free(names[i]);
	}
	if (json)
		print_rows(rows);
	json_object_put(rows);
	free(names);
	return ok ? EXIT_SUCCESS : EXIT_USAGE;
}

static void print_json(const struct suite *suite, bool with_source)
{
	struct json_object *rows = must(json_object_new_array());
	size_t i;

	for (i = 0; i < suite->count; i++) {
		const struct scenario *scenario = suite->scenarios[i];
		struct json_object *row = add_row(rows, suite->name, scenario->title);

		json_object_object_add(row, "id", json_object_new_string(scenario->id));
		json_object_object_add(row, "protocol", json_object_new_string(scenario->protocol));
		json_object_object_add(row, "notes", json_object_new_string(scenario->notes));
		json_object_object_add(row, "standing",
				       json_object_new_string(standing_name(scenario->standing)));
		json_object_object_add(row, "path", json_object_new_string(scenario->path));
		if (with_source)
			json_object_object_add(row, "source",
					       json_object_new_string(scenario->source));
	}
	print_rows(rows);
	json_object_put(rows);
}

static void list_tests(const struct suite *suite)
{
	size_t i, width = 0;

	for (i = 0; i < suite->count; i++)
		if (strlen(suite->scenarios[i]->id) > width)
			width = strlen(suite->scenarios[i]->id);
	for (i = 0; i < suite->count; i++)
		print_columns(suite->scenarios[i]->id, width, suite->scenarios[i]->title);
}

/* One test's output is a scenario file, to be copied and changed. */
static void show_tests(const struct suite *suite)
{
	size_t i;

	for (i = 0; i < suite->count; i++) {
		if (suite->count > 1)
			print_lines(stdout, i ? "\n# " : "# ", suite->scenarios[i]->path);
		print_lines(stdout, "", suite->scenarios[i]->source);
	}
}

static bool prepare_run(const struct suite *suite, struct arguments *args)
{
	const struct scenario *first = suite->scenarios[0];
	size_t i;

	for (i = 1; i < suite->count; i++)
		if (suite->scenarios[i]->driver != first->driver)
			return conform_error("protocols %s and %s cannot share a run",
					     first->protocol, suite->scenarios[i]->protocol);
	for (i = 0; i < args->foreign_count; i++) {
		const struct foreign_option *option = &args->foreign[i];
		int index = find_option(first->driver, option);

		if (index < 0)
			return conform_error("--%.*s does not apply to protocol %s",
					     (int)option->len, option->name, first->protocol);
		args->request.options.values[index] = option->value;
	}
	return true;
}

static bool check_verb(const struct arguments *args)
{
	const char *verb = args->words[0];
	bool run = !strcmp(verb, "run"), list = !strcmp(verb, "list");
	bool adapter = !strcmp(verb, "adapter");

	if (!run && !list && !adapter && strcmp(verb, "show"))
		return conform_error("unknown verb \"%s\"; there are list, show, run and adapter",
				     verb);
	if (!run && args->run_option)
		return conform_error("only \"run\" takes %s", args->run_option);
	if (run && args->json)
		return conform_error("\"run\" has no JSON; it prints KTAP, and --junit writes XML");
	if (!list && !adapter && args->count < 2)
		return conform_error("\"%s\" needs a suite; \"tcapctl conform list\" names them",
				     verb);
	return true;
}

static int adapt(const struct arguments *args)
{
	const struct driver *const *driver = conform_drivers;

	while (!(*driver)->adapt)
		driver++;
	return (*driver)->adapt(args->words + 1, args->count - 1);
}

static int dispatch(struct arguments *args)
{
	int status = EXIT_SUCCESS;
	struct suite suite;
	const char *verb;

	if (args->help || !args->count || !strcmp(args->words[0], "help") ||
	    (args->count == 2 && !strcmp(args->words[1], "help"))) {
		print_help(stdout);
		return EXIT_SUCCESS;
	}
	if (!check_verb(args))
		return EXIT_USAGE;
	if (!strcmp(args->words[0], "adapter"))
		return adapt(args);
	if (args->count == 1)
		return list_suites(args->json);
	if (!suite_load(&suite, args->words + 1, args->count - 1))
		return EXIT_USAGE;
	verb = args->words[0];
	if (!strcmp(verb, "run"))
		status = prepare_run(&suite, args) ? run_suite(&suite, &args->request) : EXIT_USAGE;
	else if (args->json)
		print_json(&suite, !strcmp(verb, "show"));
	else if (!strcmp(verb, "show"))
		show_tests(&suite);
	else
		list_tests(&suite);
	suite_free(&suite);
	return status;
}

/* So that the report's command can be typed again. */
static void append_shell_word(char **command, const char *word)
{
	const char *pos = word;

	while (isalnum((unsigned char)*pos) || (*pos && strchr("+,-./:=@_", *pos)))
		pos++;
	if (*word && !*pos) {
		must_append(command, " %s", word);
		return;
	}
	must_append(command, " '");
	for (; (pos = strchr(word, '\'')); word = pos + 1)
		must_append(command, "%.*s'\\''", (int)(pos - word), word);
	must_append(command, "%s'", word);
}

int conform_main(int argc, char **argv)
{
	struct arguments args = {
		.request.options.timeout_ms = TIMEOUT_DEFAULT_MS,
		.words = must(calloc(argc, sizeof(*args.words))),
		.foreign = must(calloc(argc, sizeof(*args.foreign))),
	};
	char *command = must_copy("tcapctl conform");
	int i, status;

	for (i = 1; i < argc; i++)
		append_shell_word(&command, argv[i]);
	args.request.command = command;
	status = parse(&args, argv) ? dispatch(&args) : EXIT_USAGE;
	free(command);
	free(args.foreign);
	free(args.words);
	return status;
}
