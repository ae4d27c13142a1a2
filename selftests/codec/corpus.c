// SPDX-License-Identifier: GPL-2.0
/* Other people's messages decode to the values that tshark gave them. */

#include "codec/m3ua.h"
#include "lib/corpus.h"
#include "lib/harness.h"
#include "properties.h"

static struct corpus corpus;
static struct text text;

static struct tcap_view row_message(void)
{
	struct bytes wire = bytes("%s", corpus_cell(&corpus, "hex"));

	return exact_copy(&wire);
}

/* Compares and clears the text gathered so far. */
static void check_cell(const char *column)
{
	check_string(corpus_cell(&corpus, column), text.len ? text.s : "-");
	text_clear(&text);
}

static const char *type_name(bool ansi, const struct tcap_pdu *pdu)
{
	static const char * const names[][6] = {
		{ "", "unidirectional", "begin", "continue", "end", "abort" },
		{ "", "unidirectional", "query", "conversation", "response", "abort" },
	};

	if (!ansi || (pdu->type != TCAP_PKG_BEGIN && pdu->type != TCAP_PKG_CONTINUE))
		return names[ansi][pdu->type];
	return str("%s-%s-perm", names[ansi][pdu->type], pdu->no_permission ? "without" : "with");
}

static void check_tcap_file(const char *name, const struct tcap_syntax *syntax)
{
	static struct decoded msg;

	for (corpus_open(&corpus, name); corpus_next(&corpus);) {
		struct tcap_view wire = row_message();

		if (!decode_tcap(syntax, wire, &msg)) {
			describe_tcap(&text, &msg);
			fail("%s", text.s);
		}
		text_add(&text, "%s", type_name(syntax == &tcap_ansi_syntax, &msg.pdu));
		check_cell("type");
		describe_tid(&text, msg.pdu.otid);
		check_cell("otid");
		describe_tid(&text, msg.pdu.dtid);
		check_cell("dtid");
		describe_value(&text, &msg.portion.context);
		check_cell("acn");
		for (unsigned int i = 0; i < msg.count; i++) {
			text_add(&text, "%s", i ? "," : "");
			describe_component(&text, &msg.comps[i]);
		}
		check_cell("components");
		CHECK(holds_for_tcap(syntax, wire));
		free_copy(wire);
	}
}

TEST(itu_rows)
{
	check_tcap_file("tcap-itu", &tcap_itu_syntax);
}

TEST(ansi_rows)
{
	check_tcap_file("tcap-ansi", &tcap_ansi_syntax);
}

static struct sccp_format row_format(void)
{
	const char *variant = corpus_cell(&corpus, "variant");

	if (!strcmp(variant, "ansi"))
		return formats[LAYOUT_ANSI];
	return formats[strcmp(variant, "japan") ? LAYOUT_ITU : LAYOUT_JAPAN];
}

TEST(sccp_rows)
{
	for (corpus_open(&corpus, "sccp"); corpus_next(&corpus);) {
		struct tcap_view wire = row_message();
		struct sccp_format format = row_format();
		struct sccp_msg msg;
		const u8 *fault_at;

		CHECK_EQ(0, sccp_decode(format, wire, &msg, &fault_at));
		check_string(corpus_cell(&corpus, "type"), sccp_type_name(msg.type));
		describe_addr(&text, format, &msg.called);
		check_cell("called");
		describe_addr(&text, format, &msg.calling);
		check_cell("calling");
		CHECK(holds_for_sccp(format, wire));
		free_copy(wire);
	}
}

TEST(m3ua_rows)
{
	for (corpus_open(&corpus, "m3ua"); corpus_next(&corpus);) {
		struct tcap_view wire = row_message();
		struct m3ua_msg msg;
		enum m3ua_error error = m3ua_decode(wire, &msg);
		/* tshark lets a bare header pass where RFC 4666 demands a parameter. */
		bool bare = wire.len == M3UA_HEADER_SIZE && wire.data[2] <= M3UA_CLASS_SSNM;

		CHECK_EQ(bare ? M3UA_ERR_MISSING : M3UA_OK, error);
		check_string(corpus_cell(&corpus, "class"), str("%d", msg.type >> 8));
		check_string(corpus_cell(&corpus, "type"), str("%d", msg.type & 0xff));
		CHECK_EQ(!bare, holds_for_m3ua(wire));
		free_copy(wire);
	}
}
