// SPDX-License-Identifier: GPL-2.0
/* The commands of qsig-pinx. Its ports are replaced, so that no path is ever opened. */

#include <fcntl.h>
#include <unistd.h>

#include "fuzz/fuzz.h"
#include "lib/check.h"
#include "qsig/pinx/command.h"
#include "qsig/pinx/output.h"

#define LINES_MAX	40
#define CLOCK_MAX_MS	300000

static uint64_t read_clock(void *node)
{
	return node_clock(node);
}

int port_add(struct node *node, struct port *port, struct qsig_link_config config)
{
	config.context = port;
	port->node = node;
	port->fd = CHECK_CALL(open("/dev/null", O_RDWR));
	CHECK_EQ(0, qsig_link_add(node->pinx, &config, &port->link));
	CHECK_EQ(0, qsig_link_attach(port->link, port->fd));
	node->ports[node->port_count++] = port;
	return 0;
}

struct port *port_by_name(const struct node *node, const char *name)
{
	return node->port_count && !strcmp(name, node->ports[0]->name) ? node->ports[0] : NULL;
}

/* A day of retries on a dead link is slow, and shows nothing new. */
void port_run(struct port *port)
{
	if (node_clock(port->node) > CLOCK_MAX_MS)
		qsig_link_attach(port->link, -1);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	struct node node = { .manual_clock = true, .json = size & 1 };
	const struct qsig_callbacks callbacks = { handle_event, read_clock, NULL, &node };
	char *text = must(strndup((const char *)data, size)), *rest = text;
	static FILE *silenced;

	silenced = silenced ?: freopen("/dev/null", "w", stdout);
	node.pinx = must(qsig_pinx_new(&callbacks));
	for (int i = 0; rest && i < LINES_MAX; i++)
		command_run(&node, strsep(&rest, "\n"), NULL, 0);
	qsig_pinx_free(node.pinx);
	while (node.port_count--) {
		close(node.ports[node.port_count]->fd);
		free(node.ports[node.port_count]->path);
		free(node.ports[node.port_count]);
	}
	free(text);
	return 0;
}
