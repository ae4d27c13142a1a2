/* SPDX-License-Identifier: GPL-2.0 */
/* A client and a server, each a process, and what is measured between them. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <err.h>
#include <stdbool.h>
#include <sys/types.h>

#include "common/util.h"

#define WINDOW_MAX	64
#define PAIRS_MAX	2
#define PAYLOAD_MAX	256
#define HELD_MAX	50000000

struct workload;

/* Times are nanoseconds, which in a counting guest are instructions. */
struct outcome {
	double cost;			/* of one exchange */
	uint64_t started, ended;
	uint64_t median, p99, p999, worst;
};

struct protocol {
	/* Calls server_ready() once it can be reached, and never returns. */
	void (*serve)(const struct workload *load);
	void (*drive)(const struct workload *load, struct outcome *outcome);
};

struct workload {
	const struct protocol *protocol;
	unsigned int window;
	unsigned int count;
	unsigned int pair;		/* each has an association of its own */
	bool pinned;
	unsigned int cpu;
	bool latencies;			/* reading the clock has a cost */

	/* For the stacks that are compared with TCAP. */
	unsigned int request_size, reply_size;
	bool forwarded;			/* by a third process */

	/* For TCAP. */
	bool ansi, epoll, titles, camel;
	bool mmsg;			/* sendmmsg() and recvmmsg(), and not libtcap's packs */
	bool loopback;			/* the server is on the client's node */
	bool one_ssn;			/* the servers of all pairs share it */
	bool keep_to_link;		/* and each pair keeps to one of the links */
	int server_socket;		/* or 0 for one of its own */
};

/* Keeps a window of numbered exchanges going, and times them after a warm-up. */
struct meter {
	const struct workload *load;
	struct outcome *outcome;
	uint64_t issued, done;
	uint64_t warm_up, done_at_start;
	uint64_t *times;
};

void meter_start(struct meter *meter, const struct workload *load, struct outcome *outcome);
/* How many to issue now; their numbers start at *@first. */
unsigned int meter_issue(struct meter *meter, uint64_t *first);
void meter_finish(struct meter *meter);

static inline void meter_complete(struct meter *meter, uint64_t number)
{
	meter->done++;
	if (meter->times)
		meter->times[number] = now_ns() - meter->times[number];
}

static inline bool meter_is_running(const struct meter *meter)
{
	return meter->done < meter->warm_up + meter->load->count;
}

void sort_times(uint64_t *times, size_t count);

/* A child that dies with its parent; returns 0 in it. */
pid_t spawn(const struct workload *load);
pid_t start_server(const struct workload *load);
void server_ready(void);
void stop_server(pid_t pid);
void run_pairs(const struct workload *loads, unsigned int count, struct outcome *outcomes);

double cost_of(struct workload load);
/* The same workload for another stack, with messages as long on the wire as TCAP's were. */
struct workload alike(struct workload load, const struct protocol *protocol);

void run_isolation(void);
void run_relay(unsigned int exchanges);
void run_scale(unsigned int exchanges, unsigned int held);
void run_unanswered(unsigned int exchanges, unsigned int held);

extern const struct protocol bare_sctp, osmo_sigtran, af_tcap, map_in_c, map_in_python;

#endif
