// SPDX-License-Identifier: GPL-2.0
/* The Facility element: ETS 300 239 11.3.3. */

#include "facility.h"

enum facility_tag {
	TAG_EXTENSION		= 0xaa,
	TAG_SOURCE		= 0x80,
	TAG_SOURCE_ADDRESS	= 0xa1,
	TAG_DESTINATION		= 0x82,
	TAG_DESTINATION_ADDRESS	= 0xa3,
	TAG_INTERPRETATION	= 0x8b,
	TAG_NETWORK_PROFILE	= 0x92,
};

enum party_number_tag {
	TAG_NUMERIC_STRING	= 0x12,
	TAG_ENUMERATED		= 0x0a,
	TAG_UNKNOWN_NUMBER	= 0x80,
	TAG_PUBLIC_NUMBER	= 0xa1,
	TAG_NSAP_NUMBER		= 0x82,
	TAG_DATA_NUMBER		= 0x83,
	TAG_TELEX_NUMBER	= 0x84,
	TAG_PRIVATE_NUMBER	= 0xa5,
	TAG_NATIONAL_NUMBER	= 0x88,
};

static const u8 interpretation_codes[] = {
	[QSIG_UNKNOWN_DISCARD]	= 0,
	[QSIG_UNKNOWN_CLEAR]	= 1,
	[QSIG_UNKNOWN_REJECT]	= 2,
};

static bool party_number_digits(struct tcap_view number, struct tcap_view *digits)
{
	struct ber_reader r = ber_reader(number);
	struct tcap_view type;
	struct ber_element e;

	if (!ber_next(&r, &e) || !ber_done(&r))
		return false;
	switch (e.tag) {
	case TAG_PUBLIC_NUMBER:
	case TAG_PRIVATE_NUMBER:
		r = ber_reader(e.value);
		if (!ber_take(&r, TAG_ENUMERATED, &type) ||
		    !ber_take(&r, TAG_NUMERIC_STRING, digits) || !ber_done(&r))
			return false;
		break;
	case TAG_UNKNOWN_NUMBER:
	case TAG_NSAP_NUMBER:
	case TAG_DATA_NUMBER:
	case TAG_TELEX_NUMBER:
	case TAG_NATIONAL_NUMBER:
		*digits = e.value;
		break;
	default:
		return false;
	}
	return digits->len && digits->len <= QSIG_DIGITS_MAX;
}

static bool take_integer(struct ber_reader *r, u8 tag, s32 *number)
{
	struct tcap_view value;

	return ber_take(r, tag, &value) && ber_get_integer(value, number);
}

static bool take_entity(struct ber_reader *r, u8 tag, u8 address_tag, struct entity *entity)
{
	struct tcap_view address, digits;
	s32 type;

	if (!take_integer(r, tag, &type) || (type != ENTITY_END && type != ENTITY_ANY))
		return false;
	entity->type = type;
	if (!ber_take(r, address_tag, &address))
		return true;
	if (address.len > PARTY_NUMBER_MAX || !party_number_digits(address, &digits))
		return false;
	memcpy(entity->address, address.data, address.len);
	entity->address_len = address.len;
	return true;
}

bool facility_parse_extension(struct tcap_view contents, struct facility *facility)
{
	struct ber_reader r = { contents.data + 1, tcap_view_end(contents) };
	struct extension *extension = &facility->extension;

	*facility = (struct facility){ .profile = contents.data[0] & PROFILE_MASK };
	/* In primitive form it is a faulty extension, not an APDU for this PINX. */
	if (ber_at(&r, TAG_EXTENSION) || ber_at(&r, TAG_EXTENSION & ~BER_CONSTRUCTED)) {
		struct ber_reader fields;
		struct tcap_view value;

		if (!ber_take(&r, TAG_EXTENSION, &value))
			return false;
		fields = ber_reader(value);
		if (!take_entity(&fields, TAG_SOURCE, TAG_SOURCE_ADDRESS, &extension->source) ||
		    !take_entity(&fields, TAG_DESTINATION, TAG_DESTINATION_ADDRESS,
				 &extension->destination) || !ber_done(&fields))
			return false;
		extension->present = true;
	}
	facility->apdus = tcap_view(r.pos, r.end);
	return true;
}

bool facility_parse_apdus(struct facility *facility)
{
	struct ber_reader r = ber_reader(facility->apdus);
	struct ber_element e;
	const u8 *code;
	s32 number;

	if (ber_at(&r, TAG_NETWORK_PROFILE)) {
		if (!take_integer(&r, TAG_NETWORK_PROFILE, &number) ||
		    (number != QSIG_PROFILE_ACSE && number != QSIG_PROFILE_DSE))
			return false;
		facility->profile = number;
	}
	if (ber_at(&r, TAG_INTERPRETATION)) {
		if (!take_integer(&r, TAG_INTERPRETATION, &number) || number != (u8)number)
			return false;
		code = memchr(interpretation_codes, number, sizeof(interpretation_codes));
		if (!code)
			return false;
		facility->interpretation = code - interpretation_codes;
	}

	facility->apdus = tcap_view(r.pos, r.end);
	while (ber_next(&r, &e))
		;
	return facility->apdus.len && ber_done(&r);
}

static void put_entity(struct ber_writer *w, u8 tag, u8 address_tag, const struct entity *entity)
{
	if (entity->address_len)
		ber_put(w, address_tag, (struct tcap_view){ entity->address, entity->address_len });
	ber_put_integer(w, tag, entity->type);
}

void facility_put_header(struct ber_writer *w, const struct extension *extension,
			 enum qsig_interpretation interpretation)
{
	const u8 profile = OCTET_LAST | QSIG_PROFILE_EXTENSIONS;

	/* Its absence means the same as "reject". */
	if (interpretation != QSIG_UNKNOWN_REJECT)
		ber_put_integer(w, TAG_INTERPRETATION, interpretation_codes[interpretation]);
	if (extension->present) {
		const u8 *mark = w->pos;

		put_entity(w, TAG_DESTINATION, TAG_DESTINATION_ADDRESS, &extension->destination);
		put_entity(w, TAG_SOURCE, TAG_SOURCE_ADDRESS, &extension->source);
		ber_wrap(w, TAG_EXTENSION, mark);
	}
	ber_put_raw(w, &profile, 1);
}

struct entity entity_at(enum entity_type type, const char *digits)
{
	size_t len = strlen(digits);
	struct entity entity = { type, len ? 2 + len : 0, { TAG_UNKNOWN_NUMBER, len } };

	memcpy(entity.address + 2, digits, entity.address[1]);
	return entity;
}

/* Only the digits count, not the numbering plan. */
bool entity_has_address(const struct entity *entity, const char *digits)
{
	struct tcap_view address = { entity->address, entity->address_len }, own;

	return party_number_digits(address, &own) && own.len == strlen(digits) &&
	       !memcmp(own.data, digits, own.len);
}
