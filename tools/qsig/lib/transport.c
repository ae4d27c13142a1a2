// SPDX-License-Identifier: GPL-2.0
/* Clause numbers are those of ETS 300 239. */

#include <stdlib.h>

#include "operation.h"
#include "transport.h"

struct parcel {
	enum element_kind kind;
	bool held;
	bool loaded;
	u8 len;
	u8 data[];
};

enum fate {
	FATE_CONSUME,
	FATE_RELAY,
	FATE_DISCARD,
};

static struct tcap_view parcel_view(const struct parcel *parcel)
{
	return (struct tcap_view){ parcel->data, parcel->len };
}

static int parcel_add(struct parcels *parcels, enum element_kind kind, struct tcap_view contents,
		      bool held)
{
	struct parcel *parcel;

	if (parcels->count == QSIG_PENDING_MAX)
		return -ENOBUFS;
	parcel = malloc(sizeof(*parcel) + contents.len);
	if (!parcel)
		return -ENOMEM;
	*parcel = (struct parcel){ .kind = kind, .held = held, .len = contents.len };
	memcpy(parcel->data, contents.data, contents.len);
	parcels->items[parcels->count++] = parcel;
	return 0;
}

/* Frees those that are loaded, or all. */
static void parcels_free(struct parcels *parcels, bool all)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < parcels->count; i++) {
		if (all || parcels->items[i]->loaded)
			free(parcels->items[i]);
		else
			parcels->items[kept++] = parcels->items[i];
	}
	parcels->count = kept;
}

void transport_release(struct call *call)
{
	unsigned int count = call->inbound.count + call->outbound.count;

	call->pinx->counters[COUNT_ELEMENTS_DISCARDED] += count;
	parcels_free(&call->inbound, true);
	parcels_free(&call->outbound, true);
}

/* 7.1.1.1 and 7.4.2.1: little is sent once clearing has begun. */
static bool is_too_late(const struct call *call, enum element_kind kind, struct tcap_view contents)
{
	struct facility facility;

	if (!call_in(call, STATES_CLEARING))
		return false;
	if (kind == IE_NOTIFICATION || call_in(call, STATE(RELEASE_REQUEST)))
		return true;
	return call_in(call, STATE(DISCONNECT_REQUEST)) &&
	       facility_parse_extension(contents, &facility) && facility.extension.present;
}

int transport_queue(struct call *call, enum element_kind kind, struct tcap_view contents,
		    unsigned int flags)
{
	if (flags & ~QSIG_HOLD)
		return -EINVAL;
	if (kind == IE_NOTIFICATION && call->info.independent)
		return -EOPNOTSUPP;
	if (is_too_late(call, kind, contents))
		return -ENOTCONN;
	if (link_is_congested(call->info.link))
		return -ENOBUFS;
	return parcel_add(&call->outbound, kind, contents, flags & QSIG_HOLD);
}

/* Elements of one kind keep their order. Returns whether all that might have fitted did. */
static bool load(struct call *call, struct message *message, u32 kinds)
{
	bool all = true;

	for (unsigned int i = 0; i < call->outbound.count; i++) {
		struct parcel *parcel = call->outbound.items[i];

		parcel->loaded = kinds & BIT(parcel->kind) &&
				 message_add(message, parcel->kind, parcel_view(parcel));
		if (kinds & BIT(parcel->kind) && !parcel->loaded) {
			kinds &= ~BIT(parcel->kind);
			all = false;
		}
	}
	return all;
}

static bool may_send_alone(const struct call *call)
{
	return call_in(call, STATES_OPEN | STATE(DISCONNECT_REQUEST)) && !call->t309.running;
}

/* Sends at least the first of the queue, in FACILITY or NOTIFY. */
static void send_alone(struct call *call)
{
	struct message message;

	message_init(&message, MSG_FACILITY);
	load(call, &message, message_allows(MSG_FACILITY));
	if (!(message.present & IE(FACILITY)))
		message.type = MSG_NOTIFY;
	link_send(call->info.link, call->reference, &message);
	parcels_free(&call->outbound, false);
}

static bool has_urgent(const struct call *call)
{
	for (unsigned int i = 0; i < call->outbound.count; i++)
		if (!call->outbound.items[i]->held)
			return true;
	return false;
}

void transport_flush(struct call *call)
{
	while (may_send_alone(call) && has_urgent(call))
		send_alone(call);
}

void transport_encode(struct call *call, struct message *message, struct encoded *encoded)
{
	bool last = message->type == MSG_DISCONNECT || message->type == MSG_RELEASE;
	u32 kinds = message_allows(message->type);
	const struct message bare = *message;

	if (call_in(call, STATE(CALL_INITIATED)))
		kinds &= ~IE(NOTIFICATION);
	/* What does not fit a clearing message must go ahead of it. */
	while (!load(call, message, kinds) && last && may_send_alone(call)) {
		send_alone(call);
		*message = bare;
	}
	message_encode(message, call->reference, encoded);
	parcels_free(&call->outbound, false);

	/* The rest has had its next message, and follows as soon as it may. */
	if (kinds & IE(FACILITY))
		for (unsigned int i = 0; i < call->outbound.count; i++)
			call->outbound.items[i]->held = false;
	if (last)
		transport_release(call);
}

/* 7.1.2.2 */
static enum fate choose_fate(const struct call *call, const struct facility *facility)
{
	const struct entity *to = &facility->extension.destination;
	bool transit = call->role == ROLE_TRANSIT;

	if (!facility->extension.present)
		return FATE_CONSUME;
	if (to->type == ENTITY_END)
		return transit ? FATE_RELAY : FATE_CONSUME;
	if (!to->address_len)
		return !transit || operations_wanted_in_transit(call->pinx, *facility) ?
		       FATE_CONSUME : FATE_RELAY;
	if (entity_has_address(to, call->pinx->address))
		return FATE_CONSUME;
	return transit ? FATE_RELAY : FATE_DISCARD;
}

static void report_notification(struct call *call, struct tcap_view contents)
{
	struct tcap_view data;
	unsigned int description = notification_read(contents, &data);

	call_report(call, (struct qsig_event){
		.type = QSIG_EVENT_NOTIFICATION,
		.value = description,
		.data = data.data,
		.len = data.len,
	});
}

static bool receive_element(struct call *call, enum element_kind kind, struct tcap_view contents)
{
	struct facility facility;
	bool keep = true;
	enum fate fate;

	if (kind == IE_NOTIFICATION && !call->info.independent)
		fate = call->role == ROLE_TRANSIT ? FATE_RELAY : FATE_CONSUME;
	else if (kind == IE_FACILITY && facility_parse_extension(contents, &facility))
		fate = choose_fate(call, &facility);
	else
		fate = FATE_DISCARD;

	if (fate == FATE_RELAY && call->peer && !transport_queue(call->peer, kind, contents, 0)) {
		pinx_count(call->pinx, COUNT_ELEMENTS_RELAYED);
	} else if (fate == FATE_CONSUME && kind == IE_NOTIFICATION) {
		pinx_count(call->pinx, COUNT_ELEMENTS_CONSUMED);
		report_notification(call, contents);
	} else if (fate == FATE_CONSUME && facility_parse_apdus(&facility)) {
		pinx_count(call->pinx, COUNT_ELEMENTS_CONSUMED);
		keep = operations_receive(call, &facility);
	} else {
		pinx_count(call->pinx, COUNT_ELEMENTS_DISCARDED);
	}
	return keep;
}

bool transport_receive(struct call *call, const struct message *message)
{
	bool keep = true;

	for (unsigned int i = 0; i < message->count; i++) {
		const struct element *element = &message->elements[i];

		if (element->kind != IE_FACILITY && element->kind != IE_NOTIFICATION)
			continue;
		if (call->role != ROLE_UNDECIDED)
			keep &= receive_element(call, element->kind, element->contents);
		else if (parcel_add(&call->inbound, element->kind, element->contents, false))
			pinx_count(call->pinx, COUNT_ELEMENTS_DISCARDED);
	}
	return keep;
}

bool transport_resume(struct call *call)
{
	bool keep = true;

	for (unsigned int i = 0; i < call->inbound.count; i++) {
		const struct parcel *parcel = call->inbound.items[i];

		keep &= receive_element(call, parcel->kind, parcel_view(parcel));
	}
	parcels_free(&call->inbound, true);
	return keep;
}

int qsig_notify(struct qsig_pinx *pinx, int id, unsigned int description, const uint8_t *data,
		size_t len, unsigned int flags)
{
	u8 octets[ELEMENT_MAX] = { OCTET_LAST | description };
	struct tcap_view contents = { octets, 1 + len };
	struct call *call = call_by_id(pinx, id);
	int err;

	if (!call)
		return -ENOENT;
	if (len >= sizeof(octets))
		return -EMSGSIZE;
	if (len)
		memcpy(octets + 1, data, len);
	if (description > OCTET_VALUE || !element_valid(IE_NOTIFICATION, contents))
		return -EINVAL;
	err = transport_queue(call, IE_NOTIFICATION, contents, flags);
	transport_flush(call);
	return err;
}
