/* SPDX-License-Identifier: GPL-2.0 */
/* Waiting for something to happen, with a bound that only a fault reaches. */
#ifndef SELFTESTS_WAIT_H
#define SELFTESTS_WAIT_H

#include <poll.h>
#include <stdint.h>
#include <sys/types.h>

#include "check.h"

int64_t now_ms(void);
/* A minute, or $TCAP_PATIENCE seconds. */
int patience_ms(void);
/* Sleeps briefly, and says whether a wait that began at @start may go on. */
bool keep_waiting(int64_t start);

#define WAIT_UNTIL(condition) do {					\
	int64_t wait_start = now_ms();					\
									\
	while (!(condition)) {						\
		if (!keep_waiting(wait_start))				\
			fail("never came true: %s", #condition);	\
	}								\
} while (0)

bool is_ready(int fd, short events);
/* @what names the thing that did not come. */
void await_ready(int fd, short events, const char *what);
/* Until the thread or process sleeps in the kernel. */
void await_asleep(pid_t id);
/* The child must exit with status 0. */
void await_child(pid_t child);
/* As fork(), but the child dies with its parent. */
pid_t start_child(void);
void kill_child(pid_t child);
void run_on_cpu(int cpu);

#endif
