// SPDX-License-Identifier: GPL-2.0
/* Asks on standard error, and reads the answers from standard input. */
#include <ctype.h>
#include <unistd.h>

#include "common/escape.h"
#include "conform/report.h"
#include "conform/run.h"
#include "conform/util.h"
#include "primitives.h"
#include "session.h"

#define SKIP		's'
#define REMARK_MAX	500

struct answer {
	int	letter;				/* the line's first, or "\n" */
	char	remark[REMARK_MAX + 1];		/* what follows its first word */
};

bool needs_operator(const struct action *action)
{
	if (action->type == ACTION_MESSAGE)
		return action->roles & (APP_SENDS | APP_GETS) && !action->optional &&
		       action->message.head.kind != KIND_NOTHING;
	return action->type == ACTION_LISTEN;
}

bool operator_missing(struct session *session)
{
	return session_stop(session, VERDICT_INCONCLUSIVE, NULL,
			    "this needs an operator at the remote stack, or --application");
}

/* A signal, or the end of the input, skips. */
static void read_answer(struct bench *bench, struct answer *answer)
{
	bool in_remark = false;
	unsigned char next = 0;
	size_t len = 0;

	*answer = (struct answer){ '\n' };
	while (next != '\n') {
		bool ready = peer_idle(&bench->peer, STDIN_FILENO, INT64_MAX);

		if (!ready || read(STDIN_FILENO, &next, 1) != 1) {
			bench->player = ready ? PLAYER_NOBODY : bench->player;
			answer->letter = SKIP;
			return;
		}
		if (answer->letter == '\n' && isgraph(next))
			answer->letter = tolower(next);
		else if (answer->letter != '\n' && isblank(next) && !len)
			in_remark = true;
		else if (in_remark && len < REMARK_MAX && !iscntrl(next))
			answer->remark[len++] = next;
	}
}

static void prompt(struct session *session, const char *what, const char *text,
		   const char *choices, const char *letters, struct answer *answer)
{
	char *heading = must_format("%s: %s:", session->result->scenario->id, what);

	progress_clear();
	print_lines(stderr, "", heading);
	print_lines(stderr, "    ", text);
	free(heading);
	do {
		fprintf(stderr, "[%s, s skips the test; a remark may follow] ", choices);
		read_answer(session->bench, answer);
	} while (answer->letter != SKIP && !strchr(letters, answer->letter));
	if (session->bench->player == PLAYER_NOBODY || !isatty(STDIN_FILENO))
		fputc('\n', stderr);
}

static bool stop_with(struct session *session, enum verdict verdict, const char *why,
		      const struct answer *answer)
{
	return session_stop(session, verdict, NULL, "the operator %s%s%s", why,
			    *answer->remark ? ": " : "", answer->remark);
}

static bool consult(struct session *session, const char *what, const char *text,
		    const char *choices, const char *letters, struct answer *answer)
{
	if (session->bench->player == PLAYER_NOBODY)
		return operator_missing(session);
	prompt(session, what, text, choices, letters, answer);
	if (*answer->remark)
		result_note(session->result, LANE_APP, "operator: %s", answer->remark);
	return answer->letter != SKIP ||
	       stop_with(session, VERDICT_INCONCLUSIVE, "skipped it", answer);
}

bool operator_instruct(struct session *session, const char *what, const char *text)
{
	struct answer answer;

	return consult(session, what, text, "Enter or y when done", "\ny", &answer);
}

bool operator_confirm(struct session *session, const char *what, const char *text)
{
	struct answer answer = {};

	if (!consult(session, what, text, "y or n", "yn", &answer))
		return false;
	if (answer.letter != 'y')
		return stop_with(session, VERDICT_FAIL, "says no", &answer);
	result_note(session->result, LANE_STACK, "operator: %s", text);
	return true;
}

/* By the transaction IDs that the stack has seen, which are what its traces show. */
static char *about_dialogue(struct session *session, const char *what)
{
	const char *name = session->program->dialogues[session->action->dialogue];
	const struct dialogue *dialogue = session_dialogue(session);
	char *text;

	if (session->action->message.head.kind == KIND_UNI)
		return must_format("Without a dialogue, %s", what);
	text = must_format("In dialogue \"%s\" (the tester's ID %s", *name ? name : "first",
			   *dialogue->ids.peer ? dialogue->ids.peer : "empty");
	if (dialogue->known)
		must_append(&text, ", the stack's %s", dialogue->ids.stack);
	must_append(&text, "), %s", what);
	return text;
}

bool operator_send(struct session *session)
{
	char *what = about_dialogue(session, "make the TC-user pass"), *text;
	const struct dialogue *dialogue = session_dialogue(session);
	char address[TCAP_TEXT_SIZE];
	struct message message;
	bool ok;

	timers_stretch(session, &session->action->message, &message);
	if (message.head.kind == KIND_UNI || message.head.kind == KIND_BEGIN)
		part_set(&message.head, FIELD_TO, "%s",
			 tcap_format_addr(&dialogue->peer, session->bench->peer.layout.pc_format,
					  address));
	text = primitives_text(&message, session->program->dialect, APP_SENDS);
	ok = operator_instruct(session, what, text);
	if (ok)
		session_draw(session, &message, APP_SENDS);
	message_clear(&message);
	free(text);
	free(what);
	return ok;
}

static bool ask_what_came(struct session *session, struct answer *answer)
{
	const struct action *action = session->action;
	char *text = primitives_text(&action->message, session->program->dialect, APP_GETS);
	char *what = about_dialogue(session, action->optional ?
				    "did the TC-user get no indication, or only this" :
				    "did the TC-user get");
	bool ok = consult(session, what, text, "y or n", "yn", answer);

	free(text);
	free(what);
	return ok;
}

bool operator_got(struct session *session, bool *yes)
{
	struct answer answer = {};
	bool ok = ask_what_came(session, &answer);

	*yes = answer.letter == 'y';
	session->confirmed = *yes;
	return ok;
}

bool operator_expect(struct session *session)
{
	const struct message *message = &session->action->message;
	bool silent = message->head.kind == KIND_NOTHING;
	struct answer answer = { 'y' };

	if (session->bench->player == PLAYER_NOBODY && !needs_operator(session->action))
		return session_unobserved(session, LANE_APP);
	if (!session->confirmed && !ask_what_came(session, &answer))
		return false;
	session->confirmed = false;
	if (answer.letter != 'y')
		return stop_with(session, VERDICT_FAIL, "says no", &answer);
	if (silent || session->action->optional)
		result_note(session->result, LANE_APP, silent ? "nothing" : "nothing forbidden");
	else
		session_draw(session, message, APP_GETS);
	return true;
}
