/* SPDX-License-Identifier: GPL-2.0 */
/* The peer: TCAP messages to and from the stack under test, over SCCP. */
#ifndef CONFORM_TCAP_PEER_H
#define CONFORM_TCAP_PEER_H

#include "association.h"
#include "sccp.h"

#define PEER_QUEUE_MAX	1024

/* A whole SCCP message. Both addresses have a point code, if only the label's. */
struct packet {
	struct packet	*next;
	struct unitdata	unitdata;	/* its data is @octets */
	bool		unreadable;	/* then @octets is all of SCCP's */
	uint32_t	dpc;
	uint8_t		sls;
	struct octets	octets;
};

struct peer {
	struct association	association;
	struct sccp_layout	layout;
	struct tcap_addr	address, stack_address;

	struct packet		*queue;		/* received, and not yet taken */
	unsigned int		queued;
	struct packet		*partial;	/* its last segment is to come */
	uint32_t		reference;
	unsigned int		tests_unanswered;
};

/* After a failure, association.error says why. */
bool peer_send(struct peer *peer, const struct unitdata *unitdata);
/* Reads until the queue has a packet. */
enum arrival peer_await(struct peer *peer, int64_t deadline);
/*
 * Returns once the stack has dealt with all that was sent, and what it had to
 * say is in the queue. That holds for a stack that works strictly in order.
 */
bool peer_settle(struct peer *peer, int64_t deadline);

/*
 * Answers heartbeats and queues what comes, until the deadline or until @fd,
 * which may be -1, can be read. Returns false for a signal.
 */
bool peer_idle(struct peer *peer, int fd, int64_t deadline);

/* Takes the first packet off the queue, for the caller to free. */
struct packet *peer_take(struct peer *peer);
void peer_flush(struct peer *peer);

#endif
