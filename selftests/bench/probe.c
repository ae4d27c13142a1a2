// SPDX-License-Identifier: GPL-2.0
/*
 * The probe pauses between its exchanges, or on one CPU it would measure the time
 * slices of whatever else runs. A wait counts from the moment the pause should end.
 */
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "exchange.h"
#include "probe.h"

#define PAUSE_NS	250000

static struct {
	uint64_t worst;
	bool stop;
} *shared;
static pid_t prober;

static void probe(const struct workload *load)
{
	int fd = node_socket(load, CLIENT);
	uint64_t due, now;

	prctl(PR_SET_TIMERSLACK, 1);
	exchange_once(fd);
	server_ready();
	for (now = now_ns(); !__atomic_load_n(&shared->stop, __ATOMIC_RELAXED);) {
		due = now + PAUSE_NS;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
				&(struct timespec){ due / NS_PER_S, due % NS_PER_S }, NULL);
		exchange_once(fd);
		now = now_ns();
		if (now - due > shared->worst)
			shared->worst = now - due;
	}
	_exit(EXIT_SUCCESS);
}

/* It must not keep its parent's sockets open. */
static void probe_alone(const struct workload *load)
{
	int family;

	for (int fd = STDERR_FILENO + 1; fd < FD_SETSIZE; fd++) {
		if (!getsockopt(fd, SOL_SOCKET, SO_DOMAIN, &family, &(socklen_t){ sizeof(family) }))
			close(fd);
	}
	probe(load);
}

void probe_start(const struct workload *load)
{
	struct workload own = *load;

	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		      0);
	if (shared == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	own.protocol = &(struct protocol){ probe_alone };
	prober = start_server(&own);
}

uint64_t probe_stop(void)
{
	uint64_t worst;
	int status;

	__atomic_store_n(&shared->stop, true, __ATOMIC_RELAXED);
	if (waitpid(prober, &status, 0) < 0 || status)
		errx(EXIT_FAILURE, "the probe failed");
	worst = shared->worst;
	munmap(shared, sizeof(*shared));
	return worst;
}
