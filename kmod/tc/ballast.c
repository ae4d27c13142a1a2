// SPDX-License-Identifier: GPL-2.0
/*
 * A charge that may not block cannot reclaim, and a cgroup at its limit is often
 * just full of cached files. So a user whose charge fails drops some ballast and
 * tries again, and a worker that holds no lock reclaims what it takes to reload.
 * The cgroup never passes its limit, and nothing is killed.
 */

#include <linux/sched/mm.h>

#include "user.h"

#define TC_BALLAST_PAGES	DIV_ROUND_UP(128 << 10, PAGE_SIZE)
/* The worker reclaims this much more, so that the next charges succeed. */
#define TC_HEADROOM_PAGES	DIV_ROUND_UP(1 << 20, PAGE_SIZE)

#define TC_GFP_BALLAST		(GFP_KERNEL_ACCOUNT | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

static void tc_free_first_page(struct list_head *pages)
{
	struct page *page = list_first_entry(pages, struct page, lru);

	list_del(&page->lru);
	__free_page(page);
}

static struct page *tc_charge_page(struct tc_user *user)
{
	struct mem_cgroup *old = set_active_memcg(user->memcg);
	struct page *page = READ_ONCE(user->ballast.wanted) ? alloc_page(TC_GFP_BALLAST) : NULL;

	set_active_memcg(old);
	return page;
}

/* May block for as long as the cgroup likes. */
static void tc_ballast_fill(struct tc_user *user)
{
	struct tc_ballast *ballast = &user->ballast;
	unsigned int left = TC_BALLAST_PAGES;
	struct page *page;

	while (left-- && READ_ONCE(ballast->count) < TC_BALLAST_PAGES &&
	       (page = tc_charge_page(user))) {
		mutex_lock(&user->lock);
		list_add(&page->lru, &ballast->pages);
		WRITE_ONCE(ballast->count, ballast->count + 1);
		mutex_unlock(&user->lock);
	}
}

static void tc_ballast_work(struct work_struct *work)
{
	struct tc_user *user = container_of(work, struct tc_user, ballast.work);
	unsigned int left = TC_HEADROOM_PAGES;
	struct page *page;
	LIST_HEAD(room);

	for (;;) {
		/* Each time, for traffic goes on using it up. */
		tc_ballast_fill(user);
		page = left-- ? tc_charge_page(user) : NULL;
		if (!page)
			break;
		list_add(&page->lru, &room);
	}
	while (!list_empty(&room))
		tc_free_first_page(&room);
}

/* Called with no lock held. */
void tc_ballast_load(struct tc_user *user)
{
	user->ballast.wanted = true;
	tc_ballast_fill(user);
}

/* After a charge has failed. Returns whether to try again. */
bool tc_ballast_drop(struct tc_user *user)
{
	struct tc_ballast *ballast = &user->ballast;

	if (ballast->wanted)
		queue_work(system_long_wq, &ballast->work);
	if (!ballast->count)
		return false;
	tc_free_first_page(&ballast->pages);
	WRITE_ONCE(ballast->count, ballast->count - 1);
	return true;
}

void tc_ballast_init(struct tc_ballast *ballast)
{
	INIT_LIST_HEAD(&ballast->pages);
	INIT_WORK(&ballast->work, tc_ballast_work);
}

void tc_ballast_destroy(struct tc_user *user)
{
	WRITE_ONCE(user->ballast.wanted, false);
	cancel_work_sync(&user->ballast.work);
	while (!list_empty(&user->ballast.pages))
		tc_free_first_page(&user->ballast.pages);
}
