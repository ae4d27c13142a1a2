/* SPDX-License-Identifier: GPL-2.0 */
/* Sending on, and sending back, messages that arrived. */
#ifndef TCAP_SCCP_OUTPUT_H
#define TCAP_SCCP_OUTPUT_H

#include "service.h"

static inline bool sccp_is_out_of_hops(const struct sccp_msg *msg)
{
	return msg->type >= SCCP_XUDT && msg->hops <= 1;
}

/* A message that was @reassembled says nothing of the size that its links can carry. */
int sccp_relay(const struct sccp_indication *ind, const struct sccp_addr *called, u32 dpc,
	       bool reassembled);
void sccp_refuse(const struct sccp_indication *ind, enum tcap_counter reason,
		 enum sccp_cause cause);

#endif
