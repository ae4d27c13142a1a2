/* SPDX-License-Identifier: GPL-2.0 */
/* SCCP management: which subsystems are allowed, here and elsewhere. */
#ifndef TCAP_SCCP_SCMG_H
#define TCAP_SCCP_SCMG_H

#include <linux/xarray.h>

#include "service.h"

/* Remote subsystems that may be prohibited or congested at a time. */
#define SCMG_REPORTS_MAX	4096
#define SCMG_WARNED_MAX		64

/* What is amiss with a remote subsystem. SSN 1 stands for all of that node's. */
struct scmg_report {
	bool prohibited;
	bool tested;
	u8 level;
	unsigned long test_at;
	unsigned long congested_until;
	struct rcu_head rcu;
};

/* One of ours. It changes under config_lock. */
struct scmg_subsystem {
	u16 sockets;
	bool equipped;			/* was ever bound or granted */
};

struct scmg {
	struct tcap_network *network;
	struct xarray reports;		/* by scmg_key(); RCU */
	struct mutex lock;		/* changes to the reports */
	unsigned int count;
	struct delayed_work tick;

	struct scmg_subsystem subsystems[SCCP_SSNS];
	/* Keys of the nodes that were last told of a prohibited SSN of ours; no lock. */
	u32 warned[SCMG_WARNED_MAX];
	atomic_t next_warned;
};

static inline unsigned long scmg_key(u32 pc, u8 ssn)
{
	return pc << 8 | ssn;
}

static inline bool scmg_has_reports(const struct scmg *scmg)
{
	return !xa_empty(&scmg->reports);
}

static inline bool scmg_is_equipped(const struct scmg *scmg, u8 ssn)
{
	return READ_ONCE(scmg->subsystems[ssn].equipped);
}

int scmg_check(struct scmg *scmg, u32 dpc, const struct sccp_addr *called, u8 importance);
void scmg_receive(const struct sccp_indication *ind);
void scmg_answer_prohibited(const struct sccp_indication *ind);
void scmg_init(struct scmg *scmg, struct tcap_network *network);
void scmg_destroy(struct scmg *scmg);

#endif
