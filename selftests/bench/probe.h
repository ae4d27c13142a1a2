/* SPDX-License-Identifier: GPL-2.0 */
/* A process that makes one exchange after another, and keeps the longest wait. */
#ifndef BENCH_PROBE_H
#define BENCH_PROBE_H

#include "bench.h"

void probe_start(const struct workload *load);
/* Returns the longest wait since the start. */
uint64_t probe_stop(void);

#endif
