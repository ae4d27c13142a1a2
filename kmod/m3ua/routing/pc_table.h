/* SPDX-License-Identifier: GPL-2.0 */
/* A table of point codes whose low bits may be wildcards. */
#ifndef TCAP_M3UA_ROUTING_PC_TABLE_H
#define TCAP_M3UA_ROUTING_PC_TABLE_H

#include <linux/xarray.h>

#define M3UA_WILDCARD_MAX	24

struct m3ua_pc_table {
	struct xarray entries;
	unsigned long wildcards;	/* a bit for each width that was ever used */
};

/* The wire form of an Affected Point Code (RFC 4666 3.4.1). */
static inline u32 m3ua_pc_key(u32 pc, unsigned int wildcard)
{
	return wildcard << 24 | (pc & 0xffffff) >> wildcard << wildcard;
}

static inline u32 m3ua_key_pc(u32 key)
{
	return key & 0xffffff;
}

static inline unsigned int m3ua_key_wildcard(u32 key)
{
	return key >> 24;
}

static inline bool m3ua_key_covers(u32 key, u32 other)
{
	return m3ua_key_wildcard(other) <= m3ua_key_wildcard(key) &&
	       m3ua_pc_key(other, m3ua_key_wildcard(key)) == key;
}

/* The widths to try for @key, which m3ua_pc_table_next() takes narrowest first. */
static inline unsigned long m3ua_pc_table_widths(const struct m3ua_pc_table *table, u32 key)
{
	return READ_ONCE(table->wildcards) & -BIT(m3ua_key_wildcard(key));
}

static inline void *m3ua_pc_table_next(struct m3ua_pc_table *table, u32 key,
				       unsigned long *widths)
{
	void *entry = NULL;

	while (!entry && *widths) {
		entry = xa_load(&table->entries, m3ua_pc_key(key, __ffs(*widths)));
		*widths &= *widths - 1;
	}
	return entry;
}

static inline int m3ua_pc_table_store(struct m3ua_pc_table *table, u32 key, void *entry)
{
	set_bit(m3ua_key_wildcard(key), &table->wildcards);
	return xa_err(xa_store(&table->entries, key, entry, GFP_KERNEL));
}

#endif
