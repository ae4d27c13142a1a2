// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <unistd.h>

#include "common/escape.h"
#include "common/textfile.h"
#include "driver.h"
#include "suite.h"
#include "util.h"

#define FILE_SIZE_MAX		(1 << 20)
#define LINE_SIZE_MAX		65536	/* after its variables are replaced */
#define INCLUDES_MAX		SCENARIO_LINES_MAX
#define VARIABLES_MAX		16
#define ARGUMENTS_MAX		9
#define BLANKS			" \t\v\f"
#define NAME_CHARACTERS		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

struct reader {
	struct scenario		*scenario;
	bool			has_format;
	/* The "each" lines, and which word of each the current script takes. */
	struct script_line	variables[VARIABLES_MAX];
	unsigned int		choices[VARIABLES_MAX];
	unsigned int		variable_count;
	struct script		*script;
	unsigned int		includes;
};

char *script_where(const struct script_line *line)
{
	if (line->origin)
		return must_format("%s:%u (included at line %u)", line->file, line->number,
				   line->origin);
	return must_format("%s:%u", line->file, line->number);
}

bool script_error(const struct script_line *line, const char *format, ...)
{
	char *where = script_where(line), *cause;
	va_list args;

	va_start(args, format);
	cause = must_vformat(format, args);
	va_end(args);
	must_append(&where, ": %.300s", cause);
	escape_terminal(stderr, where);
	fputc('\n', stderr);
	free(cause);
	free(where);
	return false;
}

void script_line_free(struct script_line *line)
{
	while (line->count)
		free(line->words[--line->count]);
	free(line->words);
	free(line->text);
}

/* Folds what is outside quotes if asked to, and cuts off the comment, which it returns. */
static char *tidy(char *text, bool fold)
{
	bool quoted = false;

	for (; *text && (quoted || *text != '#'); text++) {
		quoted ^= *text == '"';
		if (fold && !quoted)
			*text = tolower((unsigned char)*text);
	}
	if (*text)
		*text++ = '\0';
	return text;
}

bool script_line_split(struct script_line *line, char *text)
{
	static char *words[SCENARIO_WORDS_MAX];
	int i, count;

	tidy(text, true);
	count = textfile_words(text, words, ARRAY_SIZE(words));
	if (count == -E2BIG)
		return script_error(line, "more than %d words", SCENARIO_WORDS_MAX);
	if (count < 0)
		return script_error(line, "a quotation is not closed");
	line->count = count;
	line->words = must(calloc(count + 1, sizeof(*line->words)));
	for (i = 0; i < count; i++) {
		line->words[i] = must_copy(words[i]);
		must_append(&line->text, "%s%s", i ? " " : "", words[i]);
	}
	return true;
}

/* What follows @keyword if @text starts with it, else NULL. */
static char *after(char *text, const char *keyword)
{
	size_t len = strlen(keyword);

	text += strspn(text, BLANKS);
	if (strncasecmp(text, keyword, len) || !strchr(BLANKS "#", text[len]))
		return NULL;
	return text + len + strspn(text + len, BLANKS);
}

/* Any other comment names none. */
static uint32_t checks_named(char *comment)
{
	char *rest = after(comment, "check") ?: after(comment, "checks");
	uint32_t checks = 0;
	const char *word;

	while ((word = strsep(&rest, BLANKS ","))) {
		if (isalpha((unsigned char)*word) && !word[1])
			checks |= 1U << (tolower((unsigned char)*word) - 'a');
		else if (*word && strcasecmp(word, "and"))
			return 0;
	}
	return checks;
}

const char *standing_name(enum standing standing)
{
	static const char *const names[STANDING_COUNT] = {
		[STANDING_AS_PRINTED] = "as printed",
		[STANDING_READ_DIFFERENTLY] = "read differently",
		[STANDING_REBUILT] = "rebuilt",
	};

	return names[standing];
}

static void read_standing(struct scenario *scenario, const char *note)
{
	for (enum standing later = scenario->standing + 1; later < STANDING_COUNT; later++) {
		size_t len = strlen(standing_name(later));

		if (!strncasecmp(note, standing_name(later), len) && note[len] == ':')
			scenario->standing = later;
	}
}

static bool is_heading(char *text)
{
	return after(text, "format") || after(text, "protocol") || after(text, "title") ||
	       after(text, "note") || after(text, "each");
}

/* Prose keeps its case and quotes; a run of blanks is one space. */
static void append_prose(char **to, char *text)
{
	const char *word, *space = "";

	tidy(text, false);
	must_append(to, "%s", "");
	while ((word = strsep(&text, BLANKS))) {
		if (!*word)
			continue;
		must_append(to, "%s%s", space, word);
		space = " ";
	}
}

static bool read_format(struct reader *reader, const struct script_line *line)
{
	int64_t format;

	if (reader->has_format)
		return script_error(line, "a second \"format\" line");
	if (line->count != 2 || !word_to_number(line->words[1], SCENARIO_FORMAT, SCENARIO_FORMAT,
						&format))
		return script_error(line, "this runner reads \"format %d\" only", SCENARIO_FORMAT);
	reader->has_format = true;
	return true;
}

static bool read_protocol(struct scenario *scenario, const struct script_line *line)
{
	const struct driver *const *driver;
	const char *const *name;
	char *known = must_copy("");

	if (scenario->protocol) {
		free(known);
		return script_error(line, "a second \"protocol\" line");
	}
	for (driver = conform_drivers; *driver; driver++) {
		for (name = (*driver)->protocols; *name; name++) {
			must_append(&known, " %s", *name);
			if (line->count != 2 || strcmp(*name, line->words[1]))
				continue;
			scenario->protocol = must_copy(*name);
			scenario->driver = *driver;
		}
	}
	if (!scenario->driver)
		script_error(line, "\"protocol\" takes one of:%s", known);
	free(known);
	return scenario->driver;
}

/* Takes over the words of @line. */
static bool read_each(struct reader *reader, struct script_line *line)
{
	const char *name = line->count > 2 ? line->words[1] : "";
	unsigned int i;

	if (!isalpha((unsigned char)*name) || name[strspn(name, NAME_CHARACTERS)])
		return script_error(line,
				    "\"each\" takes a name of letters, digits and _, then its values");
	for (i = 0; i < reader->variable_count; i++)
		if (!strcmp(reader->variables[i].words[1], name))
			return script_error(line, "a second \"each %s\"", name);
	if (i == VARIABLES_MAX)
		return script_error(line, "more than %d \"each\" lines", VARIABLES_MAX);
	reader->scenario->count *= line->count - 2;
	if (reader->scenario->count > SCENARIO_SCRIPTS_MAX)
		return script_error(line, "more than %d combinations", SCENARIO_SCRIPTS_MAX);
	reader->variables[reader->variable_count++] = *line;
	*line = (struct script_line){};
	return true;
}

static bool read_heading(struct reader *reader, struct script_line *line, char *text)
{
	struct scenario *scenario = reader->scenario;

	if (!reader->has_format && !after(text, "format"))
		return script_error(line, "a scenario starts with \"format %d\"", SCENARIO_FORMAT);
	if (after(text, "title")) {
		if (scenario->title)
			return script_error(line, "a second \"title\" line");
		append_prose(&scenario->title, after(text, "title"));
		return *scenario->title || script_error(line, "the title is empty");
	}
	if (after(text, "note")) {
		read_standing(scenario, after(text, "note"));
		append_prose(&scenario->notes, after(text, "note"));
		must_append(&scenario->notes, "\n");
		return true;
	}
	if (!is_heading(text))
		return true;
	if (!script_line_split(line, text) || !line->count)
		return false;
	if (!strcmp(line->words[0], "format"))
		return read_format(reader, line);
	if (!strcmp(line->words[0], "protocol"))
		return read_protocol(scenario, line);
	return read_each(reader, line);
}

static bool read_headings(struct reader *reader)
{
	struct scenario *scenario = reader->scenario;
	char *copy = must_copy(scenario->source), *rest = copy, *text;
	struct script_line top = { .file = scenario->path, .number = 1 };
	unsigned int number = 0;
	bool ok = true;

	while (ok && (text = strsep(&rest, "\n"))) {
		struct script_line line = { .file = scenario->path, .number = ++number };

		text += strspn(text, BLANKS);
		if (*text && *text != '#')
			ok = read_heading(reader, &line, text);
		script_line_free(&line);
	}
	free(copy);
	if (ok && !reader->has_format)
		return script_error(&top, "the file is empty");
	if (ok && (!scenario->driver || !scenario->title))
		script_error(&top, "there is no \"%s\" line",
			     scenario->driver ? "title" : "protocol");
	return ok && scenario->driver && scenario->title;
}

/* @include is the line that named the current file, or NULL. */
static const char *look_up(const struct reader *reader, const struct script_line *include,
			   const char *name, size_t len)
{
	unsigned int i;

	if (len == 1 && *name >= '1' && *name <= '9') {
		i = *name - '0' + 1;
		return include && i < include->count ? include->words[i] : NULL;
	}
	for (i = 0; i < reader->variable_count; i++) {
		char *const *words = reader->variables[i].words;

		if (!strncasecmp(words[1], name, len) && !words[1][len])
			return words[2 + reader->choices[i]];
	}
	return NULL;
}

static bool expand(const struct reader *reader, const struct script_line *include,
		   struct script_line *line, char *text)
{
	char *expanded = NULL;
	bool ok = true;

	line->checks = checks_named(tidy(text, false)) | (include ? include->checks : 0);
	while (ok) {
		size_t len = strcspn(text, "$");
		const char *value;

		must_append(&expanded, "%.*s", (int)len, text);
		text += len;
		if (strlen(expanded) > LINE_SIZE_MAX)
			ok = script_error(line, "longer than %d characters", LINE_SIZE_MAX);
		if (!ok || !*text++)
			break;
		len = isdigit((unsigned char)*text) ? 1 : strspn(text, NAME_CHARACTERS);
		value = look_up(reader, include, text, len);
		if (value)
			must_append(&expanded, "%s", value);
		else
			ok = script_error(line, "$%.*s has no value", (int)len, text);
		text += len;
	}
	ok = ok && script_line_split(line, expanded);
	free(expanded);
	return ok;
}

/* Returns the text for the caller to free; or NULL, and why not. */
static char *read_file(const char *path, const char **error)
{
	struct textfile file;
	char *text = NULL;

	if (textfile_open(&file, path)) {
		*error = file.error;
		return NULL;
	}
	if (strlen(file.text) > FILE_SIZE_MAX)
		*error = "larger than 1 MiB";
	else
		text = must_copy(file.text);
	textfile_close(&file);
	return text;
}

/* The path lasts as long as the scenario. */
static const char *find_include(struct scenario *scenario, const struct script_line *line)
{
	char *parent = must_copy(line->file);
	char *path = must_format("%s/%s.inc", dirname(parent), line->words[1]);
	char *shipped = must_format("%s/%s.inc", suites_directory(), line->words[1]);
	bool use_shipped = access(path, F_OK) && !access(shipped, F_OK);

	free(parent);
	free(use_shipped ? path : shipped);
	scenario->included = must_grow(scenario->included, scenario->included_count,
				       sizeof(*scenario->included));
	return scenario->included[scenario->included_count++] = use_shipped ? shipped : path;
}

static bool read_lines(struct reader *reader, const char *path, char *rest,
		       const struct script_line *include, unsigned int depth);

/* NOLINTNEXTLINE(misc-no-recursion): SCENARIO_INCLUDE_DEPTH bounds it. */
static bool read_include(struct reader *reader, const struct script_line *line,
			 unsigned int depth)
{
	const char *path, *error = NULL;
	char *text;
	bool ok;

	if (line->count < 2 || line->count > 2 + ARGUMENTS_MAX)
		return script_error(line, "\"include\" takes a file and up to %d words",
				    ARGUMENTS_MAX);
	if (depth == SCENARIO_INCLUDE_DEPTH)
		return script_error(line, "includes are nested more than %d deep", depth);
	if (++reader->includes > INCLUDES_MAX)
		return script_error(line, "more than %d includes", INCLUDES_MAX);
	path = find_include(reader->scenario, line);
	text = read_file(path, &error);
	if (!text)
		return script_error(line, "%s: %s", path, error);
	ok = read_lines(reader, path, text, line, depth + 1);
	free(text);
	return ok;
}

/* Takes over the words of @line. */
static bool keep(struct script *script, struct script_line *line)
{
	if (script->count == SCENARIO_LINES_MAX)
		return script_error(line, "more than %d lines", SCENARIO_LINES_MAX);
	script->lines = must_grow(script->lines, script->count, sizeof(*line));
	script->lines[script->count++] = *line;
	*line = (struct script_line){};
	return true;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_lines(struct reader *reader, const char *path, char *rest,
		       const struct script_line *include, unsigned int depth)
{
	unsigned int number = 0;
	bool ok = true;
	char *text;

	while (ok && (text = strsep(&rest, "\n"))) {
		struct script_line line = { .file = path, .number = ++number };

		if (include)
			line.origin = include->origin ?: include->number;
		if (is_heading(text)) {
			ok = !include || script_error(&line, "an included file has steps only");
			continue;
		}
		ok = expand(reader, include, &line, text);
		reader->scenario->checks |= line.count ? line.checks : 0;
		if (ok && line.count)
			ok = strcmp(line.words[0], "include") ? keep(reader->script, &line) :
								read_include(reader, &line, depth);
		script_line_free(&line);
	}
	return ok;
}

/* The last "each" varies fastest. */
static bool read_script(struct reader *reader, size_t index)
{
	struct scenario *scenario = reader->scenario;
	struct script_line top = { .file = scenario->path, .number = 1 };
	struct script *script = &scenario->scripts[index];
	char *text = must_copy(scenario->source);
	unsigned int i;
	bool ok;

	for (i = reader->variable_count; i--; index /= reader->variables[i].count - 2)
		reader->choices[i] = index % (reader->variables[i].count - 2);
	script->scenario = scenario;
	script->label = must_copy("");
	for (i = 0; i < reader->variable_count; i++)
		must_append(&script->label, "%s%s=%s", i ? " " : "", reader->variables[i].words[1],
			    reader->variables[i].words[2 + reader->choices[i]]);
	reader->script = script;
	reader->includes = 0;
	ok = read_lines(reader, scenario->path, text, NULL, 0);
	free(text);
	if (ok && !script->count)
		return script_error(&top, "the scenario has no steps");
	return ok && scenario->driver->compile(script);
}

static char *id_from_path(const char *path)
{
	const char *slash = strrchr(path, '/');
	char *id = must_copy(slash ? slash + 1 : path), *dot = strrchr(id, '.');

	if (dot && dot != id && !strcasecmp(dot, SCENARIO_SUFFIX))
		*dot = '\0';
	return id;
}

struct scenario *scenario_load(const char *path)
{
	struct scenario *scenario = must(calloc(1, sizeof(*scenario)));
	struct reader reader = { .scenario = scenario };
	const char *error = NULL;
	size_t i;
	bool ok;

	scenario->id = id_from_path(path);
	scenario->path = must_copy(path);
	scenario->notes = must_copy("");
	scenario->count = 1;
	scenario->source = read_file(path, &error);
	if (!scenario->source)
		conform_error("%s: %s", path, error);
	ok = scenario->source && read_headings(&reader) && scenario->driver;
	if (ok)
		scenario->scripts = must(calloc(scenario->count, sizeof(*scenario->scripts)));
	for (i = 0; ok && i < scenario->count; i++)
		ok = read_script(&reader, i);
	while (reader.variable_count)
		script_line_free(&reader.variables[--reader.variable_count]);
	if (ok)
		return scenario;
	scenario_free(scenario);
	return NULL;
}

void scenario_free(struct scenario *scenario)
{
	size_t i;

	for (i = 0; scenario->driver && scenario->scripts && i < scenario->count; i++) {
		struct script *script = &scenario->scripts[i];

		if (script->program)
			scenario->driver->release(script->program);
		while (script->count)
			script_line_free(&script->lines[--script->count]);
		free(script->lines);
		free(script->label);
	}
	while (scenario->included_count)
		free(scenario->included[--scenario->included_count]);
	free(scenario->included);
	free(scenario->scripts);
	free(scenario->source);
	free(scenario->notes);
	free(scenario->title);
	free(scenario->protocol);
	free(scenario->path);
	free(scenario->id);
	free(scenario);
}
