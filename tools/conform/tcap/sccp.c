// SPDX-License-Identifier: GPL-2.0
#include "sccp.h"

enum { UDT = 0x09, UDTS = 0x0a, XUDT = 0x11, XUDTS = 0x12, LUDT = 0x13, LUDTS = 0x14 };

#define CLASS_1		0x01
#define RETURN_OPTION	0x80
#define HOPS		15
#define SEGMENTATION	0x10
#define FIRST_SEGMENT	0x80
#define SEGMENT_CLASS_1	0x40
#define ROUTE_ON_SSN	0x40
#define NATIONAL	0x80
#define ODD		0x80
#define BCD_ODD		1
#define BCD_EVEN	2

/* The octets in front of a title's digits. */
enum title_part { HAS_TT = 1, HAS_SCHEME = 2, HAS_NATURE = 4 };

static const char digit_names[] = "0123456789abcdef";

static unsigned int title_parts(struct sccp_layout layout, uint8_t gti)
{
	static const uint8_t itu[16] = {
		0, HAS_NATURE, HAS_TT, HAS_TT | HAS_SCHEME, HAS_TT | HAS_SCHEME | HAS_NATURE
	};
	static const uint8_t ansi[16] = { 0, HAS_TT | HAS_SCHEME, HAS_TT };

	return (layout.ansi ? ansi : itu)[gti & 0xf];
}

static unsigned int pc_len(struct sccp_layout layout)
{
	return layout.pc_format == TCAP_PC_ANSI || layout.pc_format == TCAP_PC_CHINA ? 3 : 2;
}

static void put_little(struct octets *out, uint32_t number, unsigned int len)
{
	for (; len; len--, number >>= 8)
		octets_put_number(out, number, 1);
}

static bool take_little(struct view *view, unsigned int len, uint32_t *number)
{
	if (!view_take_number(view, len, number))
		return false;
	*number = __builtin_bswap32(*number) >> 8 * (4 - len);
	return true;
}

void sccp_put_pc(struct sccp_layout layout, uint32_t pc, struct octets *out)
{
	put_little(out, pc, pc_len(layout));
}

static void put_title(struct sccp_layout layout, const struct tcap_addr *addr, struct octets *out)
{
	unsigned int parts = title_parts(layout, addr->gti);
	size_t i, count = strnlen(addr->digits, sizeof(addr->digits));
	unsigned int pair = 0;

	if (parts & HAS_TT)
		octets_put_number(out, addr->tt, 1);
	if (parts & HAS_SCHEME)
		octets_put_number(out, addr->np << 4 | (count % 2 ? BCD_ODD : BCD_EVEN), 1);
	if (parts & HAS_NATURE)
		octets_put_number(out, addr->nai | (parts == HAS_NATURE && count % 2 ? ODD : 0), 1);
	for (i = 0; i < count; i++) {
		pair |= (strchr(digit_names, addr->digits[i]) - digit_names) << 4 * (i % 2);
		if (i % 2 || i + 1 == count) {
			octets_put_number(out, pair, 1);
			pair = 0;
		}
	}
}

static void put_address(struct sccp_layout layout, const struct tcap_addr *addr,
			struct octets *out)
{
	bool has_pc = (addr->flags & (TCAP_ADDR_PC | TCAP_ADDR_HIDE_PC)) == TCAP_ADDR_PC;
	unsigned int indicator = addr->gti << 2;
	size_t start = out->len;

	indicator |= addr->flags & TCAP_ADDR_ROUTE_GT ? 0 : ROUTE_ON_SSN;
	indicator |= layout.ansi ? NATIONAL | has_pc << 1 | 1 : 2 | has_pc;
	octets_put_number(out, indicator, 2);
	if (layout.ansi)
		octets_put_number(out, addr->ssn, 1);
	if (has_pc)
		sccp_put_pc(layout, addr->pc, out);
	if (!layout.ansi)
		octets_put_number(out, addr->ssn, 1);
	put_title(layout, addr, out);
	out->data[start] = out->len - start - 1;
}

void sccp_encode(struct sccp_layout layout, const struct unitdata *unitdata, struct octets *out)
{
	unsigned int class = (unitdata->sequence || unitdata->segmented ? CLASS_1 : 0) |
			     (unitdata->return_option ? RETURN_OPTION : 0);
	size_t pointer;

	octets_clear(out);
	octets_put_number(out, unitdata->returned ? UDTS : unitdata->segmented ? XUDT : UDT, 1);
	octets_put_number(out, unitdata->returned ? unitdata->cause : class, 1);
	if (unitdata->segmented)
		octets_put_number(out, HOPS, 1);
	pointer = out->len;
	octets_put_number(out, 0, 3 + unitdata->segmented);

	out->data[pointer] = out->len - pointer;
	put_address(layout, &unitdata->called, out);
	pointer++;
	out->data[pointer] = out->len - pointer;
	put_address(layout, &unitdata->calling, out);
	pointer++;
	out->data[pointer] = out->len - pointer;
	octets_put_number(out, unitdata->data.len, 1);
	octets_put(out, unitdata->data);
	if (!unitdata->segmented)
		return;
	pointer++;
	out->data[pointer] = out->len - pointer;
	octets_put_number(out, SEGMENTATION << 8 | 4, 2);
	octets_put_number(out, (unitdata->first ? FIRST_SEGMENT : 0) |
			  (unitdata->sequence ? SEGMENT_CLASS_1 : 0) | unitdata->remaining, 1);
	octets_put_number(out, unitdata->reference << 8, 4);
}

static bool take_octet(struct view *view, bool present, uint8_t *octet)
{
	uint32_t number = 0;
	bool ok = view_take_number(view, present, &number);

	*octet = number;
	return ok;
}

static bool decode_title(struct sccp_layout layout, struct view view, struct tcap_addr *addr)
{
	unsigned int parts = title_parts(layout, addr->gti);
	uint8_t scheme, nature;
	size_t i, count;

	if (!parts)
		return !view.len;
	if (!take_octet(&view, parts & HAS_TT, &addr->tt) ||
	    !take_octet(&view, parts & HAS_SCHEME, &scheme) ||
	    !take_octet(&view, parts & HAS_NATURE, &nature))
		return false;
	addr->np = scheme >> 4;
	addr->nai = nature & ~ODD;
	count = 2 * view.len - (parts == HAS_NATURE ? nature >= ODD : (scheme & 0xf) == BCD_ODD);
	if (count > sizeof(addr->digits))
		return false;
	for (i = 0; i < count; i++)
		addr->digits[i] = digit_names[view.data[i / 2] >> 4 * (i % 2) & 0xf];
	return true;
}

static bool decode_address(struct sccp_layout layout, struct view view, struct tcap_addr *addr)
{
	bool has_pc, has_ssn;
	uint8_t indicator;

	if (!take_octet(&view, true, &indicator))
		return false;
	has_pc = indicator & (layout.ansi ? 2 : 1);
	has_ssn = indicator & (layout.ansi ? 1 : 2);
	addr->gti = indicator >> 2 & 0xf;
	addr->flags = (has_pc ? TCAP_ADDR_PC : 0) |
		      (indicator & ROUTE_ON_SSN ? 0 : TCAP_ADDR_ROUTE_GT);
	return (!layout.ansi || take_octet(&view, has_ssn, &addr->ssn)) &&
	       (!has_pc || take_little(&view, pc_len(layout), &addr->pc)) &&
	       (layout.ansi || take_octet(&view, has_ssn, &addr->ssn)) &&
	       decode_title(layout, view, addr);
}

/* A pointer counts from its last octet. One of 0 gives nothing. */
static bool follow(struct view *pointers, unsigned int size, struct view *target)
{
	struct view skipped;
	uint32_t offset;

	if (!take_little(pointers, size, &offset))
		return false;
	*target = offset ? *pointers : (struct view){};
	return !offset || view_take(target, offset - 1, &skipped);
}

static bool take_part(struct view *pointers, unsigned int pointer_size, unsigned int length_size,
		      struct view *part)
{
	struct view target;
	uint32_t len;

	return follow(pointers, pointer_size, &target) && take_little(&target, length_size, &len) &&
	       view_take(&target, len, part);
}

static bool decode_options(struct view options, struct unitdata *unitdata)
{
	uint8_t name, len, first;
	struct view value;

	while (take_octet(&options, true, &name) && name) {
		if (!take_octet(&options, true, &len) || !view_take(&options, len, &value))
			return false;
		if (name != SEGMENTATION)
			continue;
		if (!take_octet(&value, true, &first) ||
		    !view_take_number(&value, 3, &unitdata->reference))
			return false;
		unitdata->segmented = true;
		unitdata->first = first & FIRST_SEGMENT;
		unitdata->sequence = first & SEGMENT_CLASS_1;
		unitdata->remaining = first & 0xf;
	}
	return true;
}

bool sccp_decode(struct sccp_layout layout, struct view octets, struct unitdata *unitdata)
{
	struct view called, calling, options;
	uint8_t type, class, hops;
	unsigned int size;

	*unitdata = (struct unitdata){};
	if (!take_octet(&octets, true, &type) || !take_octet(&octets, true, &class) ||
	    (type != UDT && type != UDTS && (type < XUDT || type > LUDTS)) ||
	    !take_octet(&octets, type >= XUDT, &hops))
		return false;
	unitdata->returned = type == UDTS || type == XUDTS || type == LUDTS;
	unitdata->cause = class;
	unitdata->sequence = class & CLASS_1;
	unitdata->return_option = class & RETURN_OPTION;
	size = type >= LUDT ? 2 : 1;
	return take_part(&octets, size, 1, &called) && take_part(&octets, size, 1, &calling) &&
	       take_part(&octets, size, size, &unitdata->data) &&
	       (type < XUDT || (follow(&octets, size, &options) &&
				decode_options(options, unitdata))) &&
	       decode_address(layout, called, &unitdata->called) &&
	       decode_address(layout, calling, &unitdata->calling);
}
