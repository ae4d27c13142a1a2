// SPDX-License-Identifier: GPL-2.0
/* Tells an application of its open dialogues, in the form of an event. */

#include "extras.h"
#include "service.h"

static_assert(sizeof(struct tcap_msg) + 2 * sizeof(struct tcap_rec_addr) +
	      sizeof(struct tcap_rec_code) + TCAP_OID_MAX + TC_EXTRAS_MAX +
	      TC_INVOKE_IDS * sizeof(struct tcap_component) <= TC_DESCRIPTION_MAX);

static void tc_describe_invocations(struct tc_dialogue *dialogue, struct tc_datagram *to)
{
	const struct tc_invocation *invocation = tc_invocation_list(&dialogue->invocations);
	u64 now = get_jiffies_64();
	struct tcap_component *rec;
	unsigned int left;

	for (left = dialogue->invocations.count; left; left--, invocation++) {
		if (invocation->state != TCAP_INVOCATION_SENT)
			continue;
		rec = tc_datagram_put(to, TCAP_INVOKE, sizeof(*rec), 0);
		rec->invoke_id = invocation->id;
		rec->op_class = invocation->op_class;
		rec->timeout_ms = tc_invocation_remaining_ms(invocation, now);
	}
}

static void tc_describe(const struct tc_user *user, struct tc_dialogue *dialogue,
			struct tc_datagram *to)
{
	struct tcap_msg *msg = tc_datagram_start(to, TCAP_DESCRIPTION);
	struct tcap_value context = tc_dialogue_context(dialogue);
	struct sccp_addr peer = tc_path_peer(&dialogue->path);

	msg->dialogue = dialogue->handle.value;
	msg->cookie = dialogue->cookie;
	msg->flags = (dialogue->has_portion ? TCAP_F_PORTION : 0) |
		     (dialogue->must_stay ? TCAP_F_NO_PERMISSION : 0) |
		     (hlist_empty(&dialogue->events) ? 0 : TCAP_F_PENDING);
	if (context.form == TCAP_CODE_OID)
		context.number = 0;

	tc_datagram_put_value(to, TCAP_REC_STATE, dialogue->state);
	tc_datagram_put_addr(to, TCAP_REC_LOCAL_ADDR, &dialogue->path.local);
	tc_datagram_put_addr(to, TCAP_REC_PEER_ADDR, &peer);
	tc_datagram_put_code(to, TCAP_REC_CONTEXT, &context);
	tc_datagram_put_ids(to, tc_dialogue_id(dialogue), dialogue->peer_id);
	tc_datagram_put_value(to, TCAP_REC_GUARD, dialogue->guard);
	tc_datagram_put_value(to, TCAP_REC_SLS,
			      dialogue->path.sls & sccp_sls_mask(user->network->format));
	tc_datagram_put_value(to, TCAP_REC_PRIORITY, dialogue->path.priority);
	tc_datagram_put_data(to, TCAP_REC_MEMO, tc_memo_of(user, dialogue));
	tc_describe_invocations(dialogue, to);
}

int tc_user_describe(struct tc_user *user, u64 handle, bool next, struct tc_datagram *to)
{
	struct tc_dialogue *dialogue;

	mutex_lock(&user->lock);
	dialogue = next ? tc_dialogue_of(tc_table_after(&user->handles, handle)) :
			  tc_user_find(user, handle);
	if (dialogue)
		tc_describe(user, dialogue, to);
	mutex_unlock(&user->lock);
	return dialogue ? 0 : -ENOENT;
}
