// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "peer.h"

#define UDT_DATA_MAX	255

enum { SUBSYSTEM_ALLOWED = 1, SUBSYSTEM_TEST = 3 };

static bool send_one(struct peer *peer, const struct unitdata *unitdata)
{
	struct transfer transfer = { unitdata->calling.pc, unitdata->called.pc };
	struct octets octets;

	sccp_encode(peer->layout, unitdata, &octets);
	transfer.data = octets_view(&octets);
	return association_send(&peer->association, &transfer,
				unitdata->called.ssn != SSN_MANAGEMENT);
}

bool peer_send(struct peer *peer, const struct unitdata *unitdata)
{
	struct unitdata segment = *unitdata;
	struct view rest = unitdata->data;

	/* Of a long message, SCCP returns only the start. */
	if (unitdata->returned && rest.len > UDT_DATA_MAX)
		segment.data.len = SCCP_SEGMENT_LEN;
	segment.segmented = segment.data.len > UDT_DATA_MAX;
	if (!segment.segmented)
		return send_one(peer, &segment);
	segment.reference = ++peer->reference & 0xffffff;
	for (segment.first = true; rest.len; segment.first = false) {
		segment.remaining = (rest.len - 1) / SCCP_SEGMENT_LEN;
		view_take(&rest, segment.remaining ? SCCP_SEGMENT_LEN : rest.len, &segment.data);
		if (!send_one(peer, &segment))
			return false;
	}
	return true;
}

static bool send_management(struct peer *peer, uint8_t type, uint8_t ssn, uint32_t pc)
{
	struct unitdata unitdata = {
		.called = { peer->stack_address.pc, TCAP_ADDR_PC, SSN_MANAGEMENT },
		.calling = { peer->address.pc, TCAP_ADDR_PC, SSN_MANAGEMENT },
	};
	struct octets data;

	octets_clear(&data);
	octets_put_number(&data, type << 8 | ssn, 2);
	sccp_put_pc(peer->layout, pc, &data);
	octets_put_number(&data, 0, 1);
	unitdata.data = octets_view(&data);
	return send_one(peer, &unitdata);
}

static bool manage(struct peer *peer, struct view data)
{
	uint32_t type, ssn;

	if (!view_take_number(&data, 1, &type) || !view_take_number(&data, 1, &ssn))
		return true;
	if (type == SUBSYSTEM_ALLOWED && ssn == SSN_MANAGEMENT && peer->tests_unanswered)
		peer->tests_unanswered--;
	return type != SUBSYSTEM_TEST ||
	       send_management(peer, SUBSYSTEM_ALLOWED, ssn, peer->address.pc);
}

/* A flood has long failed the test by the time the queue is full. */
static void enqueue(struct peer *peer, struct packet *packet)
{
	struct packet **end = &peer->queue;

	if (peer->queued == PEER_QUEUE_MAX) {
		free(packet);
		return;
	}
	packet->unitdata.data = octets_view(&packet->octets);
	while (*end)
		end = &(*end)->next;
	*end = packet;
	peer->queued++;
}

static void add_label_pc(struct tcap_addr *addr, uint32_t pc)
{
	if (addr->flags & TCAP_ADDR_PC)
		return;
	addr->flags |= TCAP_ADDR_PC | TCAP_ADDR_HIDE_PC;
	addr->pc = pc;
}

static bool continues(const struct packet *partial, const struct unitdata *segment)
{
	return partial && partial->unitdata.reference == segment->reference &&
	       partial->unitdata.remaining == segment->remaining + 1;
}

static void collect(struct peer *peer, const struct transfer *transfer,
		    const struct unitdata *unitdata, bool readable)
{
	bool later = readable && unitdata->segmented && !unitdata->first;
	struct packet *packet = peer->partial;

	if (later && continues(packet, unitdata)) {
		packet->unitdata.remaining--;
		peer->partial = NULL;
	} else {
		packet = must(calloc(1, sizeof(*packet)));
		packet->unitdata = *unitdata;
		packet->unreadable = !readable || later;
		packet->dpc = transfer->dpc;
		packet->sls = transfer->sls;
		add_label_pc(&packet->unitdata.calling, transfer->opc);
		add_label_pc(&packet->unitdata.called, transfer->dpc);
	}
	octets_put(&packet->octets, packet->unreadable ? transfer->data : unitdata->data);
	if (packet->unreadable || packet->unitdata.returned || !packet->unitdata.remaining) {
		enqueue(peer, packet);
	} else {
		free(peer->partial);
		peer->partial = packet;
	}
}

static enum arrival receive(struct peer *peer, int64_t deadline)
{
	struct transfer transfer;
	enum arrival arrival = association_receive(&peer->association, deadline, &transfer);
	struct unitdata unitdata;
	bool readable;

	if (arrival != ARRIVAL_MESSAGE)
		return arrival;
	readable = sccp_decode(peer->layout, transfer.data, &unitdata);
	if (readable && unitdata.called.ssn == SSN_MANAGEMENT)
		return manage(peer, unitdata.data) ? ARRIVAL_MESSAGE : ARRIVAL_FAILURE;
	association_capture_received(&peer->association);
	collect(peer, &transfer, &unitdata, readable);
	return ARRIVAL_MESSAGE;
}

enum arrival peer_await(struct peer *peer, int64_t deadline)
{
	enum arrival arrival = ARRIVAL_MESSAGE;

	while (!peer->queue && arrival == ARRIVAL_MESSAGE) {
		arrival = receive(peer, deadline);
		if (arrival == ARRIVAL_MESSAGE && !peer->queue && monotonic_ms() > deadline)
			return ARRIVAL_NONE;
	}
	return arrival;
}

bool peer_idle(struct peer *peer, int fd, int64_t deadline)
{
	for (;;) {
		struct pollfd entries[] = { { fd, POLLIN }, { peer->association.fd, POLLIN } };
		int ready = poll_until(entries, ARRAY_SIZE(entries), deadline);

		if (ready <= 0 || entries[0].revents || monotonic_ms() > deadline)
			return ready >= 0;
		receive(peer, 0);
	}
}

/* The test of SCCP itself (Q.714 5.3.4) takes the same path as the messages. */
bool peer_settle(struct peer *peer, int64_t deadline)
{
	enum arrival arrival = ARRIVAL_MESSAGE;

	if (!send_management(peer, SUBSYSTEM_TEST, SSN_MANAGEMENT, peer->stack_address.pc))
		return false;
	peer->tests_unanswered++;
	while (peer->tests_unanswered && arrival == ARRIVAL_MESSAGE)
		arrival = receive(peer, deadline);
	if (arrival == ARRIVAL_NONE) {
		snprintf(peer->association.error, sizeof(peer->association.error),
			 "no answer to a subsystem status test");
		association_close(&peer->association);
	}
	return arrival == ARRIVAL_MESSAGE;
}

struct packet *peer_take(struct peer *peer)
{
	struct packet *packet = peer->queue;

	if (packet) {
		peer->queue = packet->next;
		peer->queued--;
	}
	return packet;
}

void peer_flush(struct peer *peer)
{
	while (peer->queue)
		free(peer_take(peer));
	free(peer->partial);
	peer->partial = NULL;
	peer->tests_unanswered = 0;
}
