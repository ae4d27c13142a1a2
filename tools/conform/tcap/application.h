/* SPDX-License-Identifier: GPL-2.0 */
/* Between a scenario's messages and the datagrams of an AF_TCAP socket. */
#ifndef CONFORM_TCAP_APPLICATION_H
#define CONFORM_TCAP_APPLICATION_H

#include "message.h"

/* All but the handle and the addresses. */
void request_build(const struct vocabulary *vocabulary, const struct message *message,
		   struct tcap_buf *request);

/* Returns NULL, or the rule of the socket API that the event breaks. */
const char *event_read(const struct vocabulary *vocabulary, const struct tcap_buf *event,
		       struct message *message);

/* A time, multiplied by @stretch as far as the module allows. */
unsigned int stretched(unsigned long ms, unsigned int stretch);

#endif
