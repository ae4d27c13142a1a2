// SPDX-License-Identifier: GPL-2.0
/* Asks on standard error, and reads the answers from standard input. */
#include <ctype.h>
#include <unistd.h>

#include "common/escape.h"
#include "conform/report.h"
#include "conform/run.h"
#include "conform/util.h"
#include "session.h"

#define SKIP	's'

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

/* The first letter of a line, or "\n". A signal, or the end of the input, skips. */
static int read_answer(struct bench *bench)
{
	unsigned char answer = '\n', next = 0;

	while (next != '\n') {
		if (!peer_idle(&bench->peer, STDIN_FILENO, INT64_MAX))
			return SKIP;
		if (read(STDIN_FILENO, &next, 1) != 1) {
			bench->attended = false;
			return SKIP;
		}
		if (answer == '\n' && isgraph(next))
			answer = tolower(next);
	}
	return answer;
}

static int prompt(struct session *session, const char *what, const char *text,
		  const char *choices, const char *answers)
{
	int answer;

	progress_clear();
	escape_terminal(stderr, session->result->scenario->id);
	fprintf(stderr, ": %s:\n", what);
	print_lines(stderr, "    ", text);
	do {
		fprintf(stderr, "[%s, s skips the test] ", choices);
		answer = read_answer(session->bench);
	} while (answer != SKIP && !strchr(answers, answer));
	if (!session->bench->attended || !isatty(STDIN_FILENO))
		fputc('\n', stderr);
	return answer;
}

static bool consult(struct session *session, const char *what, const char *text,
		    const char *choices, const char *answers, int *answer)
{
	if (!session->bench->attended)
		return operator_missing(session);
	*answer = prompt(session, what, text, choices, answers);
	return *answer != SKIP ||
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
