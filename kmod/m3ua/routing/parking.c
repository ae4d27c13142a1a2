// SPDX-License-Identifier: GPL-2.0
/* Messages that wait for a server to recover, or for delivery within the node. */

#include <linux/slab.h>

#include "parking.h"

void m3ua_parking_init(struct m3ua_parking *parking)
{
	mutex_init(&parking->lock);
	INIT_LIST_HEAD(&parking->messages);
}

void m3ua_parking_set_limit(struct m3ua_parking *parking, unsigned int limit, unsigned int reserve)
{
	mutex_lock(&parking->lock);
	parking->limit = limit;
	parking->reserve = reserve;
	mutex_unlock(&parking->lock);
}

static unsigned int m3ua_write_parked(const struct m3ua_transfer *transfer, unsigned int i,
				      u8 *to)
{
	memcpy(to, container_of(transfer, struct m3ua_parked, transfer)->data, transfer->size);
	return transfer->size;
}

static struct m3ua_parked *m3ua_parked_alloc(const struct m3ua_label *label, unsigned int size,
					     bool relayed)
{
	struct m3ua_parked *parked;

	parked = kmalloc(struct_size(parked, data, size), GFP_KERNEL | __GFP_NOWARN);
	if (parked)
		parked->transfer = (struct m3ua_transfer){
			.label		= *label,
			.count		= 1,
			.size		= size,
			.write		= m3ua_write_parked,
			.relayed	= relayed,
			.importance	= M3UA_IMPORTANCE_TOP,
		};
	return parked;
}

struct m3ua_parked *m3ua_parked_new(const struct m3ua_label *label, struct tcap_view data,
				    bool relayed)
{
	struct m3ua_parked *parked = m3ua_parked_alloc(label, data.len, relayed);

	if (parked)
		memcpy(parked->data, data.data, data.len);
	return parked;
}

static int m3ua_copy_transfer(const struct m3ua_transfer *transfer, struct list_head *copies)
{
	struct m3ua_parked *parked;
	unsigned int i;

	for (i = 0; i < transfer->count; i++) {
		parked = m3ua_parked_alloc(&transfer->label, transfer->size, transfer->relayed);
		if (!parked)
			return -ENOMEM;
		parked->transfer.size = transfer->write(transfer, i, parked->data);
		list_add_tail(&parked->node, copies);
	}
	return 0;
}

/* The last transfer may overshoot the limit, so that a small one does not bar segments. */
int m3ua_park(struct m3ua_parking *parking, const struct m3ua_transfer *transfer)
{
	struct m3ua_parked *parked, *next;
	LIST_HEAD(copies);
	int err = -EAGAIN;

	mutex_lock(&parking->lock);
	if (parking->count < (transfer->no_retry ? parking->reserve : parking->limit))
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

/* Takes out the oldest message, for the caller to kfree(). */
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

/* Takes them all out, though they still count. */
void m3ua_parking_borrow(struct m3ua_parking *parking, struct list_head *messages)
{
	mutex_lock(&parking->lock);
	list_splice_init(&parking->messages, messages);
	mutex_unlock(&parking->lock);
}

/* There are so many @more of them than were borrowed. No limit applies. */
void m3ua_parking_put_first(struct m3ua_parking *parking, struct list_head *messages, int more)
{
	mutex_lock(&parking->lock);
	list_splice_init(messages, &parking->messages);
	WRITE_ONCE(parking->count, parking->count + more);
	mutex_unlock(&parking->lock);
}

/* Whoever finds it closed also finds @in_use cleared. */
bool m3ua_parking_close_if_empty(struct m3ua_parking *parking, bool *in_use)
{
	bool empty;

	mutex_lock(&parking->lock);
	empty = !parking->count;
	if (empty) {
		parking->limit = 0;
		parking->reserve = 0;
		WRITE_ONCE(*in_use, false);
	}
	mutex_unlock(&parking->lock);
	return empty;
}
