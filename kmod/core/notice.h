/* SPDX-License-Identifier: GPL-2.0 */
/* Notices of change, which the layers give without knowing who listens. */
#ifndef TCAP_CORE_NOTICE_H
#define TCAP_CORE_NOTICE_H

#include <linux/notifier.h>

#include "network.h"

/*
 * The notifier's action is an enum tcap_cmd, which also says what @object is: the
 * network, a link or a server (both under the M3UA layer's lock), or for
 * TCAP_CMD_STATUS a struct tcap_rec_status.
 */
struct tcap_notice {
	struct tcap_network *network;
	void *object;
};

void tcap_notice(struct tcap_network *network, enum tcap_cmd cmd, void *object);
void tcap_notices_subscribe(struct notifier_block *block);
void tcap_notices_unsubscribe(struct notifier_block *block);
void tcap_notices_init(void);
void tcap_notices_exit(void);

#endif
