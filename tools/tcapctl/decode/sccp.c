// SPDX-License-Identifier: GPL-2.0
/* SCCP. Only a network's configuration says how addresses are laid out, so this has to guess. */
#include "codec/sccp.h"
#include "describe.h"
#include "dissect.h"

#define SCCP_IT		0x10	/* the last of the connection-oriented types */

static const char *const type_names[] = {
	[SCCP_UDT] = "udt", [SCCP_UDTS] = "udts", [SCCP_XUDT] = "xudt", [SCCP_XUDTS] = "xudts",
	[SCCP_LUDT] = "ludt", [SCCP_LUDTS] = "ludts",
};

static struct sccp_format make_format(const struct dissector *d, bool ansi, u32 highest_pc)
{
	if (d->pc_format != TCAP_UNSET)
		return (struct sccp_format){ ansi, pc_format_bits(d->pc_format) };
	if (ansi || highest_pc >> 16)
		return (struct sccp_format){ ansi, 24 };
	return (struct sccp_format){ ansi, highest_pc >> 14 ? 16 : 14 };
}

/* ANSI sets the national bit, and ITU networks mostly do not. */
static int decode(const struct dissector *d, struct tcap_view wire, u32 highest_pc,
		  struct sccp_format *format, struct sccp_msg *msg, const u8 **fault_at)
{
	struct sccp_format ansi = make_format(d, true, highest_pc);
	struct sccp_msg other;
	const u8 *other_fault;
	int err;

	*format = make_format(d, d->layout == TCAP_VARIANT_ANSI, highest_pc);
	err = sccp_decode(*format, wire, msg, fault_at);
	if (d->layout != TCAP_UNSET || (!err && !(msg->called.flags & SCCP_ADDR_FLIP_NATIONAL)))
		return err;
	if (sccp_decode(ansi, wire, &other, &other_fault) ||
	    other.called.flags & SCCP_ADDR_FLIP_NATIONAL)
		return err;
	*format = ansi;
	*msg = other;
	return 0;
}

static void put_addr(struct json_object *json, const char *key, const struct sccp_addr *addr)
{
	struct tcap_addr exported;

	sccp_export_addr(addr, &exported);
	json_set(json, key, addr_json(&exported));
}

static struct json_object *describe_sccp(struct sccp_format format, const struct sccp_msg *msg)
{
	struct json_object *json = json_typed(type_names[msg->type]), *segment;

	json_set_string(json, "layout", format.ansi ? "ansi" : "itu");
	if (sccp_is_returned(msg->type))
		describe_return_cause(json, msg->cause);
	else
		json_set_number(json, "class", msg->sequence);
	json_mark(json, "return", msg->return_on_error);
	if (msg->type >= SCCP_XUDT)
		json_set_number(json, "hops", msg->hops);
	if (msg->has_importance)
		json_set_number(json, "importance", msg->importance);
	put_addr(json, "called", &msg->called);
	put_addr(json, "calling", &msg->calling);
	if (msg->segmented) {
		segment = json_set(json, "segment", json_object_new_object());
		json_set_number(segment, "reference", msg->segment.reference);
		json_mark(segment, "first", msg->segment.first);
		json_set_number(segment, "remaining", msg->segment.remaining);
	}
	return json;
}

static void dissect_management(struct dissector *d, struct json_object *message,
			       struct sccp_format format, struct tcap_view data)
{
	struct json_object *json;
	struct scmg_msg msg;

	if (!scmg_decode(format, data, &msg)) {
		dissect_fault(d, message, "scmg", tcap_view_end(data), "the message is cut short");
		return;
	}
	json = json_set(message, "scmg", json_typed(word_of(WORDS("unknown", "ssa", "ssp", "sst",
								  "sor", "sog", "ssc"), msg.type)));
	json_set_number(json, "pc", msg.pc);
	json_set_number(json, "ssn", msg.ssn);
	if (msg.type == SCMG_SSC)
		json_set_number(json, "level", msg.level);
}

/* The radio network's subsystems (3GPP TS 23.003 8.2) use SCCP without TCAP. */
static bool is_tcap(const struct sccp_msg *msg)
{
	u8 ssn = msg->called.ssn, tag = msg->data.len ? msg->data.data[0] : 0;

	return (tag >= 0x61 && tag <= 0x67) || (tag >= 0xe1 && tag <= 0xe6) ||
	       (ssn != 142 && ssn != 143 && ssn < 249);
}

/* Returns whether @msg->data is now a whole message. */
static bool reassemble(struct dissector *d, struct sccp_msg *msg, u32 opc)
{
	const struct sccp_segment *segment = &msg->segment;
	struct tcap_view whole;
	u64 key;

	if (!msg->segmented || (segment->first && !segment->remaining))
		return true;
	if (sccp_is_returned(msg->type))
		return false;
	key = reassembly_hash((u64)opc << 32 | segment->reference, &msg->calling,
			      sizeof(msg->calling));
	whole = reassembly_add(&d->segments, key, SCCP_SEGMENTS_MAX - segment->remaining,
			       segment->first, !segment->remaining, msg->data);
	if (!whole.data)
		return false;
	free(d->joined);
	d->joined = (void *)whole.data;
	d->octets = whole;
	msg->data = whole;
	return true;
}

void dissect_sccp(struct dissector *d, struct json_object *message, struct tcap_view wire,
		  u32 opc, u32 dpc)
{
	struct sccp_format format;
	struct json_object *json;
	struct sccp_msg msg;
	const u8 *fault_at;
	bool whole;
	int err;

	err = decode(d, wire, MAX(opc, dpc), &format, &msg, &fault_at);
	if (err == -EOPNOTSUPP && wire.data[0] && wire.data[0] <= SCCP_IT) {
		json = json_set(message, "sccp", json_typed("connection-oriented"));
		json_set_hex(json, "data", wire.data, wire.len);
		return;
	}
	if (err) {
		dissect_fault(d, message, "sccp", fault_at, "%s", err == -EOPNOTSUPP ?
			      "unknown message type" : fault_at == wire.data ?
			      "the message is cut short" : fault_at == wire.data + 1 ?
			      "the class is not 0 or 1" : "this pointer leads to no sound part");
		return;
	}
	json = json_set(message, "sccp", describe_sccp(format, &msg));
	whole = reassemble(d, &msg, opc);
	if (d->unitdata && (whole || sccp_is_returned(msg.type)))
		d->unitdata(d, message, &msg, opc, dpc);
	if (!whole || !is_tcap(&msg))
		json_set_hex(json, "data", msg.data.data, msg.data.len);
	else if (msg.called.ssn == SCCP_SSN_MANAGEMENT)
		dissect_management(d, message, format, msg.data);
	else
		dissect_tcap(d, message, msg.data);
	json_mark(json, "reassembled", msg.data.data == d->joined);
}
