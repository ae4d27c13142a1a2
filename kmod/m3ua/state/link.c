// SPDX-License-Identifier: GPL-2.0
/*
 * The state of a link. Its tick does all that is a matter of time:
 *
 * - sends ASP Up, and again after each T(ack);
 * - sends a Heartbeat after T(beat) of silence, and gives up two more later;
 * - starts afresh with a peer that was turned away once and has not asked again;
 * - takes the steps of a farewell.
 */

#include <linux/slab.h>

#include "asp.h"
#include "control.h"
#include "core/notice.h"
#include "core/trace.h"
#include "service.h"
#include "sgp.h"

/* The settings that only a new association can follow. */
#define M3UA_RESTART_SIZE	offsetofend(struct m3ua_link_settings, peer_asp_id)
/* For the worker to abort an association whose time is up. */
#define M3UA_END_GRACE		(HZ / 10)

void m3ua_link_kick(struct m3ua_link *link)
{
	mod_delayed_work(tcap_wq, &link->tick, 0);
}

static enum tcap_link_state m3ua_link_state(struct m3ua_link *link)
{
	struct m3ua_member *member;

	if (!m3ua_link_is_associated(link))
		return link->phase;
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
	tcap_notice(link->network, TCAP_CMD_LINK_NEW, link);
}

/* Both ASPs are down after the association came up, restarted or went. */
void m3ua_transport_ind_phase(struct m3ua_transport *transport, enum tcap_link_state phase,
			      const struct list_head *returned)
{
	struct m3ua_link *link = m3ua_link_of(transport);
	struct m3ua_layer *m3ua = link->network->m3ua;
	bool failed;

	mutex_lock(&m3ua->lock);
	failed = m3ua_link_is_associated(link) && !link->farewell;
	/* First, so that no newer message is routed past them. */
	m3ua_state_ind_returned(link->network, returned);
	link->phase = phase;
	link->farewell = M3UA_STAYING;
	link->paths = (struct m3ua_paths){};
	link->refusal[0] = '\0';
	m3ua_link_take_down(link, failed);
	m3ua_link_settle(link);
	if (m3ua_link_is_associated(link)) {
		m3ua_link_explain(link, m3ua_link_initiates(link) ? "awaiting ASP Up Ack" :
								    "awaiting the peer's ASP Up");
		link->retry_at = jiffies;
		m3ua_link_kick(link);
	}
	mutex_unlock(&m3ua->lock);
	wake_up(&m3ua->changes);
}

/* Any message shows that the peer lives (RFC 4666 4.3.4.6). */
static unsigned long m3ua_link_tend_heartbeat(struct m3ua_link *link)
{
	unsigned long interval = msecs_to_jiffies(link->settings.heartbeat);
	unsigned long last_rx = READ_ONCE(link->transport.last_rx);

	if (link->beat_unanswered && time_before(last_rx, link->beat_at)) {
		if (time_before(jiffies, link->beat_at + 2 * interval))
			return link->beat_at + 2 * interval;
		m3ua_count(&link->transport, TCAP_LINK_STAT_heartbeat_timeouts, 1);
		m3ua_link_explain(link, "no answer to the heartbeat");
		m3ua_transport_break(&link->transport);
		return jiffies + interval;
	}

	link->beat_unanswered = time_after_eq(jiffies, last_rx + interval);
	if (!link->beat_unanswered)
		return last_rx + interval;
	link->beat_at = jiffies;
	m3ua_send_simple(link, M3UA_BEAT);
	return jiffies + interval;
}

static void m3ua_link_tick(struct work_struct *work)
{
	struct m3ua_link *link = container_of(work, struct m3ua_link, tick.work);
	struct tcap_network *network = link->network;
	int idx = tcap_read_lock(network);
	unsigned long next;

	mutex_lock(&network->m3ua->lock);
	if (link->farewell) {
		tcap_run_at(&link->tick, m3ua_farewell_tend(link));
	} else if (m3ua_link_is_associated(link)) {
		next = m3ua_asp_tend_link(link, jiffies + TCAP_TICK_IDLE);
		next = m3ua_sgp_tend_link(link, next);
		if (m3ua_link_is_up(link) && link->settings.heartbeat)
			next = tcap_sooner(next, m3ua_link_tend_heartbeat(link));
		tcap_run_at(&link->tick, next);
	}
	mutex_unlock(&network->m3ua->lock);
	tcap_read_unlock(network, idx);
}

static int m3ua_link_start(struct m3ua_link *link)
{
	const char *reason = link->settings.sctp.listen ? "the peer has not connected" :
							  "the peer has not answered";

	mutex_lock(&link->network->m3ua->lock);
	m3ua_link_set_reason(link, link->settings.disabled ? "disabled" : reason);
	mutex_unlock(&link->network->m3ua->lock);
	if (link->settings.disabled)
		return 0;
	return m3ua_transport_start(&link->transport, &link->settings.sctp);
}

/* Its association ends in its own time, even if the link is started again meanwhile. */
void m3ua_link_stop(struct m3ua_link *link, bool hurry)
{
	m3ua_transport_stop(&link->transport);
	mutex_lock(&link->network->m3ua->lock);
	m3ua_farewell_begin(link, hurry);
	mutex_unlock(&link->network->m3ua->lock);
}

/* After m3ua_link_stop(), and for no longer than the drain timer. */
void m3ua_link_await_end(struct m3ua_link *link)
{
	long left = READ_ONCE(link->farewell_until) + M3UA_END_GRACE - jiffies;

	wait_event_timeout(link->network->m3ua->changes, m3ua_transport_is_closed(&link->transport),
			   max(left, 0L));
}

/* Whoever has tuned SCTP's own limits wants those to decide. */
static u32 m3ua_silence_timer(const struct m3ua_link_settings *settings)
{
	const struct m3ua_sctp_settings *sctp = &settings->sctp;

	if (settings->timers.silence != TCAP_UNSET)
		return settings->timers.silence;
	return sctp->rto_min == M3UA_RTO_MIN && sctp->rto_max == M3UA_RTO_MAX &&
	       sctp->path_retries == M3UA_PATH_RETRIES &&
	       sctp->assoc_retries == M3UA_ASSOC_RETRIES ? M3UA_SILENCE : 0;
}

static void m3ua_link_set_timers(struct m3ua_link *link)
{
	struct m3ua_transport_timers timers = link->settings.timers;

	timers.silence = m3ua_silence_timer(&link->settings);
	m3ua_transport_set_timers(&link->transport, &timers);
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
	link->settings.timers = settings->timers;
	tcap_notice(link->network, TCAP_CMD_LINK_NEW, link);
	mutex_unlock(&m3ua->lock);
	m3ua_link_set_timers(link);
}

int m3ua_link_change(struct m3ua_link *link, const struct m3ua_link_settings *settings)
{
	struct m3ua_link_settings old = link->settings;
	int err;

	if (!memcmp(&old, settings, M3UA_RESTART_SIZE)) {
		m3ua_link_set_settings(link, settings, false);
		m3ua_link_kick(link);
		return 0;
	}

	/* The old listener may be in the way of the new one, so it goes first. */
	m3ua_link_set_settings(link, settings, false);
	m3ua_link_stop(link, false);
	m3ua_link_set_settings(link, settings, true);
	err = m3ua_link_start(link);
	if (err) {
		m3ua_link_set_settings(link, &old, true);
		m3ua_link_start(link);
	}
	return err;
}

struct m3ua_link *m3ua_link_create(struct tcap_network *network, const char *name,
				   const struct m3ua_link_settings *settings)
{
	struct m3ua_layer *m3ua = network->m3ua;
	struct m3ua_link *link;
	unsigned int slot = 0;
	int err;

	while (m3ua->links[slot]) {
		if (++slot == TCAP_LINKS_MAX)
			return ERR_PTR(-ENOSPC);
	}
	link = kzalloc(sizeof(*link), GFP_KERNEL);
	if (!link)
		return ERR_PTR(-ENOMEM);
	link->network = network;
	link->settings = *settings;
	link->state_since = jiffies;
	strscpy(link->name, name, sizeof(link->name));
	INIT_DELAYED_WORK(&link->tick, m3ua_link_tick);
	if (m3ua_transport_init(&link->transport, network, slot, link->name)) {
		kfree(link);
		return ERR_PTR(-ENOMEM);
	}
	m3ua->links[slot] = link;

	m3ua_link_set_timers(link);
	err = m3ua_link_start(link);
	if (err) {
		m3ua_link_destroy(link);
		return ERR_PTR(err);
	}
	return link;
}

/* It must be stopped. It, and what it adds to @members, can be freed after a grace period. */
void m3ua_link_retire(struct m3ua_link *link, struct list_head *members)
{
	struct m3ua_layer *m3ua = link->network->m3ua;

	m3ua_transport_retire(&link->transport);
	mutex_lock(&m3ua->lock);
	m3ua_as_forget_link(link, members);
	tcap_notice(link->network, TCAP_CMD_LINK_DEL, link);
	mutex_unlock(&m3ua->lock);
}

void m3ua_link_free(struct m3ua_link *link)
{
	link->network->m3ua->links[link->transport.slot] = NULL;
	cancel_delayed_work_sync(&link->tick);
	m3ua_transport_free(&link->transport);
	kfree(link);
}

void m3ua_link_destroy(struct m3ua_link *link)
{
	LIST_HEAD(members);

	m3ua_link_stop(link, false);
	m3ua_link_await_end(link);
	m3ua_link_retire(link, &members);
	synchronize_srcu(&link->network->srcu);
	m3ua_members_free(&members);
	m3ua_link_free(link);
}
