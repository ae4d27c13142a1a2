/* SPDX-License-Identifier: GPL-2.0 */
/* Charged pages that a user can give up at once, to make room in its cgroup. */
#ifndef TCAP_TC_BALLAST_H
#define TCAP_TC_BALLAST_H

#include <linux/list.h>
#include <linux/workqueue.h>

struct tc_user;

/* Under the user's lock. */
struct tc_ballast {
	struct list_head pages;
	unsigned int count;
	bool wanted;
	struct work_struct work;
};

void tc_ballast_init(struct tc_ballast *ballast);
void tc_ballast_load(struct tc_user *user);
bool tc_ballast_drop(struct tc_user *user);
void tc_ballast_destroy(struct tc_user *user);

#endif
