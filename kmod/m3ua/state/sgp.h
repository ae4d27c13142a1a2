/* SPDX-License-Identifier: GPL-2.0 */
/* The end of a link that answers: an SGP, or an IPSP that acts as one. */
#ifndef TCAP_M3UA_STATE_SGP_H
#define TCAP_M3UA_STATE_SGP_H

#include "as.h"

void m3ua_sgp_notify_all(struct m3ua_as *as, enum m3ua_status status, u32 asp_id);
void m3ua_sgp_notify_state(struct m3ua_as *as, const struct m3ua_member *only);
void m3ua_sgp_invite(struct m3ua_member *member, bool notified);
unsigned long m3ua_sgp_tend_link(struct m3ua_link *link, unsigned long next);
void m3ua_sgp_withdraw(struct m3ua_member *member);
enum m3ua_error m3ua_sgp_receive(struct m3ua_link *link, const struct m3ua_msg *msg);

#endif
