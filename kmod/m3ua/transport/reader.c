// SPDX-License-Identifier: GPL-2.0
/*
 * Who reads an association.
 *
 * SCTP announces data in softirq context, where it cannot be read. Waking a
 * worker, which then wakes the application, costs more than all of TCAP. So a
 * transport remembers the socket that it last fed, and leaves new data to that
 * socket's thread, which reads it in recvmsg() or poll().
 *
 * A worker is the safety net. It reads when there is no such socket, and when
 * the watch timer finds that a tick has passed and the thread has not come.
 * While a transport serves others too, nobody is made to wait even that long:
 * data is left only to a thread that sleeps in recvmsg(). The wait queue cannot
 * tell, for epoll and io_uring stay on it while their thread is busy.
 */

#include <net/sock.h>

#include "reader.h"
#include "rx.h"
#include "sctp.h"
#include "tx.h"

/* How long a transport remembers that it is shared, and that its reader was late. */
#define M3UA_SHARED_MEMORY	(60 * HZ)
#define M3UA_MISSED_MEMORY	HZ

static void m3ua_call_worker(struct m3ua_transport *transport)
{
	queue_work(tcap_wq, &transport->io_work);
}

static void m3ua_io_work(struct work_struct *work)
{
	struct m3ua_transport *transport = container_of(work, struct m3ua_transport, io_work);
	int idx = tcap_read_lock(transport->network);

	m3ua_rx_drain(transport, NULL);
	if (READ_ONCE(transport->flags) & (BIT(M3UA_HELD) | BIT(M3UA_FULL)))
		m3ua_tx_flush(transport);
	tcap_read_unlock(transport->network, idx);
}

void m3ua_reader_drain(struct tcap_network *network, struct tcap_reader *reader)
{
	struct m3ua_transport *transport;
	unsigned int word, slot;
	unsigned long words, slots;

	for (words = xchg(&reader->pending_words, 0); words; words &= words - 1) {
		word = __ffs(words);
		for (slots = xchg(&reader->pending[word], 0); slots; slots &= slots - 1) {
			slot = word * BITS_PER_LONG + __ffs(slots);
			transport = tcap_dereference(network, network->m3ua->transports[slot]);
			if (transport)
				m3ua_rx_drain(transport, reader);
		}
	}
}

/* Called as @source feeds the reader's socket, and never once that is closing. */
void m3ua_reader_offer(struct m3ua_transport *source, struct tcap_reader *reader)
{
	const struct tcap_reader *old = rcu_access_pointer(source->reader);

	WRITE_ONCE(reader->favours, 0);
	if (likely(old == reader))
		return;
	if (old)
		WRITE_ONCE(source->shared_at, jiffies);
	rcu_assign_pointer(source->reader, reader);
}

/* Called for a message that passes through, which no application should hold up. */
void m3ua_reader_decline(struct m3ua_transport *source)
{
	WRITE_ONCE(source->shared_at, jiffies);
	RCU_INIT_POINTER(source->reader, NULL);
}

/* The reader may be freed after an SRCU grace period. */
void m3ua_reader_withdraw(struct tcap_network *network, struct tcap_reader *reader)
{
	struct m3ua_transport *transport;
	unsigned int slot;
	bool is_reader;

	for (slot = 0; slot < TCAP_LINKS_MAX; slot++) {
		transport = tcap_dereference(network, network->m3ua->transports[slot]);
		if (!transport)
			continue;
		/* If this wipes out a newer offer, the next message repeats that. */
		is_reader = rcu_access_pointer(transport->reader) == reader;
		if (is_reader)
			RCU_INIT_POINTER(transport->reader, NULL);
		if (is_reader || test_bit(slot, reader->pending))
			m3ua_call_worker(transport);
	}
}

static void m3ua_watch_start(struct m3ua_transport *transport)
{
	WRITE_ONCE(transport->watched_drains, READ_ONCE(transport->drains));
	mod_timer(&transport->watch, jiffies + 1);
}

/* Sets @flag, and has the worker step in if nobody has cleared it within a tick. */
void m3ua_watch(struct m3ua_transport *transport, enum m3ua_transport_flag flag)
{
	set_bit(flag, &transport->flags);
	/* Pairs with m3ua_watch_expired(): it sees the flag, or we see it gone. */
	smp_mb__after_atomic();
	if (!timer_pending(&transport->watch))
		m3ua_watch_start(transport);
}

static void m3ua_reader_missed(struct m3ua_transport *transport)
{
	struct tcap_network *network = transport->network;
	int idx = tcap_read_lock(network);
	struct tcap_reader *reader = tcap_dereference(network, transport->reader);

	if (reader)
		WRITE_ONCE(reader->absent, true);
	tcap_read_unlock(network, idx);
	m3ua_count(transport, TCAP_LINK_STAT_rx_late, 1);
	WRITE_ONCE(transport->missed_at, jiffies);
	m3ua_call_worker(transport);
}

static void m3ua_watch_expired(struct timer_list *timer)
{
	struct m3ua_transport *transport = container_of(timer, struct m3ua_transport, watch);

	/* Pairs with m3ua_watch(). */
	smp_mb();
	if (test_bit(M3UA_HELD, &transport->flags))
		m3ua_call_worker(transport);
	if (!test_bit(M3UA_UNREAD, &transport->flags))
		return;
	if (READ_ONCE(transport->drains) == READ_ONCE(transport->watched_drains))
		m3ua_reader_missed(transport);
	else
		m3ua_watch_start(transport);
}

static bool m3ua_is_idle(const struct m3ua_transport *transport, const struct tcap_reader *reader)
{
	return atomic_read(&reader->sleepers) &&
	       jiffies - READ_ONCE(transport->missed_at) >= M3UA_MISSED_MEMORY;
}

/* Returns whether the reader can be counted on to come. */
static bool m3ua_leave_to(struct m3ua_transport *transport, struct tcap_reader *reader)
{
	bool shared = jiffies - READ_ONCE(transport->shared_at) < M3UA_SHARED_MEMORY;
	wait_queue_head_t *wait = &reader->wq->wait;
	bool news;

	/* SIGIO promises an event, and the data may be another socket's. */
	if (READ_ONCE(reader->absent) || READ_ONCE(reader->wq->fasync_list) ||
	    (unlikely(shared) && !m3ua_is_idle(transport, reader)))
		return false;
	m3ua_watch(transport, M3UA_UNREAD);
	news = !test_and_set_bit(transport->slot, reader->pending) &&
	       !test_and_set_bit(BIT_WORD(transport->slot), &reader->pending_words);
	/* Those are fully ordered: after the flag above, and before the looks for sleepers. */
	if (news && waitqueue_active(wait))
		wake_up_interruptible_sync(wait);	/* no key, which io_uring would believe */
	/* A sleeper that has left meanwhile may have missed the bit. */
	return likely(!shared) || atomic_read(&reader->sleepers);
}

static noinline void m3ua_find_reader(struct m3ua_transport *transport)
{
	struct tcap_network *network = transport->network;
	int idx = tcap_read_lock(network);
	struct tcap_reader *reader = tcap_dereference(network, transport->reader);

	if (!reader || !m3ua_leave_to(transport, reader))
		m3ua_call_worker(transport);
	tcap_read_unlock(network, idx);
}

/* SCTP calls this for every message of a packet, and the first has done all there is to do. */
static void m3ua_data_ready(struct sock *sk)
{
	struct m3ua_transport *transport = m3ua_sctp_owner(sk);

	/* Pairs with m3ua_rx_drain(): it sees the message, or we see the flag gone. */
	smp_mb();
	if (!test_bit(M3UA_UNREAD, &transport->flags))
		m3ua_find_reader(transport);
}

static void m3ua_state_change(struct sock *sk)
{
	m3ua_call_worker(m3ua_sctp_owner(sk));
}

void m3ua_reader_attach(struct m3ua_transport *transport, struct socket *sock)
{
	static const struct m3ua_sctp_callbacks callbacks = {
		m3ua_data_ready, m3ua_state_change,
	};

	m3ua_sctp_attach(sock, transport, &callbacks);
	m3ua_call_worker(transport);
}

void m3ua_reader_init(struct m3ua_transport *transport)
{
	transport->shared_at = jiffies - M3UA_SHARED_MEMORY;
	transport->missed_at = jiffies - M3UA_MISSED_MEMORY;
	timer_setup(&transport->watch, m3ua_watch_expired, 0);
	INIT_WORK(&transport->io_work, m3ua_io_work);
}
