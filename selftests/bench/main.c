// SPDX-License-Identifier: GPL-2.0
/* Runs the parts of the benchmark, prints their tables, and keeps them as JSON. */
#include <getopt.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "nodes.h"
#include "report.h"

#define TITLE_RULES	100000
/* What M3UA and SCCP add to a TCAP message between two point codes. */
#define LOWER_LAYERS	(8 + 16 + 16)
#define SCALING_ROUNDS	5
#define PYTHON_BUDGET	200000

static const char usage[] =
	"usage: tcap-bench [--json FILE] [--count N] [--held N] PART...\n\n"
	"In a guest that counts instructions:\n"
	"  compare   the exchange, beside bare SCTP and libosmo-sigtran\n"
	"  variants  ANSI, epoll, global titles, loopback, a six-message call\n"
	"  named     MAP by name, in C and in Python\n"
	"  relay     what a third node adds, beside a bare forwarder and osmo-stp\n"
	"  scale     with many dialogues open; their memory; the longest waits\n"
	"  held      the same without the waits, with Begins that nobody answers\n"
	"  isolation  round trips beside neighbours that are busy, stopped or idle\n"
	"  latency, loaded   the exchange alone, for a profiler\n"
	"By the wall clock:\n"
	"  cpus      two pairs on one CPU and on two\n"
	"  native    dialogues a second and latency percentiles\n\n"
	"--json adds the figures to FILE. Exits with 1 if one misses its bound.\n";

static const char *const modes[] = { "latency", "loaded" };
static unsigned int exchanges = 20000, held = 1000000;

static struct workload tcap_load(bool loaded)
{
	return (struct workload){ &af_tcap, loaded ? WINDOW_MAX : 1, exchanges };
}

double cost_of(struct workload load)
{
	struct outcome outcome;

	run_pairs(&load, 1, &outcome);
	return outcome.cost;
}

struct workload alike(struct workload load, const struct protocol *protocol)
{
	unsigned int added = protocol == &osmo_sigtran ? LOWER_LAYERS : 0;

	load.protocol = protocol;
	load.request_size = nodes_message_size(CLIENT) - added;
	load.reply_size = nodes_message_size(SERVER) - added;
	return load;
}

static void run_compare(void)
{
	nodes_create(DIRECT);
	for (int loaded = 0; loaded < 2; loaded++) {
		struct workload load = tcap_load(loaded);
		double tcap, sctp, osmo, packed;

		load.mmsg = loaded;
		tcap = cost_of(load);
		sctp = cost_of(alike(load, &bare_sctp));
		osmo = cost_of(alike(load, &osmo_sigtran));
		printf("\nInstructions for an exchange of %u and %u octets, %u in flight\n",
		       nodes_message_size(CLIENT), nodes_message_size(SERVER), load.window);
		print_row("bare SCTP", sctp, 1, 0);
		print_row("AF_TCAP, against bare SCTP", tcap, tcap / sctp, loaded ? 1.5 : 1.2);
		print_row("libosmo-sigtran, against AF_TCAP", osmo, osmo / tcap, loaded ? -3.3 : 0);
		record(modes[loaded], "tcap", tcap);
		record(modes[loaded], "sctp", sctp);
		record(modes[loaded], "osmo", osmo);
		if (!loaded)
			continue;
		packed = cost_of(tcap_load(loaded));
		print_row("in packs, with addresses, against bare SCTP", packed, packed / sctp,
			  1.33);
		record(modes[loaded], "packed", packed);
	}
	nodes_destroy();
}

static void run_variant(const char *key, const char *name, struct workload shape,
			const double plain[2], double bound)
{
	char row[64];

	for (int loaded = 0; loaded < 2; loaded++) {
		double cost;

		shape.protocol = &af_tcap;
		shape.window = loaded ? WINDOW_MAX : 1;
		shape.count = exchanges;
		cost = cost_of(shape);
		snprintf(row, sizeof(row), "%s, %u in flight", name, shape.window);
		print_row(row, cost, cost / plain[loaded], bound);
		record(modes[loaded], key, cost);
	}
}

static void run_variants(void)
{
	double plain[2];

	puts("\nInstructions for other dialogues, against the plain exchange");
	nodes_create(DIRECT);
	for (int loaded = 0; loaded < 2; loaded++)
		plain[loaded] = cost_of(tcap_load(loaded));
	run_variant("epoll", "server on epoll", (struct workload){ .epoll = true }, plain, 0);
	run_variant("camel", "six-message call", (struct workload){ .camel = true }, plain, 0);
	run_variant("loopback", "within one node", (struct workload){ .loopback = true }, plain, 0);
	run_variant("titles", "global titles", (struct workload){ .titles = true }, plain, 0);
	nodes_add_title_rules(TITLE_RULES, SERVER);
	nodes_add_title_rules(TITLE_RULES, CLIENT);
	run_variant("many_titles", "titles, 100,000 rules", (struct workload){ .titles = true },
		    plain, 0);
	/* A full link must go on as soon as SCTP has room, and not at its next tick. */
	CONTROL("link set client0 sndbuf 16384 sack-delay 1");
	CONTROL("link set server0 sndbuf 16384 sack-delay 1");
	nodes_await_links();
	run_variant("small_buffer", "the smallest sndbuf", (struct workload){}, plain, 10);
	nodes_destroy();

	nodes_create(DIRECT_ANSI);
	run_variant("ansi", "ANSI", (struct workload){ .ansi = true }, plain, 1.05);
	nodes_destroy();
}

static void run_named(void)
{
	struct workload load = tcap_load(true);
	double plain, in_c, in_python;

	puts("\nInstructions for a sendRoutingInfoForSM by name, 64 in flight");
	nodes_create(DIRECT);
	plain = cost_of(load);
	load.protocol = &map_in_c;
	in_c = cost_of(load);
	print_row("in C, against the plain exchange in packs", in_c, in_c / plain, 1.2);
	record("loaded", "map", in_c);
	load.protocol = &map_in_python;
	/* The server's interpreter is a grandchild, and its socket must be gone too. */
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	in_python = cost_of(load);
	wait(NULL);
	prctl(PR_SET_CHILD_SUBREAPER, 0);
	print_row("in Python, against 200,000", in_python, in_python / PYTHON_BUDGET, 1);
	record("loaded", "python", in_python);
	nodes_destroy();
}

static void run_relay_part(void)
{
	run_relay(exchanges);
}

static void run_scale_part(void)
{
	run_scale(exchanges, held);
}

static void run_held(void)
{
	run_unanswered(exchanges, held);
}

static void run_alone(bool loaded)
{
	nodes_create(DIRECT);
	printf("%.0f\n", cost_of(tcap_load(loaded)));
	nodes_destroy();
}

static void run_latency(void)
{
	run_alone(false);
}

static void run_loaded(void)
{
	run_alone(true);
}

static double time_two_pairs(struct workload load, unsigned int cpus)
{
	struct workload loads[PAIRS_MAX];
	struct outcome got[PAIRS_MAX];
	uint64_t start;

	for (unsigned int i = 0; i < PAIRS_MAX; i++) {
		loads[i] = load;
		loads[i].pair = i;
		loads[i].pinned = true;
		loads[i].cpu = i % cpus;
	}
	run_pairs(loads, PAIRS_MAX, got);
	start = got[0].started < got[1].started ? got[0].started : got[1].started;
	return (got[0].ended > got[1].ended ? got[0].ended : got[1].ended) - start;
}

/* Other work on the machine only ever adds time, so the best of the rounds counts. */
static double speed_up(struct workload load)
{
	double best[2] = {}, took;

	for (int round = 0; round < 2 * SCALING_ROUNDS; round++) {
		took = time_two_pairs(load, 1 + round % 2);
		if (round < 2 || took < best[round % 2])
			best[round % 2] = took;
	}
	return best[0] / best[1];
}

static void show_speed_up(const char *key, const char *name, double gain, double bare, double bound)
{
	printf("  %-44s %9.2f", name, gain);
	print_ratio(gain / bare, bound);
	record("two_cpus", key, gain);
}

static void run_cpus(void)
{
	struct workload load = tcap_load(true);
	double apart, bare;

	puts("\nSpeed-up of two pairs from one CPU to two by the wall clock, against bare SCTP's");
	nodes_create(DIRECT);
	apart = speed_up(load);
	bare = speed_up(alike(load, &bare_sctp));
	nodes_destroy();
	show_speed_up("sctp", "bare SCTP", bare, bare, 0);
	show_speed_up("tcap", "AF_TCAP, a link and an SSN for each pair", apart, bare, -0.9);

	nodes_create(LOADSHARE);
	load.one_ssn = true;
	show_speed_up("in_turn", "one SSN, two listeners that take turns", speed_up(load), bare, 0);
	load.keep_to_link = true;
	show_speed_up("one_ssn", "one SSN, a listener for each link", speed_up(load), bare, -0.9);
	nodes_destroy();
}

static void print_native(const char *name, const char *key, struct workload load)
{
	struct outcome got;
	char section[32];

	run_pairs(&load, 1, &got);
	printf("  %-16s %6u %11.0f %9.1f %9.1f %9.1f %9.1f\n", name, load.window,
	       NS_PER_S / got.cost, (double)got.median / NS_PER_US, (double)got.p99 / NS_PER_US,
	       (double)got.p999 / NS_PER_US, (double)got.worst / NS_PER_US);
	snprintf(section, sizeof(section), "native_%s_%s", modes[load.window > 1], key);
	record(section, "per_second", NS_PER_S / got.cost);
	record(section, "median_ns", got.median);
	record(section, "p99_ns", got.p99);
	record(section, "p999_ns", got.p999);
	record(section, "worst_ns", got.worst);
}

static void run_native(void)
{
	puts("\nBy this machine's clock; latencies in microseconds");
	printf("  %-16s %6s %11s %9s %9s %9s %9s\n", "", "window", "per second", "median", "99 %",
	       "99.9 %", "worst");
	nodes_create(DIRECT);
	for (int loaded = 0; loaded < 2; loaded++) {
		struct workload load = tcap_load(loaded);

		load.latencies = true;
		print_native("AF_TCAP", "tcap", load);
		print_native("bare SCTP", "sctp", alike(load, &bare_sctp));
		print_native("libosmo-sigtran", "osmo", alike(load, &osmo_sigtran));
	}
	nodes_destroy();
}

static void run_part(const char *name)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} parts[] = {
		{ "compare", run_compare },  { "variants", run_variants },
		{ "scale", run_scale_part }, { "latency", run_latency },
		{ "loaded", run_loaded },    { "cpus", run_cpus },
		{ "native", run_native },    { "isolation", run_isolation },
		{ "held", run_held },	     { "relay", run_relay_part },
		{ "named", run_named },
	};

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		if (!strcmp(name, parts[i].name)) {
			parts[i].run();
			return;
		}
	}
	errx(EXIT_USAGE, "no such part; try --help");
}

static unsigned int parse_count(const char *text)
{
	char *end;
	unsigned long count = strtoul(text, &end, 10);

	if (*end || count < 1000 || count > HELD_MAX)
		errx(EXIT_USAGE, "--count and --held take a number from 1000 to %u", HELD_MAX);
	return count;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", required_argument, NULL, 'j' },
		{ "count", required_argument, NULL, 'c' },
		{ "held", required_argument, NULL, 'H' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	const char *path = NULL;
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 'j')
			path = optarg;
		else if (option == 'c')
			exchanges = parse_count(optarg);
		else if (option == 'H')
			held = parse_count(optarg);
		else
			break;
	}
	if (option != -1 || optind == argc) {
		fputs(usage, option == 'h' ? stdout : stderr);
		return option == 'h' ? EXIT_SUCCESS : EXIT_USAGE;
	}

	setvbuf(stdout, NULL, _IOLBF, 0);
	enter_namespace();
	report = (path ? json_object_from_file(path) : NULL) ?: json_object_new_object();
	while (optind < argc)
		run_part(argv[optind++]);
	if (path && json_object_to_file_ext(path, report, JSON_C_TO_STRING_PRETTY))
		errx(EXIT_FAILURE, "%s", json_util_get_last_err());
	return missed;
}
