// SPDX-License-Identifier: GPL-2.0
/*
 * network-test-caller [OPTION...] ADDRESS PEER: keeps dialogues of several
 * steps going, and prints "answered|failed|held NUMBER POINT-CODE" for each.
 * An event that a dialogue should not have had ends the program with status 1.
 *
 *   -n COUNT   dialogues in all; by default, until SIGTERM
 *   -w COUNT   dialogues at once
 *   -s COUNT   steps in each
 *   -l OCTETS  size of each parameter, from 260
 *   -t MS      timeout of each step
 *   -H         hold dialogues after their first answer, until SIGUSR1
 */
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "traffic.h"

#define WINDOW_MAX	256
#define SHORT_SIZE	34

struct call {
	unsigned int number;	/* from 1; 0 if the slot is free */
	unsigned int step;
	__u64 handle;
	__u32 pc;		/* that answered first */
	bool held;
};

static unsigned int total = UINT_MAX, window = 16, steps = 3, size = SHORT_SIZE;
static unsigned int timeout_ms = 120000, begun, ended;
static struct call calls[WINDOW_MAX];
static struct tcap_addr peer;
static bool hold;
static int fd;

#define for_each_call(call)	for ((call) = calls; (call) < calls + window; (call)++)

/* An OCTET STRING that differs with the dialogue and the step. */
static const __u8 *parameter_for(const struct call *call)
{
	static __u8 parameter[TCAP_WIRE_MAX];
	unsigned int at = 0;

	parameter[at++] = 0x04;
	if (size == SHORT_SIZE) {
		parameter[at++] = size - 2;
	} else {
		parameter[at++] = 0x82;
		parameter[at++] = (size - 4) >> 8;
		parameter[at++] = size - 4;
	}
	for (; at < size; at++)
		parameter[at] = (call->number >> at % 4 * 8) + call->step * 31 + at % 251;
	return parameter;
}

static void report(const struct call *call, const char *outcome, const char *why)
{
	char pc[TCAP_TEXT_SIZE];

	printf("%s %u %s %s\n", outcome, call->number, tcap_format_pc(call->pc, TCAP_PC_ITU, pc),
	       why);
}

static void finish(struct call *call, const char *outcome, const char *why)
{
	report(call, outcome, why);
	*call = (struct call){ 0 };
	ended++;
}

static void give_up(struct call *call, const char *why)
{
	map_abort(fd, call->handle, NULL, 0);
	finish(call, "failed", why);
}

static void invoke_next(struct call *call)
{
	struct tcap_buf request;
	int error;

	tcap_start(&request, call->step++ ? TCAP_CONTINUE : TCAP_BEGIN, call->handle);
	request.msg.cookie = call->number;
	tcap_set_peer(&request, &peer);
	tcap_put_component(&request, TCAP_INVOKE, call->step,
			   call->step == steps ? OPERATION_LAST : OPERATION_NEXT,
			   parameter_for(call), size)->timeout_ms = timeout_ms;
	error = tcap_send(fd, &request, 0);
	call->handle = request.msg.dialogue;
	if (error)
		give_up(call, tcap_strerror(error));
}

static void take_answer(struct call *call, const struct tcap_buf *event)
{
	const struct tcap_component *result = tcap_component(tcap_find(event, TCAP_RESULT));
	enum tcap_primitive expected = call->step == steps ? TCAP_END : TCAP_CONTINUE;
	const __u8 *parameter;
	size_t len;

	if (!result || result->invoke_id != (int)call->step || event->msg.type != expected)
		errx(1, "dialogue %u: wrong answer to step %u", call->number, call->step);
	parameter = tcap_parameter(result, &len);
	if (len != size || memcmp(parameter, parameter_for(call), len))
		errx(1, "dialogue %u: the parameter changed", call->number);
	if (call->step == 1)
		call->pc = event->peer.stcap_addr.pc;
	if (call->pc != event->peer.stcap_addr.pc)
		errx(1, "dialogue %u: another node answered", call->number);

	call->held = hold;
	if (call->step == steps)
		finish(call, "answered", "");
	else if (hold)
		report(call, "held", "");
	else
		invoke_next(call);
}

/* Dialogues with a node that is gone need not wait for their timeouts. */
static void take_status(const struct tcap_buf *event)
{
	const struct tcap_rec_status *status = (const void *)tcap_find(event, TCAP_REC_STATUS);
	struct call *call;

	if (!status || status->status != TCAP_STATUS_UNAVAILABLE || status->wildcard)
		return;
	for_each_call(call) {
		if (call->number && call->pc == status->pc)
			give_up(call, "unavailable");
	}
}

static struct call *call_of(const struct tcap_msg *msg)
{
	struct call *call;

	for_each_call(call) {
		if (call->number && call->number == msg->cookie && call->handle == msg->dialogue)
			return call;
	}
	errx(1, "dialogue %llu: %s after its end", msg->cookie, tcap_primitive_name(msg->type));
}

static void take_event(void)
{
	struct tcap_buf event;
	int error = tcap_recv(fd, &event, MSG_DONTWAIT);

	if (error == -EAGAIN)
		return;
	check(error, "receive");
	if (event.msg.type == TCAP_STATUS)
		take_status(&event);
	else if (event.msg.type == TCAP_CONTINUE || event.msg.type == TCAP_END)
		take_answer(call_of(&event.msg), &event);
	else if (event.msg.flags & TCAP_F_FINAL)
		finish(call_of(&event.msg), "failed", tcap_primitive_name(event.msg.type));
	else
		give_up(call_of(&event.msg), event.msg.type == TCAP_LOCAL ? "timeout" : "notice");
}

static void take_signal(int signals)
{
	struct signalfd_siginfo info;
	struct call *call;

	if (read(signals, &info, sizeof(info)) < 0)
		err(1, "signal");
	if (info.ssi_signo == SIGTERM)
		total = begun;
	hold = false;
	for_each_call(call) {
		if (call->held)
			invoke_next(call);
		call->held = false;
	}
}

static void read_options(int argc, char **argv)
{
	static const char letters[] = "nwslt";
	unsigned int *const values[] = { &total, &window, &steps, &size, &timeout_ms };
	int option;

	while ((option = getopt(argc, argv, "n:w:s:l:t:H")) > 0) {
		if (option == '?')
			exit(2);
		if (option == 'H')
			hold = true;
		else
			*values[strchr(letters, option) - letters] = strtoul(optarg, NULL, 0);
	}
	if (argc - optind != 2 || window > WINDOW_MAX || size > TCAP_WIRE_MAX)
		errx(2, "usage: [OPTION...] ADDRESS PEER");
}

int main(int argc, char **argv)
{
	struct pollfd sources[2] = { { .events = POLLIN }, { .events = POLLIN } };
	struct tcap_addr local;
	struct call *call;
	sigset_t signals;
	__u32 left;

	read_options(argc, argv);
	local = parse_addr(argv[optind], TCAP_PC_ITU);
	peer = parse_addr(argv[optind + 1], TCAP_PC_ITU);
	fd = check(tcap_client(NULL, &local, 0), "bind");
	check(tcap_set_option(fd, TCAP_EVENTS, TCAP_EVENT_POINT_CODE), "events");
	setlinebuf(stdout);

	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGUSR1);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	sources[0].fd = fd;
	sources[1].fd = signalfd(-1, &signals, 0);

	while (ended < total) {
		for_each_call(call) {
			if (!call->number && begun < total) {
				call->number = ++begun;
				invoke_next(call);
			}
		}
		if (poll(sources, 2, ended < begun ? -1 : 0) < 0)
			err(1, "poll");
		if (sources[0].revents)
			take_event();
		if (sources[1].revents)
			take_signal(sources[1].fd);
	}
	check(tcap_get_option(fd, TCAP_DIALOGUES, &left), "dialogues");
	if (left)
		errx(1, "the kernel still has %u dialogues", left);
	printf("total %u\n", begun);
	return 0;
}
