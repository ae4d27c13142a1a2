// SPDX-License-Identifier: GPL-2.0
/* The transaction state machine as the peer drives it (Q.774 3.3.3, 3.3.4). */

#include "core/trace.h"
#include "memory.h"
#include "output.h"
#include "service.h"

/* A congested subsystem says so for the first message and every eighth (Q.714 5.2.7). */
#define TC_SSC_INTERVAL	8

/* Why a message is not taken: its counter, and what the Abort says. */
struct tc_refusal {
	enum tcap_counter counter;
	struct tc_verdict verdict;
};

static const enum tcap_counter tc_fault_counters[] = {
	[TCAP_FAULT_UNRECOGNIZED]	= TCAP_STAT_drop_tc_unknown_type,
	[TCAP_FAULT_INCORRECT]		= TCAP_STAT_drop_tc_incorrect,
	[TCAP_FAULT_MALFORMED]		= TCAP_STAT_drop_tc_malformed,
};

static const struct tc_variant *tc_variant(const struct tc_incoming *in)
{
	return in->ind->network->tc->variant;
}

static struct tc_refusal tc_limit(const struct tc_incoming *in, enum tcap_counter counter)
{
	return (struct tc_refusal){ counter, tc_cause(tc_variant(in)->resource_cause) };
}

static __always_inline void tc_trace(const struct tc_incoming *in, const struct tc_user *user,
				     const struct tc_dialogue *dialogue)
{
	const struct sccp_indication *ind = in->ind;

	trace_tcap_message(ind->network, false, user ? user->id : 0,
			   dialogue ? dialogue->handle.value : 0, &in->pdu, &ind->msg.called,
			   &ind->msg.calling, ind->label.opc, ind->msg.data.len);
}

/* Whether the sender still has a transaction, and we know its ID (Q.774 table 7). */
static bool tc_can_answer(const struct tc_incoming *in)
{
	return in->pdu.otid.len && in->pdu.type != TCAP_PKG_UNI && in->pdu.type < TCAP_PKG_END;
}

/* Checks the message as far as the dialogue's state allows; @dialogue may be NULL. */
static __always_inline struct tc_refusal tc_check(struct tc_incoming *in,
						  const struct tc_dialogue *dialogue)
{
	const struct tc_variant *variant = tc_variant(in);
	struct tc_verdict verdict;

	if (in->pdu.dialogue.data) {
		in->portion_fault = variant->syntax->decode_portion(in->pdu.dialogue, &in->portion);
	} else {
		in->portion_fault = TCAP_FAULT_NONE;
		in->portion = (struct tcap_portion){};
	}
	in->type = in->pdu.type;
	in->component_count = 0;
	if (unlikely(in->pdu.has_cause || in->pdu.type == TCAP_PKG_ABORT))
		return (struct tc_refusal){};

	verdict = variant->check_portion(dialogue, in);
	if (unlikely(verdict.reason))
		return (struct tc_refusal){ TCAP_STAT_drop_tc_dialogue_portion, verdict };
	tc_count_components(in);
	if (unlikely(in->component_count > TCAP_COMPONENTS_MAX))
		return tc_limit(in, TCAP_STAT_drop_tc_component_limit);
	return (struct tc_refusal){};
}

/* A message that is for no dialogue of ours, and cannot start one. */
static noinline bool tc_receive_junk(const struct tc_incoming *in, struct tc_refusal refusal)
{
	struct tcap_network *network = in->ind->network;

	tc_trace(in, NULL, NULL);
	if (!sccp_subsystem_is_bound(network, in->ind->msg.called.ssn))
		return false;
	tcap_drop(network, refusal.counter);
	if (tc_can_answer(in) && tcap_may_answer_junk(network))
		tc_answer_with_abort(in, refusal.verdict);
	return true;
}

/* A sound Begin gets its answer whatever the rate, as it would from the application. */
static noinline void tc_refuse_new(const struct tc_incoming *in, enum tcap_counter counter)
{
	tc_trace(in, NULL, NULL);
	tcap_drop(in->ind->network, counter);
	if (tc_can_answer(in))
		tc_answer_with_abort(in, tc_limit(in, counter).verdict);
}

static noinline void tc_refuse_congested(struct tc_user *user, const struct tc_incoming *in)
{
	if (!user->congested) {
		user->refusals = 0;
		tc_events_set_congested(user, true);
	}
	tc_refuse_new(in, TCAP_STAT_drop_tc_receive_buffer);
	if (!(user->refusals++ % TC_SSC_INTERVAL))
		sccp_report_congestion(in->ind);
}

/*
 * The answer comes from the bound title if there is one. Where nodes share a
 * point code it comes from this node's own, which pins the dialogue to it.
 */
static void tc_set_answer_path(const struct tc_user *user, const struct sccp_indication *ind,
			       struct sccp_path *path)
{
	const struct tcap_settings *settings = tcap_settings(user->network);

	sccp_answer_path(ind, path);
	if (unlikely(ind->label.dpc == settings->service_pc)) {
		path->local.flags &= ~(TCAP_ADDR_HIDE_PC | TCAP_ADDR_ROUTE_GT);
		path->local.pc = settings->point_codes[0];
	}
	if (user->local.gti)
		tc_path_set_local(path, &user->local);
}

static void tc_accept(struct tc_user *user, const struct tc_incoming *in)
{
	struct tc_dialogue *dialogue = NULL;
	struct tc_datagram *datagram;

	if (unlikely(user->congested || user->queued > tc_user_rcvbuf(user) / 2)) {
		tc_refuse_congested(user, in);
		return;
	}
	if (in->type == TCAP_BEGIN && unlikely(!tc_user_may_open(user))) {
		tc_refuse_new(in, TCAP_STAT_drop_tc_dialogue_limit);
		return;
	}
	datagram = tc_indication_alloc(user, in);
	if (unlikely(!datagram))
		goto no_memory;

	if (in->type == TCAP_BEGIN) {
		dialogue = tc_dialogue_create(user, user->last_peer_handle + 2);
		if (unlikely(!dialogue))
			goto free_datagram;
		user->last_peer_handle = dialogue->handle.value;
		dialogue->peer_id = in->pdu.otid;
		dialogue->must_stay = in->pdu.no_permission;
		dialogue->peer_must_stay = true;
		tc_set_answer_path(user, in->ind, &dialogue->path);
		tc_dialogue_take_context(dialogue, &in->portion);
	}
	tc_trace(in, user, dialogue);
	if (dialogue)
		tc_dialogue_advance(user, dialogue, TCAP_STATE_INIT_RECEIVED);
	tc_indicate(user, dialogue, in, datagram);
	return;

free_datagram:
	tc_datagram_free(user, datagram);
no_memory:
	tc_refuse_new(in, TCAP_STAT_drop_no_memory);
}

/* A Begin or a Unidirectional. */
static bool tc_receive_new(struct tc_incoming *in)
{
	const struct sccp_indication *ind = in->ind;
	struct tc_refusal refusal = tc_check(in, NULL);
	struct tc_user *user;
	bool listening;

	if (unlikely(refusal.verdict.reason))
		return tc_receive_junk(in, refusal);

	/* Once a socket has been told to drain, nothing new may reach it. */
	while ((user = tc_ind_choose_listener(ind))) {
		mutex_lock(&user->lock);
		listening = user->listening;
		if (likely(listening))
			tc_accept(user, in);
		mutex_unlock(&user->lock);
		if (likely(listening))
			return true;
	}
	if (!sccp_subsystem_is_bound(ind->network, ind->msg.called.ssn))
		return false;
	tc_refuse_new(in, TCAP_STAT_drop_tc_no_listener);
	return true;
}

static void tc_abort_sender(struct tc_user *user, const struct tc_dialogue *dialogue,
			    const struct tc_incoming *in, struct tc_verdict verdict)
{
	if (!tc_can_answer(in))
		return;
	if (dialogue->state == TCAP_STATE_ACTIVE)
		tc_send_abort(user, dialogue, verdict, in->ind->batch);
	else
		tc_answer_with_abort(in, verdict);
}

static noinline void tc_refuse_within(struct tc_user *user, struct tc_dialogue *dialogue,
				      const struct tc_incoming *in, struct tc_refusal refusal)
{
	tcap_drop(user->network, refusal.counter);
	tc_abort_sender(user, dialogue, in, refusal.verdict);
	tc_dialogue_abort(user, dialogue, refusal.verdict);
}

static noinline void tc_read_abort(const struct tc_dialogue *dialogue, struct tc_incoming *in)
{
	in->verdict = (struct tc_verdict){};
	in->by_this_node = false;
	if (in->pdu.has_cause) {
		in->type = TCAP_P_ABORT;
		in->verdict = tc_cause(in->pdu.cause);
	} else {
		tc_variant(in)->read_abort(dialogue, in);
	}
	if (in->type == TCAP_P_ABORT) {
		in->portion = (struct tcap_portion){};
		tcap_count(in->ind->network, in->by_this_node ? TCAP_STAT_drop_tc_dialogue_portion :
								TCAP_STAT_tc_rx_p_abort);
	}
}

/* The first answer gives the peer's ID, and the address to use from now on. */
static void tc_establish(struct tc_dialogue *dialogue, const struct tc_incoming *in)
{
	dialogue->peer_id = in->pdu.otid;
	dialogue->path.peer = in->ind->msg.calling;
	dialogue->path.peer_opc = in->ind->label.opc;
	tc_dialogue_take_context(dialogue, &in->portion);
}

/* A sound Continue, End or Abort for this dialogue. */
static struct tc_refusal tc_proceed(struct tc_user *user, struct tc_dialogue *dialogue,
				    struct tc_incoming *in)
{
	struct tc_refusal refusal = tc_check(in, dialogue);
	struct tc_datagram *datagram;

	if (unlikely(refusal.verdict.reason))
		return refusal;
	if (unlikely(in->pdu.has_cause || in->type == TCAP_U_ABORT))
		tc_read_abort(dialogue, in);
	else if (in->type == TCAP_END && unlikely(dialogue->peer_must_stay) &&
		 !tc_tolerates_release(user->network))
		return (struct tc_refusal){ TCAP_STAT_drop_tc_permission,
					    tc_cause(TCAP_ANSI_PERMISSION_PROBLEM) };
	if (unlikely(tc_user_is_full(user)))
		return tc_limit(in, TCAP_STAT_drop_tc_receive_buffer);
	datagram = tc_indication_alloc(user, in);
	if (unlikely(!datagram))
		return tc_limit(in, TCAP_STAT_drop_no_memory);

	tc_indicate(user, dialogue, in, datagram);
	if (in->type != TCAP_CONTINUE) {
		tc_dialogue_close(user, dialogue);
		return refusal;
	}
	if (dialogue->state == TCAP_STATE_INIT_SENT)
		tc_establish(dialogue, in);
	dialogue->must_stay = in->pdu.no_permission;
	tc_dialogue_advance(user, dialogue, TCAP_STATE_ACTIVE);
	return refusal;
}

static noinline bool tc_is_same_peer(const struct sccp_path *path,
				     const struct sccp_indication *ind)
{
	const struct sccp_addr *known = &path->peer, *sender = &ind->msg.calling;

	if (known->flags & TCAP_ADDR_ROUTE_GT)
		return sccp_same_digits(known, sender) || sccp_same_but_filler(known, sender);
	return known->ssn == sender->ssn &&
	       (known->flags & TCAP_ADDR_PC ? known->pc : path->peer_opc) ==
	       (sender->flags & TCAP_ADDR_PC ? sender->pc : ind->label.opc);
}

/* A stranger who has hit on the ID learns no more than that it is not in use. */
static bool tc_is_from_peer(const struct tc_dialogue *dialogue, const struct tc_incoming *in)
{
	enum tcap_peer_check check = tcap_settings(in->ind->network)->peer_check;
	bool established = dialogue->state == TCAP_STATE_ACTIVE;

	if (established && tc_can_answer(in) && (in->pdu.otid.value != dialogue->peer_id.value ||
						 in->pdu.otid.len != dialogue->peer_id.len))
		return false;
	if (likely(check < (established ? TCAP_PEER_CHECK_ESTABLISHED : TCAP_PEER_CHECK_STRICT)))
		return true;
	return tc_is_same_peer(&dialogue->path, in->ind);
}

static struct tc_dialogue *tc_lock_dialogue(struct tcap_network *network, struct tcap_tid id)
{
	return id.len == sizeof(u32) ? tc_id_lock_owner(network, id.value) : NULL;
}

/* Q.774 table 7: which messages, however faulty, can end one of our transactions. */
static bool tc_names_transaction(const struct tc_incoming *in)
{
	if (in->pdu.type >= TCAP_PKG_END)
		return true;
	return in->pdu.otid.len && in->pdu.type != TCAP_PKG_UNI && in->pdu.type != TCAP_PKG_BEGIN;
}

bool sccp_ind_unitdata(const struct sccp_indication *ind)
{
	struct tcap_network *network = ind->network;
	const struct tc_variant *variant = network->tc->variant;
	struct tc_refusal refusal = { TCAP_STAT_drop_tc_unknown_id,
				      tc_cause(variant->unknown_id_cause) };
	struct tc_incoming in __uninitialized;
	struct tc_dialogue *dialogue;
	enum tcap_fault fault;
	struct tc_user *user;

	in.ind = ind;
	fault = variant->syntax->decode(ind->msg.data, &in.pdu);
	if (unlikely(fault)) {
		refusal.counter = tc_fault_counters[fault];
		refusal.verdict = tc_cause(variant->fault_causes[fault]);
	} else {
		tcap_count(network, TCAP_STAT_tc_rx_uni + (in.pdu.type - TCAP_PKG_UNI));
		if (in.pdu.type <= TCAP_PKG_BEGIN)
			return tc_receive_new(&in);
	}

	dialogue = tc_names_transaction(&in) ? tc_lock_dialogue(network, in.pdu.dtid) : NULL;
	if (unlikely(!dialogue))
		return tc_receive_junk(&in, refusal);
	user = dialogue->owner;
	if (unlikely(!tc_is_from_peer(dialogue, &in))) {
		mutex_unlock(&user->lock);
		refusal.counter = TCAP_STAT_drop_tc_wrong_peer;
		return tc_receive_junk(&in, refusal);
	}

	tc_trace(&in, user, dialogue);
	if (likely(!fault))
		refusal = tc_proceed(user, dialogue, &in);
	if (unlikely(refusal.verdict.reason))
		tc_refuse_within(user, dialogue, &in, refusal);
	mutex_unlock(&user->lock);
	return true;
}

bool sccp_ind_refused(const struct sccp_indication *ind, bool abort)
{
	const struct tc_verdict verdict = { TCAP_REASON_OPERATOR };
	struct tc_incoming in = { ind };
	struct tc_dialogue *dialogue;
	struct tc_user *user;
	bool ended;

	tc_variant(&in)->syntax->decode(ind->msg.data, &in.pdu);
	dialogue = tc_names_transaction(&in) ? tc_lock_dialogue(ind->network, in.pdu.dtid) : NULL;
	if (!dialogue)
		return false;
	user = dialogue->owner;
	ended = tc_is_from_peer(dialogue, &in);
	if (ended && abort)
		tc_abort_sender(user, dialogue, &in, verdict);
	if (ended)
		tc_dialogue_abort(user, dialogue, verdict);
	mutex_unlock(&user->lock);
	return ended;
}

bool sccp_ind_find_context(struct tcap_network *network, struct tcap_tid id,
			   struct tcap_value *context, u8 oid[TCAP_OID_MAX])
{
	struct tc_dialogue *dialogue = tc_lock_dialogue(network, id);

	if (!dialogue)
		return false;
	*context = tc_dialogue_context(dialogue);
	context->oid = memcpy(oid, context->oid, TCAP_OID_MAX);
	mutex_unlock(&dialogue->owner->lock);
	return true;
}

/* SCCP has returned one of our messages, or its first segment, which has the IDs. */
void sccp_ind_notice(const struct sccp_indication *ind)
{
	struct tcap_network *network = ind->network;
	struct tc_incoming in = { ind };
	struct tc_dialogue *dialogue;
	struct tc_user *user;

	network->tc->variant->syntax->decode(ind->msg.data, &in.pdu);
	dialogue = tc_lock_dialogue(network, in.pdu.otid);
	user = dialogue ? dialogue->owner :
			  tc_ind_find_returned_to(network, ind->msg.called.ssn);
	if (!user) {
		tcap_drop(network, TCAP_STAT_drop_tc_unclaimed_notice);
		return;
	}
	if (!dialogue)
		mutex_lock(&user->lock);
	tc_indicate_notice(user, dialogue, &in);
	mutex_unlock(&user->lock);
}
