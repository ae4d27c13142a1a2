// SPDX-License-Identifier: GPL-2.0
/* network-test-callee ADDRESS: the server that network-test-caller talks to. */
#include "traffic.h"

static void answer(int fd, const struct tcap_buf *event, const struct tcap_component *invoke)
{
	bool last = has_code(invoke, OPERATION_LAST);
	struct tcap_buf request;
	const __u8 *parameter;
	size_t len;

	parameter = tcap_parameter(invoke, &len);
	tcap_start(&request, last ? TCAP_END : TCAP_CONTINUE, event->msg.dialogue);
	tcap_put_component(&request, TCAP_RESULT, invoke->invoke_id,
			   last ? OPERATION_LAST : OPERATION_NEXT, parameter, len);
	send_or_abandon(fd, &request);
}

int main(int argc, char **argv)
{
	const struct tcap_component *invoke;
	struct tcap_addr local;
	struct tcap_buf event;
	int fd;

	if (argc != 2)
		errx(2, "usage: ADDRESS");
	local = parse_addr(argv[1], TCAP_PC_ITU);
	fd = check(tcap_server(NULL, &local, 0), "listen");
	for (;;) {
		check(tcap_recv(fd, &event, 0), "receive");
		invoke = tcap_component(tcap_find(&event, TCAP_INVOKE));
		if (invoke)
			answer(fd, &event, invoke);
	}
}
