// SPDX-License-Identifier: MIT
/*
 * A USSD menu of several steps. All that it remembers of a session is in the
 * dialogue's cookie, so there is no table to search or to clean up.
 */
#include "ussd.h"

enum step { AT_MENU = 1, AT_VOUCHER };

union session {
	__u64 cookie;
	struct {
		enum step step;
		int request_id;		/* of the invoke that the End answers */
	};
};

static void ask(int fd, __u64 dialogue, union session session, enum step next, const char *text)
{
	struct tcap_buf request;

	session.step = next;
	tcap_start(&request, TCAP_CONTINUE, dialogue);
	request.msg.cookie = session.cookie;
	ussd_put(&request, TCAP_INVOKE, next, USSD_REQUEST, text);
	send_or_abandon(fd, &request);
}

static void finish(int fd, __u64 dialogue, union session session, const char *text)
{
	struct tcap_buf request;

	tcap_start(&request, TCAP_END, dialogue);
	ussd_put(&request, TCAP_RESULT, session.request_id, USSD_PROCESS_REQUEST, text);
	send_or_abandon(fd, &request);
}

static void start(int fd, const struct tcap_buf *begin)
{
	__u64 dialogue = begin->msg.dialogue;
	const struct tcap_component *invoke;
	char dialled[USSD_TEXT_MAX + 1];
	union session session = { 0 };

	invoke = ussd_get(begin, TCAP_INVOKE, USSD_PROCESS_REQUEST, dialled);
	if (!invoke) {
		abandon(fd, dialogue);
		return;
	}
	session.request_id = invoke->invoke_id;
	if (strcmp(dialled, "*100#"))
		finish(fd, dialogue, session, "Unknown service");
	else
		ask(fd, dialogue, session, AT_MENU, "1 Balance, 2 Top up");
}

/* Anything but the subscriber's reply, a timeout for one, ends the session. */
static void proceed(int fd, const struct tcap_buf *event)
{
	union session session = { .cookie = event->msg.cookie };
	__u64 dialogue = event->msg.dialogue;
	char reply[USSD_TEXT_MAX + 1];

	if (!ussd_get(event, TCAP_RESULT, USSD_REQUEST, reply))
		abandon(fd, dialogue);
	else if (session.step == AT_VOUCHER)
		finish(fd, dialogue, session, strcmp(reply, "1234") ? "Invalid" : "Topped up");
	else if (!strcmp(reply, "1"))
		finish(fd, dialogue, session, "Your balance is 12.50");
	else if (!strcmp(reply, "2"))
		ask(fd, dialogue, session, AT_VOUCHER, "Voucher code?");
	else
		ask(fd, dialogue, session, AT_MENU, "Please choose 1 or 2");
}

int main(int argc, char **argv)
{
	struct tcap_ident context;
	struct tcap_addr local;
	struct tcap_buf event;
	int fd;

	if (argc != 3)
		errx(2, "usage: NETWORK ADDRESS");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	tcap_parse_ident(USSD_CONTEXT, &context);
	fd = check(tcap_server(argv[1], &local, 0), argv[1]);

	for (;;) {
		check(tcap_recv(fd, &event, 0), "receive");
		if (event.msg.type == TCAP_BEGIN) {
			if (accept_context(fd, &event, &context))
				start(fd, &event);
		} else if (event.msg.dialogue && !(event.msg.flags & TCAP_F_FINAL)) {
			proceed(fd, &event);
		}
	}
}
