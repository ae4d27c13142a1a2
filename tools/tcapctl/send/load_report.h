/* SPDX-License-Identifier: GPL-2.0 */
/* What a run of tcapctl load found. */
#ifndef TCAPCTL_LOAD_REPORT_H
#define TCAPCTL_LOAD_REPORT_H

#include <stdbool.h>
#include <stdint.h>

#include "histogram.h"

enum outcome {
	OUTCOME_ANSWERED,
	OUTCOME_ERROR,		/* answered, with an error or a reject */
	OUTCOME_ABORTED,
	OUTCOME_RETURNED,
	OUTCOME_TIMED_OUT,
	OUTCOME_REFUSED,	/* the module did not take the Begin */
	OUTCOME_UNSENT,		/* it was due, but the window or the link was full */
	OUTCOMES
};

/* Times are nanoseconds. */
struct load_report {
	__u64 sent;
	__u64 outcomes[OUTCOMES];
	__u64 elapsed;
	uint32_t rate;		/* asked for, or 0 */
	uint32_t window;
	int refusal;		/* the last one's -errno */
	struct histogram latency;
};

void load_print_progress(const struct load_report *report, __u64 open, __u64 per_second);
void load_print_report(const struct load_report *report);
void load_print_json(const struct load_report *report);
/* How many were started or refused without being answered well. */
__u64 load_failures(const struct load_report *report);

#endif
