// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <string.h>

#include "common/hex.h"
#include "conform/util.h"
#include "q931.h"

static const struct type {
	const char	*name;
	uint8_t		code;
	uint8_t		mandatory[3];
} types[] = {
	{ "alerting", 0x01 },
	{ "call-proceeding", 0x02 },
	{ "progress", 0x03, { Q931_PROGRESS } },
	{ "setup", 0x05, { Q931_BEARER, Q931_CHANNEL, Q931_CALLED } },
	{ "connect", 0x07 },
	{ "setup-ack", 0x0d, { Q931_CHANNEL } },
	{ "connect-ack", 0x0f },
	{ "disconnect", 0x45, { Q931_CAUSE } },
	{ "restart", 0x46, { Q931_RESTART_CLASS } },
	{ "release", 0x4d },
	{ "restart-ack", 0x4e, { Q931_RESTART_CLASS } },
	{ "release-complete", 0x5a },
	{ "facility", 0x62, { Q931_FACILITY } },
	{ "notify", 0x6e, { Q931_NOTIFICATION } },
	{ "status-enquiry", 0x75 },
	{ "information", 0x7b },
	{ "status", 0x7d, { Q931_CAUSE, Q931_STATE } },
};

static const struct {
	unsigned int	id;
	const char	*name;
} elements[] = {
	{ Q931_BEARER, "bearer" }, { Q931_CAUSE, "cause" }, { Q931_STATE, "state" },
	{ Q931_CHANNEL, "channel" }, { Q931_FACILITY, "facility" }, { Q931_PROGRESS, "progress" },
	{ Q931_NOTIFICATION, "notification" }, { Q931_CONNECTED, "connected" },
	{ 0x4d, "connected-subaddress" }, { Q931_CALLING, "calling" },
	{ 0x6d, "calling-subaddress" }, { Q931_CALLED, "called" }, { 0x71, "called-subaddress" },
	{ Q931_RESTART_CLASS, "restart" }, { 0x7c, "low-layer" }, { 0x7d, "high-layer" },
	{ Q931_COMPLETE, "complete" }, { Q931_TRANSIT, "transit" }, { 0x532, "category" },
};

int q931_type_by_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (!strcmp(types[i].name, name))
			return types[i].code;
	return -1;
}

int q931_id_by_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(elements); i++)
		if (!strcmp(elements[i].name, name))
			return elements[i].id;
	return -1;
}

static const struct type *find_type(uint8_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (types[i].code == code)
			return &types[i];
	return NULL;
}

const struct q931_element *q931_find(const struct q931_message *message, unsigned int id,
				     size_t index)
{
	for (size_t i = 0; i < message->count; i++)
		if (message->elements[i].id == id && !index--)
			return &message->elements[i];
	return NULL;
}

static const char *parse_elements(const uint8_t *pos, const uint8_t *end,
				  struct q931_message *message)
{
	unsigned int codeset = 0, last = 0;
	const char *fault = NULL;

	while (pos < end && message->count < Q931_ELEMENTS_MAX) {
		struct q931_element element = { codeset << 8 | *pos++ };

		if ((element.id & 0xf8) == Q931_LOCKING_SHIFT) {
			codeset = element.id & 0x07;
			continue;
		}
		if (!(element.id & 0x80)) {
			if (pos == end || *pos >= end - pos)
				return "an element runs past the end";
			element.len = *pos++;
			if (element.id < last)
				fault = "elements out of order";
			last = element.id;
		}
		element.data = pos;
		pos += element.len;
		message->elements[message->count++] = element;
	}
	return fault;
}

const char *q931_parse(const struct octets *octets, struct q931_message *message)
{
	const uint8_t *data = octets->data;
	const struct type *type;
	const char *fault;

	*message = (struct q931_message){};
	if (octets->len < 4 || data[0] != Q931_DISCRIMINATOR || data[1] < 1 || data[1] > 2 ||
	    octets->len < 3U + data[1])
		return "a faulty header";
	message->reference = data[1] == 2 ? data[2] << 8 | data[3] :
					    (data[2] << 8 & Q931_FLAG) | (data[2] & 0x7f);
	message->type = data[2 + data[1]];
	fault = parse_elements(data + 3 + data[1], data + octets->len, message);
	type = find_type(message->type);
	if (fault || !type)
		return fault ?: "an unknown message type";
	for (size_t i = 0; i < sizeof(type->mandatory) && type->mandatory[i]; i++)
		if (!q931_find(message, type->mandatory[i], 0))
			return "a mandatory element is missing";
	return NULL;
}

int q931_cause(const struct q931_message *message)
{
	const struct q931_element *cause = q931_find(message, Q931_CAUSE, 0);

	if (!cause || cause->len < 2 || !(cause->data[0] & cause->data[1] & 0x80))
		return -1;
	return cause->data[1] & 0x7f;
}

int q931_state(const struct q931_message *message)
{
	const struct q931_element *state = q931_find(message, Q931_STATE, 0);

	return state && state->len == 1 ? state->data[0] : -1;
}

char *q931_label(const struct q931_message *message)
{
	const struct type *type = find_type(message->type);
	char *label = type ? must_copy(type->name) : must_format("type %02x", message->type);

	for (char *pos = label; *pos; pos++)
		*pos = *pos == '-' ? ' ' : toupper(*pos);
	if (q931_cause(message) >= 0)
		must_append(&label, ", cause %d", q931_cause(message));
	if (q931_state(message) >= 0)
		must_append(&label, ", state %d", q931_state(message));
	return label;
}

char *q931_detail(const struct q931_message *message, const char *separator)
{
	char *detail = must_format("reference %04x", message->reference);
	char hex[2 * UINT8_MAX + 1];

	for (size_t i = 0; i < message->count; i++) {
		const struct q931_element *element = &message->elements[i];
		size_t known = 0;

		while (known < ARRAY_SIZE(elements) && elements[known].id != element->id)
			known++;
		if (known < ARRAY_SIZE(elements))
			must_append(&detail, "%s%s", separator, elements[known].name);
		else
			must_append(&detail, "%selement-%02x", separator, element->id);
		if (element->len)
			must_append(&detail, ":%s", hex_format(element->data, element->len, hex));
	}
	return detail;
}
