/* SPDX-License-Identifier: GPL-2.0 */
/* Who reads an association, and the watch that is kept on them. */
#ifndef TCAP_M3UA_TRANSPORT_READER_H
#define TCAP_M3UA_TRANSPORT_READER_H

#include "service.h"

void m3ua_reader_init(struct m3ua_transport *transport);
void m3ua_reader_attach(struct m3ua_transport *transport, struct socket *sock);
void m3ua_watch(struct m3ua_transport *transport, enum m3ua_transport_flag flag);

#endif
