// SPDX-License-Identifier: GPL-2.0
/* Reads messages and notifications from an association. */

#include <linux/sctp.h>

#include "association.h"
#include "rx.h"

/* Messages that one thread reads before it leaves the rest to the worker. */
#define M3UA_RX_BUDGET	128
/* Of those, how many in a row an application's thread reads for others. */
#define M3UA_RX_FAVOURS	4

const char *m3ua_source_name(const struct m3ua_transport *source)
{
	return source->name;
}

const char *m3ua_source_server(const struct m3ua_transport *source)
{
	return source->rx_server;
}

/* SCTP gives back each fragment. A message can have arrived only if its last one left. */
static void m3ua_rx_send_failed(struct m3ua_transport *transport, size_t len)
{
	const struct sctp_send_failed_event *failed = (void *)transport->rx_buf;
	const struct sctp_sndinfo *info = &failed->ssfe_info;
	u8 *whole = transport->rx_buf + M3UA_RX_MAX;
	size_t had = info->snd_flags & SCTP_DATA_FIRST_FRAG ? 0 : transport->rx_parts;

	len -= sizeof(*failed);
	transport->rx_parts = 0;
	if (!info->snd_sid || had + len > M3UA_RX_MAX)
		return;
	memcpy(whole + had, failed->ssf_data, len);
	if (info->snd_flags & SCTP_DATA_LAST_FRAG)
		m3ua_association_return(transport, (struct tcap_view){ whole, had + len },
					info->snd_context, failed->ssf_flags == SCTP_DATA_SENT);
	else
		transport->rx_parts = had + len;
}

static void m3ua_rx_notification(struct m3ua_transport *transport, size_t len)
{
	const struct sctp_assoc_change *change = (void *)transport->rx_buf;

	if (change->sac_type == SCTP_SEND_FAILED_EVENT &&
	    len >= sizeof(struct sctp_send_failed_event)) {
		m3ua_rx_send_failed(transport, len);
		return;
	}
	if (len < sizeof(*change) || change->sac_type != SCTP_ASSOC_CHANGE)
		return;
	transport->rx_parts = 0;
	if (change->sac_state == SCTP_COMM_UP || change->sac_state == SCTP_RESTART)
		m3ua_association_up(transport, change->sac_outbound_streams);
	else
		m3ua_association_lost(transport, -READ_ONCE(transport->sock->sk->sk_err));
}

/* A notification, or part of a message: SCTP delivers parts when its window is nearly shut. */
static noinline void m3ua_rx_part(struct m3ua_transport *transport, size_t len, u16 stream)
{
	unsigned int flags = transport->rx_io.msg.msg_flags;
	size_t had = transport->rx_parts, total = had + len;
	bool last = flags & MSG_EOR;
	u8 *whole = transport->rx_buf + M3UA_RX_MAX;

	if (flags & MSG_NOTIFICATION) {
		if (!transport->rx_notifying)
			m3ua_rx_notification(transport, len);
		transport->rx_notifying = !last;
		return;
	}
	transport->rx_parts = last ? 0 : min_t(size_t, total, M3UA_RX_MAX + 1);
	if (had > M3UA_RX_MAX)
		return;

	memcpy(whole + had, transport->rx_buf, min(len, M3UA_RX_MAX - had));
	if (total > M3UA_RX_MAX)
		m3ua_transport_ind_oversize(transport, (struct tcap_view){ whole, M3UA_RX_MAX });
	else if (last)
		m3ua_transport_ind_message(transport, whole, total, stream);
}

static void m3ua_rx_one(struct m3ua_transport *transport, size_t len, u16 stream)
{
	unsigned int flags = transport->rx_io.msg.msg_flags & (MSG_EOR | MSG_NOTIFICATION);

	if (likely(flags == MSG_EOR && !transport->rx_parts))
		m3ua_transport_ind_message(transport, transport->rx_buf, len, stream);
	else
		m3ua_rx_part(transport, len, stream);
}

/* m3ua_reader_offer() sets the count back, so it grows only with others' messages. */
static __always_inline bool m3ua_rx_may_ask(struct m3ua_transport *transport,
					    struct tcap_reader *reader)
{
	unsigned int favours = READ_ONCE(reader->favours);

	if (likely(favours < M3UA_RX_FAVOURS)) {
		WRITE_ONCE(reader->favours, favours + 1);
		return true;
	}
	if (rcu_access_pointer(transport->reader) == reader)
		RCU_INIT_POINTER(transport->reader, NULL);
	return false;
}

/* Returns how many messages it read, with rx_lock held. @reader is NULL in a worker. */
static __always_inline unsigned int m3ua_rx_read(struct m3ua_transport *transport,
						 struct tcap_reader *reader)
{
	struct sock *sk = transport->sock->sk;
	unsigned int count;
	u16 stream;
	int len;

	for (count = 0; !skb_queue_empty_lockless(&sk->sk_receive_queue); count++) {
		if (unlikely(count == M3UA_RX_BUDGET ||
			     (reader && !m3ua_rx_may_ask(transport, reader)))) {
			queue_work(tcap_wq, &transport->io_work);
			break;
		}
		stream = m3ua_sctp_next_stream(sk);
		len = m3ua_sctp_receive(&transport->rx_io, sk, transport->rx_buf, M3UA_RX_MAX);
		if (unlikely(len <= 0)) {
			if (len != -EAGAIN)
				m3ua_association_lost(transport, len);
			break;
		}
		WRITE_ONCE(transport->last_rx, jiffies);
		m3ua_rx_one(transport, len, stream);
	}
	if (transport->rx_batch.held)
		m3ua_flush_batch(transport->network, &transport->rx_batch);
	return count;
}

/* The notification of the end may be missing: it needs memory. */
static void m3ua_rx_check_end(struct m3ua_transport *transport)
{
	struct sock *sk = transport->sock->sk;

	if ((READ_ONCE(sk->sk_err) || READ_ONCE(sk->sk_shutdown) & RCV_SHUTDOWN) &&
	    skb_queue_empty_lockless(&sk->sk_receive_queue))
		m3ua_association_lost(transport, -READ_ONCE(sk->sk_err));
}

/* Before an association is closed: all that SCTP has acknowledged, or gives back. */
void m3ua_rx_finish(struct m3ua_transport *transport)
{
	/* A large message that is given back takes two reads. */
	int left = 2 * skb_queue_len_lockless(&transport->sock->sk->sk_receive_queue);

	for (; left > 0 && m3ua_rx_read(transport, NULL); left -= M3UA_RX_BUDGET)
		cond_resched();
	m3ua_rx_check_end(transport);
}

/* @reader is NULL in a worker. */
void m3ua_rx_drain(struct m3ua_transport *transport, struct tcap_reader *reader)
{
	unsigned int count;

	mutex_lock(&transport->rx_lock);
	clear_bit(M3UA_UNREAD, &transport->flags);
	/* Data that comes after the queue was found empty sets the bit again. */
	smp_mb__after_atomic();
	WRITE_ONCE(transport->drains, transport->drains + 1);
	if (likely(transport->sock)) {
		count = m3ua_rx_read(transport, reader);
		if (!reader) {
			m3ua_count(transport, TCAP_LINK_STAT_rx_by_worker, count);
			m3ua_rx_check_end(transport);
		}
	}
	mutex_unlock(&transport->rx_lock);
}
