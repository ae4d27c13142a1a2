// SPDX-License-Identifier: GPL-2.0
/* Holds a program's sockets and starts it again when it dies, where there is no systemd. */
#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <tcap/tcap.h>

#include "common/util.h"

#define SOCKETS_MAX	16
#define NAME_SIZE	64
#define FIRST_PASSED	3
#define EXIT_NO_COMMAND	127
/* Before a program that has failed is started again. */
#define PAUSE_NS	(100 * NS_PER_MS)

static const char usage[] =
	"usage: tcap-keep [--name NAME]... COMMAND [ARGUMENT]...\n\n"
	"Runs COMMAND with an AF_TCAP socket for each NAME, by default one called\n"
	"\"tcap\". When it fails or is killed, it is started again with the same sockets.\n\n"
	"SIGHUP replaces it: it gets SIGTERM, and starts anew.\n"
	"SIGTERM and SIGINT are passed on, and end both.\n";

static char names[SOCKETS_MAX * NAME_SIZE];
static int sockets;
static sigset_t awaited, original;

static void add_socket(const char *name)
{
	size_t len = strlen(names);
	int fd;

	if (sockets == SOCKETS_MAX)
		errx(EXIT_USAGE, "at most %d sockets", SOCKETS_MAX);
	if (!*name || strlen(name) >= NAME_SIZE || strpbrk(name, ":\n"))
		errx(EXIT_USAGE, "a name has 1 to %d characters, and no colon", NAME_SIZE - 1);
	fd = tcap_socket(0);
	if (fd < 0)
		errx(EXIT_FAILURE, "%s", tcap_strerror(fd));
	if (dup2(fd, FIRST_PASSED + sockets) < 0 || fcntl(FIRST_PASSED + sockets, F_SETFD, 0))
		err(EXIT_FAILURE, "dup2");
	if (fd != FIRST_PASSED + sockets++)
		close(fd);
	snprintf(names + len, sizeof(names) - len, "%s%s", len ? ":" : "", name);
}

static void set_number(const char *variable, int value)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", value);
	setenv(variable, text, 1);
}

/* Returns -1 if there is no memory or process for it just now. */
static pid_t start(char **command)
{
	pid_t keeper = getpid(), child = fork();

	if (child < 0)
		warn("fork");
	else if (child)
		warnx("started process %d", child);
	if (child)
		return child;

	if (prctl(PR_SET_PDEATHSIG, SIGTERM) || getppid() != keeper)
		_exit(EXIT_FAILURE);
	sigprocmask(SIG_SETMASK, &original, NULL);
	set_number("LISTEN_PID", getpid());
	set_number("LISTEN_FDS", sockets);
	setenv("LISTEN_FDNAMES", names, 1);
	execvp(command[0], command);
	err(EXIT_NO_COMMAND, "%s", command[0]);
}

/* Returns its status, and sets @told to the weightiest signal that came meanwhile. */
static int await_end(pid_t child, int *told)
{
	int status, signal;
	pid_t ended;

	for (;;) {
		signal = sigwaitinfo(&awaited, NULL);
		if (signal > 0 && signal != SIGCHLD) {
			kill(child, signal == SIGHUP ? SIGTERM : signal);
			*told = MAX(*told, signal);
		}
		/* As a container's first process, it gets the orphans too. */
		while ((ended = waitpid(-1, &status, WNOHANG)) > 0) {
			if (ended == child)
				return status;
		}
	}
}

/* Returns whether to go on. */
static bool pause_briefly(void)
{
	sigset_t ends = awaited;

	sigdelset(&ends, SIGCHLD);
	return sigtimedwait(&ends, NULL, &(struct timespec){ .tv_nsec = PAUSE_NS }) <= SIGHUP;
}

/* Only the first start can end in giving up: later ones may meet an upgrade half done. */
static int keep(char **command)
{
	for (bool first = true;; first = false) {
		pid_t child = start(command);
		int told = 0, status = child < 0 ? W_EXITCODE(EXIT_FAILURE, 0) :
						   await_end(child, &told);
		int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;

		if (told > SIGHUP)
			return code >= 0 ? code : WTERMSIG(status) != told;
		if (told || (code < 0 && WTERMSIG(status) == SIGKILL))
			continue;
		if (!code || (first && (code == EXIT_USAGE || code == EXIT_NO_COMMAND)))
			return code;
		if (code < 0)
			warnx("process %d: %s", child, strsignal(WTERMSIG(status)));
		if (!pause_briefly())
			return EXIT_FAILURE;
	}
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "name", required_argument, NULL, 'n' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int option;

	while ((option = getopt_long(argc, argv, "+n:h", options, NULL)) == 'n')
		add_socket(optarg);
	if (option != -1 || optind == argc) {
		fputs(usage, option == 'h' ? stdout : stderr);
		return option == 'h' ? EXIT_SUCCESS : EXIT_USAGE;
	}
	if (!sockets)
		add_socket("tcap");

	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&awaited);
	sigaddset(&awaited, SIGCHLD);
	sigaddset(&awaited, SIGHUP);
	sigaddset(&awaited, SIGINT);
	sigaddset(&awaited, SIGTERM);
	sigprocmask(SIG_BLOCK, &awaited, &original);
	return keep(argv + optind);
}
