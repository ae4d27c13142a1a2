/* SPDX-License-Identifier: GPL-2.0 */
/* Global title translation. */
#ifndef TCAP_SCCP_GTT_H
#define TCAP_SCCP_GTT_H

#include <linux/xarray.h>

#include "core/network.h"

/* The selectors of a rule. A higher sum is the more specific. */
enum sccp_selector {
	SCCP_SELECT_NAI	= BIT(0),
	SCCP_SELECT_NP	= BIT(1),
	SCCP_SELECT_TT	= BIT(2),
	__SCCP_SELECT_CNT = BIT(3)
};

/* What is not selected on is zero. */
struct sccp_gtt_key {
	u8 digits[TCAP_DIGITS_MAX / 2];
	u8 digit_count;
	u8 tt;
	u8 np : 4, selectors : 4;
	u8 nai;
} __aligned(4);

struct sccp_gtt_target {
	u32 pc;
	u8 ssn;
	u8 priority;
	bool route_on_ssn;
};

/* Replaced as a whole, never changed. See enum tcap_gtt_attr. */
struct sccp_gtt_rule {
	struct sccp_gtt_rule __rcu *next;	/* in its bucket */
	struct sccp_gtt_key key;
	u32 index;
	u32 new_tt;
	u32 new_np;
	u32 new_nai;
	u8 prepend[TCAP_DIGITS_MAX / 2];
	u8 prepend_count;
	u8 strip;
	u8 max_digits;			/* or 0 */
	u8 target_count;
	struct rcu_head rcu;
	struct sccp_gtt_target targets[];
};

/* It changes under config_lock. */
struct sccp_gtt {
	struct xarray by_key;		/* the first rule of each bucket */
	struct xarray by_index;		/* gives dumps a steady order */
	unsigned int count;
	/* The shapes of key that are in use: all that a lookup has to try. */
	u8 longest;
	u8 selectors_of_length[TCAP_DIGITS_MAX + 1];
	u32 shape_counts[TCAP_DIGITS_MAX + 1][__SCCP_SELECT_CNT];
};

int sccp_translate(struct tcap_network *network, struct sccp_addr *called, u32 opc, u8 sls,
		   u32 *dpc);

int sccp_gtt_add(struct tcap_network *network, struct sccp_gtt_rule *rule, bool replace);
int sccp_gtt_delete(struct tcap_network *network, const struct sccp_gtt_key *key);
void sccp_gtt_init(struct sccp_gtt *gtt);
void sccp_gtt_destroy(struct sccp_gtt *gtt);

#endif
