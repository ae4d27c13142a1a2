// SPDX-License-Identifier: GPL-2.0
/*
 * The transaction state machine as the application drives it (Q.774 3.3.3).
 * Each request checks, then sends, and only then changes anything.
 */

#include <linux/slab.h>

#include "extras.h"
#include "output.h"
#include "service.h"

/* Leaves the upper half, so that counting on from any handle cannot wrap. */
#define TC_HANDLE_MAX	S64_MAX

/* The records that need more than their primitive's own steps. */
#define TC_RARE_RECORDS	(TC_RECORD(TCAP_REC_LOCAL_ADDR) | TC_RECORD(TCAP_REC_GUARD) | \
			 TC_RESTART_RECORDS)

static bool tc_has(const struct tc_request *request, enum tcap_rec_type type)
{
	return request->records & TC_RECORD(type);
}

static void tc_choose_label(const struct tc_request *request, struct sccp_path *path)
{
	if (tc_has(request, TCAP_REC_SLS))
		path->sls = request->sls;
	if (tc_has(request, TCAP_REC_PRIORITY))
		path->priority = request->priority;
}

static __always_inline int tc_new_path(struct tc_user *user, const struct tc_request *request,
				       struct sccp_path *path)
{
	if (!request->has_peer && !user->connected)
		return -EDESTADDRREQ;
	path->local = user->local;
	path->peer = request->has_peer ? request->peer : user->peer;
	path->peer_opc = TCAP_UNSET;
	path->sls = user->next_sls++;
	path->priority = 0;
	if (unlikely(request->records & TC_PATH_RECORDS)) {
		if (tc_has(request, TCAP_REC_LOCAL_ADDR))
			path->local = request->local;
		tc_choose_label(request, path);
	}
	return 0;
}

static noinline int tc_request_uni(struct tc_user *user, struct tc_request *request)
{
	struct sccp_path path;
	int err;

	if (request->msg->dialogue || !request->component_count)
		return -EINVAL;
	err = tc_new_path(user, request, &path) ?: user->variant->make_portion(NULL, request);
	if (err)
		return err;
	/* With no dialogue, class 1 can only mean the order of the socket's own. */
	if (request->msg->flags & TCAP_F_SEQUENCE && !tc_has(request, TCAP_REC_SLS))
		path.sls = user->id;
	return tc_send_request(user, NULL, &path, request);
}

static int tc_check_handle(const struct tc_user *user, u64 handle)
{
	if (!(handle % 2))
		return -EINVAL;
	if (handle > TC_HANDLE_MAX)
		return -ERANGE;
	return handle < user->next_own_handle ? -ESTALE : 0;
}

static int tc_request_begin(struct tc_user *user, struct tc_request *request)
{
	u64 handle = request->msg->dialogue ?: user->next_own_handle;
	struct tc_dialogue *dialogue;
	int err, planned;

	err = tc_check_handle(user, handle) ?: user->variant->make_portion(NULL, request);
	if (unlikely(err))
		return err;
	if (unlikely(tc_user_is_full(user)))
		return -ENOBUFS;
	if (unlikely(!tc_user_may_open(user))) {
		tcap_count(user->network, TCAP_STAT_tc_dialogue_limit);
		return -ENOSPC;
	}
	dialogue = tc_dialogue_create(user, handle);
	if (unlikely(!dialogue))
		return -ENOMEM;

	planned = tc_invocations_plan(user, dialogue, request);
	err = min(planned, 0) ?: tc_new_path(user, request, &dialogue->path) ?:
	      tc_id_assign(user, dialogue) ?:
	      tc_send_request(user, dialogue, &dialogue->path, request);
	if (unlikely(err)) {
		tc_dialogue_discard(user, dialogue);
		return err;
	}

	user->next_own_handle = handle + 2;
	dialogue->cookie = request->msg->cookie;
	dialogue->peer_must_stay = request->msg->flags & TCAP_F_NO_PERMISSION;
	tc_dialogue_take_context(dialogue, &request->portion);
	tc_invocations_commit(user, dialogue, planned);
	tc_dialogue_advance(user, dialogue, TCAP_STATE_INIT_SENT);
	return 0;
}

static noinline int tc_send_by_new_path(struct tc_user *user, struct tc_dialogue *dialogue,
					const struct tc_request *request)
{
	struct sccp_path path = dialogue->path;
	int err;

	if (tc_has(request, TCAP_REC_LOCAL_ADDR)) {
		/* Only the first answer can change the address (Q.774 3.2.1.2). */
		if (dialogue->state != TCAP_STATE_INIT_RECEIVED)
			return -EPROTO;
		tc_path_set_local(&path, &request->local);
	}
	tc_choose_label(request, &path);
	err = tc_send_request(user, dialogue, &path, request);
	if (!err)
		dialogue->path = path;
	return err;
}

static __always_inline int tc_send_within(struct tc_user *user, struct tc_dialogue *dialogue,
					  struct tc_request *request)
{
	int err = user->variant->make_portion(dialogue, request);

	if (unlikely(err))
		return err;
	if (unlikely(request->records & TC_PATH_RECORDS))
		return tc_send_by_new_path(user, dialogue, request);
	return tc_send_request(user, dialogue, &dialogue->path, request);
}

static int tc_request_continue(struct tc_user *user, struct tc_dialogue *dialogue,
			       struct tc_request *request)
{
	bool first = dialogue->state == TCAP_STATE_INIT_RECEIVED;
	int err, planned;

	if (dialogue->state == TCAP_STATE_INIT_SENT)
		return -EINPROGRESS;
	if (unlikely(tc_user_is_full(user)) && tc_has(request, TCAP_INVOKE))
		return -ENOBUFS;
	planned = tc_invocations_plan(user, dialogue, request);
	if (unlikely(planned < 0))
		return planned;
	err = first ? tc_id_assign(user, dialogue) : 0;
	err = err ?: tc_send_within(user, dialogue, request);
	if (unlikely(err)) {
		if (first) {
			tc_id_release(user, dialogue);
			dialogue->id.value = TC_NO_ID;
		}
		return err;
	}

	if (first)
		tc_dialogue_take_context(dialogue, &request->portion);
	dialogue->cookie = request->msg->cookie ?: dialogue->cookie;
	dialogue->peer_must_stay &= !!(request->msg->flags & TCAP_F_NO_PERMISSION);
	tc_invocations_commit(user, dialogue, planned);
	tc_dialogue_advance(user, dialogue, TCAP_STATE_ACTIVE);
	return 0;
}

static int tc_send_end(struct tc_user *user, struct tc_dialogue *dialogue,
		       struct tc_request *request)
{
	int planned;

	if (request->msg->flags & TCAP_F_PREARRANGED)
		return 0;
	if (dialogue->state == TCAP_STATE_INIT_SENT)
		return request->records & ~TC_RECORD(TCAP_REC_SERIAL) ||
		       request->msg->flags & TCAP_F_TRIAL ? -EINPROGRESS : 0;
	if (unlikely(dialogue->must_stay) && !tc_tolerates_release(user->network))
		return -EPERM;
	planned = request->concerns_invocations ? tc_invocations_plan(user, dialogue, request) : 0;
	return min(planned, 0) ?: tc_send_within(user, dialogue, request);
}

/* The way to the peer may be gone; that must not keep the dialogue open. */
static noinline int tc_send_user_abort(struct tc_user *user, struct tc_dialogue *dialogue,
				       struct tc_request *request)
{
	int err;

	if (dialogue->state == TCAP_STATE_INIT_SENT)
		return request->msg->reason ? -EPROTO : 0;
	err = tc_send_within(user, dialogue, request);
	if (!err || err == -EAGAIN || err == -EPROTO || err == -EMSGSIZE)
		return err;
	tcap_drop(user->network, TCAP_STAT_drop_reply_unsent);
	return 0;
}

static noinline int tc_request_local(struct tc_user *user, struct tc_dialogue *dialogue,
				     const struct tc_request *request)
{
	int planned = tc_invocations_plan(user, dialogue, request);

	if (planned < 0)
		return planned;
	dialogue->cookie = request->msg->cookie ?: dialogue->cookie;
	tc_guard_renew(user, dialogue, get_jiffies_64());
	tc_invocations_commit(user, dialogue, planned);
	tc_timer_update(user, dialogue);
	return 0;
}

static noinline bool tc_only_settles(const struct tc_request *request)
{
	const struct tcap_msg *msg = request->msg;

	return msg->type == TCAP_LOCAL && !msg->dialogue && !msg->cookie &&
	       request->records == TC_RECORD(TCAP_REC_SERIAL);
}

static int tc_request_dispatch(struct tc_user *user, struct tc_request *request)
{
	enum tcap_primitive type = request->msg->type;
	struct tc_dialogue *dialogue;
	int err;

	if (type == TCAP_BEGIN)
		return tc_request_begin(user, request);
	if (type == TCAP_UNI)
		return tc_request_uni(user, request);

	dialogue = tc_user_find(user, request->msg->dialogue);
	if (unlikely(!dialogue))
		return tc_only_settles(request) ? 0 : -ENOENT;
	if (type == TCAP_CONTINUE)
		return tc_request_continue(user, dialogue, request);
	if (type == TCAP_LOCAL)
		return tc_request_local(user, dialogue, request);

	err = type == TCAP_END ? tc_send_end(user, dialogue, request) :
				 tc_send_user_abort(user, dialogue, request);
	if (likely(!err))
		tc_dialogue_forget(user, dialogue);
	return err;
}

static noinline int tc_request_prepare(struct tc_user *user, struct tc_request *request)
{
	request->new_memo = NULL;
	if (tc_has(request, TCAP_REC_LOCAL_ADDR) && request->local.flags & TCAP_ADDR_PC &&
	    !tcap_is_own_pc(tcap_settings(user->network), request->local.pc))
		return -EADDRNOTAVAIL;
	return tc_restart_prepare(user, request);
}

static noinline void tc_request_finish(struct tc_user *user, struct tc_request *request, int err)
{
	u64 handle = request->msg->type == TCAP_BEGIN ? user->next_own_handle - 2 :
							request->msg->dialogue;
	struct tc_dialogue *dialogue;

	if (err) {
		kfree(request->new_memo);
		return;
	}
	if (tc_has(request, TCAP_REC_GUARD)) {
		dialogue = tc_user_find(user, handle);
		dialogue->guard = request->guard;
		dialogue->last_message = get_jiffies_64();
		tc_timer_update(user, dialogue);
	}
	if (tc_user_keeps_events(user))
		tc_restart_commit(user, request, handle);
}

/* Called under SRCU. It uses @request up, even if it fails. */
int tc_request_run(struct tc_user *user, struct tc_request *request)
{
	bool rare;
	int err;

	mutex_lock(&user->lock);
	/* Before the message leaves, for its return may overtake this thread. */
	if (unlikely(request->msg->flags & TCAP_F_RETURN))
		WRITE_ONCE(user->wants_notices, true);
	rare = request->records & TC_RARE_RECORDS || user->extras;
	err = unlikely(rare) ? tc_request_prepare(user, request) : 0;
	err = err ?: tc_request_dispatch(user, request);
	if (unlikely(rare))
		tc_request_finish(user, request, err);
	if (!request->more || unlikely(err))
		tc_user_flush(user);
	mutex_unlock(&user->lock);
	/* A trial fails just before it would be sent, and so changes nothing. */
	return unlikely(err == -ECANCELED) ? 0 : err;
}
