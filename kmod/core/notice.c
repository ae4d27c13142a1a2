// SPDX-License-Identifier: GPL-2.0
/* The chain that notices of change go down. */

#include "notice.h"

/*
 * Notices are given under the layers' locks, and a subscriber may take those.
 * With a blocking chain's semaphore between them, unloading could deadlock.
 */
static struct srcu_notifier_head tcap_notices;

void tcap_notice(struct tcap_network *network, enum tcap_cmd cmd, void *object)
{
	srcu_notifier_call_chain(&tcap_notices, cmd, &(struct tcap_notice){ network, object });
}

void tcap_notices_subscribe(struct notifier_block *block)
{
	srcu_notifier_chain_register(&tcap_notices, block);
}

/* Waits for the notices that are under way. */
void tcap_notices_unsubscribe(struct notifier_block *block)
{
	srcu_notifier_chain_unregister(&tcap_notices, block);
}

void __init tcap_notices_init(void)
{
	srcu_init_notifier_head(&tcap_notices);
}

void tcap_notices_exit(void)
{
	srcu_cleanup_notifier_head(&tcap_notices);
}
