// SPDX-License-Identifier: GPL-2.0
/* The tracepoints' bodies, and the counters' names that they share with netlink. */

#include "stats.h"

#define TCAP_COUNTER_NAME(name)	#name,

const char * const tcap_counter_names[] = { TCAP_COUNTERS(TCAP_COUNTER_NAME) };
const char * const tcap_link_counter_names[] = { TCAP_LINK_COUNTERS(TCAP_COUNTER_NAME) };

#ifndef __CHECKER__
#define CREATE_TRACE_POINTS
#include "trace.h"
#endif
