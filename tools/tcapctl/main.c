// SPDX-License-Identifier: GPL-2.0
/* tcapctl: reads the options, and hands the rest to an object's verb or to a command. */
#include "commands.h"
#include "conform/conform.h"
#include "failure.h"
#include "objects/verbs.h"

/* It has options and help of its own. */
static int conform_run(struct session *session, char *const *words)
{
	int count = 0, status;
	char **argv;

	while (words[count])
		count++;
	argv = must(calloc(count + 3, sizeof(*argv)));
	argv[0] = "conform";
	memcpy(argv + 1, words, count++ * sizeof(*argv));
	if (session->json)
		argv[count++] = "-j";
	status = conform_main(count, argv);
	free(argv);
	return status;
}

static const struct kind conform_arguments = {
	"conform", (const struct field[]){ {} }, "run the conformance suites",
};

static const struct command conform_command = { &conform_arguments, conform_run };

const struct command *const commands[COMMANDS_MAX] = {
	&apply_command, &save_command, &status_command, &stats_command, &monitor_command,
	&trace_command, &send_command, &load_command, &decode_command, &judge_command,
	&conform_command, NULL
};

const struct command *command_by_name(const char *name)
{
	const struct command *const *command = commands;

	while (*command && strcasecmp(name, (*command)->arguments->name))
		command++;
	return *command;
}

static int unknown_command(const char *word)
{
	const char *names[TYPED_KINDS + COMMANDS_MAX] = {};
	size_t i;

	for (i = 0; i < TYPED_KINDS; i++)
		names[i] = kinds[i].name;
	for (i = 0; commands[i]; i++)
		names[TYPED_KINDS + i] = commands[i]->arguments->name;
	failure_set(true, "unknown %s \"%.40s\"", *word == '-' ? "option" : "command", word);
	if (!failure_suggest(word, names))
		failure_append("; try \"tcapctl help\"");
	return -EINVAL;
}

static bool is_option(const char *word, const char *brief, const char *name)
{
	return !strcmp(word, brief) || !strcmp(word, name);
}

/* Takes the options out of @words, wherever they stand. Returns whether help was asked for. */
static bool take_options(struct session *session, char **words)
{
	char **from = words, **to = words;
	bool help = false;

	for (; *from; from++) {
		bool ours = to == words || command_by_name(*words) != &conform_command;

		if (ours && is_option(*from, "-j", "--json"))
			session->json = true;
		else if (ours && is_option(*from, "-d", "--details"))
			session->details = true;
		else if (ours && (is_option(*from, "-h", "--help") ||
				  (!strcasecmp(*from, "help") && (to == words || !from[1]))))
			help = true;
		else
			*to++ = *from;
	}
	*to = NULL;
	return help;
}

static int run(struct session *session, char **words)
{
	bool help = take_options(session, words);
	const struct command *command;
	const struct kind *kind;
	int err = 0;

	if (!*words) {
		help_overview(help ? stdout : stderr);
		return help ? 0 : EXIT_USAGE;
	}
	if (is_option(*words, "-V", "--version")) {
		puts("tcapctl " TCAP_VERSION);
		return 0;
	}
	if (!strcmp(*words, "--complete")) {
		complete(session, words + 1);
		return 0;
	}
	kind = kind_by_name(*words, TYPED_KINDS);
	command = command_by_name(*words);
	if (kind && help)
		help_kind(kind);
	else if (kind)
		err = verb_run(session, kind, words + 1);
	else if (!command)
		err = unknown_command(*words);
	else if (help && command == &conform_command)
		err = conform_run(session, (char *[]){ "help", NULL });
	else if (help)
		help_command(command);
	else
		err = command->run(session, words + 1);
	return err;
}

int main(int argc, char **argv)
{
	struct session session = {};
	int result = argc ? run(&session, argv + 1) : EXIT_USAGE;

	session_end(&session);
	if ((fflush(stdout) || ferror(stdout)) && result >= 0)
		result = complain(EIO, "cannot write the output: %m");
	if (result >= 0)
		return result;
	failure_print();
	return failure_is_misuse() ? EXIT_USAGE : EXIT_FAILURE;
}
