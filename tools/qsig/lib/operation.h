/* SPDX-License-Identifier: GPL-2.0 */
/* The Co-ordination Function and ROSE. */
#ifndef QSIG_OPERATION_H
#define QSIG_OPERATION_H

#include "call.h"

/* For an element whose destination this PINX is. False if the call is to be cleared. */
bool operations_receive(struct call *call, const struct facility *facility);
/* Whether it holds nothing but invocations that are registered as QSIG_IN_TRANSIT. */
bool operations_wanted_in_transit(const struct qsig_pinx *pinx, struct facility facility);
void operations_release(struct call *call);

#endif
