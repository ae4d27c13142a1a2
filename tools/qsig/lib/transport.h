/* SPDX-License-Identifier: GPL-2.0 */
/* Generic Functional Transport Control: where Facility elements and notifications go. */
#ifndef QSIG_TRANSPORT_H
#define QSIG_TRANSPORT_H

#include "call.h"

/*
 * Consumes, relays or discards each of them, or keeps it for transport_resume()
 * while the role is undecided. False if an APDU demands that the call be cleared.
 */
bool transport_receive(struct call *call, const struct message *message);
bool transport_resume(struct call *call);

/* Nothing is sent before the call's next message or transport_flush(). */
int transport_queue(struct call *call, enum element_kind kind, struct tcap_view contents,
		    unsigned int flags);
void transport_flush(struct call *call);
/* Encodes @message with as much of the queue as it can carry. */
void transport_encode(struct call *call, struct message *message, struct encoded *encoded);
void transport_release(struct call *call);

#endif
