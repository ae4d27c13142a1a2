/* SPDX-License-Identifier: GPL-2.0 */
/* The global call reference. */
#ifndef QSIG_RESTART_H
#define QSIG_RESTART_H

#include "link.h"

void restart_init(struct qsig_link *link);
void restart_receive(struct qsig_link *link, const struct message *message);
/* Those that wait for a RESTART ACKNOWLEDGE; bit 0 too if all do. */
u32 restart_channels(const struct qsig_link *link);

#endif
