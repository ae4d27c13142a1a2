// SPDX-License-Identifier: MIT
/*
 * A USSD menu of several steps. All that it remembers of a session is in the
 * dialogue's cookie, so there is no table to search or to clean up.
 */
#include "example.h"

#define DIALLING	"processUnstructuredSS-Request"
#define QUESTION	"unstructuredSS-Request"

enum step { AT_START, AT_MENU, AT_VOUCHER };

union session {
	__u64 cookie;
	struct {
		enum step step;
		int request_id;		/* of the invoke that the End answers */
	};
};

static const struct map_context *context;
static int fd;

/* Asks, or with AT_START answers what was dialled and ends the session. */
static void say(__u64 dialogue, union session session, enum step next, const char *text)
{
	struct tcap_buf request;
	struct map_value value;

	session.step = next;
	tcap_start(&request, next ? TCAP_CONTINUE : TCAP_END, dialogue);
	request.msg.cookie = session.cookie;
	map_start(&value, next ? TCAP_INVOKE : TCAP_RESULT, next ? QUESTION : DIALLING);
	map_set(&value, "ussd-String", text);
	map_put(&request, context, next ? (int)next : session.request_id, &value);
	send_or_abort(fd, &request, context);
}

static void take_text(__u64 dialogue, union session session, const char *text)
{
	if (session.step == AT_START && strcmp(text, "*100#"))
		say(dialogue, session, AT_START, "Unknown service");
	else if (session.step == AT_START)
		say(dialogue, session, AT_MENU, "1 Balance, 2 Top up");
	else if (session.step == AT_VOUCHER)
		say(dialogue, session, AT_START, strcmp(text, "1234") ? "Invalid" : "Topped up");
	else if (!strcmp(text, "1"))
		say(dialogue, session, AT_START, "Your balance is 12.50");
	else if (!strcmp(text, "2"))
		say(dialogue, session, AT_VOUCHER, "Voucher code?");
	else
		say(dialogue, session, AT_MENU, "Please choose 1 or 2");
}

/* Anything but the subscriber's text, a timeout for one, ends the session. */
static void proceed(struct tcap_buf *event)
{
	union session session = { .cookie = event->msg.cookie };
	const struct tcap_rec *rec = tcap_find(event, session.step ? TCAP_RESULT : TCAP_INVOKE);
	__u64 dialogue = event->msg.dialogue;
	struct map_value value;

	if (!rec && event->msg.type == TCAP_BEGIN) {
		/* The text did not fit the Begin, and comes once that is accepted. */
		tcap_start(event, TCAP_CONTINUE, dialogue);
		send_or_abort(fd, event, context);
	} else if (map_read(&value, context, rec) || (!session.step && !map_is(&value, DIALLING))) {
		map_abort(fd, dialogue, context, 0);
	} else {
		if (!session.step)
			session.request_id = tcap_component(rec)->invoke_id;
		take_text(dialogue, session, map_get(&value, "ussd-String") ?: "");
	}
}

int main(int argc, char **argv)
{
	struct tcap_addr local;
	struct tcap_buf event;

	if (argc != 3)
		errx(2, "usage: NETWORK ADDRESS");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	context = map_context_for(DIALLING);
	fd = check(tcap_server(argv[1], &local, 0), argv[1]);

	for (;;) {
		check(tcap_recv(fd, &event, 0), "receive");
		if (event.msg.type == TCAP_BEGIN && !map_accept(fd, &event, context))
			continue;
		if (event.msg.dialogue && !(event.msg.flags & TCAP_F_FINAL))
			proceed(&event);
	}
}
