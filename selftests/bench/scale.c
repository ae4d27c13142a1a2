// SPDX-License-Identifier: GPL-2.0
/*
 * Many dialogues open on the very sockets that carry the exchanges: at each end
 * with a transaction ID, global titles and one invocation whose timer runs.
 */
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "exchange.h"
#include "probe.h"
#include "report.h"

/* More than it takes to reset one timer, so that all can be set for one moment. */
#define RESET_ALLOWANCE_NS	6000
/* While the probe runs: behind a full window it would wait for that, and not for a table. */
#define PROBED_WINDOW		8
#define WAIT_MAX		1000000
#define NOBODYS_SSN		254

static unsigned int held;
static uint64_t worst_wait;

static void show_wait(const char *key, const char *name, uint64_t wait)
{
	print_row(name, wait, (double)wait / WAIT_MAX, 1);
	record("waits", key, wait);
	worst_wait = wait > worst_wait ? wait : worst_wait;
	record("waits", "worst", worst_wait);
}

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

/* After a pause, in which what is no longer needed is freed. */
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

	while (answered < held) {
		for (count = 0; opened < held && opened < answered + PROBED_WINDOW; opened++)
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

/* Begins to a subsystem that the node itself does not have. It drops them, and they stay open. */
static void hold_unanswered(int fd, const struct workload *load, enum side side)
{
	struct tcap_addr nobody = node_address(load, side);
	unsigned int opened = 0, count;

	nobody.ssn = NOBODYS_SSN;
	while (opened < held) {
		for (count = 0; count < WINDOW_MAX && opened < held; count++) {
			build_begin(&requests[count], load, OPERATION_HOLD, opened++);
			tcap_set_peer(&requests[count], &nobody);
		}
		send_requests(fd, count);
	}
}

static uint64_t aim_timers(int fd, uint64_t handle)
{
	uint64_t moment = now_ns() + NS_PER_S + (uint64_t)held * RESET_ALLOWANCE_NS, now;
	unsigned int left = held, count;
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

/* A live exchange is always in flight on the very socket that gets the timeouts. */
static void expire_timers(int fd, const struct workload *load, uint64_t moment)
{
	struct timespec start = { moment / NS_PER_S, moment % NS_PER_S };
	uint64_t sent = 0, exchanges = 0, worst = 0, took;
	unsigned int count, expired = 0;

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &start, NULL);
	while (expired < held || sent) {
		if (!sent) {
			build_begin(requests, load, OPERATION_ECHO, exchanges++);
			sent = now_ns();
			send_requests(fd, 1);
		}
		count = receive_events(fd, WINDOW_MAX, 0);
		for (const struct tcap_buf *event = events; count; count--, event++) {
			if (event->msg.type == TCAP_LOCAL && tcap_find(event, TCAP_CANCEL)) {
				expired++;
				continue;
			}
			verify_end(event, load);
			took = now_ns() - sent;
			worst = took > worst ? took : worst;
			sent = 0;
		}
	}
	took = now_ns() - moment;
	show_wait("timers", "their timers expire together", worst);
	printf("  %-44s %9.0f\n", "  the time for each timeout, rests included",
	       (double)took / held);
	record("timers", "expired", expired);
	record("timers", "cost", (double)took / held);
	record("timers", "exchanges_meanwhile", exchanges);
	record("timers", "worst_wait", worst);
}

/* An operator's tools run as SCHED_IDLE, or on one CPU a wait would be their time slice. */
static void schedule_as(int policy)
{
	if (sched_setscheduler(0, policy, &(struct sched_param){}))
		err(EXIT_FAILURE, "sched_setscheduler");
}

/* As fast as the kernel gives them, which is harder on it than tcapctl is. */
static void read_dump(enum tcap_cmd cmd, unsigned int at_least)
{
	static char buf[32768] __attribute__((aligned(4)));
	struct nl_sock *sock = nl_socket_alloc();
	const struct nlmsghdr *header;
	unsigned int count = 0;
	ssize_t len;

	schedule_as(SCHED_IDLE);
	if (!sock || genl_connect(sock) ||
	    genl_send_simple(sock, genl_ctrl_resolve(sock, TCAP_GENL_NAME), cmd, TCAP_GENL_VERSION,
			     NLM_F_DUMP) < 0)
		errx(EXIT_FAILURE, "cannot ask for a dump");
	do {
		len = recv(nl_socket_get_fd(sock), buf, sizeof(buf), 0);
		for (header = (void *)buf;
		     NLMSG_OK(header, len) && header->nlmsg_type >= NLMSG_MIN_TYPE;
		     header = NLMSG_NEXT(header, len))
			count++;
	} while (!len);
	nl_socket_free(sock);
	schedule_as(SCHED_OTHER);
	if (count < at_least)
		errx(EXIT_FAILURE, "the dump ends after %u of %u", count, at_least);
}

static void close_and_await_peer(int fd)
{
	int64_t aborts = control_counter("tc_rx_abort") + held;

	close(fd);
	for (int left = 1000; control_counter("tc_rx_abort") < aborts; left--, usleep(1000)) {
		if (!left)
			errx(EXIT_FAILURE, "Aborts are missing");
	}
}

static void reload(void (*add)(unsigned int count, enum side side), unsigned int count)
{
	schedule_as(SCHED_IDLE);
	add(count, SERVER);
	schedule_as(SCHED_OTHER);
}

static void measure_waits(int fd, const struct workload *load, uint64_t first, uint64_t growing)
{
	unsigned int rules = held < TCAP_GTT_RULES_MAX - 2 ? held : TCAP_GTT_RULES_MAX - 2;

	puts("\nThe longest wait of a live exchange meanwhile, against a million instructions");
	show_wait("growth", "they are opened, and the tables grow", growing);
	probe_start(load);
	read_dump(TCAP_CMD_DIALOGUE_GET, 2 * held);
	show_wait("dump", "they are dumped", probe_stop());
	expire_timers(fd, load, aim_timers(fd, first));
	probe_start(load);
	close_and_await_peer(fd);
	show_wait("close", "their socket is closed", probe_stop());
	probe_start(load);
	reload(nodes_add_title_rules, rules);
	show_wait("reload", "a reload adds as many title rules", probe_stop());
	probe_start(load);
	read_dump(TCAP_CMD_GTT_GET, rules);
	show_wait("rule_dump", "those are dumped", probe_stop());
}

static void measure_screening_waits(const struct workload *load)
{
	unsigned int prefixes = held < TCAP_PREFIXES_MAX ? held : TCAP_PREFIXES_MAX;
	pid_t server;

	nodes_create(DIRECT);
	server = start_server(load);
	probe_start(load);
	reload(nodes_add_prefixes, prefixes);
	show_wait("prefix_reload", "a reload adds as many prefixes", probe_stop());
	probe_start(load);
	read_dump(TCAP_CMD_PREFIX_GET, prefixes);
	show_wait("prefix_dump", "those are dumped", probe_stop());
	probe_start(load);
	schedule_as(SCHED_IDLE);
	CONTROL("prefix delete 30000000 set barred network %s", node_names[SERVER]);
	schedule_as(SCHED_OTHER);
	show_wait("prefix_change", "one of them is deleted", probe_stop());
	stop_server(server);
	nodes_destroy();
}

static void show_costs(const char *section, const double alone[2], const double beside[2],
		       double octets)
{
	double ratios[2];

	printf("\nWith %u other dialogues open at each end, against none\n", held);
	for (int loaded = 0; loaded < 2; loaded++) {
		ratios[loaded] = beside[loaded] / alone[loaded];
		print_row(loaded ? "instructions, 64 in flight" : "instructions, 1 in flight",
			  beside[loaded], ratios[loaded], 1.05);
	}
	printf("  %-54s", "octets of kernel memory for each");
	print_ratio(octets, 320);
	record(section, "held", held);
	record(section, "bytes_per_dialogue", octets);
	record(section, "cost_ratio", ratios[0] > ratios[1] ? ratios[0] : ratios[1]);
}

void run_scale(unsigned int exchanges, unsigned int dialogues)
{
	struct workload load = { &af_tcap, WINDOW_MAX, exchanges, .titles = true };
	double alone[2], beside[2], free_before, octets;
	uint64_t first, growing;
	pid_t server;
	int fd;

	/* The kernel takes millions of instructions over a huge page, whoever it is for. */
	prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
	held = dialogues;
	nodes_create(DIRECT);
	server = start_server(&load);
	fd = node_socket(&load, CLIENT);
	measure_both(fd, &load, alone);

	free_before = free_memory();
	probe_start(&load);
	first = hold(fd, &load);
	growing = probe_stop();
	octets = (free_before - free_memory()) / (2.0 * held);
	/* A link that has fed two sockets is read in a dearer way for a minute. */
	sleep(61);
	measure_both(fd, &load, beside);
	show_costs("scale", alone, beside, octets);

	measure_waits(fd, &load, first, growing);
	stop_server(server);
	nodes_destroy();
	measure_screening_waits(&load);
}

static unsigned int open_at(int fd)
{
	unsigned int count = 0;

	tcap_get_option(fd, TCAP_DIALOGUES, &count);
	return count;
}

/* Opening them takes a third of the work, which makes ten million bearable in an emulator. */
void run_unanswered(unsigned int exchanges, unsigned int dialogues)
{
	struct workload load = { &af_tcap, WINDOW_MAX, exchanges, .titles = true };
	double alone[2], beside[2], free_before, octets;
	pid_t server;
	int fd;

	held = dialogues;
	nodes_create(DIRECT);
	load.server_socket = node_socket(&load, SERVER);
	server = start_server(&load);
	fd = node_socket(&load, CLIENT);
	measure_both(fd, &load, alone);

	free_before = free_memory();
	hold_unanswered(fd, &load, CLIENT);
	hold_unanswered(load.server_socket, &load, SERVER);
	octets = (free_before - free_memory()) / (2.0 * held);
	measure_both(fd, &load, beside);
	if (open_at(fd) < held || open_at(load.server_socket) < held)
		errx(EXIT_FAILURE, "the dialogues have not stayed open");
	show_costs("unanswered", alone, beside, octets);

	close(fd);
	stop_server(server);
	close(load.server_socket);
	nodes_destroy();
}
