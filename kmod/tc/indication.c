// SPDX-License-Identifier: GPL-2.0
/* Writes the events of the peer's messages, in the form of the socket ABI. */

#include "extras.h"
#include "indication.h"
#include "memory.h"

#define TC_PADDING_MAX		3
#define TC_DATA_OVERHEAD	(sizeof(struct tcap_rec) + TC_PADDING_MAX)
#define TC_CODE_OVERHEAD	(sizeof(struct tcap_rec_code) + TC_PADDING_MAX)
#define TC_COMPONENT_OVERHEAD	(sizeof(struct tcap_component) + TC_PADDING_MAX)
/* Address; context and security; user information, confidentiality, abort information. */
#define TC_EVENT_OVERHEAD	(sizeof(struct tcap_msg) + sizeof(struct tcap_rec_addr) + \
				 2 * TC_CODE_OVERHEAD + 3 * TC_DATA_OVERHEAD)

/* A notice has the message twice. */
static_assert(TC_EVENT_OVERHEAD + TCAP_COMPONENTS_MAX * TC_COMPONENT_OVERHEAD + 2 * TCAP_WIRE_MAX +
	      TC_EXTRAS_MAX <= TCAP_MSG_MAX);

/* One that cannot be read counts, and is the last. */
void tc_count_components(struct tc_incoming *in)
{
	struct ber_reader r = ber_reader(in->pdu.components);
	unsigned int count = 0;

	while (!ber_done(&r)) {
		count++;
		if (!ber_step(&r).data)
			break;
	}
	in->component_count = count;
}

/* All data in the event is copied from the message, and none of it twice. */
struct tc_datagram *tc_indication_alloc(struct tc_user *user, const struct tc_incoming *in)
{
	u32 overhead = TC_EVENT_OVERHEAD + in->component_count * TC_COMPONENT_OVERHEAD;

	return tc_datagram_alloc(user, overhead + user->label_size + in->ind->msg.data.len);
}

static u32 tc_put_portion(struct tc_datagram *datagram, const struct tcap_portion *portion)
{
	tc_datagram_put_code(datagram, TCAP_REC_CONTEXT, &portion->context);
	tc_datagram_put_data(datagram, TCAP_REC_USER_INFO, portion->user_info);
	tc_datagram_put_code(datagram, TCAP_REC_SECURITY, &portion->security);
	tc_datagram_put_data(datagram, TCAP_REC_CONFIDENTIALITY, portion->confidentiality);
	return TCAP_F_PORTION | (portion->no_version ? TCAP_F_NO_VERSION : 0) |
	       (portion->bad_user_info ? TCAP_F_BAD_USER_INFO : 0);
}

static void tc_put_component(struct tc_datagram *datagram, const struct tcap_comp *comp)
{
	struct tcap_component *rec = tc_datagram_put(datagram, comp->type, sizeof(*rec),
						     comp->code.oid_len + comp->parameter.len);

	rec->flags = comp->flags;
	rec->invoke_id = comp->id;
	rec->linked_id = comp->linked_id;
	rec->problem_type = comp->problem_type;
	rec->problem = comp->problem;
	tc_put_code(&rec->code, rec + 1, &comp->code);
	if (comp->parameter.len)
		memcpy((u8 *)(rec + 1) + comp->code.oid_len, comp->parameter.data,
		       comp->parameter.len);
}

static void tc_put_components(struct tc_user *user, struct tc_dialogue *dialogue,
			      const struct tc_incoming *in, struct tc_datagram *datagram)
{
	bool last_message = in->type == TCAP_UNI || in->type == TCAP_END;
	struct ber_reader r = ber_reader(in->pdu.components), start;
	const struct tc_variant *variant = user->variant;
	enum tcap_fault fault = TCAP_FAULT_NONE;
	struct tcap_comp comp __uninitialized;
	unsigned int left;

	for (left = in->component_count; left && !fault; left--) {
		start = r;
		fault = variant->syntax->decode_component(&r, &comp);
		if (unlikely(fault) && variant->decode_loosely &&
		    variant->decode_loosely(user->network, start, &comp))
			fault = TCAP_FAULT_NONE;
		tc_invocations_receive(user, dialogue, &comp, fault, last_message);
		tc_put_component(datagram, &comp);
	}
}

static void tc_put_called(struct tc_datagram *datagram, const struct sccp_indication *ind)
{
	struct sccp_addr called = ind->msg.called;

	sccp_addr_imply_pc(&called, ind->label.dpc);
	tc_datagram_put_addr(datagram, TCAP_REC_LOCAL_ADDR, &called);
}

static noinline void tc_put_label(struct tc_datagram *datagram, const struct sccp_indication *ind)
{
	struct tcap_rec_label *rec = tc_datagram_put(datagram, TCAP_REC_LABEL, sizeof(*rec), 0);

	rec->opc = ind->label.opc;
	rec->dpc = ind->label.dpc;
	rec->sls = ind->label.sls;
	rec->priority = ind->label.priority;
	strscpy_pad(rec->link, sccp_source_name(ind), sizeof(rec->link));
}

static __always_inline void tc_deliver(struct tc_user *user, struct tc_dialogue *dialogue,
				       const struct sccp_indication *ind,
				       struct tc_datagram *datagram)
{
	if (unlikely(user->label_size))
		tc_put_label(datagram, ind);
	datagram->peer = ind->msg.calling;
	datagram->event.has_peer = true;
	sccp_addr_imply_pc(&datagram->peer, ind->label.opc);
	tc_event_queue(user, &datagram->event, dialogue);
	if (likely(!user->closing))
		sccp_reader_offer(ind, &user->reader);
}

/* Takes the components in, too. @datagram is from tc_indication_alloc(). */
void tc_indicate(struct tc_user *user, struct tc_dialogue *dialogue, const struct tc_incoming *in,
		 struct tc_datagram *datagram)
{
	struct tcap_msg *msg = tc_datagram_start(datagram, in->type);
	const struct sccp_msg *sccp = &in->ind->msg;
	u32 flags = (sccp->return_on_error ? TCAP_F_RETURN : 0) |
		    (sccp->sequence ? TCAP_F_SEQUENCE : 0) |
		    (in->pdu.no_permission ? TCAP_F_NO_PERMISSION : 0) |
		    (in->type >= TCAP_END ? TCAP_F_FINAL : 0);

	if (unlikely(sccp->has_importance)) {
		flags |= TCAP_F_IMPORTANCE;
		msg->importance = sccp->importance;
	}
	if (in->type <= TCAP_BEGIN)
		tc_put_called(datagram, in->ind);
	if (in->portion.apdu)
		flags |= tc_put_portion(datagram, &in->portion);
	if (likely(in->type <= TCAP_END)) {
		tc_put_components(user, dialogue, in, datagram);
	} else {
		msg->reason = in->verdict.reason;
		msg->cause = in->verdict.cause;
		flags |= in->by_this_node ? TCAP_F_LOCAL : 0;
		tc_datagram_put_data(datagram, TCAP_REC_ABORT_INFO, in->pdu.abort_info);
	}
	msg->flags = flags;
	tc_deliver(user, dialogue, in->ind, datagram);
}

/* As far as it can be read: SCCP may have cut it short. */
static void tc_put_returned(struct tc_user *user, struct tc_datagram *datagram,
			    const struct tc_incoming *in)
{
	const struct tcap_syntax *syntax = user->variant->syntax;
	struct ber_reader r = ber_reader(in->pdu.components);
	struct tcap_view data = in->ind->msg.data;
	struct tcap_portion portion;
	struct tcap_rec_value *rec;
	struct tcap_comp comp;
	unsigned int left;

	rec = tc_datagram_put(datagram, TCAP_REC_RETURNED, sizeof(*rec), data.len);
	rec->value = in->pdu.type;
	memcpy(rec + 1, data.data, data.len);
	tc_put_called(datagram, in->ind);
	if (in->pdu.dialogue.data && !syntax->decode_portion(in->pdu.dialogue, &portion))
		tc_datagram_msg(datagram)->flags = tc_put_portion(datagram, &portion);
	for (left = in->component_count; left && !syntax->decode_component(&r, &comp); left--)
		tc_put_component(datagram, &comp);
}

/* @dialogue is NULL if the message that came back was its last, or had none. */
void tc_indicate_notice(struct tc_user *user, struct tc_dialogue *dialogue, struct tc_incoming *in)
{
	bool in_full = tc_user_wants(user, TCAP_WANT_RETURNED);
	size_t size = sizeof(struct tcap_msg) + user->label_size;
	struct tc_datagram *datagram;

	if (tc_user_is_full(user)) {
		tcap_drop(user->network, TCAP_STAT_drop_tc_receive_buffer);
		return;
	}
	if (in_full) {
		tc_count_components(in);
		in->component_count = min_t(unsigned int, in->component_count, TCAP_COMPONENTS_MAX);
		size += TC_EVENT_OVERHEAD + sizeof(struct tcap_rec_ids) + TC_CODE_OVERHEAD +
			2 * in->ind->msg.data.len + in->component_count * TC_COMPONENT_OVERHEAD;
	}
	datagram = tc_datagram_alloc_exact(user, size);
	if (!datagram) {
		tcap_drop(user->network, TCAP_STAT_drop_no_memory);
		return;
	}
	tc_datagram_start(datagram, TCAP_NOTICE)->cause = in->ind->msg.cause;
	if (in_full)
		tc_put_returned(user, datagram, in);
	if (in_full && !dialogue)
		tc_datagram_put_ids(datagram, in->pdu.otid, in->pdu.dtid);
	tcap_count(user->network, TCAP_STAT_tc_notice);
	tc_deliver(user, dialogue, in->ind, datagram);
}
