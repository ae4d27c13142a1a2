/* SPDX-License-Identifier: GPL-2.0 */
/* The module's tracepoints, in a tracing instance of our own. */
#ifndef TCAPCTL_TRACEFS_H
#define TCAPCTL_TRACEFS_H

#include <stdbool.h>
#include <stddef.h>
#include <linux/types.h>

#define TRACE_LINE_MAX	512

struct tracefs {
	int root;
	int dir;
	int pipe;
	char name[48];
	__u64 epoch;		/* the time of day when the trace's clock was 0 */
	size_t start;		/* of what has not been returned yet */
	size_t len;
	char buf[16 * TRACE_LINE_MAX];
};

struct trace_event {
	__u64 time;
	const char *name;	/* without "tcap_" */
	const char *fields;	/* " key=value" for each, after the namespace */
};

/* Traces this network namespace alone. @events, then NULL, lack their "tcap_". */
int tracefs_open(struct tracefs *trace, const char *const *events);
void tracefs_close(struct tracefs *trace);
/* Waits. Returns false after a signal or an error. Losses are reported on standard error. */
bool tracefs_next(struct tracefs *trace, struct trace_event *event);

#endif
