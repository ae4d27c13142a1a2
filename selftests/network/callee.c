// SPDX-License-Identifier: GPL-2.0
/*
 * network-test-callee ADDRESS: the server that network-test-caller talks to.
 * After SIGTERM it drains, and ends with its last dialogue.
 */
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>

#include "traffic.h"

static void answer(int fd, const struct tcap_buf *event, const struct tcap_component *invoke)
{
	bool last = invoke->code.value == OPERATION_LAST->value;
	struct tcap_buf request;
	const __u8 *parameter;
	size_t len;

	parameter = tcap_parameter(invoke, &len);
	tcap_start(&request, last ? TCAP_END : TCAP_CONTINUE, event->msg.dialogue);
	tcap_put_component(&request, TCAP_RESULT, invoke->invoke_id,
			   last ? OPERATION_LAST : OPERATION_NEXT, parameter, len);
	send_or_abort(fd, &request, NULL);
}

static void serve(int fd)
{
	const struct tcap_component *invoke;
	struct tcap_buf event;

	check(tcap_recv(fd, &event, 0), "receive");
	invoke = tcap_component(tcap_find(&event, TCAP_INVOKE));
	if (invoke)
		answer(fd, &event, invoke);
}

static bool has_dialogues(int fd)
{
	__u32 open;

	check(tcap_get_option(fd, TCAP_DIALOGUES, &open), "dialogues");
	return open;
}

int main(int argc, char **argv)
{
	struct pollfd sources[2] = { { .events = POLLIN }, { .events = POLLIN } };
	struct tcap_addr local;
	sigset_t stop;
	int fd;

	if (argc != 2)
		errx(2, "usage: ADDRESS");
	local = parse_addr(argv[1], TCAP_PC_ITU);
	sigemptyset(&stop);
	sigaddset(&stop, SIGTERM);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	fd = check(tcap_server(NULL, &local, 0), "listen");
	sources[0].fd = fd;
	sources[1].fd = signalfd(-1, &stop, 0);
	while (poll(sources, 2, -1) > 0 && !sources[1].revents)
		serve(fd);

	check(tcap_set_option(fd, TCAP_DRAIN, 1), "drain");
	while (has_dialogues(fd))
		serve(fd);
	return 0;
}
