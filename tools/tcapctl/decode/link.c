// SPDX-License-Identifier: GPL-2.0
/* The link types of captures: MTP2, and the headers that probes and Wireshark put in front. */
#include <pcap/dlt.h>

#include "codec/m3ua.h"
#include "dissect.h"

#define MTP2_SIZE		3
#define MTP2_LONG		63	/* the length indicator of any longer unit */
#define MTP2_SHORTEST		3	/* of a message signal unit */
#define ANNEX_A_SIZE		6
#define CHECK_BITS_SIZE		2
#define PSEUDO_SIZE		4
#define ERF_SIZE		16
#define ERF_EXTENSION_SIZE	8
#define ERF_MORE		0x80
#define EXPORTED_PROTOCOL	12

/* As the pseudo-header has it. */
enum annex_a { ANNEX_A_UNUSED, ANNEX_A_USED, ANNEX_A_UNKNOWN };

enum protocol layer_of_link_type(int link_type)
{
	static const struct {
		int link_type;
		enum protocol layer;
	} layers[] = {
		{ DLT_EN10MB, LAYER_ETHERNET }, { DLT_LINUX_SLL, LAYER_SLL },
		{ DLT_LINUX_SLL2, LAYER_SLL2 }, { DLT_NULL, LAYER_LOOPBACK },
		{ DLT_LOOP, LAYER_LOOPBACK }, { DLT_RAW, LAYER_IP }, { DLT_IPV4, LAYER_IP },
		{ DLT_IPV6, LAYER_IP }, { DLT_SCTP, LAYER_SCTP }, { DLT_MTP3, LAYER_MTP3 },
		{ DLT_SCCP, LAYER_SCCP }, { DLT_MTP2, LAYER_MTP2 },
		{ DLT_MTP2_WITH_PHDR, LAYER_MTP2_PSEUDO }, { DLT_ERF, LAYER_ERF },
		{ DLT_WIRESHARK_UPPER_PDU, LAYER_EXPORTED },
	};

	for (size_t i = 0; i < ARRAY_SIZE(layers); i++)
		if (layers[i].link_type == link_type)
			return layers[i].layer;
	return LAYER_AUTO;
}

/* Q.703 4.2: over a unit and its check bits, the remainder is a constant. */
static bool ends_in_check_bits(struct tcap_view unit)
{
	u16 crc = 0xffff;

	for (u32 bit = 0; bit < 8 * unit.len; bit++)
		crc = crc >> 1 ^ ((crc ^ unit.data[bit / 8] >> bit % 8) & 1 ? 0x8408 : 0);
	return crc == 0xf0b8;
}

static bool fits(struct tcap_view unit, u32 header, u32 len)
{
	return unit.len == header + len || unit.len == header + len + CHECK_BITS_SIZE;
}

static u32 annex_a_length(struct tcap_view unit)
{
	return unit.data[4] | (unit.data[5] & 1) << 8;
}

/* A unit does not say whether it has the long sequence numbers of Q.703 annex A. */
static bool looks_like_annex_a(struct tcap_view unit)
{
	u32 len = unit.data[2] & MTP2_LONG;

	if (unit.len < ANNEX_A_SIZE || !fits(unit, ANNEX_A_SIZE, annex_a_length(unit)))
		return false;
	if (len == MTP2_LONG ? unit.len < MTP2_SIZE + len : !fits(unit, MTP2_SIZE, len))
		return true;
	return unit.len > ANNEX_A_SIZE && (unit.data[ANNEX_A_SIZE] & 0xf) == M3UA_SI_SCCP;
}

/* Fill-in and link status units hold no message. */
static enum protocol unwrap_mtp2(struct tcap_view *unit, enum annex_a annex_a)
{
	bool extended;
	u32 len;

	if (unit->len < (annex_a == ANNEX_A_USED ? ANNEX_A_SIZE : MTP2_SIZE))
		return LAYER_AUTO;
	extended = annex_a == ANNEX_A_UNKNOWN ? looks_like_annex_a(*unit) : annex_a;
	len = extended ? annex_a_length(*unit) : unit->data[2] & MTP2_LONG;
	if (!extended && len == MTP2_LONG)
		len = unit->len - MTP2_SIZE - (ends_in_check_bits(*unit) ? CHECK_BITS_SIZE : 0);
	*unit = view_after(*unit, extended ? ANNEX_A_SIZE : MTP2_SIZE);
	unit->len = MIN(unit->len, len);
	return len < MTP2_SHORTEST ? LAYER_AUTO : LAYER_MTP3;
}

/* Endace's records. What they call HDLC is taken for MTP2. */
static enum protocol unwrap_erf(struct tcap_view *frame)
{
	static const struct {
		enum protocol layer;
		u8 header;
	} types[] = {
		[1] = { LAYER_MTP2 }, [10] = { LAYER_MTP2 }, [15] = { LAYER_MTP2 },
		[19] = { LAYER_MTP2 }, [5] = { LAYER_MTP2, 4 }, [17] = { LAYER_MTP2, 4 },
		[2] = { LAYER_ETHERNET, 2 }, [11] = { LAYER_ETHERNET, 2 },
		[16] = { LAYER_ETHERNET, 2 }, [20] = { LAYER_ETHERNET, 2 },
		[22] = { LAYER_IP }, [23] = { LAYER_IP },
	};
	u32 type, on_wire;
	bool more;

	if (frame->len < ERF_SIZE)
		return LAYER_AUTO;
	type = frame->data[8] & ~ERF_MORE;
	more = frame->data[8] & ERF_MORE;
	on_wire = tcap_get_be16(frame->data + 14);
	for (*frame = view_after(*frame, ERF_SIZE); more && frame->len;
	     *frame = view_after(*frame, ERF_EXTENSION_SIZE))
		more = frame->data[0] & ERF_MORE;
	if (type >= ARRAY_SIZE(types))
		return LAYER_AUTO;
	*frame = view_after(*frame, types[type].header);
	frame->len = MIN(frame->len, on_wire);
	return types[type].layer;
}

static enum protocol layer_by_dissector(struct tcap_view name)
{
	static const struct {
		const char *name;
		enum protocol layer;
	} layers[] = {
		{ "tcap", LAYER_TCAP }, { "ansi_tcap", LAYER_TCAP }, { "sccp", LAYER_SCCP },
		{ "mtp3", LAYER_MTP3 }, { "mtp2", LAYER_MTP2 }, { "m3ua", LAYER_M3UA },
		{ "m2ua", LAYER_M2UA }, { "m2pa", LAYER_M2PA }, { "sctp", LAYER_SCTP },
		{ "ip", LAYER_IP }, { "ipv6", LAYER_IP }, { "eth_withoutfcs", LAYER_ETHERNET },
		{ "eth_withfcs", LAYER_ETHERNET }, { "eth_maybefcs", LAYER_ETHERNET },
	};
	size_t len = strnlen((const char *)name.data, name.len);

	for (size_t i = 0; i < ARRAY_SIZE(layers); i++)
		if (strlen(layers[i].name) == len && !memcmp(layers[i].name, name.data, len))
			return layers[i].layer;
	return LAYER_AUTO;
}

/* Wireshark's exported PDUs: tags with lengths, up to tag 0. */
static enum protocol unwrap_exported(struct tcap_view *frame)
{
	enum protocol layer = LAYER_AUTO;
	u32 tag, len;

	do {
		if (frame->len < 4)
			return LAYER_AUTO;
		tag = tcap_get_be16(frame->data);
		len = MIN(tcap_get_be16(frame->data + 2), frame->len - 4);
		if (tag == EXPORTED_PROTOCOL)
			layer = layer_by_dissector((struct tcap_view){ frame->data + 4, len });
		*frame = view_after(*frame, 4 + len);
	} while (tag);
	return layer;
}

enum protocol link_unwrap(enum protocol layer, struct tcap_view *frame)
{
	enum annex_a annex_a = ANNEX_A_UNKNOWN;

	if (layer == LAYER_ERF)
		layer = unwrap_erf(frame);
	else if (layer == LAYER_EXPORTED)
		layer = unwrap_exported(frame);
	if (layer == LAYER_MTP2_PSEUDO) {
		if (frame->len >= PSEUDO_SIZE && frame->data[1] < ANNEX_A_UNKNOWN)
			annex_a = frame->data[1];
		*frame = view_after(*frame, PSEUDO_SIZE);
		layer = LAYER_MTP2;
	}
	return layer == LAYER_MTP2 ? unwrap_mtp2(frame, annex_a) : layer;
}
