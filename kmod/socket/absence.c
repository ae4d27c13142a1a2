// SPDX-License-Identifier: GPL-2.0
/*
 * A socket that outlives its application stays in service for a while. The kernel
 * cannot know which of its holders is the application, so it goes by the events: once
 * they have waited too long with none being read, the socket counts as closed to new
 * dialogues. That covers an application that hangs, too.
 */

#include <linux/slab.h>

#include "sock.h"
#include "table.h"

/* How often it looks within the time allowed. */
#define TCAP_ABSENCE_LOOKS	4

/* Under the socket's bind_lock. */
struct tcap_absence {
	struct tcap_sock *tsk;
	struct delayed_work work;
	unsigned int progress;		/* at the last look */
	unsigned int idle_looks;
};

static void tcap_absence_schedule(struct tcap_absence *absence)
{
	u32 ms = DIV_ROUND_UP(absence->tsk->absence_allowed, TCAP_ABSENCE_LOOKS);

	mod_delayed_work(tcap_wq, &absence->work, msecs_to_jiffies(ms) + 1);
}

static void tcap_absence_judge(struct tcap_absence *absence)
{
	bool away = absence->idle_looks > TCAP_ABSENCE_LOOKS;
	struct tcap_sock *tsk = absence->tsk;

	if (away == tsk->away)
		return;
	mutex_lock(tsk->user.network->config_lock);
	tcap_sockets_set_away(tsk, away);
	mutex_unlock(tsk->user.network->config_lock);
}

static void tcap_absence_look(struct work_struct *work)
{
	struct tcap_absence *absence = container_of(work, struct tcap_absence, work.work);
	struct tcap_sock *tsk = absence->tsk;
	struct tc_user *user = &tsk->user;

	mutex_lock(&tsk->bind_lock);
	mutex_lock(&user->lock);
	if (!tc_user_has_events(user) || tc_user_progress(user) != absence->progress)
		absence->idle_looks = 0;
	else if (!tsk->away)
		absence->idle_looks++;
	absence->progress = tc_user_progress(user);
	mutex_unlock(&user->lock);
	tcap_absence_judge(absence);
	tcap_absence_schedule(absence);
	mutex_unlock(&tsk->bind_lock);
}

static int tcap_absence_create(struct tcap_sock *tsk)
{
	struct tcap_absence *absence;

	if (tc_user_extend(&tsk->user))
		return -ENOMEM;
	absence = kzalloc(sizeof(*absence), GFP_KERNEL_ACCOUNT);
	if (!absence)
		return -ENOMEM;
	absence->tsk = tsk;
	INIT_DELAYED_WORK(&absence->work, tcap_absence_look);
	tsk->absence = absence;
	mutex_lock(&tsk->user.lock);
	tc_user_keep_events(&tsk->user);
	mutex_unlock(&tsk->user.lock);
	return 0;
}

int tcap_absence_allow(struct tcap_sock *tsk, u32 ms)
{
	int err;

	if (!tcap_sock_is_bound(tsk))
		return -ENOTCONN;
	if (ms < TCAP_RESTART_MIN || ms > TCAP_TIMEOUT_MAX)
		return -ERANGE;
	if (mutex_lock_killable(&tsk->bind_lock))
		return -EINTR;
	err = tsk->absence ? 0 : tcap_absence_create(tsk);
	if (!err) {
		WRITE_ONCE(tsk->absence_allowed, ms);
		tcap_absence_schedule(tsk->absence);
	}
	mutex_unlock(&tsk->bind_lock);
	return err;
}

int tcap_absence_resume(struct tcap_sock *tsk)
{
	struct tcap_absence *absence;

	if (mutex_lock_killable(&tsk->bind_lock))
		return -EINTR;
	absence = tsk->absence;
	if (absence) {
		mutex_lock(&tsk->user.lock);
		tc_user_resume(&tsk->user);
		mutex_unlock(&tsk->user.lock);
		absence->idle_looks = 0;
		tcap_absence_judge(absence);
	}
	mutex_unlock(&tsk->bind_lock);
	return absence ? 0 : -ENOPROTOOPT;
}

void tcap_absence_destroy(struct tcap_sock *tsk)
{
	if (tsk->absence)
		cancel_delayed_work_sync(&tsk->absence->work);
	kfree(tsk->absence);
}
