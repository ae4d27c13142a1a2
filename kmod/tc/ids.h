/* SPDX-License-Identifier: GPL-2.0 */
/* A network's transaction IDs: choosing them, and finding their dialogues. */
#ifndef TCAP_TC_IDS_H
#define TCAP_TC_IDS_H

#include <linux/siphash.h>
#include <linux/spinlock.h>

#include "table.h"

struct tc_dialogue;
struct tc_user;
struct tcap_network;

struct tc_id_shard {
	spinlock_t lock;		/* the table */
	atomic_t counter;
	struct tc_table table;
} ____cacheline_aligned;

struct tc_ids {
	struct tc_id_shard *shards;
	u64 per_shard;
	u32 first;
	u32 shard_mixer;
	u32 shard_mask;
	u8 shard_bits;
	u8 index_bits;
	u8 low_bits;			/* the permutation splits an index in two */
	u16 low_mask;
	u16 high_mask;
	hsiphash_key_t key;
};

static inline u64 tc_ids_capacity(const struct tc_ids *ids)
{
	return ids->per_shard << ids->shard_bits;
}

int tc_id_assign(struct tc_user *user, struct tc_dialogue *dialogue);
void tc_id_release(struct tc_user *user, struct tc_dialogue *dialogue);
struct tc_dialogue *tc_id_lock_owner(const struct tcap_network *network, u32 value);

int tc_ids_init(struct tc_ids *ids, u32 first, u32 last);
void tc_ids_destroy(struct tc_ids *ids);

#endif
