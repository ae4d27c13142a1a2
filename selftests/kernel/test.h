/* SPDX-License-Identifier: GPL-2.0 */
/* What each program here includes. */
#ifndef SELFTESTS_KERNEL_TEST_H
#define SELFTESTS_KERNEL_TEST_H

#include "lib/harness.h"
#include "lib/netns.h"
#include "node.h"

/* The harness gives a test its own process, and this its own network namespace. */
#define NODE_TEST(name)			\
	static void run_##name(void);	\
	TEST(name)			\
	{				\
		netns_enter_new();	\
		run_##name();		\
	}				\
	static void run_##name(void)

#endif
