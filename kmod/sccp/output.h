/* SPDX-License-Identifier: GPL-2.0 */
/* Sending on, and sending back, messages that arrived. */
#ifndef TCAP_SCCP_OUTPUT_H
#define TCAP_SCCP_OUTPUT_H

#include "service.h"

int sccp_relay(const struct sccp_indication *ind, const struct sccp_addr *called, u32 dpc);
void sccp_refuse(const struct sccp_indication *ind, enum tcap_counter reason,
		 enum sccp_cause cause);

#endif
