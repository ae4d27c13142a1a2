// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "node.h"
#include "output.h"

#define ATTEMPT_INTERVAL_MS	1000
#define FRAMES_PER_TURN		256

static bool fits_address(const char *path)
{
	struct sockaddr_un address;

	return strlen(path) < sizeof(address.sun_path);
}

/* Returns the descriptor. */
static int open_socket(const char *path, bool listening)
{
	struct sockaddr_un address = { AF_UNIX };
	const struct sockaddr *generic = (const struct sockaddr *)&address;
	int fd, err;

	if (!fits_address(path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path) + 1);
	fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	if (listening ? !bind(fd, generic, sizeof(address)) && !listen(fd, 1) :
			!connect(fd, generic, sizeof(address)))
		return fd;
	err = -errno;
	close(fd);
	return err;
}

/* A socket that a process left behind when it died is replaced. Nothing else is. */
static int open_listener(const char *path)
{
	int fd = open_socket(path, true), probe;
	struct stat status;

	if (fd != -EADDRINUSE || lstat(path, &status) || !S_ISSOCK(status.st_mode))
		return fd;
	probe = open_socket(path, false);
	if (probe >= 0)
		close(probe);
	return probe != -ECONNREFUSED || unlink(path) ? fd : open_socket(path, true);
}

static int open_path(const struct port *port)
{
	int fd;

	if (port->kind == PORT_CONNECT)
		return open_socket(port->path, false);
	fd = open(port->path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

static void report_error(struct port *port, int err)
{
	struct json_object *record;

	if (err == port->last_error)
		return;
	port->last_error = err;
	record = record_new("link-error");
	json_set_string(record, "link", port->name);
	json_set_string(record, "reason", err == -EPIPE ? "closed by the peer" : strerror(-err));
	record_print(port->node, record);
}

/* @fd may be an error. */
static void attach(struct port *port, int fd)
{
	int err = fd < 0 ? fd : qsig_link_attach(port->link, fd);

	port->next_attempt = node_clock(port->node) + ATTEMPT_INTERVAL_MS;
	if (!err) {
		port->fd = fd;
		port->last_error = 0;
		return;
	}
	if (fd >= 0)
		close(fd);
	report_error(port, err);
}

/* Finds what is wrong with the port before there is a link, which cannot be taken back. */
static int prepare(struct port *port)
{
	switch (port->kind) {
	case PORT_LISTEN:
		port->listener = open_listener(port->path);
		return port->listener < 0 ? port->listener : 0;
	case PORT_CONNECT:
		return fits_address(port->path) ? 0 : -ENAMETOOLONG;
	case PORT_DEVICE:
		port->fd = open_path(port);
		return port->fd < 0 ? port->fd : qsig_check_descriptor(port->fd);
	default:
		for (unsigned int i = 0; i < port->node->port_count; i++)
			if (port->node->ports[i]->fd == port->fd)
				return -EADDRINUSE;
		return qsig_check_descriptor(port->fd);
	}
}

int port_add(struct node *node, struct port *port, struct qsig_link_config config)
{
	int err, fd;

	port->node = node;
	port->listener = -1;
	config.context = port;
	err = prepare(port) ?: qsig_link_add(node->pinx, &config, &port->link);
	if (err) {
		if (port->kind == PORT_INHERITED)
			port->fd = -1;
		port_free(port);
		return err;
	}
	node->ports[node->port_count++] = port;
	fd = port->fd;
	port->fd = -1;
	if (fd >= 0)
		attach(port, fd);
	else if (port->kind == PORT_CONNECT)
		attach(port, open_path(port));
	return 0;
}

void port_free(struct port *port)
{
	if (port->fd >= 0)
		close(port->fd);
	if (port->listener >= 0) {
		unlink(port->path);
		close(port->listener);
	}
	free(port->path);
	free(port);
}

struct port *port_by_name(const struct node *node, const char *name)
{
	for (unsigned int i = 0; i < node->port_count; i++)
		if (!strcasecmp(node->ports[i]->name, name))
			return node->ports[i];
	return NULL;
}

int port_timeout(const struct port *port)
{
	uint64_t now = node_clock(port->node);

	if (port->fd >= 0 || (port->kind != PORT_DEVICE && port->kind != PORT_CONNECT))
		return -1;
	return port->next_attempt > now ? port->next_attempt - now : 0;
}

void port_run(struct port *port)
{
	int result = 1, fd;

	for (int i = 0; port->fd >= 0 && result > 0 && i < FRAMES_PER_TURN; i++)
		result = qsig_link_input(port->link);
	if (result < 0) {
		close(port->fd);
		port->fd = -1;
		report_error(port, result == -ECONNRESET ? -EPIPE : result);
	}

	/* The peer that is there keeps the link. */
	fd = port->listener < 0 ? -1 : accept4(port->listener, NULL, NULL, SOCK_CLOEXEC);
	if (fd >= 0 && port->fd >= 0)
		close(fd);
	else if (fd >= 0)
		attach(port, fd);
	else if (!port_timeout(port))
		attach(port, open_path(port));
}
