/* SPDX-License-Identifier: GPL-2.0 */
/* Tells the monitor group of changes. */
#ifndef TCAP_NETLINK_NOTIFY_H
#define TCAP_NETLINK_NOTIFY_H

#include <linux/tcap.h>
#include <linux/tcap_netlink.h>

struct m3ua_as;
struct m3ua_link;
struct tcap_network;

void tcap_notify_network(struct tcap_network *network, enum tcap_cmd cmd);
/* These two are called with the M3UA layer's lock held. */
void tcap_notify_link(struct m3ua_link *link, enum tcap_cmd cmd);
void tcap_notify_as(struct m3ua_as *as, enum tcap_cmd cmd);
void tcap_notify_status(struct tcap_network *network, const struct tcap_rec_status *change);
void tcap_notify_stop(void);

#endif
