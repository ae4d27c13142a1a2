// SPDX-License-Identifier: GPL-2.0
/* What a third node adds to a loaded exchange between global titles. */
#include <libgen.h>
#include <limits.h>
#include <sys/mman.h>
#include <unistd.h>

#include "nodes.h"
#include "report.h"
#include "tcapctl/json.h"

#define STP_PC		10
#define ADDED_MAX	24000
#define RULES		100
#define PREFIXES	100000

/* A side's point code and routing context are 1 and 2, and so is the end of its address. */
static const char osmo_config[] =
	"log stderr\n logging level set-all fatal\n"
	"cs7 instance 0\n"
	" asp client 2905 2905 m3ua\n  remote-ip 127.0.1.1\n  role sg\n  sctp-role server\n"
	" asp server 2905 2905 m3ua\n  remote-ip 127.0.1.2\n  role sg\n  sctp-role server\n"
	" as client m3ua\n  asp client\n  routing-key 1 0.0.1\n"
	" as server m3ua\n  asp server\n  routing-key 2 0.0.2\n"
	" route-table system\n"
	"  update route 0.0.1 7.255.7 linkset client\n"
	"  update route 0.0.2 7.255.7 linkset server\n"
	" listen m3ua 2905\n  local-ip 127.0.0.1\n";

/* The build keeps it beside the directory of this program. */
static pid_t start_osmo_stp(const struct workload *load)
{
	char self[PATH_MAX] = "", path[PATH_MAX + 32];
	pid_t pid = spawn(load);
	int config;

	if (pid)
		return pid;
	config = memfd_create("osmo-stp.cfg", 0);
	if (readlink("/proc/self/exe", self, sizeof(self) - 1) < 0 ||
	    write(config, osmo_config, strlen(osmo_config)) < 0 || dup2(config, STDIN_FILENO) < 0 ||
	    !freopen("/dev/null", "w", stdout) || !freopen("/dev/null", "w", stderr))
		err(EXIT_FAILURE, "cannot prepare osmo-stp");
	snprintf(path, sizeof(path), "%s/../osmo-stp/usr/bin/osmo-stp", dirname(self));
	execl(path, "osmo-stp", "-c", "/proc/self/fd/0", NULL);
	_exit(EXIT_FAILURE);
}

static void create_relay(void)
{
	CONTROL("network add stp point-code %u relay on", STP_PC);
	for (unsigned int pc = 1; pc <= 2; pc++) {
		CONTROL("link add stp%u network stp listen local 127.0.0.1 remote 127.0.1.%u", pc,
			pc);
		CONTROL("as add stp%u link stp%u context %u", pc, pc, pc);
		CONTROL("route add %u as stp%u", pc, pc);
		CONTROL("gtt add %.8s network stp target %u", node_titles[pc - 1], pc);
	}
}

/*
 * Every kind of condition is looked up for every message, which passes all the
 * rules but the last. That one lets it in, for both its titles are in sets.
 */
static void add_rules(void)
{
	static const char *const conditions[] = {
		"not calling @set0,@set1 operation", "called 49173 ssn 6 operation",
		"as stp1,stp2 type begin operation", "opc 1,2 calling-ssn 6 operation",
		"context 0.4.0.0.1.0.29 type begin not ssn",
	};
	FILE *file = nodes_extend();

	for (unsigned int i = 0; i < PREFIXES - 2; i++)
		fprintf(file, "prefix add %u set set%u network stp\n", 10000000 + 877 * i, i % 2);
	for (enum side side = CLIENT; side <= SERVER; side++)
		fprintf(file, "prefix add %.9s set set%u network stp\n", node_titles[side], side);
	for (unsigned int i = 1; i < RULES; i++)
		fprintf(file, "screen add %u network stp %s %u drop\n", i, conditions[i % 5],
			100 + i);
	fprintf(file, "screen add %u network stp calling @set0,@set1 called @set0,@set1 allow\n",
		RULES);
	nodes_apply(file);
}

static void check_all_were_judged(unsigned int exchanges)
{
	struct control_reply reply;

	if (control_run(&reply, "screen show %u", RULES) ||
	    json_number(json_object_array_get_idx(reply.json, 0), "matched") < 2ULL * exchanges)
		errx(EXIT_FAILURE, "the messages did not reach the last rule");
	json_object_put(reply.json);
}

/* osmo-stp translates no titles, so for it the ends name each other's point code. */
static double cost_through_stp(struct workload load, bool translates)
{
	double cost;

	for (enum side side = CLIENT; side <= SERVER; side++) {
		const char *name = node_names[side];

		CONTROL("network add %s point-code %u", name, 1 + side);
		CONTROL("link add %s network %s local 127.0.1.%u local-port 2905 remote 127.0.0.1",
			name, name, 1 + side);
		CONTROL("as add %s link %s context %u", name, name, 1 + side);
		CONTROL("route add default as %s", name);
		CONTROL("gtt add %.8s network %s target %u", node_titles[side], name, 1 + side);
		CONTROL("gtt add %.8s network %s target %u", node_titles[!side], name,
			translates ? STP_PC : 1 + !side);
	}
	nodes_await_links();
	cost = cost_of(load);
	nodes_destroy();
	return cost;
}

void run_relay(unsigned int exchanges)
{
	struct workload load = { &af_tcap, WINDOW_MAX, exchanges, .titles = true }, bare;
	double direct, tcap, screened, sctp, osmo;
	pid_t stp;

	nodes_create(DIRECT);
	direct = cost_of(load);
	bare = alike(load, &bare_sctp);
	nodes_destroy();
	sctp = -cost_of(bare);
	bare.forwarded = true;
	sctp += cost_of(bare);

	create_relay();
	tcap = cost_through_stp(load, true) - direct;
	add_rules();
	screened = cost_through_stp(load, true) - direct;
	check_all_were_judged(exchanges);
	CONTROL("network delete stp");

	stp = start_osmo_stp(&load);
	osmo = cost_through_stp(load, false) - direct;
	stop_server(stp);

	printf("\nInstructions that a third node adds to an exchange, %u in flight\n", WINDOW_MAX);
	print_row("a bare SCTP forwarder in user space", sctp, 1, 0);
	print_row("a relay that translates, against that", tcap, tcap / sctp, 0);
	print_row("the same, against 24,000", tcap, tcap / ADDED_MAX, 1);
	print_row("with 100 rules and 100,000 prefixes", screened, screened / tcap, 1.15);
	print_row("osmo-stp, against the relay", osmo, osmo / tcap, -4);
	record("relay", "tcap", tcap);
	record("relay", "screened", screened);
	record("relay", "sctp", sctp);
	record("relay", "osmo", osmo);
}
