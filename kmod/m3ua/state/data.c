// SPDX-License-Identifier: GPL-2.0
/* DATA leaves by one of a server's active links, and is taken only from such a link. */

#include "control.h"
#include "core/trace.h"
#include "service.h"

static __always_inline int m3ua_member_send(const struct m3ua_member *member,
					    const struct m3ua_transfer *transfer, bool use_reserve)
{
	struct m3ua_data_header header = {
		.appearance = READ_ONCE(member->as->settings.appearance),
		.context = READ_ONCE(member->tx_context),
		.tag = member->as->slot | (transfer->relayed ? M3UA_TAG_RELAYED : 0),
	};

	return m3ua_transport_send_data(&member->link->transport, header, transfer, use_reserve);
}

/* A link that is full holds all of them up, rather than miss a message. */
static noinline int m3ua_broadcast(struct m3ua_as *as, unsigned long active,
				   const struct m3ua_transfer *transfer)
{
	const struct m3ua_member *member;
	int err = -EAGAIN;
	unsigned int i;

	for_each_set_bit(i, &active, TCAP_AS_LINKS_MAX) {
		member = m3ua_as_member(as, i);
		if (member && !transfer->no_retry &&
		    m3ua_transport_is_full(&member->link->transport))
			return -EAGAIN;
	}
	for_each_set_bit(i, &active, TCAP_AS_LINKS_MAX) {
		member = m3ua_as_member(as, i);
		if (member && !m3ua_member_send(member, transfer, true))
			err = 0;
	}
	return err;
}

/* @share is what is left of the SLS after it has chosen among the routes. */
int m3ua_as_send(struct m3ua_as *as, const struct m3ua_transfer *transfer, unsigned int share)
{
	unsigned long active = READ_ONCE(as->active);
	const struct m3ua_member *member;
	unsigned int span;

	if (unlikely(!active))
		return -EAGAIN;
	if (active & (active - 1)) {
		if (READ_ONCE(as->mode) == TCAP_MODE_BROADCAST)
			return m3ua_broadcast(as, active, transfer);
		span = max_t(unsigned int, READ_ONCE(as->span), fls(active));
		active = BIT(tcap_next_usable(active, span, share % span, share / span));
	}
	member = m3ua_as_member(as, __ffs(active));
	return likely(member) ? m3ua_member_send(member, transfer, transfer->no_retry) : -EAGAIN;
}

/* The server that DATA is for. It need not name one if there is no doubt. */
static enum m3ua_error m3ua_check_data(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	enum m3ua_error error = m3ua_has(msg, M3UA_P_CONTEXT) ? M3UA_ERR_CONTEXT :
								M3UA_ERR_UNEXPECTED;
	const struct m3ua_member *member;

	m3ua_for_each_member_of_link(member, link) {
		if (m3ua_has(msg, M3UA_P_CONTEXT) &&
		    !m3ua_member_takes_context(member, m3ua_word(msg, M3UA_P_CONTEXT, 0)))
			continue;
		if (!READ_ONCE(member->accepts_data)) {
			error = M3UA_ERR_UNEXPECTED;
		} else if (m3ua_has(msg, M3UA_P_APPEARANCE) &&
			   !m3ua_member_has_appearance(member, msg)) {
			error = M3UA_ERR_APPEARANCE;
		} else {
			link->transport.rx_server = member->as->name;
			return M3UA_OK;
		}
	}
	return error;
}

void m3ua_transport_ind_message(struct m3ua_transport *transport, u8 *wire, size_t len,
				u16 stream)
{
	struct m3ua_link *link = m3ua_link_of(transport);
	struct m3ua_msg msg __uninitialized;
	struct tcap_view view = { wire, len };
	enum m3ua_error error = m3ua_decode_plain_data(view, &msg) ? M3UA_OK :
								     m3ua_decode(view, &msg);
	enum tcap_counter reason = TCAP_STAT_drop_m3ua_unexpected;

	m3ua_count(transport, TCAP_LINK_STAT_rx_octets, len);
	trace_tcap_m3ua(link->network, link->name, false, msg.type, stream, len);
	if (unlikely(error)) {
		reason = TCAP_STAT_drop_m3ua_malformed;
	} else if (likely(msg.type == M3UA_DATA)) {
		error = m3ua_check_data(link, &msg);
		if (likely(!error)) {
			m3ua_count(transport, TCAP_LINK_STAT_rx_data, 1);
			m3ua_state_ind_data(link, &msg);
		}
	} else {
		m3ua_count(transport, TCAP_LINK_STAT_rx_management, 1);
		error = m3ua_receive_control(link, &msg, wire, stream);
	}

	if (likely(!error))
		return;
	tcap_drop(link->network, reason);
	if (msg.type != M3UA_ERR)
		m3ua_send_error(link, error, &msg, view);
}

void m3ua_transport_ind_oversize(struct m3ua_transport *transport, struct tcap_view start)
{
	tcap_drop(transport->network, TCAP_STAT_drop_m3ua_too_large);
	m3ua_send_error(m3ua_link_of(transport), M3UA_ERR_PROTOCOL, NULL, start);
}
