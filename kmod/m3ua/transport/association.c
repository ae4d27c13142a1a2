// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a transport's association up. Its tick does all that is a matter of time:
 *
 * - closes a broken association, and connects again after a growing delay;
 * - gives up a handshake whose end SCTP never reports, and a shutdown that drags on;
 * - surveys the paths, and gives up a peer that is silent while it owes us a SACK;
 * - retries a full queue, in case SCTP was short of memory and not of window.
 */

#include <linux/slab.h>
#include <net/sock.h>

#include "association.h"
#include "listener.h"
#include "reader.h"
#include "rx.h"
#include "sctp.h"
#include "tx.h"

#define M3UA_TICK_SHUTDOWN	(HZ / 50)
#define M3UA_TICK_FULL		(HZ / 10)
#define M3UA_TICK_SURVEY	(HZ / 4)

void m3ua_association_kick(struct m3ua_transport *transport)
{
	mod_delayed_work(tcap_wq, &transport->tick, 0);
}

/* These two take no lock, so that any path can call them. */
void m3ua_association_fail(struct m3ua_transport *transport)
{
	if (!test_and_set_bit(M3UA_BROKEN, &transport->flags))
		m3ua_association_kick(transport);
}

void m3ua_transport_break(struct m3ua_transport *transport)
{
	set_bit(M3UA_CONDEMNED, &transport->flags);
	m3ua_association_fail(transport);
}

static void m3ua_give_up(struct m3ua_transport *transport, const char *why)
{
	m3ua_transport_ind_trouble(transport, why, NULL);
	m3ua_transport_break(transport);
}

void m3ua_association_lost(struct m3ua_transport *transport, int err)
{
	/* The state machines may have heard of a shutdown already. */
	bool known = test_bit(M3UA_CONDEMNED, &transport->flags) ||
		     (test_bit(M3UA_BROKEN, &transport->flags) && !transport->associated);

	if (!known)
		m3ua_transport_ind_trouble(transport,
					   transport->associated ? "association lost" :
								   "cannot connect",
					   m3ua_sctp_strerror(err));
	m3ua_association_fail(transport);
}

void m3ua_association_return(struct m3ua_transport *transport, struct tcap_view wire, u32 tag,
			     bool sent)
{
	struct m3ua_returned *returned;

	returned = kmalloc(struct_size(returned, wire, wire.len), GFP_KERNEL | __GFP_NOWARN);
	if (!returned) {
		tcap_drop(transport->network, TCAP_STAT_drop_m3ua_link_lost);
		return;
	}
	*returned = (struct m3ua_returned){ .tag = tag, .sent = sent, .len = wire.len };
	memcpy(returned->wire, wire.data, wire.len);
	list_add_tail(&returned->node, &transport->returned);
}

static enum tcap_link_state m3ua_phase(const struct m3ua_transport *transport, bool connecting)
{
	if (transport->associated)
		return TCAP_LINK_ASP_DOWN;
	if (!transport->running)
		return TCAP_LINK_CLOSED;
	if (transport->settings.listen)
		return TCAP_LINK_LISTENING;
	return connecting ? TCAP_LINK_CONNECTING : TCAP_LINK_CLOSED;
}

/* Hands over what SCTP and our queue have given back, with the news. */
static void m3ua_announce(struct m3ua_transport *transport, bool connecting)
{
	struct m3ua_returned *returned, *next;

	m3ua_transport_ind_phase(transport, m3ua_phase(transport, connecting),
				 &transport->returned);
	list_for_each_entry_safe(returned, next, &transport->returned, node)
		kfree(returned);
	INIT_LIST_HEAD(&transport->returned);
}

/* SCTP reports an association, or its restart. */
void m3ua_association_up(struct m3ua_transport *transport, u16 out_streams)
{
	if (transport->outdated || test_bit(M3UA_CONDEMNED, &transport->flags)) {
		m3ua_transport_break(transport);
		return;
	}
	if (out_streams < 2) {
		m3ua_give_up(transport, "the peer allows no stream for DATA");
		return;
	}
	m3ua_count(transport, transport->associated ? TCAP_LINK_STAT_restarts :
						      TCAP_LINK_STAT_associations, 1);
	transport->associated = true;
	transport->associated_at = jiffies;
	transport->silent_since = jiffies;
	m3ua_tx_reset(transport, min_t(u32, out_streams, transport->settings.streams));
	m3ua_announce(transport, false);
	m3ua_association_kick(transport);
}

/* Only an association that has lasted shows that the peer is sound. */
static void m3ua_association_down(struct m3ua_transport *transport)
{
	unsigned long lasted = jiffies - transport->associated_at;

	if (transport->associated && lasted >= msecs_to_jiffies(transport->timers.reconnect_max))
		transport->backoff = 0;
	transport->associated = false;
	m3ua_tx_reset(transport, 0);
}

/* Replaces the association, by none if @sock is NULL. Called under SRCU. */
static void m3ua_set_socket(struct m3ua_transport *transport, struct socket *sock)
{
	struct socket *old = transport->sock;

	lockdep_assert_held(&transport->rx_lock);
	if (old) {
		set_bit(M3UA_CONDEMNED, &transport->flags);
		set_bit(M3UA_BROKEN, &transport->flags);
		m3ua_sctp_abort(old);
		m3ua_sctp_detach(old);
		m3ua_rx_finish(transport);
	}
	m3ua_association_down(transport);
	mutex_lock(&transport->tx_lock);
	WRITE_ONCE(transport->sock, sock);
	mutex_unlock(&transport->tx_lock);
	transport->rx_parts = 0;
	transport->rx_notifying = false;
	transport->outdated = false;
	if (old)
		sock_release(old);

	/* Until they have been told, the state machines may break the old one again. */
	m3ua_announce(transport, sock);
	clear_bit(M3UA_CONDEMNED, &transport->flags);
	clear_bit(M3UA_BROKEN, &transport->flags);
	if (sock)
		m3ua_reader_attach(transport, sock);
}

/* A peer that connects again has lost its end of the old association. */
void m3ua_association_adopt(struct m3ua_transport *transport, struct socket *sock)
{
	int idx = tcap_read_lock(transport->network);

	mutex_lock(&transport->rx_lock);
	m3ua_set_socket(transport, sock);
	mutex_unlock(&transport->rx_lock);
	tcap_read_unlock(transport->network, idx);
}

static void m3ua_back_off(struct m3ua_transport *transport)
{
	transport->backoff = clamp(2 * transport->backoff, transport->timers.reconnect_min,
				   transport->timers.reconnect_max);
	transport->retry_at = jiffies + msecs_to_jiffies(transport->backoff);
}

static void m3ua_connect(struct m3ua_transport *transport)
{
	const struct m3ua_sctp_settings *settings = &transport->settings;
	unsigned long rto = msecs_to_jiffies(max(settings->rto_initial, settings->rto_max));
	struct socket *sock = m3ua_sctp_connect(transport->network->net, settings);

	if (IS_ERR(sock)) {
		m3ua_transport_ind_trouble(transport, "cannot connect",
					   m3ua_sctp_strerror(PTR_ERR(sock)));
		m3ua_back_off(transport);
		return;
	}
	/* SCTP gives up sooner, unless it connected and had no memory for saying so. */
	transport->retry_at = jiffies + 2 * (M3UA_INIT_ATTEMPTS + 1) * rto;
	m3ua_set_socket(transport, sock);
}

/* After the peer's SHUTDOWN, SCTP takes nothing new, but still delivers what it has. */
static bool m3ua_lingers(struct m3ua_transport *transport)
{
	m3ua_rx_finish(transport);
	if (test_bit(M3UA_CONDEMNED, &transport->flags) ||
	    !m3ua_sctp_is_shutting_down(transport->sock))
		return false;
	if (transport->associated) {
		transport->retry_at = jiffies + msecs_to_jiffies(transport->timers.drain);
		m3ua_association_down(transport);
		m3ua_announce(transport, false);
	}
	return time_before(jiffies, transport->retry_at);
}

static void m3ua_survey(struct m3ua_transport *transport)
{
	unsigned long patience = msecs_to_jiffies(transport->timers.silence);
	struct m3ua_paths paths;
	ktime_t heard;

	heard = m3ua_sctp_survey(transport->sock, &transport->settings, &paths);
	m3ua_transport_ind_paths(transport, &paths);
	if (heard != transport->last_heard || !READ_ONCE(transport->sock->sk->sk_wmem_queued)) {
		transport->last_heard = heard;
		transport->silent_since = jiffies;
	} else if (patience && jiffies - transport->silent_since >= patience) {
		m3ua_count(transport, TCAP_LINK_STAT_silence_timeouts, 1);
		m3ua_give_up(transport, "association lost: the peer fell silent");
	}
}

/* Returns when there is more to do. */
static unsigned long m3ua_association_tend(struct m3ua_transport *transport)
{
	bool connects = transport->running && !transport->settings.listen;

	if (connects && transport->sock && !transport->associated &&
	    time_after_eq(jiffies, transport->retry_at))
		set_bit(M3UA_BROKEN, &transport->flags);
	if (transport->sock && test_bit(M3UA_BROKEN, &transport->flags)) {
		if (m3ua_lingers(transport))
			return jiffies + M3UA_TICK_SHUTDOWN;
		m3ua_set_socket(transport, NULL);
		m3ua_back_off(transport);
	}
	if (connects && !transport->sock && time_after_eq(jiffies, transport->retry_at))
		m3ua_connect(transport);
	if (!transport->associated)
		return connects ? transport->retry_at : jiffies + TCAP_TICK_IDLE;

	m3ua_survey(transport);
	if (m3ua_transport_is_full(transport))
		m3ua_tx_flush(transport);
	return jiffies + (m3ua_transport_is_full(transport) ? M3UA_TICK_FULL : M3UA_TICK_SURVEY);
}

static void m3ua_association_tick(struct work_struct *work)
{
	struct m3ua_transport *transport = container_of(work, struct m3ua_transport, tick.work);
	int idx = tcap_read_lock(transport->network);

	mutex_lock(&transport->rx_lock);
	if (transport->running || transport->sock)
		tcap_run_at(&transport->tick, m3ua_association_tend(transport));
	mutex_unlock(&transport->rx_lock);
	tcap_read_unlock(transport->network, idx);
}

/* An association stays until it ends: the state machines take leave of the peer first. */
static void m3ua_set_running(struct m3ua_transport *transport,
			     const struct m3ua_sctp_settings *settings)
{
	int idx = tcap_read_lock(transport->network);

	mutex_lock(&transport->rx_lock);
	transport->running = settings;
	if (settings)
		transport->settings = *settings;
	transport->backoff = 0;
	if (transport->associated ||
	    (transport->sock && m3ua_sctp_is_shutting_down(transport->sock))) {
		transport->outdated = true;
	} else {
		transport->retry_at = jiffies;
		m3ua_set_socket(transport, NULL);
	}
	mutex_unlock(&transport->rx_lock);
	tcap_read_unlock(transport->network, idx);
}

int m3ua_transport_start(struct m3ua_transport *transport,
			 const struct m3ua_sctp_settings *settings)
{
	int err;

	m3ua_set_running(transport, settings);
	err = settings->listen ? m3ua_listener_join(transport) : 0;
	if (err)
		m3ua_set_running(transport, NULL);
	else
		m3ua_association_kick(transport);
	return err;
}

/* It makes and takes no new association. */
void m3ua_transport_stop(struct m3ua_transport *transport)
{
	m3ua_listener_leave(transport);
	m3ua_set_running(transport, NULL);
}

void m3ua_transport_set_timers(struct m3ua_transport *transport,
			       const struct m3ua_transport_timers *timers)
{
	mutex_lock(&transport->rx_lock);
	transport->timers = *timers;
	mutex_unlock(&transport->rx_lock);
}

/* @name must last as long as the transport, which starts zeroed. */
int m3ua_transport_init(struct m3ua_transport *transport, struct tcap_network *network,
			unsigned int slot, const char *name)
{
	transport->rx_buf = kvmalloc(2 * M3UA_RX_MAX, GFP_KERNEL);
	transport->tx_buf = kvmalloc(M3UA_TX_QUEUE, GFP_KERNEL);
	if (!transport->rx_buf || !transport->tx_buf) {
		kvfree(transport->tx_buf);
		kvfree(transport->rx_buf);
		return -ENOMEM;
	}
	transport->network = network;
	transport->slot = slot;
	transport->name = name;
	m3ua_sctp_prepare_sends(&transport->tx_io);
	INIT_LIST_HEAD(&transport->returned);
	mutex_init(&transport->rx_lock);
	mutex_init(&transport->tx_lock);
	INIT_DELAYED_WORK(&transport->tick, m3ua_association_tick);
	m3ua_reader_init(transport);
	rcu_assign_pointer(network->m3ua->transports[slot], transport);
	return 0;
}

/* It must be stopped. What is left of an association is aborted. */
void m3ua_transport_retire(struct m3ua_transport *transport)
{
	m3ua_association_adopt(transport, NULL);
	RCU_INIT_POINTER(transport->network->m3ua->transports[transport->slot], NULL);
}

/* A grace period after it was retired. */
void m3ua_transport_free(struct m3ua_transport *transport)
{
	/* In the order in which they can start one another. */
	timer_delete_sync(&transport->watch);
	cancel_work_sync(&transport->io_work);
	cancel_delayed_work_sync(&transport->tick);
	kvfree(transport->tx_buf);
	kvfree(transport->rx_buf);
}
