// SPDX-License-Identifier: GPL-2.0
#include <poll.h>
#include <unistd.h>

#include "common/util.h"
#include "interrupt.h"

static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };

volatile sig_atomic_t interrupted;

static void note_signal(int number)
{
	interrupted = number;
}

void interrupt_catch(void)
{
	const struct sigaction action = { .sa_handler = note_signal, .sa_flags = SA_RESETHAND };
	struct sigaction before;
	size_t i;

	/* nohup has asked for SIGHUP to be ignored. */
	for (i = 0; i < ARRAY_SIZE(signals); i++)
		if (signals[i] != SIGHUP || sigaction(SIGHUP, NULL, &before) ||
		    before.sa_handler != SIG_IGN)
			sigaction(signals[i], &action, NULL);
}

bool interrupt_wait(int fd)
{
	struct pollfd fds[] = { { fd, POLLIN }, { STDOUT_FILENO } };
	sigset_t all, usual;

	fflush(stdout);
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	while (!interrupted && ppoll(fds, ARRAY_SIZE(fds), NULL, &usual) < 0)
		;
	sigprocmask(SIG_SETMASK, &usual, NULL);
	return !interrupted && !fds[1].revents;
}
