// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "process.h"
#include "util.h"

#define PAIRS	(1 + PROCESS_LINKS_MAX)

/* Their end lies above the numbers that it is to have in the child. */
static int make_pair(int type, int *ours, int *theirs)
{
	int pair[2], err;

	if (socketpair(AF_UNIX, type | SOCK_CLOEXEC, 0, pair))
		return errno;
	*ours = pair[0];
	*theirs = fcntl(pair[1], F_DUPFD_CLOEXEC, PROCESS_FIRST_LINK + PROCESS_LINKS_MAX);
	err = *theirs < 0 ? errno : 0;
	close(pair[1]);
	return err;
}

static int spawn(pid_t *pid, char *const *argv, const int *theirs, int link_count)
{
	posix_spawn_file_actions_t actions;
	int err;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, theirs[0], STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, theirs[0], STDOUT_FILENO);
	for (int i = 0; i < link_count; i++)
		posix_spawn_file_actions_adddup2(&actions, theirs[1 + i], PROCESS_FIRST_LINK + i);
	err = posix_spawnp(pid, *argv, &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	return err;
}

int process_start(struct process *process, char *const *argv, int *links, int link_count)
{
	int ours[PAIRS] = { -1, -1, -1 }, theirs[PAIRS] = { -1, -1, -1 }, err = 0;

	*process = (struct process){};
	for (int i = 0; i <= link_count && !err; i++)
		err = make_pair(i ? SOCK_SEQPACKET : SOCK_STREAM, &ours[i], &theirs[i]);
	err = err ?: spawn(&process->pid, argv, theirs, link_count);
	for (int i = 0; i < PAIRS; i++) {
		if (theirs[i] >= 0)
			close(theirs[i]);
		if (err && ours[i] >= 0)
			close(ours[i]);
	}
	process->console = ours[0];
	for (int i = 1; i < PAIRS && i <= link_count; i++)
		links[i - 1] = ours[i];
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

	process->ended |= process->len == sizeof(process->input);
	if (process->len == sizeof(process->input) || poll(&console, 1, left < 0 ? 0 : left) <= 0)
		return -1;
	len = read(process->console, process->input + process->len,
		   sizeof(process->input) - process->len);
	if (len <= 0) {
		process->ended = true;
		return 0;
	}
	process->len += len;
	return len;
}

char *process_read(struct process *process, unsigned int timeout_ms)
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
	} while (len > 0 && monotonic_ms() < deadline);
	if (len)
		kill(process->pid, SIGKILL);
	waitpid(process->pid, &status, 0);
	close(process->console);
	return status;
}
