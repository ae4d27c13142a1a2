/* SPDX-License-Identifier: GPL-2.0 */
/* DATA messages between SCCP and the links. */
#ifndef TCAP_M3UA_TRANSFER_H
#define TCAP_M3UA_TRANSFER_H

#include "mtp.h"

struct m3ua_as;

int m3ua_send_through(struct m3ua_as *as, const struct m3ua_transfer *transfer,
		      unsigned int share);
void m3ua_receive(struct m3ua_link *link, u8 *wire, size_t len, u16 stream);

#endif
