/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a user has only if its application asks: more records in its events, and
 * what a successor needs. All of it is under the user's lock.
 */
#ifndef TCAP_TC_EXTRAS_H
#define TCAP_TC_EXTRAS_H

#include "request.h"

/* More than those records can add to an event. */
#define TC_EXTRAS_MAX	(TCAP_MEMO_MAX + 128)

struct tc_extras {
	u32 wanted;			/* enum tcap_record_mask */
	struct tc_datagram *view;	/* of the event that is being read */

	bool keeps;			/* TCAP_RESTART is set */
	u32 last_serial;
	unsigned int progress;		/* counts the reads */
	struct list_head unsettled;	/* the events that were read, oldest first */
	struct tc_table serials;
	struct tc_table memos;		/* by handle */
};

static inline bool tc_user_wants(const struct tc_user *user, enum tcap_record_mask record)
{
	return user->extras && user->extras->wanted & record;
}

static inline bool tc_user_keeps_events(const struct tc_user *user)
{
	return user->extras && user->extras->keeps;
}

void tc_extras_add(struct tc_user *user, struct tc_reading *reading);
void tc_extras_destroy(struct tc_user *user);

void tc_restart_label(struct tc_user *user, struct tc_event *event, struct tc_datagram *view);
bool tc_restart_keep(struct tc_user *user, struct tc_event *event);
void tc_restart_release(struct tc_user *user, struct tc_event *event);
int tc_restart_prepare(struct tc_user *user, struct tc_request *request);
void tc_restart_commit(struct tc_user *user, struct tc_request *request, u64 handle);
void tc_restart_end(struct tc_user *user);
struct tcap_view tc_memo_of(const struct tc_user *user, const struct tc_dialogue *dialogue);

#endif
