// SPDX-License-Identifier: GPL-2.0
/* Joins SCTP's fragments, and SCCP's segments. When the table is full, an old message gives way. */
#include "dissect.h"

/* FNV-1a. */
u64 reassembly_hash(u64 key, const void *data, size_t len)
{
	const u8 *octet = data;

	while (len--)
		key = (key ^ *octet++) * 0x100000001b3;
	return key;
}

static struct fragments *find(struct reassembly *r, u64 key, bool create)
{
	struct fragments *slot, *vacant = NULL;

	for (slot = r->slots; slot < r->slots + FRAGMENTS_MAX; slot++) {
		if (!slot->data)
			vacant = slot;
		else if (slot->key == key)
			return slot;
	}
	return !create ? NULL : vacant ?: &r->slots[r->victim++ % FRAGMENTS_MAX];
}

struct tcap_view reassembly_add(struct reassembly *r, u64 key, u32 number, bool first, bool last,
				struct tcap_view piece)
{
	struct fragments *slot = find(r, key, first);
	struct tcap_view whole = {};

	if (slot && first)
		*slot = (struct fragments){ key, number, 0, slot->data };
	if (!slot || slot->next != number || slot->len + piece.len > REASSEMBLED_MAX)
		return whole;
	slot->data = must(realloc(slot->data, slot->len + piece.len + 1));
	memcpy(slot->data + slot->len, piece.data, piece.len);
	slot->len += piece.len;
	slot->next++;
	if (last) {
		whole = (struct tcap_view){ slot->data, slot->len };
		slot->data = NULL;
	}
	return whole;
}

void reassembly_free(struct reassembly *r)
{
	unsigned int i;

	for (i = 0; i < FRAGMENTS_MAX; i++)
		free(r->slots[i].data);
	*r = (struct reassembly){};
}
