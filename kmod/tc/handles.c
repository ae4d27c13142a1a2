// SPDX-License-Identifier: GPL-2.0
/*
 * Not an rhashtable: under the user's lock this needs none of its atomics, an
 * insertion cannot fail, and the order of the hashes survives a resize, which
 * gives dumps a cursor.
 */

#include <linux/random.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "memory.h"

/* Without memory the chains grow longer, and the next multiple tries again. */
#define TC_HANDLES_RETRY	256

static void tc_handles_link(struct tc_handles *handles, struct tc_dialogue *dialogue)
{
	struct tc_dialogue **bucket = tc_handles_bucket(handles, dialogue->handle);

	dialogue->next = *bucket;
	*bucket = dialogue;
}

static noinline void tc_handles_resize(struct tc_user *user, unsigned int bits)
{
	struct tc_handles *handles = &user->handles;
	struct tc_dialogue **old = handles->buckets, **new, *dialogue;
	size_t i = BIT(handles->bits);

	if (handles->count % TC_HANDLES_RETRY)
		return;
	new = tc_zalloc_large(user, array_size(BIT(bits), sizeof(*new)));
	if (!new)
		return;
	handles->buckets = new;
	handles->bits = bits;
	while (i--) {
		while ((dialogue = old[i])) {
			old[i] = dialogue->next;
			tc_handles_link(handles, dialogue);
		}
		if (!(i % 4096))
			cond_resched();
	}
	kvfree(old);
}

void tc_handles_add(struct tc_user *user, struct tc_dialogue *dialogue)
{
	struct tc_handles *handles = &user->handles;

	tc_handles_link(handles, dialogue);
	if (unlikely(++handles->count > BIT(handles->bits)))
		tc_handles_resize(user, handles->bits + 1);
}

void tc_handles_remove(struct tc_user *user, struct tc_dialogue *dialogue)
{
	struct tc_handles *handles = &user->handles;
	struct tc_dialogue **link = tc_handles_bucket(handles, dialogue->handle);

	while (*link != dialogue)
		link = &(*link)->next;
	*link = dialogue->next;
	handles->count--;
	/* A closing socket empties the table in hash order: what is left would pile up. */
	if (unlikely(handles->bits > TC_HANDLES_BITS_MIN) && !user->closing &&
	    handles->count <= BIT(handles->bits) / 8)
		tc_handles_resize(user, max(fls(handles->count) + 1, TC_HANDLES_BITS_MIN));
}

/* The dialogue with the lowest hash that is at least *@hash, which becomes its own. */
struct tc_dialogue *tc_handles_from(const struct tc_handles *handles, u64 *hash)
{
	struct tc_dialogue *dialogue, *best = NULL;
	u64 lowest = U64_MAX, own;
	size_t i;

	for (i = *hash >> (64 - handles->bits); !best && i < BIT(handles->bits); i++) {
		for (dialogue = handles->buckets[i]; dialogue; dialogue = dialogue->next) {
			own = tc_handle_hash(handles, dialogue->handle);
			if (own >= *hash && own <= lowest) {
				lowest = own;
				best = dialogue;
			}
		}
	}
	*hash = lowest;
	return best;
}

int tc_handles_init(struct tc_handles *handles)
{
	handles->bits = TC_HANDLES_BITS_MIN;
	handles->multiplier = get_random_u64() | 1;
	handles->buckets = kcalloc(BIT(handles->bits), sizeof(*handles->buckets),
				   GFP_KERNEL_ACCOUNT);
	return handles->buckets ? 0 : -ENOMEM;
}

void tc_handles_destroy(struct tc_handles *handles)
{
	kvfree(handles->buckets);
}
