/* SPDX-License-Identifier: GPL-2.0 */
/* Where a link's descriptor comes from, and comes from again once it is lost. */
#ifndef PINX_PORT_H
#define PINX_PORT_H

#include <qsig/qsig.h>

#define PORT_NAME_MAX	31

enum port_kind {
	PORT_DEVICE,
	PORT_CONNECT,
	PORT_LISTEN,
	PORT_INHERITED,
};

struct port {
	struct node *node;
	struct qsig_link *link;
	char name[PORT_NAME_MAX + 1];
	enum port_kind kind;
	char *path;
	int fd, listener;
	uint64_t next_attempt;
	int last_error;		/* reported once, however often it recurs */
};

/* Takes @port, of which @name, @kind and @path or @fd are set. */
int port_add(struct node *node, struct port *port, struct qsig_link_config config);
void port_free(struct port *port);
struct port *port_by_name(const struct node *node, const char *name);

/* Milliseconds until port_run() wants to open it again, or -1. */
int port_timeout(const struct port *port);
void port_run(struct port *port);

#endif
