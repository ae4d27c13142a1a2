// SPDX-License-Identifier: MIT
/*
 * Relays the dialogues that arrive in one ITU network to a server in another,
 * so that neither sees the other's addresses or transaction IDs. Each relayed
 * dialogue is two, and each has the other's handle as its cookie.
 */
#include <poll.h>

#include "example.h"

static struct tcap_addr server;

static void copy_component(struct tcap_buf *request, const struct tcap_component *from)
{
	struct tcap_component *to;
	struct tcap_ident code;
	const __u8 *parameter;
	size_t len;

	parameter = tcap_parameter(from, &len);
	to = tcap_put_component(request, from->rec.type, from->invoke_id,
				tcap_get_ident(&from->rec, &code), parameter, len);
	to->flags = from->flags & (TCAP_C_NOT_LAST | TCAP_C_LINKED | TCAP_C_NO_ID);
	to->linked_id = from->linked_id;
	to->problem_type = from->problem_type;
	to->problem = from->problem;
	/* Only the invoker knows how long to wait. */
	if (from->rec.type == TCAP_INVOKE)
		to->timeout_ms = TCAP_TIMEOUT_MAX;
}

static void copy_records(struct tcap_buf *request, const struct tcap_buf *event)
{
	const struct tcap_component *comp;
	const struct tcap_rec *rec;
	struct tcap_ident context;
	const __u8 *data;
	size_t len;

	tcap_for_each(rec, event) {
		comp = tcap_component(rec);
		if (rec->type == TCAP_REC_CONTEXT) {
			tcap_put_ident(request, TCAP_REC_CONTEXT, tcap_get_ident(rec, &context));
		} else if (rec->type == TCAP_REC_USER_INFO) {
			data = tcap_data(rec, &len);
			tcap_put_data(request, TCAP_REC_USER_INFO, data, len);
		} else if (comp && !(comp->flags & TCAP_C_LOCAL_REJECT)) {
			copy_component(request, comp);
		}
	}
}

/* An invoker that had no answer in time may use the ID again. */
static void cancel_reused_ids(int fd, const struct tcap_buf *request)
{
	const struct tcap_rec *rec;
	struct tcap_buf local;

	tcap_for_each(rec, request) {
		if (rec->type != TCAP_INVOKE)
			continue;
		tcap_start(&local, TCAP_LOCAL, request->msg.dialogue);
		tcap_put_component(&local, TCAP_CANCEL, tcap_component(rec)->invoke_id, NULL, NULL,
				   0);
		tcap_send(fd, &local, 0);
	}
}

static int forward(int from, int to, const struct tcap_buf *event)
{
	bool opens = event->msg.type == TCAP_BEGIN;
	struct tcap_buf request;
	__u64 outer;
	int error;

	tcap_start(&request, event->msg.type, event->msg.cookie);
	request.msg.reason = event->msg.reason;
	if (opens || event->msg.type == TCAP_UNI)
		tcap_set_peer(&request, &server);
	if (opens) {
		request.msg.cookie = event->msg.dialogue;
		request.msg.flags = TCAP_F_RETURN;
	}
	copy_records(&request, event);

	error = tcap_send(to, &request, 0);
	if (error == -EEXIST) {
		cancel_reused_ids(to, &request);
		error = tcap_send(to, &request, 0);
	}
	if (error || !opens)
		return error;

	outer = request.msg.dialogue;
	tcap_start(&request, TCAP_LOCAL, event->msg.dialogue);
	request.msg.cookie = outer;
	return tcap_send(from, &request, 0);
}

static void relay(int from, int to)
{
	struct tcap_buf event;
	int error = tcap_recv(from, &event, MSG_DONTWAIT);

	if (error == -EAGAIN)
		return;
	check(error, "receive");
	if (event.msg.type == TCAP_LOCAL)
		return;
	if (event.msg.type != TCAP_P_ABORT && event.msg.type != TCAP_NOTICE) {
		error = forward(from, to, &event);
		if (!error)
			return;
		warnx("%s: %s", tcap_primitive_name(event.msg.type), tcap_strerror(error));
	}
	/* A half that is over already, or never began, does not mind. */
	map_abort(from, event.msg.dialogue, NULL, 0);
	map_abort(to, event.msg.cookie, NULL, 0);
}

int main(int argc, char **argv)
{
	struct pollfd sides[2] = { { .events = POLLIN }, { .events = POLLIN } };
	struct tcap_addr called, calling;
	int i;

	if (argc != 6)
		errx(2, "usage: NETWORK ADDRESS SERVER-NETWORK ADDRESS SERVER-ADDRESS");
	called = parse_addr(argv[2], TCAP_PC_ITU);
	calling = parse_addr(argv[4], TCAP_PC_ITU);
	server = parse_addr(argv[5], TCAP_PC_ITU);
	sides[1].fd = check(tcap_client(argv[3], &calling, 0), argv[3]);
	sides[0].fd = check(tcap_server(argv[1], &called, 0), argv[1]);

	while (poll(sides, 2, -1) > 0) {
		for (i = 0; i < 2; i++) {
			if (sides[i].revents)
				relay(sides[i].fd, sides[!i].fd);
		}
	}
	err(1, "poll");
}
