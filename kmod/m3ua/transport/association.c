// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a transport's association up. Its tick does all that is a matter of time:
 *
 * - closes a broken association, and connects again after a growing delay;
 * - gives up a handshake whose end SCTP never reports;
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

#define M3UA_TICK_FULL	(HZ / 10)

void m3ua_association_kick(struct m3ua_transport *transport)
{
	mod_delayed_work(tcap_wq, &transport->tick, 0);
}

/* Takes no lock, so that any path can report the loss. */
void m3ua_transport_break(struct m3ua_transport *transport)
{
	if (!test_and_set_bit(M3UA_BROKEN, &transport->flags))
		m3ua_association_kick(transport);
}

void m3ua_association_lost(struct m3ua_transport *transport, int err)
{
	m3ua_transport_ind_trouble(transport,
				   transport->associated ? "association lost" : "cannot connect",
				   m3ua_sctp_strerror(err));
	m3ua_transport_break(transport);
}

/* SCTP reports an association, or its restart. */
void m3ua_association_up(struct m3ua_transport *transport, u16 out_streams)
{
	if (out_streams < 2) {
		m3ua_transport_ind_trouble(transport, "the peer allows no stream for DATA", NULL);
		m3ua_transport_break(transport);
		return;
	}
	m3ua_count(transport, transport->associated ? TCAP_LINK_STAT_restarts :
						      TCAP_LINK_STAT_associations, 1);
	transport->associated = true;
	m3ua_tx_reset(transport, min_t(u32, out_streams, transport->settings->streams));
	m3ua_transport_ind_phase(transport, TCAP_LINK_ASP_DOWN);
}

static enum tcap_link_state m3ua_phase_unassociated(const struct m3ua_transport *transport)
{
	if (!transport->running)
		return TCAP_LINK_CLOSED;
	if (transport->settings->listen)
		return TCAP_LINK_LISTENING;
	return transport->sock ? TCAP_LINK_CONNECTING : TCAP_LINK_CLOSED;
}

/* Replaces the association, by none if @sock is NULL. */
static void m3ua_set_socket(struct m3ua_transport *transport, struct socket *sock)
{
	struct socket *old = transport->sock;

	lockdep_assert_held(&transport->rx_lock);
	if (old)
		m3ua_sctp_detach(old);
	m3ua_tx_reset(transport, 0);
	mutex_lock(&transport->tx_lock);
	WRITE_ONCE(transport->sock, sock);
	mutex_unlock(&transport->tx_lock);
	transport->rx_parts = 0;
	transport->associated = false;

	/* Until they have been told, the state machines may break the old one again. */
	m3ua_transport_ind_phase(transport, m3ua_phase_unassociated(transport));
	clear_bit(M3UA_BROKEN, &transport->flags);

	if (old)
		sock_release(old);
	if (sock)
		m3ua_reader_attach(transport, sock);
}

/* A peer that connects again has lost its end of the old association. */
void m3ua_association_adopt(struct m3ua_transport *transport, struct socket *sock)
{
	mutex_lock(&transport->rx_lock);
	m3ua_set_socket(transport, sock);
	mutex_unlock(&transport->rx_lock);
}

/* The association has proved to be of use. Called with rx_lock held. */
void m3ua_transport_reset_backoff(struct m3ua_transport *transport)
{
	transport->backoff = 0;
}

static void m3ua_back_off(struct m3ua_transport *transport)
{
	transport->backoff = clamp(2 * transport->backoff, transport->reconnect_min,
				   transport->reconnect_max);
	transport->retry_at = jiffies + msecs_to_jiffies(transport->backoff);
}

static void m3ua_connect(struct m3ua_transport *transport)
{
	const struct m3ua_sctp_settings *settings = transport->settings;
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

/* Returns when there is more to do. */
static unsigned long m3ua_association_tend(struct m3ua_transport *transport)
{
	bool connects = !transport->settings->listen;

	if (connects && transport->sock && !transport->associated &&
	    time_after_eq(jiffies, transport->retry_at))
		set_bit(M3UA_BROKEN, &transport->flags);
	if (transport->sock && test_bit(M3UA_BROKEN, &transport->flags)) {
		m3ua_rx_finish(transport);
		m3ua_set_socket(transport, NULL);
		m3ua_back_off(transport);
	}
	if (connects && !transport->sock && time_after_eq(jiffies, transport->retry_at))
		m3ua_connect(transport);
	if (connects && !transport->associated)
		return transport->retry_at;

	if (m3ua_transport_is_full(transport))
		m3ua_tx_flush(transport);
	return jiffies + (m3ua_transport_is_full(transport) ? M3UA_TICK_FULL : TCAP_TICK_IDLE);
}

static void m3ua_association_tick(struct work_struct *work)
{
	struct m3ua_transport *transport = container_of(work, struct m3ua_transport, tick.work);
	int idx = tcap_read_lock(transport->network);

	mutex_lock(&transport->rx_lock);
	if (transport->running)
		tcap_run_at(&transport->tick, m3ua_association_tend(transport));
	mutex_unlock(&transport->rx_lock);
	tcap_read_unlock(transport->network, idx);
}

static void m3ua_set_running(struct m3ua_transport *transport, bool running)
{
	mutex_lock(&transport->rx_lock);
	transport->running = running;
	transport->backoff = 0;
	transport->retry_at = jiffies;
	m3ua_set_socket(transport, NULL);
	mutex_unlock(&transport->rx_lock);
}

int m3ua_transport_start(struct m3ua_transport *transport)
{
	int err;

	m3ua_set_running(transport, true);
	err = transport->settings->listen ? m3ua_listener_join(transport) : 0;
	if (err)
		m3ua_set_running(transport, false);
	else
		m3ua_association_kick(transport);
	return err;
}

/* The peer learns of it through SCTP, which RFC 4666 4.3.1 takes as ASP Down. */
void m3ua_transport_stop(struct m3ua_transport *transport)
{
	m3ua_listener_leave(transport);
	m3ua_set_running(transport, false);
}

void m3ua_transport_set_backoff(struct m3ua_transport *transport, u32 min, u32 max)
{
	mutex_lock(&transport->rx_lock);
	transport->reconnect_min = min;
	transport->reconnect_max = max;
	mutex_unlock(&transport->rx_lock);
}

/* @name and @settings must last as long as the transport, which starts zeroed. */
int m3ua_transport_init(struct m3ua_transport *transport, struct tcap_network *network,
			unsigned int slot, const char *name,
			const struct m3ua_sctp_settings *settings)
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
	transport->settings = settings;
	mutex_init(&transport->rx_lock);
	mutex_init(&transport->tx_lock);
	INIT_DELAYED_WORK(&transport->tick, m3ua_association_tick);
	m3ua_reader_init(transport);
	rcu_assign_pointer(network->m3ua->transports[slot], transport);
	return 0;
}

/* It must be stopped, and can be freed after a grace period. */
void m3ua_transport_retire(struct m3ua_transport *transport)
{
	RCU_INIT_POINTER(transport->network->m3ua->transports[transport->slot], NULL);
}

void m3ua_transport_free(struct m3ua_transport *transport)
{
	/* In the order in which they can start one another. */
	timer_delete_sync(&transport->watch);
	cancel_work_sync(&transport->io_work);
	cancel_delayed_work_sync(&transport->tick);
	kvfree(transport->tx_buf);
	kvfree(transport->rx_buf);
}
