/* SPDX-License-Identifier: GPL-2.0 */
/* Small things that every tool wants. */
#ifndef TOOLS_COMMON_UTIL_H
#define TOOLS_COMMON_UTIL_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <time.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif
#ifndef __printf
#define __printf(fmt, args)	__attribute__((format(printf, fmt, args)))
#endif

#define EXIT_USAGE	2

#define NS_PER_US	1000ULL
#define NS_PER_MS	1000000ULL
#define NS_PER_S	1000000000ULL

static inline uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* Passes on the result of an allocation, or ends the program. */
static inline void *must(void *allocated)
{
	if (!allocated) {
		fputs("out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	return allocated;
}

/* Makes room for one more in an array of @count elements that only this function has sized. */
static inline void *grow(void *array, size_t count, size_t size)
{
	return count & (count - 1) ? array : must(reallocarray(array, count ? 2 * count : 1, size));
}

#endif
