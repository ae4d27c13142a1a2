// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "conform/util.h"
#include "process.h"

#define PROGRAM		"qsig-pinx"
#define PAIRS		(1 + QSIG_TESTER_LINKS)

char *process_default_program(void)
{
	char *self = realpath("/proc/self/exe", NULL);
	char *beside = must_format("%s/" PROGRAM, self ? dirname(self) : "");

	free(self);
	if (!access(beside, X_OK))
		return beside;
	free(beside);
	return must_copy(PROGRAM);
}

/* Their end lies above the numbers that it is to have in the PINX. */
static int make_pair(int type, int *ours, int *theirs)
{
	int pair[2], err;

	if (socketpair(AF_UNIX, type | SOCK_CLOEXEC, 0, pair))
		return errno;
	*ours = pair[0];
	*theirs = fcntl(pair[1], F_DUPFD_CLOEXEC, PROCESS_FIRST_LINK + QSIG_TESTER_LINKS);
	err = *theirs < 0 ? errno : 0;
	close(pair[1]);
	return err;
}

static int spawn(pid_t *pid, const char *program, const int theirs[PAIRS])
{
	char *const argv[] = { (char *)program, "--manual-clock", NULL };
	posix_spawn_file_actions_t actions;
	int err;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, theirs[0], STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, theirs[0], STDOUT_FILENO);
	for (int i = 0; i < QSIG_TESTER_LINKS; i++)
		posix_spawn_file_actions_adddup2(&actions, theirs[1 + i], PROCESS_FIRST_LINK + i);
	err = posix_spawnp(pid, program, &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	return err;
}

int process_start(struct process *process, const char *program, int links[QSIG_TESTER_LINKS])
{
	int ours[PAIRS] = { -1, -1, -1 }, theirs[PAIRS] = { -1, -1, -1 }, err = 0;

	*process = (struct process){};
	for (int i = 0; i < PAIRS && !err; i++)
		err = make_pair(i ? SOCK_SEQPACKET : SOCK_STREAM, &ours[i], &theirs[i]);
	err = err ?: spawn(&process->pid, program, theirs);
	for (int i = 0; i < PAIRS; i++) {
		if (theirs[i] >= 0)
			close(theirs[i]);
		if (err && ours[i] >= 0)
			close(ours[i]);
	}
	process->console = ours[0];
	memcpy(links, ours + 1, QSIG_TESTER_LINKS * sizeof(*links));
	return err;
}

/* A failure shows when the reply does not come. */
void process_write(struct process *process, const char *line)
{
	char *text = must_format("%s\n", line);

	send(process->console, text, strlen(text), MSG_NOSIGNAL | MSG_DONTWAIT);
	free(text);
}

/* Returns how much came: 0 at the end, -1 if time or room ran out. */
static ssize_t fill(struct process *process, int64_t deadline)
{
	struct pollfd console = { process->console, POLLIN };
	int64_t left = deadline - monotonic_ms();
	ssize_t len;

	if (process->len == sizeof(process->input) || left < 0 || poll(&console, 1, left) <= 0)
		return -1;
	len = read(process->console, process->input + process->len,
		   sizeof(process->input) - process->len);
	if (len <= 0)
		return 0;
	process->len += len;
	return len;
}

const char *process_read(struct process *process, unsigned int timeout_ms)
{
	int64_t deadline = monotonic_ms() + timeout_ms;
	char *end;

	process->len -= process->taken;
	memmove(process->input, process->input + process->taken, process->len);
	process->taken = 0;
	while (!(end = memchr(process->input, '\n', process->len)))
		if (fill(process, deadline) <= 0)
			return NULL;
	*end = '\0';
	process->taken = end + 1 - process->input;
	return process->input;
}

int process_stop(struct process *process, unsigned int timeout_ms)
{
	int64_t deadline = monotonic_ms() + timeout_ms;
	int status = 0;
	ssize_t len;

	shutdown(process->console, SHUT_WR);
	do {
		process->len = 0;
		len = fill(process, deadline);
	} while (len > 0);
	if (len)
		kill(process->pid, SIGKILL);
	waitpid(process->pid, &status, 0);
	close(process->console);
	return status;
}
