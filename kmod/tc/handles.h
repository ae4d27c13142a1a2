/* SPDX-License-Identifier: GPL-2.0 */
/* A socket's open dialogues, by handle. It is under the user's lock. */
#ifndef TCAP_TC_HANDLES_H
#define TCAP_TC_HANDLES_H

#include "dialogue.h"

#define TC_HANDLES_BITS_MIN	8

struct tc_handles {
	struct tc_dialogue **buckets;
	u64 multiplier;
	unsigned int bits;
	unsigned int count;
};

/* Odd and secret: no two handles share a hash, and nobody can aim at a bucket. */
static inline u64 tc_handle_hash(const struct tc_handles *handles, u64 handle)
{
	return handle * handles->multiplier;
}

static inline struct tc_dialogue **tc_handles_bucket(const struct tc_handles *handles, u64 handle)
{
	return &handles->buckets[tc_handle_hash(handles, handle) >> (64 - handles->bits)];
}

static inline struct tc_dialogue *tc_handles_find(const struct tc_handles *handles, u64 handle)
{
	struct tc_dialogue *dialogue = *tc_handles_bucket(handles, handle);

	while (dialogue && dialogue->handle != handle)
		dialogue = dialogue->next;
	return dialogue;
}

void tc_handles_add(struct tc_user *user, struct tc_dialogue *dialogue);
void tc_handles_remove(struct tc_user *user, struct tc_dialogue *dialogue);
struct tc_dialogue *tc_handles_from(const struct tc_handles *handles, u64 *hash);

int tc_handles_init(struct tc_handles *handles);
void tc_handles_destroy(struct tc_handles *handles);

#endif
