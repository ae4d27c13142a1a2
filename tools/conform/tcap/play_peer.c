// SPDX-License-Identifier: GPL-2.0
/* The peer's part in a scenario. */
#include "conform/util.h"
#include "dialect.h"
#include "marks.h"
#include "session.h"
#include "value.h"

/* An ID that the scenario spells out is the dialogue's from then on. */
static void adopt_id(char *id, const char *given)
{
	if (given && *given && strlen(given) < ID_TEXT_SIZE && !strchr(given, '<'))
		snprintf(id, ID_TEXT_SIZE, "%s", given);
}

static bool send_notice(struct session *session, const struct part *head)
{
	const struct packet *last = session_dialogue(session)->last;
	struct unitdata unitdata;

	if (!last)
		return session_stop(session, VERDICT_FAIL, NULL,
				    "the peer has got no message that it could return");
	unitdata = (struct unitdata){
		.called = last->unitdata.calling,
		.calling = last->unitdata.called,
		.data = last->unitdata.data,
		.returned = true,
		.cause = part_number(head, FIELD_RETURN_CAUSE),
	};
	return peer_send(&session->bench->peer, &unitdata) || session_link_failed(session);
}

static void draw_sent(struct session *session, struct view octets)
{
	struct message sent = {};
	struct view unread;
	const char *fault = message_decode(session->program->dialect, octets, &sent, &unread);

	session_draw(session, &sent, PEER_SENDS);
	if (fault) {
		result_mark(session->result, octets.data, octets.len,
			    span_of_fault(octets, unread));
		result_note(session->result, LANE_PEER, "on purpose: %s", fault);
	}
	message_clear(&sent);
}

static bool peer_party_send(struct session *session, const struct message *message)
{
	struct dialogue *dialogue = session_dialogue(session);
	const struct part *head = &message->head;
	struct vocabulary vocabulary;
	struct unitdata unitdata;
	struct octets octets;

	if (head->kind == KIND_NOTICE) {
		session_draw(session, message, PEER_SENDS);
		return send_notice(session, head);
	}
	adopt_id(dialogue->ids.peer, part_get(head, FIELD_OTID));
	vocabulary = session_vocabulary(session, dialogue);
	if (part_get(head, FIELD_FROM)) {
		dialogue->earlier_peer = dialogue->peer;
		address_apply(part_get(head, FIELD_FROM), vocabulary.pc_format, &dialogue->peer);
	}
	if (head->kind == KIND_BEGIN)
		dialogue->earlier_peer = dialogue->peer;
	address_apply(part_get(head, FIELD_TO), vocabulary.pc_format, &dialogue->stack);
	message_encode(&vocabulary, message, &octets);
	draw_sent(session, octets_view(&octets));

	unitdata = (struct unitdata){
		.called = dialogue->stack,
		.calling = dialogue->peer,
		.data = octets_view(&octets),
		.sequence = part_is(head, FIELD_SEQUENCE, "yes"),
		.return_option = part_is(head, FIELD_RETURN, "yes"),
	};
	return peer_send(&session->bench->peer, &unitdata) || session_link_failed(session);
}

static void read_packet(const struct session *session, struct heard *heard)
{
	enum tcap_pc_format format = session->bench->peer.layout.pc_format;
	const struct unitdata *unitdata = &heard->packet->unitdata;
	struct part *head = &heard->message.head;
	char address[TCAP_TEXT_SIZE];

	if (heard->packet->unreadable) {
		head->kind = KIND_RAW;
		part_give(head, FIELD_OCTETS, view_hex(unitdata->data));
		heard->fault = "not SCCP unitdata in this network's layout";
		return;
	}
	if (unitdata->returned) {
		head->kind = KIND_NOTICE;
		part_set(head, FIELD_RETURN_CAUSE, "%u", unitdata->cause);
	} else {
		heard->fault = message_decode(session->program->dialect, unitdata->data,
					      &heard->message, &heard->unread);
	}
	part_set(head, FIELD_FROM, "%s", tcap_format_addr(&unitdata->calling, format, address));
	part_set(head, FIELD_TO, "%s", tcap_format_addr(&unitdata->called, format, address));
	part_set(head, FIELD_RETURN, "%s", unitdata->return_option ? "yes" : "no");
	part_set(head, FIELD_SEQUENCE, "%s", unitdata->sequence ? "yes" : "no");
}

static bool peer_party_hear(struct session *session, int64_t deadline)
{
	struct heard *heard = &session->at_peer;

	if (peer_await(&session->bench->peer, deadline) == ARRIVAL_FAILURE)
		return session_link_failed(session);
	heard->packet = peer_take(&session->bench->peer);
	heard->present = heard->packet;
	if (heard->present)
		read_packet(session, heard);
	return true;
}

static char *wrong_address(const struct session *session, const char *which,
			   const struct tcap_addr *got, const struct tcap_addr *want)
{
	enum tcap_pc_format format = session->bench->peer.layout.pc_format;
	char texts[2][TCAP_TEXT_SIZE];

	return must_format("%s: %s, not %s", which, tcap_format_addr(got, format, texts[0]),
			   tcap_format_addr(want, format, texts[1]));
}

static bool is_for(const struct packet *packet, const struct tcap_addr *addr)
{
	return address_fits(addr, &packet->unitdata.called) && packet->dpc == addr->pc;
}

/*
 * For the addresses that the scenario does not give. Whether the stack follows the peer to a
 * new one is for the scenario to say. A stack may add to its own address, and one that has a
 * title may be behind a relay, so then only the subsystem counts.
 */
static char *address_difference(struct session *session, const struct part *expected)
{
	const struct dialogue *dialogue = session_dialogue(session);
	const struct packet *packet = session->at_peer.packet;
	const struct tcap_addr *calling = &packet->unitdata.calling;
	struct tcap_addr stack = { .ssn = dialogue->stack.ssn };

	if (!expected->values[FIELD_TO] && !is_for(packet, &dialogue->peer) &&
	    !is_for(packet, &dialogue->earlier_peer))
		return address_fits(&dialogue->peer, &packet->unitdata.called) ?
		       must_format("DPC: %u, not %u", packet->dpc, dialogue->peer.pc) :
		       wrong_address(session, "to", &packet->unitdata.called, &dialogue->peer);
	if (!dialogue->stack.gti && !calling->gti)
		stack = dialogue->stack;
	if (!expected->values[FIELD_FROM] && !address_fits(&stack, calling))
		return wrong_address(session, "from", calling, &stack);
	return NULL;
}

/* Until the stack has given its ID, any will do. */
static struct vocabulary vocabulary_of_heard(struct session *session)
{
	const struct dialogue *dialogue = session_dialogue(session);
	struct vocabulary vocabulary = session_vocabulary(session, dialogue);

	if (!dialogue->known)
		adopt_id(vocabulary.ids.stack, session->at_peer.message.head.values[FIELD_OTID]);
	return vocabulary;
}

void peer_mark(struct session *session, const struct message *expected)
{
	const struct heard *heard = &session->at_peer;
	struct view octets = heard->packet->unitdata.data;
	struct span span = { 0, octets.len };
	struct vocabulary vocabulary;

	if (heard->fault && !heard->packet->unreadable) {
		span = span_of_fault(octets, heard->unread);
	} else if (!heard->fault && expected) {
		vocabulary = vocabulary_of_heard(session);
		span = span_of_difference(&vocabulary, octets, expected, &heard->message);
	}
	result_mark(session->result, octets.data, octets.len, span);
}

static char *peer_party_compare(struct session *session, const struct message *expected)
{
	const struct packet *last = session_dialogue(session)->last;
	struct vocabulary vocabulary = vocabulary_of_heard(session);
	const struct heard *heard = &session->at_peer;

	/* Class 1 keeps messages in order only while they keep to one link. */
	if (last && last->unitdata.sequence && heard->packet->unitdata.sequence &&
	    last->sls != heard->packet->sls && part_is(&expected->head, FIELD_SEQUENCE, "yes"))
		return must_format("SLS: %u, not %u", heard->packet->sls, last->sls);
	return message_difference(&vocabulary, expected, &heard->message, PEER_GETS) ?:
	       address_difference(session, &expected->head);
}

static void peer_party_accept(struct session *session)
{
	struct dialogue *dialogue = session_dialogue(session);
	struct heard *heard = &session->at_peer;
	const char *otid = heard->message.head.values[FIELD_OTID];

	if (otid && !dialogue->known) {
		adopt_id(dialogue->ids.stack, otid);
		dialogue->known = true;
		dialogue->stack = heard->packet->unitdata.calling;
	}
	free(dialogue->last);
	dialogue->last = heard->packet;
	heard->packet = NULL;
}

const struct party peer_party = {
	peer_party_send, peer_party_hear, peer_party_compare, peer_party_accept
};

static void abort_dialogue(struct session *session, const struct dialogue *dialogue)
{
	struct vocabulary vocabulary = session_vocabulary(session, dialogue);
	struct unitdata unitdata = { .called = dialogue->stack, .calling = dialogue->peer };
	struct message abort = { .head.kind = KIND_P_ABORT };
	struct octets octets;

	part_set(&abort.head, FIELD_DTID, STACK_ID);
	part_set(&abort.head, FIELD_CAUSE, "%s", vocabulary.dialect->unknown_transaction);
	message_encode(&vocabulary, &abort, &octets);
	unitdata.data = octets_view(&octets);
	peer_send(&session->bench->peer, &unitdata);
	message_clear(&abort);
}

void peer_clean_up(struct session *session)
{
	struct bench *bench = session->bench;
	struct peer *peer = &bench->peer;
	int i;

	for (i = 0; i < DIALOGUES_MAX && bench->remote && peer->association.fd >= 0; i++)
		if (session->dialogues[i].known)
			abort_dialogue(session, &session->dialogues[i]);
	/* What a stopped test has set off, or the end of its dialogues, must not reach the next. */
	if (bench->in_order && peer->association.fd >= 0)
		peer_settle(peer, session_own_deadline(session));
	else if (session->verdict != VERDICT_PASS || bench->player == PLAYER_ADAPTER)
		session_pause(session, bench->quiet_ms);
	peer_flush(peer);
}
