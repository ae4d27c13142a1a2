/* SPDX-License-Identifier: GPL-2.0 */
/* Call Control: what a call means to an end or a transit PINX. */
#ifndef QSIG_CONTROL_H
#define QSIG_CONTROL_H

#include "call.h"

/* Takes an incoming call as far as its digits allow. */
void control_route(struct call *call, bool complete);
/* For a sound message that neither starts nor clears the call. */
void control_receive(struct call *call, const struct message *message);

/* Tells the user, and clears the other half of a transit call. Only the first time. */
void control_cleared(struct call *call, struct field cause);
/* The same, and clears towards the peer PINX as well. */
void control_clear(struct call *call, struct field cause);

#endif
