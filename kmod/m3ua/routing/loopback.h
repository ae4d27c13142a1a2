/* SPDX-License-Identifier: GPL-2.0 */
/* Messages to the node itself. Delivering them at once would nest two sockets' locks. */
#ifndef TCAP_M3UA_ROUTING_LOOPBACK_H
#define TCAP_M3UA_ROUTING_LOOPBACK_H

#include "parking.h"

struct m3ua_loopback {
	struct tcap_network *network;
	struct m3ua_parking queue;
	struct work_struct work;
	struct timer_list watch;	/* for a batch that never ends */
};

int m3ua_loopback_send(struct m3ua_loopback *loopback, const struct m3ua_transfer *transfer);
void m3ua_loopback_init(struct m3ua_loopback *loopback, struct tcap_network *network);
void m3ua_loopback_close(struct m3ua_loopback *loopback);
void m3ua_loopback_stop(struct m3ua_loopback *loopback);

#endif
