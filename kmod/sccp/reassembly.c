// SPDX-License-Identifier: GPL-2.0
/*
 * Reassembly (Q.714 4.1.1.2.3). When the table is full the oldest message gives
 * way, so a flood of first segments can only shorten the time that others get.
 */

#include <linux/random.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "output.h"
#include "reassembly.h"

#define SCCP_SEGMENT_MAX	255

static u32 sccp_segment_hash(const struct sccp_reassembly *reassembly,
			     const struct sccp_indication *ind)
{
	u64 calling = siphash(&ind->msg.calling, sizeof(ind->msg.calling),
					&reassembly->key);

	return siphash_2u64(calling, (u64)ind->label.opc << 32 | ind->msg.segment.reference,
			    &reassembly->key);
}

static struct sccp_partial *sccp_partial_find(struct sccp_reassembly *reassembly, u32 hash,
					      const struct sccp_indication *ind, bool by_server)
{
	struct sccp_partial *partial;

	hash_for_each_possible(reassembly->by_key, partial, hash_node, hash) {
		const struct sccp_indication *first = &partial->first;

		if (first->msg.segment.reference == ind->msg.segment.reference &&
		    first->label.opc == ind->label.opc &&
		    !memcmp(&first->msg.calling, &ind->msg.calling, sizeof(ind->msg.calling)) &&
		    (!by_server || !strcmp(partial->server, sccp_source_server(ind))))
			return partial;
	}
	return NULL;
}

static void sccp_partial_unlink(struct sccp_reassembly *reassembly, struct sccp_partial *partial)
{
	hash_del(&partial->hash_node);
	list_del(&partial->age_node);
	WRITE_ONCE(reassembly->count, reassembly->count - 1);
}

static void sccp_partial_abandon(struct sccp_reassembly *reassembly, struct sccp_partial *partial,
				 enum tcap_counter reason, enum sccp_cause cause)
{
	sccp_partial_unlink(reassembly, partial);
	sccp_refuse(&partial->first, reason, cause);
	kfree(partial);
}

static struct sccp_partial *sccp_oldest(struct sccp_reassembly *reassembly)
{
	return list_first_entry_or_null(&reassembly->by_age, struct sccp_partial, age_node);
}

static void sccp_partial_start(struct sccp_reassembly *reassembly, u32 hash,
			       const struct sccp_indication *ind)
{
	const struct tcap_settings *settings = tcap_settings(ind->network);
	const struct sccp_msg *msg = &ind->msg;
	unsigned int capacity = min_t(unsigned int, TCAP_WIRE_MAX, (msg->segment.remaining + 1) *
				      max_t(u32, msg->data.len, SCCP_SEGMENT_MAX));
	struct sccp_partial *partial;

	if (!settings->max_reassemblies) {
		sccp_refuse(ind, TCAP_STAT_drop_sccp_reassembly_limit, SCCP_NO_REASSEMBLY);
		return;
	}
	while (reassembly->count >= settings->max_reassemblies)
		sccp_partial_abandon(reassembly, sccp_oldest(reassembly),
				     TCAP_STAT_drop_sccp_reassembly_limit, SCCP_NO_REASSEMBLY);
	partial = kmalloc(struct_size(partial, data, capacity), GFP_KERNEL | __GFP_NOWARN);
	if (!partial) {
		sccp_refuse(ind, TCAP_STAT_drop_no_memory, SCCP_LOCAL_ERROR);
		return;
	}
	partial->deadline = jiffies + msecs_to_jiffies(settings->reassembly_timer);
	partial->first = *ind;
	partial->first.source = NULL;
	partial->first.batch = NULL;
	partial->first.msg.data.data = partial->data;
	strscpy(partial->server, sccp_source_server(ind), sizeof(partial->server));
	partial->remaining = msg->segment.remaining;
	partial->len = msg->data.len;
	partial->capacity = capacity;
	memcpy(partial->data, msg->data.data, msg->data.len);

	hash_add(reassembly->by_key, &partial->hash_node, hash);
	list_add_tail(&partial->age_node, &reassembly->by_age);
	WRITE_ONCE(reassembly->count, reassembly->count + 1);
	if (reassembly->count == 1)
		mod_delayed_work(tcap_wq, &reassembly->expiry,
				 msecs_to_jiffies(settings->reassembly_timer) / 2);
}

static bool sccp_partial_extend(struct sccp_partial *partial, const struct sccp_msg *msg)
{
	if (msg->segment.first || msg->segment.remaining != partial->remaining - 1 ||
	    msg->data.len > partial->capacity - partial->len)
		return false;
	memcpy(partial->data + partial->len, msg->data.data, msg->data.len);
	partial->len += msg->data.len;
	partial->remaining--;
	return true;
}

/*
 * Returns the message that this segment completes, for the caller to kfree(). With
 * @by_server, a peer cannot slip a segment into a message that rules trust more.
 */
struct sccp_partial *sccp_reassemble(struct sccp_reassembly *reassembly,
				     const struct sccp_indication *ind, bool by_server)
{
	u32 hash = sccp_segment_hash(reassembly, ind);
	struct sccp_partial *partial, *whole = NULL;

	mutex_lock(&reassembly->lock);
	partial = sccp_partial_find(reassembly, hash, ind, by_server);
	if (partial && sccp_partial_extend(partial, &ind->msg)) {
		if (!partial->remaining) {
			sccp_partial_unlink(reassembly, partial);
			whole = partial;
		}
	} else {
		if (partial)
			sccp_partial_abandon(reassembly, partial, TCAP_STAT_drop_sccp_segment_order,
					     SCCP_TRANSPORT_ERROR);
		if (ind->msg.segment.first)
			sccp_partial_start(reassembly, hash, ind);
		else if (!partial)
			tcap_drop(ind->network, TCAP_STAT_drop_sccp_segment_order);
	}
	mutex_unlock(&reassembly->lock);
	return whole;
}

static void sccp_reassembly_expire(struct work_struct *work)
{
	struct sccp_reassembly *reassembly = container_of(work, typeof(*reassembly), expiry.work);
	int idx = tcap_read_lock(reassembly->network);
	struct sccp_partial *partial;

	mutex_lock(&reassembly->lock);
	while ((partial = sccp_oldest(reassembly)) && time_after_eq(jiffies, partial->deadline)) {
		sccp_partial_abandon(reassembly, partial, TCAP_STAT_drop_sccp_reassembly_timeout,
				     SCCP_TRANSPORT_ERROR);
		cond_resched();
	}
	if (partial)
		tcap_run_at(&reassembly->expiry, partial->deadline);
	mutex_unlock(&reassembly->lock);
	tcap_read_unlock(reassembly->network, idx);
}

void sccp_reassembly_init(struct sccp_reassembly *reassembly, struct tcap_network *network)
{
	reassembly->network = network;
	get_random_bytes(&reassembly->key, sizeof(reassembly->key));
	INIT_DELAYED_WORK(&reassembly->expiry, sccp_reassembly_expire);
	mutex_init(&reassembly->lock);
	INIT_LIST_HEAD(&reassembly->by_age);
}

void sccp_reassembly_destroy(struct sccp_reassembly *reassembly)
{
	struct sccp_partial *partial, *next;

	cancel_delayed_work_sync(&reassembly->expiry);
	list_for_each_entry_safe(partial, next, &reassembly->by_age, age_node)
		kfree(partial);
}
