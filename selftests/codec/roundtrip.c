// SPDX-License-Identifier: GPL-2.0
/* Random messages read back as written, and damaged ones do no harm. */

#include "lib/dice.h"
#include "lib/harness.h"
#include "vectors.h"

#define ROUNDS		5000
#define COMPONENTS_MAX	6

static struct dice dice;
static struct text before, after;

/* Small numbers of either sign as often as large ones. */
static s32 any_number(void)
{
	return (s32)roll_word(&dice) >> roll(&dice, 32);
}

static struct tcap_view any_element(struct bytes *store, const char *head, const char *tail)
{
	*store = bytes("%s %02x*%u %s", head, roll(&dice, 256), roll(&dice, 300), tail);
	return (struct tcap_view){ store->data, store->len };
}

static struct tcap_value any_oid(void)
{
	static const u8 arcs[TCAP_OID_MAX] = { 0x2a, 1, 2, 3, 0x7f };

	return (struct tcap_value){ arcs, 0, TCAP_CODE_OID, 1 + roll(&dice, TCAP_OID_MAX) };
}

static struct tcap_value any_value(void)
{
	if (roll(&dice, 2))
		return any_oid();
	return (struct tcap_value){ .form = TCAP_CODE_INTEGER, .number = any_number() };
}

static struct tcap_tid any_tid(bool ansi)
{
	u8 len = ansi ? 4 : 1 + roll(&dice, 4);

	return (struct tcap_tid){ roll_word(&dice) >> (32 - 8 * len), len };
}

static void any_component(bool ansi, struct tcap_comp *comp, struct bytes *store)
{
	int lowest_id = ansi ? 0 : -128;

	*comp = (struct tcap_comp){
		.type = TCAP_INVOKE + roll(&dice, 4),
		.id = lowest_id + (int)roll(&dice, 256),
	};
	if (ansi || (comp->type != TCAP_REJECT && roll(&dice, 4)))
		comp->parameter = any_element(store, ansi ? "f2{" : "04{", "}");
	if ((comp->type == TCAP_RESULT || (ansi && comp->type == TCAP_INVOKE)) && roll(&dice, 2))
		comp->flags |= TCAP_C_NOT_LAST;
	if (comp->type == TCAP_INVOKE && roll(&dice, 2)) {
		comp->flags |= TCAP_C_LINKED;
		comp->linked_id = lowest_id + (int)roll(&dice, 256);
	}

	if (comp->type == TCAP_REJECT) {
		comp->flags |= roll(&dice, 2) ? TCAP_C_NO_ID : 0;
		comp->problem_type = roll(&dice, 4 + ansi);
		comp->problem = roll(&dice, 128);
	} else if (ansi && comp->type != TCAP_RESULT) {
		comp->code.form = TCAP_CODE_NATIONAL + roll(&dice, 2);
		comp->code.number = roll(&dice, 0x10000);
	} else if (!ansi && (comp->type != TCAP_RESULT || comp->parameter.len)) {
		comp->code = any_value();
	}
}

static void any_portion(bool ansi, struct tcap_portion *portion)
{
	static struct bytes info, confidentiality;

	portion->apdu = ansi ? TCAP_APDU_ANSI : TCAP_APDU_AARQ + roll(&dice, 4);
	if (roll(&dice, 2))
		portion->user_info = any_element(&info, "28{06{2a} 81{", "}}");
	if (portion->apdu == TCAP_APDU_ABRT || portion->apdu == TCAP_APDU_AARE)
		portion->by_provider = roll(&dice, 2);
	if (portion->apdu == TCAP_APDU_ABRT)
		return;
	portion->no_version = roll(&dice, 2);
	portion->context = ansi ? any_value() : any_oid();
	if (portion->apdu == TCAP_APDU_AARE) {
		portion->rejected = roll(&dice, 2);
		portion->diagnostic = roll(&dice, 3);
	}
	if (ansi && roll(&dice, 2)) {
		portion->security = any_value();
		portion->confidentiality = any_element(&confidentiality, "", "");
	}
}

static void any_message(bool ansi, struct decoded *msg)
{
	static struct bytes parameters[COMPONENTS_MAX];
	struct tcap_pdu *pdu = &msg->pdu;

	*pdu = (struct tcap_pdu){ .type = TCAP_PKG_UNI + roll(&dice, 5) };
	if (pdu->type == TCAP_PKG_BEGIN || pdu->type == TCAP_PKG_CONTINUE) {
		pdu->otid = any_tid(ansi);
		pdu->no_permission = ansi && roll(&dice, 2);
	}
	if (pdu->type >= TCAP_PKG_CONTINUE)
		pdu->dtid = any_tid(ansi);
	pdu->has_cause = pdu->type == TCAP_PKG_ABORT && roll(&dice, 2);
	pdu->cause = pdu->has_cause ? roll(&dice, 128) : 0;

	msg->portion = (struct tcap_portion){};
	if (!pdu->has_cause && roll(&dice, 2))
		any_portion(ansi, &msg->portion);
	msg->count = pdu->type == TCAP_PKG_ABORT ? 0 :
		     roll(&dice, COMPONENTS_MAX) + (pdu->type == TCAP_PKG_UNI);
	for (unsigned int i = 0; i < msg->count; i++)
		any_component(ansi, &msg->comps[i], &parameters[i]);
	/* The P-Abort of 1988. */
	if (ansi && pdu->type == TCAP_PKG_END && msg->count &&
	    msg->comps[0].problem_type == TCAP_PROBLEM_TRANSACTION) {
		pdu->has_cause = true;
		pdu->cause = msg->comps[0].problem;
	}
}

static void round_trip_tcap(const struct tcap_syntax *syntax)
{
	static struct decoded msg, again;
	struct tcap_view wire;
	u8 buf[BYTES_MAX];

	dice = dice_seed(0);
	for (int round = 0; round < ROUNDS; round++) {
		any_message(syntax == &tcap_ansi_syntax, &msg);
		wire = encode_tcap(syntax, &msg, buf, sizeof(buf));
		CHECK(wire.data);
		decode_tcap(syntax, wire, &again);
		describe_tcap(&before, &msg);
		describe_tcap(&after, &again);
		check_string(before.s, after.s);
		CHECK(holds_for_tcap(syntax, wire));
	}
}

TEST(itu_reads_what_it_writes)
{
	round_trip_tcap(&tcap_itu_syntax);
}

TEST(ansi_reads_what_it_writes)
{
	round_trip_tcap(&tcap_ansi_syntax);
}

static void any_address(struct sccp_format format, struct sccp_addr *addr)
{
	struct tcap_addr given = { .ssn = roll(&dice, 256) };
	unsigned int count = 1 + roll(&dice, TCAP_DIGITS_MAX);

	if (roll(&dice, 2)) {
		given.flags = TCAP_ADDR_PC;
		given.pc = roll_word(&dice) & sccp_pc_max(format);
	}
	given.gti = roll(&dice, format.ansi ? 3 : 5);
	/* This form cannot say that the count is odd. */
	if (given.gti == 2)
		count &= ~1U;
	if (given.gti) {
		given.flags |= roll(&dice, 2) ? TCAP_ADDR_ROUTE_GT : 0;
		given.tt = roll(&dice, 256);
		given.np = roll(&dice, 16);
		given.es = 2 - count % 2;
		given.nai = roll(&dice, 128);
		while (count--)
			given.digits[count] = "0123456789abcdef"[roll(&dice, 16)];
	}
	CHECK(holds_for_address(format, &given) && sccp_import_addr(format, &given, addr));
}

static void any_sccp(struct sccp_format format, struct sccp_msg *msg)
{
	static const u8 types[] = {
		SCCP_UDT, SCCP_UDTS, SCCP_XUDT, SCCP_XUDTS, SCCP_LUDT, SCCP_LUDTS,
	};
	static const u8 data[TCAP_WIRE_MAX] = { 1, 2, 3 };

	*msg = (struct sccp_msg){ .type = types[roll(&dice, ARRAY_SIZE(types))] };
	any_address(format, &msg->called);
	any_address(format, &msg->calling);
	msg->data.data = data;
	msg->data.len = 1 + roll(&dice, msg->type >= SCCP_LUDT ? TCAP_WIRE_MAX : 180);
	if (sccp_is_returned(msg->type)) {
		msg->cause = roll(&dice, 256);
	} else {
		msg->sequence = roll(&dice, 2);
		msg->return_on_error = roll(&dice, 2);
	}
	if (msg->type < SCCP_XUDT)
		return;
	msg->hops = roll(&dice, 16);
	msg->has_importance = roll(&dice, 2);
	msg->importance = roll(&dice, 8);
	msg->segmented = roll(&dice, 2);
	if (msg->segmented)
		msg->segment = (struct sccp_segment){
			roll(&dice, 1 << 24), roll(&dice, 16), roll(&dice, 2), roll(&dice, 2),
		};
}

TEST(sccp_reads_what_it_writes)
{
	u8 buf[SCCP_OVERHEAD_MAX + TCAP_WIRE_MAX];
	struct sccp_msg msg, again;
	const u8 *fault_at;

	dice = dice_seed(0);
	for (int round = 0; round < ROUNDS; round++) {
		struct sccp_format format = formats[round % LAYOUT_COUNT];
		struct tcap_view wire = { buf };

		any_sccp(format, &msg);
		wire.len = sccp_encode(format, &msg, buf);
		CHECK(!sccp_decode(format, wire, &again, &fault_at));
		describe_sccp(&before, format, &msg);
		describe_sccp(&after, format, &again);
		check_string(before.s, after.s);
		CHECK(holds_for_sccp(format, wire));
	}
}

static void feed_every_parser(const struct bytes *wire)
{
	struct tcap_view copy = exact_copy(wire);

	holds_for_ber(copy);
	holds_for_rose(copy);
	holds_for_tcap(&tcap_itu_syntax, copy);
	holds_for_tcap(&tcap_ansi_syntax, copy);
	holds_for_m3ua(copy);
	for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
		holds_for_sccp(formats[layout], copy);
		holds_for_scmg(formats[layout], copy);
	}
	free_copy(copy);
}

TEST(every_truncation_and_flipped_bit)
{
	static const struct vector * const lists[] = {
		itu_vectors, ansi_vectors, sccp_vectors, m3ua_vectors,
	};

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		for (const struct vector *vector = lists[i]; vector->wire; vector++) {
			struct bytes wire = bytes("%s", vector->wire);

			check_context("%s", vector->wire);
			for (size_t bit = 0; bit < 8 * wire.len; bit++) {
				wire.data[bit / 8] ^= 1 << bit % 8;
				feed_every_parser(&wire);
				wire.data[bit / 8] ^= 1 << bit % 8;
			}
			while (wire.len--)
				feed_every_parser(&wire);
		}
	}
}
