// SPDX-License-Identifier: GPL-2.0
/*
 * What lets a successor take over a socket:
 *
 *   queued --read--> unsettled --a request that names it--> gone
 *      ^----resume-------'
 *
 * A request that names an event which is gone fails. So whichever process sends an
 * answer first, and whenever that one dies, the answer leaves once.
 */

#include <linux/sched.h>

#include "extras.h"
#include "memory.h"
#include "service.h"

struct tc_memo {
	struct tc_entry handle;
	u16 len;
	u8 data[];
};

static bool tc_restart_add(struct tc_user *user, struct tc_table *table, struct tc_entry *entry)
{
	if (!tc_table_add(table, entry))
		return false;
	if (tc_table_wants_page(table))
		tc_table_grow(table, tc_zalloc(user, sizeof(union tc_page)));
	return true;
}

static struct tc_memo *tc_memo_find(const struct tc_user *user, u64 handle)
{
	struct tc_entry *entry = *tc_table_place(&user->extras->memos, handle);

	return entry ? container_of(entry, struct tc_memo, handle) : NULL;
}

struct tcap_view tc_memo_of(const struct tc_user *user, const struct tc_dialogue *dialogue)
{
	const struct tc_memo *memo = NULL;

	if (dialogue && user->extras)
		memo = tc_memo_find(user, dialogue->handle.value);
	return memo ? (struct tcap_view){ memo->data, memo->len } : (struct tcap_view){};
}

static void tc_memo_drop(struct tc_user *user, u64 handle)
{
	struct tc_memo *memo = tc_memo_find(user, handle);

	if (memo)
		tc_table_remove(&user->extras->memos, &memo->handle);
	kfree(memo);
}

/* An event gets its serial when it is first looked at. */
void tc_restart_label(struct tc_user *user, struct tc_event *event, struct tc_datagram *view)
{
	struct tc_extras *extras = user->extras;

	while (!event->serial.value) {
		event->serial.value = ++extras->last_serial;
		if (event->serial.value && !tc_restart_add(user, &extras->serials, &event->serial))
			event->serial.value = 0;
	}
	tc_datagram_put_value(view, TCAP_REC_SERIAL, event->serial.value);
	if (event->reads) {
		tc_datagram_msg(view)->flags |= TCAP_F_REPEATED;
		tc_datagram_put_value(view, TCAP_REC_REPEATS, event->reads);
	}
	tc_datagram_put_data(view, TCAP_REC_MEMO, tc_memo_of(user, event->dialogue));
}

/* Returns whether it has kept the event, which goes on counting against the receive buffer. */
bool tc_restart_keep(struct tc_user *user, struct tc_event *event)
{
	struct tc_extras *extras = user->extras;

	if (!extras->keeps)
		return false;
	list_move_tail(&event->node, &extras->unsettled);
	extras->progress++;
	if (event->by_timer)
		tc_timers_event_gone(&user->timers);
	event->by_timer = false;
	if (event->reads)
		tcap_count(user->network, TCAP_STAT_tc_repeated);
	event->reads += event->reads < U8_MAX;
	return true;
}

void tc_restart_release(struct tc_user *user, struct tc_event *event)
{
	tc_table_remove(&user->extras->serials, &event->serial);
	event->serial.value = 0;
	event->reads = 0;
}

static struct tc_event *tc_event_named_by(const struct tc_user *user,
					  const struct tc_request *request)
{
	struct tc_entry *entry = NULL;

	if (request->records & TC_RECORD(TCAP_REC_SERIAL))
		entry = *tc_table_place(&user->extras->serials, request->serial);
	return entry ? container_of(entry, struct tc_event, serial) : NULL;
}

/* A final event takes the dialogue's earlier ones along: no request could answer those. */
static void tc_event_settle(struct tc_user *user, struct tc_event *event)
{
	struct tc_dialogue *dialogue = event->dialogue;

	if (!dialogue || dialogue->state != TCAP_STATE_IDLE ||
	    dialogue->events.first != &event->sibling) {
		tc_event_withdraw(user, event);
		return;
	}
	tc_events_withdraw(user, dialogue);
	tc_memo_drop(user, dialogue->handle.value);
	tc_dialogue_free(user, dialogue);
}

/* Does all that can fail. The caller frees the new memo if the request does. */
int tc_restart_prepare(struct tc_user *user, struct tc_request *request)
{
	struct tc_memo *memo;

	if (!(request->records & TC_RESTART_RECORDS))
		return 0;
	if (!tc_user_keeps_events(user))
		return -ENOPROTOOPT;
	if (request->records & TC_RECORD(TCAP_REC_SERIAL) && !tc_event_named_by(user, request))
		return -EALREADY;
	if (!(request->records & TC_RECORD(TCAP_REC_MEMO)) || !request->memo.len)
		return 0;
	memo = tc_alloc(user, sizeof(*memo) + request->memo.len);
	if (!memo)
		return -ENOMEM;
	memo->len = request->memo.len;
	memcpy(memo->data, request->memo.data, memo->len);
	request->new_memo = memo;
	return 0;
}

/* If the request has ended its dialogue, the event may have gone with that. */
void tc_restart_commit(struct tc_user *user, struct tc_request *request, u64 handle)
{
	enum tcap_primitive type = request->msg->type;
	struct tc_event *event;

	if (type == TCAP_END || type == TCAP_U_ABORT || request->records & TC_RECORD(TCAP_REC_MEMO))
		tc_memo_drop(user, handle);
	if (request->new_memo) {
		request->new_memo->handle.value = handle;
		tc_restart_add(user, &user->extras->memos, &request->new_memo->handle);
	}
	event = tc_event_named_by(user, request);
	if (event)
		tc_event_settle(user, event);
}

void tc_user_keep_events(struct tc_user *user)
{
	user->extras->keeps = true;
}

void tc_user_resume(struct tc_user *user)
{
	list_splice_init(&user->extras->unsettled, &user->events);
	if (tc_user_has_events(user))
		tc_ind_event(user);
}

unsigned int tc_user_progress(const struct tc_user *user)
{
	return user->extras->progress;
}

unsigned int tc_user_unsettled(const struct tc_user *user)
{
	return user->extras ? user->extras->serials.count : 0;
}

/* As the socket closes. The events are then freed as if they were unread. */
void tc_restart_end(struct tc_user *user)
{
	struct tc_extras *extras = user->extras;
	struct tc_entry *entry;
	u64 cursor = 0;

	extras->keeps = false;
	list_splice_init(&extras->unsettled, &user->events);
	while ((entry = tc_table_from(&extras->memos, &cursor))) {
		tc_memo_drop(user, entry->value);
		cond_resched();
	}
}
