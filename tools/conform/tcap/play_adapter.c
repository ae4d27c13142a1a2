// SPDX-License-Identifier: GPL-2.0
/* The application's part in a scenario, played by an adapter at a remote stack. */
#include "conform/util.h"
#include "dialect.h"
#include "session.h"
#include "value.h"

/* A fault of the adapter's says nothing of the stack. */
static bool adapter_failed(struct session *session)
{
	return session_stop(session, VERDICT_INCONCLUSIVE, NULL, "%s",
			    session->bench->adapter.error);
}

/* Returns the reply, or NULL once the session has stopped. */
static __printf(2, 3) const char *ask(struct session *session, const char *format, ...)
{
	struct bench *bench = session->bench;
	const char *reply;
	char *command;
	va_list args;

	va_start(args, format);
	command = must_vformat(format, args);
	va_end(args);
	reply = adapter_ask(&bench->adapter, &bench->peer, command, session_deadline(session));
	if (!reply)
		adapter_failed(session);
	free(command);
	return reply;
}

static bool agreed(struct session *session, const char *reply)
{
	return reply && (adapter_after(reply, "ok") ||
			 session_stop(session, VERDICT_INCONCLUSIVE, NULL, "the adapter says: %s",
				      reply));
}

static void forget_events(struct adapter *adapter)
{
	while (adapter->event_count)
		free(adapter_take(adapter));
}

bool adapter_start_test(struct session *session, const struct settings *settings)
{
	char *given = settings_given(settings);
	bool ok = agreed(session,
			 ask(session, "start %s%s", session->program->dialect->name, given));

	forget_events(&session->bench->adapter);
	free(given);
	return ok;
}

void adapter_stop_test(struct session *session)
{
	agreed(session, ask(session, "stop"));
	forget_events(&session->bench->adapter);
}

bool adapter_listen(struct session *session, uint8_t ssn)
{
	return agreed(session, ask(session, "listen %u", ssn));
}

bool adapter_count_open(struct session *session, int64_t *count)
{
	const char *reply = ask(session, "open");

	if (!reply || !word_to_number(adapter_after(reply, "ok") ?: "", 0, INT32_MAX, count))
		*count = -1;
	return reply;
}

/* So that an adapter needs no defaults of its own. */
static void spell_out(struct session *session, struct message *request)
{
	const struct settings *settings = &session->program->settings;
	char address[TCAP_TEXT_SIZE];

	part_give(&request->head, FIELD_FAILS, NULL);
	if (request->head.kind == KIND_UNI || request->head.kind == KIND_BEGIN)
		part_set(&request->head, FIELD_TO, "%s",
			 tcap_format_addr(&session_dialogue(session)->peer,
					  session->bench->peer.layout.pc_format, address));
	for (size_t i = 0; i < request->count; i++) {
		struct part *part = &request->components[i];

		if (part->kind == KIND_INVOKE && !part_get(part, FIELD_CLASS))
			part_set(part, FIELD_CLASS, "%d", request->head.kind == KIND_UNI ? 4 : 1);
		if (part->kind == KIND_INVOKE && !part_get(part, FIELD_TIMEOUT) &&
		    !(settings->given & BIT(SETTING_INVOKE_TIMER)))
			part_set(part, FIELD_TIMEOUT, "%u", settings->values[SETTING_INVOKE_TIMER]);
	}
}

static bool judge_reply(struct session *session, const char *reply)
{
	const char *failure = reply ? adapter_after(reply, "failed") : NULL;
	char *error, *explanation;
	bool ok;

	if (!failure)
		return agreed(session, reply) && app_judge_request(session, NULL, NULL);
	explanation = must_copy(failure);
	error = strsep(&explanation, " \t");
	ok = app_judge_request(session, error, explanation ?: "so the adapter says");
	free(error);
	return ok;
}

static bool adapter_party_send(struct session *session, const struct message *message)
{
	struct dialogue *dialogue = session_dialogue(session);
	struct adapter *adapter = &session->bench->adapter;
	struct message request;
	char *text;
	bool ok;

	if (message->head.kind == KIND_BEGIN) {
		dialogue->handle = adapter->next_number;
		adapter->next_number += 2;
	}
	message_copy(&request, message);
	spell_out(session, &request);
	text = message_line(&request, session->program->dialect, APP_SENDS);
	ok = judge_reply(session, ask(session, "send %llu %s",
				      message->head.kind == KIND_UNI ? 0 : dialogue->handle, text));
	message_clear(&request);
	free(text);
	return ok;
}

static bool read_event(struct session *session, char *text)
{
	struct script_line line = { "the adapter's output", session->bench->adapter.lines };
	struct settings settings = session->program->settings;
	struct heard *heard = &session->at_app;
	char *copy = must_copy(text);
	int64_t number = 0;
	bool ok;

	settings.values[SETTING_PC_FORMAT] = session->bench->peer.layout.pc_format;
	ok = script_line_split(&line, copy) && line.count > 2 &&
	     word_to_number(line.words[1], 0, INT64_MAX, &number) &&
	     read_message_line(session->program->dialect, &settings, &line, 2, APP_GETS,
			       &heard->message);
	heard->present = ok;
	heard->handle = number;
	script_line_free(&line);
	free(copy);
	return ok || session_stop(session, VERDICT_INCONCLUSIVE, NULL,
				  "the adapter's \"%.200s\" cannot be read", text);
}

static bool adapter_party_hear(struct session *session, int64_t deadline)
{
	struct adapter *adapter = &session->bench->adapter;
	char *text;
	bool ok;

	if (deadline && !adapter_await(adapter, &session->bench->peer, deadline))
		return adapter_failed(session);
	if (!adapter->event_count && !agreed(session, ask(session, "sync")))
		return false;
	text = adapter_take(adapter);
	ok = !text || read_event(session, text);
	free(text);
	return ok;
}

/* Q.771 does not tell the user who gave a P-Abort, so an adapter need not. */
static char *adapter_party_compare(struct session *session, const struct message *expected)
{
	const struct dialogue *dialogue = session_dialogue(session);
	struct vocabulary vocabulary = session_vocabulary(session, dialogue);
	const struct heard *heard = &session->at_app;
	struct message wanted;
	char *difference;

	message_copy(&wanted, expected);
	if (!heard->message.head.values[FIELD_ORIGIN])
		part_give(&wanted.head, FIELD_ORIGIN, NULL);
	difference = message_difference(&vocabulary, &wanted, &heard->message, APP_GETS);
	message_clear(&wanted);
	if (difference || expected->head.kind == KIND_UNI || expected->head.kind == KIND_BEGIN)
		return difference;
	/* A P-Abort may be the first that the application hears of a dialogue. */
	if (dialogue->handle && heard->handle != dialogue->handle)
		return must_copy("it is for another dialogue");
	return timers_judge(session, &heard->message);
}

const struct party adapter_party = {
	adapter_party_send, adapter_party_hear, adapter_party_compare, app_accept
};
