// SPDX-License-Identifier: GPL-2.0
/*
 * Every message is written into its link's queue and sent from there.
 *
 * SCTP can be told that more follows (MSG_MORE), but not that nothing did after
 * all. So a batch collects here, and goes to SCTP once its last message is
 * known. The queue also keeps segments together when SCTP fills up among them,
 * and has a reserve for what the kernel sends of its own accord.
 */

#include "as.h"
#include "rx.h"
#include "sctp_io.h"
#include "socket/table.h"
#include "trace.h"
#include "tx.h"

/* A longer batch is sent in parts. */
#define M3UA_TX_BATCH	16384
/* More of SCTP's buffer than any one message takes, with its fragments' overhead. */
#define M3UA_TX_HEADROOM	(4 * M3UA_RX_MAX)
/* Header, Network Appearance, Routing Context, Protocol Data, padding. */
#define M3UA_DATA_OVERHEAD	(M3UA_HEADER_SIZE + 8 + 8 + 4 + M3UA_LABEL_SIZE + 3)

struct m3ua_queued {
	u16 len;
	u16 stream;
	u8 msg[];
};

static unsigned int m3ua_queued_size(unsigned int len)
{
	return sizeof(struct m3ua_queued) + ALIGN(len, 4);
}

static struct m3ua_queued *m3ua_queued_at(const struct m3ua_link *link, unsigned int offset)
{
	return (struct m3ua_queued *)(link->tx_buf + offset);
}

static noinline bool m3ua_tx_compact(struct m3ua_link *link, unsigned int size)
{
	if (link->tx_tail - link->tx_head + size > M3UA_TX_QUEUE)
		return false;
	memmove(link->tx_buf, link->tx_buf + link->tx_head, link->tx_tail - link->tx_head);
	link->tx_tail -= link->tx_head;
	link->tx_head = 0;
	return true;
}

static __always_inline bool m3ua_tx_make_room(struct m3ua_link *link, unsigned int size)
{
	return likely(link->tx_tail + size <= M3UA_TX_QUEUE) || m3ua_tx_compact(link, size);
}

static __always_inline void m3ua_tx_commit(struct m3ua_link *link, struct m3ua_queued *queued,
					   enum m3ua_type type, u16 stream, unsigned int len)
{
	queued->len = len;
	queued->stream = stream;
	link->tx_tail += m3ua_queued_size(len);
	m3ua_link_count(link, type == M3UA_DATA ? TCAP_LINK_STAT_tx_data :
						  TCAP_LINK_STAT_tx_management, 1);
	m3ua_link_count(link, TCAP_LINK_STAT_tx_octets, len);
	trace_tcap_m3ua(link->network, link->name, true, type, stream, len);
}

/* SCTP never calls sk_write_space. It wakes the socket's queue for each chunk that it frees. */
static int m3ua_tx_got_room(wait_queue_entry_t *wait, unsigned int mode, int flags, void *key)
{
	struct m3ua_link *link = container_of(wait, struct m3ua_link, room_wait);
	const struct sock *sk = link->sock->sk;

	if (READ_ONCE(sk->sk_wmem_queued) <= READ_ONCE(sk->sk_sndbuf) / 2)
		queue_work(tcap_wq, &link->io_work);
	return 0;
}

static void m3ua_tx_end_stall(struct m3ua_link *link)
{
	if (test_and_clear_bit(M3UA_LINK_FULL, &link->flags))
		remove_wait_queue(sk_sleep(link->sock->sk), &link->room_wait);
}

static int m3ua_tx_stall(struct m3ua_link *link, int err)
{
	if (err != -EAGAIN && err != -ENOMEM && err != -ENOBUFS) {
		m3ua_link_break(link);
		return -EPIPE;
	}
	if (!test_and_set_bit(M3UA_LINK_FULL, &link->flags)) {
		m3ua_link_count(link, TCAP_LINK_STAT_tx_full, 1);
		init_waitqueue_func_entry(&link->room_wait, m3ua_tx_got_room);
		add_wait_queue(sk_sleep(link->sock->sk), &link->room_wait);
		/* The tick tries once more, in case the room came before that. */
		m3ua_link_kick(link);
	}
	return 0;
}

/* SCTP holds back what it got with MSG_MORE, even if that fills its buffer. */
static bool m3ua_tx_has_room_for_more(const struct m3ua_link *link)
{
	return sk_stream_wspace(link->sock->sk) > M3UA_TX_HEADROOM;
}

/* Fails only if the association is lost: what SCTP has no room for stays queued. */
static int m3ua_tx_push(struct m3ua_link *link)
{
	struct m3ua_sctp_io io = {};
	struct m3ua_queued *queued;
	unsigned int next;
	int err;

	if (test_bit(M3UA_LINK_HELD, &link->flags))
		clear_bit(M3UA_LINK_HELD, &link->flags);
	while (link->tx_head != link->tx_tail) {
		queued = m3ua_queued_at(link, link->tx_head);
		next = link->tx_head + m3ua_queued_size(queued->len);
		err = m3ua_sctp_send(&io, link->sock->sk, queued->stream, queued->msg, queued->len,
				     next != link->tx_tail && m3ua_tx_has_room_for_more(link));
		if (unlikely(err < 0))
			return m3ua_tx_stall(link, err);
		link->tx_head = next;
	}
	link->tx_head = 0;
	link->tx_tail = 0;

	if (unlikely(test_bit(M3UA_LINK_FULL, &link->flags))) {
		m3ua_tx_end_stall(link);
		tcap_sockets_wake_senders(link->network);
	}
	return 0;
}

static void m3ua_tx_hold(struct m3ua_link *link, struct m3ua_batch *batch)
{
	__set_bit(link->slot, batch->links);
	batch->held = true;
	/* The batch may never end: sendmmsg() can fail without telling us. */
	if (!test_bit(M3UA_LINK_HELD, &link->flags))
		m3ua_rx_watch(link, M3UA_LINK_HELD);
}

static void m3ua_tx_write_data(struct m3ua_link *link, const struct m3ua_member *member,
			       const struct m3ua_transfer *transfer, unsigned int i)
{
	struct m3ua_queued *queued = m3ua_queued_at(link, link->tx_tail);
	u32 appearance = READ_ONCE(member->as->settings.appearance);
	u32 context = READ_ONCE(member->tx_context);
	u8 *pos = m3ua_open(queued->msg, M3UA_DATA), *data;

	if (appearance != TCAP_UNSET)
		pos = m3ua_put_word(pos, M3UA_TAG_APPEARANCE, appearance);
	if (context != TCAP_UNSET)
		pos = m3ua_put_word(pos, M3UA_TAG_CONTEXT, context);
	data = m3ua_put_label(pos + 4, &transfer->label);
	pos = m3ua_wrap(pos, M3UA_TAG_DATA, data + transfer->write(transfer, i, data));

	/* Stream 0 is for management (RFC 4666 1.4.7). */
	m3ua_tx_commit(link, queued, M3UA_DATA,
		       1 + transfer->label.sls % (link->out_streams - 1U),
		       m3ua_close(queued->msg, pos));
}

static bool m3ua_tx_is_open(const struct m3ua_link *link)
{
	return link->out_streams && !test_bit(M3UA_LINK_BROKEN, &link->flags);
}

/* A link that has just failed gives -EAGAIN too: the routes are about to change. */
int m3ua_tx_data(const struct m3ua_member *member, const struct m3ua_transfer *transfer,
		 bool use_reserve)
{
	unsigned int size = transfer->count * m3ua_queued_size(M3UA_DATA_OVERHEAD + transfer->size);
	struct m3ua_link *link = member->link;
	int err = -EAGAIN;
	unsigned int i;
	bool full;

	mutex_lock(&link->tx_lock);
	full = test_bit(M3UA_LINK_FULL, &link->flags);
	if (unlikely(!m3ua_tx_is_open(link) || (full && !use_reserve) ||
		     !m3ua_tx_make_room(link, size)))
		goto unlock;

	for (i = 0; i < transfer->count; i++)
		m3ua_tx_write_data(link, member, transfer, i);
	err = 0;
	if (unlikely(full))
		goto unlock;
	if (transfer->batch && link->tx_tail < M3UA_TX_BATCH)
		m3ua_tx_hold(link, transfer->batch);
	else if (unlikely(m3ua_tx_push(link)))
		err = -EAGAIN;
unlock:
	mutex_unlock(&link->tx_lock);
	return err;
}

void m3ua_tx_control(struct m3ua_link *link, const u8 *msg, unsigned int len)
{
	enum m3ua_type type = tcap_get_be16(msg + 2);
	struct m3ua_queued *queued;

	mutex_lock(&link->tx_lock);
	if (m3ua_tx_is_open(link) && m3ua_tx_make_room(link, m3ua_queued_size(len))) {
		queued = m3ua_queued_at(link, link->tx_tail);
		memcpy(queued->msg, msg, len);
		m3ua_tx_commit(link, queued, type, 0, len);
		if (type == M3UA_ERR)
			m3ua_link_count(link, TCAP_LINK_STAT_tx_errors, 1);
		m3ua_tx_push(link);
	} else {
		tcap_drop(link->network, TCAP_STAT_drop_reply_unsent);
	}
	mutex_unlock(&link->tx_lock);
}

void m3ua_tx_flush(struct m3ua_link *link)
{
	mutex_lock(&link->tx_lock);
	if (m3ua_tx_is_open(link))
		m3ua_tx_push(link);
	mutex_unlock(&link->tx_lock);
}

void m3ua_flush_batch(struct tcap_network *network, struct m3ua_batch *batch)
{
	struct m3ua_link *link;
	unsigned int slot;

	for_each_set_bit(slot, batch->links, TCAP_LINKS_MAX) {
		link = tcap_dereference(network->m3ua->links[slot]);
		if (link && test_bit(M3UA_LINK_HELD, &link->flags))
			m3ua_tx_flush(link);
	}
	*batch = (struct m3ua_batch){};
}

/* What was meant for the old association must not reach a new one. */
void m3ua_tx_reset(struct m3ua_link *link, u16 out_streams)
{
	mutex_lock(&link->tx_lock);
	while (link->tx_head != link->tx_tail) {
		link->tx_head += m3ua_queued_size(m3ua_queued_at(link, link->tx_head)->len);
		tcap_drop(link->network, TCAP_STAT_drop_m3ua_link_lost);
	}
	link->tx_head = 0;
	link->tx_tail = 0;
	link->out_streams = out_streams;
	clear_bit(M3UA_LINK_HELD, &link->flags);
	m3ua_tx_end_stall(link);
	mutex_unlock(&link->tx_lock);
	tcap_sockets_wake_senders(link->network);
}
