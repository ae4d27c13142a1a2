// SPDX-License-Identifier: GPL-2.0
/*
 * The life of a link. Its tick does all that is a matter of time:
 *
 * - closes a broken association, and connects again after a growing delay;
 * - sends ASP Up, and again after each T(ack);
 * - sends a Heartbeat after T(beat) of silence, and gives up two more later;
 * - retries a full queue, in case SCTP was short of memory and not of window.
 */

#include <linux/slab.h>
#include <net/sock.h>

#include "as.h"
#include "asp.h"
#include "control.h"
#include "link.h"
#include "listener.h"
#include "netlink/notify.h"
#include "rx.h"
#include "sctp.h"
#include "trace.h"
#include "tx.h"

#define M3UA_TICK_IDLE	(3600 * HZ)
#define M3UA_TICK_FULL	(HZ / 10)
/* The settings that only a new association can follow. */
#define M3UA_TRANSPORT_SIZE	offsetofend(struct m3ua_link_settings, assoc_retries)

void m3ua_link_kick(struct m3ua_link *link)
{
	mod_delayed_work(tcap_wq, &link->tick, 0);
}

/* Takes no lock, so that any path can report the loss. */
void m3ua_link_break(struct m3ua_link *link)
{
	if (!test_and_set_bit(M3UA_LINK_BROKEN, &link->flags))
		m3ua_link_kick(link);
}

/* Records for the operator why the link is not active. */
void m3ua_link_explain(struct m3ua_link *link, const char *format, ...)
{
	char reason[sizeof(link->reason)];
	va_list args;

	lockdep_assert_held(&link->network->m3ua->lock);
	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);
	if (!strcmp(reason, link->reason))
		return;
	strscpy(link->reason, reason, sizeof(link->reason));
	tcap_notify_link(link, TCAP_CMD_LINK_NEW);
}

static enum tcap_link_state m3ua_link_state(struct m3ua_link *link)
{
	struct m3ua_member *member;

	if (!link->running)
		return TCAP_LINK_CLOSED;
	if (!link->associated) {
		if (link->settings.listen)
			return TCAP_LINK_LISTENING;
		return READ_ONCE(link->sock) ? TCAP_LINK_CONNECTING : TCAP_LINK_CLOSED;
	}
	m3ua_for_each_member_of_link(member, link) {
		if (m3ua_member_is_active(member))
			return TCAP_LINK_ACTIVE;
	}
	return m3ua_link_is_up(link) ? TCAP_LINK_INACTIVE : TCAP_LINK_ASP_DOWN;
}

/* Draws the consequences of a change in the link or in one of its members. */
void m3ua_link_settle(struct m3ua_link *link)
{
	enum tcap_link_state state = m3ua_link_state(link);
	struct m3ua_member *member;

	lockdep_assert_held(&link->network->m3ua->lock);
	m3ua_for_each_member_of_link(member, link)
		m3ua_as_settle(member->as);
	if (state == link->state)
		return;
	link->state = state;
	link->state_since = jiffies;
	if (state == TCAP_LINK_ACTIVE)
		link->reason[0] = '\0';
	trace_tcap_link(link->network, link->name, state);
	tcap_notify_link(link, TCAP_CMD_LINK_NEW);
}

static void m3ua_link_back_off(struct m3ua_link *link)
{
	link->backoff = clamp(2 * link->backoff, link->settings.reconnect_min,
			      link->settings.reconnect_max);
	link->retry_at = jiffies + msecs_to_jiffies(link->backoff);
}

/* Both ASPs are down after the association came up, restarted or went. */
static void m3ua_link_reset(struct m3ua_link *link, bool associated)
{
	bool failed = link->associated;

	link->associated = associated;
	m3ua_link_take_down(link, failed);
	m3ua_link_settle(link);
}

/* Called with rx_lock held, when SCTP reports an association or its restart. */
void m3ua_link_associated(struct m3ua_link *link, u16 out_streams)
{
	struct m3ua_layer *m3ua = link->network->m3ua;

	mutex_lock(&m3ua->lock);
	if (out_streams < 2) {
		m3ua_link_explain(link, "the peer allows no stream for DATA");
		m3ua_link_break(link);
	} else {
		m3ua_link_count(link, link->associated ? TCAP_LINK_STAT_restarts :
							 TCAP_LINK_STAT_associations, 1);
		m3ua_tx_reset(link, min_t(u32, out_streams, link->settings.streams));
		m3ua_link_reset(link, true);
		m3ua_link_explain(link, m3ua_link_initiates(link) ? "awaiting ASP Up Ack" :
								    "awaiting the peer's ASP Up");
		link->retry_at = jiffies;
		m3ua_link_kick(link);
	}
	mutex_unlock(&m3ua->lock);
}

/* Replaces the association, by none if @sock is NULL. */
static void m3ua_link_set_socket(struct m3ua_link *link, struct socket *sock)
{
	struct m3ua_layer *m3ua = link->network->m3ua;
	struct socket *old = link->sock;

	lockdep_assert_held(&link->rx_lock);
	if (old)
		m3ua_sctp_detach(old);
	m3ua_tx_reset(link, 0);
	mutex_lock(&link->tx_lock);
	WRITE_ONCE(link->sock, sock);
	mutex_unlock(&link->tx_lock);
	link->rx_parts = 0;

	mutex_lock(&m3ua->lock);
	clear_bit(M3UA_LINK_BROKEN, &link->flags);
	m3ua_link_reset(link, false);
	mutex_unlock(&m3ua->lock);

	if (old)
		sock_release(old);
	if (sock)
		m3ua_rx_attach(link, sock);
}

/* A peer that connects again has lost its end of the old association. */
void m3ua_link_adopt(struct m3ua_link *link, struct socket *sock)
{
	mutex_lock(&link->rx_lock);
	m3ua_link_set_socket(link, sock);
	mutex_unlock(&link->rx_lock);
}

static void m3ua_link_connect(struct m3ua_link *link)
{
	struct m3ua_layer *m3ua = link->network->m3ua;
	struct socket *sock;

	sock = m3ua_sctp_connect(link->network->net, &link->settings);
	if (!IS_ERR(sock)) {
		m3ua_link_set_socket(link, sock);
		return;
	}
	mutex_lock(&m3ua->lock);
	m3ua_link_explain(link, "cannot connect: %s", m3ua_sctp_strerror(PTR_ERR(sock)));
	m3ua_link_back_off(link);
	mutex_unlock(&m3ua->lock);
}

static void m3ua_link_tend_association(struct m3ua_link *link)
{
	struct m3ua_layer *m3ua = link->network->m3ua;
	bool broken, due;

	mutex_lock(&link->rx_lock);
	broken = link->sock && test_bit(M3UA_LINK_BROKEN, &link->flags);
	if (broken) {
		m3ua_rx_finish(link);
		m3ua_link_set_socket(link, NULL);
	}

	mutex_lock(&m3ua->lock);
	if (broken)
		m3ua_link_back_off(link);
	due = link->running && !link->settings.listen && !link->sock &&
	      time_after_eq(jiffies, link->retry_at);
	mutex_unlock(&m3ua->lock);

	if (due)
		m3ua_link_connect(link);
	mutex_unlock(&link->rx_lock);
}

/* Any message shows that the peer lives (RFC 4666 4.3.4.6). */
static unsigned long m3ua_link_tend_heartbeat(struct m3ua_link *link)
{
	unsigned long interval = msecs_to_jiffies(link->settings.heartbeat);
	unsigned long last_rx = READ_ONCE(link->last_rx);

	if (link->beat_unanswered && time_before(last_rx, link->beat_at)) {
		if (time_before(jiffies, link->beat_at + 2 * interval))
			return link->beat_at + 2 * interval;
		m3ua_link_count(link, TCAP_LINK_STAT_heartbeat_timeouts, 1);
		m3ua_link_explain(link, "no answer to the heartbeat");
		m3ua_link_break(link);
		return jiffies + interval;
	}

	link->beat_unanswered = time_after_eq(jiffies, last_rx + interval);
	if (!link->beat_unanswered)
		return last_rx + interval;
	link->beat_at = jiffies;
	m3ua_send_simple(link, M3UA_BEAT);
	return jiffies + interval;
}

/* SCTP gives up sooner, unless it connected and had no memory for saying so. */
static unsigned long m3ua_link_tend_handshake(struct m3ua_link *link)
{
	unsigned long rto = msecs_to_jiffies(max(link->settings.rto_initial,
						 link->settings.rto_max));
	unsigned long deadline = link->state_since + 2 * (M3UA_INIT_ATTEMPTS + 1) * rto;

	if (time_before(jiffies, deadline))
		return deadline;
	m3ua_link_break(link);
	return jiffies + rto;
}

static void m3ua_link_tick(struct work_struct *work)
{
	struct m3ua_link *link = container_of(work, struct m3ua_link, tick.work);
	struct m3ua_layer *m3ua = link->network->m3ua;
	unsigned long next = jiffies + M3UA_TICK_IDLE;
	int idx = srcu_read_lock(&tcap_srcu);

	m3ua_link_tend_association(link);
	if (test_bit(M3UA_LINK_FULL, &link->flags)) {
		m3ua_tx_flush(link);
		next = jiffies + M3UA_TICK_FULL;
	}

	mutex_lock(&m3ua->lock);
	if (link->state == TCAP_LINK_CLOSED)
		next = link->retry_at;
	else if (link->state == TCAP_LINK_CONNECTING)
		next = m3ua_link_tend_handshake(link);
	if (link->associated)
		next = m3ua_asp_tend_link(link, next);
	if (m3ua_link_is_up(link) && link->settings.heartbeat)
		next = tcap_sooner(next, m3ua_link_tend_heartbeat(link));
	if (link->running)
		tcap_run_at(&link->tick, next);
	mutex_unlock(&m3ua->lock);
	srcu_read_unlock(&tcap_srcu, idx);
}

static void m3ua_link_set_running(struct m3ua_link *link, bool running)
{
	struct m3ua_layer *m3ua = link->network->m3ua;

	mutex_lock(&m3ua->lock);
	link->running = running;
	link->backoff = 0;
	link->retry_at = jiffies;
	if (link->settings.disabled)
		m3ua_link_explain(link, "disabled");
	else if (running)
		m3ua_link_explain(link, link->settings.listen ? "the peer has not connected" :
								"the peer has not answered");
	m3ua_link_settle(link);
	mutex_unlock(&m3ua->lock);
}

static int m3ua_link_start(struct m3ua_link *link)
{
	int err = 0;

	m3ua_link_set_running(link, !link->settings.disabled);
	if (link->settings.listen && !link->settings.disabled)
		err = m3ua_listener_join(link);
	if (err)
		m3ua_link_set_running(link, false);
	else
		m3ua_link_kick(link);
	return err;
}

/* The peer learns of it through SCTP, which RFC 4666 4.3.1 takes as ASP Down. */
static void m3ua_link_stop(struct m3ua_link *link)
{
	m3ua_listener_leave(link);
	m3ua_link_set_running(link, false);
	m3ua_link_adopt(link, NULL);
}

static void m3ua_link_set_settings(struct m3ua_link *link,
				   const struct m3ua_link_settings *settings, bool stopped)
{
	struct m3ua_layer *m3ua = link->network->m3ua;

	mutex_lock(&m3ua->lock);
	if (stopped)
		link->settings = *settings;
	link->settings.heartbeat = settings->heartbeat;
	link->settings.ack_timer = settings->ack_timer;
	link->settings.reconnect_min = settings->reconnect_min;
	link->settings.reconnect_max = settings->reconnect_max;
	tcap_notify_link(link, TCAP_CMD_LINK_NEW);
	mutex_unlock(&m3ua->lock);
}

int m3ua_link_change(struct m3ua_link *link, const struct m3ua_link_settings *settings)
{
	struct m3ua_link_settings old = link->settings;
	int err;

	if (!memcmp(&old, settings, M3UA_TRANSPORT_SIZE)) {
		m3ua_link_set_settings(link, settings, false);
		m3ua_link_kick(link);
		return 0;
	}

	/* The old listener may be in the way of the new one, so it goes first. */
	m3ua_link_stop(link);
	m3ua_link_set_settings(link, settings, true);
	err = m3ua_link_start(link);
	if (err) {
		m3ua_link_set_settings(link, &old, true);
		m3ua_link_start(link);
	}
	return err;
}

static void m3ua_link_free(struct m3ua_link *link)
{
	kvfree(link->tx_buf);
	kvfree(link->rx_buf);
	kfree(link);
}

struct m3ua_link *m3ua_link_create(struct tcap_network *network, const char *name,
				   const struct m3ua_link_settings *settings)
{
	struct m3ua_layer *m3ua = network->m3ua;
	struct m3ua_link *link;
	unsigned int slot = 0;
	int err;

	while (rcu_access_pointer(m3ua->links[slot])) {
		if (++slot == TCAP_LINKS_MAX)
			return ERR_PTR(-ENOSPC);
	}
	link = kzalloc(sizeof(*link), GFP_KERNEL);
	if (!link)
		return ERR_PTR(-ENOMEM);
	link->rx_buf = kvmalloc(2 * M3UA_RX_MAX, GFP_KERNEL);
	link->tx_buf = kvmalloc(M3UA_TX_QUEUE, GFP_KERNEL);
	if (!link->rx_buf || !link->tx_buf) {
		m3ua_link_free(link);
		return ERR_PTR(-ENOMEM);
	}

	link->network = network;
	link->slot = slot;
	link->settings = *settings;
	link->state_since = jiffies;
	strscpy(link->name, name, sizeof(link->name));
	mutex_init(&link->rx_lock);
	mutex_init(&link->tx_lock);
	INIT_DELAYED_WORK(&link->tick, m3ua_link_tick);
	m3ua_rx_init(link);
	rcu_assign_pointer(m3ua->links[slot], link);

	err = m3ua_link_start(link);
	if (err) {
		m3ua_link_destroy(link);
		return ERR_PTR(err);
	}
	return link;
}

void m3ua_link_destroy(struct m3ua_link *link)
{
	struct m3ua_layer *m3ua = link->network->m3ua;

	m3ua_link_stop(link);
	m3ua_as_forget_link(link);
	mutex_lock(&m3ua->lock);
	tcap_notify_link(link, TCAP_CMD_LINK_DEL);
	mutex_unlock(&m3ua->lock);

	RCU_INIT_POINTER(m3ua->links[link->slot], NULL);
	synchronize_srcu(&tcap_srcu);
	synchronize_rcu();	/* for m3ua_data_ready(), which does without SRCU */
	/* In the order in which they can start one another. */
	timer_delete_sync(&link->watch);
	cancel_work_sync(&link->io_work);
	cancel_delayed_work_sync(&link->tick);
	m3ua_link_free(link);
}
