// SPDX-License-Identifier: GPL-2.0
/* DATA on its way down, from route to link, and on its way up. */

#include "as.h"
#include "control.h"
#include "route.h"
#include "sccp/service.h"
#include "ssnm.h"
#include "trace.h"
#include "transfer.h"
#include "tx.h"

/* A link that is full holds all of them up, rather than miss a message. */
static noinline int m3ua_broadcast(struct m3ua_as *as, unsigned long active,
				   const struct m3ua_transfer *transfer)
{
	const struct m3ua_member *member;
	int err = -EAGAIN;
	unsigned int i;

	for_each_set_bit(i, &active, TCAP_AS_LINKS_MAX) {
		member = tcap_dereference(as->members[i]);
		if (member && !transfer->no_retry && test_bit(M3UA_LINK_FULL, &member->link->flags))
			return -EAGAIN;
	}
	for_each_set_bit(i, &active, TCAP_AS_LINKS_MAX) {
		member = tcap_dereference(as->members[i]);
		if (member && !m3ua_tx_data(member, transfer, true))
			err = 0;
	}
	return err;
}

/* @share is what is left of the SLS after it has chosen among the routes. */
int m3ua_send_through(struct m3ua_as *as, const struct m3ua_transfer *transfer,
		      unsigned int share)
{
	unsigned long active = READ_ONCE(as->active);
	const struct m3ua_member *member;

	if (unlikely(!active))
		return -EAGAIN;
	if (active & (active - 1)) {
		if (READ_ONCE(as->mode) == TCAP_MODE_BROADCAST)
			return m3ua_broadcast(as, active, transfer);
		for (share %= hweight_long(active); share; share--)
			active &= active - 1;
	}
	member = tcap_dereference(as->members[__ffs(active)]);
	return likely(member) ? m3ua_tx_data(member, transfer, transfer->no_retry) : -EAGAIN;
}

static noinline int m3ua_send_to_self(struct m3ua_layer *m3ua, const struct m3ua_transfer *transfer)
{
	int err = m3ua_park(&m3ua->loopback, transfer);

	if (!err)
		queue_work(tcap_wq, &m3ua->loopback_work);
	return err;
}

static noinline int m3ua_send_by_choice(struct m3ua_layer *m3ua,
					const struct m3ua_transfer *transfer)
{
	struct m3ua_choice choice;
	int err;

	err = m3ua_route_choose(m3ua, transfer->label.dpc, transfer->label.sls, &choice);
	if (unlikely(err))
		return err;
	if (unlikely(transfer->importance < choice.level))
		return -ENOBUFS;
	if (likely(!READ_ONCE(choice.as->recovering)))
		return m3ua_send_through(choice.as, transfer, choice.share);

	err = m3ua_park(&choice.as->recovery, transfer);
	if (!err)
		tcap_count(m3ua->network, TCAP_STAT_m3ua_recovery_queued);
	return err;
}

int m3ua_send(struct tcap_network *network, const struct m3ua_transfer *transfer)
{
	struct m3ua_as *as;

	if (unlikely(tcap_is_own_pc(tcap_settings(network), transfer->label.dpc)))
		return m3ua_send_to_self(network->m3ua, transfer);
	as = m3ua_route_shortcut(network->m3ua, transfer->label.dpc);
	return as ? m3ua_send_through(as, transfer, transfer->label.sls) :
		    m3ua_send_by_choice(network->m3ua, transfer);
}

/* The server that DATA is for. It need not name one if there is no doubt. */
static enum m3ua_error m3ua_check_data(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	enum m3ua_error error = m3ua_has(msg, M3UA_P_CONTEXT) ? M3UA_ERR_CONTEXT :
								M3UA_ERR_UNEXPECTED;
	const struct m3ua_member *member;

	m3ua_for_each_member_of_link(member, link) {
		if (m3ua_has(msg, M3UA_P_CONTEXT) &&
		    !m3ua_member_has_context(member, m3ua_word(msg, M3UA_P_CONTEXT, 0)))
			continue;
		if (!READ_ONCE(member->accepts_data))
			error = M3UA_ERR_UNEXPECTED;
		else if (!m3ua_as_has_appearance(member->as, msg))
			error = M3UA_ERR_APPEARANCE;
		else
			return M3UA_OK;
	}
	return error;
}

static void m3ua_deliver(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	struct tcap_network *network = link->network;
	const struct tcap_settings *settings = tcap_settings(network);
	struct m3ua_label label;
	struct tcap_view data = m3ua_get_data(msg, &label);

	m3ua_link_count(link, TCAP_LINK_STAT_rx_data, 1);
	if (unlikely(label.ni != settings->indicator || !tcap_is_own_pc(settings, label.dpc) ||
		     (label.opc | label.dpc) > sccp_pc_max(network->format))) {
		tcap_drop(network, TCAP_STAT_drop_m3ua_foreign_label);
	} else if (unlikely(label.si != M3UA_SI_SCCP)) {
		tcap_drop(network, TCAP_STAT_drop_m3ua_foreign_label);
		m3ua_send_dupu(link, &label);
	} else {
		sccp_receive(network, link, &label, data);
	}
}

/* Called with rx_lock held. @wire may be overwritten. */
void m3ua_receive(struct m3ua_link *link, u8 *wire, size_t len, u16 stream)
{
	struct m3ua_msg msg __uninitialized;
	struct tcap_view view = { wire, len };
	enum m3ua_error error = m3ua_decode_plain_data(view, &msg) ? M3UA_OK :
								     m3ua_decode(view, &msg);
	enum tcap_counter reason = TCAP_STAT_drop_m3ua_unexpected;

	m3ua_link_count(link, TCAP_LINK_STAT_rx_octets, len);
	trace_tcap_m3ua(link->network, link->name, false, msg.type, stream, len);
	if (unlikely(error)) {
		reason = TCAP_STAT_drop_m3ua_malformed;
	} else if (likely(msg.type == M3UA_DATA)) {
		error = m3ua_check_data(link, &msg);
		if (likely(!error))
			m3ua_deliver(link, &msg);
	} else {
		m3ua_link_count(link, TCAP_LINK_STAT_rx_management, 1);
		error = m3ua_receive_control(link, &msg, wire, stream);
	}

	if (likely(!error))
		return;
	tcap_drop(link->network, reason);
	if (msg.type != M3UA_ERR)
		m3ua_send_error(link, error, &msg, view);
}
