// SPDX-License-Identifier: GPL-2.0
/*
 * Each short cut in the codec must read what the general path reads. Both get
 * every vector, with each octet in turn set to every value, and cut short.
 */
#include "describe.h"
#include "lib/harness.h"
#include "vectors.h"

/* The general paths are static, and two files use the same names for them. */
#include "codec/itu.c"			/* NOLINT(bugprone-suspicious-include) */
#include "codec/itu_portion.c"		/* NOLINT(bugprone-suspicious-include) */
#define decode_any sccp_decode_any
#define encode_any sccp_encode_any
#include "codec/sccp.c"			/* NOLINT(bugprone-suspicious-include) */
#undef decode_any
#undef encode_any

#include "codec/m3ua.h"

/* Longer vectors differ only in their parameters. */
#define MUTATED_MAX	96

#define CHECK_SAME(...)		CHECK(quick.__VA_ARGS__ == general.__VA_ARGS__)
#define CHECK_SAME_VIEW(field) \
	CHECK(quick.field.data == general.field.data && quick.field.len == general.field.len)
#define CHECK_SAME_VALUE(field) \
	CHECK(quick.field.oid == general.field.oid && quick.field.form == general.field.form && \
	      quick.field.number == general.field.number && \
	      quick.field.oid_len == general.field.oid_len)

static void compare_portion_writers(const struct tcap_portion *portion)
{
	u8 one[BYTES_MAX], other[BYTES_MAX];
	struct ber_writer quick = ber_writer(one, sizeof(one));
	struct ber_writer general = ber_writer(other, sizeof(other));
	size_t len;

	itu_encode_portion(&quick, portion);
	encode_any(&general, portion);
	len = one + sizeof(one) - quick.pos;
	CHECK_EQ(other + sizeof(other) - general.pos, len);
	CHECK(!memcmp(quick.pos, general.pos, len));
}

static void compare_portions(struct tcap_view contents)
{
	struct tcap_portion quick, general;
	enum tcap_fault fault = decode_any(contents, &general);

	CHECK_EQ(fault, itu_decode_portion(contents, &quick));
	CHECK_SAME_VALUE(context);
	CHECK_SAME_VIEW(user_info);
	CHECK(!memcmp(&quick.apdu, &general.apdu, &quick.bad_user_info + 1 - (bool *)&quick.apdu));
	if (!fault)
		compare_portion_writers(&quick);
}

static void compare_components(struct tcap_view components)
{
	struct ber_reader one = ber_reader(components), other = one;
	struct tcap_comp quick, general;
	enum tcap_fault fault = TCAP_FAULT_NONE;

	while (!fault && !ber_done(&one)) {
		fault = rose_decode(&other, 1, &general);
		CHECK_EQ(fault, rose_decode_tcap(&one, &quick));
		CHECK(one.pos == other.pos);
		CHECK_SAME_VALUE(code);
		CHECK_SAME_VIEW(parameter);
		CHECK_SAME(id);
		CHECK_SAME(linked_id);
		CHECK_SAME(flags);
		CHECK_SAME(type);
	}
}

static void compare_itu(struct tcap_view wire)
{
	struct tcap_pdu quick, general;

	CHECK_EQ(itu_decode_any(wire, &general), itu_decode(wire, &quick));
	CHECK_SAME_VIEW(dialogue);
	CHECK_SAME_VIEW(components);
	CHECK_SAME(otid.value);
	CHECK_SAME(otid.len);
	CHECK_SAME(dtid.value);
	CHECK_SAME(dtid.len);
	CHECK_SAME(type);
	CHECK_SAME(has_cause);
	if (quick.dialogue.data)
		compare_portions(quick.dialogue);
	if (quick.components.data)
		compare_components(quick.components);
}

static void compare_addrs(struct sccp_format format, const struct sccp_addr *addr)
{
	u8 one[SCCP_ADDR_MAX], other[SCCP_ADDR_MAX];
	struct tcap_view field = { one, sccp_encode_addr(format, addr, one) };
	struct sccp_addr quick, general;

	CHECK_EQ(sccp_encode_any_addr(format, addr, other), field.len);
	CHECK(!memcmp(one, other, field.len));
	CHECK(sccp_decode_addr(format, field, &quick));
	CHECK(sccp_decode_any_addr(format, field, &general));
	CHECK(!memcmp(&quick, &general, sizeof(quick)));
}

static void compare_sccp_in(struct sccp_format format, struct tcap_view wire)
{
	struct sccp_msg quick, general;
	const u8 *one, *other;
	int err = sccp_decode_any(format, wire, &general, &other);

	CHECK_EQ(err, sccp_decode(format, wire, &quick, &one));
	CHECK(one == other);
	if (err)
		return;
	CHECK(!memcmp(&quick.called, &general.called, sizeof(quick.called)));
	CHECK(!memcmp(&quick.calling, &general.calling, sizeof(quick.calling)));
	CHECK_SAME_VIEW(data);
	CHECK(!memcmp(&quick.type, &general.type, &quick.segmented + 1 - (bool *)&quick.type));
	compare_addrs(format, &quick.called);
}

static void compare_sccp(struct tcap_view wire)
{
	compare_sccp_in(ITU_FORMAT, wire);
	compare_sccp_in(ANSI_FORMAT, wire);
}

static unsigned int plain_data_seen;

static void compare_m3ua(struct tcap_view wire)
{
	struct m3ua_msg quick = {}, general;

	if (!m3ua_decode_plain_data(wire, &quick))
		return;
	plain_data_seen++;
	CHECK_EQ(M3UA_OK, m3ua_decode(wire, &general));
	CHECK_SAME(type);
	CHECK_SAME(present);
	CHECK_SAME_VIEW(params[M3UA_P_DATA]);
	if (m3ua_has(&quick, M3UA_P_CONTEXT))
		CHECK_SAME_VIEW(params[M3UA_P_CONTEXT]);
}

static void mutate(const char *text, void (*compare)(struct tcap_view wire))
{
	struct bytes wire = bytes("%s", text), cut = wire;
	struct tcap_view copy = exact_copy(&wire), part;
	u8 *octets = (u8 *)copy.data;

	for (size_t at = 0; at < wire.len && at < MUTATED_MAX; at++) {
		check_context("octet %zu of %s", at, text);
		for (unsigned int value = 0; value <= 0xff; value++) {
			octets[at] = value;
			compare(copy);
		}
		octets[at] = wire.data[at];
		cut.len = at;
		part = exact_copy(&cut);
		compare(part);
		free_copy(part);
	}
	free_copy(copy);
}

static void mutate_all(const struct vector *vector, void (*compare)(struct tcap_view wire))
{
	for (; vector->wire; vector++)
		mutate(vector->wire, compare);
}

TEST(itu)
{
	mutate_all(itu_vectors, compare_itu);
}

TEST(sccp)
{
	mutate_all(sccp_vectors, compare_sccp);
	mutate("090003070b04430200060443010006026200", compare_sccp);
	mutate("098103080d05c30602000005c306010000026200", compare_sccp);
}

TEST(m3ua)
{
	mutate_all(m3ua_vectors, compare_m3ua);
	mutate("010001010000002400060008000000070210001300000001000000020302000509000300",
	       compare_m3ua);
	CHECK(plain_data_seen);
}
