// SPDX-License-Identifier: GPL-2.0
/* The layout of messages: ETS 300 172 clauses 13 and 14. */

#include "message.h"

#define DISCRIMINATOR		0x08
#define HEADER_MAX		5
#define REFERENCE_FLAG		0x80
#define SHIFT			0x90
#define SHIFT_NON_LOCKING	0x08
#define SHIFT_CODESET		0x07
#define ID_GROUP		0xf0	/* none of these: comprehension is required */

#define GENERIC		(IE(FACILITY) | IE(NOTIFICATION))
#define KNOWN		((u32)BIT(IE_COUNT))

static const u32 message_elements[UINT8_MAX + 1] = {
	[MSG_ALERTING]		= KNOWN | GENERIC | IE(CHANNEL) | IE(PROGRESS) |
				  IE(PARTY_CATEGORY),
	[MSG_CALL_PROCEEDING]	= KNOWN | IE(CHANNEL),
	[MSG_PROGRESS]		= KNOWN | GENERIC | IE(CAUSE) | IE(PROGRESS),
	[MSG_SETUP]		= KNOWN | GENERIC | IE(COMPLETE) | IE(BEARER) | IE(CHANNEL) |
				  IE(PROGRESS) | IE(CALLING) | IE(CALLING_SUBADDRESS) |
				  IE(CALLED) | IE(CALLED_SUBADDRESS) | IE(LOW_LAYER) |
				  IE(HIGH_LAYER) | IE(TRANSIT_COUNTER) | IE(PARTY_CATEGORY),
	[MSG_CONNECT]		= KNOWN | GENERIC | IE(CHANNEL) | IE(PROGRESS) | IE(CONNECTED) |
				  IE(CONNECTED_SUBADDRESS) | IE(LOW_LAYER) | IE(PARTY_CATEGORY),
	[MSG_SETUP_ACK]		= KNOWN | IE(CHANNEL),
	[MSG_CONNECT_ACK]	= KNOWN,
	[MSG_DISCONNECT]	= KNOWN | GENERIC | IE(CAUSE),
	[MSG_RESTART]		= KNOWN | IE(CHANNEL) | IE(RESTART),
	[MSG_RELEASE]		= KNOWN | IE(CAUSE) | IE(FACILITY),
	[MSG_RESTART_ACK]	= KNOWN | IE(CHANNEL) | IE(RESTART),
	[MSG_RELEASE_COMPLETE]	= KNOWN | IE(CAUSE) | IE(FACILITY),
	[MSG_FACILITY]		= KNOWN | GENERIC,
	[MSG_NOTIFY]		= KNOWN | IE(NOTIFICATION),
	[MSG_STATUS_ENQUIRY]	= KNOWN,
	[MSG_INFORMATION]	= KNOWN | IE(COMPLETE) | IE(CALLED),
	[MSG_STATUS]		= KNOWN | IE(CAUSE) | IE(CALL_STATE),
};

bool message_is_known(u8 type)
{
	return message_elements[type];
}

u32 message_allows(u8 type)
{
	return message_elements[type] & ~KNOWN;
}

void message_init(struct message *message, u8 type)
{
	*message = (struct message){ .type = type };
}

static void append(struct message *message, enum element_kind kind, struct tcap_view contents)
{
	message->elements[message->count++] = (struct element){ kind, contents };
	message->present |= BIT(kind);
}

static void note_unknown(struct message *message, u8 id)
{
	if (message->must_understand)
		return;
	message->must_understand = !(id & ID_GROUP);
	if (message->must_understand || !message->has_unknown)
		message->unknown_id = id;
	message->has_unknown = true;
}

/* Elements that are out of place or repeated too often are passed over (9.2.5.1). */
static void parse_elements(struct message *message, const u8 *pos, const u8 *end)
{
	unsigned int locked = 0, next = 0;
	u8 seen[IE_COUNT] = {};

	while (pos < end) {
		struct tcap_view contents = { pos };
		unsigned int codeset = next;
		enum element_kind kind;
		bool whole = true;
		u8 id = *pos++;

		if ((id & ID_GROUP) == SHIFT) {
			next = id & SHIFT_CODESET;
			if (!(id & SHIFT_NON_LOCKING))
				locked = next;
			continue;
		}
		next = locked;
		if (!(id & OCTET_LAST)) {
			whole = pos < end && *pos < end - pos;
			if (whole)
				contents = (struct tcap_view){ pos + 1, *pos };
			pos = whole ? tcap_view_end(contents) : end;
		}

		kind = element_find(codeset, id);
		if (kind == IE_COUNT) {
			note_unknown(message, id);
		} else if (message_allows(message->type) & BIT(kind) &&
			   seen[kind] <= element_types[kind].repeats) {
			seen[kind]++;
			if (whole && element_valid(kind, contents))
				append(message, kind, contents);
			else
				message->invalid |= BIT(kind);
		}
	}
}

bool message_parse(struct tcap_view octets, struct message *message)
{
	const u8 *data = octets.data;
	unsigned int len;

	if (octets.len < 4 || octets.len > QSIG_MESSAGE_MAX || data[0] != DISCRIMINATOR)
		return false;
	/* The dummy reference is for connectionless transport, which is not offered. */
	len = data[1];
	if (len < 1 || len > 2 || octets.len < 3 + len)
		return false;

	message_init(message, data[2 + len]);
	message->reference = (struct reference){
		.value = tcap_get_be(data + 2, len) & (REFERENCE_MAX >> 8 * (2 - len)),
		.len = len,
		.ours = data[2] & REFERENCE_FLAG,
	};
	parse_elements(message, data + 3 + len, tcap_view_end(octets));
	return true;
}

static struct field cause_about_first(unsigned int cause, u32 kinds)
{
	return cause_about(cause, element_types[__builtin_ctz(kinds)].id);
}

struct field message_fault(const struct message *message, u32 mandatory)
{
	u32 lacking = mandatory & ~message->present;

	if (lacking & ~message->invalid)
		return cause_about_first(QSIG_CAUSE_ELEMENT_MISSING, lacking & ~message->invalid);
	if (lacking)
		return cause_about_first(QSIG_CAUSE_INVALID_CONTENTS, lacking);
	if (message->must_understand)
		return cause_about(QSIG_CAUSE_ELEMENT_MISSING, message->unknown_id);
	return (struct field){};
}

struct field message_blemish(const struct message *message)
{
	if (message->has_unknown)
		return cause_about(QSIG_CAUSE_UNKNOWN_ELEMENT, message->unknown_id);
	if (message->invalid)
		return cause_about_first(QSIG_CAUSE_INVALID_CONTENTS, message->invalid);
	return (struct field){};
}

struct tcap_view message_get(const struct message *message, enum element_kind kind)
{
	for (unsigned int i = 0; i < message->count; i++)
		if (message->elements[i].kind == kind)
			return message->elements[i].contents;
	return (struct tcap_view){};
}

/* Every codeset but 0 has one kind of element, so each of those costs a shift. */
static unsigned int encoded_size(enum element_kind kind, struct tcap_view contents)
{
	const struct element_type *type = &element_types[kind];

	return type->id & OCTET_LAST ? 1 : !!type->codeset + 2 + contents.len;
}

bool message_add(struct message *message, enum element_kind kind, struct tcap_view contents)
{
	unsigned int size = HEADER_MAX + encoded_size(kind, contents);

	for (unsigned int i = 0; i < message->count; i++)
		size += encoded_size(message->elements[i].kind, message->elements[i].contents);
	if (size > QSIG_MESSAGE_MAX)
		return false;
	append(message, kind, contents);
	return true;
}

void message_copy(struct message *to, const struct message *from, u32 kinds)
{
	for (unsigned int i = 0; i < from->count; i++)
		if (kinds & message_allows(to->type) & BIT(from->elements[i].kind))
			message_add(to, from->elements[i].kind, from->elements[i].contents);
}

static u8 *put_element(u8 *pos, const struct element *element)
{
	const struct element_type *type = &element_types[element->kind];

	if (type->codeset)
		*pos++ = SHIFT | type->codeset;
	*pos++ = type->id;
	if (type->id & OCTET_LAST)
		return pos;
	*pos++ = element->contents.len;
	return mempcpy(pos, element->contents.data, element->contents.len);
}

void message_encode(const struct message *message, struct reference reference,
		    struct encoded *out)
{
	u8 *pos = out->data;

	*pos++ = DISCRIMINATOR;
	*pos++ = reference.len;
	if (reference.len == 2)
		*pos++ = reference.value >> 8;
	*pos++ = reference.value;
	if (!reference.ours)
		out->data[2] |= REFERENCE_FLAG;
	*pos++ = message->type;

	for (enum element_kind kind = 0; kind < IE_COUNT; kind++)
		for (unsigned int i = 0; i < message->count; i++)
			if (message->elements[i].kind == kind)
				pos = put_element(pos, &message->elements[i]);
	out->len = pos - out->data;
}
