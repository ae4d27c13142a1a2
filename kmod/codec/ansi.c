// SPDX-License-Identifier: GPL-2.0
/* The ANSI transaction and dialogue portions (T1.114.3). */

#include "ansi_component.h"

enum ansi_tag {
	ANSI_SECURITY_INTEGER	= 0x80,
	ANSI_SECURITY_OID	= 0x81,
	ANSI_CONFIDENTIALITY	= 0xa2,
	ANSI_TIDS		= 0xc7,
	ANSI_CAUSE		= 0xd7,
	ANSI_VERSION		= 0xda,
	ANSI_CONTEXT_INTEGER	= 0xdb,
	ANSI_CONTEXT_OID	= 0xdc,
	ANSI_UNI		= 0xe1,
	ANSI_QUERY		= 0xe2,	/* without permission is the next */
	ANSI_RESPONSE		= 0xe4,
	ANSI_CONVERSATION	= 0xe5,	/* likewise */
	ANSI_COMPONENTS		= 0xe8,
	ANSI_ABORT		= 0xf6,
	ANSI_ABORT_INFO		= 0xf8,
	ANSI_DIALOGUE		= 0xf9,
	ANSI_USER_INFO		= 0xfd,
};

/* T1.114-1996 and T1.114-2000. */
#define ANSI_VERSIONS	0x03

static const struct {
	u8 tag;
	u8 tid_octets;
	bool has_permission;
} ansi_packages[] = {
	[TCAP_PKG_UNKNOWN]	= {},
	[TCAP_PKG_UNI]		= { ANSI_UNI, 0 },
	[TCAP_PKG_BEGIN]	= { ANSI_QUERY, 4, true },
	[TCAP_PKG_CONTINUE]	= { ANSI_CONVERSATION, 8, true },
	[TCAP_PKG_END]		= { ANSI_RESPONSE, 4 },
	[TCAP_PKG_ABORT]	= { ANSI_ABORT, 4 },
};

static void ansi_set_package(struct tcap_pdu *pdu, u8 tag)
{
	static const u8 by_tag[] = {
		TCAP_PKG_UNI, TCAP_PKG_BEGIN, TCAP_PKG_BEGIN, TCAP_PKG_END,
		TCAP_PKG_CONTINUE, TCAP_PKG_CONTINUE,
	};

	if (tag >= ANSI_UNI && tag <= ANSI_CONVERSATION + 1) {
		pdu->type = by_tag[tag - ANSI_UNI];
		pdu->no_permission = tag != ansi_packages[pdu->type].tag;
	} else if (tag == ANSI_ABORT) {
		pdu->type = TCAP_PKG_ABORT;
	}
}

/* An element of the wrong size gives no IDs, for it is not known which it has. */
static bool ansi_get_tids(struct tcap_view value, struct tcap_pdu *pdu)
{
	struct tcap_tid *first = pdu->type >= TCAP_PKG_END ? &pdu->dtid : &pdu->otid;

	if (pdu->type == TCAP_PKG_UNKNOWN ? value.len != 4 && value.len != 8 :
					    value.len != ansi_packages[pdu->type].tid_octets)
		return false;
	if (value.len >= 4)
		*first = (struct tcap_tid){ tcap_get_be32(value.data), 4 };
	if (value.len == 8)
		pdu->dtid = (struct tcap_tid){ tcap_get_be32(value.data + 4), 4 };
	return true;
}

static bool ansi_get_abort_reason(struct ber_reader *r, struct tcap_pdu *pdu)
{
	struct tcap_view value;

	if (ber_take(r, ANSI_CAUSE, &value)) {
		if (value.len != 1)
			return false;
		pdu->has_cause = true;
		pdu->cause = value.data[0];
	} else if (!ber_take(r, ANSI_ABORT_INFO, &pdu->abort_info)) {
		ber_take(r, ANSI_ABORT_INFO & ~BER_CONSTRUCTED, &pdu->abort_info);
	}
	return true;
}

static enum tcap_fault ansi_decode(struct tcap_view msg, struct tcap_pdu *pdu)
{
	struct ber_reader r, field;
	enum tcap_fault fault;
	struct tcap_view tids;
	struct ber_element e;

	*pdu = (struct tcap_pdu){};
	ansi_set_package(pdu, msg.len ? msg.data[0] : 0);
	fault = tcap_open(msg, pdu, &r);

	/* A Unidirectional has no IDs, and some leave its empty element out. */
	if (pdu->type != TCAP_PKG_UNI || ber_at(&r, ANSI_TIDS)) {
		field = r;
		while (unlikely(!ber_at(&r, ANSI_TIDS)) && ber_next(&r, &e))
			fault = tcap_note_fault(pdu, e.start, fault, TCAP_FAULT_INCORRECT);
		if (!ber_take(&r, ANSI_TIDS, &tids) || !ansi_get_tids(tids, pdu))
			return tcap_note_fault(pdu, field.pos, fault, tcap_fault_at(field));
	}

	ber_take(&r, ANSI_DIALOGUE, &pdu->dialogue);
	field = r;
	if (pdu->type != TCAP_PKG_ABORT)
		ber_take(&r, ANSI_COMPONENTS, &pdu->components);
	else if (!ansi_get_abort_reason(&r, pdu))
		return tcap_note_fault(pdu, field.pos, fault, TCAP_FAULT_INCORRECT);

	if (unlikely(!ber_done(&r)))
		return tcap_note_fault(pdu, r.pos, fault,
				       tcap_fault_at(r) == TCAP_FAULT_MALFORMED ?
				       TCAP_FAULT_MALFORMED : tcap_surplus_fault(pdu));
	if (pdu->type == TCAP_PKG_UNI && !pdu->components.data)
		return tcap_note_fault(pdu, r.pos, fault, TCAP_FAULT_INCORRECT);
	if (pdu->type == TCAP_PKG_END)
		pdu->has_cause = ansi_get_transaction_problem(pdu->components, &pdu->cause);
	return fault;
}

static __always_inline bool ansi_get_value(struct ber_reader *r, u8 integer_tag,
					   u8 oid_tag, struct tcap_value *result)
{
	struct tcap_view value;

	if (ber_take(r, integer_tag, &value))
		return tcap_get_integer(value, result);
	if (ber_take(r, oid_tag, &value))
		return tcap_get_oid(value, result);
	return true;
}

static bool ansi_are_externals(struct tcap_view user_info)
{
	struct ber_reader r = ber_reader(user_info);
	struct tcap_view external;

	while (ber_take(&r, BER_EXTERNAL, &external))
		;
	return ber_done(&r);
}

static enum tcap_fault ansi_decode_portion(struct tcap_view contents,
					   struct tcap_portion *portion)
{
	struct ber_reader r = ber_reader(contents);
	struct tcap_view version;
	struct ber_element e;

	*portion = (struct tcap_portion){ .apdu = TCAP_APDU_ANSI };
	if (!ber_take(&r, ANSI_VERSION, &version))
		portion->no_version = true;
	else if (version.len == 1)
		portion->foreign_version = !(version.data[0] & ANSI_VERSIONS);
	else
		return TCAP_FAULT_INCORRECT;

	if (!ansi_get_value(&r, ANSI_CONTEXT_INTEGER, ANSI_CONTEXT_OID, &portion->context))
		return TCAP_FAULT_INCORRECT;
	if (ber_take(&r, ANSI_USER_INFO, &portion->user_info))
		portion->bad_user_info = !ansi_are_externals(portion->user_info);
	if (!ansi_get_value(&r, ANSI_SECURITY_INTEGER, ANSI_SECURITY_OID, &portion->security))
		return TCAP_FAULT_INCORRECT;
	ber_take(&r, ANSI_CONFIDENTIALITY, &portion->confidentiality);

	if (ber_done(&r))
		return TCAP_FAULT_NONE;
	return ber_next(&r, &e) ? TCAP_FAULT_UNRECOGNIZED : TCAP_FAULT_MALFORMED;
}

static void ansi_put_portion(struct ber_writer *w, const struct tcap_portion *portion)
{
	const u8 *mark = w->pos;

	if (portion->confidentiality.data)
		ber_put(w, ANSI_CONFIDENTIALITY, portion->confidentiality);
	tcap_put_value(w, ANSI_SECURITY_INTEGER, ANSI_SECURITY_OID, &portion->security);
	if (portion->user_info.data)
		ber_put(w, ANSI_USER_INFO, portion->user_info);
	tcap_put_value(w, ANSI_CONTEXT_INTEGER, ANSI_CONTEXT_OID, &portion->context);
	if (!portion->no_version)
		ber_put_number(w, ANSI_VERSION, ANSI_VERSIONS, 1);
	ber_wrap(w, ANSI_DIALOGUE, mark);
}

static void ansi_put_tids(struct ber_writer *w, const struct tcap_pdu *pdu)
{
	const u8 *mark = w->pos;

	if (pdu->type >= TCAP_PKG_CONTINUE && ber_reserve(w, 4))
		tcap_put_be32(w->pos, pdu->dtid.value);
	if (ansi_packages[pdu->type].has_permission && ber_reserve(w, 4))
		tcap_put_be32(w->pos, pdu->otid.value);
	ber_wrap(w, ANSI_TIDS, mark);
}

/* Octets that are no BER go in the primitive form of the older editions. */
static u8 ansi_abort_info_tag(struct tcap_view info)
{
	struct ber_reader r;

	if (!info.len)
		return ANSI_ABORT_INFO;
	for (r = ber_reader(info); !ber_done(&r);) {
		if (!ber_step(&r).data)
			return ANSI_ABORT_INFO & ~BER_CONSTRUCTED;
	}
	return ANSI_ABORT_INFO;
}

static void ansi_encode(struct ber_writer *w, const u8 *mark, const struct tcap_pdu *pdu,
			const struct tcap_portion *portion)
{
	if (pdu->type != TCAP_PKG_ABORT)
		ber_wrap(w, ANSI_COMPONENTS, mark);
	else if (pdu->has_cause)
		ber_put_number(w, ANSI_CAUSE, pdu->cause, 1);
	else
		ber_put(w, ansi_abort_info_tag(pdu->abort_info), pdu->abort_info);
	if (portion->apdu)
		ansi_put_portion(w, portion);
	ansi_put_tids(w, pdu);
	ber_wrap(w, ansi_packages[pdu->type].tag +
		    (ansi_packages[pdu->type].has_permission && pdu->no_permission), mark);
}

const struct tcap_syntax tcap_ansi_syntax = {
	.decode			= ansi_decode,
	.decode_portion		= ansi_decode_portion,
	.decode_component	= ansi_decode_component,
	.encode_component	= ansi_encode_component,
	.encode			= ansi_encode,
};
