// SPDX-License-Identifier: GPL-2.0
/* A message from M3UA is delivered, relayed or refused (Q.714 2.3.1). */

#include <linux/slab.h>

#include "layer.h"
#include "output.h"

static enum sccp_cause sccp_cause_of(int err)
{
	switch (err) {
	case -ENETUNREACH:
	case -EHOSTUNREACH:
		return SCCP_MTP_FAILURE;
	case -ECONNREFUSED:
		return SCCP_SUBSYSTEM_FAILURE;
	case -EMSGSIZE:
		return SCCP_SEGMENTATION_FAILURE;
	case -EAGAIN:
	case -ENOBUFS:
		return SCCP_NETWORK_CONGESTION;
	default:
		return SCCP_LOCAL_ERROR;
	}
}

static void sccp_relay_or_refuse(const struct sccp_indication *ind,
				 const struct sccp_addr *called, u32 dpc)
{
	int err;

	if (ind->source)
		m3ua_reader_decline(ind->source);
	if (ind->msg.type >= SCCP_XUDT && ind->msg.hops <= 1) {
		sccp_refuse(ind, TCAP_STAT_drop_sccp_hop_counter, SCCP_HOP_VIOLATION);
		return;
	}
	err = sccp_relay(ind, called, dpc);
	if (err)
		sccp_refuse(ind, TCAP_STAT_drop_sccp_relay_failed, sccp_cause_of(err));
	else
		tcap_count(ind->network, TCAP_STAT_sccp_relayed);
}

/*
 * Returns whether the message is for this node. Gateways often leave the last
 * step undone and route on the title still, so a title that we would not relay
 * is taken as ours if it comes with an SSN.
 */
static bool sccp_route_on_title(struct sccp_indication *ind)
{
	const struct tcap_settings *settings = tcap_settings(ind->network);
	struct sccp_addr called = ind->msg.called;
	u32 dpc;

	/* What the node sent to itself has been translated already. */
	if ((ind->source || !called.ssn) &&
	    !sccp_translate(ind->network, &called, ind->label.dpc, ind->label.sls, &dpc)) {
		if (tcap_is_own_pc(settings, dpc)) {
			/* Answers come from the title as the peer knows it. */
			ind->msg.called.ssn = called.ssn;
		} else if (settings->relay) {
			sccp_relay_or_refuse(ind, &called, dpc);
			return false;
		}
	}
	if (!ind->msg.called.ssn)
		sccp_refuse(ind, TCAP_STAT_drop_sccp_no_translation, SCCP_NO_TRANSLATION);
	return ind->msg.called.ssn;
}

static void sccp_no_subsystem(const struct sccp_indication *ind)
{
	bool equipped = scmg_is_equipped(&ind->network->sccp->scmg, ind->msg.called.ssn);

	sccp_refuse(ind, TCAP_STAT_drop_sccp_no_subsystem,
		    equipped ? SCCP_SUBSYSTEM_FAILURE : SCCP_UNEQUIPPED_USER);
	if (equipped)
		scmg_answer_prohibited(ind);
}

static noinline void sccp_deliver_segment(struct sccp_indication *ind)
{
	struct sccp_partial *whole = sccp_reassemble(&ind->network->sccp->reassembly, ind);

	if (!whole)
		return;
	tcap_count(ind->network, TCAP_STAT_sccp_reassembled);
	ind->msg = whole->first.msg;
	ind->msg.data.len = whole->len;
	ind->msg.sequence = ind->msg.segment.sequence;
	if (!sccp_ind_unitdata(ind))
		sccp_no_subsystem(&whole->first);
	kfree(whole);
}

static void sccp_deliver(struct sccp_indication *ind)
{
	const struct sccp_msg *msg = &ind->msg;

	if (unlikely(sccp_is_returned(msg->type))) {
		tcap_count(ind->network, TCAP_STAT_sccp_rx_returned);
		/* All segments may come back; the first stands for the message. */
		if (msg->called.ssn != SCCP_SSN_MANAGEMENT &&
		    (!msg->segmented || msg->segment.first))
			sccp_ind_notice(ind);
	} else if (unlikely(msg->called.ssn == SCCP_SSN_MANAGEMENT)) {
		scmg_receive(ind);
	} else if (unlikely(msg->segmented) && (!msg->segment.first || msg->segment.remaining)) {
		sccp_deliver_segment(ind);
	} else if (unlikely(!sccp_ind_unitdata(ind))) {
		sccp_no_subsystem(ind);
	}
}

void m3ua_ind_transfer(struct tcap_network *network, struct m3ua_transport *source,
		       struct tcap_batch *batch, const struct m3ua_label *label,
		       struct tcap_view wire)
{
	struct sccp_indication ind __uninitialized;
	const u8 *fault_at;
	int err;

	tcap_count(network, TCAP_STAT_sccp_rx);
	err = sccp_decode(network->format, wire, &ind.msg, &fault_at);
	if (unlikely(err)) {
		/* Q.714 4.3: a syntax error draws no reply. */
		tcap_drop(network, err == -EOPNOTSUPP ? TCAP_STAT_drop_sccp_unknown_type :
							TCAP_STAT_drop_sccp_malformed);
		return;
	}
	ind.network = network;
	ind.source = source;
	ind.batch = batch;
	ind.label = *label;
	if (!(ind.msg.called.flags & TCAP_ADDR_ROUTE_GT) || sccp_route_on_title(&ind))
		sccp_deliver(&ind);
}
