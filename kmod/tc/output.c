// SPDX-License-Identifier: GPL-2.0
/* The application's messages, and the Aborts that the kernel sends by itself. */

#include "output.h"
#include "core/trace.h"

/* The longest is an AARE that repeats a context. */
#define TC_ABORT_MAX		(64 + TCAP_OID_MAX)
/* How long many Aborts in a row wait for a link that takes none of them. */
#define TC_STALL_PATIENCE	HZ

static_assert(TCAP_PKG_UNI == (int)TCAP_UNI && TCAP_PKG_ABORT == (int)TCAP_U_ABORT);

struct tc_outgoing {
	struct tcap_pdu pdu;
	struct sccp_request sccp;
	const struct sccp_path *path;
	u64 handle;
	u32 socket;
};

/* The components, if any, reach from the writer's position to @end. */
static __always_inline int tc_transmit(struct tcap_network *network, struct tc_outgoing *out,
				       const struct tcap_portion *portion, struct ber_writer *w,
				       const u8 *end)
{
	int err;

	network->tc->variant->syntax->encode(w, end, &out->pdu, portion);
	if (unlikely(w->overflow))
		return -EMSGSIZE;
	out->sccp.data = tcap_view(w->pos, end);
	err = sccp_send(network, out->path, &out->sccp);
	if (unlikely(err))
		return err;
	tcap_count(network, TCAP_STAT_tc_tx_uni + (out->pdu.type - TCAP_PKG_UNI));
	trace_tcap_message(network, true, out->socket, out->handle, &out->pdu, &out->path->local,
			   &out->path->peer, out->path->peer_opc, out->sccp.data.len);
	return 0;
}

static void tc_put_component(const struct tcap_syntax *syntax, struct ber_writer *w,
			     const struct tcap_component *from)
{
	const u8 *data = (const u8 *)from + from->rec.head;
	struct tcap_comp comp = {
		.code = { data, from->code.value, from->code.form, from->code.oid_len },
		.parameter = tcap_view(data + from->code.oid_len, (const u8 *)from + from->rec.len),
		.id = from->invoke_id,
		.linked_id = from->linked_id,
		.flags = from->flags,
		.type = from->rec.type,
		.problem_type = from->problem_type,
		.problem = from->problem,
	};

	syntax->encode_component(w, &comp);
}

/* Returns how many it wrote: those that the message has no room for wait on. */
static noinline unsigned int tc_put_rejects(const struct tcap_syntax *syntax, struct ber_writer *w,
					    const struct tc_rejects *rejects, unsigned int room)
{
	unsigned int count = min(rejects->count, room), i;

	for (i = count; i--;) {
		struct tcap_comp comp = {
			.type = TCAP_REJECT,
			.id = rejects->list[i].id,
			.flags = rejects->list[i].no_id ? TCAP_C_NO_ID : 0,
			.problem_type = rejects->list[i].problem_type,
			.problem = rejects->list[i].problem,
		};

		syntax->encode_component(w, &comp);
	}
	return count;
}

static noinline void tc_rejects_sent(struct tc_user *user, struct tc_rejects *rejects,
				     unsigned int count)
{
	rejects->count -= count;
	memmove(rejects->list, rejects->list + count, rejects->count * sizeof(*rejects->list));
	this_cpu_add(user->network->stats->counters[TCAP_STAT_tc_tx_reject], count);
}

/* The application hears of it, and so should the operator. Returns @err. */
static noinline int tc_note_refusal(struct tcap_network *network, int err)
{
	if (err == -ENXIO || err == -ENETUNREACH || err == -EHOSTUNREACH || err == -ECONNREFUSED ||
	    err == -ENOBUFS)
		tcap_drop(network, TCAP_STAT_tc_tx_refused);
	return err;
}

/* @dialogue is NULL for a Unidirectional. */
int tc_send_request(struct tc_user *user, struct tc_dialogue *dialogue,
		    const struct sccp_path *path, const struct tc_request *request)
{
	struct ber_writer w = ber_writer(user->scratch->wire, TCAP_WIRE_MAX);
	const struct tcap_syntax *syntax = user->variant->syntax;
	const struct tcap_msg *msg = request->msg;
	struct tc_outgoing out __uninitialized;
	const struct tcap_component *comp;
	unsigned int i, rejects = 0;
	const u8 *end = w.pos;
	int err;

	for (i = request->component_count; i--;) {
		comp = tc_request_component(request, i);
		if (comp->rec.type <= TCAP_REJECT)
			tc_put_component(syntax, &w, comp);
	}
	if (dialogue && unlikely(dialogue->rejects) && msg->type != TCAP_U_ABORT)
		rejects = tc_put_rejects(syntax, &w, dialogue->rejects,
					 TCAP_COMPONENTS_MAX - request->component_count);

	out.pdu.type = msg->type;
	out.pdu.has_cause = false;
	out.pdu.no_permission = msg->flags & TCAP_F_NO_PERMISSION;
	out.pdu.abort_info = request->abort_info;
	out.pdu.otid = (struct tcap_tid){ dialogue && dialogue->owner ? dialogue->id.value : 0,
					  sizeof(u32) };
	out.pdu.dtid = dialogue ? dialogue->peer_id : (struct tcap_tid){};
	out.sccp.batch = request->more ? &user->batch : NULL;
	out.sccp.flags = msg->flags;
	out.sccp.importance = msg->importance;
	out.sccp.optional = msg->type <= TCAP_BEGIN;
	out.sccp.no_retry = false;
	out.path = path;
	out.handle = dialogue ? dialogue->handle.value : 0;
	out.socket = user->id;
	err = tc_transmit(user->network, &out, &request->portion, &w, end);
	if (unlikely(err))
		return tc_note_refusal(user->network, err);

	for (i = 0; i < request->component_count; i++) {
		comp = tc_request_component(request, i);
		if (comp->rec.type <= TCAP_REJECT)
			tcap_count(user->network,
				   TCAP_STAT_tc_tx_invoke + (comp->rec.type - TCAP_INVOKE));
	}
	if (unlikely(rejects))
		tc_rejects_sent(user, dialogue->rejects, rejects);
	return 0;
}

/* With no reason it is the user's Abort, and @portion must be complete. */
static int tc_transmit_abort(struct tcap_network *network, struct tc_outgoing *out,
			     struct tcap_portion *portion, struct tc_verdict verdict)
{
	u8 buf[TC_ABORT_MAX];
	struct ber_writer w = ber_writer(buf, sizeof(buf));
	int err;

	out->pdu.type = TCAP_PKG_ABORT;
	switch (verdict.reason) {
	case TCAP_REASON_NONE:
		break;
	case TCAP_REASON_ABNORMAL_DIALOGUE:
		portion->apdu = TCAP_APDU_ABRT;
		portion->by_provider = true;
		break;
	case TCAP_REASON_NO_COMMON_PORTION:
		portion->apdu = TCAP_APDU_AARE;
		portion->by_provider = true;
		portion->rejected = true;
		portion->diagnostic = TCAP_DIAG_UNSUPPORTED;
		break;
	default:
		out->pdu.has_cause = true;
		out->pdu.cause = verdict.reason == TCAP_REASON_CAUSE ?
				 verdict.cause : network->tc->variant->resource_cause;
	}
	err = tc_transmit(network, out, portion, &w, w.pos);
	if (!err && verdict.reason)
		tcap_count(network, TCAP_STAT_tc_tx_p_abort);
	return err;
}

/* Until the peer has answered there is no ID to send an Abort to. */
static int tc_abort_peer(struct tc_user *user, const struct tc_dialogue *dialogue,
			 struct tc_verdict verdict, struct sccp_request sccp)
{
	struct tc_outgoing out = {
		.pdu.dtid = dialogue->peer_id,
		.sccp = sccp,
		.path = &dialogue->path,
		.handle = dialogue->handle.value,
		.socket = user->id,
	};
	struct tcap_portion portion = {};

	if (!dialogue->peer_id.len)
		return 0;
	if (!verdict.reason && dialogue->has_portion)
		portion.apdu = user->variant->user_abort_apdu;
	return tc_transmit_abort(user->network, &out, &portion, verdict);
}

void tc_send_abort(struct tc_user *user, const struct tc_dialogue *dialogue,
		   struct tc_verdict verdict, struct tcap_batch *batch)
{
	struct sccp_request sccp = { .batch = batch, .no_retry = true };

	if (tc_abort_peer(user, dialogue, verdict, sccp))
		tcap_drop(user->network, TCAP_STAT_drop_reply_unsent);
}

/*
 * One of perhaps a million, which tc_user_flush() must follow. Returns -EAGAIN
 * to ask for a pause, for as long as a full link seems worth waiting for.
 */
int tc_send_bulk_abort(struct tc_user *user, const struct tc_dialogue *dialogue,
		       enum tcap_reason reason)
{
	int err = tc_abort_peer(user, dialogue, (struct tc_verdict){ reason },
				(struct sccp_request){ .batch = &user->batch });

	if (err == -EAGAIN) {
		if (!user->stalled)
			user->stalled_at = jiffies;
		user->stalled = true;
		if (jiffies - user->stalled_at < TC_STALL_PATIENCE)
			return err;
	}
	if (err)
		tcap_drop(user->network, TCAP_STAT_drop_reply_unsent);
	else if (dialogue->peer_id.len)
		user->stalled = false;
	return 0;
}

/* To the originating ID of @in, which must have one. */
void tc_answer_with_abort(const struct tc_incoming *in, struct tc_verdict verdict)
{
	struct tcap_network *network = in->ind->network;
	struct tcap_portion portion = {};
	struct sccp_path path;
	struct tc_outgoing out = {
		.pdu.dtid = in->pdu.otid,
		.sccp = { .batch = in->ind->batch, .no_retry = true },
		.path = &path,
	};

	if (verdict.reason == TCAP_REASON_NO_COMMON_PORTION)
		portion.context = in->portion.context;
	sccp_answer_path(in->ind, &path);
	if (tc_transmit_abort(network, &out, &portion, verdict))
		tcap_drop(network, TCAP_STAT_drop_reply_unsent);
}
