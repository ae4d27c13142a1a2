// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "text.h"
#include "wait.h"

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

int patience_ms(void)
{
	return 1000 * (int)strtol(getenv("TCAP_PATIENCE") ?: "60", NULL, 10);
}

bool keep_waiting(int64_t start)
{
	int64_t waited = now_ms() - start;

	usleep(waited < 100 ? 2000 : 20000);
	return waited < patience_ms();
}

static bool becomes_ready(int fd, short events, int timeout)
{
	struct pollfd wanted = { fd, events };

	return CHECK_CALL(TEMP_FAILURE_RETRY(poll(&wanted, 1, timeout)));
}

bool is_ready(int fd, short events)
{
	return becomes_ready(fd, events, 0);
}

void await_ready(int fd, short events, const char *what)
{
	if (!becomes_ready(fd, events, patience_ms()))
		fail("never came: %s", what);
}

static bool is_asleep(pid_t id)
{
	FILE *file = fopen(str("/proc/%d/stat", id), "r");
	char line[512];

	CHECK(file && fgets(line, sizeof(line), file) && !fclose(file));
	return strstr(line, ") S ");
}

void await_asleep(pid_t id)
{
	WAIT_UNTIL(is_asleep(id));
}

void await_child(pid_t child)
{
	int status;

	CHECK_CALL(waitpid(child, &status, 0));
	CHECK_EQ(0, status);
}

pid_t start_child(void)
{
	pid_t child;

	fflush(NULL);
	child = (pid_t)CHECK_CALL(fork());
	if (!child)
		CHECK_CALL(prctl(PR_SET_PDEATHSIG, SIGKILL));
	return child;
}

void kill_child(pid_t child)
{
	int status;

	CHECK_CALL(kill(child, SIGKILL));
	CHECK_CALL(waitpid(child, &status, 0));
	CHECK_EQ(SIGKILL, status);
}

void run_on_cpu(int cpu)
{
	cpu_set_t one;

	CPU_ZERO(&one);
	CPU_SET(cpu, &one);
	CHECK_CALL(sched_setaffinity(0, sizeof(one), &one));
}
