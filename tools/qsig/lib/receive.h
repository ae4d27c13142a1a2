/* SPDX-License-Identifier: GPL-2.0 */
/* Protocol Control: what arrives. */
#ifndef QSIG_RECEIVE_H
#define QSIG_RECEIVE_H

#include "link.h"

void receive_message(struct qsig_link *link, struct tcap_view octets);

#endif
