/* SPDX-License-Identifier: GPL-2.0 */
/* What gateways report about destinations. */
#ifndef TCAP_M3UA_ROUTING_SSNM_H
#define TCAP_M3UA_ROUTING_SSNM_H

#include "server.h"

/* Point codes that one server's peers may have reported on at a time. */
#define M3UA_REPORTS_MAX	1024

struct m3ua_condition {
	u8 status;	/* enum tcap_status, up to unavailable */
	u8 level;	/* of congestion, as an importance */
	u8 steps;	/* in sublevels, if it was counted up from SCONs without a level */
};

#define M3UA_SUBLEVELS	4

static inline unsigned int m3ua_congestion(struct m3ua_condition condition)
{
	return condition.steps ?: condition.level * M3UA_SUBLEVELS;
}

struct m3ua_report {
	struct m3ua_condition condition;
	unsigned long raised_at;
	unsigned long congested_until;
	struct rcu_head rcu;
};

struct m3ua_condition m3ua_ssnm_condition(struct m3ua_as *as, u32 key);
unsigned long m3ua_ssnm_tend(struct m3ua_as *as, unsigned long next);
void m3ua_ssnm_forget(struct m3ua_as *as);
void m3ua_send_dupu(struct m3ua_link *link, const struct m3ua_label *label);

#endif
