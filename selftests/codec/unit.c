// SPDX-License-Identifier: GPL-2.0
/* The codec against messages written by hand. */

#include "codec/m3ua.h"
#include "lib/harness.h"
#include "vectors.h"

static struct decoded decoded;
static struct text text;

static void check_tcap(const struct tcap_syntax *syntax, const struct vector *vector)
{
	struct bytes wire = bytes("%s", vector->wire);
	struct tcap_view copy = exact_copy(&wire), written;
	bool good = decode_tcap(syntax, copy, &decoded);
	u8 buf[BYTES_MAX];

	check_context("%s", vector->wire);
	describe_tcap(&text, &decoded);
	if (vector->reading)
		check_string(vector->reading, text.s);
	else
		CHECK(good);
	if (good && !vector->not_ours) {
		written = encode_tcap(syntax, &decoded, buf, sizeof(buf));
		check_string(hex(wire.data, wire.len), hex(written.data, written.len));
	}
	CHECK_EQ(good, holds_for_tcap(syntax, copy));
	free_copy(copy);
}

TEST(itu_messages)
{
	for (const struct vector *vector = itu_vectors; vector->wire; vector++)
		check_tcap(&tcap_itu_syntax, vector);
}

TEST(ansi_messages)
{
	for (const struct vector *vector = ansi_vectors; vector->wire; vector++)
		check_tcap(&tcap_ansi_syntax, vector);
}

/* Each enclosing length crosses 127 and 255 at a different size of the contents. */
TEST(lengths_at_every_level)
{
	static const char * const itu[][2] = {
		{ "64{49{01} 6c{a2{020101 30{020102 04{", "}}}}}" },
		{ "62{48{01} 6b{28{06{00118605010101} a0{60{a1{06{2a}} be{28{06{2a} 81{",
		  "}}}}}}}}" },
	};
	struct vector vector = {};

	for (int size = 0; size < 300; size++) {
		for (size_t i = 0; i < ARRAY_SIZE(itu); i++) {
			vector.wire = str("%s 55*%d %s", itu[i][0], size, itu[i][1]);
			check_tcap(&tcap_itu_syntax, &vector);
		}
		vector.wire = str("e4{c7{00000001} e8{ea{cf{01} f2{55*%d}}}}", size);
		check_tcap(&tcap_ansi_syntax, &vector);
	}
}

static bool is_element(const char *notation)
{
	struct bytes wire = bytes("%s", notation);
	struct tcap_view copy = exact_copy(&wire);
	bool result = ber_is_element(copy);

	holds_for_ber(copy);
	free_copy(copy);
	return result;
}

TEST(ber_headers)
{
	CHECK(is_element("1f81818101 00"));
	CHECK(!is_element("1f8181818101 00"));
	CHECK(!is_element("1f81"));
	CHECK(is_element("04 88 0000000000000001 aa"));
	CHECK(!is_element("04 85 0100000001 aa"));
	CHECK(!is_element("04 84 ffffffff"));
	CHECK(!is_element("04 ff 00*127"));
	CHECK(!is_element("04 82 00"));
	CHECK(!is_element("0480 0000"));
	CHECK(is_element("3080 04{0000} 0000"));
	CHECK(!is_element("3080 04{0000}"));
}

TEST(ber_depth_is_bounded)
{
	for (int depth = 1; depth <= BER_DEPTH_MAX + 1; depth++) {
		text_clear(&text);
		for (int i = 0; i < depth; i++)
			text_add(&text, "3080");
		CHECK_EQ(depth <= BER_DEPTH_MAX, is_element(str("%s 00*%d", text.s, 2 * depth)));
	}
}

TEST(ber_integers_are_shortest)
{
	static const struct {
		s32 value;
		const char *wire;
	} cases[] = {
		{ 0, "020100" }, { 127, "02017f" }, { 128, "02020080" }, { -128, "020180" },
		{ -129, "0202ff7f" }, { 32767, "02027fff" }, { 32768, "0203008000" },
		{ -8388608, "0203800000" }, { 8388608, "020400800000" },
		{ INT32_MIN, "020480000000" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		u8 buf[6];
		struct ber_writer w = ber_writer(buf, sizeof(buf));
		s32 value;

		ber_put_integer(&w, BER_INTEGER, cases[i].value);
		check_string(cases[i].wire, hex(w.pos, buf + sizeof(buf) - w.pos));
		CHECK(ber_get_integer(tcap_view(w.pos + 2, buf + sizeof(buf)), &value));
		CHECK_EQ(cases[i].value, value);
	}
}

TEST(sccp_messages)
{
	for (const struct vector *vector = sccp_vectors; vector->wire; vector++) {
		struct sccp_format format = formats[vector->layout];
		struct bytes wire = bytes("%s", vector->wire);
		struct tcap_view copy = exact_copy(&wire);
		struct sccp_msg msg;
		const u8 *fault_at;
		int err = sccp_decode(format, copy, &msg, &fault_at);

		check_context("%s", vector->wire);
		if (!err)
			describe_sccp(&text, format, &msg);
		check_string(vector->reading, !err ? text.s : err == -EOPNOTSUPP ? "unknown type" :
			     str("malformed at %td", fault_at - copy.data));
		if (!err && !vector->not_ours) {
			wire.len = sccp_encode(format, &msg, wire.data);
			check_bytes(&wire, "%s", vector->wire);
		}
		CHECK_EQ(!err, holds_for_sccp(format, copy));
		free_copy(copy);
	}
}

TEST(sccp_management)
{
	const struct scmg_msg ssc = { .type = SCMG_SSC, .ssn = 6, .pc = 0x0201, .level = 5 };
	const struct scmg_msg sst = { .type = SCMG_SST, .ssn = 8, .pc = 0x030201 };
	struct scmg_msg msg;
	struct bytes wire;

	wire.len = scmg_encode(formats[LAYOUT_ITU], &ssc, wire.data);
	check_bytes(&wire, "06 06 0102 00 05");
	CHECK(holds_for_scmg(formats[LAYOUT_ITU], (struct tcap_view){ wire.data, 6 }));
	CHECK(!scmg_decode(formats[LAYOUT_ITU], (struct tcap_view){ wire.data, 5 }, &msg));

	wire.len = scmg_encode(formats[LAYOUT_ANSI], &sst, wire.data);
	check_bytes(&wire, "03 08 010203 00");
	CHECK(holds_for_scmg(formats[LAYOUT_ANSI], (struct tcap_view){ wire.data, 6 }));
	CHECK(!scmg_decode(formats[LAYOUT_ANSI], (struct tcap_view){ wire.data, 5 }, &msg));
}

TEST(addresses_from_applications)
{
	static const struct tcap_addr bad[] = {
		{ .flags = TCAP_ADDR_PC, .pc = 1 << 14 }, { .pc = 1 }, { .flags = 0x08 },
		{ .reserved = 1 }, { .flags = TCAP_ADDR_ROUTE_GT }, { .digits = "1" },
		{ .gti = 5 }, { .gti = 16 }, { .gti = 4, .digits = "12g" },
		{ .gti = 4, .np = 16 }, { .gti = 4, .es = 16 }, { .gti = 4, .nai = 128 },
	};
	struct tcap_addr full = { .gti = 4 };

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		check_context("address %zu", i);
		CHECK(!holds_for_address(formats[LAYOUT_ITU], &bad[i]));
	}
	memset(full.digits, 'F', sizeof(full.digits));
	CHECK(holds_for_address(formats[LAYOUT_ITU], &full));
	CHECK(holds_for_address(formats[LAYOUT_ANSI], &full));
	full.gti = 5;
	CHECK(!holds_for_address(formats[LAYOUT_ANSI], &full));
}

TEST(m3ua_messages)
{
	for (const struct vector *vector = m3ua_vectors; vector->wire; vector++) {
		struct bytes wire = bytes("%s", vector->wire);
		struct tcap_view copy = exact_copy(&wire);
		struct m3ua_msg msg;
		enum m3ua_error error = m3ua_decode(copy, &msg);

		check_context("%s", vector->wire);
		text_clear(&text);
		text_add(&text, "%d %04x", error, msg.type);
		for (unsigned int i = 0; !error && i < __M3UA_P_CNT; i++) {
			if (m3ua_has(&msg, i))
				text_add(&text, " %u=%s", i,
					 hex(msg.params[i].data, msg.params[i].len));
		}
		check_string(vector->reading, text.s);
		CHECK_EQ(!error, holds_for_m3ua(copy));
		free_copy(copy);
	}
}
