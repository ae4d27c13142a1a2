/* SPDX-License-Identifier: GPL-2.0 */
/* The operations of a command line, by number or by name. */
#ifndef TCAPCTL_INVOKES_H
#define TCAPCTL_INVOKES_H

#include <tcap/map.h>

#include "tcapctl/objects/object.h"

extern const struct field invoke_fields[];
extern const struct value_type type_context;

/* What follows "invoke" if that is a name, or NULL. */
const char *invoke_name(struct attrs invoke);
/* Finds the context for @name, or says what was meant. */
int invoke_context(const char *name, const struct map_context **context);
/* Returns the operation's class. */
int invoke_put(struct tcap_buf *buf, struct attrs invoke, const struct map_context *context,
	       bool is_ansi, int id, uint32_t timeout_ms);
/* For completion: operations, contexts, or the fields of @operation. */
void invoke_offer(const struct field *field, const char *operation);

#endif
