// SPDX-License-Identifier: GPL-2.0
/*
 * Many dialogues open on the very sockets that carry the exchanges: at each end
 * with a transaction ID, global titles and one invocation whose timer runs.
 */
#include <sys/sysinfo.h>
#include <unistd.h>

#include "exchange.h"

/* More than it takes to reset one timer, so that all can be set for one moment. */
#define RESET_ALLOWANCE_NS	6000

static void measure_both(int fd, const struct workload *load, double costs[2])
{
	struct workload exchanges = *load;
	struct outcome outcome;

	for (int full = 0; full < 2; full++) {
		exchanges.window = full ? WINDOW_MAX : 1;
		measure_exchanges(fd, &exchanges, &outcome);
		costs[full] = outcome.cost;
	}
}

/* After a pause, in which tables finish growing and their old copies are freed. */
static double free_memory(void)
{
	struct sysinfo info;

	sleep(3);
	sysinfo(&info);
	return (double)info.freeram * info.mem_unit;
}

/* Returns the first handle; libtcap gave the others the odd numbers behind it. */
static uint64_t hold(int fd, const struct workload *load)
{
	unsigned int opened = 0, answered = 0, count, i;
	uint64_t first = 0;

	while (answered < load->held) {
		for (count = 0; opened < load->held && opened < answered + WINDOW_MAX; opened++)
			build_begin(&requests[count++], load, OPERATION_HOLD, opened);
		send_requests(fd, count);
		first = first ?: requests[0].msg.dialogue;
		count = receive_events(fd, WINDOW_MAX, 0);
		for (i = 0; i < count; i++, answered++) {
			if (events[i].msg.type != TCAP_CONTINUE)
				errx(EXIT_FAILURE, "dialogue %u was not held", answered);
		}
	}
	return first;
}

static uint64_t aim_timers(int fd, const struct workload *load, uint64_t handle)
{
	uint64_t moment = now_ns() + NS_PER_S + (uint64_t)load->held * RESET_ALLOWANCE_NS, now;
	unsigned int left = load->held, count;
	struct tcap_component *reset;

	while (left) {
		now = now_ns();
		if (now + NS_PER_MS > moment)
			errx(EXIT_FAILURE, "too slow to set all timers for one moment");
		for (count = 0; left && count < WINDOW_MAX; count++, left--, handle += 2) {
			tcap_start(&requests[count], TCAP_LOCAL, handle);
			reset = tcap_put_component(&requests[count], TCAP_TIMER_RESET, 1, NULL,
						   NULL, 0);
			reset->timeout_ms = (moment - now) / NS_PER_MS;
		}
		send_requests(fd, count);
	}
	return moment;
}

/* One live exchange is always in flight while the timeouts come in. */
static void expire_timers(int fd, const struct workload *load, uint64_t moment,
			  struct outcome *outcome)
{
	struct timespec start = { moment / NS_PER_S, moment % NS_PER_S };
	uint64_t sent = 0, took;
	unsigned int count;

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &start, NULL);
	while (outcome->timers_expired < load->held || sent) {
		if (!sent) {
			build_begin(requests, load, OPERATION_ECHO, outcome->exchanges_meanwhile++);
			sent = now_ns();
			send_requests(fd, 1);
		}
		count = receive_events(fd, WINDOW_MAX, 0);
		for (const struct tcap_buf *event = events; count; count--, event++) {
			if (event->msg.type == TCAP_LOCAL && tcap_find(event, TCAP_CANCEL)) {
				outcome->timers_expired++;
				continue;
			}
			verify_end(event, load);
			took = now_ns() - sent;
			if (took > outcome->worst_meanwhile)
				outcome->worst_meanwhile = took;
			sent = 0;
		}
	}
	outcome->cost_per_timer = (double)(now_ns() - moment) / load->held;
}

static void drive(const struct workload *load, struct outcome *outcome)
{
	int fd = node_socket(load, CLIENT);
	double free_before;
	uint64_t first;

	measure_both(fd, load, outcome->cost_alone);
	free_before = free_memory();
	first = hold(fd, load);
	outcome->bytes_per_dialogue = (free_before - free_memory()) / (2.0 * load->held);
	measure_both(fd, load, outcome->cost_held);
	expire_timers(fd, load, aim_timers(fd, load, first), outcome);
}

const struct protocol af_tcap_at_scale = { serve_dialogues, drive };
