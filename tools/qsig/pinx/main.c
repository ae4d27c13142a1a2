// SPDX-License-Identifier: GPL-2.0
/* qsig-pinx: a private exchange without media, driven by lines of text. */

#include <errno.h>
#include <getopt.h>
#include <pcap/pcap.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "command.h"
#include "common/escape.h"
#include "common/textfile.h"
#include "output.h"

#define SNAPSHOT_LEN	65535

struct console {
	bool open;
	bool failed;
	size_t len;
	char line[COMMAND_LINE_MAX + 1];
};

static pcap_dumper_t *capture;

static void print_help(FILE *out)
{
	fputs("usage: qsig-pinx [-j] [--pcap FILE] [--manual-clock] [FILE...] [-]\n\n"
	      "Runs the commands of each FILE, and serves its links until a signal comes.\n"
	      "With \"-\" or no FILE, it takes commands from standard input until that ends.\n\n"
	      "  -j, --json          print JSON, an object on each line\n"
	      "      --pcap FILE     record the frames of all links\n"
	      "      --manual-clock  time passes only by the command \"advance\"\n"
	      "  -V, --version\n\n", out);
	command_help(out);
}

static bool complain(const char *subject, const char *reason)
{
	fputs("qsig-pinx: ", stderr);
	escape_terminal(stderr, subject);
	fprintf(stderr, "%s%s\n", reason ? ": " : "", reason ?: "");
	return false;
}

static bool open_capture(const char *path)
{
	pcap_t *pcap = must(pcap_open_dead(DLT_LAPD, SNAPSHOT_LEN));

	capture = pcap_dump_open(pcap, path);
	if (!capture)
		complain(pcap_geterr(pcap), NULL);
	pcap_close(pcap);
	return capture;
}

static void capture_frame(struct qsig_link *link, bool sent, const uint8_t *frame, size_t len,
			  void *context)
{
	struct pcap_pkthdr header = { .caplen = len, .len = len };

	gettimeofday(&header.ts, NULL);
	pcap_dump((u_char *)capture, &header, frame);
	pcap_dump_flush(capture);
}

static bool close_capture(const char *path)
{
	bool ok = !pcap_dump_flush(capture) && !ferror(pcap_dump_file(capture));

	pcap_dump_close(capture);
	return ok || complain(path, "not every frame could be written");
}

static uint64_t read_clock(void *context)
{
	return node_clock(context);
}

static bool run_file(struct node *node, const char *path)
{
	struct textfile file;
	bool ok = true;
	char *line;

	if (textfile_open(&file, path))
		return complain(path, file.error);
	while (ok && !node->stopping && (line = textfile_line(&file)))
		ok = command_run(node, line, path, file.line);
	textfile_close(&file);
	return ok;
}

/* A command sees the effect of every frame that was sent before it. */
static void end_line(struct node *node, struct console *console)
{
	console->line[console->len] = '\0';
	console->len = 0;
	node_run(node);
	console->failed |= !command_run(node, console->line, NULL, 0);
}

static void read_console(struct node *node, struct console *console)
{
	char input[COMMAND_LINE_MAX];
	ssize_t len = read(STDIN_FILENO, input, sizeof(input));

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return;
	for (ssize_t i = 0; i < len && !node->stopping; i++) {
		if (input[i] == '\n')
			end_line(node, console);
		else if (console->len < COMMAND_LINE_MAX)
			console->line[console->len++] = input[i] ?: '?';
	}
	if (len <= 0) {
		end_line(node, console);
		node->stopping = true;
	}
}

static bool serve(struct node *node, struct console *console, int signals)
{
	while (!node->stopping) {
		struct pollfd fds[2 + 2 * QSIG_LINKS_MAX] = {
			{ signals, POLLIN },
			{ console->open ? STDIN_FILENO : -1, POLLIN },
		};
		/* As unsigned, -1 is the longest. */
		unsigned int timeout = qsig_timeout(node->pinx), count = 2;

		for (unsigned int i = 0; i < node->port_count; i++) {
			const struct port *port = node->ports[i];

			fds[count++] = (struct pollfd){ port->fd, POLLIN };
			fds[count++] = (struct pollfd){ port->listener, POLLIN };
			if ((unsigned int)port_timeout(port) < timeout)
				timeout = port_timeout(port);
		}
		if (fflush(stdout))
			return complain("standard output", strerror(errno));
		if (poll(fds, count, node->manual_clock && timeout ? -1 : (int)timeout) < 0 &&
		    errno != EINTR)
			return complain("poll", strerror(errno));
		node_run(node);
		if (fds[1].revents)
			read_console(node, console);
		node->stopping |= fds[0].revents;
	}
	return !console->failed;
}

static int catch_signals(void)
{
	sigset_t set;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&set);
	sigaddset(&set, SIGHUP);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigprocmask(SIG_BLOCK, &set, NULL);
	return signalfd(-1, &set, SFD_CLOEXEC);
}

/* The peers hear of the end of their calls, which they would keep for T309. */
static void stop(struct node *node)
{
	for (int call = 0; (call = qsig_call_next(node->pinx, call));)
		qsig_call_clear(node->pinx, call, QSIG_CAUSE_TEMPORARY_FAILURE);
	qsig_pinx_free(node->pinx);
	while (node->port_count)
		port_free(node->ports[--node->port_count]);
}

static int run(struct node *node, char *const *paths)
{
	const struct qsig_callbacks callbacks = {
		handle_event, read_clock, capture ? capture_frame : NULL, node
	};
	static struct console console;
	int status = EXIT_SUCCESS, signals = catch_signals();

	if (signals < 0)
		return !complain("signalfd", strerror(errno));
	node->pinx = must(qsig_pinx_new(&callbacks));
	qsig_name_register(node->pinx, handle_name, node);
	for (console.open = !*paths; *paths && !status; paths++) {
		if (!strcmp(*paths, "-"))
			console.open = true;
		else if (!run_file(node, *paths))
			status = EXIT_USAGE;
	}
	if (!status && !console.open && !node->port_count && !node->stopping) {
		complain("the files set up no link, so there is nothing to serve", NULL);
		status = EXIT_USAGE;
	}
	if (!status && !serve(node, &console, signals))
		status = EXIT_FAILURE;
	stop(node);
	close(signals);
	return status;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ "manual-clock", no_argument, NULL, 'm' },
		{ "pcap", required_argument, NULL, 'p' },
		{ "version", no_argument, NULL, 'V' },
		{}
	};
	const char *capture_path = NULL;
	struct node node = {};
	int option, status;

	while ((option = getopt_long(argc, argv, "hjV", options, NULL)) != -1) {
		switch (option) {
		case 'h':
			print_help(stdout);
			return EXIT_SUCCESS;
		case 'j':
			node.json = true;
			break;
		case 'm':
			node.manual_clock = true;
			break;
		case 'p':
			capture_path = optarg;
			break;
		case 'V':
			puts("qsig-pinx " TCAP_VERSION);
			return EXIT_SUCCESS;
		default:
			fputs("Try \"qsig-pinx --help\".\n", stderr);
			return EXIT_USAGE;
		}
	}
	if (capture_path && !open_capture(capture_path))
		return EXIT_USAGE;
	status = run(&node, argv + optind);
	if (capture && !close_capture(capture_path))
		status = status ?: EXIT_FAILURE;
	return status;
}
