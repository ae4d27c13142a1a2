// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <stdarg.h>

#include "common/escape.h"
#include "common/textfile.h"
#include "field.h"
#include "output.h"

#define WORDS_MAX	(1 + POSITIONALS_MAX + 2 * OPTIONS_MAX)

static const struct {
	const char *heading;
	const struct command *commands;
} tables[] = {
	{ "Settings:\n", setting_commands },
	{ "\nActions:\n", action_commands },
};

bool request_fail(struct request *request, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(request->failure, sizeof(request->failure), format, args);
	va_end(args);
	return false;
}

bool request_check(struct request *request, int result)
{
	static const char *const reasons[] = {
		[EALREADY]	= "a restart is under way",
		[EBUSY]		= "the link has no room for the call",
		[EEXIST]	= "that is there already",
		[EMSGSIZE]	= "too long",
		[ENETDOWN]	= "the link is down",
		[ENETUNREACH]	= "no route to a link fits the number",
		[ENOBUFS]	= "too much is waiting on this call",
		[ENOENT]	= "there is no such call",
		[ENOSPC]	= "there is no room for more of these",
		[ENOTCONN]	= "the state of the call does not allow that",
		[EOPNOTSUPP]	= "that is not for this kind of call",
		[ESRCH]		= "no such invocation awaits an answer",
	};

	if (result >= 0)
		return true;
	if (result == -EINVAL && request->len)
		return request_fail(request, "the data is not one BER element");
	if (-result < (int)ARRAY_SIZE(reasons) && reasons[-result])
		return request_fail(request, "%s", reasons[-result]);
	return request_fail(request, "%s", strerror(-result));
}

void command_help(FILE *out)
{
	for (size_t t = 0; t < ARRAY_SIZE(tables); t++) {
		fputs(tables[t].heading, out);
		for (const struct command *c = tables[t].commands; c->name; c++) {
			int column = fprintf(out, "  %s", c->name);

			for (int i = 0; i < POSITIONALS_MAX && c->positionals[i]; i++)
				column += fprintf(out, " %s", field_form(c->positionals[i]));
			for (int i = 0; i < OPTIONS_MAX && c->options[i]; i++) {
				const char *form = field_form(c->options[i]);

				if (column > 60)
					column = fprintf(out, "\n     ");
				column += fprintf(out, " [%s%s%s]", field_keyword(c->options[i]),
						  form ? " " : "", form ?: "");
			}
			fputc('\n', out);
		}
	}
}

static const struct command *find_command(const char *name)
{
	for (size_t t = 0; t < ARRAY_SIZE(tables); t++)
		for (const struct command *c = tables[t].commands; c->name; c++)
			if (!strcasecmp(c->name, name))
				return c;
	return NULL;
}

static enum field find_option(const struct command *command, const char *keyword)
{
	for (int i = 0; i < OPTIONS_MAX && command->options[i]; i++)
		if (!strcasecmp(field_keyword(command->options[i]), keyword))
			return command->options[i];
	return F_NONE;
}

static bool run_words(struct request *request, char *const *words)
{
	const struct command *command = find_command(*words);

	if (!command)
		return request_fail(request, "unknown command \"%.60s\"; see --help", *words);
	for (int i = 0; i < POSITIONALS_MAX && command->positionals[i]; i++) {
		if (!*++words)
			return request_fail(request, "%s lacks %s", command->name,
					    field_form(command->positionals[i]));
		if (!field_read(request, command->positionals[i], *words))
			return false;
	}
	while (*++words) {
		enum field field = find_option(command, *words);

		if (!field)
			return request_fail(request, "%s does not take \"%.60s\"", command->name,
					    *words);
		if (field_form(field) && !*++words)
			return request_fail(request, "%s lacks its value", field_keyword(field));
		if (!field_read(request, field, *words))
			return false;
	}
	return command->run(request);
}

static void report_failure(const struct request *request, const char *path, unsigned int number)
{
	char *reason = escape_dup(request->failure);
	struct json_object *record;

	if (path) {
		escape_terminal(stderr, path);
		fprintf(stderr, ":%u: %s\n", number, reason);
	} else {
		/* The words that a reason quotes need no escape within its own quotes. */
		for (char *quote = reason; (quote = strchr(quote, '"'));)
			*quote = '\'';
		record = record_new("failed");
		json_set_string(record, "reason", reason);
		record_print(request->node, record);
	}
	free(reason);
}

bool command_run(struct node *node, char *line, const char *path, unsigned int number)
{
	struct request request = { .node = node, .reply = record_new("ok") };
	char *words[WORDS_MAX + 1] = {};
	bool ok = true;
	int count = 0;

	if (strlen(line) >= COMMAND_LINE_MAX)
		ok = request_fail(&request, "the line has %d characters or more", COMMAND_LINE_MAX);
	else
		count = textfile_words(line, words, WORDS_MAX);
	if (count < 0)
		ok = request_fail(&request, "%s",
				  count == -E2BIG ? "too many words" : "a quotation is not closed");
	else if (count)
		ok = run_words(&request, words);

	/* What the command caused at once is reported before its reply. */
	qsig_run_timers(node->pinx);
	if (!ok)
		report_failure(&request, path, number);
	else if (!path && count)
		record_print(node, json_object_get(request.reply));
	json_object_put(request.reply);
	return ok;
}
