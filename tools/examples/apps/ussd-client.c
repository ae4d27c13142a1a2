// SPDX-License-Identifier: MIT
/* The subscriber's side of a USSD session: replies come from standard input. */
#include "ussd.h"

static void reply(int fd, const struct tcap_buf *event, const struct tcap_component *question)
{
	char line[USSD_TEXT_MAX + 2];
	struct tcap_buf request;

	fflush(stdout);
	/* Exiting closes the socket, which aborts the dialogue. */
	if (!fgets(line, sizeof(line), stdin))
		errx(1, "hung up");
	line[strcspn(line, "\r\n")] = '\0';

	tcap_start(&request, TCAP_CONTINUE, event->msg.dialogue);
	ussd_put(&request, TCAP_RESULT, question->invoke_id, USSD_REQUEST, line);
	check(tcap_send(fd, &request, 0), "send");
}

int main(int argc, char **argv)
{
	const struct tcap_component *question;
	char text[USSD_TEXT_MAX + 1];
	struct tcap_addr local, peer;
	struct tcap_ident context;
	struct tcap_buf buf;
	int fd;

	if (argc != 5)
		errx(2, "usage: NETWORK ADDRESS SERVER-ADDRESS STRING");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	peer = parse_addr(argv[3], TCAP_PC_ITU);
	tcap_parse_ident(USSD_CONTEXT, &context);
	fd = check(tcap_client(argv[1], &local, 0), argv[1]);

	tcap_start(&buf, TCAP_BEGIN, 0);
	buf.msg.flags = TCAP_F_RETURN;
	tcap_set_peer(&buf, &peer);
	tcap_put_ident(&buf, TCAP_REC_CONTEXT, &context);
	ussd_put(&buf, TCAP_INVOKE, 1, USSD_PROCESS_REQUEST, argv[4]);
	check(tcap_send(fd, &buf, 0), "send");

	for (;;) {
		check(tcap_recv(fd, &buf, 0), "receive");
		question = ussd_get(&buf, TCAP_INVOKE, USSD_REQUEST, text);
		if (!question || buf.msg.flags & TCAP_F_FINAL)
			break;
		puts(text);
		reply(fd, &buf, question);
	}
	if (!ussd_get(&buf, TCAP_RESULT, USSD_PROCESS_REQUEST, text))
		errx(1, "no answer: %s", tcap_primitive_name(buf.msg.type));
	puts(text);
	return 0;
}
