/* SPDX-License-Identifier: GPL-2.0 */
/*
 * tcapctl's object commands, run in-process in the calling thread's network
 * namespace. Link $(CONTROL_ARCHIVES) and $(CONTROL_LIBS).
 */
#ifndef TCAPCTL_CONTROL_H
#define TCAPCTL_CONTROL_H

#include <json-c/json.h>

#include "common/util.h"

#define CONTROL_ERROR_SIZE	512

/*
 * @json is what "tcapctl -j" prints for a show or stats command, for the caller
 * to json_object_put(); otherwise it is NULL. It is an array of objects, whose
 * keys are the keywords with "_" for "-". Point codes are numbers, times are
 * milliseconds, enumerations are their words, and what is not set is null:
 *
 *   link show stp1   [{"name": "stp1", "state": "active", "remote": ["::1"], ...}]
 *   stats            [{"network": "core", "link": null, "counters": {...}}, ...]
 */
struct control_reply {
	struct json_object *json;
	char error[CONTROL_ERROR_SIZE];
};

/*
 * Runs one line, such as "link add %s remote ::1". Returns 0 or -errno. With a
 * NULL @reply, the error's sentence goes to standard error.
 */
__printf(2, 3) int control_run(struct control_reply *reply, const char *fmt, ...);

/* The sum of a counter over all networks or links; or -errno, -ENOENT for a wrong name. */
int64_t control_counter(const char *name);

#endif
