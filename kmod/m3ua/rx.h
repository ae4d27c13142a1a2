/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a link's association. */
#ifndef TCAP_M3UA_RX_H
#define TCAP_M3UA_RX_H

#include "link.h"

void m3ua_rx_init(struct m3ua_link *link);
void m3ua_rx_attach(struct m3ua_link *link, struct socket *sock);
void m3ua_rx_finish(struct m3ua_link *link);
void m3ua_rx_watch(struct m3ua_link *link, enum m3ua_link_flag flag);

#endif
