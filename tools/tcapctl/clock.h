/* SPDX-License-Identifier: GPL-2.0 */
/* The time of day, in nanoseconds since 1970. */
#ifndef TCAPCTL_CLOCK_H
#define TCAPCTL_CLOCK_H

#include "json.h"

static inline __u64 clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* Local time, and a blank. */
static inline void clock_print(__u64 ns)
{
	time_t seconds = ns / NS_PER_S;
	struct tm tm = {};

	localtime_r(&seconds, &tm);
	printf("%02d:%02d:%02d.%06llu ", tm.tm_hour, tm.tm_min, tm.tm_sec,
	       ns % NS_PER_S / NS_PER_US);
}

/* Adds "time", in UTC as RFC 3339 writes it. */
static inline void clock_set_json(struct json_object *json, __u64 ns)
{
	time_t seconds = ns / NS_PER_S;
	struct tm tm = {};
	char text[48];
	size_t len;

	gmtime_r(&seconds, &tm);
	len = strftime(text, sizeof(text), "%FT%T", &tm);
	snprintf(text + len, sizeof(text) - len, ".%06lluZ", ns % NS_PER_S / NS_PER_US);
	json_set_string(json, "time", text);
}

#endif
