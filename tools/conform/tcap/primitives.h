/* SPDX-License-Identifier: GPL-2.0 */
/* Requests and indications in the words of Q.771 and T1.114, for a person. */
#ifndef CONFORM_TCAP_PRIMITIVES_H
#define CONFORM_TCAP_PRIMITIVES_H

#include "message.h"

/* @role is APP_SENDS or APP_GETS. For the caller to free. */
char *primitives_text(const struct message *message, const struct dialect *dialect,
		      enum role role);

#endif
