// SPDX-License-Identifier: GPL-2.0
/* Runs clients and servers, and keeps their time. */
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"

#define WARM_UP		2000

static int ready_pipe[2];

void meter_start(struct meter *meter, const struct workload *load, struct outcome *outcome)
{
	*meter = (struct meter){ load, outcome, .warm_up = WARM_UP };
	outcome->started = 0;
	if (load->latencies) {
		meter->times = calloc(WARM_UP + load->count, sizeof(*meter->times));
		if (!meter->times)
			err(EXIT_FAILURE, "calloc");
	}
}

unsigned int meter_issue(struct meter *meter, uint64_t *first)
{
	uint64_t end = meter->done + meter->load->window;
	uint64_t total = meter->warm_up + meter->load->count;

	if (!meter->outcome->started && meter->done >= meter->warm_up) {
		meter->outcome->started = now_ns();
		meter->done_at_start = meter->done;
	}
	*first = meter->issued;
	meter->issued = end < total ? end : total;
	if (meter->times) {
		for (uint64_t i = *first, now = now_ns(); i < meter->issued; i++)
			meter->times[i] = now;
	}
	return meter->issued - *first;
}

static int by_value(const void *a, const void *b)
{
	uint64_t one = *(const uint64_t *)a, other = *(const uint64_t *)b;

	return (one > other) - (one < other);
}

void sort_times(uint64_t *times, size_t count)
{
	qsort(times, count, sizeof(*times), by_value);
}

void meter_finish(struct meter *meter)
{
	struct outcome *outcome = meter->outcome;
	size_t count = meter->load->count;
	uint64_t *times;

	outcome->ended = now_ns();
	outcome->cost = (double)(outcome->ended - outcome->started) /
			(double)(meter->done - meter->done_at_start);
	if (!meter->times)
		return;
	times = meter->times + meter->warm_up;
	sort_times(times, count);
	outcome->median = times[count / 2];
	outcome->p99 = times[count * 99 / 100];
	outcome->p999 = times[count * 999 / 1000];
	outcome->worst = times[count - 1];
	free(meter->times);
}

void server_ready(void)
{
	if (write(ready_pipe[1], "", 1) != 1)
		err(EXIT_FAILURE, "write");
}

pid_t spawn(const struct workload *load)
{
	cpu_set_t cpus;
	pid_t pid;

	fflush(stdout);
	pid = fork();
	if (pid < 0)
		err(EXIT_FAILURE, "fork");
	if (pid)
		return pid;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	CPU_ZERO(&cpus);
	CPU_SET(load->cpu, &cpus);
	if (load->pinned && sched_setaffinity(0, sizeof(cpus), &cpus))
		err(EXIT_FAILURE, "cannot run on CPU %u", load->cpu);
	return 0;
}

pid_t start_server(const struct workload *load)
{
	char byte;
	pid_t pid;

	if (pipe(ready_pipe))
		err(EXIT_FAILURE, "pipe");
	pid = spawn(load);
	if (!pid) {
		load->protocol->serve(load);
		_exit(EXIT_FAILURE);
	}
	close(ready_pipe[1]);
	if (read(ready_pipe[0], &byte, 1) != 1)
		errx(EXIT_FAILURE, "the server did not start");
	close(ready_pipe[0]);
	return pid;
}

void stop_server(pid_t pid)
{
	kill(pid, SIGKILL);
	waitpid(pid, NULL, 0);
}

/* Servers never end by themselves, so whoever ends must be a client that is done. */
void run_pairs(const struct workload *loads, unsigned int count, struct outcome *outcomes)
{
	size_t size = count * sizeof(*outcomes);
	pid_t servers[PAIRS_MAX];
	struct outcome *shared;
	unsigned int i;
	int status;

	shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (shared == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	for (i = 0; i < count; i++)
		servers[i] = start_server(&loads[i]);
	for (i = 0; i < count; i++) {
		if (!spawn(&loads[i])) {
			loads[i].protocol->drive(&loads[i], &shared[i]);
			_exit(EXIT_SUCCESS);
		}
	}
	for (i = 0; i < count; i++) {
		if (wait(&status) < 0 || status)
			errx(EXIT_FAILURE, "a client or server failed");
	}
	for (i = 0; i < count; i++)
		stop_server(servers[i]);
	memcpy(outcomes, shared, size);
	munmap(shared, size);
}
