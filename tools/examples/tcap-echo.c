// SPDX-License-Identifier: MIT
/*
 * Answers each Begin or Query with an End or Response that returns every
 * Invoke's parameter in a result. The kernel adds the rejects it has stored.
 * After SIGTERM it takes no new dialogues, and answers those that have come.
 */
#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <tcap/tcap.h>

#define ABSENCE_MS	10000

static const char usage[] =
	"usage: tcap-echo [OPTION]... [ADDRESS]\n\n"
	"Answers the dialogues for ADDRESS, by default ssn=6. A point code in it\n"
	"is a number, or in ITU's 3-8-3 notation.\n\n"
	"  -n, --network NAME  needed if there are several\n"
	"  -a, --application NAME\n"
	"                      take only the dialogues that rules steer to NAME\n"
	"  -s, --share         share the address with other processes\n"
	"  -r, --restart       answer from a worker, which is started again whenever it\n"
	"                      dies; no dialogue is lost\n"
	"  -b, --background    return once it listens, printing its process ID\n";

static struct tcap_buf events[TCAP_BATCH_MAX], answers[TCAP_BATCH_MAX];
static int listener;
static int starter = -1;	/* it returns when this is closed */
static bool restart;

static void echo_invoke(const struct tcap_component *invoke, struct tcap_buf *answer)
{
	struct tcap_ident operation;
	const __u8 *parameter;
	size_t len;

	parameter = tcap_parameter(invoke, &len);
	tcap_get_ident(&invoke->rec, &operation);
	tcap_put_component(answer, TCAP_RESULT, invoke->invoke_id, &operation, parameter, len);
}

static bool build_answer(const struct tcap_buf *event, struct tcap_buf *answer)
{
	/* An ANSI peer can keep the permission to end for itself. */
	bool may_end = !(event->msg.flags & TCAP_F_NO_PERMISSION);
	const struct tcap_rec *rec;
	struct tcap_ident context;

	if (event->msg.type != TCAP_BEGIN && event->msg.type != TCAP_CONTINUE) {
		tcap_settle(listener, event);
		return false;
	}
	tcap_start_answer(answer, may_end ? TCAP_END : TCAP_CONTINUE, event);
	answer->msg.flags = event->msg.flags & TCAP_F_SEQUENCE;
	tcap_for_each(rec, event) {
		if (rec->type == TCAP_INVOKE && !(tcap_component(rec)->flags & TCAP_C_NO_ID))
			echo_invoke(tcap_component(rec), answer);
		else if (rec->type == TCAP_REC_CONTEXT && event->msg.type == TCAP_BEGIN)
			tcap_put_ident(answer, TCAP_REC_CONTEXT, tcap_get_ident(rec, &context));
	}
	return true;
}

/* An answer that cannot be sent leaves its dialogue open, so that is aborted. */
static void send_answers(int fd, struct tcap_buf *next, int count)
{
	const struct tcap_buf *end = next + count;

	while (next < end) {
		int sent = tcap_send_batch(fd, next, end - next, 0);

		if (sent > 0) {
			next += sent;
		} else if (sent != -EINTR) {
			tcap_start(next, TCAP_U_ABORT, next->msg.dialogue);
			tcap_send(fd, next++, 0);
		}
	}
}

static void serve(int fd)
{
	for (;;) {
		int i, count = 0, got = tcap_recv_batch(fd, events, TCAP_BATCH_MAX, TCAP_NO_PEER);

		if (got == -EAGAIN)
			return;
		if (got < 0 && got != -EINTR)
			errx(EXIT_FAILURE, "receiving: %s", tcap_strerror(got));
		for (i = 0; i < got; i++)
			count += build_answer(&events[i], &answers[count]);
		send_answers(fd, answers, count);
	}
}

/* The timeout ends serve() once nothing is left to read. */
static void drain(int signal)
{
	static const struct timeval quiet = { .tv_usec = 10000 };
	int saved = errno, on = 1;

	setsockopt(listener, SOL_TCAP, TCAP_DRAIN, &on, sizeof(on));
	setsockopt(listener, SOL_SOCKET, SO_RCVTIMEO, &quiet, sizeof(quiet));
	errno = saved;
}

static pid_t start_worker(const sigset_t *awaited)
{
	pid_t parent = getpid(), worker;

	while ((worker = fork()) < 0)
		sleep(1);
	close(starter);
	starter = -1;
	if (worker)
		return worker;
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent)
		_exit(EXIT_FAILURE);
	sigprocmask(SIG_UNBLOCK, awaited, NULL);
	tcap_set_option(listener, TCAP_RESUME, 1);
	serve(listener);
	_exit(EXIT_SUCCESS);
}

/* Until SIGTERM. The parent then takes over, as the last of the successors. */
static void keep_a_worker(void)
{
	sigset_t awaited;
	int got = 0, status;
	pid_t worker;

	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&awaited);
	sigaddset(&awaited, SIGCHLD);
	sigaddset(&awaited, SIGTERM);
	sigprocmask(SIG_BLOCK, &awaited, NULL);
	while (got != SIGTERM) {
		worker = start_worker(&awaited);
		while (!waitpid(worker, &status, got == SIGTERM ? 0 : WNOHANG)) {
			got = sigwaitinfo(&awaited, NULL);
			if (got == SIGTERM)
				kill(worker, SIGKILL);
		}
		/* One that has given up by itself would do so again at once. */
		if (WIFEXITED(status))
			usleep(100000);
	}
	tcap_set_option(listener, TCAP_RESUME, 1);
	drain(SIGTERM);
}

static int listen_on(const char *network, const char *text, const char *application, int share)
{
	struct tcap_addr addr;
	int fd, error;

	if (tcap_parse_addr(text, TCAP_PC_ITU, &addr))
		errx(2, "expected an address such as ssn=6 or gt=4917123,ssn=6");
	fd = tcap_socket(0);
	error = fd < 0 ? fd : tcap_bind(fd, network, &addr);
	if (!error && restart)
		error = tcap_set_option(fd, TCAP_RESTART, ABSENCE_MS);
	if (!error && application &&
	    setsockopt(fd, SOL_TCAP, TCAP_APPLICATION, application, strlen(application)))
		error = -errno;
	if (!error && (setsockopt(fd, SOL_TCAP, TCAP_REUSEPORT, &share, sizeof(share)) ||
		       listen(fd, 0)))
		error = -errno;
	if (error)
		errx(EXIT_FAILURE, "cannot listen on %s: %s", text, tcap_strerror(error));
	return fd;
}

static void go_to_background(void)
{
	int fd, ends[2];
	pid_t child = pipe(ends) ?: fork();

	if (child < 0)
		err(EXIT_FAILURE, "fork");
	close(ends[!!child]);
	starter = ends[1];
	if (child) {
		if (read(ends[0], &fd, 1) < 0)
			err(EXIT_FAILURE, "read");
		printf("%d\n", child);
		exit(EXIT_SUCCESS);
	}
	setsid();
	for (fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
		close(fd);
		open("/dev/null", O_RDWR);
	}
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "network", required_argument, NULL, 'n' },
		{ "application", required_argument, NULL, 'a' },
		{ "share", no_argument, NULL, 's' },
		{ "restart", no_argument, NULL, 'r' },
		{ "background", no_argument, NULL, 'b' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	bool share = false, background = false;
	const char *network = NULL, *application = NULL;
	int option;

	while ((option = getopt_long(argc, argv, "n:a:srbh", options, NULL)) != -1) {
		if (option == 'n') {
			network = optarg;
		} else if (option == 'a') {
			application = optarg;
		} else if (option == 's') {
			share = true;
		} else if (option == 'r') {
			restart = true;
		} else if (option == 'b') {
			background = true;
		} else {
			fputs(usage, option == 'h' ? stdout : stderr);
			return option == 'h' ? EXIT_SUCCESS : 2;
		}
	}
	if (argc > optind + 1)
		errx(2, "one address at most; try --help");
	listener = listen_on(network, argv[optind] ?: "ssn=6", application, share);
	if (!restart)
		sigaction(SIGTERM, &(struct sigaction){ .sa_handler = drain }, NULL);
	if (background)
		go_to_background();
	if (restart)
		keep_a_worker();
	close(starter);
	serve(listener);
	return EXIT_SUCCESS;
}
