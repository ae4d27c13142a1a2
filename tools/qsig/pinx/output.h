/* SPDX-License-Identifier: GPL-2.0 */
/* All output is records of one line: a type, then keys and values. */
#ifndef PINX_OUTPUT_H
#define PINX_OUTPUT_H

#include <string.h>

#include "node.h"
#include "tcapctl/json.h"

struct json_object *record_new(const char *type);
/* Frees @record. */
void record_print(const struct node *node, struct json_object *record);
void record_describe_call(struct json_object *record, const struct qsig_call_info *call);

/* Their context is the node. */
qsig_handler handle_event, handle_name;

#endif
