// SPDX-License-Identifier: GPL-2.0
/* Connectionless SCCP messages. */

#include "sccp.h"

#define CLASS_MASK		0x0f
#define CLASS_RETURN		0x80

#define SEGMENT_FIRST		0x80
#define SEGMENT_SEQUENCE	0x40
#define SEGMENT_REMAINING	0x0f

enum sccp_option {
	OPTION_END		= 0x00,
	OPTION_SEGMENTATION	= 0x10,
	OPTION_IMPORTANCE	= 0x12,
};

/* A hop counter and an optional part. */
static bool is_extended(u8 type)
{
	return type >= SCCP_XUDT;
}

/* The width of the pointers, and of the data's length. */
static unsigned int pointer_width(u8 type)
{
	return type >= SCCP_LUDT ? 2 : 1;
}

static unsigned int fixed_size(u8 type)
{
	return is_extended(type) ? 3 + 4 * pointer_width(type) : 2 + 3;
}

static __always_inline unsigned int get_le(const u8 *from, unsigned int width)
{
	return width == 1 ? from[0] : from[0] | from[1] << 8;
}

static __always_inline void put_le(u8 *to, unsigned int value, unsigned int width)
{
	to[0] = value;
	if (width == 2)
		to[1] = value >> 8;
}

/* A pointer counts from its own last octet. Returns NULL if it leads nowhere. */
static __always_inline const u8 *follow(const u8 *pointer, unsigned int width,
					const u8 *body, const u8 *end)
{
	const u8 *from = pointer + width - 1;
	int offset = get_le(pointer, width);

	return offset >= body - from && offset < end - from ? from + offset : NULL;
}

static __always_inline bool get_part(const u8 *pos, unsigned int width, const u8 *end,
				     struct tcap_view *part)
{
	if (!pos || end - pos < width || get_le(pos, width) > end - pos - width)
		return false;
	*part = (struct tcap_view){ pos + width, get_le(pos, width) };
	return true;
}

/* Unknown options are skipped (Q.714 1.1.4.2), and the end mark may be missing. */
static bool decode_options(const u8 *pos, const u8 *end, struct sccp_msg *msg)
{
	struct tcap_view value;

	for (; pos != end && *pos != OPTION_END; pos = tcap_view_end(value)) {
		if (!get_part(pos + 1, 1, end, &value))
			return false;
		if (*pos == OPTION_SEGMENTATION) {
			if (value.len != 4)
				return false;
			msg->segmented = true;
			msg->segment = (struct sccp_segment){
				.reference = tcap_get_be(value.data + 1, 3),
				.remaining = value.data[0] & SEGMENT_REMAINING,
				.first = value.data[0] & SEGMENT_FIRST,
				.sequence = value.data[0] & SEGMENT_SEQUENCE,
			};
		} else if (*pos == OPTION_IMPORTANCE) {
			if (value.len != 1)
				return false;
			msg->has_importance = true;
			msg->importance = value.data[0] & 7;
		}
	}
	return true;
}

/* Returns the pointer that leads to a faulty part, or NULL. */
static __always_inline const u8 *decode_parts(struct sccp_format format, const u8 *pointer,
					      unsigned int width, const u8 *body,
					      const u8 *end, struct sccp_msg *msg)
{
	struct tcap_view addr;
	const u8 *options;

	if (!get_part(follow(pointer, width, body, end), 1, end, &addr) ||
	    !sccp_decode_addr(format, addr, &msg->called))
		return pointer;
	pointer += width;
	if (!get_part(follow(pointer, width, body, end), 1, end, &addr) ||
	    !sccp_decode_addr(format, addr, &msg->calling))
		return pointer;
	pointer += width;
	if (!get_part(follow(pointer, width, body, end), width, end, &msg->data) ||
	    msg->data.len > TCAP_WIRE_MAX)
		return pointer;
	pointer += width;
	if (pointer == body || !get_le(pointer, width))
		return NULL;
	options = follow(pointer, width, body, end);
	return options && decode_options(options, end, msg) ? NULL : pointer;
}

static noinline int decode_any(struct sccp_format format, struct tcap_view wire,
			       struct sccp_msg *msg, const u8 **fault_at)
{
	const u8 *pos = wire.data, *end = tcap_view_end(wire), *body;
	u8 type;

	*fault_at = pos;
	if (!wire.len)
		return -EBADMSG;
	type = *pos++;
	if (type != SCCP_UDT && type != SCCP_UDTS && (type < SCCP_XUDT || type > SCCP_LUDTS))
		return -EOPNOTSUPP;
	if (wire.len < fixed_size(type))
		return -EBADMSG;

	*msg = (struct sccp_msg){ .type = type };
	if (sccp_is_returned(type)) {
		msg->cause = *pos;
	} else if ((*pos & CLASS_MASK) <= 1) {
		msg->sequence = *pos & CLASS_MASK;
		msg->return_on_error = *pos & CLASS_RETURN;
	} else {
		*fault_at = pos;
		return -EBADMSG;
	}
	pos++;
	if (is_extended(type))
		msg->hops = *pos++;

	body = wire.data + fixed_size(type);
	*fault_at = decode_parts(format, pos, pointer_width(type), body, end, msg);
	return *fault_at ? -EBADMSG : 0;
}

/* A sound UDT with its parts in order, and nothing between them, takes a short cut. */
static __always_inline int decode(struct sccp_format format, struct tcap_view wire,
				  struct sccp_msg *msg, const u8 **fault_at)
{
	const u8 *from = wire.data;
	u32 calling, data;

	if (wire.len < 8 || from[0] != SCCP_UDT || (from[1] & CLASS_MASK) > 1 || from[2] != 3)
		return decode_any(format, wire, msg, fault_at);
	calling = 3 + from[3];
	data = 4 + from[4];
	if (calling != 6U + from[5] || data >= wire.len || calling >= data ||
	    data != calling + 1 + from[calling] || data + from[data] >= wire.len ||
	    !sccp_decode_addr(format, (struct tcap_view){ from + 6, from[5] }, &msg->called) ||
	    !sccp_decode_addr(format, (struct tcap_view){ from + calling + 1, from[calling] },
			      &msg->calling))
		return decode_any(format, wire, msg, fault_at);

	msg->data = (struct tcap_view){ from + data + 1, from[data] };
	memset(&msg->segment, 0, sizeof(msg->segment));
	msg->type = SCCP_UDT;
	msg->cause = 0;
	msg->hops = 0;
	msg->importance = 0;
	msg->sequence = from[1] & 1;
	msg->return_on_error = from[1] & CLASS_RETURN;
	msg->has_importance = false;
	msg->segmented = false;
	*fault_at = NULL;
	return 0;
}

/* The two usual formats each get a copy in which the choices are made. */
#define ITU_FORMAT	((struct sccp_format){ false, 14 })
#define ANSI_FORMAT	((struct sccp_format){ true, 24 })

static __always_inline bool is_format(struct sccp_format format, struct sccp_format usual)
{
	return format.ansi == usual.ansi && format.pc_bits == usual.pc_bits;
}

int sccp_decode(struct sccp_format format, struct tcap_view wire, struct sccp_msg *msg,
		const u8 **fault_at)
{
	if (is_format(format, ITU_FORMAT))
		return decode(ITU_FORMAT, wire, msg, fault_at);
	if (is_format(format, ANSI_FORMAT))
		return decode(ANSI_FORMAT, wire, msg, fault_at);
	return decode_any(format, wire, msg, fault_at);
}

static bool has_options(const struct sccp_msg *msg)
{
	return is_extended(msg->type) && (msg->segmented || msg->has_importance);
}

static unsigned int options_size(const struct sccp_msg *msg)
{
	return has_options(msg) ? 6 * msg->segmented + 3 * msg->has_importance + 1 : 0;
}

/* The size of the message without its data. */
unsigned int sccp_overhead(struct sccp_format format, const struct sccp_msg *msg)
{
	unsigned int size = fixed_size(msg->type) + 2 + pointer_width(msg->type);
	u8 addr[SCCP_ADDR_MAX];

	size += sccp_encode_addr(format, &msg->called, addr);
	size += sccp_encode_addr(format, &msg->calling, addr);
	return size + options_size(msg);
}

/* How much data @msg can carry in @limit octets, at least SCCP_OVERHEAD_MAX. */
unsigned int sccp_capacity(struct sccp_format format, const struct sccp_msg *msg,
			   unsigned int limit)
{
	unsigned int overhead = sccp_overhead(format, msg), most = 0xff;

	if (pointer_width(msg->type) == 2)
		most = TCAP_WIRE_MAX;
	else if (has_options(msg))	/* The last pointer must reach past the data. */
		most -= overhead - options_size(msg) - (fixed_size(msg->type) - 1);
	return limit - overhead < most ? limit - overhead : most;
}

static u8 *encode_options(const struct sccp_msg *msg, u8 *pos)
{
	const struct sccp_segment *segment = &msg->segment;

	if (msg->segmented) {
		*pos++ = OPTION_SEGMENTATION;
		*pos++ = 4;
		tcap_put_be32(pos, segment->reference);
		*pos = segment->remaining | (segment->first ? SEGMENT_FIRST : 0) |
		       (segment->sequence ? SEGMENT_SEQUENCE : 0);
		pos += 4;
	}
	if (msg->has_importance) {
		*pos++ = OPTION_IMPORTANCE;
		*pos++ = 1;
		*pos++ = msg->importance;
	}
	*pos++ = OPTION_END;
	return pos;
}

static __always_inline u8 *point_to(u8 *pointer, unsigned int width, const u8 *part)
{
	put_le(pointer, part - (pointer + width - 1), width);
	return pointer + width;
}

static __always_inline u8 *encode_addr(struct sccp_format format, const struct sccp_addr *addr,
				       u8 *pos)
{
	*pos = sccp_encode_addr(format, addr, pos + 1);
	return pos + 1 + *pos;
}

static __always_inline unsigned int encode(struct sccp_format format, const struct sccp_msg *msg,
					   enum sccp_type type, u8 *to)
{
	unsigned int width = pointer_width(type);
	u8 *pointer = to, *pos = to + fixed_size(type);

	*pointer++ = type;
	if (sccp_is_returned(type))
		*pointer++ = msg->cause;
	else
		*pointer++ = msg->sequence | (msg->return_on_error ? CLASS_RETURN : 0);
	if (is_extended(type))
		*pointer++ = msg->hops;

	pointer = point_to(pointer, width, pos);
	pos = encode_addr(format, &msg->called, pos);
	pointer = point_to(pointer, width, pos);
	pos = encode_addr(format, &msg->calling, pos);
	pointer = point_to(pointer, width, pos);
	put_le(pos, msg->data.len, width);
	memcpy(pos + width, msg->data.data, msg->data.len);
	pos += width + msg->data.len;

	if (is_extended(type) && has_options(msg)) {
		point_to(pointer, width, pos);
		pos = encode_options(msg, pos);
	} else if (is_extended(type)) {
		put_le(pointer, 0, width);
	}
	return pos - to;
}

static noinline unsigned int encode_any(struct sccp_format format, const struct sccp_msg *msg,
					u8 *to)
{
	return encode(format, msg, msg->type, to);
}

/*
 * Writes at most SCCP_OVERHEAD_MAX octets beside the data, and returns the
 * size. The data must be within sccp_capacity().
 */
unsigned int sccp_encode(struct sccp_format format, const struct sccp_msg *msg, u8 *to)
{
	if (msg->type == SCCP_UDT && is_format(format, ITU_FORMAT))
		return encode(ITU_FORMAT, msg, SCCP_UDT, to);
	if (msg->type == SCCP_UDT && is_format(format, ANSI_FORMAT))
		return encode(ANSI_FORMAT, msg, SCCP_UDT, to);
	return encode_any(format, msg, to);
}

/* Q.713 5.3: type, SSN, point code, multiplicity, and for SSC the level. */
bool scmg_decode(struct sccp_format format, struct tcap_view data, struct scmg_msg *msg)
{
	unsigned int size = 3 + sccp_pc_octets(format);

	if (data.len < size || (data.data[0] == SCMG_SSC && data.len == size))
		return false;
	*msg = (struct scmg_msg){
		.type = data.data[0],
		.ssn = data.data[1],
		.pc = sccp_get_pc(format, data.data + 2),
		.level = data.data[0] == SCMG_SSC ? data.data[size] & 0xf : 0,
	};
	return true;
}

unsigned int scmg_encode(struct sccp_format format, const struct scmg_msg *msg, u8 *to)
{
	u8 *pos = sccp_put_pc(format, to + 2, msg->pc);

	to[0] = msg->type;
	to[1] = msg->ssn;
	*pos++ = 0;
	if (msg->type == SCMG_SSC)
		*pos++ = msg->level;
	return pos - to;
}
