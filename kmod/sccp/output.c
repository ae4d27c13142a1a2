// SPDX-License-Identifier: GPL-2.0
/* Routing, and choosing the message type or segments (Q.714 2.3, 4.1, 4.2). */

#include "layer.h"
#include "output.h"

/* MTP3's signalling information field, which peers behind a gateway are held to. */
#define SCCP_SIF_MAX		272
/* What the longest routing label leaves of that. */
#define SCCP_SIZE_LIMIT_MIN	(SCCP_SIF_MAX - 7)

struct sccp_outgoing {
	struct m3ua_transfer transfer;
	struct sccp_format format;
	struct sccp_msg msg;
	unsigned int segment_size;
};

/* The routing label takes two point codes and the SLS. */
static unsigned int sccp_size_limit(struct sccp_format format)
{
	return SCCP_SIF_MAX - DIV_ROUND_UP(2 * format.pc_bits + 4, 8);
}

static unsigned int sccp_write_whole(const struct m3ua_transfer *transfer, unsigned int i, u8 *to)
{
	const struct sccp_outgoing *out = container_of(transfer, struct sccp_outgoing, transfer);

	return sccp_encode(out->format, &out->msg, to);
}

/* Segments travel in class 1, and only the first comes back (Q.714 4.1.1.2.2). */
static unsigned int sccp_write_segment(const struct m3ua_transfer *transfer, unsigned int i,
				       u8 *to)
{
	const struct sccp_outgoing *out = container_of(transfer, struct sccp_outgoing, transfer);
	unsigned int offset = i * out->segment_size;
	struct sccp_msg msg = out->msg;

	msg.data.data += offset;
	msg.data.len = min(msg.data.len - offset, out->segment_size);
	msg.segment.first = !i;
	msg.segment.remaining = transfer->count - 1 - i;
	msg.segment.sequence = msg.sequence;
	msg.sequence = true;
	msg.return_on_error &= !i;
	return sccp_encode(out->format, &msg, to);
}

static int sccp_plan_segments(struct tcap_network *network, struct sccp_outgoing *out)
{
	struct sccp_msg *msg = &out->msg;
	unsigned int count;

	msg->type = SCCP_XUDT;
	msg->segmented = true;
	count = DIV_ROUND_UP(msg->data.len,
			     sccp_capacity(out->format, msg, sccp_size_limit(out->format)));
	if (count > SCCP_SEGMENTS_MAX)
		return -EMSGSIZE;

	/* Equal sizes: a receiver may size its buffer by the first segment. */
	out->segment_size = DIV_ROUND_UP(msg->data.len, count);
	out->transfer.count = count;
	out->transfer.size = SCCP_OVERHEAD_MAX + out->segment_size;
	out->transfer.write = sccp_write_segment;
	msg->segment.reference = atomic_inc_return(&network->sccp->last_reference) & 0xffffff;
	return 0;
}

static int sccp_plan(struct tcap_network *network, const struct tcap_settings *settings,
		     struct sccp_outgoing *out, u32 flags)
{
	struct sccp_msg *msg = &out->msg;

	msg->type = settings->sccp_message == TCAP_SCCP_XUDT || msg->has_importance ? SCCP_XUDT :
										      SCCP_UDT;
	if (likely(msg->data.len + SCCP_OVERHEAD_MAX <= SCCP_SIZE_LIMIT_MIN) ||
	    msg->data.len <= sccp_capacity(out->format, msg, sccp_size_limit(out->format)))
		return 0;
	if (settings->sccp_message != TCAP_SCCP_LUDT)
		return flags & TCAP_F_NO_SEGMENT ? -EMSGSIZE : sccp_plan_segments(network, out);
	msg->type = SCCP_LUDT;
	return 0;
}

/*
 * An application that gives a point code has chosen the way. An answer follows
 * the peer's address, and falls back on where the question came from.
 */
static __always_inline int sccp_route(struct tcap_network *network,
				      const struct tcap_settings *settings,
				      struct sccp_outgoing *out, u32 peer_opc)
{
	struct m3ua_label *label = &out->transfer.label;
	struct sccp_addr *called = &out->msg.called;
	bool answer = peer_opc != TCAP_UNSET;
	int err;

	label->dpc = peer_opc;
	if (answer && settings->reply_to_opc)
		return 0;
	if (called->flags & TCAP_ADDR_ROUTE_GT && (answer || !(called->flags & TCAP_ADDR_PC))) {
		err = sccp_translate(network, called, label->opc, label->sls, &label->dpc);
		return err == -ENXIO && answer ? 0 : err;
	}
	/* The point code of an international address is none of this network's. */
	if (called->flags & TCAP_ADDR_PC && !(answer && sccp_is_international(out->format, called)))
		label->dpc = called->pc;
	return label->dpc == TCAP_UNSET ? -EDESTADDRREQ : 0;
}

static __always_inline void sccp_prepare(struct tcap_network *network,
					 const struct tcap_settings *settings,
					 struct sccp_outgoing *out, u8 sls, u8 priority)
{
	const struct sccp_addr *calling = &out->msg.calling;
	bool own_pc = calling->flags & TCAP_ADDR_PC && tcap_is_own_pc(settings, calling->pc);

	out->format = network->format;
	out->transfer = (struct m3ua_transfer){
		.label = {
			.opc = own_pc ? calling->pc : settings->point_codes[0],
			.si = M3UA_SI_SCCP,
			.ni = settings->indicator,
			.priority = priority,
			.sls = sls & sccp_sls_mask(network->format),
		},
		.count = 1,
		.size = SCCP_OVERHEAD_MAX + out->msg.data.len,
		.write = sccp_write_whole,
		.importance = M3UA_IMPORTANCE_TOP,
	};
}

static __always_inline int sccp_transmit(struct tcap_network *network,
					 const struct sccp_outgoing *out)
{
	int err = 0;

	if (unlikely(scmg_has_reports(&network->sccp->scmg)))
		err = scmg_check(&network->sccp->scmg, out->transfer.label.dpc, &out->msg.called,
				 out->transfer.importance);
	err = err ?: m3ua_send(network, &out->transfer);
	if (likely(!err))
		this_cpu_add(network->stats->counters[TCAP_STAT_sccp_tx], out->transfer.count);
	return err;
}

/* A translation on the way puts another point code in the label (Q.714 2.7.5.1). */
static void sccp_show_origin(struct sccp_format format, struct sccp_addr *calling, u32 opc)
{
	if (calling->flags & TCAP_ADDR_ROUTE_GT)
		return;
	if (sccp_is_international(format, calling)) {
		calling->flags |= TCAP_ADDR_ROUTE_GT;
	} else if (!(calling->flags & TCAP_ADDR_PC) || calling->flags & SCCP_ADDR_IMPLIED_PC) {
		calling->flags = (calling->flags | TCAP_ADDR_PC) & ~TCAP_ADDR_HIDE_PC;
		calling->pc = opc;
	}
}

int sccp_send(struct tcap_network *network, const struct sccp_path *path,
	      const struct sccp_request *request)
{
	const struct tcap_settings *settings = tcap_settings(network);
	bool has_importance = request->flags & TCAP_F_IMPORTANCE;
	struct sccp_outgoing out __uninitialized;
	int err;

	out.msg.called = path->peer;
	out.msg.calling = path->local;
	out.msg.data = request->data;
	out.msg.hops = settings->hop_counter;
	out.msg.importance = request->importance;
	out.msg.sequence = request->flags & TCAP_F_SEQUENCE;
	out.msg.return_on_error = request->flags & TCAP_F_RETURN;
	/* T1.112 has no such parameter. */
	out.msg.has_importance = has_importance && !network->format.ansi;
	out.msg.segmented = false;

	/* It has MTP's four priorities instead. */
	sccp_prepare(network, settings, &out, path->sls,
		     unlikely(has_importance) && network->format.ansi ? request->importance / 2 :
								       path->priority);
	if (out.msg.called.flags & TCAP_ADDR_ROUTE_GT)
		sccp_show_origin(network->format, &out.msg.calling, out.transfer.label.opc);
	out.transfer.batch = request->batch;
	out.transfer.no_retry = request->no_retry;
	if (request->optional)
		out.transfer.importance = has_importance ? request->importance :
							   SCCP_IMPORTANCE_DEFAULT;

	err = sccp_route(network, settings, &out, path->peer_opc) ?:
	      sccp_plan(network, settings, &out, request->flags);
	if (unlikely(err || request->flags & TCAP_F_TRIAL))
		return err ?: -ECANCELED;
	err = sccp_transmit(network, &out);
	if (unlikely(out.msg.segmented) && !err)
		tcap_count(network, TCAP_STAT_sccp_segmented);
	return err;
}

/* Answers come from the address that was called, and from its point code. */
void sccp_answer_path(const struct sccp_indication *ind, struct sccp_path *path)
{
	path->local = ind->msg.called;
	path->peer = ind->msg.calling;
	path->peer_opc = ind->label.opc;
	path->sls = ind->label.sls;
	path->priority = ind->label.priority;
	sccp_addr_imply_pc(&path->local, ind->label.dpc);
	path->local.pc = ind->label.dpc;
}

/* How much of its data @msg can carry. One that came in @came octets may be as large. */
static unsigned int sccp_room(struct sccp_format format, const struct sccp_msg *msg,
			      unsigned int came)
{
	bool is_long = msg->type == SCCP_LUDT || msg->type == SCCP_LUDTS;

	return sccp_capacity(format, msg, is_long ? UINT_MAX : max(came, sccp_size_limit(format)));
}

/* A message can grow on its way through. It is then segmented, unless it is a segment. */
static int sccp_fit_relayed(const struct sccp_indication *ind, struct sccp_outgoing *out,
			    bool reassembled)
{
	struct sccp_msg *msg = &out->msg;
	unsigned int room;

	if (msg->data.len + SCCP_OVERHEAD_MAX <= SCCP_SIZE_LIMIT_MIN)
		return 0;
	room = sccp_room(out->format, msg, 0);
	if (msg->data.len > room && !reassembled)
		room = sccp_room(out->format, msg,
				 sccp_overhead(out->format, &ind->msg) + msg->data.len);
	if (likely(msg->data.len <= room))
		return 0;
	if (sccp_is_returned(msg->type)) {
		msg->data.len = room;
		return 0;
	}
	if (msg->segmented)
		return -EMSGSIZE;
	if (msg->type == SCCP_UDT)
		msg->hops = tcap_settings(ind->network)->hop_counter;
	tcap_count(ind->network, TCAP_STAT_sccp_segmented);
	return sccp_plan_segments(ind->network, out);
}

int sccp_relay(const struct sccp_indication *ind, const struct sccp_addr *called, u32 dpc,
	       bool reassembled)
{
	struct tcap_network *network = ind->network;
	struct sccp_outgoing out __uninitialized;

	out.msg = ind->msg;
	out.msg.called = *called;
	out.msg.hops--;
	sccp_show_origin(network->format, &out.msg.calling, ind->label.opc);
	sccp_prepare(network, tcap_settings(network), &out, ind->label.sls, ind->label.priority);
	out.transfer.label.opc = ind->label.dpc;
	out.transfer.label.dpc = dpc;
	out.transfer.importance = out.msg.has_importance ? out.msg.importance :
							   SCCP_IMPORTANCE_DEFAULT;
	out.transfer.batch = ind->batch;
	out.transfer.no_retry = true;
	out.transfer.relayed = true;
	return sccp_fit_relayed(ind, &out, reassembled) ?: sccp_transmit(network, &out);
}

/* Returns a message if its sender asked for that (Q.714 4.2), with as much data as fits. */
static void sccp_return(const struct sccp_indication *ind, enum sccp_cause cause)
{
	struct tcap_network *network = ind->network;
	const struct tcap_settings *settings = tcap_settings(network);
	struct sccp_outgoing out = { .msg = ind->msg };
	int err;

	if (!ind->msg.return_on_error || !tcap_may_answer_junk(network))
		return;
	out.msg.type++;
	out.msg.cause = cause;
	out.msg.hops = settings->hop_counter;
	swap(out.msg.called, out.msg.calling);
	sccp_prepare(network, settings, &out, ind->label.sls, ind->label.priority);
	out.transfer.label.opc = ind->label.dpc;
	out.transfer.batch = ind->batch;
	out.transfer.no_retry = true;
	err = sccp_route(network, settings, &out, ind->label.opc);
	out.msg.data.len = min(out.msg.data.len, sccp_room(out.format, &out.msg, 0));
	if (err || sccp_transmit(network, &out))
		tcap_drop(network, TCAP_STAT_drop_reply_unsent);
	else
		tcap_count(network, TCAP_STAT_sccp_tx_returned);
}

void sccp_refuse(const struct sccp_indication *ind, enum tcap_counter reason,
		 enum sccp_cause cause)
{
	tcap_drop(ind->network, reason);
	sccp_return(ind, cause);
}

/* One of our own goes straight back to TC, as if the destination had returned it. */
void m3ua_ind_undelivered(struct tcap_network *network, const struct m3ua_label *label,
			  struct tcap_view wire, bool relayed)
{
	struct sccp_indication ind = { .network = network, .label = *label };
	const u8 *fault_at;

	if (sccp_decode(network->format, wire, &ind.msg, &fault_at) || !ind.msg.return_on_error)
		return;
	ind.label.dpc = label->opc;
	ind.label.opc = relayed ? TCAP_UNSET : label->dpc;
	if (relayed) {
		sccp_return(&ind, SCCP_MTP_FAILURE);
		return;
	}
	ind.msg.cause = SCCP_MTP_FAILURE;
	swap(ind.msg.called, ind.msg.calling);
	sccp_ind_notice(&ind);
}

void m3ua_ind_room(struct tcap_network *network)
{
	sccp_ind_room(network);
}
