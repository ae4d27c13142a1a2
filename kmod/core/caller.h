/* SPDX-License-Identifier: GPL-2.0 */
/* What a thread takes down through the layers to the links. Those between only pass it on. */
#ifndef TCAP_CORE_CALLER_H
#define TCAP_CORE_CALLER_H

#include <linux/atomic.h>
#include <linux/tcap_netlink.h>
#include <linux/types.h>

/**
 * struct tcap_batch - where a sender has left messages waiting for more
 * @links: the slots of those links
 * @loopback: delivers the messages to the node itself, if there are any
 * @held: there is something to flush
 */
struct tcap_batch {
	DECLARE_BITMAP(links, TCAP_LINKS_MAX);
	struct work_struct *loopback;
	bool held;
};

/**
 * struct tcap_reader - a thread that reads associations itself, sparing a worker
 * @pending: the links that were left to it
 * @pending_words: a bit for each word of those that may not be zero
 * @wq: where it waits, in whichever way
 * @sleepers: the threads asleep in recvmsg(), which alone are sure to be idle
 * @favours: messages that it has read since the last one of its own
 * @absent: it let a link wait, and has not been back since
 */
struct tcap_reader {
	DECLARE_BITMAP(pending, TCAP_LINKS_MAX);
	unsigned long pending_words;
	struct socket_wq *wq;
	atomic_t sleepers;
	unsigned int favours;
	bool absent;
};

static inline bool tcap_reader_has_work(const struct tcap_reader *reader)
{
	return READ_ONCE(reader->pending_words);
}

static inline void tcap_reader_arrive(struct tcap_reader *reader)
{
	if (unlikely(READ_ONCE(reader->absent)))
		WRITE_ONCE(reader->absent, false);
}

#endif
