// SPDX-License-Identifier: GPL-2.0
/*
 * Every message is written into its link's queue and sent from there.
 *
 * SCTP can be told that more follows (MSG_MORE), but not that nothing did after
 * all. So a batch collects here, and goes to SCTP once its last message is
 * known. The queue also keeps segments together when SCTP fills up among them,
 * and has a reserve for what the kernel sends of its own accord.
 *
 * Management has a stream of its own, and would overtake DATA. So a message that
 * ends the peer's duty to take DATA is a barrier: it waits until that is acknowledged.
 */

#include "association.h"
#include "core/trace.h"
#include "reader.h"
#include "sctp.h"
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
	u32 tag;	/* on stream 0: whether it is a barrier */
	u8 msg[];
};

static unsigned int m3ua_queued_size(unsigned int len)
{
	return sizeof(struct m3ua_queued) + ALIGN(len, 4);
}

static struct m3ua_queued *m3ua_queued_at(const struct m3ua_transport *transport,
					  unsigned int offset)
{
	return (struct m3ua_queued *)(transport->tx_buf + offset);
}

static noinline bool m3ua_tx_compact(struct m3ua_transport *transport, unsigned int size)
{
	if (transport->tx_tail - transport->tx_head + size > M3UA_TX_QUEUE)
		return false;
	memmove(transport->tx_buf, transport->tx_buf + transport->tx_head,
		transport->tx_tail - transport->tx_head);
	transport->tx_tail -= transport->tx_head;
	transport->tx_head = 0;
	return true;
}

static __always_inline bool m3ua_tx_make_room(struct m3ua_transport *transport, unsigned int size)
{
	return likely(transport->tx_tail + size <= M3UA_TX_QUEUE) ||
	       m3ua_tx_compact(transport, size);
}

static __always_inline void m3ua_tx_commit(struct m3ua_transport *transport,
					   struct m3ua_queued *queued, enum m3ua_type type,
					   u16 stream, unsigned int len)
{
	queued->len = len;
	queued->stream = stream;
	transport->tx_tail += m3ua_queued_size(len);
	m3ua_count(transport, type == M3UA_DATA ? TCAP_LINK_STAT_tx_data :
						  TCAP_LINK_STAT_tx_management, 1);
	m3ua_count(transport, TCAP_LINK_STAT_tx_octets, len);
	trace_tcap_m3ua(transport->network, transport->name, true, type, stream, len);
}

/* SCTP never calls sk_write_space. It wakes the socket's queue for each chunk that it frees. */
static int m3ua_tx_got_room(wait_queue_entry_t *wait, unsigned int mode, int flags, void *key)
{
	struct m3ua_transport *transport = container_of(wait, struct m3ua_transport, room_wait);
	const struct sock *sk = transport->sock->sk;

	if (READ_ONCE(sk->sk_wmem_queued) <= READ_ONCE(sk->sk_sndbuf) / 2)
		queue_work(tcap_wq, &transport->io_work);
	return 0;
}

static void m3ua_tx_end_stall(struct m3ua_transport *transport)
{
	if (test_and_clear_bit(M3UA_FULL, &transport->flags))
		remove_wait_queue(sk_sleep(transport->sock->sk), &transport->room_wait);
}

static void m3ua_tx_stall(struct m3ua_transport *transport, int err)
{
	if (err != -EAGAIN && err != -ENOMEM && err != -ENOBUFS) {
		m3ua_association_fail(transport);
		return;
	}
	if (!test_and_set_bit(M3UA_FULL, &transport->flags)) {
		m3ua_count(transport, TCAP_LINK_STAT_tx_full, 1);
		init_waitqueue_func_entry(&transport->room_wait, m3ua_tx_got_room);
		add_wait_queue(sk_sleep(transport->sock->sk), &transport->room_wait);
		/* The tick tries once more, in case the room came before that. */
		m3ua_association_kick(transport);
	}
}

/* SCTP holds back what it got with MSG_MORE, even if that fills its buffer. */
static bool m3ua_tx_has_room_for_more(const struct m3ua_transport *transport)
{
	return sk_stream_wspace(transport->sock->sk) > M3UA_TX_HEADROOM;
}

static bool m3ua_tx_is_settled(struct m3ua_transport *transport)
{
	if (!READ_ONCE(transport->sock->sk->sk_wmem_queued))
		transport->tx_unsettled = false;
	return !transport->tx_unsettled;
}

/* What SCTP does not take stays queued: to be tried again, or to be given back. */
static void m3ua_tx_push(struct m3ua_transport *transport)
{
	struct m3ua_queued *queued;
	unsigned int next;
	bool more;
	int err;

	if (test_bit(M3UA_HELD, &transport->flags))
		clear_bit(M3UA_HELD, &transport->flags);
	while (transport->tx_head != transport->tx_tail) {
		queued = m3ua_queued_at(transport, transport->tx_head);
		if (likely(queued->stream))
			transport->tx_unsettled = true;
		else if (queued->tag && !m3ua_tx_is_settled(transport))
			return m3ua_tx_stall(transport, -EAGAIN);

		next = transport->tx_head + m3ua_queued_size(queued->len);
		more = next != transport->tx_tail && m3ua_queued_at(transport, next)->stream &&
		       m3ua_tx_has_room_for_more(transport);
		err = m3ua_sctp_send(&transport->tx_io, transport->sock->sk, queued->stream,
				     queued->tag, queued->msg, queued->len, more);
		if (unlikely(err < 0))
			return m3ua_tx_stall(transport, err);
		transport->tx_head = next;
	}
	transport->tx_head = 0;
	transport->tx_tail = 0;

	if (unlikely(m3ua_transport_is_full(transport))) {
		m3ua_tx_end_stall(transport);
		m3ua_ind_room(transport->network);
	}
}

static void m3ua_tx_hold(struct m3ua_transport *transport, struct tcap_batch *batch)
{
	__set_bit(transport->slot, batch->links);
	batch->held = true;
	/* The batch may never end: sendmmsg() can fail without telling us. */
	if (!test_bit(M3UA_HELD, &transport->flags))
		m3ua_watch(transport, M3UA_HELD);
}

static void m3ua_tx_write_data(struct m3ua_transport *transport, struct m3ua_data_header header,
			       const struct m3ua_transfer *transfer, unsigned int i)
{
	struct m3ua_queued *queued = m3ua_queued_at(transport, transport->tx_tail);
	u8 *pos = m3ua_open(queued->msg, M3UA_DATA), *data;

	if (header.appearance != TCAP_UNSET)
		pos = m3ua_put_word(pos, M3UA_TAG_APPEARANCE, header.appearance);
	if (header.context != TCAP_UNSET)
		pos = m3ua_put_word(pos, M3UA_TAG_CONTEXT, header.context);
	data = m3ua_put_label(pos + 4, &transfer->label);
	pos = m3ua_wrap(pos, M3UA_TAG_DATA, data + transfer->write(transfer, i, data));

	queued->tag = header.tag;
	/* Stream 0 is for management (RFC 4666 1.4.7). */
	m3ua_tx_commit(transport, queued, M3UA_DATA,
		       1 + transfer->label.sls % (transport->out_streams - 1U),
		       m3ua_close(queued->msg, pos));
}

static bool m3ua_tx_is_open(const struct m3ua_transport *transport)
{
	return transport->out_streams && !test_bit(M3UA_BROKEN, &transport->flags);
}

/* One that has just failed counts as full: its queue is about to change over. */
int m3ua_transport_send_data(struct m3ua_transport *transport, struct m3ua_data_header header,
			     const struct m3ua_transfer *transfer, bool use_reserve)
{
	unsigned int size = transfer->count * m3ua_queued_size(M3UA_DATA_OVERHEAD + transfer->size);
	int err = -EAGAIN;
	unsigned int i;
	bool full;

	mutex_lock(&transport->tx_lock);
	full = READ_ONCE(transport->flags) & (BIT(M3UA_FULL) | BIT(M3UA_BROKEN));
	if (unlikely(!transport->out_streams || (full && !use_reserve) ||
		     !m3ua_tx_make_room(transport, size)))
		goto unlock;

	for (i = 0; i < transfer->count; i++)
		m3ua_tx_write_data(transport, header, transfer, i);
	err = 0;
	if (unlikely(full))
		goto unlock;
	if (transfer->batch && transport->tx_tail < M3UA_TX_BATCH)
		m3ua_tx_hold(transport, transfer->batch);
	else
		m3ua_tx_push(transport);
unlock:
	mutex_unlock(&transport->tx_lock);
	return err;
}

/* Any message but DATA. */
void m3ua_transport_send(struct m3ua_transport *transport, const u8 *msg, unsigned int len)
{
	enum m3ua_type type = tcap_get_be16(msg + 2);
	struct m3ua_queued *queued;

	mutex_lock(&transport->tx_lock);
	if (m3ua_tx_is_open(transport) && m3ua_tx_make_room(transport, m3ua_queued_size(len))) {
		queued = m3ua_queued_at(transport, transport->tx_tail);
		memcpy(queued->msg, msg, len);
		queued->tag = type == M3UA_ASPIA || type == M3UA_ASPIA_ACK || type == M3UA_ASPDN ||
			      type == M3UA_ASPDN_ACK;
		m3ua_tx_commit(transport, queued, type, 0, len);
		if (type == M3UA_ERR)
			m3ua_count(transport, TCAP_LINK_STAT_tx_errors, 1);
		m3ua_tx_push(transport);
	} else if (m3ua_tx_is_open(transport)) {
		tcap_drop(transport->network, TCAP_STAT_drop_reply_unsent);
	}
	mutex_unlock(&transport->tx_lock);
}

void m3ua_tx_flush(struct m3ua_transport *transport)
{
	mutex_lock(&transport->tx_lock);
	if (m3ua_tx_is_open(transport))
		m3ua_tx_push(transport);
	mutex_unlock(&transport->tx_lock);
}

void m3ua_flush_batch(struct tcap_network *network, struct tcap_batch *batch)
{
	struct m3ua_transport *transport;
	unsigned int slot;

	for_each_set_bit(slot, batch->links, TCAP_LINKS_MAX) {
		transport = tcap_dereference(network, network->m3ua->transports[slot]);
		if (transport && test_bit(M3UA_HELD, &transport->flags))
			m3ua_tx_flush(transport);
	}
	if (batch->loopback)
		queue_work(tcap_wq, batch->loopback);
	*batch = (struct tcap_batch){};
}

/* Whether the peer has acknowledged all DATA, and SCTP has taken the rest. */
bool m3ua_transport_is_drained(struct m3ua_transport *transport)
{
	bool drained;

	mutex_lock(&transport->tx_lock);
	drained = m3ua_tx_is_open(transport) && transport->tx_head == transport->tx_tail &&
		  m3ua_tx_is_settled(transport);
	mutex_unlock(&transport->tx_lock);
	return drained;
}

/* An orderly end: both SCTPs deliver what they have. */
void m3ua_transport_shut(struct m3ua_transport *transport)
{
	mutex_lock(&transport->tx_lock);
	if (m3ua_tx_is_open(transport))
		m3ua_sctp_shut(transport->sock);
	transport->out_streams = 0;
	mutex_unlock(&transport->tx_lock);
}

/* What was meant for the old association must not reach a new one. Under rx_lock. */
void m3ua_tx_reset(struct m3ua_transport *transport, u16 out_streams)
{
	const struct m3ua_queued *queued;

	mutex_lock(&transport->tx_lock);
	while (transport->tx_head != transport->tx_tail) {
		queued = m3ua_queued_at(transport, transport->tx_head);
		transport->tx_head += m3ua_queued_size(queued->len);
		if (queued->stream)
			m3ua_association_return(transport,
						(struct tcap_view){ queued->msg, queued->len },
						queued->tag, false);
	}
	transport->tx_unsettled = false;
	transport->tx_head = 0;
	transport->tx_tail = 0;
	transport->out_streams = out_streams;
	clear_bit(M3UA_HELD, &transport->flags);
	m3ua_tx_end_stall(transport);
	mutex_unlock(&transport->tx_lock);
	m3ua_ind_room(transport->network);
}
