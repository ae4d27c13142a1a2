/* SPDX-License-Identifier: GPL-2.0 */
/* TCAP as JSON, in the same shape whether it came from a socket or from the wire. */
#ifndef TCAPCTL_DESCRIBE_H
#define TCAPCTL_DESCRIBE_H

#include <json-c/json.h>

#include <tcap/tcap.h>

#include "codec/tcap.h"

struct json_object *describe_buf(enum tcap_variant variant, const struct tcap_buf *buf);
struct json_object *describe_component(enum tcap_variant variant, const struct tcap_comp *comp);

/* Adds "type_name" if ANSI has a word of its own for the message's "type". */
void describe_package(struct json_object *json, enum tcap_variant variant);
/* These add nothing for what is absent. */
void describe_code(struct json_object *json, const char *key, const struct tcap_value *code);
void describe_octets(struct json_object *json, const char *key, struct tcap_view octets);
/* "cause" is the number, and "cause_name" what it means. */
void describe_abort_cause(struct json_object *json, enum tcap_variant variant, unsigned int cause);
void describe_return_cause(struct json_object *json, unsigned int cause);

#endif
