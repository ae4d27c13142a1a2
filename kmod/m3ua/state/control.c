// SPDX-License-Identifier: GPL-2.0
/* Hands each management message to its state machine, and writes Errors. */

#include "asp.h"
#include "control.h"
#include "service.h"
#include "sgp.h"

/* RFC 4666 3.8.1 asks for this much of the offending message. */
#define M3UA_DIAGNOSTIC_MAX	40

void m3ua_draft(struct m3ua_draft *draft, enum m3ua_type type)
{
	draft->pos = m3ua_open(draft->buf, type);
}

void m3ua_add_word(struct m3ua_draft *draft, enum m3ua_tag tag, u32 word)
{
	if (word != TCAP_UNSET)
		draft->pos = m3ua_put_word(draft->pos, tag, word);
}

/* Repeats a parameter of @msg. A draft has room for one list. */
void m3ua_add_echo(struct m3ua_draft *draft, enum m3ua_tag tag, const struct m3ua_msg *msg,
		   enum m3ua_param param)
{
	unsigned int words = min_t(unsigned int, m3ua_words(msg, param), M3UA_LIST_MAX);

	if (words)
		draft->pos = m3ua_put(draft->pos, tag,
				      (struct tcap_view){ msg->params[param].data, 4 * words });
}

void m3ua_send_draft(struct m3ua_link *link, struct m3ua_draft *draft)
{
	m3ua_transport_send(&link->transport, draft->buf, m3ua_close(draft->buf, draft->pos));
}

void m3ua_send_simple(struct m3ua_link *link, enum m3ua_type type)
{
	u8 msg[M3UA_HEADER_SIZE];

	m3ua_transport_send(&link->transport, msg, m3ua_close(msg, m3ua_open(msg, type)));
}

/* Sends one SSNM message about one destination. */
void m3ua_member_send_ssnm(const struct m3ua_member *member, enum m3ua_type type, u32 affected,
			   u32 user_cause)
{
	struct m3ua_draft draft;

	m3ua_draft(&draft, type);
	m3ua_add_word(&draft, M3UA_TAG_APPEARANCE, READ_ONCE(member->as->settings.appearance));
	m3ua_add_word(&draft, M3UA_TAG_CONTEXT, READ_ONCE(member->tx_context));
	m3ua_add_word(&draft, M3UA_TAG_AFFECTED, affected);
	m3ua_add_word(&draft, M3UA_TAG_USER_CAUSE, user_cause);
	m3ua_send_draft(member->link, &draft);
}

/* @msg is what could be read of @offender, or NULL. */
void m3ua_send_error(struct m3ua_link *link, enum m3ua_error error, const struct m3ua_msg *msg,
		     struct tcap_view offender)
{
	struct m3ua_draft draft;

	if (msg)
		m3ua_link_refuse(link, error, msg);
	if (!tcap_may_answer_junk(link->network))
		return;
	m3ua_draft(&draft, M3UA_ERR);
	m3ua_add_word(&draft, M3UA_TAG_ERROR, error);
	if (msg)
		m3ua_add_echo(&draft, M3UA_TAG_CONTEXT, msg, M3UA_P_CONTEXT);
	if (error == M3UA_ERR_APPEARANCE)
		m3ua_add_echo(&draft, M3UA_TAG_APPEARANCE, msg, M3UA_P_APPEARANCE);
	offender.len = min_t(u32, offender.len, M3UA_DIAGNOSTIC_MAX);
	draft.pos = m3ua_put(draft.pos, M3UA_TAG_DIAGNOSTIC, offender);
	m3ua_send_draft(link, &draft);
}

/* The Ack returns all that the Heartbeat held, so it is written over it. */
static void m3ua_answer_beat(struct m3ua_link *link, const struct m3ua_msg *msg, u8 *wire)
{
	u8 *pos = m3ua_open(wire, M3UA_BEAT_ACK) + msg->body.len;

	BUILD_BUG_ON(M3UA_RX_MAX % 4);
	while ((pos - wire) % 4)
		*pos++ = 0;
	m3ua_transport_send(&link->transport, wire, m3ua_close(wire, pos));
}

static enum m3ua_error m3ua_dispatch(struct m3ua_link *link, const struct m3ua_msg *msg)
{
	if (!m3ua_link_is_associated(link))
		return M3UA_ERR_UNEXPECTED;
	if (m3ua_words(msg, M3UA_P_CONTEXT) > M3UA_LIST_MAX)
		return M3UA_ERR_VALUE;

	switch (msg->type) {
	case M3UA_ASPUP:
	case M3UA_ASPDN:
	case M3UA_ASPAC:
	case M3UA_ASPIA:
		return m3ua_link_responds(link) ? m3ua_sgp_receive(link, msg) : M3UA_ERR_UNEXPECTED;
	case M3UA_DUNA ... M3UA_DRST:
		return m3ua_link_is_up(link) ? m3ua_state_ind_ssnm(link, msg) : M3UA_ERR_UNEXPECTED;
	case M3UA_REG_REQ:
	case M3UA_DEREG_REQ:
		/* Peers are configured; they do not register (RFC 4666 4.4.1). */
		return M3UA_ERR_CLASS;
	default:
		return m3ua_asp_receive(link, msg);
	}
}

enum m3ua_error m3ua_receive_control(struct m3ua_link *link, const struct m3ua_msg *msg,
				     u8 *wire, u16 stream)
{
	struct m3ua_layer *m3ua = link->network->m3ua;
	enum m3ua_error error;

	if (msg->type == M3UA_BEAT)
		m3ua_answer_beat(link, msg, wire);
	if (msg->type == M3UA_BEAT || msg->type == M3UA_BEAT_ACK)
		return M3UA_OK;
	if (stream && msg->type >> 8 == M3UA_CLASS_ASPSM)
		return M3UA_ERR_STREAM;

	mutex_lock(&m3ua->lock);
	error = m3ua_dispatch(link, msg);
	m3ua_link_settle(link);
	mutex_unlock(&m3ua->lock);
	return error;
}
