// SPDX-License-Identifier: GPL-2.0
/* Sets the module up as an operator would, with every default left on. */
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "nodes.h"

#define PORT		2905
#define SSN		6
#define PATIENCE_MS	60000

const char *const node_names[] = { "client", "server" };
const char *const node_titles[] = { "491710000001", "491720000002" };

static unsigned int point_code(enum side side, unsigned int pair)
{
	return 1 + side + 2 * pair;
}

static struct json_object *first_of(const char *command, const char *name,
				    struct control_reply *reply)
{
	if (control_run(reply, "%s %s0", command, name))
		errx(EXIT_FAILURE, "%s", reply->error);
	return json_object_array_get_idx(reply->json, 0);
}

static size_t count_links(const char *filter)
{
	struct control_reply reply;
	size_t count;

	if (control_run(&reply, "link show %s", filter))
		errx(EXIT_FAILURE, "%s", reply.error);
	count = json_object_array_length(reply.json);
	json_object_put(reply.json);
	return count;
}

static void create_node(enum side side, enum layout layout)
{
	const char *name = node_names[side];

	CONTROL("network add %s variant %s point-code %u point-code %u", name,
		layout == DIRECT_ANSI ? "ansi" : "itu", point_code(side, 0), point_code(side, 1));
	CONTROL("network set %s max-dialogues %u socket-dialogues %u guard-timer 1440min", name,
		HELD_MAX + WINDOW_MAX, HELD_MAX + WINDOW_MAX);
	for (unsigned int pair = 0; pair < PAIRS_MAX; pair++) {
		CONTROL("link add %s%u network %s local 127.0.0.1 remote 127.0.0.1 %s %u", name,
			pair, name, side == SERVER ? "listen local-port" : "remote-port",
			PORT + pair);
		if (layout == LOADSHARE)
			continue;
		CONTROL("as add %s%u link %s%u", name, pair, name, pair);
		CONTROL("route add %u as %s%u", point_code(!side, pair), name, pair);
	}
	if (layout == LOADSHARE) {
		CONTROL("as add %s0 mode loadshare link %s0 link %s1", name, name, name);
		CONTROL("route add %u as %s0", point_code(!side, 0), name);
		CONTROL("network set %s max-dialogues %u", name, (PAIRS_MAX + 1) * WINDOW_MAX);
	}
	CONTROL("gtt add %.8s network %s target %u", node_titles[!side], name,
		point_code(!side, 0));
	CONTROL("gtt add %.8s network %s target %u", node_titles[side], name, point_code(side, 0));
}

void enter_namespace(void)
{
	struct ifreq loopback = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	int fd = unshare(CLONE_NEWNET) ?: socket(AF_INET, SOCK_DGRAM, 0);

	if (fd < 0 || ioctl(fd, SIOCSIFFLAGS, &loopback))
		err(EXIT_FAILURE, "cannot make a network namespace");
	close(fd);
}

void nodes_create(enum layout layout)
{
	create_node(SERVER, layout);
	create_node(CLIENT, layout);
	nodes_await_links();
}

void nodes_await_links(void)
{
	for (int waited = 0; count_links("state active") < count_links(""); waited += 10) {
		if (waited > PATIENCE_MS)
			errx(EXIT_FAILURE, "the links do not come up");
		usleep(10000);
	}
}

FILE *nodes_extend(void)
{
	/* NOLINTNEXTLINE(cert-env33-c): the command is a constant. */
	FILE *file = popen("(tcapctl save && cat) | tcapctl apply - >/dev/null", "w");

	if (!file)
		err(EXIT_FAILURE, "cannot run tcapctl");
	return file;
}

void nodes_apply(FILE *file)
{
	if (pclose(file))
		errx(EXIT_FAILURE, "cannot add the rules");
}

/* Prefixes as long as those in use, which match nothing. */
void nodes_add_title_rules(unsigned int count, enum side side)
{
	FILE *file = nodes_extend();

	for (unsigned int i = 0; i < count; i++)
		fprintf(file, "gtt add 3%07u network %s target %u\n", i, node_names[side],
			point_code(!side, 0));
	nodes_apply(file);
}

void nodes_add_prefixes(unsigned int count, enum side side)
{
	FILE *file = nodes_extend();

	for (unsigned int i = 0; i < count; i++)
		fprintf(file, "prefix add 3%07u set barred network %s\n", i, node_names[side]);
	fprintf(file, "screen add 1 network %s calling @barred drop\n", node_names[side]);
	nodes_apply(file);
}

void nodes_destroy(void)
{
	CONTROL("network delete client");
	CONTROL("network delete server");
}

unsigned int nodes_message_size(enum side side)
{
	struct json_object *counters;
	struct control_reply reply;
	int64_t octets, messages;

	counters = json_object_object_get(first_of("stats link", node_names[side], &reply),
					  "counters");
	octets = json_object_get_int64(json_object_object_get(counters, "tx_octets"));
	messages = json_object_get_int64(json_object_object_get(counters, "tx_data"));
	json_object_put(reply.json);
	return messages ? (octets + messages / 2) / messages : 0;
}

struct tcap_addr node_address(const struct workload *load, enum side side)
{
	unsigned int pair = load->one_ssn ? 0 : load->pair;
	char text[TCAP_TEXT_SIZE];
	struct tcap_addr addr;

	if (load->titles)
		snprintf(text, sizeof(text), "gt=%s,ssn=%u", node_titles[side], SSN);
	else if (load->loopback)
		snprintf(text, sizeof(text), "pc=%u,ssn=%u", point_code(CLIENT, side), SSN);
	else
		snprintf(text, sizeof(text), "pc=%u,ssn=%u", point_code(side, pair), SSN + pair);
	if (tcap_parse_addr(text, load->ansi ? TCAP_PC_ANSI : TCAP_PC_ITU, &addr))
		errx(EXIT_FAILURE, "a wrong address: %s", text);
	return addr;
}

static int prefer_own_link(int fd, const struct workload *load)
{
	char name[TCAP_NAME_SIZE];
	int len = snprintf(name, sizeof(name), "%s%u", node_names[SERVER], load->pair);

	return setsockopt(fd, SOL_TCAP, TCAP_PREFER_LINK, name, len) ? -errno : 0;
}

int node_socket(const struct workload *load, enum side side)
{
	struct tcap_addr own = node_address(load, side), server = node_address(load, SERVER);
	int fd = tcap_client(node_names[load->loopback ? CLIENT : side], &own, 0), error = fd;

	if (fd >= 0 && side == CLIENT)
		error = tcap_connect(fd, &server);
	else if (fd >= 0)
		error = tcap_set_option(fd, TCAP_REUSEPORT, load->one_ssn) ?:
			listen(fd, 0) ? -errno : 0;
	if (error >= 0 && side == SERVER && load->keep_to_link)
		error = prefer_own_link(fd, load);
	if (error < 0)
		errx(EXIT_FAILURE, "the %s's socket: %s", node_names[side], tcap_strerror(error));
	return fd;
}
