/* SPDX-License-Identifier: GPL-2.0 */
/* The tester's end of an M3UA association (RFC 4666): an ASP, or a gateway that listens. */
#ifndef CONFORM_TCAP_ASSOCIATION_H
#define CONFORM_TCAP_ASSOCIATION_H

#include <netdb.h>
#include <poll.h>

#include "conform/result.h"
#include "octets.h"

#define M3UA_PORT		"2905"
#define NO_ROUTING_CONTEXT	(-1)

struct association {
	/* Given by the caller. */
	const struct addrinfo	*remote, *local;	/* an ASP's @local may be NULL */
	int64_t			routing_context;
	uint8_t			network_indicator;
	struct result		*result;		/* whose capture it fills, or NULL */

	int			fd;			/* -1 while closed */
	int			listener;		/* -1 for an ASP */
	char			error[160];		/* why the last call failed */
	uint32_t		frames[2];		/* captured in each direction */
	struct octets		received;
};

/* An SCCP message and its routing label. */
struct transfer {
	uint32_t	opc, dpc;
	uint8_t		sls;
	struct view	data;
};

enum arrival {
	ARRIVAL_NONE,		/* not by the deadline */
	ARRIVAL_MESSAGE,
	ARRIVAL_FAILURE,
};

/* Makes it a gateway. */
bool association_listen(struct association *association);
/* Deadlines are values of monotonic_ms(). A failure closes the association. */
bool association_open(struct association *association, int64_t deadline);
void association_close(struct association *association);
bool association_send(struct association *association, const struct transfer *transfer,
		      bool captured);
/* The data lasts until the next call. */
enum arrival association_receive(struct association *association, int64_t deadline,
				 struct transfer *transfer);
void association_capture_received(struct association *association);

/* poll(2) with a deadline. */
int poll_until(struct pollfd *entries, size_t count, int64_t deadline);

#endif
