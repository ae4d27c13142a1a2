// SPDX-License-Identifier: GPL-2.0
/* What peers have reported to be amiss with point codes and subsystems. */

#include "m3ua/routing/ssnm.h"
#include "objects.h"
#include "sccp/layer.h"

int tcap_nl_put_status(struct sk_buff *skb, const struct tcap_network *network,
		       const struct tcap_rec_status *status)
{
	return nla_put_string(skb, TCAP_A_STATUS_NETWORK, network->name) ?:
	       nla_put_u32(skb, TCAP_A_STATUS_PC, status->pc) ?:
	       nla_put_u32(skb, TCAP_A_STATUS_WILDCARD, status->wildcard) ?:
	       nla_put_u32(skb, TCAP_A_STATUS_SSN, status->ssn) ?:
	       nla_put_u32(skb, TCAP_A_STATUS_STATUS, status->status) ?:
	       nla_put_u32(skb, TCAP_A_STATUS_LEVEL, status->level);
}

static int tcap_dump_status(struct tcap_dump *dump, const struct tcap_network *network,
			    const struct m3ua_as *as, struct tcap_rec_status status)
{
	void *header = tcap_dump_start(dump, TCAP_CMD_STATUS_GET);

	if (status.level && status.status == TCAP_STATUS_AVAILABLE)
		status.status = TCAP_STATUS_CONGESTION;
	return tcap_dump_end(dump, header,
			     !header || tcap_nl_put_status(dump->skb, network, &status) ||
			     (as && nla_put_string(dump->skb, TCAP_A_STATUS_AS, as->name)));
}

static int tcap_dump_destinations(struct tcap_dump *dump, struct m3ua_as *as)
{
	const struct m3ua_report *report;
	unsigned long key;

	xa_for_each_start(&m3ua_server(as)->reports.entries, key, report, dump->cursor->inner) {
		struct tcap_rec_status status = {
			.pc = m3ua_key_pc(key),
			.wildcard = m3ua_key_wildcard(key),
			.status = report->condition.status,
			.level = report->condition.level,
		};

		dump->cursor->inner = key;
		if (tcap_dump_status(dump, as->network, as, status))
			return -EMSGSIZE;
	}
	return 0;
}

static int tcap_dump_subsystems(struct tcap_dump *dump, struct scmg *scmg)
{
	const struct scmg_report *report;
	unsigned long key;

	xa_for_each_start(&scmg->reports, key, report, dump->cursor->inner) {
		struct tcap_rec_status status = {
			.pc = key >> 8,
			.ssn = key,
			.status = report->prohibited ? TCAP_STATUS_UNAVAILABLE :
						       TCAP_STATUS_AVAILABLE,
			.level = report->level,
		};

		dump->cursor->inner = key;
		if (tcap_dump_status(dump, scmg->network, NULL, status))
			return -EMSGSIZE;
	}
	return 0;
}

int tcap_nl_status_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	struct tcap_cursor *cursor = dump->cursor;
	struct scmg *scmg = &network->sccp->scmg;
	struct m3ua_layer *m3ua = network->m3ua;
	int err;

	for (; cursor->index < TCAP_SERVERS_MAX; cursor->index++, cursor->inner = 0) {
		if (!m3ua->servers[cursor->index])
			continue;
		mutex_lock(&m3ua->lock);
		err = tcap_dump_destinations(dump, m3ua->servers[cursor->index]);
		mutex_unlock(&m3ua->lock);
		if (err)
			return err;
	}
	mutex_lock(&scmg->lock);
	err = tcap_dump_subsystems(dump, scmg);
	mutex_unlock(&scmg->lock);
	return err;
}
