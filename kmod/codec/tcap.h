/* SPDX-License-Identifier: GPL-2.0 */
/* A TCAP message as both variants see it, and the wire format of each. */
#ifndef TCAP_CODEC_TCAP_H
#define TCAP_CODEC_TCAP_H

#include <linux/tcap.h>

#include "ber.h"

/* An operation code, error code or context. */
struct tcap_value {
	const u8 *oid;
	s32 number;
	u8 form;		/* enum tcap_code_form */
	u8 oid_len;
};

static inline bool tcap_get_oid(struct tcap_view view, struct tcap_value *value)
{
	if (!view.len || view.len > TCAP_OID_MAX)
		return false;
	value->form = TCAP_CODE_OID;
	value->oid = view.data;
	value->oid_len = view.len;
	return true;
}

static inline bool tcap_get_integer(struct tcap_view view, struct tcap_value *value)
{
	if (!ber_get_integer(view, &value->number))
		return false;
	value->form = TCAP_CODE_INTEGER;
	return true;
}

/* Writes nothing for a value that is neither an integer nor an OID. */
static __always_inline void tcap_put_value(struct ber_writer *w, u8 integer_tag, u8 oid_tag,
					   const struct tcap_value *value)
{
	if (value->form == TCAP_CODE_INTEGER)
		ber_put_integer(w, integer_tag, value->number);
	else if (value->form == TCAP_CODE_OID)
		ber_put(w, oid_tag, (struct tcap_view){ value->oid, value->oid_len });
}

/* A transaction ID; @len is 0 if it is absent or cannot be derived. */
struct tcap_tid {
	u32 value;
	u8 len;
};

enum tcap_package {
	TCAP_PKG_UNKNOWN,
	TCAP_PKG_UNI,
	TCAP_PKG_BEGIN,
	TCAP_PKG_CONTINUE,
	TCAP_PKG_END,
	TCAP_PKG_ABORT,
};

/* The kinds of fault that both variants tell apart, at every level. */
enum tcap_fault {
	TCAP_FAULT_NONE,
	TCAP_FAULT_UNRECOGNIZED,	/* an unknown type */
	TCAP_FAULT_INCORRECT,		/* good BER, but not the syntax */
	TCAP_FAULT_MALFORMED,		/* bad BER */
	__TCAP_FAULT_CNT
};

/* The transaction portion. The views are the contents of their elements. */
struct tcap_pdu {
	struct tcap_view dialogue;
	struct tcap_view components;
	struct tcap_view abort_info;	/* ANSI */
	const u8 *fault_at;
	struct tcap_tid otid;
	struct tcap_tid dtid;
	u8 type;			/* enum tcap_package */
	u8 cause;
	bool has_cause;
	bool no_permission;		/* ANSI */
};

enum tcap_apdu {
	TCAP_APDU_NONE,		/* no dialogue portion */
	TCAP_APDU_AARQ,
	TCAP_APDU_AARE,
	TCAP_APDU_ABRT,
	TCAP_APDU_AUDT,
	TCAP_APDU_USER,		/* ITU: one EXTERNAL of the user's own syntax */
	TCAP_APDU_ANSI,		/* ANSI has a single form */
};

/* Q.773 4.2.3: the diagnostics of an AARE. */
enum tcap_diagnostic {
	TCAP_DIAG_NULL,
	TCAP_DIAG_NO_REASON,
	TCAP_DIAG_UNSUPPORTED,	/* user: the context; provider: the version */
};

/* The dialogue portion. */
struct tcap_portion {
	struct tcap_value context;
	struct tcap_value security;		/* ANSI */
	struct tcap_view user_info;		/* whole EXTERNALs */
	struct tcap_view confidentiality;	/* ANSI */
	u8 apdu;				/* enum tcap_apdu */
	u8 diagnostic;				/* AARE */
	bool rejected;				/* AARE */
	bool by_provider;			/* AARE, ABRT */
	bool no_version;			/* the field is left out */
	bool foreign_version;			/* offers none of ours */
	bool bad_user_info;
};

/* A component. After a fault only @type, @id and TCAP_C_NO_ID are reliable. */
struct tcap_comp {
	struct tcap_value code;
	struct tcap_view parameter;	/* the whole element */
	s16 id;
	s16 linked_id;
	u16 flags;			/* enum tcap_component_flags */
	u8 type;			/* enum tcap_rec_type; 0 if unknown */
	u8 problem_type;
	u8 problem;
};

/**
 * struct tcap_syntax - a variant's wire format
 * @decode: reads the transaction portion, and what IDs it can of a faulty one
 * @decode_portion: reads &tcap_pdu.dialogue
 * @decode_component: reads the next component of &tcap_pdu.components
 * @encode_component: writes a component; the last of a message goes first
 * @encode: writes the rest of the message in front of the components, which
 *	reach from the writer's position to @mark. The views of @pdu are not
 *	used, but for @abort_info.
 */
struct tcap_syntax {
	enum tcap_fault (*decode)(struct tcap_view msg, struct tcap_pdu *pdu);
	enum tcap_fault (*decode_portion)(struct tcap_view contents,
					  struct tcap_portion *portion);
	enum tcap_fault (*decode_component)(struct ber_reader *r,
					    struct tcap_comp *comp);
	void (*encode_component)(struct ber_writer *w, const struct tcap_comp *comp);
	void (*encode)(struct ber_writer *w, const u8 *mark,
		       const struct tcap_pdu *pdu, const struct tcap_portion *portion);
};

extern const struct tcap_syntax tcap_itu_syntax;
extern const struct tcap_syntax tcap_ansi_syntax;

/* Remembers the first fault of a message, which decides the P-Abort cause. */
static inline enum tcap_fault tcap_note_fault(struct tcap_pdu *pdu, const u8 *at,
					      enum tcap_fault first,
					      enum tcap_fault fault)
{
	if (first)
		return first;
	pdu->fault_at = at;
	return fault;
}

/* The contents of a message, or what there is of them if its length is wrong. */
static inline enum tcap_fault tcap_open(struct tcap_view msg, struct tcap_pdu *pdu,
					struct ber_reader *contents)
{
	struct ber_reader r = ber_reader(msg);
	enum tcap_fault fault = TCAP_FAULT_NONE;
	struct ber_element e;

	if (unlikely(pdu->type == TCAP_PKG_UNKNOWN))
		fault = tcap_note_fault(pdu, msg.data, fault, TCAP_FAULT_UNRECOGNIZED);
	if (unlikely(!ber_next(&r, &e) || !ber_done(&r))) {
		fault = tcap_note_fault(pdu, r.pos, fault, TCAP_FAULT_MALFORMED);
		e.value = ber_salvage(msg.data, r.end);
	}
	*contents = ber_reader(e.value);
	return fault;
}

/* Why the element at @r was not the one expected. */
static inline enum tcap_fault tcap_fault_at(struct ber_reader r)
{
	struct ber_element e;

	return ber_done(&r) || ber_next(&r, &e) ? TCAP_FAULT_INCORRECT :
						  TCAP_FAULT_MALFORMED;
}

/* Why something follows the components: their length may have been too short. */
static inline enum tcap_fault tcap_surplus_fault(const struct tcap_pdu *pdu)
{
	struct ber_element e;
	struct ber_reader r;

	if (!pdu->components.data)
		return TCAP_FAULT_INCORRECT;
	r = ber_reader(pdu->components);
	while (ber_next(&r, &e))
		;
	return pdu->components.len && ber_done(&r) ? TCAP_FAULT_INCORRECT :
						     TCAP_FAULT_MALFORMED;
}

/* What is left of a component must be its parameter, or nothing. */
static __always_inline enum tcap_fault tcap_get_parameter(struct ber_reader r,
							  struct tcap_comp *comp)
{
	struct ber_element e;

	if (ber_done(&r))
		return TCAP_FAULT_NONE;
	if (!ber_next(&r, &e))
		return TCAP_FAULT_MALFORMED;
	comp->parameter = tcap_view(e.start, r.pos);
	return ber_done(&r) ? TCAP_FAULT_NONE : tcap_fault_at(r);
}

#endif
