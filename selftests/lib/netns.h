/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_NETNS_H
#define SELFTESTS_NETNS_H

#include <stdbool.h>

/* Moves the thread to a new network namespace, with its loopback up. */
void netns_enter_new(void);
/* A descriptor that holds the thread's namespace, for netns_enter(). */
int netns_current(void);
void netns_enter(int netns);
/* A veth pair from this namespace to another. The addresses are IPv4, with their class's mask. */
void netns_wire(int there, const char *device, const char *addr_here, const char *addr_there);
void netns_set_up(const char *device, bool up);

#endif
