// SPDX-License-Identifier: GPL-2.0
/* The contents of information elements: ETS 300 172 14.5 and ETS 300 239 11.3. */

#include "codec/ber.h"
#include "element.h"

#define DIGITS			"0123456789*#"
#define LOCATION_LOCAL_PRIVATE	0x01
#define BEARER_OTHER_DIGITAL	0xa8	/* other international standard, unrestricted */
#define PRESENTATION_MASK	0x60
#define PRESENTATION_RESTRICTED	0x20

enum channel_bits {
	CHANNEL_SELECTION	= 0x03,
	CHANNEL_NONE		= 0x00,
	CHANNEL_FOLLOWS		= 0x01,
	CHANNEL_ANY		= 0x03,
	CHANNEL_SIGNALLING	= 0x04,
	CHANNEL_EXCLUSIVE	= 0x08,
	CHANNEL_PRIMARY		= 0x20,
	CHANNEL_INTERFACE	= 0x40,
	/* Octet 3.2 */
	CHANNEL_B_NUMBERS	= 0x83,
	CHANNEL_B_MAP		= 0x93,
};

enum notification_discriminator {
	NOTIFICATION_EXTENSION		= 0x03,
	NOTIFICATION_ISO_EXTENSION	= 0x40,
};

/* What follows octet 3 and, if there is one, 3a. No data if they do not end. */
static struct tcap_view after_first_group(struct tcap_view contents)
{
	for (u32 i = 0; i < 2 && i < contents.len; i++)
		if (contents.data[i] & OCTET_LAST)
			return tcap_view(contents.data + i + 1, tcap_view_end(contents));
	return (struct tcap_view){};
}

static bool two_groups_valid(struct tcap_view contents)
{
	return after_first_group(contents).len;
}

static bool cause_valid(struct tcap_view contents)
{
	struct tcap_view rest = after_first_group(contents);

	return rest.len && rest.data[0] & OCTET_LAST;
}

static bool call_state_valid(struct tcap_view contents)
{
	static const u8 states[] = { 0, 1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12, 19, 25, 61, 62 };

	return memchr(states, contents.data[0] & CALL_STATE_MASK, sizeof(states));
}

static bool channel_valid(struct tcap_view contents)
{
	struct channel_choice choice;

	return channel_read(contents, &choice);
}

static bool facility_valid(struct tcap_view contents)
{
	switch (contents.data[0] ^ OCTET_LAST) {
	case QSIG_PROFILE_ROSE:
	case QSIG_PROFILE_CMIP:
	case QSIG_PROFILE_ACSE:
	case QSIG_PROFILE_EXTENSIONS:
		return true;
	default:
		return false;
	}
}

static bool progress_valid(struct tcap_view contents)
{
	return contents.data[0] & contents.data[1] & OCTET_LAST;
}

static bool notification_valid(struct tcap_view contents)
{
	struct tcap_view data;
	unsigned int description = notification_read(contents, &data);

	if (!data.data)
		return false;
	if (description == NOTIFICATION_EXTENSION || description == NOTIFICATION_ISO_EXTENSION)
		return ber_is_element(data);
	return !data.len;
}

static bool number_valid(struct tcap_view contents)
{
	struct tcap_view digits = after_first_group(contents);

	for (u32 i = 0; i < digits.len; i++)
		if (!digits.data[i] || !strchr(DIGITS, digits.data[i]))
			return false;
	return digits.data && digits.len <= QSIG_DIGITS_MAX;
}

static bool restart_valid(struct tcap_view contents)
{
	enum restart_class class = contents.data[0] & RESTART_CLASS_MASK;

	return class == RESTART_CHANNELS || class == RESTART_INTERFACE || class == RESTART_ALL;
}

const struct element_type element_types[IE_COUNT] = {
	[IE_COMPLETE]		  = { 0, 0xa1, 0, 0 },
	[IE_BEARER]		  = { 0, 0x04, 2, BEARER_MAX, 0, two_groups_valid },
	[IE_CAUSE]		  = { 0, 0x08, 2, CAUSE_MAX, 0, cause_valid },
	[IE_CALL_STATE]		  = { 0, 0x14, 1, 1, 0, call_state_valid },
	[IE_CHANNEL]		  = { 0, 0x18, 1, 2 + QSIG_CHANNEL_MAX, 0, channel_valid },
	[IE_FACILITY]		  = { 0, 0x1c, 1, ELEMENT_MAX, UINT8_MAX, facility_valid },
	[IE_PROGRESS]		  = { 0, 0x1e, 2, 2, 2, progress_valid },
	[IE_NOTIFICATION]	  = { 0, 0x27, 1, ELEMENT_MAX, UINT8_MAX, notification_valid },
	[IE_CONNECTED]		  = { 0, 0x4c, 1, 2 + QSIG_DIGITS_MAX, 0, number_valid },
	[IE_CONNECTED_SUBADDRESS] = { 0, 0x4d, 1, 21 },
	[IE_CALLING]		  = { 0, 0x6c, 1, 2 + QSIG_DIGITS_MAX, 0, number_valid },
	[IE_CALLING_SUBADDRESS]	  = { 0, 0x6d, 1, 21 },
	[IE_CALLED]		  = { 0, 0x70, 1, 1 + QSIG_DIGITS_MAX, 0, number_valid },
	[IE_CALLED_SUBADDRESS]	  = { 0, 0x71, 1, 21 },
	[IE_RESTART]		  = { 0, 0x79, 1, 1, 0, restart_valid },
	[IE_LOW_LAYER]		  = { 0, 0x7c, 2, 16, 3 },
	[IE_HIGH_LAYER]		  = { 0, 0x7d, 2, 3, 1 },
	[IE_TRANSIT_COUNTER]	  = { 4, 0x31, 1, 1 },
	[IE_PARTY_CATEGORY]	  = { 5, 0x32, 1, 1 },
};

enum element_kind element_find(unsigned int codeset, u8 id)
{
	enum element_kind kind;

	for (kind = 0; kind < IE_COUNT; kind++)
		if (element_types[kind].id == id && element_types[kind].codeset == codeset)
			break;
	return kind;
}

bool element_valid(enum element_kind kind, struct tcap_view contents)
{
	const struct element_type *type = &element_types[kind];

	return contents.len >= type->min && contents.len <= type->max &&
	       (!type->valid || type->valid(contents));
}

struct field field_copy(struct tcap_view contents)
{
	struct field field = { contents.len };

	memcpy(field.data, contents.data, contents.len);
	return field;
}

struct field cause_field(unsigned int cause)
{
	return (struct field){ 2, { OCTET_LAST | LOCATION_LOCAL_PRIVATE, OCTET_LAST | cause } };
}

struct field cause_about(unsigned int cause, u8 diagnostic)
{
	struct field field = cause_field(cause);

	field.data[field.len++] = diagnostic;
	return field;
}

unsigned int cause_value(struct tcap_view contents)
{
	return contents.data[contents.data[0] & OCTET_LAST ? 1 : 2] & OCTET_VALUE;
}

struct field bearer_independent(void)
{
	return (struct field){ 2, { BEARER_OTHER_DIGITAL, OCTET_LAST } };
}

bool bearer_is_independent(struct tcap_view contents)
{
	return contents.data[0] == BEARER_OTHER_DIGITAL && contents.data[1] == OCTET_LAST;
}

/* Names the lowest channel of @choice. */
struct field channel_field(struct channel_choice choice)
{
	u8 first = OCTET_LAST | CHANNEL_PRIMARY | (choice.exclusive ? CHANNEL_EXCLUSIVE : 0);

	if (choice.signalling)
		return (struct field){ 1, { first | CHANNEL_SIGNALLING } };
	return (struct field){ 3, { first | CHANNEL_FOLLOWS, CHANNEL_B_NUMBERS,
				    OCTET_LAST | __builtin_ctz(choice.channels) } };
}

static u32 channel_read_list(u8 form, struct tcap_view list)
{
	u32 channels = 0;

	/* A map of 1544 kbit/s starts at channel 1, and one of 2048 kbit/s at 0. */
	if (form == CHANNEL_B_MAP && list.len == 3)
		return tcap_get_be(list.data, 3) << 1;
	if (form == CHANNEL_B_MAP && list.len == 4)
		return tcap_get_be32(list.data) & ~1U;
	if (form != CHANNEL_B_NUMBERS)
		return 0;

	for (u32 i = 0; i < list.len; i++) {
		unsigned int number = list.data[i] & OCTET_VALUE;

		if (!number || number > QSIG_CHANNEL_MAX)
			return 0;
		channels |= BIT(number);
	}
	return channels;
}

bool channel_read(struct tcap_view contents, struct channel_choice *choice)
{
	u8 first = contents.data[0];

	*choice = (struct channel_choice){
		.exclusive = first & CHANNEL_EXCLUSIVE,
		.signalling = first & CHANNEL_SIGNALLING,
	};
	if (!(first & OCTET_LAST) || first & CHANNEL_INTERFACE)
		return false;
	if (choice->signalling)
		return (first & CHANNEL_SELECTION) == CHANNEL_NONE && contents.len == 1;
	if ((first & CHANNEL_SELECTION) == CHANNEL_ANY)
		return contents.len == 1;
	if ((first & CHANNEL_SELECTION) != CHANNEL_FOLLOWS || !(first & CHANNEL_PRIMARY) ||
	    contents.len < 3)
		return false;
	choice->channels = channel_read_list(contents.data[1],
					     tcap_view(contents.data + 2, tcap_view_end(contents)));
	return choice->channels;
}

bool digits_valid(const char *digits)
{
	return digits && strlen(digits) <= QSIG_DIGITS_MAX && !digits[strspn(digits, DIGITS)];
}

/* Of unknown type and plan. */
struct field number_field(const char *digits)
{
	struct field field = { 1 + strlen(digits), { OCTET_LAST } };

	memcpy(field.data + 1, digits, field.len - 1);
	return field;
}

bool number_append(struct tcap_view contents, char *digits)
{
	struct tcap_view more = after_first_group(contents);
	size_t len = strlen(digits);

	if (len + more.len > QSIG_DIGITS_MAX)
		return false;
	for (u32 i = 0; i < more.len; i++)
		digits[len++] = more.data[i];
	digits[len] = '\0';
	return true;
}

bool number_is_restricted(struct tcap_view contents)
{
	return !(contents.data[0] & OCTET_LAST) &&
	       (contents.data[1] & PRESENTATION_MASK) == PRESENTATION_RESTRICTED;
}

unsigned int notification_read(struct tcap_view contents, struct tcap_view *data)
{
	unsigned int description = contents.data[0] & OCTET_VALUE;

	*data = after_first_group(contents);
	if (data->data == contents.data + 2)
		description = description << 7 | (contents.data[1] & OCTET_VALUE);
	return description;
}
