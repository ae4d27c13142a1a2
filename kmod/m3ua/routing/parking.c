// SPDX-License-Identifier: GPL-2.0
/* Messages that wait for a server to recover, or for delivery within the node. */

#include <linux/slab.h>

#include "parking.h"

void m3ua_parking_init(struct m3ua_parking *parking)
{
	mutex_init(&parking->lock);
	INIT_LIST_HEAD(&parking->messages);
}

void m3ua_parking_set_limit(struct m3ua_parking *parking, unsigned int limit)
{
	mutex_lock(&parking->lock);
	parking->limit = limit;
	mutex_unlock(&parking->lock);
}

static unsigned int m3ua_write_parked(const struct m3ua_transfer *transfer, unsigned int i,
				      u8 *to)
{
	memcpy(to, container_of(transfer, struct m3ua_parked, transfer)->data, transfer->size);
	return transfer->size;
}

static int m3ua_copy_transfer(const struct m3ua_transfer *transfer, struct list_head *copies)
{
	struct m3ua_parked *parked;
	unsigned int i;

	for (i = 0; i < transfer->count; i++) {
		parked = kmalloc(struct_size(parked, data, transfer->size),
				 GFP_KERNEL | __GFP_NOWARN);
		if (!parked)
			return -ENOMEM;
		parked->transfer = (struct m3ua_transfer){
			.label		= transfer->label,
			.count		= 1,
			.size		= transfer->write(transfer, i, parked->data),
			.write		= m3ua_write_parked,
			.importance	= M3UA_IMPORTANCE_TOP,
		};
		list_add_tail(&parked->node, copies);
	}
	return 0;
}

/*
 * The last transfer may overshoot the limit, so that a small limit does not
 * bar segments for ever. Senders that cannot retry may go to twice the limit.
 */
int m3ua_park(struct m3ua_parking *parking, const struct m3ua_transfer *transfer)
{
	struct m3ua_parked *parked, *next;
	LIST_HEAD(copies);
	int err = -EAGAIN;

	mutex_lock(&parking->lock);
	if (parking->count < parking->limit << transfer->no_retry)
		err = m3ua_copy_transfer(transfer, &copies);
	if (!err) {
		list_splice_tail_init(&copies, &parking->messages);
		WRITE_ONCE(parking->count, parking->count + transfer->count);
	}
	mutex_unlock(&parking->lock);

	list_for_each_entry_safe(parked, next, &copies, node)
		kfree(parked);
	return err;
}

/* Takes out the oldest message, for the caller to kfree() or m3ua_repark(). */
struct m3ua_parked *m3ua_unpark(struct m3ua_parking *parking)
{
	struct m3ua_parked *parked;

	mutex_lock(&parking->lock);
	parked = list_first_entry_or_null(&parking->messages, struct m3ua_parked, node);
	if (parked) {
		list_del(&parked->node);
		WRITE_ONCE(parking->count, parking->count - 1);
	}
	mutex_unlock(&parking->lock);
	return parked;
}

void m3ua_repark(struct m3ua_parking *parking, struct m3ua_parked *parked)
{
	mutex_lock(&parking->lock);
	list_add(&parked->node, &parking->messages);
	WRITE_ONCE(parking->count, parking->count + 1);
	mutex_unlock(&parking->lock);
}
