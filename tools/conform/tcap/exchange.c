// SPDX-License-Identifier: GPL-2.0
/* Sending and expecting, as far as they are the same for both parties. */
#include "conform/util.h"
#include "session.h"

#define APP	(APP_SENDS | APP_GETS)

static const struct party *party_of(const struct session *session, enum role role)
{
	if (!(role & APP))
		return &peer_party;
	return session->bench->player == PLAYER_ADAPTER ? &adapter_party : &app_party;
}

static struct heard *heard_by(struct session *session, enum role role)
{
	return role & APP ? &session->at_app : &session->at_peer;
}

static bool is_operators(const struct session *session, enum role role)
{
	return session->bench->player >= PLAYER_OPERATOR && role & APP;
}

void heard_clear(struct heard *heard)
{
	message_clear(&heard->message);
	free(heard->packet);
	*heard = (struct heard){};
}

/* Waits for the next message; or, if there may be none, until it would have come. */
static bool listen_for(struct session *session, enum role role, bool may_be_silent)
{
	int64_t due;

	if (heard_by(session, role)->present)
		return true;
	if (may_be_silent)
		return session_settle(session) && party_of(session, role)->hear(session, 0);
	due = timers_deadline(session, &session->action->message);
	if (due)
		session->settled = false;
	return party_of(session, role)->hear(session, due ?: session_deadline(session));
}

static char *difference_from(struct session *session, enum role role,
			     const struct message *expected)
{
	const struct heard *heard = heard_by(session, role);

	if (!heard->present || expected->head.kind == KIND_NOTHING)
		return heard->present || expected->head.kind != KIND_NOTHING ? must_copy("") : NULL;
	if (heard->fault)
		return must_copy(heard->fault);
	return party_of(session, role)->compare(session, expected);
}

/* @wanted is the one message that would have done, or NULL. */
static bool fail_different(struct session *session, enum role role, char *expected,
			   const struct message *wanted, const char *difference)
{
	const struct heard *heard = heard_by(session, role);
	char *seen;

	if (!heard->present && wanted && timers_deadline(session, wanted))
		return timers_overdue(session, expected);
	if (!heard->present)
		return session_stop(session, VERDICT_FAIL, expected, "nothing within %u ms",
				    session->bench->timeout_ms);
	session_draw(session, &heard->message, role);
	if (role == PEER_GETS)
		peer_mark(session, wanted);
	seen = session_describe(session, &heard->message, role);
	if (*difference)
		must_append(&seen, "\n(%s)", difference);
	session_stop(session, VERDICT_FAIL, expected, "%s", seen);
	free(seen);
	return false;
}

bool fail_unexpected(struct session *session, enum role role, char *expected)
{
	return fail_different(session, role, expected, NULL, heard_by(session, role)->fault ?: "");
}

static char *expectation(const struct session *session, enum role role)
{
	char *message = session_describe(session, &session->action->message, role);
	char *text = must_format("%s gets %s", role & APP ? "app" : "peer", message);

	free(message);
	return text;
}

bool gets_next(struct session *session, bool may_be_silent, bool *matches)
{
	enum role role = session->action->roles;
	char *difference;

	if (is_operators(session, role))
		return operator_got(session, matches);
	if (!listen_for(session, role, may_be_silent))
		return false;
	difference = difference_from(session, role, &session->action->message);
	*matches = !difference;
	free(difference);
	return true;
}

static bool expect(struct session *session, enum role role)
{
	const struct action *action = session->action;
	bool silent = action->message.head.kind == KIND_NOTHING;
	struct heard *heard = heard_by(session, role);
	char *difference;

	if (is_operators(session, role))
		return operator_expect(session);
	if (!listen_for(session, role, silent || action->optional))
		return false;
	if (!heard->present && (silent || action->optional)) {
		result_note(session->result, role & APP ? LANE_APP : LANE_PEER, "nothing");
		return true;
	}
	difference = difference_from(session, role, &action->message);
	if (difference) {
		fail_different(session, role, expectation(session, role), &action->message,
			       difference);
		free(difference);
		return false;
	}
	session_draw(session, &heard->message, role);
	party_of(session, role)->accept(session);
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

/* A stack that does not work in order is given its quiet time only at the end. */
bool expect_silence(struct session *session, bool at_end)
{
	if (!session->bench->in_order && !at_end)
		return true;
	return expect_silence_at(session, PEER_GETS) &&
	       (is_operators(session, APP_GETS) || expect_silence_at(session, APP_GETS));
}

static bool request(struct session *session)
{
	struct message message;
	bool ok;

	app_address(session, &session->action->message.head);
	if (is_operators(session, APP_SENDS))
		return operator_send(session);
	timers_stretch(session, &session->action->message, &message);
	session_draw(session, &message, APP_SENDS);
	ok = party_of(session, APP_SENDS)->send(session, &message);
	message_clear(&message);
	return ok;
}

static bool transmit(struct session *session, enum role role)
{
	const struct message *message = &session->action->message;
	int64_t since;

	if (!expect_silence(session, false))
		return false;
	session->settled = false;
	since = monotonic_ms();
	if (role == APP_SENDS ? !request(session) : !peer_party.send(session, message))
		return false;
	if (!is_operators(session, APP_GETS))
		timers_start(session, message, role, since);
	return true;
}

bool play_message(struct session *session)
{
	unsigned int sender = session->action->roles & (APP_SENDS | PEER_SENDS);
	unsigned int receiver = session->action->roles & ~sender;

	return (!sender || transmit(session, sender)) && (!receiver || expect(session, receiver));
}
