/* SPDX-License-Identifier: GPL-2.0 */
/* A transport's queue towards SCTP. */
#ifndef TCAP_M3UA_TRANSPORT_TX_H
#define TCAP_M3UA_TRANSPORT_TX_H

#include "service.h"

void m3ua_tx_flush(struct m3ua_transport *transport);
void m3ua_tx_reset(struct m3ua_transport *transport, u16 out_streams);

#endif
