/* SPDX-License-Identifier: GPL-2.0 */
/* Listening SCTP sockets, shared by the links that name the same local end. */
#ifndef TCAP_M3UA_LISTENER_H
#define TCAP_M3UA_LISTENER_H

struct m3ua_link;

int m3ua_listener_join(struct m3ua_link *link);
void m3ua_listener_leave(struct m3ua_link *link);

#endif
