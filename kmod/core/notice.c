// SPDX-License-Identifier: GPL-2.0
/* The chain that notices of change go down. */

#include "notice.h"

static BLOCKING_NOTIFIER_HEAD(tcap_notices);

void tcap_notice(struct tcap_network *network, enum tcap_cmd cmd, void *object)
{
	blocking_notifier_call_chain(&tcap_notices, cmd, &(struct tcap_notice){ network, object });
}

void tcap_notices_subscribe(struct notifier_block *block)
{
	blocking_notifier_chain_register(&tcap_notices, block);
}

/* Waits for the notices that are under way. */
void tcap_notices_unsubscribe(struct notifier_block *block)
{
	blocking_notifier_chain_unregister(&tcap_notices, block);
}
