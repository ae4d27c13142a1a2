/* SPDX-License-Identifier: GPL-2.0 */
/* A link's queue towards SCTP. */
#ifndef TCAP_M3UA_TX_H
#define TCAP_M3UA_TX_H

#include "link.h"

struct m3ua_member;

int m3ua_tx_data(const struct m3ua_member *member, const struct m3ua_transfer *transfer,
		 bool use_reserve);
void m3ua_tx_control(struct m3ua_link *link, const u8 *msg, unsigned int len);
void m3ua_tx_flush(struct m3ua_link *link);
void m3ua_tx_reset(struct m3ua_link *link, u16 out_streams);

#endif
