// SPDX-License-Identifier: GPL-2.0
/* Components as Q.773 4.2.2 encodes them. */

#include "rose.h"

enum rose_tag {
	ROSE_LINKED_ID		= 0x80,
	ROSE_PROBLEM		= 0x80,	/* plus enum tcap_problem_type */
	ROSE_INVOKE		= 0xa1,
	ROSE_RESULT		= 0xa2,
	ROSE_ERROR		= 0xa3,
	ROSE_REJECT		= 0xa4,
	ROSE_RESULT_NOT_LAST	= 0xa7,
};

/* Tags that BER itself forbids count as bad structure (Q.787 2.2.3.1). */
static enum tcap_fault rose_fault_at(struct ber_reader r)
{
	if (ber_at(&r, BER_CONSTRUCTED | BER_INTEGER) ||
	    ber_at(&r, BER_CONSTRUCTED | BER_OID) ||
	    ber_at(&r, BER_CONSTRUCTED | BER_NULL) || ber_at(&r, BER_HIGH_TAG))
		return TCAP_FAULT_MALFORMED;
	return tcap_fault_at(r);
}

static __always_inline bool rose_take_id(struct ber_reader *r, u8 tag,
					 unsigned int octets, s16 *id)
{
	struct ber_reader after = *r;
	struct tcap_view value;
	s32 number;

	if (!ber_take(&after, tag, &value) || value.len > octets ||
	    !ber_get_integer(value, &number))
		return false;
	*id = number;
	*r = after;
	return true;
}

static enum tcap_fault rose_get_code_and_parameter(struct ber_reader r,
						   struct tcap_comp *comp)
{
	struct tcap_view value;
	bool good;

	if (ber_take(&r, BER_INTEGER, &value))
		good = tcap_get_integer(value, &comp->code);
	else if (ber_take(&r, BER_OID, &value))
		good = tcap_get_oid(value, &comp->code);
	else
		return rose_fault_at(r);
	return good ? tcap_get_parameter(r, comp) : TCAP_FAULT_INCORRECT;
}

static enum tcap_fault rose_get_result(struct ber_reader r, struct tcap_comp *comp)
{
	struct tcap_view sequence;

	if (ber_done(&r))
		return TCAP_FAULT_NONE;
	if (!ber_take(&r, BER_SEQUENCE, &sequence) || !ber_done(&r))
		return rose_fault_at(r);
	return rose_get_code_and_parameter(ber_reader(sequence), comp);
}

static enum tcap_fault rose_get_problem(struct ber_reader r, struct tcap_comp *comp)
{
	struct ber_element e;

	if (!ber_next(&r, &e))
		return tcap_fault_at(r);
	if (e.tag < ROSE_PROBLEM || e.tag > ROSE_PROBLEM + TCAP_PROBLEM_ERROR ||
	    e.value.len != 1)
		return TCAP_FAULT_INCORRECT;
	comp->problem_type = e.tag - ROSE_PROBLEM;
	comp->problem = e.value.data[0];
	return ber_done(&r) ? TCAP_FAULT_NONE : tcap_fault_at(r);
}

static void rose_set_type(struct tcap_comp *comp, u8 tag)
{
	if (tag >= ROSE_INVOKE && tag <= ROSE_REJECT) {
		comp->type = TCAP_INVOKE + (tag - ROSE_INVOKE);
	} else if (tag == ROSE_RESULT_NOT_LAST) {
		comp->type = TCAP_RESULT;
		comp->flags = TCAP_C_NOT_LAST;
	}
}

/* @r must not be done. After a fault it is of no further use. */
enum tcap_fault rose_decode(struct ber_reader *r, unsigned int id_octets,
			    struct tcap_comp *comp)
{
	struct ber_reader body;
	struct tcap_view null;
	struct ber_element e;
	bool sound, has_id;

	*comp = (struct tcap_comp){};
	rose_set_type(comp, *r->pos);
	sound = ber_next(r, &e);
	body = ber_reader(sound ? e.value : ber_salvage(r->pos, r->end));
	has_id = rose_take_id(&body, BER_INTEGER, id_octets, &comp->id);
	if (unlikely(!has_id))
		comp->flags |= TCAP_C_NO_ID;

	if (unlikely(!comp->type))
		return TCAP_FAULT_UNRECOGNIZED;
	/* No component is empty, so a zero length is a wrong length. */
	if (unlikely(!sound || !e.value.len))
		return TCAP_FAULT_MALFORMED;
	if (unlikely(!has_id) && (comp->type != TCAP_REJECT ||
				  !ber_take(&body, BER_NULL, &null) || null.len))
		return rose_fault_at(body);

	switch (comp->type) {
	case TCAP_RESULT:
		return rose_get_result(body, comp);
	case TCAP_REJECT:
		return rose_get_problem(body, comp);
	case TCAP_INVOKE:
		if (rose_take_id(&body, ROSE_LINKED_ID, id_octets, &comp->linked_id))
			comp->flags |= TCAP_C_LINKED;
		break;
	}
	return rose_get_code_and_parameter(body, comp);
}

/* An INTEGER of one octet, as nearly all IDs and codes are. */
static __always_inline bool rose_take_small(struct ber_reader *r, s8 *value)
{
	if (r->end - r->pos < 3 || r->pos[0] != BER_INTEGER || r->pos[1] != 1)
		return false;
	*value = r->pos[2];
	r->pos += 3;
	return true;
}

/* As rose_decode(), with a short cut for a sound invoke or result with a local code. */
enum tcap_fault rose_decode_tcap(struct ber_reader *r, struct tcap_comp *comp)
{
	struct ber_reader after = *r, body;
	struct tcap_view rest;
	struct ber_element e;
	s8 id, code;

	if (!ber_next(&after, &e) || (e.tag != ROSE_INVOKE && e.tag != ROSE_RESULT))
		return rose_decode(r, 1, comp);
	body = ber_reader(e.value);
	if (!rose_take_small(&body, &id))
		return rose_decode(r, 1, comp);
	if (e.tag == ROSE_RESULT) {
		if (!ber_only(tcap_view(body.pos, body.end), BER_SEQUENCE, &rest))
			return rose_decode(r, 1, comp);
		body = ber_reader(rest);
	}
	if (!rose_take_small(&body, &code) || !ber_is_element(tcap_view(body.pos, body.end)))
		return rose_decode(r, 1, comp);

	*comp = (struct tcap_comp){
		.type = TCAP_INVOKE + (e.tag - ROSE_INVOKE),
		.id = id,
		.code = { .form = TCAP_CODE_INTEGER, .number = code },
		.parameter = tcap_view(body.pos, body.end),
	};
	r->pos = after.pos;
	return TCAP_FAULT_NONE;
}

void rose_encode(struct ber_writer *w, const struct tcap_comp *comp)
{
	u8 tag = ROSE_INVOKE + (comp->type - TCAP_INVOKE);
	const u8 *mark = w->pos;

	if (comp->type == TCAP_REJECT) {
		ber_put_number(w, ROSE_PROBLEM + comp->problem_type, comp->problem, 1);
	} else if (comp->type != TCAP_RESULT || comp->parameter.len) {
		ber_put_raw(w, comp->parameter.data, comp->parameter.len);
		tcap_put_value(w, BER_INTEGER, BER_OID, &comp->code);
		if (comp->type == TCAP_RESULT)
			ber_wrap(w, BER_SEQUENCE, mark);
	}

	if (comp->flags & TCAP_C_LINKED)
		ber_put_integer(w, ROSE_LINKED_ID, comp->linked_id);
	if (comp->flags & TCAP_C_NO_ID)
		ber_wrap(w, BER_NULL, w->pos);
	else
		ber_put_integer(w, BER_INTEGER, comp->id);
	if (comp->flags & TCAP_C_NOT_LAST)
		tag = ROSE_RESULT_NOT_LAST;
	ber_wrap(w, tag, mark);
}
