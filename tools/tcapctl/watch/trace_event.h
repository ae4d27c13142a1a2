/* SPDX-License-Identifier: GPL-2.0 */
/* A traced event as JSON, whose keys are the tracepoint's, and as a line of text. */
#ifndef TCAPCTL_TRACE_EVENT_H
#define TCAPCTL_TRACE_EVENT_H

#include "tcapctl/session.h"
#include "tracefs.h"

struct json_object *trace_json(const struct trace_event *event);
void trace_print(struct session *session, struct json_object *json, __u64 time);
enum tcap_pc_format trace_pc_format(struct session *session, const struct json_object *json);

/* Of a message: the address, and whether it carries the transaction ID, of one side. */
void trace_addr(const struct json_object *json, bool peer, struct value *value);
bool trace_has_tid(const struct json_object *json, bool peers);

#endif
