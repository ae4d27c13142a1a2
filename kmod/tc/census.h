/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How many dialogues a network has. Unlike a percpu_counter, it takes no lock when
 * the count is near its limit. It is used in process context only.
 */
#ifndef TCAP_TC_CENSUS_H
#define TCAP_TC_CENSUS_H

#include <linux/atomic.h>
#include <linux/percpu.h>

/* No CPU's share is further than this from what it has reported. */
#define TC_CENSUS_SLACK	64

/* They wrap, for a dialogue may always end on another CPU than it began on. */
struct tc_census_share {
	unsigned int count;
	unsigned int reported;
};

struct tc_census {
	struct tc_census_share __percpu *shares;
	atomic_t reported ____cacheline_aligned;
};

static inline void tc_census_add(struct tc_census *census, int change)
{
	struct tc_census_share *share = get_cpu_ptr(census->shares);
	int unreported = share->count + change - share->reported;

	WRITE_ONCE(share->count, share->count + change);
	if (unlikely(abs(unreported) > TC_CENSUS_SLACK)) {
		atomic_add(unreported, &census->reported);
		share->reported = share->count;
	}
	put_cpu_ptr(census->shares);
}

/* It is off only by what changes meanwhile. */
static inline unsigned int tc_census_count(const struct tc_census *census)
{
	unsigned int count = 0, cpu;

	for_each_possible_cpu(cpu)
		count += READ_ONCE(per_cpu_ptr(census->shares, cpu)->count);
	return max_t(int, count, 0);
}

static inline bool tc_census_is_below(const struct tc_census *census, u64 limit)
{
	s64 most = (s64)atomic_read(&census->reported) + nr_cpu_ids * TC_CENSUS_SLACK;

	return likely(most < (s64)limit) || tc_census_count(census) < limit;
}

#endif
