/* SPDX-License-Identifier: GPL-2.0 */
/* The end of a link that asks: an ASP, or an IPSP that acts as one. */
#ifndef TCAP_M3UA_STATE_ASP_H
#define TCAP_M3UA_STATE_ASP_H

#include "as.h"

#define M3UA_UNSERVED	"no application listens on the server's subsystems"

/* Whether a Notify says that the gateway wants another ASP to be active. */
static inline bool m3ua_status_is_vacancy(u32 status)
{
	return status == M3UA_AS_PENDING || status == M3UA_AS_INACTIVE ||
	       status == M3UA_TOO_FEW_ASPS;
}

/* The tend functions return when they next have work, at the latest @next. */
unsigned long m3ua_asp_tend_link(struct m3ua_link *link, unsigned long next);
unsigned long m3ua_asp_tend_as(struct m3ua_as *as, unsigned long next);
void m3ua_asp_deactivate(struct m3ua_member *member);
void m3ua_asp_withdraw(struct m3ua_member *member);
void m3ua_asp_retry_later(struct m3ua_member *member);
enum m3ua_error m3ua_asp_receive(struct m3ua_link *link, const struct m3ua_msg *msg);

#endif
