// SPDX-License-Identifier: GPL-2.0
/* The steps that look at the stack's state. */
#include <unistd.h>

#include "conform/util.h"
#include "dialect.h"
#include "session.h"

#define POLL_US	5000
#define TICK_MS	20	/* of a stack's clock, at most */

static bool inspect(struct session *session, struct json_object **found)
{
	struct stack *stack = &session->bench->stack;
	const struct dialogue *dialogue;

	if (!stack_inspect(stack))
		return session_stop(session, VERDICT_FAIL, NULL, "%s", stack->reply.error);
	if (session->action->dialogue != ALL_DIALOGUES) {
		dialogue = session_dialogue(session);
		*found = stack_dialogue(stack, session->ssns[dialogue->socket], dialogue->handle);
	}
	return true;
}

/* T1.114 of 1988 had no Abort: there a Response with a Reject did its work. */
static bool expect_refusal_of_1988(struct session *session, struct message *answer, bool *came)
{
	struct part *reject = message_add(answer, KIND_REJECT);
	bool ok;

	answer->head.kind = KIND_END;
	part_set(&answer->head, FIELD_DTID, PEER_ID);
	part_set(reject, FIELD_ID, "any|none");
	part_set(reject, FIELD_PROBLEM, "transaction:%s",
		 session->program->dialect->unknown_transaction);
	ok = gets_next(session, false, came) && (!*came || play_message(session));
	message_clear(answer);
	return ok;
}

/* Q.787 7.1.1: a Continue for an idle transaction draws a P-Abort. */
static bool probe_transaction(struct session *session, int dialogue)
{
	const struct action *check = session->action;
	struct action probe = {
		.line = check->line,
		.dialogue = dialogue,
		.roles = PEER_SENDS,
		.probe = true,
		.message.head.kind = KIND_CONTINUE,
	};
	struct part *head = &probe.message.head;
	bool ok, answered = false;

	session->action = &probe;
	part_set(head, FIELD_OTID, PEER_ID);
	part_set(head, FIELD_DTID, STACK_ID);
	ok = play_message(session);
	message_clear(&probe.message);

	probe.roles = PEER_GETS;
	if (ok && session->program->dialect->ansi)
		ok = expect_refusal_of_1988(session, &probe.message, &answered);
	head->kind = KIND_P_ABORT;
	part_set(head, FIELD_DTID, PEER_ID);
	part_set(head, FIELD_CAUSE, "%s", session->program->dialect->unknown_transaction);
	ok = ok && (answered || play_message(session));
	message_clear(&probe.message);
	session->action = check;
	return ok;
}

static bool check_idle(struct session *session)
{
	struct json_object *found = NULL;
	size_t count;

	if (!expect_silence(session, false) || !inspect(session, &found))
		return false;
	count = stack_dialogue_count(&session->bench->stack);
	if (session->action->dialogue == ALL_DIALOGUES && count)
		return session_stop(session, VERDICT_FAIL, NULL, "open dialogues: %zu", count);
	if (found)
		return session_stop(session, VERDICT_FAIL, NULL, "state %s", dialogue_state(found));
	result_note(session->result, LANE_STACK, "netlink: idle");
	return true;
}

/* Sets *@judged unless the adapter cannot count. A stack may take a moment to let go. */
static bool check_idle_by_adapter(struct session *session, bool *judged)
{
	int64_t deadline = monotonic_ms() + session->bench->quiet_ms, count = 0;
	bool ok = expect_silence(session, false) && adapter_count_open(session, &count);

	while (ok && count > 0 && monotonic_ms() < deadline) {
		usleep(POLL_US);
		ok = adapter_count_open(session, &count);
	}
	if (!ok || count < 0)
		return ok;
	if (count)
		return session_stop(session, VERDICT_FAIL, NULL, "open dialogues: %lld",
				    (long long)count);
	result_note(session->result, LANE_STACK, "adapter: idle");
	*judged = true;
	return true;
}

/* For what the wire does not show of a remote stack. */
static bool judge_from_inside(struct session *session, const char *text)
{
	if (session->bench->player != PLAYER_OPERATOR)
		return session_unobserved(session, LANE_STACK);
	return operator_confirm(session, "Is this so at the stack", text);
}

/* A transaction whose ID never reached the peer cannot be probed. */
bool play_idle(struct session *session)
{
	int i, wanted = session->action->dialogue;
	bool judged = !session->bench->remote;

	if (judged && !check_idle(session))
		return false;
	if (session->bench->player == PLAYER_ADAPTER && wanted == ALL_DIALOGUES &&
	    !check_idle_by_adapter(session, &judged))
		return false;
	for (i = 0; i < DIALOGUES_MAX; i++) {
		if ((wanted != ALL_DIALOGUES && wanted != i) || !session->dialogues[i].known)
			continue;
		if (!probe_transaction(session, i))
			return false;
		judged = true;
	}
	return judged || judge_from_inside(session, wanted == ALL_DIALOGUES ?
					   "all transaction state machines are idle" :
					   session->action->line->text);
}

static char *state_text(const struct action *action, struct json_object *dialogue)
{
	if (action->type == ACTION_STATE)
		return must_copy(dialogue_state(dialogue));
	if (action->type == ACTION_REJECTS)
		return must_format("rejects %d", stored_rejects(dialogue));
	return must_format("invoke %ld %s", action->number,
			   invocation_state(dialogue, action->number));
}

/* With a short reject timer, an invocation is only a moment from idle. */
static bool will_be_idle(const struct session *session, struct json_object *dialogue)
{
	const struct action *action = session->action;

	return action->type == ACTION_INVOCATION && !strcmp(action->word, "idle") &&
	       session->program->settings.given & BIT(SETTING_REJECT_TIMER) &&
	       !strcmp(invocation_state(dialogue, action->number), "wait-reject");
}

static bool is_as_expected(const struct action *action, struct json_object *dialogue)
{
	if (action->type == ACTION_REJECTS)
		return stored_rejects(dialogue) == action->number;
	return !strcmp(action->word, action->type == ACTION_STATE ? dialogue_state(dialogue) :
				     invocation_state(dialogue, action->number));
}

/* The probe that follows judges a remote invocation, which must first have become idle. */
static bool outlast_reject_timer(struct session *session)
{
	const struct settings *settings = &session->program->settings;

	if (settings->given & BIT(SETTING_REJECT_TIMER) &&
	    settings->values[SETTING_REJECT_TIMER] < session->bench->timeout_ms)
		session_pause(session, 2 * settings->values[SETTING_REJECT_TIMER] + TICK_MS);
	return true;
}

bool play_state(struct session *session)
{
	const struct action *action = session->action;
	int64_t deadline = session_deadline(session);
	struct json_object *dialogue = NULL;
	char *seen;
	bool ok;

	if (session->bench->remote)
		return action->probe ? outlast_reject_timer(session) :
				       judge_from_inside(session, action->line->text);
	ok = expect_silence(session, false) && inspect(session, &dialogue);
	while (ok && will_be_idle(session, dialogue) && monotonic_ms() < deadline) {
		usleep(POLL_US);
		ok = inspect(session, &dialogue);
	}
	if (!ok)
		return false;
	seen = state_text(action, dialogue);
	ok = is_as_expected(action, dialogue) ||
	     session_stop(session, VERDICT_FAIL, NULL, "state %s", seen);
	result_note(session->result, LANE_STACK, "netlink: %s", seen);
	free(seen);
	return ok;
}

bool play_counter(struct session *session)
{
	const struct action *action = session->action;
	long long count;

	if (session->bench->remote)
		return session_unobserved(session, LANE_STACK);
	if (!expect_silence(session, false))
		return false;
	count = control_counter(action->word);
	if (count < 0)
		return session_stop(session, VERDICT_FAIL, NULL,
				    "no such counter; \"tcapctl stats\" names them");
	count -= session->counters[action - session->program->actions];
	result_note(session->result, LANE_STACK, "%s +%lld", action->word, count);
	return count == action->number ||
	       session_stop(session, VERDICT_FAIL, NULL, "counter %s %lld", action->word, count);
}
