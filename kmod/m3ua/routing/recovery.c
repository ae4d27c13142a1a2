// SPDX-License-Identifier: GPL-2.0
/*
 * A server's recovery queue holds what was sent while it was pending, and in front
 * of that what a failed link gave back. Each message is routed anew, to another link
 * or another server. Newer ones queue behind, or wait, so that none overtakes.
 */

#include <linux/sched.h>
#include <linux/slab.h>

#include "route.h"

/* How long the queue waits for a full link that takes nothing at all. */
#define M3UA_RECOVERY_PATIENCE	(10 * HZ)

static void m3ua_lose(struct tcap_network *network, const struct m3ua_label *label,
		      struct tcap_view data, bool relayed, enum tcap_counter reason)
{
	tcap_drop(network, reason);
	m3ua_ind_undelivered(network, label, data, relayed);
}

static void m3ua_lose_parked(struct tcap_network *network, const struct m3ua_parked *parked,
			     enum tcap_counter reason)
{
	m3ua_lose(network, &parked->transfer.label,
		  (struct tcap_view){ parked->data, parked->transfer.size },
		  parked->transfer.relayed, reason);
}

/* While it is being emptied, only senders that cannot wait may add to it. */
void m3ua_recovery_settle(struct m3ua_server *server)
{
	unsigned int limit = server->as.settings.recovery_queue;
	bool pending = server->as.state == TCAP_AS_PENDING;

	server->moved_at = jiffies;
	if (!pending && m3ua_parking_close_if_empty(&server->recovery, &server->recovering)) {
		server->given_back = 0;
		return;
	}
	m3ua_parking_set_limit(&server->recovery, pending && !server->diverting ? limit : 0,
			       server->given_back + 2 * limit);
	WRITE_ONCE(server->recovering, true);
}

/* -EAGAIN at a full link, and -EINPROGRESS if the message is to wait for @server. */
static int m3ua_recovery_send(struct m3ua_server *server, struct m3ua_transfer *transfer)
{
	struct tcap_network *network = server->as.network;
	struct m3ua_choice choice;
	int err = m3ua_route_choose(network, &transfer->label, false, &choice);

	if (!err && choice.as->state == TCAP_AS_ACTIVE)
		return m3ua_as_send(choice.as, transfer, choice.share);
	if (server->as.state == TCAP_AS_PENDING && !server->as.dying)
		return -EINPROGRESS;
	transfer->no_retry = true;
	return err || m3ua_park(&m3ua_server(choice.as)->recovery, transfer) ? -EHOSTUNREACH : 0;
}

/* Returns false if it had to stop at a full link, or if more has come meanwhile. */
static bool m3ua_recovery_flush(struct m3ua_server *server, bool patient)
{
	enum tcap_counter reason = server->diverting ? TCAP_STAT_drop_m3ua_link_lost :
						       TCAP_STAT_drop_m3ua_recovery_timeout;
	struct m3ua_parked *parked, *next;
	LIST_HEAD(messages);
	unsigned int kept = 0;
	int err = 0, gone = 0;

	m3ua_parking_borrow(&server->recovery, &messages);
	list_for_each_entry_safe(parked, next, &messages, node) {
		err = m3ua_recovery_send(server, &parked->transfer);
		if (err == -EAGAIN && patient)
			break;
		if (err == -EINPROGRESS) {
			kept++;
			continue;
		}
		if (err)
			m3ua_lose_parked(server->as.network, parked, reason);
		list_del(&parked->node);
		kfree(parked);
		gone++;
		server->moved_at = jiffies;
		cond_resched();
	}
	m3ua_parking_put_first(&server->recovery, &messages, -gone);
	return (err != -EAGAIN || !patient) && READ_ONCE(server->recovery.count) == kept;
}

/* Returns when there is more to do, at the latest @next. */
unsigned long m3ua_recovery_tend(struct m3ua_server *server, unsigned long next)
{
	bool diverted = server->diverting;

	if (!server->recovering)
		return next;
	if (!m3ua_recovery_flush(server, jiffies - server->moved_at < M3UA_RECOVERY_PATIENCE))
		return jiffies + 1;
	WRITE_ONCE(server->diverting, false);
	m3ua_recovery_settle(server);
	m3ua_ind_room(server->as.network);
	/* A sender that still saw the diversion may be adding its message. */
	if (diverted)
		return jiffies + 1;
	return server->recovering && server->as.state != TCAP_AS_PENDING ? jiffies : next;
}

static void m3ua_recovery_start_diverting(struct m3ua_server *server)
{
	WRITE_ONCE(server->diverting, true);
	m3ua_recovery_settle(server);
	m3ua_server_kick(&server->as);
}

/* There may be a new way for what waits for a pending server. It goes first. */
void m3ua_recovery_reconsider(struct tcap_network *network)
{
	struct m3ua_as *as;
	unsigned int slot;

	for (slot = 0; slot < TCAP_SERVERS_MAX; slot++) {
		as = network->m3ua->servers[slot];
		if (as && as->state == TCAP_AS_PENDING && !as->dying &&
		    READ_ONCE(m3ua_server(as)->recovery.count))
			m3ua_recovery_start_diverting(m3ua_server(as));
	}
}

/* The server is gone, and no route leads to it. Others get one chance. */
void m3ua_recovery_abandon(struct m3ua_server *server)
{
	struct tcap_network *network = server->as.network;
	int idx = tcap_read_lock(network);

	mutex_lock(&network->m3ua->lock);
	m3ua_recovery_flush(server, false);
	mutex_unlock(&network->m3ua->lock);
	tcap_read_unlock(network, idx);
}

static struct m3ua_server *m3ua_server_of(struct tcap_network *network,
					  const struct m3ua_returned *returned)
{
	struct m3ua_as *as = network->m3ua->servers[returned->tag % TCAP_SERVERS_MAX];

	return as && !as->dying ? m3ua_server(as) : NULL;
}

/* NULL if the message is not to be sent again, or has been. */
static struct m3ua_parked *m3ua_take_back(struct tcap_network *network,
					  const struct m3ua_returned *returned)
{
	const struct m3ua_server *server = m3ua_server_of(network, returned);
	bool relayed = returned->tag & M3UA_TAG_RELAYED;
	struct m3ua_parked *parked = NULL;
	struct m3ua_label label;
	struct tcap_view data;
	struct m3ua_msg msg;

	/* Only if SCTP had no memory for giving one of its fragments back. */
	if (m3ua_decode((struct tcap_view){ returned->wire, returned->len }, &msg) ||
	    msg.type != M3UA_DATA) {
		tcap_drop(network, TCAP_STAT_drop_m3ua_link_lost);
		return NULL;
	}
	data = m3ua_get_data(&msg, &label);
	/* In a broadcast the other links have had their own copy. */
	if (!returned->sent && !(server && server->as.mode == TCAP_MODE_BROADCAST))
		parked = m3ua_parked_new(&label, data, relayed);
	if (!parked) {
		m3ua_lose(network, &label, data, relayed,
			  returned->sent ? TCAP_STAT_drop_m3ua_unacknowledged :
					   TCAP_STAT_drop_m3ua_link_lost);
		return NULL;
	}
	tcap_count(network, TCAP_STAT_m3ua_changed_over);
	if (server)
		return parked;
	parked->transfer.no_retry = true;
	if (m3ua_send(network, &parked->transfer))
		m3ua_lose_parked(network, parked, TCAP_STAT_drop_m3ua_link_lost);
	kfree(parked);
	return NULL;
}

static void m3ua_recovery_divert(struct m3ua_as *as)
{
	struct m3ua_server *server = m3ua_server(as);
	const struct list_head *node;
	int count = 0;

	list_for_each(node, &server->taken_back)
		count++;
	if (!count)
		return;
	m3ua_parking_put_first(&server->recovery, &server->taken_back, count);
	server->given_back = count;
	m3ua_recovery_start_diverting(server);
}

void m3ua_state_ind_returned(struct tcap_network *network, const struct list_head *list)
{
	const struct m3ua_returned *returned;
	struct m3ua_parked *parked;
	unsigned int slot;

	list_for_each_entry(returned, list, node) {
		parked = m3ua_take_back(network, returned);
		if (parked)
			list_add_tail(&parked->node,
				      &m3ua_server_of(network, returned)->taken_back);
		cond_resched();
	}
	for (slot = 0; slot < TCAP_SERVERS_MAX && !list_empty(list); slot++) {
		if (network->m3ua->servers[slot])
			m3ua_recovery_divert(network->m3ua->servers[slot]);
	}
}
