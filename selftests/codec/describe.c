// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "describe.h"

bool decode_tcap(const struct tcap_syntax *syntax, struct tcap_view wire,
		 struct decoded *msg)
{
	struct ber_reader r;

	msg->portion = (struct tcap_portion){};
	msg->count = 0;
	msg->portion_fault = TCAP_FAULT_NONE;
	msg->comp_fault = TCAP_FAULT_NONE;
	msg->pdu_fault = syntax->decode(wire, &msg->pdu);
	if (msg->pdu_fault)
		return false;
	if (msg->pdu.dialogue.data)
		msg->portion_fault = syntax->decode_portion(msg->pdu.dialogue, &msg->portion);
	if (msg->portion_fault || !msg->pdu.components.data)
		return !msg->portion_fault;
	for (r = ber_reader(msg->pdu.components); !ber_done(&r) && !msg->comp_fault;) {
		CHECK(msg->count < DECODED_COMPONENTS_MAX);
		msg->comp_fault = syntax->decode_component(&r, &msg->comps[msg->count++]);
	}
	return !msg->comp_fault;
}

struct tcap_view encode_tcap(const struct tcap_syntax *syntax, const struct decoded *msg,
			     u8 *buf, size_t size)
{
	struct ber_writer w = ber_writer(buf, size);

	for (unsigned int i = msg->count; i--;)
		syntax->encode_component(&w, &msg->comps[i]);
	syntax->encode(&w, buf + size, &msg->pdu, &msg->portion);
	return w.overflow ? (struct tcap_view){} : tcap_view(w.pos, buf + size);
}

static void add_flag(struct text *text, bool set, const char *name)
{
	if (set)
		text_add(text, " %s", name);
}

static void add_view(struct text *text, const char *label, struct tcap_view view)
{
	if (!view.data)
		return;
	text_add(text, "%s", label);
	text_add_hex(text, view.data, view.len);
}

static void add_fault(struct text *text, enum tcap_fault fault)
{
	static const char * const names[] = { "", "unrecognized", "incorrect", "malformed" };

	text_add(text, "!%s", names[fault]);
}

void describe_tid(struct text *text, struct tcap_tid tid)
{
	if (tid.len)
		text_add(text, "%0*x", 2 * tid.len, tid.value);
	else
		text_add(text, "-");
}

void describe_value(struct text *text, const struct tcap_value *value)
{
	if (value->form == TCAP_CODE_OID)
		text_add_oid(text, value->oid, value->oid_len);
	else if (value->form)
		text_add(text, "%d", value->number);
	else
		text_add(text, "-");
}

static void add_kind_and_id(struct text *text, const struct tcap_comp *comp)
{
	static const char * const kinds[] = { "invoke", "result", "error", "reject" };

	text_add(text, "%s", comp->type ? kinds[comp->type - TCAP_INVOKE] : "unknown");
	if (comp->flags & TCAP_C_NOT_LAST)
		text_add(text, "-not-last");
	else if (comp->type == TCAP_RESULT)
		text_add(text, "-last");
	if (comp->flags & TCAP_C_NO_ID)
		text_add(text, ":-");
	else
		text_add(text, ":%d", comp->id);
}

/* As the corpus lists it. */
void describe_component(struct text *text, const struct tcap_comp *comp)
{
	add_kind_and_id(text, comp);
	if (comp->type != TCAP_REJECT) {
		text_add(text, ":");
		describe_value(text, &comp->code);
	}
}

static void add_component(struct text *text, const struct tcap_comp *comp)
{
	describe_component(text, comp);
	if (comp->code.form == TCAP_CODE_PRIVATE)
		text_add(text, ",private");
	if (comp->flags & TCAP_C_LINKED)
		text_add(text, ",linked=%d", comp->linked_id);
	if (comp->type == TCAP_REJECT)
		text_add(text, ",problem=%u.%u", comp->problem_type, comp->problem);
	add_view(text, "/", comp->parameter);
}

static void add_value(struct text *text, const char *label, const struct tcap_value *value)
{
	if (!value->form)
		return;
	text_add(text, "%s", label);
	describe_value(text, value);
}

static void add_portion(struct text *text, const struct tcap_portion *portion)
{
	static const char * const apdus[] = {
		"", "aarq", "aare", "abrt", "audt", "user", "portion",
	};

	add_flag(text, portion->apdu, apdus[portion->apdu]);
	add_flag(text, portion->no_version, "no-version");
	add_flag(text, portion->foreign_version, "foreign-version");
	add_value(text, " context=", &portion->context);
	add_flag(text, portion->rejected, "rejected");
	add_flag(text, portion->by_provider, "by-provider");
	if (portion->diagnostic)
		text_add(text, " diagnostic=%u", portion->diagnostic);
	add_view(text, " info=", portion->user_info);
	add_flag(text, portion->bad_user_info, "bad-info");
	add_value(text, " security=", &portion->security);
	add_view(text, " confidentiality=", portion->confidentiality);
}

void describe_tcap(struct text *text, const struct decoded *msg)
{
	static const char * const types[] = {
		"unknown", "uni", "begin", "continue", "end", "abort",
	};

	text_clear(text);
	text_add(text, "%s ", types[msg->pdu.type]);
	describe_tid(text, msg->pdu.otid);
	text_add(text, " ");
	describe_tid(text, msg->pdu.dtid);
	if (msg->pdu_fault || msg->portion_fault) {
		text_add(text, msg->pdu_fault ? " " : " portion");
		add_fault(text, msg->pdu_fault ?: msg->portion_fault);
		return;
	}

	add_flag(text, msg->pdu.no_permission, "no-permission");
	if (msg->pdu.has_cause)
		text_add(text, " cause=%u", msg->pdu.cause);
	if (msg->pdu.abort_info.len)
		add_view(text, " abort-info=", msg->pdu.abort_info);
	add_portion(text, &msg->portion);
	for (unsigned int i = 0; i < msg->count; i++) {
		text_add(text, " ");
		if (msg->comp_fault && i == msg->count - 1) {
			add_kind_and_id(text, &msg->comps[i]);
			add_fault(text, msg->comp_fault);
		} else {
			add_component(text, &msg->comps[i]);
		}
	}
}

/* As the corpus lists it: only the fields that this form of title has. */
void describe_addr(struct text *text, struct sccp_format format,
		   const struct sccp_addr *addr)
{
	unsigned int gti = format.ansi && addr->gti == 1 ? 3 : addr->gti;
	char digits[TCAP_DIGITS_MAX + 1] = {};

	text_add(text, "ri=%s", addr->flags & TCAP_ADDR_ROUTE_GT ? "gt" : "ssn");
	if (addr->flags & TCAP_ADDR_PC)
		text_add(text, ",pc=%u", addr->pc);
	if (addr->ssn || addr->flags & SCCP_ADDR_ZERO_SSN)
		text_add(text, ",ssn=%u", addr->ssn);
	if (!gti)
		return;
	text_add(text, ",gti=%u", addr->gti);
	if (gti >= 2)
		text_add(text, ",tt=%u", addr->tt);
	if (gti >= 3)
		text_add(text, ",np=%u,es=%u", addr->np, addr->es);
	if (gti == 1 || gti == 4)
		text_add(text, ",nai=%u", addr->nai);
	sccp_unpack_digits(addr->digits, addr->digit_count, digits);
	text_add(text, ",digits=%s", digits);
}

const char *sccp_type_name(enum sccp_type type)
{
	static const char * const names[] = {
		[SCCP_UDT] = "udt", [SCCP_UDTS] = "udts", [SCCP_XUDT] = "xudt",
		[SCCP_XUDTS] = "xudts", [SCCP_LUDT] = "ludt", [SCCP_LUDTS] = "ludts",
	};

	return names[type];
}

void describe_sccp(struct text *text, struct sccp_format format,
		   const struct sccp_msg *msg)
{
	text_clear(text);
	text_add(text, "%s", sccp_type_name(msg->type));
	add_flag(text, msg->sequence, "sequence");
	add_flag(text, msg->return_on_error, "return");
	if (sccp_is_returned(msg->type))
		text_add(text, " cause=%u", msg->cause);
	if (msg->hops)
		text_add(text, " hops=%u", msg->hops);
	text_add(text, " ");
	describe_addr(text, format, &msg->called);
	text_add(text, " ");
	describe_addr(text, format, &msg->calling);
	add_view(text, " data=", msg->data);
	if (msg->segmented)
		text_add(text, " segment=%06x,%u", msg->segment.reference, msg->segment.remaining);
	add_flag(text, msg->segment.first, "first");
	add_flag(text, msg->segment.sequence, "in-sequence");
	if (msg->has_importance)
		text_add(text, " importance=%u", msg->importance);
}

struct tcap_view exact_copy(const struct bytes *from)
{
	u8 *copy = malloc(1 + from->len);

	CHECK(copy);
	memcpy(copy + 1, from->data, from->len);
	return (struct tcap_view){ copy + 1, from->len };
}

void free_copy(struct tcap_view copy)
{
	free((u8 *)copy.data - 1);
}
