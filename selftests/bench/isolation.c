// SPDX-License-Identifier: GPL-2.0
/*
 * What one application can do to another. A client makes exchanges with a server,
 * one at a time, while a neighbour on the server's link behaves in some way.
 */
#include <fcntl.h>
#include <liburing.h>
#include <poll.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "exchange.h"
#include "report.h"

#define ROUNDS		101
#define WORK_US		3000
#define TIMEOUT_US	100000
#define NEIGHBOUR_SSN	20
#define CGROUP		"/sys/fs/cgroup/tcap-bench"

static const struct workload plain = { &af_tcap, 1 };
static const struct tcap_addr neighbour_addr = { 2, TCAP_ADDR_PC, NEIGHBOUR_SSN };

/* What an idle neighbour reports. */
static struct idler {
	uint64_t longest_timeout, cpu_time;
} *idler;

struct trips {
	uint64_t median, worst;
};

static long checked(long result, const char *what)
{
	if (result < 0)
		err(EXIT_FAILURE, "%s", what);
	return result;
}

static void write_to(const char *path, const char *text)
{
	int fd = (int)checked(open(path, O_WRONLY), path);

	checked(write(fd, text, strlen(text)), path);
	close(fd);
}

static int neighbour_socket(void)
{
	return (int)checked(tcap_server("server", &neighbour_addr, 0), "the neighbour's socket");
}

/* It sleeps, because on one CPU a loop would measure the scheduler. */
static void work_on_events(int fd)
{
	while (!tcap_recv(fd, events, MSG_DONTWAIT))
		usleep(WORK_US);
}

static void be_busy_with_epoll(const struct workload *load)
{
	int fd = neighbour_socket(), poller = epoll_create1(0);
	struct epoll_event event = { EPOLLIN };

	checked(epoll_ctl(poller, EPOLL_CTL_ADD, fd, &event), "epoll");
	for (server_ready(); epoll_wait(poller, &event, 1, -1) > 0;)
		work_on_events(fd);
}

/* Deferred task work, so that the neighbour's sleep stands for work that is not interrupted. */
static void be_busy_with_uring(const struct workload *load)
{
	int fd = neighbour_socket();
	struct io_uring_cqe *cqe;
	struct io_uring ring;

	checked(io_uring_queue_init(4, &ring,
				    IORING_SETUP_SINGLE_ISSUER | IORING_SETUP_DEFER_TASKRUN),
		"io_uring");
	io_uring_prep_poll_multishot(io_uring_get_sqe(&ring), fd, POLLIN);
	io_uring_submit(&ring);
	for (server_ready(); !io_uring_wait_cqe(&ring, &cqe); io_uring_cqe_seen(&ring, cqe))
		work_on_events(fd);
}

static void be_stopped_over_limit(const struct workload *load)
{
	write_to(CGROUP "/cgroup.procs", "0");
	neighbour_socket();
	server_ready();
	raise(SIGSTOP);
}

static void be_idle(const struct workload *load)
{
	struct timeval timeout = { .tv_usec = TIMEOUT_US };
	int fd = neighbour_socket();
	struct timespec before, now;
	uint64_t start;

	checked(setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout)), "SO_RCVTIMEO");
	server_ready();
	for (clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &before);;) {
		start = now_ns();
		tcap_recv(fd, events, 0);
		if (now_ns() - start > idler->longest_timeout)
			idler->longest_timeout = now_ns() - start;
		clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
		idler->cpu_time = (now.tv_sec - before.tv_sec) * NS_PER_S + now.tv_nsec -
				  before.tv_nsec;
	}
}

static void serve_on_sigio(const struct workload *load)
{
	int fd = node_socket(load, SERVER);
	sigset_t io;

	sigemptyset(&io);
	sigaddset(&io, SIGIO);
	sigprocmask(SIG_BLOCK, &io, NULL);
	checked(fcntl(fd, F_SETOWN, getpid()) ?: fcntl(fd, F_SETFL, O_ASYNC), "O_ASYNC");
	for (server_ready(); sigwaitinfo(&io, NULL) == SIGIO;) {
		while (!tcap_recv(fd, events, MSG_DONTWAIT)) {
			build_answer(events, requests, load);
			send_requests(fd, 1);
		}
	}
}

static pid_t start(void (*serve)(const struct workload *load))
{
	return start_server(&(struct workload){ &(struct protocol){ serve }, 1 });
}

static void send_to(int fd, const struct tcap_addr *addr, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		tcap_start(&requests[i], TCAP_UNI, 0);
		tcap_set_peer(&requests[i], addr);
		tcap_put_component(&requests[i], TCAP_INVOKE, 1, TCAP_INTEGER(1), NULL, 0);
	}
	send_requests(fd, count);
}

static void open_and_close(int fd)
{
	close(node_socket(&plain, CLIENT));
}

/* Before each @action, the neighbour gets so many messages and time to start on them. */
static struct trips measure(void (*action)(int fd), unsigned int for_neighbour)
{
	int fd = node_socket(&plain, CLIENT);
	uint64_t times[ROUNDS];

	exchange_once(fd);
	for (int i = 0; i < ROUNDS; i++) {
		send_to(fd, &neighbour_addr, for_neighbour);
		usleep(WORK_US / 10);
		times[i] = now_ns();
		action(fd);
		times[i] = now_ns() - times[i];
		usleep(2 * WORK_US);
	}
	close(fd);
	sort_times(times, ROUNDS);
	return (struct trips){ times[ROUNDS / 2], times[ROUNDS - 1] };
}

static void show(const char *key, const char *name, double time, double usual, double bound)
{
	print_row(name, time, time / usual, bound);
	record("isolation", key, time);
}

static uint64_t beside(void (*behave)(const struct workload *load))
{
	pid_t neighbour = start(behave);
	uint64_t median = measure(exchange_once, 1).median;

	stop_server(neighbour);
	return median;
}

/* The neighbour's queue grows by several megabytes past its cgroup's memory.high. */
static uint64_t beside_throttled(void (*action)(int fd))
{
	uint64_t worst;
	pid_t neighbour;

	write_to("/sys/fs/cgroup/cgroup.subtree_control", "+memory");
	mkdir(CGROUP, 0755);
	neighbour = start(be_stopped_over_limit);
	waitpid(neighbour, NULL, WUNTRACED);
	write_to(CGROUP "/memory.high", "1M");
	worst = measure(action, WINDOW_MAX).worst;
	write_to(CGROUP "/memory.high", "max");
	stop_server(neighbour);
	rmdir(CGROUP);
	return worst;
}

/* The server's node relays the client's messages back to it, for a second. */
static void run_relaying(void)
{
	struct tcap_addr back;
	int fd = node_socket(&plain, CLIENT);
	uint64_t started, took;
	pid_t neighbour;

	idler = mmap(NULL, sizeof(*idler), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		     0);
	CONTROL("network set server relay on");
	checked(tcap_parse_addr("pc=2,gt=491710000001,ssn=6", TCAP_PC_ITU, &back), "an address");
	back.flags |= TCAP_ADDR_ROUTE_GT;
	checked(listen(fd, 0), "listen");
	neighbour = start(be_idle);
	send_to(fd, &neighbour_addr, 1);
	for (started = now_ns(); (took = now_ns() - started) < NS_PER_S;) {
		send_to(fd, &back, WINDOW_MAX);
		for (unsigned int left = WINDOW_MAX; left;)
			left -= receive_events(fd, WINDOW_MAX, 0);
	}
	stop_server(neighbour);
	close(fd);
	show("idle_cpu", "an idle socket's share of relaying", idler->cpu_time, took, 0.01);
	show("idle_timeout", "its timeout of 100 ms, against that", idler->longest_timeout,
	     TIMEOUT_US * NS_PER_US, 1.2);
}

static uint64_t time_deletion(unsigned int links)
{
	uint64_t started;

	CONTROL("network add doomed point-code 9");
	for (unsigned int i = 0; i < links; i++) {
		CONTROL("link add doomed%u network doomed listen local-port 3000 remote 192.0.2.1",
			i);
		CONTROL("as add doomed%u link doomed%u", i, i);
	}
	started = now_ns();
	CONTROL("network delete doomed");
	return now_ns() - started;
}

void run_isolation(void)
{
	uint64_t usual, one_link;
	pid_t server;

	puts("\nInstructions and idle time of a round trip, against the usual one");
	nodes_create(DIRECT);
	server = start(serve_dialogues);
	usual = measure(exchange_once, 0).median;
	show("usual", "alone", usual, usual, 0);
	show("epoll", "a neighbour works 3 ms, with epoll", beside(be_busy_with_epoll), usual, 4.5);
	show("uring", "with multishot io_uring", beside(be_busy_with_uring), usual, 4.5);
	show("throttled", "slowest, a neighbour over memory.high", beside_throttled(exchange_once),
	     usual, 300);
	show("throttled_close", "slowest close in another network, likewise",
	     beside_throttled(open_and_close), usual, 300);
	stop_server(server);
	server = start(serve_on_sigio);
	show("sigio", "the server uses O_ASYNC", measure(exchange_once, 0).median, usual, 4.5);
	stop_server(server);
	run_relaying();

	one_link = time_deletion(1);
	show("deletion", "deleting 256 links, against 256 times one", time_deletion(TCAP_LINKS_MAX),
	     TCAP_LINKS_MAX * one_link, 0.25);
	nodes_destroy();
}
