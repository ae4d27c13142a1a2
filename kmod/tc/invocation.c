// SPDX-License-Identifier: GPL-2.0
/*
 *   idle --invoke--> sent --last result, error--> wait for reject
 *
 * A cancel, a reject either way or a timeout leads back to idle. Only our own
 * invokes have state; an idle invocation is one that is not in the list.
 */

#include <linux/slab.h>

#include "memory.h"
#include "request.h"
#include "core/trace.h"

/* The outcomes that each class reports (Q.771 3.1.1.2). */
static const u8 tc_outcomes[] = {
	[1] = BIT(TCAP_PROBLEM_RESULT) | BIT(TCAP_PROBLEM_ERROR),
	[2] = BIT(TCAP_PROBLEM_ERROR),
	[3] = BIT(TCAP_PROBLEM_RESULT),
	[4] = 0,
};

static void tc_invocation_trace(const struct tc_user *user, const struct tc_dialogue *dialogue,
				s16 id, enum tcap_invocation_state state)
{
	trace_tcap_invocation(user->network, user->id, dialogue->handle.value, id, state);
}

static struct tc_invocation *tc_invocation_find(struct tc_invocation *list, unsigned int count,
						s16 id)
{
	for (; count; count--, list++) {
		if (list->id == id)
			return list;
	}
	return NULL;
}

/* A request is all or nothing, so it works on a copy of the list. */
struct tc_plan {
	const struct tcap_settings *settings;
	struct tc_invocation *list;
	unsigned int count;
	unsigned int sent;
	u64 now;
};

static __always_inline int tc_plan_step(struct tc_plan *plan, const struct tcap_component *comp)
{
	struct tc_invocation *invocation = tc_invocation_find(plan->list, plan->count,
							      comp->invoke_id);
	bool sent = invocation && invocation->state == TCAP_INVOCATION_SENT;

	switch (comp->rec.type) {
	case TCAP_INVOKE:
		if (sent)
			return -EEXIST;
		if (++plan->sent > plan->settings->max_invocations)
			return -ENOSPC;
		invocation = invocation ?: &plan->list[plan->count++];
		invocation->id = comp->invoke_id;
		invocation->op_class = comp->op_class ?: 1;
		invocation->state = TCAP_INVOCATION_SENT;
		break;
	case TCAP_TIMER_RESET:
		if (!sent)
			return -ESRCH;
		break;
	default:
		if (comp->rec.type == TCAP_CANCEL ? !sent : !invocation)
			return -ESRCH;
		plan->sent -= sent;
		*invocation = plan->list[--plan->count];
		return 0;
	}
	invocation->deadline = tc_deadline(plan->now,
					   comp->timeout_ms ?: plan->settings->invoke_timer);
	return 0;
}

static noinline int tc_invocations_grow(struct tc_user *user, struct tc_invocations *invocations,
					unsigned int count)
{
	unsigned int capacity = roundup_pow_of_two(count);
	struct tc_invocation *many = tc_alloc(user, capacity * sizeof(*many));

	if (!many)
		return -ENOMEM;
	memcpy(many, tc_invocation_list(invocations), invocations->count * sizeof(*many));
	if (invocations->capacity)
		kfree(invocations->many);
	invocations->many = many;
	invocations->capacity = capacity;
	return 0;
}

/* Leaves the new list in the user's scratch space, and returns its length. */
int tc_invocations_plan(struct tc_user *user, struct tc_dialogue *dialogue,
			const struct tc_request *request)
{
	struct tc_invocations *invocations = &dialogue->invocations;
	const struct tc_invocation *old = tc_invocation_list(invocations);
	struct tc_plan plan = {
		.settings = tcap_settings(user->network),
		.list = user->scratch->invocations,
		.now = get_jiffies_64(),
	};
	const struct tcap_component *comp;
	unsigned int i;
	int err;

	for (i = 0; i < invocations->count; i++) {
		if (!tc_invocation_has_lapsed(&old[i], plan.now))
			plan.list[plan.count++] = old[i];
		plan.sent += old[i].state == TCAP_INVOCATION_SENT;
	}
	for (i = 0; i < request->component_count; i++) {
		comp = tc_request_component(request, i);
		err = tc_concerns_invocation(comp) ? tc_plan_step(&plan, comp) : 0;
		if (unlikely(err == -ENOSPC))
			tcap_count(user->network, TCAP_STAT_tc_invocation_limit);
		if (unlikely(err))
			return err;
	}

	if (unlikely(plan.count > (invocations->capacity ?: TC_INVOCATIONS_INLINE)) &&
	    tc_invocations_grow(user, invocations, plan.count))
		return -ENOMEM;
	return plan.count;
}

static noinline void tc_invocations_trace_plan(struct tc_user *user, struct tc_dialogue *dialogue,
					       unsigned int count)
{
	struct tc_invocation *old = tc_invocation_list(&dialogue->invocations), *other;
	struct tc_invocation *new = user->scratch->invocations;
	unsigned int i;

	for (i = 0; i < dialogue->invocations.count; i++) {
		if (!tc_invocation_find(new, count, old[i].id))
			tc_invocation_trace(user, dialogue, old[i].id, TCAP_INVOCATION_IDLE);
	}
	for (i = 0; i < count; i++) {
		other = tc_invocation_find(old, dialogue->invocations.count, new[i].id);
		if (!other || other->state != new[i].state)
			tc_invocation_trace(user, dialogue, new[i].id, new[i].state);
	}
}

void tc_invocations_commit(struct tc_user *user, struct tc_dialogue *dialogue, unsigned int count)
{
	struct tc_invocation *list = tc_invocation_list(&dialogue->invocations);
	unsigned int i;

	if (trace_tcap_invocation_enabled())
		tc_invocations_trace_plan(user, dialogue, count);
	for (i = 0; i < count; i++)
		list[i] = user->scratch->invocations[i];
	dialogue->invocations.count = count;
}

static struct tc_invocation *tc_invocation_find_sent(struct tc_dialogue *dialogue, s16 id)
{
	struct tc_invocation *invocation;

	if (!dialogue)
		return NULL;
	invocation = tc_invocation_find(tc_invocation_list(&dialogue->invocations),
					dialogue->invocations.count, id);
	return invocation && invocation->state == TCAP_INVOCATION_SENT ? invocation : NULL;
}

static void tc_invocation_remove(struct tc_user *user, struct tc_dialogue *dialogue,
				 struct tc_invocation *invocation)
{
	struct tc_invocations *invocations = &dialogue->invocations;

	tc_invocation_trace(user, dialogue, invocation->id, TCAP_INVOCATION_IDLE);
	*invocation = tc_invocation_list(invocations)[--invocations->count];
}

static void tc_invocation_give_up(struct tc_user *user, struct tc_dialogue *dialogue,
				  const struct tcap_comp *comp)
{
	struct tc_invocation *invocation = tc_invocation_find_sent(dialogue, comp->id);

	if (invocation && !(comp->flags & TCAP_C_NO_ID))
		tc_invocation_remove(user, dialogue, invocation);
}

static void tc_reject_store(struct tc_user *user, struct tc_dialogue *dialogue,
			    const struct tcap_comp *comp)
{
	struct tc_rejects *rejects = dialogue->rejects;

	if (!rejects) {
		rejects = tc_alloc(user, sizeof(*rejects));
		if (!rejects) {
			tcap_drop(user->network, TCAP_STAT_drop_no_memory);
			return;
		}
		rejects->count = 0;
		dialogue->rejects = rejects;
	}
	if (rejects->count == TC_REJECTS_MAX) {
		tcap_drop(user->network, TCAP_STAT_drop_tc_reject_limit);
		return;
	}
	rejects->list[rejects->count++] = (struct tc_reject){
		comp->id, comp->flags & TCAP_C_NO_ID, comp->problem_type, comp->problem,
	};
}

/* Turns @comp into a local reject. A faulty Reject is never answered with one. */
static noinline void tc_reject(struct tc_user *user, struct tc_dialogue *dialogue,
			       struct tcap_comp *comp, enum tcap_problem_type type, u8 problem,
			       bool last_message)
{
	bool answer = !last_message && comp->type != TCAP_REJECT;

	if (comp->type == TCAP_RESULT || comp->type == TCAP_ERROR)
		tc_invocation_give_up(user, dialogue, comp);
	*comp = (struct tcap_comp){
		.type = TCAP_REJECT,
		.id = comp->id,
		.flags = TCAP_C_LOCAL_REJECT | (comp->flags & TCAP_C_NO_ID),
		.problem_type = type,
		.problem = problem,
		.parameter = type == TCAP_PROBLEM_GENERAL ? (struct tcap_view){} : comp->parameter,
	};
	tcap_count(user->network, TCAP_STAT_tc_local_reject);
	if (answer)
		tc_reject_store(user, dialogue, comp);
}

static void tc_receive_outcome(struct tc_user *user, struct tc_dialogue *dialogue,
			       struct tcap_comp *comp, bool last_message)
{
	enum tcap_problem_type outcome = TCAP_PROBLEM_RESULT + (comp->type - TCAP_RESULT);
	struct tc_invocation *invocation = tc_invocation_find_sent(dialogue, comp->id);
	const struct tcap_settings *settings = tcap_settings(user->network);
	u32 wait;

	if (unlikely(!dialogue) && tcap_tolerates(user->network, settings->loose_uni,
						  TCAP_STAT_tc_loose_uni))
		return;
	if (unlikely(!invocation || !(tc_outcomes[invocation->op_class] & BIT(outcome)))) {
		tc_reject(user, dialogue, comp, outcome,
			  invocation ? user->variant->unexpected_problem :
				       user->variant->unknown_id_problem, last_message);
		return;
	}
	if (comp->flags & TCAP_C_NOT_LAST)
		return;
	wait = last_message ? 0 : settings->reject_timer;
	if (!wait) {
		tc_invocation_remove(user, dialogue, invocation);
		return;
	}
	invocation->state = TCAP_INVOCATION_WAIT_REJECT;
	invocation->deadline = tc_deadline(get_jiffies_64(), wait);
	tc_invocation_trace(user, dialogue, invocation->id, invocation->state);
}

/* Some peers answer with an Invoke (Last), and send no outcome after it. */
static noinline void tc_receive_linked(struct tc_user *user, struct tc_dialogue *dialogue,
				       struct tcap_comp *comp, bool last_message)
{
	struct tc_invocation *invocation = tc_invocation_find_sent(dialogue, comp->linked_id);

	if (!invocation)
		tc_reject(user, dialogue, comp, TCAP_PROBLEM_INVOKE,
			  user->variant->unknown_link_problem, last_message);
	else if (user->variant->invoke_can_be_last && !(comp->flags & TCAP_C_NOT_LAST) &&
		 tcap_tolerates(user->network, tcap_settings(user->network)->invoke_answers,
				TCAP_STAT_tc_invoke_answer))
		tc_invocation_remove(user, dialogue, invocation);
}

/* The ID beside a result or error problem is the peer's, and names none of ours. */
static void tc_receive_reject(struct tc_user *user, struct tc_dialogue *dialogue,
			      struct tcap_comp *comp)
{
	u8 by_provider = user->variant->provider_problems[comp->problem_type];

	if (by_provider == U8_MAX ||
	    (comp->problem < BITS_PER_BYTE && by_provider & BIT(comp->problem)))
		comp->flags |= TCAP_C_REMOTE_REJECT;
	if (comp->problem_type <= TCAP_PROBLEM_INVOKE)
		tc_invocation_give_up(user, dialogue, comp);
}

/*
 * Takes in a component (Q.774 3.2.2.2), and changes @comp into what the user
 * is to see. @dialogue is NULL for a Unidirectional, which is a @last_message.
 */
void tc_invocations_receive(struct tc_user *user, struct tc_dialogue *dialogue,
			    struct tcap_comp *comp, enum tcap_fault fault, bool last_message)
{
	if (unlikely(fault)) {
		tc_reject(user, dialogue, comp, TCAP_PROBLEM_GENERAL,
			  user->variant->fault_problems[fault], last_message);
		return;
	}
	tcap_count(user->network, TCAP_STAT_tc_rx_invoke + (comp->type - TCAP_INVOKE));

	switch (comp->type) {
	case TCAP_INVOKE:
		if (unlikely(comp->flags & TCAP_C_LINKED))
			tc_receive_linked(user, dialogue, comp, last_message);
		break;
	case TCAP_REJECT:
		tc_receive_reject(user, dialogue, comp);
		break;
	default:
		tc_receive_outcome(user, dialogue, comp, last_message);
	}
}

static bool tc_invocation_is_due(const struct tc_invocation *invocation, u64 now)
{
	return invocation->state == TCAP_INVOCATION_SENT &&
	       tc_invocation_remaining(invocation, now) <= 0;
}

/* Cancels what has timed out. Without memory for the event, nothing changes. */
int tc_invocations_expire(struct tc_user *user, struct tc_dialogue *dialogue, u64 now)
{
	struct tc_invocation *list = tc_invocation_list(&dialogue->invocations);
	unsigned int i, due = 0, kept = 0;
	struct tcap_component *cancel;
	struct tc_datagram *datagram;

	for (i = 0; i < dialogue->invocations.count; i++)
		due += tc_invocation_is_due(&list[i], now);
	if (!due)
		return 0;
	due = min_t(unsigned int, due, TCAP_COMPONENTS_MAX);
	datagram = tc_datagram_alloc_exact(user, sizeof(struct tcap_msg) + due * sizeof(*cancel));
	if (!datagram)
		return -ENOMEM;

	tc_datagram_start(datagram, TCAP_LOCAL);
	for (i = 0; i < dialogue->invocations.count; i++) {
		if (!due || !tc_invocation_is_due(&list[i], now)) {
			list[kept++] = list[i];
			continue;
		}
		due--;
		cancel = tc_datagram_put(datagram, TCAP_CANCEL, sizeof(*cancel), 0);
		cancel->invoke_id = list[i].id;
		cancel->op_class = list[i].op_class;
		tcap_count(user->network, TCAP_STAT_tc_invoke_timeout);
		tc_invocation_trace(user, dialogue, list[i].id, TCAP_INVOCATION_IDLE);
	}
	dialogue->invocations.count = kept;
	datagram->event.by_timer = true;
	tc_event_queue(user, &datagram->event, dialogue);
	return 0;
}

void tc_invocations_end(struct tc_user *user, struct tc_dialogue *dialogue)
{
	if (trace_tcap_invocation_enabled())
		tc_invocations_trace_plan(user, dialogue, 0);
	if (unlikely(dialogue->invocations.capacity))
		kfree(dialogue->invocations.many);
	if (unlikely(dialogue->rejects))
		kfree(dialogue->rejects);
}
