/* SPDX-License-Identifier: GPL-2.0 */
/* What M3UA offers to the layers above it: the MTP service. */
#ifndef TCAP_M3UA_MTP_H
#define TCAP_M3UA_MTP_H

#include <linux/tcap_netlink.h>
#include <linux/wait.h>

#include "codec/m3ua.h"

struct m3ua_link;
struct tcap_network;

/* The links on which a sender has left messages waiting for more. */
struct m3ua_batch {
	DECLARE_BITMAP(links, TCAP_LINKS_MAX);
	bool held;
};

/**
 * struct m3ua_transfer - messages that leave together or not at all
 * @label: their routing label
 * @count: how many there are
 * @size: no message is larger
 * @write: writes message @i straight into a queue, and returns its size
 * @batch: more will follow, so hold these back for bundling; or NULL
 * @no_retry: the sender cannot wait, so a full link may use its reserve
 * @importance: refuse them if the destination's congestion is above this
 */
struct m3ua_transfer {
	struct m3ua_label label;
	unsigned int count;
	unsigned int size;
	unsigned int (*write)(const struct m3ua_transfer *transfer, unsigned int i, u8 *to);
	struct m3ua_batch *batch;
	bool no_retry;
	u8 importance;
};

/* No congestion refuses a transfer of this importance. */
#define M3UA_IMPORTANCE_TOP	8

/**
 * struct m3ua_reader - a thread that reads associations itself, sparing a worker
 * @pending: the links that were left to it
 * @wait: where it sleeps
 * @absent: it let a link wait, and has not been back since
 */
struct m3ua_reader {
	DECLARE_BITMAP(pending, TCAP_LINKS_MAX);
	wait_queue_head_t *wait;
	bool absent;
};

static inline bool m3ua_reader_has_work(const struct m3ua_reader *reader)
{
	unsigned long any = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(reader->pending); i++)
		any |= READ_ONCE(reader->pending[i]);
	return any;
}

static inline void m3ua_reader_arrive(struct m3ua_reader *reader)
{
	if (unlikely(READ_ONCE(reader->absent)))
		WRITE_ONCE(reader->absent, false);
}

void m3ua_reader_offer(struct m3ua_link *link, struct m3ua_reader *reader);
void m3ua_reader_drain(struct tcap_network *network, struct m3ua_reader *reader);
void m3ua_reader_withdraw(struct tcap_network *network, struct m3ua_reader *reader);

/* After -EAGAIN, tcap_sockets_wake_senders() says when to try again. */
int m3ua_send(struct tcap_network *network, const struct m3ua_transfer *transfer);
void m3ua_flush_batch(struct tcap_network *network, struct m3ua_batch *batch);
bool m3ua_is_reachable(struct tcap_network *network, u32 pc);
bool m3ua_next_concerned(struct tcap_network *network, unsigned long *cursor, u32 *pc);

int m3ua_layer_create(struct tcap_network *network);
void m3ua_layer_stop(struct tcap_network *network);
void m3ua_layer_destroy(struct tcap_network *network);

#endif
