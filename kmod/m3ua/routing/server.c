// SPDX-License-Identifier: GPL-2.0
/*
 * Routing's side of a server. Its tick does all that is a matter of time:
 *
 * - sends or drops what was queued while the server was pending;
 * - audits unavailable destinations, and lets congestion lapse.
 */

#include <linux/slab.h>

#include "route.h"

void m3ua_server_kick(struct m3ua_as *as)
{
	mod_delayed_work(tcap_wq, &m3ua_server(as)->tick, 0);
}

void m3ua_state_ind_server(struct m3ua_as *as)
{
	struct m3ua_server *server = m3ua_server(as);
	bool pending = as->state == TCAP_AS_PENDING;

	m3ua_parking_set_limit(&server->recovery, pending ? as->settings.recovery_queue : 0);
	WRITE_ONCE(server->recovering, pending || READ_ONCE(server->recovery.count));
	if (as->state < TCAP_AS_PENDING)
		m3ua_ssnm_forget(as);
	m3ua_routes_settle(as->network);
	m3ua_server_kick(as);
}

/* New messages wait until the queue is empty, so that none overtakes it. */
static bool m3ua_server_finish_recovery(struct m3ua_server *server)
{
	struct m3ua_as *as = &server->as;
	struct m3ua_parked *parked;
	int err;

	while ((parked = m3ua_unpark(&server->recovery))) {
		if (as->state == TCAP_AS_ACTIVE)
			err = m3ua_as_send(as, &parked->transfer, parked->transfer.label.sls);
		else
			err = m3ua_send(as->network, &parked->transfer);
		if (err == -EAGAIN && as->state == TCAP_AS_ACTIVE) {
			m3ua_repark(&server->recovery, parked);
			return false;
		}
		if (err)
			tcap_drop(as->network, TCAP_STAT_drop_m3ua_recovery_timeout);
		kfree(parked);
	}
	WRITE_ONCE(server->recovering, false);
	m3ua_ind_room(as->network);
	return true;
}

static void m3ua_server_tick(struct work_struct *work)
{
	struct m3ua_server *server = container_of(work, struct m3ua_server, tick.work);
	unsigned long next = jiffies + TCAP_TICK_IDLE;
	struct m3ua_as *as = &server->as;
	int idx = tcap_read_lock(as->network);

	mutex_lock(&as->network->m3ua->lock);
	if (!as->dying) {
		if (as->state != TCAP_AS_PENDING && server->recovering &&
		    !m3ua_server_finish_recovery(server))
			next = jiffies + 1;
		tcap_run_at(&server->tick, m3ua_ssnm_tend(as, next));
	}
	mutex_unlock(&as->network->m3ua->lock);
	tcap_read_unlock(as->network, idx);
}

struct m3ua_as *m3ua_server_create(struct tcap_network *network, const char *name)
{
	struct m3ua_server *server = kzalloc(sizeof(*server), GFP_KERNEL);
	int err;

	err = server ? m3ua_as_init(&server->as, network, name) : -ENOMEM;
	if (err) {
		kfree(server);
		return ERR_PTR(err);
	}
	xa_init(&server->reports.entries);
	m3ua_parking_init(&server->recovery);
	INIT_DELAYED_WORK(&server->tick, m3ua_server_tick);
	return &server->as;
}

/* No route may lead to it. It, and the @members, can be freed after a grace period. */
void m3ua_server_retire(struct m3ua_as *as, struct list_head *members)
{
	mutex_lock(&as->network->m3ua->lock);
	m3ua_as_retire(as, members);
	m3ua_ssnm_forget(as);
	mutex_unlock(&as->network->m3ua->lock);
}

void m3ua_server_free(struct m3ua_as *as)
{
	struct m3ua_server *server = m3ua_server(as);
	struct m3ua_parked *parked;

	m3ua_as_finish(as);
	cancel_delayed_work_sync(&server->tick);
	while ((parked = m3ua_unpark(&server->recovery))) {
		tcap_drop(as->network, TCAP_STAT_drop_m3ua_recovery_timeout);
		kfree(parked);
	}
	xa_destroy(&server->reports.entries);
	kfree(server);
}

void m3ua_server_destroy(struct m3ua_as *as)
{
	LIST_HEAD(members);

	m3ua_routes_forget(as->network, as);
	m3ua_server_retire(as, &members);
	synchronize_srcu(&as->network->srcu);
	m3ua_members_free(&members);
	m3ua_server_free(as);
}
