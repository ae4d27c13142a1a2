// SPDX-License-Identifier: GPL-2.0
/* A worker delivers what the node sends to itself, a batch at a time. */

#include <linux/slab.h>

#include "loopback.h"

#define M3UA_LOOPBACK_MAX	1024
#define M3UA_LOOPBACK_BUDGET	64

int m3ua_loopback_send(struct m3ua_loopback *loopback, const struct m3ua_transfer *transfer)
{
	struct tcap_batch *batch = transfer->batch;
	int err = m3ua_park(&loopback->queue, transfer);

	if (err)
		return err;
	if (batch) {
		batch->loopback = &loopback->work;
		batch->held = true;
		timer_reduce(&loopback->watch, jiffies + 1);
	} else {
		queue_work(tcap_wq, &loopback->work);
	}
	return 0;
}

static void m3ua_loopback_work(struct work_struct *work)
{
	struct m3ua_loopback *loopback = container_of(work, struct m3ua_loopback, work);
	struct tcap_network *network = loopback->network;
	int idx = tcap_read_lock(network);
	struct tcap_batch batch = {};
	struct m3ua_parked *parked;
	unsigned int budget;

	for (budget = M3UA_LOOPBACK_BUDGET; budget; budget--) {
		parked = m3ua_unpark(&loopback->queue);
		if (!parked)
			break;
		m3ua_ind_transfer(network, NULL, &batch, &parked->transfer.label,
				  (struct tcap_view){ parked->data, parked->transfer.size });
		kfree(parked);
	}
	if (batch.held)
		m3ua_flush_batch(network, &batch);
	if (!budget)
		queue_work(tcap_wq, work);
	m3ua_ind_room(network);
	tcap_read_unlock(network, idx);
}

static void m3ua_loopback_overdue(struct timer_list *timer)
{
	queue_work(tcap_wq, &container_of(timer, struct m3ua_loopback, watch)->work);
}

void m3ua_loopback_init(struct m3ua_loopback *loopback, struct tcap_network *network)
{
	loopback->network = network;
	m3ua_parking_init(&loopback->queue);
	m3ua_parking_set_limit(&loopback->queue, M3UA_LOOPBACK_MAX, 2 * M3UA_LOOPBACK_MAX);
	INIT_WORK(&loopback->work, m3ua_loopback_work);
	timer_setup(&loopback->watch, m3ua_loopback_overdue, 0);
}

void m3ua_loopback_close(struct m3ua_loopback *loopback)
{
	m3ua_parking_set_limit(&loopback->queue, 0, 0);
}

/* A grace period after it was closed. */
void m3ua_loopback_stop(struct m3ua_loopback *loopback)
{
	struct m3ua_parked *parked;

	timer_delete_sync(&loopback->watch);
	cancel_work_sync(&loopback->work);
	while ((parked = m3ua_unpark(&loopback->queue)))
		kfree(parked);
}
