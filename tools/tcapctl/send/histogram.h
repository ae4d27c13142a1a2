/* SPDX-License-Identifier: GPL-2.0 */
/* A histogram of any 64-bit values, each kept to within 1 part in 64. */
#ifndef TCAPCTL_HISTOGRAM_H
#define TCAPCTL_HISTOGRAM_H

#include <linux/types.h>

#define HISTOGRAM_STEP_BITS	6
#define HISTOGRAM_STEPS		(1U << HISTOGRAM_STEP_BITS)	/* to a power of two */
#define HISTOGRAM_BUCKETS	((65 - HISTOGRAM_STEP_BITS) * HISTOGRAM_STEPS)

/* Starts zeroed. */
struct histogram {
	__u64 counts[HISTOGRAM_BUCKETS];
	__u64 total;
	__u64 max;
};

void histogram_add(struct histogram *h, __u64 value);
/* Adds @times of each of @first, @first - @step and so on, @count values in all. */
void histogram_add_series(struct histogram *h, __u64 first, double step, __u64 count,
			  __u64 times);
/*
 * A sender that awaits each answer takes no samples during a stall. This adds
 * those that it would have taken, one every @interval.
 */
void histogram_fill_stalls(struct histogram *h, __u64 interval);

/* A value that @percent of the samples do not exceed; never too low. */
__u64 histogram_percentile(const struct histogram *h, double percent);
/* How many samples are below @limit, which is a power of two. */
__u64 histogram_below(const struct histogram *h, __u64 limit);

#endif
