// SPDX-License-Identifier: GPL-2.0
/* SCCP addresses and global titles. */

#include "sccp_addr.h"

#define INDICATOR_GTI_SHIFT	2
#define INDICATOR_ROUTE_SSN	0x40
#define INDICATOR_NATIONAL	0x80

#define TITLE_ODD		0x80	/* beside the NAI, when there is no scheme */
#define ADDR_PUBLIC_FLAGS	(TCAP_ADDR_PC | TCAP_ADDR_HIDE_PC | TCAP_ADDR_ROUTE_GT)

enum encoding_scheme {
	SCHEME_BCD_ODD = 1,
	SCHEME_BCD_EVEN,
};

enum title_field {
	TITLE_TT	= BIT(0),
	TITLE_NP_ES	= BIT(1),
	TITLE_NAI	= BIT(2),
};

/* The header of each form of title, by layout and indicator; 0 if undefined. */
static const u8 title_fields[2][16] = {
	{ 0, TITLE_NAI, TITLE_TT, TITLE_TT | TITLE_NP_ES, TITLE_TT | TITLE_NP_ES | TITLE_NAI },
	{ 0, TITLE_TT | TITLE_NP_ES, TITLE_TT },
};

static const struct sccp_format international = { .pc_bits = 14 };

/* ANSI swaps the two indicator bits, and the two fields. */
static u8 pc_bit(struct sccp_format format)
{
	return format.ansi ? 2 : 1;
}

static u8 ssn_bit(struct sccp_format format)
{
	return format.ansi ? 1 : 2;
}

/* Packs up to @size digits into zeroed octets. Returns their count, or -EINVAL. */
int sccp_pack_digits(const char *text, size_t size, u8 *digits)
{
	unsigned int i;

	for (i = 0; i < size && text[i]; i++) {
		char letter = text[i] | 0x20;

		if (text[i] >= '0' && text[i] <= '9')
			sccp_set_digit(digits, i, text[i] - '0');
		else if (letter >= 'a' && letter <= 'f')
			sccp_set_digit(digits, i, letter - 'a' + 10);
		else
			return -EINVAL;
	}
	return i;
}

void sccp_unpack_digits(const u8 *digits, unsigned int count, char *text)
{
	static const char symbols[] = "0123456789abcdef";

	for (; count >= 2; count -= 2, digits++) {
		*text++ = symbols[*digits & 0xf];
		*text++ = symbols[*digits >> 4];
	}
	if (count)
		*text = symbols[*digits & 0xf];
}

bool sccp_same_digits(const struct sccp_addr *a, const struct sccp_addr *b)
{
	return a->digit_count == b->digit_count && tcap_same(a->digits, b->digits, 8) &&
	       tcap_same(a->digits + 8, b->digits + 8, 8);
}

/* A title with only a translation type cannot say that its last digit is a filler. */
bool sccp_same_but_filler(const struct sccp_addr *known, const struct sccp_addr *received)
{
	struct sccp_addr cut;

	if (received->gti != 2 || !(known->digit_count % 2) ||
	    received->digit_count != known->digit_count + 1)
		return false;
	if (sccp_digit(received->digits, known->digit_count) % 0xf)
		return false;
	cut = *received;
	cut.digits[--cut.digit_count / 2] &= 0xf;
	return sccp_same_digits(known, &cut);
}

static bool decode_title(u8 fields, const u8 *pos, const u8 *end, struct sccp_addr *addr)
{
	bool odd = false;

	if (!fields || end - pos < !!(fields & TITLE_TT) + !!(fields & TITLE_NP_ES) +
				   !!(fields & TITLE_NAI))
		return false;
	if (fields & TITLE_TT)
		addr->tt = *pos++;
	if (fields & TITLE_NP_ES) {
		addr->np = *pos >> 4;
		addr->es = *pos++ & 0xf;
		odd = addr->es == SCHEME_BCD_ODD;
	}
	if (fields & TITLE_NAI) {
		if (fields == TITLE_NAI)
			odd = *pos & TITLE_ODD;
		addr->nai = *pos++ & ~TITLE_ODD;
	}

	if (end - pos > (int)sizeof(addr->digits))
		return false;
	if (pos == end)
		return true;
	tcap_copy_short(addr->digits, pos, end - pos);
	addr->digit_count = 2 * (end - pos) - odd;
	if (odd)
		addr->digits[addr->digit_count / 2] &= 0xf;
	return true;
}

/* The national bit alone says nothing about the layout: peers set it either way. */
bool sccp_decode_any_addr(struct sccp_format format, struct tcap_view field,
			  struct sccp_addr *addr)
{
	const u8 *pos = field.data, *end = tcap_view_end(field);
	unsigned int pc_octets;
	bool has_ssn;
	u8 indicator;

	*addr = (struct sccp_addr){};
	if (!field.len)
		return false;
	indicator = *pos++;
	addr->gti = indicator >> INDICATOR_GTI_SHIFT & 0xf;
	if (sccp_is_international(format, addr) && !(indicator & INDICATOR_NATIONAL))
		format = international;
	has_ssn = indicator & ssn_bit(format);
	pc_octets = indicator & pc_bit(format) ? sccp_pc_octets(format) : 0;
	if (end - pos < pc_octets + has_ssn)
		return false;

	if (pc_octets) {
		addr->pc = sccp_get_pc(format, format.ansi ? pos + has_ssn : pos);
		addr->flags = TCAP_ADDR_PC;
	}
	if (has_ssn) {
		addr->ssn = format.ansi ? pos[0] : pos[pc_octets];
		if (!addr->ssn)
			addr->flags |= SCCP_ADDR_ZERO_SSN;
	}
	if (!(indicator & INDICATOR_ROUTE_SSN))
		addr->flags |= TCAP_ADDR_ROUTE_GT;
	if (!!(indicator & INDICATOR_NATIONAL) != format.ansi)
		addr->flags |= SCCP_ADDR_FLIP_NATIONAL;

	return !addr->gti || decode_title(title_fields[format.ansi][addr->gti],
					  pos + pc_octets + has_ssn, end, addr);
}

static u8 *encode_title(u8 fields, const struct sccp_addr *addr, u8 *to)
{
	unsigned int octets = (addr->digit_count + 1) / 2;
	bool odd = addr->digit_count % 2;
	u8 es = addr->es;

	if (es <= SCHEME_BCD_EVEN)
		es = odd ? SCHEME_BCD_ODD : SCHEME_BCD_EVEN;
	if (fields & TITLE_TT)
		*to++ = addr->tt;
	if (fields & TITLE_NP_ES)
		*to++ = addr->np << 4 | es;
	if (fields & TITLE_NAI)
		*to++ = addr->nai | (fields == TITLE_NAI && odd ? TITLE_ODD : 0);
	tcap_copy_short(to, addr->digits, octets);
	return to + octets;
}

unsigned int sccp_encode_any_addr(struct sccp_format format, const struct sccp_addr *addr,
				  u8 *to)
{
	bool has_ssn = addr->ssn || addr->flags & SCCP_ADDR_ZERO_SSN;
	u8 indicator = addr->gti << INDICATOR_GTI_SHIFT;
	u8 *pos = to + 1;

	if (sccp_is_international(format, addr))
		format = international;
	if (has_ssn && format.ansi)
		*pos++ = addr->ssn;
	if ((addr->flags & (TCAP_ADDR_PC | TCAP_ADDR_HIDE_PC)) == TCAP_ADDR_PC &&
	    addr->pc <= sccp_pc_max(format)) {
		pos = sccp_put_pc(format, pos, addr->pc);
		indicator |= pc_bit(format);
	}
	if (has_ssn && !format.ansi)
		*pos++ = addr->ssn;

	if (has_ssn)
		indicator |= ssn_bit(format);
	if (!(addr->flags & TCAP_ADDR_ROUTE_GT))
		indicator |= INDICATOR_ROUTE_SSN;
	if (!!(addr->flags & SCCP_ADDR_FLIP_NATIONAL) != format.ansi)
		indicator |= INDICATOR_NATIONAL;
	to[0] = indicator;
	if (addr->gti)
		pos = encode_title(title_fields[format.ansi][addr->gti], addr, pos);
	return pos - to;
}

static bool import_title(u8 fields, const struct tcap_addr *from, struct sccp_addr *addr)
{
	int count = sccp_pack_digits(from->digits, TCAP_DIGITS_MAX, addr->digits);

	if (!fields || count < 0 || from->np > 0xf || from->es > 0xf || from->nai > 0x7f)
		return false;
	addr->digit_count = count;
	if (fields & TITLE_TT)
		addr->tt = from->tt;
	if (fields & TITLE_NP_ES) {
		addr->np = from->np;
		addr->es = from->es;
	}
	if (fields & TITLE_NAI)
		addr->nai = from->nai;
	return true;
}

/* Checks an application's address. Fields that its title has no room for are dropped. */
bool sccp_import_addr(struct sccp_format format, const struct tcap_addr *from,
		      struct sccp_addr *addr)
{
	*addr = (struct sccp_addr){ .pc = from->pc, .flags = from->flags, .ssn = from->ssn };
	if (from->flags & ~ADDR_PUBLIC_FLAGS || from->reserved || from->gti > 0xf ||
	    from->pc > (from->flags & TCAP_ADDR_PC ? sccp_pc_max(format) : 0))
		return false;
	if (!from->gti)
		return !(from->flags & TCAP_ADDR_ROUTE_GT) && !from->digits[0];
	addr->gti = from->gti;
	if (sccp_is_international(format, addr)) {
		format = international;
		/* The application is to see that it will not be sent. */
		if (from->pc > sccp_pc_max(format))
			addr->flags |= TCAP_ADDR_HIDE_PC;
	}
	return import_title(title_fields[format.ansi][from->gti], from, addr);
}

void sccp_export_addr(const struct sccp_addr *addr, struct tcap_addr *to)
{
	to->pc = addr->pc;
	to->flags = addr->flags & ADDR_PUBLIC_FLAGS;
	to->ssn = addr->ssn;
	to->gti = addr->gti;
	to->tt = addr->tt;
	to->np = addr->np;
	to->es = addr->es;
	to->nai = addr->nai;
	to->reserved = 0;
	memset(to->digits, 0, sizeof(to->digits));
	if (addr->digit_count)
		sccp_unpack_digits(addr->digits, addr->digit_count, to->digits);
}
