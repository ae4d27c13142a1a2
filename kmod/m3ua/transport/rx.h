/* SPDX-License-Identifier: GPL-2.0 */
/* Reading an association. */
#ifndef TCAP_M3UA_TRANSPORT_RX_H
#define TCAP_M3UA_TRANSPORT_RX_H

#include "service.h"

void m3ua_rx_drain(struct m3ua_transport *transport, struct tcap_reader *reader);
void m3ua_rx_finish(struct m3ua_transport *transport);

#endif
