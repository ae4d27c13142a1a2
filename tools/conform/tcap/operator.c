// SPDX-License-Identifier: GPL-2.0
/* Asks on standard error, and reads the answers from standard input. */
#include <ctype.h>

#include "common/escape.h"
#include "conform/report.h"
#include "conform/run.h"
#include "conform/util.h"
#include "session.h"

bool needs_operator(const struct action *action)
{
	if (action->type == ACTION_MESSAGE)
		return action->roles & (APP_SENDS | APP_GETS) && !action->optional &&
		       action->message.head.kind != KIND_NOTHING;
	return action->type == ACTION_LISTEN || action->type == ACTION_STATE ||
	       action->type == ACTION_REJECTS || action->type == ACTION_INVOCATION;
}

bool operator_missing(struct session *session)
{
	return session_stop(session, VERDICT_INCONCLUSIVE, NULL,
			    "this needs an operator at the remote stack");
}

/* The answer's first letter, which is one of @answers or "s". Enter alone is "\n". */
static int prompt(struct session *session, const char *what, const char *text,
		  const char *choices, const char *answers)
{
	size_t size = 0;
	char *line = NULL;
	int answer = 0;

	progress_clear();
	escape_terminal(stderr, session->result->scenario->id);
	fprintf(stderr, ": %s:\n", what);
	print_lines(stderr, "    ", text);
	while (!answer || (answer != 's' && !strchr(answers, answer))) {
		fprintf(stderr, "[%s, s skips the test] ", choices);
		if (getline(&line, &size, stdin) < 0) {
			session->bench->attended = !feof(stdin);
			clearerr(stdin);
			answer = 's';
			fputc('\n', stderr);
		} else {
			answer = tolower((unsigned char)line[strspn(line, " \t\r")]);
		}
	}
	free(line);
	return answer;
}

static bool consult(struct session *session, const char *what, const char *text,
		    const char *choices, const char *answers, int *answer)
{
	if (!session->bench->attended)
		return operator_missing(session);
	*answer = prompt(session, what, text, choices, answers);
	return *answer != 's' ||
	       session_stop(session, VERDICT_INCONCLUSIVE, NULL, "the operator skipped it");
}

bool operator_instruct(struct session *session, const char *what, const char *text)
{
	int answer;

	return consult(session, what, text, "Enter when done", "\ny", &answer);
}

bool operator_ask(struct session *session, const char *what, const char *text, bool *yes)
{
	int answer = 0;
	bool ok = consult(session, what, text, "y or n", "yn", &answer);

	*yes = answer == 'y';
	return ok;
}

bool operator_confirm(struct session *session, const char *what, const char *text)
{
	bool yes;

	if (!operator_ask(session, what, text, &yes))
		return false;
	if (yes)
		result_note(session->result, LANE_STACK, "operator: %s", text);
	return yes || session_stop(session, VERDICT_FAIL, NULL, "the operator says no");
}
