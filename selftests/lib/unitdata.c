// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "text.h"
#include "unitdata.h"

#define XUDT	0x11
#define LUDT	0x13

static size_t pointer_width(uint8_t type)
{
	return type >= LUDT ? 2 : 1;
}

static int last_part(uint8_t type)
{
	return type >= XUDT ? PART_OPTIONS : PART_DATA;
}

static size_t length_width(uint8_t type, int part)
{
	if (part == PART_OPTIONS)
		return 0;
	return part == PART_DATA ? pointer_width(type) : 1;
}

static void put_le(uint8_t *to, size_t value, size_t width)
{
	for (size_t i = 0; i < width; i++, value >>= 8)
		to[i] = value;
	CHECK(!width || !value);
}

static size_t get_le(const struct bytes *from, size_t offset, size_t width)
{
	size_t low = bytes_number(from, offset, 1);

	return width == 1 ? low : low | bytes_number(from, offset + 1, 1) << 8;
}

struct bytes unitdata_build(const char *notation)
{
	struct text copy = {};
	char *rest = copy.s;
	size_t pointer, width;
	struct bytes wire;
	uint8_t type;

	text_add(&copy, "%s", notation);
	wire = bytes("%s", strsep(&rest, "|"));
	type = wire.data[0];
	width = pointer_width(type);
	pointer = wire.len;
	wire.len += width * last_part(type);

	for (int i = PART_CALLED; i <= last_part(type); i++, pointer += width) {
		struct bytes part = bytes("%s", strsep(&rest, "|") ?: "");
		bool absent = i == PART_OPTIONS && !part.len;

		CHECK(wire.len + 2 + part.len <= BYTES_MAX);
		put_le(wire.data + pointer, absent ? 0 : wire.len - (pointer + width - 1), width);
		put_le(wire.data + wire.len, part.len, length_width(type, i));
		wire.len += length_width(type, i);
		memcpy(wire.data + wire.len, part.data, part.len);
		wire.len += part.len;
	}
	return wire;
}

void unitdata_split(const struct bytes *wire, struct unitdata *msg)
{
	uint8_t type = bytes_number(wire, 0, 1);
	size_t width = pointer_width(type), pointer = type >= XUDT ? 3 : 2;
	size_t pos = pointer + width * last_part(type);

	msg->parts[PART_FIXED] = bytes_from(wire->data, pointer);
	msg->parts[PART_OPTIONS].len = 0;
	for (int i = PART_CALLED; i <= last_part(type); i++, pointer += width) {
		size_t offset = get_le(wire, pointer, width), len = wire->len - pos;

		if (i == PART_OPTIONS && !offset)
			break;
		CHECK_EQ(pos, pointer + width - 1 + offset);
		if (i != PART_OPTIONS)
			len = get_le(wire, pos, length_width(type, i));
		pos += length_width(type, i);
		CHECK(pos + len <= wire->len);
		msg->parts[i] = bytes_from(wire->data + pos, len);
		pos += len;
	}
	CHECK_EQ(wire->len, pos);
}

void check_unitdata(const struct unitdata *msg, const char *pattern)
{
	struct text copy = {}, seen = {};
	char *rest = copy.s;
	bool same = true;

	text_add(&copy, "%s", pattern);
	for (int i = 0; i < PART_COUNT; i++) {
		const char *part = strsep(&rest, "|") ?: "";

		same &= part[strspn(part, " ")] == '*' || bytes_match(&msg->parts[i], part);
		text_add(&seen, "%s", i ? " | " : "");
		text_add_hex(&seen, msg->parts[i].data, msg->parts[i].len);
	}
	if (!same)
		fail("\n#     expected %s\n#     but got  %s", pattern, seen.s);
}
