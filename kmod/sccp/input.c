// SPDX-License-Identifier: GPL-2.0
/* A message from M3UA is delivered, relayed or refused (Q.714 2.3.1). */

#include <linux/slab.h>

#include "layer.h"
#include "output.h"
#include "screening.h"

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

static void sccp_relay_or_refuse(const struct sccp_indication *ind, const struct sccp_way *way,
				 bool reassembled)
{
	int err;

	if (ind->source)
		m3ua_reader_decline(ind->source);
	if (sccp_is_out_of_hops(&ind->msg)) {
		sccp_refuse(ind, TCAP_STAT_drop_sccp_hop_counter, SCCP_HOP_VIOLATION);
		return;
	}
	err = sccp_relay(ind, &way->called, way->dpc, reassembled);
	if (err)
		sccp_refuse(ind, TCAP_STAT_drop_sccp_relay_failed, sccp_cause_of(err));
	else
		tcap_count(ind->network, TCAP_STAT_sccp_relayed);
}

/*
 * Gateways often leave the last step undone and route on the title still, so a
 * title that we would not relay is taken as ours.
 */
static __always_inline void sccp_find_way(struct sccp_indication *ind, struct sccp_way *way)
{
	const struct tcap_settings *settings = tcap_settings(ind->network);

	way->called = ind->msg.called;
	way->relayed = false;
	/* What the node sent to itself has been translated already. */
	if (!(way->called.flags & TCAP_ADDR_ROUTE_GT) || (!ind->source && way->called.ssn) ||
	    sccp_translate(ind->network, &way->called, ind->label.dpc, ind->label.sls, &way->dpc))
		return;
	/* Answers come from the title as the peer knows it. */
	if (tcap_is_own_pc(settings, way->dpc))
		ind->msg.called.ssn = way->called.ssn;
	else
		way->relayed = settings->relay;
}

/* Returns whether the message is for this node, which takes a title only with an SSN. */
static __always_inline bool sccp_follow(const struct sccp_indication *ind,
					const struct sccp_way *way, bool reassembled)
{
	if (way->relayed)
		sccp_relay_or_refuse(ind, way, reassembled);
	else if (ind->msg.called.flags & TCAP_ADDR_ROUTE_GT && !ind->msg.called.ssn)
		sccp_refuse(ind, TCAP_STAT_drop_sccp_no_translation, SCCP_NO_TRANSLATION);
	else
		return true;
	return false;
}

static bool sccp_route_on_title(struct sccp_indication *ind)
{
	struct sccp_way way __uninitialized;

	sccp_find_way(ind, &way);
	return sccp_follow(ind, &way, false);
}

static void sccp_no_subsystem(const struct sccp_indication *ind)
{
	bool equipped = scmg_is_equipped(&ind->network->sccp->scmg, ind->msg.called.ssn);

	sccp_refuse(ind, TCAP_STAT_drop_sccp_no_subsystem,
		    equipped ? SCCP_SUBSYSTEM_FAILURE : SCCP_UNEQUIPPED_USER);
	if (equipped)
		scmg_answer_prohibited(ind);
}

static bool sccp_is_segment(const struct sccp_msg *msg)
{
	return unlikely(msg->segmented) && (!msg->segment.first || msg->segment.remaining);
}

/* After the last segment, @ind is the whole message, and lasts until the result is freed. */
static struct sccp_partial *sccp_take_segment(struct sccp_indication *ind, bool screened)
{
	struct sccp_reassembly *reassembly = &ind->network->sccp->reassembly;
	struct sccp_partial *whole = sccp_reassemble(reassembly, ind, screened);

	if (!whole)
		return NULL;
	tcap_count(ind->network, TCAP_STAT_sccp_reassembled);
	ind->msg = whole->first.msg;
	ind->msg.data.len = whole->len;
	ind->msg.sequence = ind->msg.segment.sequence;
	ind->msg.segmented = false;
	return whole;
}

static noinline void sccp_deliver_segment(struct sccp_indication *ind)
{
	struct sccp_partial *whole = sccp_take_segment(ind, false);

	if (whole && !sccp_ind_unitdata(ind))
		sccp_no_subsystem(&whole->first);
	kfree(whole);
}

static __always_inline void sccp_deliver(struct sccp_indication *ind)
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
	} else if (sccp_is_segment(msg)) {
		sccp_deliver_segment(ind);
	} else if (unlikely(!sccp_ind_unitdata(ind))) {
		sccp_no_subsystem(ind);
	}
}

/* No segment passes by itself: the rules see the whole message, under its first header. */
static noinline void sccp_receive_screened(struct sccp_indication *ind, const struct screen *screen)
{
	struct sccp_partial *whole = NULL;
	struct sccp_way way __uninitialized;
	bool management;

	if (sccp_is_segment(&ind->msg) && !sccp_is_returned(ind->msg.type)) {
		whole = sccp_take_segment(ind, true);
		if (!whole)
			return;
		ind->label = whole->first.label;
	}
	sccp_find_way(ind, &way);
	/* A translation that leads nowhere is not the one that counts. */
	if (!way.relayed)
		way.called = ind->msg.called;
	management = !way.relayed && way.called.ssn == SCCP_SSN_MANAGEMENT;
	if ((management || sccp_screen(screen, ind, &way)) && sccp_follow(ind, &way, whole))
		sccp_deliver(ind);
	kfree(whole);
}

void m3ua_ind_transfer(struct tcap_network *network, struct m3ua_transport *source,
		       struct tcap_batch *batch, const struct m3ua_label *label,
		       struct tcap_view wire)
{
	const u8 *fault_at __uninitialized;
	struct sccp_indication ind __uninitialized;
	const struct screen *screen;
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
	ind.application = NULL;
	screen = tcap_dereference(network, network->sccp->screening.screen);
	if (unlikely(screen))
		sccp_receive_screened(&ind, screen);
	else if (!(ind.msg.called.flags & TCAP_ADDR_ROUTE_GT) || sccp_route_on_title(&ind))
		sccp_deliver(&ind);
}
