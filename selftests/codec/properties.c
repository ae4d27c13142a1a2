// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "codec/m3ua.h"
#include "codec/rose.h"
#include "properties.h"

const struct sccp_format formats[LAYOUT_COUNT] = {
	[LAYOUT_ITU]	= { false, 14 },
	[LAYOUT_ANSI]	= { true, 24 },
	[LAYOUT_CHINA]	= { false, 24 },
	[LAYOUT_JAPAN]	= { false, 16 },
};

static void check_inside(struct tcap_view whole, const u8 *data, size_t len)
{
	CHECK(!data || (data >= whole.data && data + len <= tcap_view_end(whole)));
}

static void check_view(struct tcap_view whole, struct tcap_view part)
{
	check_inside(whole, part.data, part.len);
}

static bool same_octets(struct tcap_view a, struct tcap_view b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

static bool same_value(const struct tcap_value *a, const struct tcap_value *b)
{
	return a->form == b->form && a->number == b->number &&
	       same_octets((struct tcap_view){ a->oid, a->oid_len },
			   (struct tcap_view){ b->oid, b->oid_len });
}

bool holds_for_ber(struct tcap_view wire)
{
	struct ber_reader r = ber_reader(wire);
	struct ber_element e;
	struct ber_span span;
	const u8 *before;

	check_view(wire, ber_salvage(r.pos, r.end));
	for (before = r.pos; ber_next(&r, &e); before = r.pos) {
		/* The short cut and the general parser agree. */
		span = ber_parse(before, r.end);
		CHECK(span.data + span.len + span.trailer == r.pos);
		CHECK(span.data == e.value.data && span.len == e.value.len);
		CHECK(r.pos >= before + 2 && r.pos <= r.end);
		check_view(tcap_view(before, r.pos), e.value);
		CHECK(ber_is_element(tcap_view(before, r.pos)));
		CHECK(!ber_is_element(tcap_view(before, r.pos - 1)));
	}
	CHECK(r.pos == before && !ber_parse(before, r.end).data);
	return ber_done(&r);
}

/* ITU drops the code of a result that has no parameter; ANSI adds an empty set. */
static void check_same_component(const struct tcap_comp *a, const struct tcap_comp *b)
{
	static const u8 empty_set[] = { 0xf2, 0 };

	CHECK(a->type == b->type && a->flags == b->flags);
	CHECK(a->id == b->id && a->linked_id == b->linked_id);
	CHECK(a->problem_type == b->problem_type && a->problem == b->problem);
	CHECK(same_value(&a->code, &b->code) || (a->type == TCAP_RESULT && !a->parameter.len));
	CHECK(same_octets(a->parameter, b->parameter) ||
	      (!a->parameter.len && same_octets(b->parameter, (struct tcap_view){ empty_set, 2 })));
}

/* With the two-octet IDs that QSIG uses. */
bool holds_for_rose(struct tcap_view wire)
{
	struct ber_reader r = ber_reader(wire);
	struct tcap_comp comp, again;
	u8 buf[BYTES_MAX + 64];
	struct ber_writer w = ber_writer(buf, sizeof(buf));

	if (!wire.len || wire.len > BYTES_MAX || rose_decode(&r, 2, &comp))
		return false;
	check_view(wire, comp.parameter);
	rose_encode(&w, &comp);
	CHECK(!w.overflow);
	r = ber_reader(tcap_view(w.pos, buf + sizeof(buf)));
	CHECK(!rose_decode(&r, 2, &again) && ber_done(&r));
	check_same_component(&comp, &again);
	return true;
}

static void check_tcap_views(struct tcap_view wire, const struct decoded *msg)
{
	check_view(wire, msg->pdu.dialogue);
	check_view(wire, msg->pdu.components);
	check_view(wire, msg->pdu.abort_info);
	check_inside(wire, msg->pdu.fault_at, 0);
	CHECK(msg->pdu.otid.len <= 4 && msg->pdu.dtid.len <= 4);
	check_view(wire, msg->portion.user_info);
	check_view(wire, msg->portion.confidentiality);
	check_inside(wire, msg->portion.context.oid, msg->portion.context.oid_len);
	check_inside(wire, msg->portion.security.oid, msg->portion.security.oid_len);
	for (const struct tcap_comp *comp = msg->comps; comp < msg->comps + msg->count; comp++) {
		check_view(wire, comp->parameter);
		check_inside(wire, comp->code.oid, comp->code.oid_len);
		CHECK(comp->code.oid_len <= TCAP_OID_MAX);
		CHECK(!comp->parameter.data || ber_is_element(comp->parameter));
	}
}

static void check_same_tcap(const struct decoded *a, const struct decoded *b)
{
	const struct tcap_portion *p = &a->portion, *q = &b->portion;

	CHECK(a->pdu.type == b->pdu.type && a->pdu.no_permission == b->pdu.no_permission);
	CHECK(a->pdu.otid.len == b->pdu.otid.len && a->pdu.otid.value == b->pdu.otid.value);
	CHECK(a->pdu.dtid.len == b->pdu.dtid.len && a->pdu.dtid.value == b->pdu.dtid.value);
	CHECK(a->pdu.has_cause == b->pdu.has_cause && a->pdu.cause == b->pdu.cause);
	CHECK(same_octets(a->pdu.abort_info, b->pdu.abort_info));

	CHECK(p->apdu == q->apdu && p->no_version == q->no_version && !q->foreign_version);
	CHECK(p->rejected == q->rejected && p->by_provider == q->by_provider);
	CHECK(p->diagnostic == q->diagnostic && p->bad_user_info == q->bad_user_info);
	CHECK(same_value(&p->context, &q->context) && same_value(&p->security, &q->security));
	CHECK(same_octets(p->user_info, q->user_info));
	CHECK(same_octets(p->confidentiality, q->confidentiality));

	CHECK_EQ(a->count, b->count);
	for (unsigned int i = 0; i < a->count; i++)
		check_same_component(&a->comps[i], &b->comps[i]);
}

bool holds_for_tcap(const struct tcap_syntax *syntax, struct tcap_view wire)
{
	static struct decoded msg, again;
	static u8 buf[2 * BYTES_MAX];
	struct tcap_view written;
	bool good;
	u8 *tight;

	if (wire.len > BYTES_MAX)
		return false;
	good = decode_tcap(syntax, wire, &msg);
	check_tcap_views(wire, &msg);
	if (!good)
		return false;
	/* An empty component portion is not written, and this type needs one. */
	if (msg.pdu.type == TCAP_PKG_UNI && !msg.count)
		return true;

	written = encode_tcap(syntax, &msg, buf, sizeof(buf));
	CHECK(written.data && decode_tcap(syntax, written, &again));
	check_same_tcap(&msg, &again);

	/* It fits a buffer of its own size, and overflows a smaller one cleanly. */
	tight = malloc(written.len);
	CHECK(tight);
	CHECK(same_octets(written, encode_tcap(syntax, &again, tight, written.len)));
	CHECK(!encode_tcap(syntax, &msg, tight, written.len - 1).data);
	CHECK(!encode_tcap(syntax, &msg, tight, written.len / 2).data);
	free(tight);
	return true;
}

/* The parity of the digits decides between the BCD schemes. */
static bool same_addr(struct sccp_addr a, struct sccp_addr b)
{
	if (a.es <= 2 && b.es <= 2)
		a.es = b.es;
	return !memcmp(&a, &b, sizeof(a));
}

bool holds_for_sccp(struct sccp_format format, struct tcap_view wire)
{
	u8 buf[SCCP_OVERHEAD_MAX + TCAP_WIRE_MAX];
	struct sccp_msg msg, again;
	unsigned int overhead, len;
	const u8 *fault_at;

	if (sccp_decode(format, wire, &msg, &fault_at)) {
		check_inside(wire, fault_at, 0);
		return false;
	}
	check_view(wire, msg.data);
	CHECK(msg.called.digit_count <= TCAP_DIGITS_MAX && msg.called.pc <= sccp_pc_max(format));

	overhead = sccp_overhead(format, &msg);
	CHECK(overhead <= SCCP_OVERHEAD_MAX);
	/* The pointer to the optional part has one octet; the caller sees to that. */
	if (msg.type < SCCP_LUDT && overhead + msg.data.len > 255 &&
	    (msg.segmented || msg.has_importance))
		return true;
	len = sccp_encode(format, &msg, buf);
	CHECK_EQ(overhead + msg.data.len, len);
	CHECK(!sccp_decode(format, (struct tcap_view){ buf, len }, &again, &fault_at));

	CHECK(same_addr(msg.called, again.called) && same_addr(msg.calling, again.calling));
	CHECK(same_octets(msg.data, again.data));
	CHECK(msg.type == again.type && msg.cause == again.cause && msg.hops == again.hops);
	CHECK(msg.sequence == again.sequence && msg.return_on_error == again.return_on_error);
	CHECK(msg.has_importance == again.has_importance && msg.importance == again.importance);
	CHECK(msg.segmented == again.segmented && msg.segment.first == again.segment.first);
	CHECK(msg.segment.reference == again.segment.reference);
	CHECK(msg.segment.remaining == again.segment.remaining);
	CHECK(msg.segment.sequence == again.segment.sequence);
	return true;
}

bool holds_for_scmg(struct sccp_format format, struct tcap_view wire)
{
	struct scmg_msg msg, again;
	u8 buf[SCMG_MSG_MAX];

	if (!scmg_decode(format, wire, &msg))
		return false;
	CHECK(scmg_decode(format, tcap_view(buf, buf + scmg_encode(format, &msg, buf)), &again));
	CHECK(msg.type == again.type && msg.ssn == again.ssn);
	CHECK(msg.pc == again.pc && msg.level == again.level);
	return true;
}

bool holds_for_address(struct sccp_format format, const struct tcap_addr *given)
{
	struct sccp_addr addr, again;
	struct tcap_addr exported;
	u8 buf[SCCP_ADDR_MAX];
	unsigned int len;

	if (!sccp_import_addr(format, given, &addr))
		return false;
	sccp_export_addr(&addr, &exported);
	CHECK(sccp_import_addr(format, &exported, &again) && same_addr(addr, again));

	len = sccp_encode_addr(format, &addr, buf);
	CHECK(sccp_decode_addr(format, tcap_view(buf, buf + len), &again));
	CHECK(addr.ssn == again.ssn && addr.gti == again.gti);
	CHECK(again.pc == (addr.flags & TCAP_ADDR_HIDE_PC ? 0 : addr.pc));
	CHECK(!memcmp(addr.digits, again.digits, sizeof(addr.digits)));
	return true;
}

bool holds_for_m3ua(struct tcap_view wire)
{
	struct m3ua_msg msg, again, nested;
	struct tcap_view rest, value;
	struct m3ua_label label;
	u8 buf[BYTES_MAX + 4], *pos;
	u16 tag;

	if (wire.len > BYTES_MAX)
		return false;
	if (m3ua_decode(wire, &msg)) {
		check_inside(wire, msg.fault_at, 0);
		return false;
	}
	if (msg.type == M3UA_DATA)
		check_view(wire, m3ua_get_data(&msg, &label));

	pos = m3ua_open(buf, msg.type);
	for (rest = msg.body; m3ua_next_param(&rest, &tag, &value);) {
		check_view(wire, value);
		m3ua_decode_params(value, &nested);
		pos = m3ua_put(pos, tag, value);
	}
	CHECK(!rest.len);
	CHECK(!m3ua_decode(tcap_view(buf, buf + m3ua_close(buf, pos)), &again));
	CHECK(msg.type == again.type && msg.present == again.present);
	for (unsigned int i = 0; i < __M3UA_P_CNT; i++)
		CHECK(!m3ua_has(&msg, i) || same_octets(msg.params[i], again.params[i]));
	return true;
}
