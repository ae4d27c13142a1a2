/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_NETNS_H
#define SELFTESTS_NETNS_H

/* Moves the thread to a new network namespace, with its loopback up. */
void netns_enter_new(void);
/* A descriptor that holds the thread's namespace, for netns_enter(). */
int netns_current(void);
void netns_enter(int netns);

#endif
