/* SPDX-License-Identifier: GPL-2.0 */
/* The life of an association, as the listener and the readers move it on. */
#ifndef TCAP_M3UA_TRANSPORT_ASSOCIATION_H
#define TCAP_M3UA_TRANSPORT_ASSOCIATION_H

#include "service.h"

void m3ua_association_adopt(struct m3ua_transport *transport, struct socket *sock);
/* These three are called with rx_lock held. */
void m3ua_association_up(struct m3ua_transport *transport, u16 out_streams);
void m3ua_association_lost(struct m3ua_transport *transport, int err);
void m3ua_association_return(struct m3ua_transport *transport, struct tcap_view wire, u32 tag,
			     bool sent);

void m3ua_association_fail(struct m3ua_transport *transport);
void m3ua_association_kick(struct m3ua_transport *transport);

#endif
