// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "conform/util.h"
#include "dialect.h"
#include "session.h"

/* A short --timeout must not fail a test on a machine that is merely slow. */
#define GRACE_MS	60000

bool session_stop(struct session *session, enum verdict verdict, char *expected,
		  const char *seen, ...)
{
	va_list args;

	if (session->verdict != VERDICT_PASS) {
		free(expected);
		return false;
	}
	session->verdict = verdict;
	session->expected = expected;
	va_start(args, seen);
	session->seen = must_vformat(seen, args);
	va_end(args);
	return false;
}

struct dialogue *session_dialogue(struct session *session)
{
	return &session->dialogues[session->action->dialogue];
}

struct vocabulary session_vocabulary(const struct session *session,
				     const struct dialogue *dialogue)
{
	return (struct vocabulary){
		session->program->dialect, session->bench->peer.layout.pc_format, dialogue->ids
	};
}

int64_t session_deadline(const struct session *session)
{
	return monotonic_ms() + session->bench->timeout_ms;
}

int64_t session_own_deadline(const struct session *session)
{
	return session_deadline(session) + (session->bench->remote ? 0 : GRACE_MS);
}

char *session_describe(const struct session *session, const struct message *message,
		       enum role role)
{
	const struct dialect *dialect = session->program->dialect;
	char *details = message_details(message, dialect, role, &session->action->message.head);
	char *rest = details;
	char *text = must_copy(kind_name(dialect, message->head.kind));

	while (rest && *rest)
		must_append(&text, "\n  %s", strsep(&rest, "\n"));
	free(details);
	return text;
}

void session_draw(struct session *session, const struct message *message, enum role role)
{
	const struct dialect *dialect = session->program->dialect;
	enum lane lane = role & (APP_SENDS | APP_GETS) ? LANE_APP : LANE_PEER;
	bool sent = role & (APP_SENDS | PEER_SENDS);
	char *details = message_details(message, dialect, role, &session->action->message.head);
	char *label = must_format("%s%s%s", kind_name(dialect, message->head.kind),
				  role == APP_SENDS ? " request" : role == APP_GETS ? " event" : "",
				  session->action->probe ? " (probe)" : "");
	struct octets octets;

	label[0] = toupper((unsigned char)label[0]);
	if (label[1] == '-')
		label[2] = toupper((unsigned char)label[2]);
	/* The octets follow, and need not stand twice. */
	if (message->head.kind == KIND_RAW && lane == LANE_PEER)
		*details = '\0';
	result_arrow(session->result, sent ? lane : LANE_STACK, sent ? LANE_STACK : lane, label,
		     details);
	if (message->head.values[FIELD_OCTETS] && lane == LANE_PEER &&
	    !octets_parse(&octets, message->head.values[FIELD_OCTETS], NULL))
		result_octets(session->result, octets.data, octets.len);
	free(label);
	free(details);
}

bool session_unobserved(struct session *session, enum lane lane)
{
	session->unobserved = session->unobserved ?: session->action->line;
	result_check(session->result, session->action->line, CHECK_NOT_OBSERVED);
	result_note(session->result, lane, "not observed");
	return true;
}

bool session_link_failed(struct session *session)
{
	return session_stop(session, VERDICT_FAIL, NULL, "%s",
			    session->bench->peer.association.error);
}

/* Of a stack that does not work in order, nothing is known but that it has been quiet. */
bool session_settle(struct session *session)
{
	struct bench *bench = session->bench;

	if (session->settled)
		return true;
	if (bench->in_order && !peer_settle(&bench->peer, session_own_deadline(session)))
		return session_link_failed(session);
	if (!bench->in_order)
		session_pause(session, bench->quiet_ms);
	session->settled = true;
	return bench->peer.association.fd >= 0 || session_link_failed(session);
}

void session_pause(struct session *session, unsigned int ms)
{
	for (int64_t until = monotonic_ms() + ms; !peer_idle(&session->bench->peer, -1, until);)
		;
}
