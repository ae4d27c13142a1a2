// SPDX-License-Identifier: GPL-2.0
/* ANSI components. An answer's correlation ID is its &tcap_comp.id. */

#include "ansi_component.h"

enum ansi_component_tag {
	ANSI_IDS		= 0xcf,
	ANSI_OPERATION		= 0xd0,	/* national; private is the next */
	ANSI_ERROR_CODE		= 0xd3,	/* likewise */
	ANSI_PROBLEM		= 0xd5,
	ANSI_INVOKE		= 0xe9,
	ANSI_RESULT		= 0xea,
	ANSI_ERROR		= 0xeb,
	ANSI_REJECT		= 0xec,
	ANSI_INVOKE_NOT_LAST	= 0xed,
	ANSI_RESULT_NOT_LAST	= 0xee,
	ANSI_PARAMETER_SET	= 0xf2,
};

static void ansi_set_type(struct tcap_comp *comp, u8 tag)
{
	if (tag >= ANSI_INVOKE && tag <= ANSI_REJECT) {
		comp->type = TCAP_INVOKE + (tag - ANSI_INVOKE);
	} else if (tag == ANSI_INVOKE_NOT_LAST || tag == ANSI_RESULT_NOT_LAST) {
		comp->type = TCAP_INVOKE + (tag - ANSI_INVOKE_NOT_LAST);
		comp->flags = TCAP_C_NOT_LAST;
	}
}

/* Returns whether the component has as many IDs as its type allows. */
static __always_inline bool ansi_get_ids(struct ber_reader *r, struct tcap_comp *comp)
{
	struct tcap_view ids = {};
	bool present = ber_take(r, ANSI_IDS, &ids);

	if (likely(ids.len == 1 || ids.len == 2))
		comp->id = ids.data[0];
	else
		comp->flags |= TCAP_C_NO_ID;

	switch (comp->type) {
	case TCAP_INVOKE:
		if (ids.len == 2) {
			comp->linked_id = ids.data[1];
			comp->flags |= TCAP_C_LINKED;
		}
		return ids.len <= 2;
	case TCAP_REJECT:
		return present && ids.len <= 1;
	default:
		/* Some stacks repeat the layout of an invoke here. */
		return ids.len == 1 || ids.len == 2;
	}
}

static enum tcap_fault ansi_get_code_and_parameter(struct ber_reader r, u8 national_tag,
						   struct tcap_comp *comp)
{
	struct ber_element e;

	if (!ber_at(&r, national_tag) && !ber_at(&r, national_tag + 1))
		return TCAP_FAULT_INCORRECT;
	if (!ber_next(&r, &e))
		return TCAP_FAULT_MALFORMED;
	if (e.value.len < 1 || e.value.len > 4)
		return TCAP_FAULT_INCORRECT;
	comp->code.form = TCAP_CODE_NATIONAL + (e.tag - national_tag);
	comp->code.number = tcap_get_be(e.value.data, e.value.len);
	return tcap_get_parameter(r, comp);
}

static enum tcap_fault ansi_get_problem(struct ber_reader r, struct tcap_comp *comp)
{
	struct tcap_view value;

	if (!ber_take(&r, ANSI_PROBLEM, &value))
		return tcap_fault_at(r);
	if (value.len != 2 || value.data[0] < 1 ||
	    value.data[0] > 1 + TCAP_PROBLEM_TRANSACTION)
		return TCAP_FAULT_INCORRECT;
	comp->problem_type = value.data[0] - 1;
	comp->problem = value.data[1];
	return tcap_get_parameter(r, comp);
}

enum tcap_fault ansi_decode_component(struct ber_reader *r, struct tcap_comp *comp)
{
	const u8 *start = r->pos;
	struct ber_reader body;
	struct ber_element e;
	bool sound, good_ids;

	*comp = (struct tcap_comp){};
	ansi_set_type(comp, *start);
	/* No component is empty; its ID may follow the wrong length. */
	sound = ber_next(r, &e) && e.value.len;
	body = ber_reader(sound ? e.value : ber_salvage(start, r->end));
	good_ids = ansi_get_ids(&body, comp);

	if (unlikely(!comp->type))
		return TCAP_FAULT_UNRECOGNIZED;
	if (unlikely(!sound))
		return TCAP_FAULT_MALFORMED;
	if (unlikely(!good_ids))
		return tcap_fault_at(body);

	switch (comp->type) {
	case TCAP_INVOKE:
		return ansi_get_code_and_parameter(body, ANSI_OPERATION, comp);
	case TCAP_ERROR:
		return ansi_get_code_and_parameter(body, ANSI_ERROR_CODE, comp);
	case TCAP_REJECT:
		return ansi_get_problem(body, comp);
	default:
		return tcap_get_parameter(body, comp);
	}
}

/* A Return Error whose code is an INTEGER inside a constructed tag. */
bool ansi_decode_wrapped_error(struct ber_reader r, struct tcap_comp *comp)
{
	struct tcap_comp error = { .type = TCAP_ERROR };
	struct tcap_view contents, value;
	struct ber_element code;

	if (!ber_take(&r, ANSI_ERROR, &contents))
		return false;
	r = ber_reader(contents);
	if (!ansi_get_ids(&r, &error) || !ber_next(&r, &code) ||
	    (code.tag != (ANSI_ERROR_CODE | BER_CONSTRUCTED) &&
	     code.tag != ((ANSI_ERROR_CODE + 1) | BER_CONSTRUCTED)) ||
	    tcap_get_parameter(r, &error))
		return false;
	r = ber_reader(code.value);
	if (!ber_take(&r, BER_INTEGER, &value) || !ber_done(&r) || value.len < 1 || value.len > 4)
		return false;
	error.code.form = TCAP_CODE_NATIONAL + (code.tag - (ANSI_ERROR_CODE | BER_CONSTRUCTED));
	error.code.number = tcap_get_be(value.data, value.len);
	*comp = error;
	return true;
}

/* T1.114-1988 had no Abort: it put the cause in the Reject of a Response. */
bool ansi_get_transaction_problem(struct tcap_view components, u8 *problem)
{
	struct tcap_comp comp;
	struct ber_reader r;

	if (likely(!components.len || components.data[0] != ANSI_REJECT))
		return false;
	r = ber_reader(components);
	if (ansi_decode_component(&r, &comp) || comp.problem_type != TCAP_PROBLEM_TRANSACTION)
		return false;
	*problem = comp.problem;
	return true;
}

static void ansi_put_code(struct ber_writer *w, u8 national_tag, unsigned int octets,
			  const struct tcap_value *code)
{
	u32 number = code->number;

	while (octets < 4 && number >> 8 * octets)
		octets++;
	ber_put_number(w, national_tag + (code->form - TCAP_CODE_NATIONAL), number, octets);
}

void ansi_encode_component(struct ber_writer *w, const struct tcap_comp *comp)
{
	u8 first = comp->flags & TCAP_C_NOT_LAST ? ANSI_INVOKE_NOT_LAST : ANSI_INVOKE;
	const u8 *mark = w->pos;

	if (comp->parameter.len)
		ber_put_raw(w, comp->parameter.data, comp->parameter.len);
	else
		ber_wrap(w, ANSI_PARAMETER_SET, mark);

	if (comp->type == TCAP_INVOKE)
		ansi_put_code(w, ANSI_OPERATION, 2, &comp->code);
	else if (comp->type == TCAP_ERROR)
		ansi_put_code(w, ANSI_ERROR_CODE, 1, &comp->code);
	else if (comp->type == TCAP_REJECT)
		ber_put_number(w, ANSI_PROBLEM, (comp->problem_type + 1) << 8 | comp->problem, 2);

	if (comp->flags & TCAP_C_NO_ID)
		ber_wrap(w, ANSI_IDS, w->pos);
	else if (comp->flags & TCAP_C_LINKED)
		ber_put_number(w, ANSI_IDS, (u8)comp->id << 8 | (u8)comp->linked_id, 2);
	else
		ber_put_number(w, ANSI_IDS, (u8)comp->id, 1);
	ber_wrap(w, first + (comp->type - TCAP_INVOKE), mark);
}
