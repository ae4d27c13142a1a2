// SPDX-License-Identifier: GPL-2.0
/* Sending and expecting, as far as they are the same for both parties. */
#include "application.h"
#include "conform/util.h"
#include "session.h"

#define APP	(APP_SENDS | APP_GETS)

static const struct party *party_of(enum role role)
{
	return role & APP ? &app_party : &peer_party;
}

static struct heard *heard_by(struct session *session, enum role role)
{
	return role & APP ? &session->at_app : &session->at_peer;
}

static bool is_operators(const struct session *session, enum role role)
{
	return session->bench->remote && role & APP;
}

void heard_clear(struct heard *heard)
{
	message_clear(&heard->message);
	free(heard->packet);
	*heard = (struct heard){};
}

static bool is_from_timer(const struct message *message)
{
	return message->head.kind == KIND_LOCAL || part_is(&message->head, FIELD_REASON, "guard");
}

/* Waits for the next message; or, if there may be none, until it would have come. */
static bool listen_for(struct session *session, enum role role, bool may_be_silent)
{
	int64_t deadline = session_deadline(session);

	if (heard_by(session, role)->present)
		return true;
	if (may_be_silent)
		return session_settle(session) && party_of(role)->hear(session, 0);
	if (is_from_timer(&session->action->message)) {
		deadline += session->timer_ms;
		session->settled = false;
	}
	return party_of(role)->hear(session, deadline);
}

static char *difference_from(struct session *session, enum role role,
			     const struct message *expected)
{
	const struct heard *heard = heard_by(session, role);

	if (!heard->present || expected->head.kind == KIND_NOTHING)
		return heard->present || expected->head.kind != KIND_NOTHING ? must_copy("") : NULL;
	if (heard->fault)
		return must_copy(heard->fault);
	return party_of(role)->compare(session, expected);
}

static bool fail_different(struct session *session, enum role role, char *expected,
			   const char *difference)
{
	const struct heard *heard = heard_by(session, role);
	char *seen;

	if (!heard->present)
		return session_stop(session, VERDICT_FAIL, expected, "nothing within %u ms",
				    session->bench->timeout_ms);
	session_draw(session, &heard->message, role);
	seen = session_describe(session, &heard->message, role);
	if (*difference)
		must_append(&seen, "\n(%s)", difference);
	session_stop(session, VERDICT_FAIL, expected, "%s", seen);
	free(seen);
	return false;
}

bool fail_unexpected(struct session *session, enum role role, char *expected)
{
	return fail_different(session, role, expected, heard_by(session, role)->fault ?: "");
}

static char *expectation(const struct session *session, enum role role)
{
	char *message = session_describe(session, &session->action->message, role);
	char *text = must_format("%s gets %s", role & APP ? "app" : "peer", message);

	free(message);
	return text;
}

static bool ask_operator(struct session *session, bool *matches)
{
	char *text = session_describe(session, &session->action->message, APP_GETS);
	bool ok = operator_ask(session, "Did the application get", text, matches);

	free(text);
	return ok;
}

bool gets_next(struct session *session, bool may_be_silent, bool *matches)
{
	enum role role = session->action->roles;
	char *difference;

	if (is_operators(session, role))
		return ask_operator(session, matches);
	if (!listen_for(session, role, may_be_silent))
		return false;
	difference = difference_from(session, role, &session->action->message);
	*matches = !difference;
	free(difference);
	return true;
}

static bool expect_of_operator(struct session *session)
{
	const struct message *message = &session->action->message;
	bool silent = message->head.kind == KIND_NOTHING, yes;

	if (session->action->optional || (silent && !session->bench->attended)) {
		result_note(session->result, LANE_APP, "not observed");
		return true;
	}
	if (!ask_operator(session, &yes))
		return false;
	if (!yes)
		return session_stop(session, VERDICT_FAIL, expectation(session, APP_GETS),
				    "the operator says no");
	if (silent)
		result_note(session->result, LANE_APP, "nothing");
	else
		session_draw(session, message, APP_GETS);
	return true;
}

static bool expect(struct session *session, enum role role)
{
	const struct action *action = session->action;
	bool silent = action->message.head.kind == KIND_NOTHING;
	struct heard *heard = heard_by(session, role);
	char *difference;

	if (is_operators(session, role))
		return expect_of_operator(session);
	if (!listen_for(session, role, silent || action->optional))
		return false;
	if (!heard->present && (silent || action->optional)) {
		result_note(session->result, role & APP ? LANE_APP : LANE_PEER, "nothing");
		return true;
	}
	difference = difference_from(session, role, &action->message);
	if (difference) {
		fail_different(session, role, expectation(session, role), difference);
		free(difference);
		return false;
	}
	session_draw(session, &heard->message, role);
	party_of(role)->accept(session);
	heard_clear(heard);
	return true;
}

static bool expect_silence_at(struct session *session, enum role role)
{
	return listen_for(session, role, true) &&
	       (!heard_by(session, role)->present ||
		fail_unexpected(session, role,
				must_format("%s gets nothing more", role & APP ? "app" : "peer")));
}

/* A remote stack is given its quiet time only at the end. */
bool expect_silence(struct session *session, bool at_end)
{
	if (session->bench->remote)
		return !at_end || expect_silence_at(session, PEER_GETS);
	return expect_silence_at(session, PEER_GETS) && expect_silence_at(session, APP_GETS);
}

static bool instruct_operator(struct session *session)
{
	const struct message *message = &session->action->message;
	struct message shown = {};
	enum field field;
	char *text;
	size_t i;
	bool ok;

	/* With the timeouts that give a person time. */
	for (i = 0; i <= message->count; i++) {
		const struct part *from = i ? &message->components[i - 1] : &message->head;
		struct part *to = i ? message_add(&shown, from->kind) : &shown.head;

		to->kind = from->kind;
		for (field = 0; field < FIELD_COUNT; field++)
			if (from->values[field])
				part_set(to, field, "%s", from->values[field]);
		if (part_get(from, FIELD_TIMEOUT))
			part_set(to, FIELD_TIMEOUT, "%u",
				 stretched(part_number(from, FIELD_TIMEOUT), session->stretch));
	}
	text = session_describe(session, &shown, APP_SENDS);
	ok = operator_instruct(session, "Make the application send", text);
	if (ok)
		session_draw(session, &shown, APP_SENDS);
	message_clear(&shown);
	free(text);
	return ok;
}

static bool transmit(struct session *session, enum role role)
{
	const struct message *message = &session->action->message;
	unsigned int guard = session->program->settings.values[SETTING_GUARD_TIMER];

	if (!expect_silence(session, false))
		return false;
	session->settled = false;
	if (message->head.kind != KIND_LOCAL)
		session_dialogue(session)->guard_from =
			monotonic_ms() + stretched(guard, session->stretch) / 2;
	return is_operators(session, role) ? instruct_operator(session) :
					     party_of(role)->send(session, message);
}

bool play_message(struct session *session)
{
	unsigned int sender = session->action->roles & (APP_SENDS | PEER_SENDS);
	unsigned int receiver = session->action->roles & ~sender;

	return (!sender || transmit(session, sender)) && (!receiver || expect(session, receiver));
}
