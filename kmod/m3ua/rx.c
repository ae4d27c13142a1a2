// SPDX-License-Identifier: GPL-2.0
/*
 * Who reads an association.
 *
 * SCTP announces data in softirq context, where it cannot be read. Waking a
 * worker, which then wakes the application, costs more than all of TCAP. So a
 * link remembers the socket that it last fed, and leaves new data to that
 * socket's thread, which reads it for everybody in recvmsg() or poll().
 *
 * A worker is the safety net. It reads when there is no such socket, and when
 * the watch timer finds that a tick has passed and the thread has not come.
 * While a link feeds several sockets, nobody is made to wait even that long
 * for a thread that is busy, or that has been late.
 */

#include "control.h"
#include "rx.h"
#include "sctp.h"
#include "sctp_io.h"
#include "transfer.h"
#include "tx.h"

/* Messages that one thread reads before it leaves the rest to the worker. */
#define M3UA_RX_BUDGET	128
/* How long a link remembers that it is shared, or that its reader was late. */
#define M3UA_RX_MEMORY	HZ

static bool m3ua_is_recent(unsigned long when)
{
	return jiffies - when < M3UA_RX_MEMORY;
}

static void m3ua_rx_lost(struct m3ua_link *link, int err)
{
	struct m3ua_layer *m3ua = link->network->m3ua;

	mutex_lock(&m3ua->lock);
	m3ua_link_explain(link, "%s: %s", link->associated ? "association lost" : "cannot connect",
			  m3ua_sctp_strerror(err));
	mutex_unlock(&m3ua->lock);
	m3ua_link_break(link);
}

static void m3ua_rx_notification(struct m3ua_link *link, size_t len)
{
	const struct sctp_assoc_change *change = (struct sctp_assoc_change *)link->rx_buf;

	if (len < sizeof(*change) || change->sac_type != SCTP_ASSOC_CHANGE)
		return;
	if (change->sac_state == SCTP_COMM_UP || change->sac_state == SCTP_RESTART)
		m3ua_link_associated(link, change->sac_outbound_streams);
	else
		m3ua_rx_lost(link, -READ_ONCE(link->sock->sk->sk_err));
}

/* A notification, or part of a message: SCTP delivers parts when its window is nearly shut. */
static noinline void m3ua_rx_part(struct m3ua_link *link, size_t len,
				  const struct m3ua_sctp_io *io)
{
	size_t had = link->rx_parts, total = had + len;
	bool last = io->msg.msg_flags & MSG_EOR;
	u8 *whole = link->rx_buf + M3UA_RX_MAX;

	link->rx_parts = last ? 0 : min_t(size_t, total, M3UA_RX_MAX + 1);
	if (io->msg.msg_flags & MSG_NOTIFICATION) {
		if (!had)
			m3ua_rx_notification(link, len);
		return;
	}
	if (had > M3UA_RX_MAX)
		return;

	memcpy(whole + had, link->rx_buf, min(len, M3UA_RX_MAX - had));
	if (total > M3UA_RX_MAX) {
		tcap_drop(link->network, TCAP_STAT_drop_m3ua_too_large);
		m3ua_send_error(link, M3UA_ERR_PROTOCOL, NULL,
				(struct tcap_view){ whole, M3UA_RX_MAX });
	} else if (last) {
		m3ua_receive(link, whole, total, io->control.received.rcv_sid);
	}
}

static void m3ua_rx_one(struct m3ua_link *link, size_t len, const struct m3ua_sctp_io *io)
{
	unsigned int flags = io->msg.msg_flags & (MSG_EOR | MSG_NOTIFICATION);

	if (likely(flags == MSG_EOR && !link->rx_parts))
		m3ua_receive(link, link->rx_buf, len, io->control.received.rcv_sid);
	else
		m3ua_rx_part(link, len, io);
}

/* Returns how many messages it read, with rx_lock held. */
static unsigned int m3ua_rx_read(struct m3ua_link *link)
{
	struct sock *sk = link->sock->sk;
	struct m3ua_sctp_io io = {};
	unsigned int count;
	int len;

	for (count = 0; !skb_queue_empty_lockless(&sk->sk_receive_queue); count++) {
		if (unlikely(count == M3UA_RX_BUDGET)) {
			queue_work(tcap_wq, &link->io_work);
			break;
		}
		len = m3ua_sctp_receive(&io, sk, link->rx_buf, M3UA_RX_MAX);
		if (unlikely(len <= 0)) {
			if (len != -EAGAIN)
				m3ua_rx_lost(link, len);
			break;
		}
		WRITE_ONCE(link->last_rx, jiffies);
		m3ua_rx_one(link, len, &io);
	}
	return count;
}

/* The notification of the end may be missing: it needs memory. */
static void m3ua_rx_check_end(struct m3ua_link *link)
{
	struct sock *sk = link->sock->sk;

	if ((READ_ONCE(sk->sk_err) || READ_ONCE(sk->sk_shutdown) & RCV_SHUTDOWN) &&
	    skb_queue_empty_lockless(&sk->sk_receive_queue))
		m3ua_rx_lost(link, -READ_ONCE(sk->sk_err));
}

/* Before a broken association is closed: SCTP has acknowledged what it holds. */
void m3ua_rx_finish(struct m3ua_link *link)
{
	int left = skb_queue_len_lockless(&link->sock->sk->sk_receive_queue);

	for (; left > 0 && m3ua_rx_read(link); left -= M3UA_RX_BUDGET)
		cond_resched();
	m3ua_rx_check_end(link);
}

static void m3ua_rx_drain(struct m3ua_link *link, bool by_worker)
{
	unsigned int count;

	mutex_lock(&link->rx_lock);
	clear_bit(M3UA_LINK_UNREAD, &link->flags);
	/* Data that comes after the queue was found empty sets the bit again. */
	smp_mb__after_atomic();
	WRITE_ONCE(link->drains, link->drains + 1);
	if (likely(link->sock)) {
		count = m3ua_rx_read(link);
		if (by_worker) {
			m3ua_link_count(link, TCAP_LINK_STAT_rx_by_worker, count);
			m3ua_rx_check_end(link);
		}
	}
	mutex_unlock(&link->rx_lock);
}

static void m3ua_io_work(struct work_struct *work)
{
	struct m3ua_link *link = container_of(work, struct m3ua_link, io_work);
	int idx = srcu_read_lock(&tcap_srcu);

	m3ua_rx_drain(link, true);
	if (READ_ONCE(link->flags) & (BIT(M3UA_LINK_HELD) | BIT(M3UA_LINK_FULL)))
		m3ua_tx_flush(link);
	srcu_read_unlock(&tcap_srcu, idx);
}

void m3ua_reader_drain(struct tcap_network *network, struct m3ua_reader *reader)
{
	struct m3ua_link *link;
	unsigned long slots;
	unsigned int word;

	for (word = 0; word < ARRAY_SIZE(reader->pending); word++) {
		if (!READ_ONCE(reader->pending[word]))
			continue;
		for (slots = xchg(&reader->pending[word], 0); slots; slots &= slots - 1) {
			link = tcap_dereference(network->m3ua->links[word * BITS_PER_LONG +
								     __ffs(slots)]);
			if (link)
				m3ua_rx_drain(link, false);
		}
	}
}

/* Called as @link feeds the reader's socket, and never once that is closing. */
void m3ua_reader_offer(struct m3ua_link *link, struct m3ua_reader *reader)
{
	const struct m3ua_reader *old = rcu_access_pointer(link->reader);

	if (likely(old == reader))
		return;
	if (old)
		WRITE_ONCE(link->shared_at, jiffies);
	rcu_assign_pointer(link->reader, reader);
}

/* The reader may be freed after an SRCU grace period. */
void m3ua_reader_withdraw(struct tcap_network *network, struct m3ua_reader *reader)
{
	struct m3ua_link *link;
	unsigned int slot;

	for (slot = 0; slot < TCAP_LINKS_MAX; slot++) {
		link = tcap_dereference(network->m3ua->links[slot]);
		/* If this wipes out a newer offer, the next message repeats that. */
		if (link && rcu_access_pointer(link->reader) == reader) {
			RCU_INIT_POINTER(link->reader, NULL);
			queue_work(tcap_wq, &link->io_work);
		}
	}
}

static void m3ua_watch_start(struct m3ua_link *link)
{
	WRITE_ONCE(link->watched_drains, READ_ONCE(link->drains));
	mod_timer(&link->watch, jiffies + 1);
}

/* Sets @flag, and has the worker step in if nobody has cleared it within a tick. */
void m3ua_rx_watch(struct m3ua_link *link, enum m3ua_link_flag flag)
{
	set_bit(flag, &link->flags);
	/* Pairs with m3ua_watch_expired(): it sees the flag, or we see it gone. */
	smp_mb__after_atomic();
	if (!timer_pending(&link->watch))
		m3ua_watch_start(link);
}

static void m3ua_reader_missed(struct m3ua_link *link)
{
	int idx = srcu_read_lock(&tcap_srcu);
	struct m3ua_reader *reader = srcu_dereference(link->reader, &tcap_srcu);

	if (reader)
		WRITE_ONCE(reader->absent, true);
	srcu_read_unlock(&tcap_srcu, idx);
	WRITE_ONCE(link->missed_at, jiffies);
	queue_work(tcap_wq, &link->io_work);
}

static void m3ua_watch_expired(struct timer_list *timer)
{
	struct m3ua_link *link = container_of(timer, struct m3ua_link, watch);

	/* Pairs with m3ua_rx_watch(). */
	smp_mb();
	if (test_bit(M3UA_LINK_HELD, &link->flags))
		queue_work(tcap_wq, &link->io_work);
	if (!test_bit(M3UA_LINK_UNREAD, &link->flags))
		return;
	if (READ_ONCE(link->drains) == READ_ONCE(link->watched_drains))
		m3ua_reader_missed(link);
	else
		m3ua_watch_start(link);
}

static bool m3ua_can_leave_to(const struct m3ua_link *link, struct m3ua_reader *reader)
{
	if (!reader || READ_ONCE(reader->absent))
		return false;
	if (likely(!m3ua_is_recent(READ_ONCE(link->shared_at))))
		return true;
	return wq_has_sleeper(reader->wait) && !m3ua_is_recent(READ_ONCE(link->missed_at));
}

static noinline void m3ua_find_reader(struct sock *sk)
{
	int idx = srcu_read_lock(&tcap_srcu);
	struct m3ua_link *link = m3ua_sctp_owner(sk);
	struct m3ua_reader *reader;

	if (unlikely(!link))
		goto unlock;
	reader = srcu_dereference(link->reader, &tcap_srcu);
	if (!m3ua_can_leave_to(link, reader)) {
		queue_work(tcap_wq, &link->io_work);
		goto unlock;
	}
	m3ua_rx_watch(link, M3UA_LINK_UNREAD);
	/*
	 * Fully ordered: after the flag above, and before the look for sleepers.
	 * No key, which io_uring would believe: the data may be another socket's.
	 */
	if (!test_and_set_bit(link->slot, reader->pending) && waitqueue_active(reader->wait))
		wake_up_interruptible_sync(reader->wait);
unlock:
	srcu_read_unlock(&tcap_srcu, idx);
}

/* SCTP calls this for every message of a packet, and the first has done all there is to do. */
static void m3ua_data_ready(struct sock *sk)
{
	const struct m3ua_link *link;
	bool announced;

	/* Pairs with m3ua_rx_drain(): it sees the message, or we see the flag gone. */
	smp_mb();
	rcu_read_lock();
	link = rcu_dereference_sk_user_data(sk);
	announced = link && test_bit(M3UA_LINK_UNREAD, &link->flags);
	rcu_read_unlock();
	if (!announced)
		m3ua_find_reader(sk);
}

static void m3ua_state_change(struct sock *sk)
{
	int idx = srcu_read_lock(&tcap_srcu);
	struct m3ua_link *link = m3ua_sctp_owner(sk);

	if (link)
		queue_work(tcap_wq, &link->io_work);
	srcu_read_unlock(&tcap_srcu, idx);
}

void m3ua_rx_attach(struct m3ua_link *link, struct socket *sock)
{
	static const struct m3ua_sctp_callbacks callbacks = {
		m3ua_data_ready, m3ua_state_change,
	};

	m3ua_sctp_attach(sock, link, &callbacks);
	queue_work(tcap_wq, &link->io_work);
}

void m3ua_rx_init(struct m3ua_link *link)
{
	link->shared_at = jiffies - M3UA_RX_MEMORY;
	link->missed_at = link->shared_at;
	timer_setup(&link->watch, m3ua_watch_expired, 0);
	INIT_WORK(&link->io_work, m3ua_io_work);
}
