// SPDX-License-Identifier: GPL-2.0
/* From the link layer down to SCTP's messages. What is not SIGTRAN is passed over. */
#include <arpa/inet.h>
#include <net/ethernet.h>
#include <stdarg.h>

#include "codec/m3ua.h"
#include "codec/sccp.h"
#include "dissect.h"

#define ETHERTYPE_QINQ		0x88a8
#define SLL_TYPE_AT		14
#define SLL2_SIZE		20
#define IPV4_SIZE		20
#define IPV6_SIZE		40
#define IPV4_FRAGMENT		0x3fff
#define SCTP_HEADER_SIZE	12
#define SCTP_DATA_SIZE		16
#define SCTP_FIRST		2
#define SCTP_LAST		1
#define PPID_M2UA		2
#define PPID_M2PA		5

struct packet {
	struct dissector *d;
	struct json_object *start;
	char source[INET6_ADDRSTRLEN];
	char destination[INET6_ADDRSTRLEN];
};

void dissect_fault(struct dissector *d, struct json_object *message, const char *layer,
		   const u8 *at, const char *fmt, ...)
{
	char reason[TCAP_TEXT_SIZE];
	struct json_object *json;
	va_list args;

	if (json_object_object_get(message, "fault"))
		return;
	va_start(args, fmt);
	vsnprintf(reason, sizeof(reason), fmt, args);
	va_end(args);
	d->fault_at = at;
	json = json_set(message, "fault", json_object_new_object());
	json_set_string(json, "layer", layer);
	json_set_number(json, "offset", at - d->octets.data);
	json_set_string(json, "reason", reason);
}

static struct json_object *new_message(const struct packet *p)
{
	struct json_object *message = NULL;

	json_object_deep_copy(p->start, &message, NULL);
	return must(message);
}

static void emit_fault(const struct packet *p, const char *layer, const u8 *at, const char *reason)
{
	struct json_object *message = new_message(p);

	dissect_fault(p->d, message, layer, at, "%s", reason);
	p->d->emit(p->d, message);
}

static struct json_object *describe_chunk(const struct packet *p, const u8 *header, const u8 *chunk)
{
	struct json_object *message = new_message(p);
	struct json_object *json = json_set(message, "sctp", json_object_new_object());

	json_set_string(json, "src", *p->source ? p->source : NULL);
	json_set_number(json, "src_port", tcap_get_be16(header));
	json_set_string(json, "dst", *p->destination ? p->destination : NULL);
	json_set_number(json, "dst_port", tcap_get_be16(header + 2));
	json_set_number(json, "stream", tcap_get_be16(chunk + 8));
	return message;
}

/* Some stacks leave the payload protocol 0. */
static u32 payload_protocol(const u8 *header, const u8 *chunk)
{
	u32 ppid = tcap_get_be32(chunk + 12);
	bool on_port = tcap_get_be16(header) == M3UA_PORT || tcap_get_be16(header + 2) == M3UA_PORT;

	return !ppid && on_port ? M3UA_PPID : ppid;
}

static void dissect_chunk(const struct packet *p, const u8 *header, struct tcap_view chunk)
{
	bool first = chunk.data[1] & SCTP_FIRST, last = chunk.data[1] & SCTP_LAST;
	struct tcap_view data = view_after(chunk, SCTP_DATA_SIZE), whole = {};
	struct tcap_view packet = p->d->octets;
	u32 ppid = payload_protocol(header, chunk.data);
	struct dissector *d = p->d;
	struct json_object *message;

	if (ppid != M3UA_PPID && ppid != PPID_M2UA && ppid != PPID_M2PA)
		return;
	if (!first || !last) {
		/* The ports and the verification tag name one direction of an association. */
		whole = reassembly_add(&d->chunks, reassembly_hash(0, header, 8),
				       tcap_get_be32(chunk.data + 4), first, last, data);
		if (!whole.data)
			return;
		data = whole;
		d->octets = whole;
	}
	message = describe_chunk(p, header, chunk.data);
	json_mark(json_object_object_get(message, "sctp"), "reassembled", whole.data);
	if (ppid == M3UA_PPID)
		dissect_m3ua(d, message, data);
	else if (ppid == PPID_M2UA)
		dissect_m2ua(d, message, data);
	else
		dissect_m2pa(d, message, data);
	d->emit(d, message);
	d->octets = packet;
	free((void *)whole.data);
}

static void dissect_sctp(const struct packet *p, struct tcap_view wire)
{
	struct tcap_view rest;
	u32 len;

	for (rest = view_after(wire, SCTP_HEADER_SIZE); rest.len;
	     rest = view_after(rest, (len + 3) & ~3U)) {
		len = rest.len < 4 ? 0 : tcap_get_be16(rest.data + 2);
		if (len < (rest.data[0] ? 4 : SCTP_DATA_SIZE) || len > rest.len) {
			emit_fault(p, "sctp", rest.data, "the chunk's length is wrong");
			return;
		}
		if (!rest.data[0])
			dissect_chunk(p, wire.data, (struct tcap_view){ rest.data, len });
	}
}

static bool is_sctp_over(struct tcap_view ip, int version)
{
	return ip.len >= (version == 4 ? IPV4_SIZE : IPV6_SIZE) && ip.data[0] >> 4 == version &&
	       ip.data[version == 4 ? 9 : 6] == IPPROTO_SCTP;
}

static void dissect_ip(struct packet *p, struct tcap_view ip)
{
	bool v4 = is_sctp_over(ip, 4);
	u32 total;

	if (!v4 && !is_sctp_over(ip, 6))
		return;
	if (v4 && tcap_get_be16(ip.data + 6) & IPV4_FRAGMENT) {
		emit_fault(p, "ip", ip.data + 6, "a fragment of IP, which is not put together");
		return;
	}
	inet_ntop(v4 ? AF_INET : AF_INET6, ip.data + (v4 ? 12 : 8), p->source, INET6_ADDRSTRLEN);
	inet_ntop(v4 ? AF_INET : AF_INET6, ip.data + (v4 ? 16 : 24), p->destination,
		  INET6_ADDRSTRLEN);
	/* Ethernet pads short frames, and segmentation offload leaves the length 0. */
	total = tcap_get_be16(ip.data + (v4 ? 2 : 4));
	if (total)
		ip.len = MIN(ip.len, total + (v4 ? 0 : IPV6_SIZE));
	dissect_sctp(p, view_after(ip, v4 ? 4 * (ip.data[0] & 0xf) : IPV6_SIZE));
}

/* The IP packet in a frame, or nothing. */
static struct tcap_view ip_in(enum protocol layer, struct tcap_view frame)
{
	u32 type_at = layer == LAYER_SLL ? SLL_TYPE_AT : 2 * ETH_ALEN, start = type_at + 2;

	if (layer == LAYER_IP || layer == LAYER_LOOPBACK)
		return view_after(frame, layer == LAYER_IP ? 0 : 4);
	if (layer == LAYER_SLL2) {
		type_at = 0;
		start = SLL2_SIZE;
	}
	for (; start <= frame.len; type_at = start + 2, start += 4) {
		u16 type = tcap_get_be16(frame.data + type_at);

		if (type == ETHERTYPE_IP || type == ETHERTYPE_IPV6)
			return view_after(frame, start);
		if (type != ETHERTYPE_VLAN && type != ETHERTYPE_QINQ)
			break;
	}
	return view_after(frame, frame.len);
}

static enum protocol guess_layer(struct tcap_view packet)
{
	u8 first = packet.len ? packet.data[0] : 0;
	enum protocol layer;

	if (packet.len >= M3UA_HEADER_SIZE && tcap_get_be16(packet.data) == 0x0100 &&
	    !tcap_get_be16(packet.data + 4))
		return LAYER_M3UA;
	/* IPv6 comes last, because it starts like ITU TCAP. */
	for (layer = LAYER_SLL2; layer >= LAYER_IP; layer--) {
		struct tcap_view ip = ip_in(layer, packet);

		if (is_sctp_over(ip, 4) ||
		    (is_sctp_over(ip, 6) && IPV6_SIZE + tcap_get_be16(ip.data + 4) == (int)ip.len))
			return layer;
	}
	if (first == 1)
		return LAYER_M3UA;
	if (first == SCCP_UDT || first == SCCP_UDTS || (first >= SCCP_XUDT && first <= SCCP_LUDTS))
		return LAYER_SCCP;
	return LAYER_TCAP;
}

void dissect(struct dissector *d, enum protocol layer, struct tcap_view packet,
	     struct json_object *start)
{
	struct packet p = { d, start };
	struct json_object *message;

	d->octets = packet;
	if (layer == LAYER_AUTO)
		layer = guess_layer(packet);
	layer = link_unwrap(layer, &packet);
	if (layer > LAYER_SCTP && layer <= LAYER_LOOPBACK)
		dissect_ip(&p, ip_in(layer, packet));
	else if (layer == LAYER_SCTP)
		dissect_sctp(&p, packet);
	if (layer == LAYER_AUTO || (layer >= LAYER_SCTP && layer <= LAYER_LOOPBACK))
		return;

	message = new_message(&p);
	if (layer == LAYER_M3UA)
		dissect_m3ua(d, message, packet);
	else if (layer == LAYER_M2UA)
		dissect_m2ua(d, message, packet);
	else if (layer == LAYER_M2PA)
		dissect_m2pa(d, message, packet);
	else if (layer == LAYER_MTP3)
		dissect_mtp3(d, message, packet);
	else if (layer == LAYER_SCCP)
		dissect_sccp(d, message, packet, 0, 0);
	else
		dissect_tcap(d, message, packet);
	d->emit(d, message);
}

void dissector_free(struct dissector *d)
{
	reassembly_free(&d->chunks);
	reassembly_free(&d->segments);
	free(d->joined);
	d->joined = NULL;
}
