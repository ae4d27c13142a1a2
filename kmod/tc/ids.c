// SPDX-License-Identifier: GPL-2.0
/*
 * An ID is a counter under a secret permutation. A peer cannot predict it, and
 * none comes back before the counter has been through all the others.
 *
 * A large range is split into shards, each with its own counter and table, so
 * that CPUs share neither.
 */

#include <linux/hash.h>
#include <linux/random.h>
#include <linux/rhashtable.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "user.h"

#define TC_SHARD_BITS_MAX	6
#define TC_SHARD_INDEX_BITS_MIN	24

/* The peer decides which IDs stay, but not where a secret multiplier puts them. */
static __always_inline u32 tc_id_hash(const void *key, u32 len, u32 seed)
{
	return *(const u32 *)key * ((seed | 1) * GOLDEN_RATIO_64) >> 32;
}

static const struct rhashtable_params tc_id_params = {
	.head_offset		= offsetof(struct tc_id, node),
	.key_offset		= offsetof(struct tc_id, value),
	.key_len		= sizeof(u32),
	.hashfn			= tc_id_hash,
	.min_size		= 1024,
	.automatic_shrinking	= true,
};

/* Turns a shard's number into the low bits of an ID, and back. */
static u32 tc_ids_mix(const struct tc_ids *ids, u32 index, u32 bits)
{
	return (bits ^ index * ids->shard_mixer >> 16) & (BIT(ids->shard_bits) - 1);
}

static struct rhashtable *tc_ids_table(const struct tc_ids *ids, u32 value)
{
	u32 offset = value - ids->first;

	return &ids->shards[tc_ids_mix(ids, offset >> ids->shard_bits, offset)].table;
}

/* A Feistel network. Three rounds do, for nobody can ask for the inverse. */
static u32 tc_ids_permute(const struct tc_ids *ids, u32 shard, u32 counter)
{
	unsigned int low_bits = ids->index_bits / 2;
	u32 low_mask = BIT(low_bits) - 1, high_mask = BIT(ids->index_bits - low_bits) - 1;
	u32 low = counter & low_mask, high = counter >> low_bits & high_mask;
	u32 tweak = shard << 24;

	high ^= hsiphash_1u32(tweak | low, &ids->key) & high_mask;
	low ^= hsiphash_1u32(tweak | 1 << 16 | high, &ids->key) & low_mask;
	high ^= hsiphash_1u32(tweak | 2 << 16 | low, &ids->key) & high_mask;
	return high << low_bits | low;
}

int tc_id_assign(struct tc_user *user, struct tc_id *id)
{
	struct tc_ids *ids = &user->network->tc->ids;
	u32 number = raw_smp_processor_id() & (BIT(ids->shard_bits) - 1), index;
	struct tc_id_shard *shard = &ids->shards[number];
	int err = -EEXIST;
	u64 tries;

	/* Before the table publishes it; only our lock's holder believes it. */
	WRITE_ONCE(id->owner, user);
	for (tries = BIT_ULL(ids->index_bits); tries; tries--) {
		index = tc_ids_permute(ids, number, atomic_inc_return(&shard->counter));
		if (unlikely(index >= ids->per_shard))
			continue;
		WRITE_ONCE(id->value, ids->first + (index << ids->shard_bits |
						    tc_ids_mix(ids, index, number)));
		err = rhashtable_lookup_insert_fast(&shard->table, &id->node, tc_id_params);
		if (likely(!err))
			return 0;
		if (err != -EEXIST)
			break;
		cond_resched();
	}
	WRITE_ONCE(id->owner, NULL);
	return err == -EEXIST ? -ENOSPC : -ENOMEM;
}

void tc_id_release(struct tc_user *user, struct tc_id *id)
{
	if (!id->owner)
		return;
	rhashtable_remove_fast(tc_ids_table(&user->network->tc->ids, id->value), &id->node,
			       tc_id_params);
	WRITE_ONCE(id->owner, NULL);
}

/*
 * Returns the dialogue with its owner's lock held, or NULL. Dialogues are
 * SLAB_TYPESAFE_BY_RCU, so an entry is known to be the right one only under
 * that lock, and may by now belong to another network. An owner that we can
 * see lasts as long as our SRCU section.
 */
struct tc_dialogue *tc_id_lock_owner(const struct tcap_network *network, u32 value)
{
	struct rhashtable *table = tc_ids_table(&network->tc->ids, value);
	struct tc_user *locked = NULL, *owner;
	struct tc_id *id;

	for (;;) {
		rcu_read_lock();
		id = rhashtable_lookup(table, &value, tc_id_params);
		owner = id ? READ_ONCE(id->owner) : NULL;
		if (owner && !locked && mutex_trylock(&owner->lock))
			locked = owner;
		if (likely(locked && owner == locked && READ_ONCE(id->owner) == locked &&
			   id->value == value && locked->network == network)) {
			rcu_read_unlock();
			return container_of(id, struct tc_dialogue, id);
		}
		rcu_read_unlock();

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
		rhashtable_destroy(&ids->shards[shard_count].table);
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
	ids->shard_mixer = get_random_u32() | 1;
	get_random_bytes(&ids->key, sizeof(ids->key));

	ids->shards = kcalloc(BIT(ids->shard_bits), sizeof(*ids->shards), GFP_KERNEL);
	if (!ids->shards)
		return -ENOMEM;
	for (i = 0; i < BIT(ids->shard_bits); i++) {
		if (rhashtable_init(&ids->shards[i].table, &tc_id_params)) {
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
