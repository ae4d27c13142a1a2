// SPDX-License-Identifier: GPL-2.0
/* The application's part in a scenario, played on AF_TCAP sockets. */
#include "application.h"
#include "conform/util.h"
#include "session.h"
#include "value.h"

#define COOKIE_BASE	0xc00c1e0000000000

bool app_listen(struct session *session, uint8_t ssn)
{
	int fd = tcap_server(NULL, &(struct tcap_addr){ .ssn = ssn }, SOCK_NONBLOCK);

	if (fd < 0)
		return session_stop(session, VERDICT_FAIL, NULL, "cannot listen on SSN %u: %s", ssn,
				    tcap_strerror(fd));
	session->ssns[session->socket_count] = ssn;
	session->sockets[session->socket_count++] = fd;
	return true;
}

static bool choose_socket(struct session *session, const struct part *head)
{
	unsigned int i;

	if (!part_get(head, FIELD_SOCKET))
		return true;
	for (i = 0; i < session->socket_count; i++) {
		if (session->ssns[i] == part_number(head, FIELD_SOCKET)) {
			session_dialogue(session)->socket = i;
			return true;
		}
	}
	return session_stop(session, VERDICT_FAIL, NULL, "no socket listens on SSN %s",
			    part_get(head, FIELD_SOCKET));
}

void app_address(struct session *session, const struct part *head)
{
	enum tcap_pc_format format = session->bench->peer.layout.pc_format;
	struct dialogue *dialogue = session_dialogue(session);

	if (head->kind == KIND_UNI || head->kind == KIND_BEGIN) {
		address_apply(part_get(head, FIELD_TO), format, &dialogue->peer);
		dialogue->earlier_peer = dialogue->peer;
	}
	if (part_get(head, FIELD_FAILS))
		return;
	if (part_get(head, FIELD_SOCKET))
		dialogue->stack.ssn = part_number(head, FIELD_SOCKET);
	address_apply(part_get(head, FIELD_FROM), format, &dialogue->stack);
}

static void address_request(struct session *session, const struct part *head,
			    struct tcap_buf *request)
{
	struct dialogue *dialogue = session_dialogue(session);
	struct tcap_addr from = session->bench->peer.stack_address;

	if (head->kind == KIND_UNI || head->kind == KIND_BEGIN)
		tcap_set_peer(request, &dialogue->peer);
	else
		request->msg.dialogue = dialogue->handle;
	if (head->kind != KIND_UNI)
		request->msg.cookie = COOKIE_BASE + session->action->dialogue;
	if (part_get(head, FIELD_FROM)) {
		from.ssn = session->ssns[dialogue->socket];
		address_apply(part_get(head, FIELD_FROM), session->bench->peer.layout.pc_format,
			      &from);
		tcap_put_local_addr(request, &from);
	}
}

bool app_judge_request(struct session *session, const char *error, const char *explanation)
{
	const char *failure = part_get(&session->action->message.head, FIELD_FAILS);

	if (!error)
		return !failure || session_stop(session, VERDICT_FAIL, NULL,
						"the request succeeds");
	return (failure && !strcasecmp(failure, error)) ||
	       session_stop(session, VERDICT_FAIL, NULL, "the request fails with %s: %s", error,
			    explanation);
}

static bool app_party_send(struct session *session, const struct message *message)
{
	struct dialogue *dialogue = session_dialogue(session);
	struct vocabulary vocabulary = session_vocabulary(session, dialogue);
	struct tcap_buf request;
	int err;

	if (!choose_socket(session, &message->head))
		return false;
	request_build(&vocabulary, message, &request);
	address_request(session, &message->head, &request);
	err = tcap_send(session->sockets[dialogue->socket], &request, 0);
	if (err < 0)
		return app_judge_request(session, strerrorname_np(-err) ?: "?", tcap_strerror(err));
	if (message->head.kind != KIND_UNI) {
		dialogue->handle = request.msg.dialogue;
		dialogue->cookie = request.msg.cookie;
	}
	return app_judge_request(session, NULL, NULL);
}

static bool read_event(struct session *session, unsigned int socket)
{
	struct vocabulary vocabulary = session_vocabulary(session, session->dialogues);
	struct heard *heard = &session->at_app;
	struct tcap_buf event;
	int err = tcap_recv(session->sockets[socket], &event, 0);

	if (err < 0)
		return err == -EAGAIN ||
		       session_stop(session, VERDICT_FAIL, NULL, "receiving fails: %s",
				    tcap_strerror(err));
	heard->present = true;
	heard->fault = event_read(&vocabulary, &event, &heard->message);
	heard->socket = socket;
	heard->handle = event.msg.dialogue;
	heard->cookie = event.msg.cookie;
	part_set(&heard->message.head, FIELD_SOCKET, "%u", session->ssns[socket]);
	return true;
}

static bool app_party_hear(struct session *session, int64_t deadline)
{
	struct pollfd entries[SOCKETS_MAX];
	unsigned int i;
	int ready;

	do {
		for (i = 0; i < session->socket_count; i++)
			entries[i] = (struct pollfd){ session->sockets[i], POLLIN };
		ready = poll_until(entries, session->socket_count, deadline);
		for (i = 0; i < session->socket_count && !session->at_app.present; i++)
			if (entries[i].revents && !read_event(session, i))
				return false;
	} while (!session->at_app.present && (ready < 0 || monotonic_ms() < deadline));
	return true;
}

static char *app_party_compare(struct session *session, const struct message *expected)
{
	const struct dialogue *dialogue = session_dialogue(session);
	struct vocabulary vocabulary = session_vocabulary(session, dialogue);
	const struct heard *heard = &session->at_app;
	char *difference = message_difference(&vocabulary, expected, &heard->message, APP_GETS);

	if (difference || expected->head.kind == KIND_UNI)
		return difference;
	if (expected->head.kind == KIND_BEGIN)
		return heard->handle && !(heard->handle & 1) ? NULL :
		       must_format("handle: %llu, not a new even one", heard->handle);
	if (heard->handle != dialogue->handle || heard->socket != dialogue->socket)
		return must_copy("it is for another dialogue");
	if (heard->cookie != dialogue->cookie)
		return must_format("cookie: %#llx, not %#llx", heard->cookie, dialogue->cookie);
	return timers_judge(session, &heard->message);
}

void app_accept(struct session *session)
{
	struct dialogue *dialogue = session_dialogue(session);
	const struct heard *heard = &session->at_app;

	if (heard->message.head.kind != KIND_UNI)
		timers_stop(session, &heard->message);
	if (heard->message.head.kind != KIND_BEGIN)
		return;
	dialogue->socket = heard->socket;
	dialogue->handle = heard->handle;
	dialogue->cookie = 0;
}

const struct party app_party = {
	app_party_send, app_party_hear, app_party_compare, app_accept
};
