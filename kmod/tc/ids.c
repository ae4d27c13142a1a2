// SPDX-License-Identifier: GPL-2.0
/*
 * An ID is a counter under a secret permutation. A peer cannot predict it, and
 * none comes back before the counter has been through all the others.
 *
 * A large range is split into shards, each with its own counter and table, so
 * that CPUs share neither.
 */

#include <linux/random.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "memory.h"

#define TC_SHARD_BITS_MAX	6
#define TC_SHARD_INDEX_BITS_MIN	24

/* Turns a shard's number into the low bits of an ID, and back. */
static u32 tc_ids_mix(const struct tc_ids *ids, u32 index, u32 bits)
{
	return (bits ^ index * ids->shard_mixer >> 16) & ids->shard_mask;
}

static struct tc_id_shard *tc_ids_shard(const struct tc_ids *ids, u32 value)
{
	u32 offset = value - ids->first;

	return &ids->shards[tc_ids_mix(ids, offset >> ids->shard_bits, offset)];
}

/* A Feistel network. Three rounds do, for nobody can ask for the inverse. */
static u32 tc_ids_permute(const struct tc_ids *ids, u32 shard, u32 counter)
{
	u32 low = counter & ids->low_mask, high = counter >> ids->low_bits & ids->high_mask;
	u32 tweak = shard << 24;

	high ^= hsiphash_1u32(tweak | low, &ids->key) & ids->high_mask;
	low ^= hsiphash_1u32(tweak | 1 << 16 | high, &ids->key) & ids->low_mask;
	high ^= hsiphash_1u32(tweak | 2 << 16 | low, &ids->key) & ids->high_mask;
	return high << ids->low_bits | low;
}

/* The user that fills a table pays for its next page. */
static noinline void tc_ids_grow(struct tc_user *user, struct tc_id_shard *shard)
{
	union tc_page *page = tc_zalloc(user, sizeof(*page));

	spin_lock(&shard->lock);
	tc_table_grow(&shard->table, page);
	spin_unlock(&shard->lock);
}

int tc_id_assign(struct tc_user *user, struct tc_dialogue *dialogue)
{
	struct tc_ids *ids = &user->network->tc->ids;
	u32 number = raw_smp_processor_id() & ids->shard_mask, index;
	struct tc_id_shard *shard = &ids->shards[number];
	bool added, crowded;
	u64 tries;

	dialogue->owner = user;
	for (tries = BIT_ULL(ids->index_bits); tries; tries--) {
		index = tc_ids_permute(ids, number, atomic_inc_return(&shard->counter));
		if (unlikely(index >= ids->per_shard))
			continue;
		dialogue->id.value = ids->first + (index << ids->shard_bits |
						   tc_ids_mix(ids, index, number));
		spin_lock(&shard->lock);
		added = tc_table_add(&shard->table, &dialogue->id);
		crowded = tc_table_wants_page(&shard->table);
		spin_unlock(&shard->lock);
		if (unlikely(crowded))
			tc_ids_grow(user, shard);
		if (likely(added))
			return 0;
		cond_resched();
	}
	dialogue->owner = NULL;
	return -ENOSPC;
}

void tc_id_release(struct tc_user *user, struct tc_dialogue *dialogue)
{
	struct tc_id_shard *shard;

	if (!dialogue->owner)
		return;
	shard = tc_ids_shard(&user->network->tc->ids, dialogue->id.value);
	spin_lock(&shard->lock);
	tc_table_remove(&shard->table, &dialogue->id);
	spin_unlock(&shard->lock);
	dialogue->owner = NULL;
}

/*
 * Returns the dialogue with its owner's lock held, or NULL. Only that lock keeps
 * it in the table. An owner that we can see lasts as long as our SRCU section.
 */
struct tc_dialogue *tc_id_lock_owner(const struct tcap_network *network, u32 value)
{
	struct tc_id_shard *shard = tc_ids_shard(&network->tc->ids, value);
	struct tc_user *locked = NULL, *owner;
	struct tc_entry *id;

	for (;;) {
		spin_lock(&shard->lock);
		id = *tc_table_place(&shard->table, value);
		owner = id ? container_of(id, struct tc_dialogue, id)->owner : NULL;
		if (owner && !locked && mutex_trylock(&owner->lock))
			locked = owner;
		spin_unlock(&shard->lock);
		if (likely(owner && owner == locked))
			return container_of(id, struct tc_dialogue, id);

		if (locked)
			mutex_unlock(&locked->lock);
		if (!owner)
			return NULL;
		mutex_lock(&owner->lock);
		locked = owner;
	}
}

static void tc_ids_free(struct tc_ids *ids, unsigned int shard_count)
{
	while (shard_count--)
		tc_table_destroy(&ids->shards[shard_count].table);
	kfree(ids->shards);
}

int tc_ids_init(struct tc_ids *ids, u32 first, u32 last)
{
	u64 range = (u64)last - first + 1;
	int spare_bits = ilog2(range) - TC_SHARD_INDEX_BITS_MIN;
	unsigned int i;

	ids->first = first;
	ids->shard_bits = min_t(int, order_base_2(nr_cpu_ids),
				clamp(spare_bits, 0, TC_SHARD_BITS_MAX));
	ids->per_shard = range >> ids->shard_bits;
	ids->index_bits = fls64(ids->per_shard - 1);
	ids->low_bits = ids->index_bits / 2;
	ids->low_mask = BIT(ids->low_bits) - 1;
	ids->high_mask = BIT(ids->index_bits - ids->low_bits) - 1;
	ids->shard_mask = BIT(ids->shard_bits) - 1;
	ids->shard_mixer = get_random_u32() | 1;
	get_random_bytes(&ids->key, sizeof(ids->key));

	ids->shards = kcalloc(BIT(ids->shard_bits), sizeof(*ids->shards), GFP_KERNEL);
	if (!ids->shards)
		return -ENOMEM;
	for (i = 0; i < BIT(ids->shard_bits); i++) {
		spin_lock_init(&ids->shards[i].lock);
		if (tc_table_init(&ids->shards[i].table, GFP_KERNEL)) {
			tc_ids_free(ids, i);
			return -ENOMEM;
		}
	}
	return 0;
}

void tc_ids_destroy(struct tc_ids *ids)
{
	tc_ids_free(ids, BIT(ids->shard_bits));
}
