// SPDX-License-Identifier: GPL-2.0
/*
 * The life of a dialogue (Q.774 3.3.3):
 *
 *   idle --Begin sent------> init sent -----Continue received--> active
 *   idle --Begin received--> init received --Continue sent-----> active
 *
 * An End or Abort either way leads back to idle. It then ends for the
 * application in exactly one of three ways: its own request forgets it, the
 * peer's message closes it behind a final event, or this node aborts it.
 */

#include "memory.h"
#include "core/trace.h"

/* Several CPUs that open dialogues at once can pass the network's limit by one each. */
bool tc_user_may_open(const struct tc_user *user)
{
	const struct tcap_settings *settings = tcap_settings(user->network);
	struct tc_layer *tc = user->network->tc;
	u64 limit = min_t(u64, settings->max_dialogues, tc_ids_capacity(&tc->ids));

	return READ_ONCE(user->dialogues) < settings->socket_dialogues &&
	       tc_census_is_below(&tc->dialogues, limit);
}

/* It is idle, and has no path, until tc_dialogue_advance() or tc_dialogue_discard(). */
struct tc_dialogue *tc_dialogue_create(struct tc_user *user, u64 handle)
{
	struct tc_dialogue *dialogue = tc_dialogue_alloc(user);

	if (unlikely(!dialogue))
		return NULL;
	dialogue->id.value = TC_NO_ID;
	dialogue->owner = NULL;
	dialogue->peer_id = (struct tcap_tid){};
	dialogue->handle.value = handle;
	dialogue->cookie = 0;
	INIT_HLIST_HEAD(&dialogue->events);
	dialogue->state = TCAP_STATE_IDLE;
	dialogue->timer_place = TC_TIMER_OFF;
	dialogue->context_form = TCAP_CODE_NONE;
	dialogue->context_len = 0;
	dialogue->has_portion = false;
	dialogue->must_stay = false;
	dialogue->peer_must_stay = false;
	dialogue->invocations.count = 0;
	dialogue->invocations.capacity = 0;
	dialogue->guard = 0;
	dialogue->rejects = NULL;
	return dialogue;
}

void tc_dialogue_discard(struct tc_user *user, struct tc_dialogue *dialogue)
{
	tc_id_release(user, dialogue);
	tc_invocations_end(user, dialogue);
	tc_dialogue_free(user, dialogue);
}

/* From a Begin, or from the first answer, which may name another context. */
void tc_dialogue_take_context(struct tc_dialogue *dialogue, const struct tcap_portion *portion)
{
	const struct tcap_value *context = &portion->context;

	dialogue->has_portion = portion->apdu;
	if (!context->form || context->oid == dialogue->context.oid)
		return;
	dialogue->context_form = context->form;
	dialogue->context_len = context->oid_len;
	if (context->form == TCAP_CODE_OID)
		tcap_copy_short(dialogue->context.oid, context->oid, context->oid_len);
	else
		dialogue->context.number = context->number;
}

static void tc_dialogue_set_state(struct tc_user *user, struct tc_dialogue *dialogue,
				  enum tcap_dialogue_state state)
{
	if (state != dialogue->state)
		trace_tcap_dialogue(user->network, user->id, dialogue->handle.value,
				    dialogue->state, state);
	dialogue->state = state;
}

/* After a Begin or a Continue, in either direction. */
void tc_dialogue_advance(struct tc_user *user, struct tc_dialogue *dialogue,
			 enum tcap_dialogue_state state)
{
	if (dialogue->state == TCAP_STATE_IDLE) {
		tc_table_add(&user->handles, &dialogue->handle);
		if (unlikely(tc_table_wants_page(&user->handles)))
			tc_table_grow(&user->handles, tc_zalloc(user, sizeof(union tc_page)));
		tc_census_add(&user->network->tc->dialogues, 1);
	}
	tc_dialogue_set_state(user, dialogue, state);
	dialogue->last_message = get_jiffies_64();
	tc_timer_update(user, dialogue);
}

/* Nothing finds it any more. The last of its events, which must exist, frees it. */
void tc_dialogue_close(struct tc_user *user, struct tc_dialogue *dialogue)
{
	tc_id_release(user, dialogue);
	tc_table_remove(&user->handles, &dialogue->handle);
	tc_timer_stop(user, dialogue);
	tc_invocations_end(user, dialogue);
	tc_census_add(&user->network->tc->dialogues, -1);
	tc_dialogue_set_state(user, dialogue, TCAP_STATE_IDLE);
}

/* Tells the application, which takes no memory. The peer is the caller's business. */
void tc_dialogue_abort(struct tc_user *user, struct tc_dialogue *dialogue,
		       struct tc_verdict verdict)
{
	tc_dialogue_close(user, dialogue);
	dialogue->abort = (struct tc_event){ .by_timer = verdict.reason == TCAP_REASON_GUARD };
	dialogue->verdict = verdict;
	tc_event_queue(user, &dialogue->abort, dialogue);
}

/* The application has ended it, and hears no more of it. */
void tc_dialogue_forget(struct tc_user *user, struct tc_dialogue *dialogue)
{
	tc_dialogue_close(user, dialogue);
	if (unlikely(!hlist_empty(&dialogue->events)))
		tc_events_withdraw(user, dialogue);
	tc_dialogue_free(user, dialogue);
}
