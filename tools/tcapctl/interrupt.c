// SPDX-License-Identifier: GPL-2.0
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "common/util.h"
#include "interrupt.h"

static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };

static int noted;

static void note_signal(int number)
{
	__atomic_store_n(&noted, number, __ATOMIC_RELAXED);
	if (number == SIGINT)
		signal(SIGINT, SIG_DFL);
}

bool interrupted(void)
{
	return __atomic_load_n(&noted, __ATOMIC_RELAXED);
}

void interrupt_catch(void)
{
	const struct sigaction action = { .sa_handler = note_signal };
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
	while (!interrupted() && ppoll(fds, ARRAY_SIZE(fds), NULL, &usual) < 0)
		;
	sigprocmask(SIG_SETMASK, &usual, NULL);
	return !interrupted() && !fds[1].revents;
}
