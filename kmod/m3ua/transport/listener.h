/* SPDX-License-Identifier: GPL-2.0 */
/* Listening SCTP sockets, shared by the transports that name the same local end. */
#ifndef TCAP_M3UA_TRANSPORT_LISTENER_H
#define TCAP_M3UA_TRANSPORT_LISTENER_H

#include "service.h"

int m3ua_listener_join(struct m3ua_transport *transport);
void m3ua_listener_leave(struct m3ua_transport *transport);

#endif
