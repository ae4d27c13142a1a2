// SPDX-License-Identifier: GPL-2.0
#include "common/util.h"
#include "histogram.h"

static unsigned int bucket_of(__u64 value)
{
	unsigned int shift = 63 - __builtin_clzll(value | HISTOGRAM_STEPS) - HISTOGRAM_STEP_BITS;

	return shift * HISTOGRAM_STEPS + (value >> shift);
}

static __u64 lowest_in(unsigned int bucket)
{
	__u64 mantissa = HISTOGRAM_STEPS + bucket % HISTOGRAM_STEPS;

	return bucket < HISTOGRAM_STEPS ? bucket : mantissa << (bucket / HISTOGRAM_STEPS - 1);
}

static __u64 highest_in(unsigned int bucket)
{
	return lowest_in(bucket + 1) - 1;
}

static void add_times(struct histogram *h, __u64 value, __u64 times)
{
	h->counts[bucket_of(value)] += times;
	h->total += times;
	h->max = MAX(h->max, value);
}

void histogram_add(struct histogram *h, __u64 value)
{
	add_times(h, value, 1);
}

/* A bucket at a time, since a series can have millions of values. */
void histogram_add_series(struct histogram *h, __u64 first, double step, __u64 count,
			  __u64 times)
{
	__u64 done, here;

	for (done = 0; done < count; done += here) {
		__u64 value = first - MIN(first, (__u64)(done * step));

		here = (value - lowest_in(bucket_of(value))) / step + 1;
		here = value ? MIN(here, count - done) : count - done;
		add_times(h, value, here * times);
	}
}

/* Upwards, because each bucket adds only to those that have been dealt with. */
void histogram_fill_stalls(struct histogram *h, __u64 interval)
{
	unsigned int i;

	for (i = 0; interval && i < HISTOGRAM_BUCKETS; i++)
		if (h->counts[i] && lowest_in(i) / 2 >= interval)
			histogram_add_series(h, lowest_in(i) - interval, interval,
					     lowest_in(i) / interval - 1, h->counts[i]);
}

__u64 histogram_percentile(const struct histogram *h, double percent)
{
	__u64 seen = 0;
	unsigned int i;

	for (i = 0; i < HISTOGRAM_BUCKETS; i++) {
		seen += h->counts[i];
		if (seen && seen * 100.0 >= percent * h->total)
			return MIN(highest_in(i), h->max);
	}
	return h->max;
}

__u64 histogram_below(const struct histogram *h, __u64 limit)
{
	unsigned int i, end = bucket_of(limit);
	__u64 count = 0;

	for (i = 0; i < end; i++)
		count += h->counts[i];
	return count;
}
