// SPDX-License-Identifier: GPL-2.0
/* Plays a script from start to end. */
#include <unistd.h>

#include "application.h"
#include "conform/util.h"
#include "session.h"
#include "value.h"

#define STRETCH_STEP		8
#define STRETCH_MAX		64
#define STRETCH_OPERATOR	100
#define STACK_PC		2
#define STACK_SSN		6
#define PEER_PC			1
#define PEER_SSN		8
#define UNASSIGNED_ID		0xf1e2d300

static void lay_out_peer(struct bench *bench, const struct settings *settings)
{
	struct peer *peer = &bench->peer;

	peer->layout.ansi = bench->sccp_layout < 0 ? (int)settings->values[SETTING_SCCP_LAYOUT] :
						     bench->sccp_layout;
	peer->layout.pc_format = bench->pc_format < 0 ? (int)settings->values[SETTING_PC_FORMAT] :
							bench->pc_format;
	peer->address = (struct tcap_addr){ PEER_PC, TCAP_ADDR_PC, PEER_SSN };
	peer->stack_address = (struct tcap_addr){ STACK_PC, TCAP_ADDR_PC, STACK_SSN };
	address_apply(bench->peer_address, peer->layout.pc_format, &peer->address);
	address_apply(bench->stack_address, peer->layout.pc_format, &peer->stack_address);
}

static bool ask_for_settings(struct session *session, const struct settings *settings)
{
	char *text = settings_given(settings);
	bool ok = !*text || operator_instruct(session, "Set the stack up like this", text + 1);

	free(text);
	return ok;
}

static bool set_up_stack(struct session *session)
{
	struct settings settings = session->program->settings;
	unsigned int *values = settings.values;
	struct bench *bench = session->bench;
	enum setting timer;

	for (timer = SETTING_GUARD_TIMER; timer <= SETTING_INVOKE_TIMER; timer++)
		if (settings.given & BIT(timer))
			values[timer] = stretched(values[timer], session->stretch);
	lay_out_peer(bench, &settings);
	if (bench->player == PLAYER_ADAPTER)
		return adapter_start_test(session, &settings);
	if (bench->remote)
		return ask_for_settings(session, &settings);
	if (stack_must_rebuild(&bench->stack, &settings))
		association_close(&bench->peer.association);
	return (stack_configure(&bench->stack, &settings, STACK_PC) ||
		session_stop(session, VERDICT_FAIL, NULL, "%s", bench->stack.reply.error)) &&
	       app_listen(session, STACK_SSN);
}

/* The stack acknowledges ASP Active first, and only then opens its routes. */
static bool connect_peer(struct session *session)
{
	int64_t deadline = session_own_deadline(session);
	struct peer *peer = &session->bench->peer;

	return association_open(&peer->association, deadline) &&
	       (!session->bench->in_order || peer_settle(peer, deadline));
}

static bool set_up(struct session *session)
{
	const struct program *program = session->program;
	struct bench *bench = session->bench;
	struct association *association = &bench->peer.association;
	size_t i;

	association->result = session->result;
	if (!set_up_stack(session))
		return false;
	if (association->fd < 0 && !connect_peer(session))
		return session_link_failed(session);
	/* An association that was made for the whole run has not been tried yet. */
	if (bench->remote && bench->in_order && !session_settle(session))
		return false;
	for (i = 0; i < DIALOGUES_MAX; i++) {
		struct dialogue *dialogue = &session->dialogues[i];

		snprintf(dialogue->ids.peer, ID_TEXT_SIZE, "%08x", bench->next_id++);
		snprintf(dialogue->ids.stack, ID_TEXT_SIZE, "%08x", UNASSIGNED_ID + (uint8_t)i);
		dialogue->peer = bench->peer.address;
		dialogue->earlier_peer = bench->peer.address;
		dialogue->stack = bench->peer.stack_address;
	}
	for (i = 0; i < program->count && !bench->remote; i++)
		if (program->actions[i].type == ACTION_COUNTER)
			session->counters[i] = control_counter(program->actions[i].word);
	session->settled = true;
	return true;
}

static void tear_down(struct session *session)
{
	int i;

	while (session->socket_count)
		close(session->sockets[--session->socket_count]);
	if (session->bench->player == PLAYER_ADAPTER)
		adapter_stop_test(session);
	peer_clean_up(session);
	session->bench->peer.association.result = NULL;
	heard_clear(&session->at_app);
	heard_clear(&session->at_peer);
	for (i = 0; i < DIALOGUES_MAX; i++)
		free(session->dialogues[i].last);
}

static bool play_wait(struct session *session)
{
	unsigned int ms = stretched(session->action->number, session->stretch);

	if (!expect_silence(session, false))
		return false;
	result_note(session->result, LANE_STACK, "%u ms pass", ms);
	session_pause(session, ms);
	session->settled = false;
	return true;
}

static bool play_listen(struct session *session)
{
	if (session->bench->player == PLAYER_ADAPTER)
		return adapter_listen(session, session->action->number);
	if (session->bench->remote)
		return operator_instruct(session, "Make the application do this",
					 session->action->line->text);
	return app_listen(session, session->action->number);
}

static bool fail_branches(struct session *session, const struct action *either)
{
	const struct action *actions = session->program->actions, *branch;
	char *expected = NULL;

	for (branch = either; branch->type != ACTION_DONE; branch = &actions[branch->next])
		must_append(&expected, "%s%s", expected ? "\nor " : "", branch[1].line->text);
	session->action = either + 1;
	if (session->bench->player >= PLAYER_OPERATOR && either[1].roles == APP_GETS)
		return session_stop(session, VERDICT_FAIL, expected, "the operator says no");
	return fail_unexpected(session, either[1].roles, expected);
}

/* Moves to the start of the first branch that fits. */
static bool choose_branch(struct session *session)
{
	const struct action *actions = session->program->actions, *branch;
	const struct action *either = session->action;
	bool may_be_silent = false, matches = false;

	for (branch = either; branch->type != ACTION_DONE; branch = &actions[branch->next])
		may_be_silent |= branch[1].message.head.kind == KIND_NOTHING;
	for (branch = either; branch->type != ACTION_DONE; branch = &actions[branch->next]) {
		session->action = branch + 1;
		if (!gets_next(session, may_be_silent, &matches))
			return false;
		if (matches) {
			session->action = branch;
			return true;
		}
		/* One wait for a message that does not come is enough. */
		may_be_silent = true;
	}
	return fail_branches(session, either);
}

static bool play_action(struct session *session)
{
	switch (session->action->type) {
	case ACTION_MESSAGE:
		return play_message(session);
	case ACTION_WAIT:
		return play_wait(session);
	case ACTION_LISTEN:
		return play_listen(session);
	case ACTION_IDLE:
		return play_idle(session);
	case ACTION_COUNTER:
		return play_counter(session);
	case ACTION_EITHER:
		return choose_branch(session);
	case ACTION_OR:
	case ACTION_DONE:
		while (session->action->type != ACTION_DONE)
			session->action = &session->program->actions[session->action->next];
		return true;
	default:
		return play_state(session);
	}
}

/* Nothing is sent for a test that could not be finished. */
static bool check_attendance(struct session *session)
{
	const struct program *program = session->program;
	bool in_branch = false;
	size_t i;

	if (session->bench->player != PLAYER_NOBODY)
		return true;
	for (i = 0; i < program->count; i++) {
		const struct action *action = &program->actions[i];

		if (action->type == ACTION_EITHER || action->type == ACTION_DONE)
			in_branch = action->type == ACTION_EITHER;
		if (!in_branch && needs_operator(action)) {
			session->action = action;
			return operator_missing(session);
		}
	}
	return true;
}

static void play(struct session *session)
{
	const struct action *action = session->program->actions;
	const struct action *end = action + session->program->count;
	bool ok;

	for (ok = set_up(session); ok && action < end; action = session->action + 1) {
		session->action = action;
		ok = play_action(session);
		if (ok)
			result_check(session->result, action->line, CHECK_PASS);
	}
	if (ok)
		expect_silence(session, true);
	if (session->verdict == VERDICT_FAIL)
		timers_find_lateness(session);
	tear_down(session);
}

static void give_verdict(const struct session *session, const struct script *script, bool played)
{
	const struct script_line *line = session->action ? session->action->line : NULL;

	if (session->verdict != VERDICT_PASS) {
		result_not_reached(session->result, script, played ? line : NULL);
		result_stop(session->result, session->verdict, line,
			    session->expected ?: line ? NULL : "a stack to test", "%s",
			    session->seen);
	} else if (session->unobserved) {
		result_stop(session->result, VERDICT_INCONCLUSIVE, session->unobserved, NULL,
			    "nobody could observe this; the wire was as it should be");
	}
}

void play_script(struct bench *bench, const struct script *script, struct result *result)
{
	unsigned int stretch = bench->player >= PLAYER_OPERATOR ? STRETCH_OPERATOR : 1;
	const struct program *program = script->program;
	struct session *session = must(malloc(sizeof(*session)));
	const struct checks before = result->checks;
	bool again, played;

	do {
		*session = (struct session){
			.bench = bench,
			.program = program,
			.result = result,
			.stretch = stretch,
			.counters = must(calloc(program->count, sizeof(*session->counters))),
		};
		played = check_attendance(session);
		if (played)
			play(session);
		again = session->verdict == VERDICT_FAIL && session->lateness && bench->replays &&
			stretch < STRETCH_MAX;
		stretch *= STRETCH_STEP;
		if (again)
			result_replay(result, &before, session->lateness);
		else
			give_verdict(session, script, played);
		free(session->counters);
		free(session->expected);
		free(session->seen);
		free(session->lateness);
	} while (again);
	free(session);
}
