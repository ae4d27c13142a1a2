// SPDX-License-Identifier: GPL-2.0
/* The ITU dialogue portion: one EXTERNAL, mostly with a dialogue APDU in it. */

#include "itu_portion.h"

enum external_tag {
	EXTERNAL_SINGLE		= 0xa0,
	EXTERNAL_OCTETS		= 0x81,
	EXTERNAL_BITS		= 0x82,
};

enum apdu_tag {
	APDU_AARQ		= 0x60,	/* and AUDT */
	APDU_AARE		= 0x61,
	APDU_ABRT		= 0x64,

	APDU_VERSION		= 0x80,
	APDU_ABORT_SOURCE	= 0x80,
	APDU_CONTEXT		= 0xa1,
	APDU_RESULT		= 0xa2,
	APDU_DIAGNOSTIC		= 0xa3,
	APDU_BY_USER		= 0xa1,
	APDU_BY_PROVIDER	= 0xa2,
	APDU_USER_INFO		= 0xbe,
};

#define VERSION_1	0x80

/* The elements that name the two abstract syntaxes, 0.0.17.773.1.{1,2}.1. */
static const u8 structured_id[] = { BER_OID, 7, 0, 0x11, 0x86, 0x05, 1, 1, 1 };
static const u8 unstructured_id[] = { BER_OID, 7, 0, 0x11, 0x86, 0x05, 1, 2, 1 };

/*
 * Nearly every AARQ and AARE starts like this: short lengths, the usual
 * encoding and version 1. Only the lengths and the APDU's tag differ.
 */
struct plain_head {
	u8 external;
	u8 external_len;
	u8 syntax[sizeof(structured_id)];
	u8 encoding;
	u8 encoding_len;
	u8 apdu;
	u8 apdu_len;
	u8 version[4];
	u8 context;
	u8 context_len;
	u8 oid;
	u8 oid_len;
};

#define PLAIN_SIZE_MAX		(2 + 0x7f)
/* In a portion of @size octets, the value of this length field. */
#define PLAIN_LENGTH(size, field) ((size) - offsetof(struct plain_head, field) - 1)

static const u8 version_1[] = { APDU_VERSION, 2, 7, VERSION_1 };
static const u8 accepted[] = {
	APDU_RESULT, 3, BER_INTEGER, 1, 0, APDU_DIAGNOSTIC, 5, APDU_BY_USER, 3, BER_INTEGER, 1, 0,
};

static __always_inline bool is_syntax(struct tcap_view oid, const u8 *id)
{
	return oid.len == 7 && tcap_same(oid.data, id + 2, 7);
}

/* Q.773 wants the direct reference, and forbids the indirect one. */
static __always_inline bool get_external(struct ber_reader *outer,
					 struct tcap_view *syntax,
					 struct ber_element *encoding)
{
	struct tcap_view contents, descriptor;
	struct ber_reader r;

	if (!ber_take(outer, BER_EXTERNAL, &contents))
		return false;
	r = ber_reader(contents);
	if (!ber_take(&r, BER_OID, syntax) || !syntax->len)
		return false;
	ber_take(&r, BER_DESCRIPTOR, &descriptor);
	if (!ber_next(&r, encoding) || !ber_done(&r))
		return false;
	return encoding->tag == EXTERNAL_SINGLE ||
	       (encoding->tag & ~BER_CONSTRUCTED) == EXTERNAL_OCTETS ||
	       (encoding->tag & ~BER_CONSTRUCTED) == EXTERNAL_BITS;
}

static bool are_externals(struct tcap_view user_info)
{
	struct ber_reader r = ber_reader(user_info);
	struct ber_element encoding;
	struct tcap_view syntax;

	while (!ber_done(&r)) {
		if (!get_external(&r, &syntax, &encoding))
			return false;
	}
	return true;
}

/* Each of the three encodings can hold an APDU, if it is in one piece. */
static bool get_apdu(const struct ber_element *encoding, struct ber_element *apdu)
{
	struct ber_reader r = ber_reader(encoding->value);

	if (unlikely(encoding->tag == EXTERNAL_BITS)) {
		if (!ber_at(&r, 0))
			return false;
		r.pos++;
	} else if (encoding->tag != EXTERNAL_SINGLE && encoding->tag != EXTERNAL_OCTETS) {
		return false;
	}
	return ber_next(&r, apdu) && ber_done(&r);
}

static __always_inline bool get_version_and_context(struct ber_reader *r,
						    struct tcap_portion *portion)
{
	struct tcap_view value;

	if (ber_take(r, APDU_VERSION, &value)) {
		if (!value.len || value.data[0] > 7)
			return false;
		portion->foreign_version = value.len < 2 || !(value.data[1] & VERSION_1);
	} else {
		portion->no_version = true;
	}
	return ber_take(r, APDU_CONTEXT, &value) && ber_only(value, BER_OID, &value) &&
	       tcap_get_oid(value, &portion->context);
}

static __always_inline bool get_small_integer(struct tcap_view view, u8 *number)
{
	if (!ber_only(view, BER_INTEGER, &view) || view.len != 1)
		return false;
	*number = view.data[0];
	return true;
}

static __always_inline bool get_outcome(struct ber_reader *r,
					struct tcap_portion *portion)
{
	struct tcap_view value;
	u8 result;

	if (!ber_take(r, APDU_RESULT, &value) || !get_small_integer(value, &result) ||
	    result > 1 || !ber_take(r, APDU_DIAGNOSTIC, &value) || !value.len)
		return false;
	portion->rejected = result;
	portion->by_provider = value.data[0] == APDU_BY_PROVIDER;
	return ber_only(value, portion->by_provider ? APDU_BY_PROVIDER : APDU_BY_USER,
			&value) && get_small_integer(value, &portion->diagnostic);
}

static __always_inline bool get_abort_source(struct ber_reader *r,
					     struct tcap_portion *portion)
{
	struct tcap_view value;

	if (!ber_take(r, APDU_ABORT_SOURCE, &value) || value.len != 1 || value.data[0] > 1)
		return false;
	portion->by_provider = value.data[0];
	return true;
}

static bool get_fields(struct tcap_view fields, struct tcap_portion *portion)
{
	struct ber_reader r = ber_reader(fields);

	if (portion->apdu == TCAP_APDU_ABRT ? !get_abort_source(&r, portion) :
					      !get_version_and_context(&r, portion))
		return false;
	if (portion->apdu == TCAP_APDU_AARE && !get_outcome(&r, portion))
		return false;
	if (ber_take(&r, APDU_USER_INFO, &portion->user_info))
		portion->bad_user_info = !are_externals(portion->user_info);
	return ber_done(&r);
}

static noinline enum tcap_fault decode_any(struct tcap_view contents,
					   struct tcap_portion *portion)
{
	struct ber_reader r = ber_reader(contents);
	struct ber_element encoding, apdu;
	struct tcap_view syntax;
	bool structured;

	*portion = (struct tcap_portion){};
	if (!get_external(&r, &syntax, &encoding) || !ber_done(&r))
		return TCAP_FAULT_INCORRECT;

	structured = is_syntax(syntax, structured_id);
	if (!structured && !is_syntax(syntax, unstructured_id)) {
		portion->apdu = TCAP_APDU_USER;
		portion->user_info = contents;
		return TCAP_FAULT_NONE;
	}

	if (!get_apdu(&encoding, &apdu))
		return TCAP_FAULT_MALFORMED;
	if (apdu.tag == APDU_AARQ)
		portion->apdu = structured ? TCAP_APDU_AARQ : TCAP_APDU_AUDT;
	else if (apdu.tag == APDU_AARE && structured)
		portion->apdu = TCAP_APDU_AARE;
	else if (apdu.tag == APDU_ABRT && structured)
		portion->apdu = TCAP_APDU_ABRT;
	else
		return TCAP_FAULT_UNRECOGNIZED;
	return get_fields(apdu.value, portion) ? TCAP_FAULT_NONE : TCAP_FAULT_INCORRECT;
}

static __always_inline bool is_plain(const struct plain_head *head, u32 size)
{
	return size > sizeof(*head) && size <= PLAIN_SIZE_MAX &&
	       head->external == BER_EXTERNAL &&
	       head->external_len == PLAIN_LENGTH(size, external_len) &&
	       tcap_same(head->syntax, structured_id, sizeof(structured_id)) &&
	       head->encoding == EXTERNAL_SINGLE &&
	       head->encoding_len == PLAIN_LENGTH(size, encoding_len) &&
	       (head->apdu == APDU_AARQ || head->apdu == APDU_AARE) &&
	       head->apdu_len == PLAIN_LENGTH(size, apdu_len) &&
	       tcap_same(head->version, version_1, sizeof(version_1)) &&
	       head->context == APDU_CONTEXT && head->context_len == 2 + head->oid_len &&
	       head->oid == BER_OID && head->oid_len <= PLAIN_LENGTH(size, oid_len);
}

enum tcap_fault itu_decode_portion(struct tcap_view contents,
				   struct tcap_portion *portion)
{
	const struct plain_head *head = (const struct plain_head *)contents.data;
	struct ber_reader r = ber_reader(contents);

	if (!is_plain(head, contents.len))
		return decode_any(contents, portion);
	r.pos += sizeof(*head) + head->oid_len;
	if (head->apdu == APDU_AARE) {
		if (r.end - r.pos < (int)sizeof(accepted) ||
		    !tcap_same(r.pos, accepted, sizeof(accepted)))
			return decode_any(contents, portion);
		r.pos += sizeof(accepted);
	}

	*portion = (struct tcap_portion){ .apdu = TCAP_APDU_AARQ + (head->apdu - APDU_AARQ) };
	if (ber_take(&r, APDU_USER_INFO, &portion->user_info))
		portion->bad_user_info = !are_externals(portion->user_info);
	if (!ber_done(&r) ||
	    !tcap_get_oid((struct tcap_view){ (const u8 *)(head + 1), head->oid_len },
			  &portion->context))
		return decode_any(contents, portion);
	return TCAP_FAULT_NONE;
}

static void put_outcome(struct ber_writer *w, const struct tcap_portion *portion)
{
	const u8 fields[] = {
		APDU_RESULT, 3, BER_INTEGER, 1, portion->rejected,
		APDU_DIAGNOSTIC, 5, portion->by_provider ? APDU_BY_PROVIDER : APDU_BY_USER,
		3, BER_INTEGER, 1, portion->diagnostic,
	};

	ber_put_raw(w, fields, sizeof(fields));
}

static void put_apdu(struct ber_writer *w, const struct tcap_portion *portion)
{
	const u8 *mark = w->pos, *context;

	if (portion->user_info.data)
		ber_put(w, APDU_USER_INFO, portion->user_info);
	if (portion->apdu == TCAP_APDU_ABRT) {
		ber_put_number(w, APDU_ABORT_SOURCE, portion->by_provider, 1);
		ber_wrap(w, APDU_ABRT, mark);
		return;
	}

	if (portion->apdu == TCAP_APDU_AARE)
		put_outcome(w, portion);
	context = w->pos;
	tcap_put_value(w, BER_INTEGER, BER_OID, &portion->context);
	ber_wrap(w, APDU_CONTEXT, context);
	if (!portion->no_version)
		ber_put_raw(w, version_1, sizeof(version_1));
	ber_wrap(w, portion->apdu == TCAP_APDU_AARE ? APDU_AARE : APDU_AARQ, mark);
}

static noinline void encode_any(struct ber_writer *w, const struct tcap_portion *portion)
{
	const u8 *mark = w->pos;

	if (portion->apdu == TCAP_APDU_USER) {
		ber_put_raw(w, portion->user_info.data, portion->user_info.len);
		return;
	}
	put_apdu(w, portion);
	ber_wrap(w, EXTERNAL_SINGLE, mark);
	ber_put_raw(w, portion->apdu == TCAP_APDU_AUDT ? unstructured_id : structured_id,
		    sizeof(structured_id));
	ber_wrap(w, BER_EXTERNAL, mark);
}

/* Writes the contents of the dialogue portion. */
void itu_encode_portion(struct ber_writer *w, const struct tcap_portion *portion)
{
	bool aare = portion->apdu == TCAP_APDU_AARE;
	u8 oid_len = portion->context.oid_len;
	size_t size = sizeof(struct plain_head) + oid_len + (aare ? sizeof(accepted) : 0);
	struct plain_head *head;

	if ((!aare && portion->apdu != TCAP_APDU_AARQ) || portion->user_info.data ||
	    portion->context.form != TCAP_CODE_OID || portion->no_version || portion->rejected ||
	    portion->by_provider || portion->diagnostic) {
		encode_any(w, portion);
		return;
	}
	if (!ber_reserve(w, size))
		return;

	head = (struct plain_head *)w->pos;
	head->external = BER_EXTERNAL;
	head->external_len = PLAIN_LENGTH(size, external_len);
	memcpy(head->syntax, structured_id, sizeof(structured_id));
	head->encoding = EXTERNAL_SINGLE;
	head->encoding_len = PLAIN_LENGTH(size, encoding_len);
	head->apdu = aare ? APDU_AARE : APDU_AARQ;
	head->apdu_len = PLAIN_LENGTH(size, apdu_len);
	memcpy(head->version, version_1, sizeof(version_1));
	head->context = APDU_CONTEXT;
	head->context_len = 2 + oid_len;
	head->oid = BER_OID;
	head->oid_len = oid_len;
	if (aare)
		memcpy((u8 *)(head + 1) + oid_len, accepted, sizeof(accepted));
	tcap_copy_short((u8 *)(head + 1), portion->context.oid, oid_len);
}
