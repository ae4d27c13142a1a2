// SPDX-License-Identifier: GPL-2.0
/* The life of a user's extras, and the records that an event gains as it is read. */

#include <linux/mm.h>
#include <linux/slab.h>

#include "extras.h"
#include "service.h"

static void tc_extras_free(struct tc_extras *extras)
{
	if (!extras)
		return;
	tc_table_destroy(&extras->serials);
	tc_table_destroy(&extras->memos);
	kvfree(extras->view);
	kfree(extras);
}

/* With no lock, for the charges may block. */
int tc_user_extend(struct tc_user *user)
{
	struct tc_extras *extras;

	if (READ_ONCE(user->extras))
		return 0;
	extras = kzalloc(sizeof(*extras), GFP_KERNEL_ACCOUNT);
	if (!extras)
		return -ENOMEM;
	INIT_LIST_HEAD(&extras->unsettled);
	extras->view = kvmalloc(sizeof(*extras->view) + TCAP_MSG_MAX, GFP_KERNEL_ACCOUNT);
	if (!extras->view || tc_table_init(&extras->serials, GFP_KERNEL_ACCOUNT) ||
	    tc_table_init(&extras->memos, GFP_KERNEL_ACCOUNT)) {
		tc_extras_free(extras);
		return -ENOMEM;
	}

	mutex_lock(&user->lock);
	if (!user->extras) {
		WRITE_ONCE(user->extras, extras);
		extras = NULL;
	}
	mutex_unlock(&user->lock);
	tc_extras_free(extras);
	return 0;
}

void tc_extras_destroy(struct tc_user *user)
{
	tc_extras_free(user->extras);
}

void tc_user_want_records(struct tc_user *user, u32 wanted)
{
	user->extras->wanted = wanted;
	user->label_size = wanted & TCAP_WANT_LABEL ? sizeof(struct tcap_rec_label) : 0;
}

u32 tc_user_wanted_records(const struct tc_user *user)
{
	return user->extras ? user->extras->wanted : 0;
}

/* Like the cookie, these are as they stand now, and not as when the event was made. */
void tc_extras_add(struct tc_user *user, struct tc_reading *reading)
{
	const struct tc_dialogue *dialogue = reading->event->dialogue;
	struct tc_datagram *view = user->extras->view;

	memcpy(view->data, reading->msg, reading->len);
	view->event.len = reading->len;
	if (dialogue && tc_user_wants(user, TCAP_WANT_IDS))
		tc_datagram_put_ids(view, tc_dialogue_id(dialogue), dialogue->peer_id);
	if (tc_user_keeps_events(user))
		tc_restart_label(user, reading->event, view);
	reading->msg = tc_datagram_msg(view);
	reading->len = view->event.len;
}
