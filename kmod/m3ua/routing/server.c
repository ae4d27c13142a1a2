// SPDX-License-Identifier: GPL-2.0
/*
 * Routing's side of a server. Its tick does all that is a matter of time:
 *
 * - moves on what waits in the recovery queue;
 * - audits unavailable destinations, and lets congestion lapse.
 */

#include <linux/slab.h>

#include "route.h"

void m3ua_server_kick(struct m3ua_as *as)
{
	mod_delayed_work(tcap_wq, &m3ua_server(as)->tick, 0);
}

/* What was reported before a gap may have changed in it; a gateway will say so again. */
void m3ua_state_ind_server(struct m3ua_as *as, enum tcap_as_state before)
{
	m3ua_recovery_settle(m3ua_server(as));
	if (as->state == TCAP_AS_ACTIVE)
		m3ua_recovery_reconsider(as->network);
	if (as->state < TCAP_AS_PENDING || before == TCAP_AS_PENDING)
		m3ua_ssnm_forget(as);
	m3ua_routes_settle(as->network);
	if (as->state == TCAP_AS_ACTIVE && before == TCAP_AS_PENDING)
		m3ua_ind_recovered(as->network);
	m3ua_server_kick(as);
}

/* The link that made a report may be the one that went. */
void m3ua_state_ind_links(struct m3ua_as *as)
{
	m3ua_server(as)->audit_at = jiffies;
	m3ua_server_kick(as);
}

static void m3ua_server_tick(struct work_struct *work)
{
	struct m3ua_server *server = container_of(work, struct m3ua_server, tick.work);
	unsigned long next = jiffies + TCAP_TICK_IDLE;
	struct m3ua_as *as = &server->as;
	int idx = tcap_read_lock(as->network);

	mutex_lock(&as->network->m3ua->lock);
	if (!as->dying)
		tcap_run_at(&server->tick, m3ua_ssnm_tend(as, m3ua_recovery_tend(server, next)));
	mutex_unlock(&as->network->m3ua->lock);
	tcap_read_unlock(as->network, idx);
}

struct m3ua_as *m3ua_server_create(struct tcap_network *network, const char *name)
{
	struct m3ua_server *server = kzalloc(sizeof(*server), GFP_KERNEL);
	int err;

	if (!server)
		return ERR_PTR(-ENOMEM);
	xa_init(&server->reports.entries);
	m3ua_parking_init(&server->recovery);
	INIT_LIST_HEAD(&server->taken_back);
	INIT_DELAYED_WORK(&server->tick, m3ua_server_tick);
	err = m3ua_as_init(&server->as, network, name);
	if (err) {
		kfree(server);
		return ERR_PTR(err);
	}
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

	m3ua_as_finish(as);
	cancel_delayed_work_sync(&server->tick);
	m3ua_recovery_abandon(server);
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
