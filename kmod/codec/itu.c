// SPDX-License-Identifier: GPL-2.0
/* The ITU transaction portion (Q.773 4.2.1). */

#include "itu_portion.h"
#include "rose.h"

enum itu_tag {
	ITU_OTID	= 0x48,
	ITU_DTID	= 0x49,
	ITU_CAUSE	= 0x4a,
	ITU_UNI		= 0x61,
	ITU_BEGIN	= 0x62,
	ITU_END		= 0x64,
	ITU_CONTINUE	= 0x65,
	ITU_ABORT	= 0x67,
	ITU_DIALOGUE	= 0x6b,
	ITU_COMPONENTS	= 0x6c,
};

/* In the order in which they must appear. */
enum itu_field {
	HAS_OTID	= BIT(0),
	HAS_DTID	= BIT(1),
	HAS_CAUSE	= BIT(2),
	HAS_DIALOGUE	= BIT(3),
	HAS_COMPONENTS	= BIT(4),
	HAS_OTHER	= BIT(5),
};

static const struct {
	u8 tag;
	u8 required;
	u8 optional;
} itu_packages[] = {
	[TCAP_PKG_UNKNOWN]  = {},
	[TCAP_PKG_UNI]	    = { ITU_UNI, HAS_COMPONENTS, HAS_DIALOGUE },
	[TCAP_PKG_BEGIN]    = { ITU_BEGIN, HAS_OTID, HAS_DIALOGUE | HAS_COMPONENTS },
	[TCAP_PKG_CONTINUE] = { ITU_CONTINUE, HAS_OTID | HAS_DTID,
				HAS_DIALOGUE | HAS_COMPONENTS },
	[TCAP_PKG_END]	    = { ITU_END, HAS_DTID, HAS_DIALOGUE | HAS_COMPONENTS },
	[TCAP_PKG_ABORT]    = { ITU_ABORT, HAS_DTID, HAS_CAUSE | HAS_DIALOGUE },
};

static __always_inline enum tcap_package itu_package(struct tcap_view msg)
{
	static const u8 by_tag[] = {
		[0]			 = TCAP_PKG_UNI,
		[ITU_BEGIN - ITU_UNI]	 = TCAP_PKG_BEGIN,
		[ITU_END - ITU_UNI]	 = TCAP_PKG_END,
		[ITU_CONTINUE - ITU_UNI] = TCAP_PKG_CONTINUE,
		[ITU_ABORT - ITU_UNI]	 = TCAP_PKG_ABORT,
	};

	if (!msg.len || msg.data[0] < ITU_UNI || msg.data[0] > ITU_ABORT)
		return TCAP_PKG_UNKNOWN;
	return by_tag[msg.data[0] - ITU_UNI];
}

/* Of two IDs the first counts. */
static __always_inline bool itu_get_tid(struct tcap_view value, struct tcap_tid *tid)
{
	if (tid->len || value.len < 1 || value.len > 4)
		return false;
	tid->value = likely(value.len == 4) ? tcap_get_be32(value.data) :
					      tcap_get_be(value.data, value.len);
	tid->len = value.len;
	return true;
}

static __always_inline enum itu_field itu_get_field(const struct ber_element *e,
						    struct tcap_pdu *pdu)
{
	switch (e->tag) {
	case ITU_OTID:
		return itu_get_tid(e->value, &pdu->otid) ? HAS_OTID : HAS_OTHER;
	case ITU_DTID:
		return itu_get_tid(e->value, &pdu->dtid) ? HAS_DTID : HAS_OTHER;
	case ITU_CAUSE:
		if (e->value.len != 1)
			return HAS_OTHER;
		pdu->has_cause = true;
		pdu->cause = e->value.data[0];
		return HAS_CAUSE;
	case ITU_DIALOGUE:
		pdu->dialogue = e->value;
		return pdu->has_cause ? HAS_OTHER : HAS_DIALOGUE;
	case ITU_COMPONENTS:
		pdu->components = e->value;
		return HAS_COMPONENTS;
	default:
		return HAS_OTHER;
	}
}

static noinline enum tcap_fault itu_decode_any(struct tcap_view msg, struct tcap_pdu *pdu)
{
	unsigned int seen = 0, required, allowed, field;
	enum tcap_fault fault;
	struct ber_element e;
	struct ber_reader r;

	*pdu = (struct tcap_pdu){ .type = itu_package(msg) };
	required = itu_packages[pdu->type].required;
	allowed = itu_packages[pdu->type].optional | required;
	fault = tcap_open(msg, pdu, &r);

	while (!ber_done(&r)) {
		if (unlikely(!ber_next(&r, &e)))
			return tcap_note_fault(pdu, r.pos, fault, TCAP_FAULT_MALFORMED);
		field = itu_get_field(&e, pdu);
		if (unlikely(!(field & allowed) || field <= seen))
			fault = fault ?: tcap_note_fault(pdu, e.start, fault,
							 tcap_surplus_fault(pdu));
		seen |= field;
	}
	if (unlikely(required & ~seen))
		fault = tcap_note_fault(pdu, r.pos, fault, TCAP_FAULT_INCORRECT);
	return fault;
}

static __always_inline bool itu_take_long_tid(struct ber_reader *r, u8 tag, struct tcap_tid *tid)
{
	if (r->end - r->pos < 6 || r->pos[0] != tag || r->pos[1] != 4)
		return false;
	tid->value = tcap_get_be32(r->pos + 2);
	tid->len = 4;
	r->pos += 6;
	return true;
}

/* A sound Begin, Continue or End with IDs of four octets needs no search for faults. */
static enum tcap_fault itu_decode(struct tcap_view msg, struct tcap_pdu *pdu)
{
	enum tcap_package type = itu_package(msg);
	struct ber_reader r = ber_reader(msg);
	struct ber_element e;

	if (type < TCAP_PKG_BEGIN || type > TCAP_PKG_END || !ber_next(&r, &e) || !ber_done(&r))
		return itu_decode_any(msg, pdu);
	*pdu = (struct tcap_pdu){ .type = type };
	r = ber_reader(e.value);
	if ((type != TCAP_PKG_END && !itu_take_long_tid(&r, ITU_OTID, &pdu->otid)) ||
	    (type != TCAP_PKG_BEGIN && !itu_take_long_tid(&r, ITU_DTID, &pdu->dtid)))
		return itu_decode_any(msg, pdu);
	ber_take(&r, ITU_DIALOGUE, &pdu->dialogue);
	ber_take(&r, ITU_COMPONENTS, &pdu->components);
	return likely(ber_done(&r)) ? TCAP_FAULT_NONE : itu_decode_any(msg, pdu);
}

static __always_inline void itu_put_tid(struct ber_writer *w, u8 tag, struct tcap_tid tid)
{
	if (unlikely(tid.len != 4)) {
		ber_put_number(w, tag, tid.value, tid.len);
	} else if (ber_reserve(w, 6)) {
		u8 *pos = w->pos;

		pos[0] = tag;
		pos[1] = 4;
		tcap_put_be32(pos + 2, tid.value);
	}
}

static void itu_encode(struct ber_writer *w, const u8 *mark, const struct tcap_pdu *pdu,
		       const struct tcap_portion *portion)
{
	const u8 *dialogue;

	if (w->pos != mark)
		ber_wrap(w, ITU_COMPONENTS, mark);
	if (pdu->has_cause) {
		ber_put_number(w, ITU_CAUSE, pdu->cause, 1);
	} else if (portion->apdu) {
		dialogue = w->pos;
		itu_encode_portion(w, portion);
		ber_wrap(w, ITU_DIALOGUE, dialogue);
	}
	if (itu_packages[pdu->type].required & HAS_DTID)
		itu_put_tid(w, ITU_DTID, pdu->dtid);
	if (itu_packages[pdu->type].required & HAS_OTID)
		itu_put_tid(w, ITU_OTID, pdu->otid);
	ber_wrap(w, itu_packages[pdu->type].tag, mark);
}

const struct tcap_syntax tcap_itu_syntax = {
	.decode			= itu_decode,
	.decode_portion		= itu_decode_portion,
	.decode_component	= rose_decode_tcap,
	.encode_component	= rose_encode,
	.encode			= itu_encode,
};
