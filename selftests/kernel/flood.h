/* SPDX-License-Identifier: GPL-2.0 */
/* A peer that sends much, in bursts that each end with a heartbeat. */
#ifndef SELFTESTS_KERNEL_FLOOD_H
#define SELFTESTS_KERNEL_FLOOD_H

#include "node.h"

#define BURST	50

/* These return how many were refused with an Abort. */
unsigned int flood(struct peer *peer, unsigned int count, const char *sccp, bool numbered);
unsigned int flood_begins(struct peer *peer, unsigned int count);
/* SSN 7 is served all the same. */
void check_other_subsystem(struct peer *peer);

#endif
