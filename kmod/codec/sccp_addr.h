/* SPDX-License-Identifier: GPL-2.0 */
/* SCCP addresses: on the wire (Q.713 3.4, T1.112.3), inside, and in the ABI. */
#ifndef TCAP_CODEC_SCCP_ADDR_H
#define TCAP_CODEC_SCCP_ADDR_H

#include <linux/tcap.h>

#include "env.h"

/* Indicator, point code, SSN, a title's header and its digits. */
#define SCCP_ADDR_MAX	(1 + 3 + 1 + 3 + TCAP_DIGITS_MAX / 2)

/* How a network lays its addresses out. */
struct sccp_format {
	bool ansi;
	u8 pc_bits;	/* 14, 16 or 24 */
};

/* Beside enum tcap_addr_flags: what an answer should repeat as it came. */
enum sccp_addr_flags {
	SCCP_ADDR_IMPLIED_PC	= BIT(5),	/* hidden, but not at anyone's wish */
	SCCP_ADDR_ZERO_SSN	= BIT(6),	/* has an SSN field, which is 0 */
	SCCP_ADDR_FLIP_NATIONAL	= BIT(7),	/* not the layout's usual bit */
};

/* As struct tcap_addr, but with the digits packed, and zeros behind them. */
struct sccp_addr {
	u32 pc;
	u8 flags;
	u8 ssn;
	u8 gti;
	u8 tt;
	u8 np;
	u8 es;
	u8 nai;
	u8 digit_count;
	u8 digits[TCAP_DIGITS_MAX / 2];
};

static inline u32 sccp_pc_max(struct sccp_format format)
{
	return BIT(format.pc_bits) - 1;
}

static inline unsigned int sccp_pc_octets(struct sccp_format format)
{
	return format.pc_bits > 16 ? 3 : 2;
}

static inline u32 sccp_get_pc(struct sccp_format format, const u8 *from)
{
	u32 pc = from[0] | from[1] << 8;

	if (sccp_pc_octets(format) == 3)
		pc |= from[2] << 16;
	return pc & sccp_pc_max(format);
}

static inline u8 *sccp_put_pc(struct sccp_format format, u8 *to, u32 pc)
{
	*to++ = pc;
	*to++ = pc >> 8;
	if (sccp_pc_octets(format) == 3)
		*to++ = pc >> 16;
	return to;
}

/* Gives an address without a point code the one of a routing label. */
static inline void sccp_addr_imply_pc(struct sccp_addr *addr, u32 pc)
{
	if (addr->flags & TCAP_ADDR_PC)
		return;
	addr->flags |= TCAP_ADDR_PC | TCAP_ADDR_HIDE_PC | SCCP_ADDR_IMPLIED_PC;
	addr->pc = pc;
}

/* An ANSI network also carries addresses in the ITU layout, which alone has these titles. */
static inline bool sccp_is_international(struct sccp_format format, const struct sccp_addr *addr)
{
	return format.ansi && addr->gti > 2;
}

static inline u8 sccp_digit(const u8 *digits, unsigned int i)
{
	return digits[i / 2] >> 4 * (i % 2) & 0xf;
}

/* The place must hold zero. */
static inline void sccp_set_digit(u8 *digits, unsigned int i, u8 digit)
{
	digits[i / 2] |= digit << 4 * (i % 2);
}

int sccp_pack_digits(const char *text, size_t size, u8 *digits);
void sccp_unpack_digits(const u8 *digits, unsigned int count, char *text);
bool sccp_same_digits(const struct sccp_addr *a, const struct sccp_addr *b);
bool sccp_same_but_filler(const struct sccp_addr *known, const struct sccp_addr *received);

bool sccp_decode_any_addr(struct sccp_format format, struct tcap_view field,
			  struct sccp_addr *addr);
unsigned int sccp_encode_any_addr(struct sccp_format format, const struct sccp_addr *addr,
				  u8 *to);
bool sccp_import_addr(struct sccp_format format, const struct tcap_addr *from,
		      struct sccp_addr *addr);
void sccp_export_addr(const struct sccp_addr *addr, struct tcap_addr *to);

/* The indicator of a point code and an SSN without a title, which take a short cut. */
static inline u8 sccp_plain_indicator(struct sccp_format format)
{
	return format.ansi ? 0xc3 : 0x43;
}

static __always_inline bool sccp_decode_addr(struct sccp_format format, struct tcap_view field,
					     struct sccp_addr *addr)
{
	if (field.len != 2 + sccp_pc_octets(format) ||
	    field.data[0] != sccp_plain_indicator(format))
		return sccp_decode_any_addr(format, field, addr);
	*addr = (struct sccp_addr){
		.pc = sccp_get_pc(format, field.data + 1 + format.ansi),
		.flags = TCAP_ADDR_PC,
		.ssn = field.data[format.ansi ? 1 : field.len - 1],
	};
	return addr->ssn || sccp_decode_any_addr(format, field, addr);
}

/* Writes at most SCCP_ADDR_MAX octets, and returns how many. */
static __always_inline unsigned int sccp_encode_addr(struct sccp_format format,
						     const struct sccp_addr *addr, u8 *to)
{
	unsigned int len = 2 + sccp_pc_octets(format);

	if (addr->flags != TCAP_ADDR_PC || addr->gti || !addr->ssn)
		return sccp_encode_any_addr(format, addr, to);
	to[0] = sccp_plain_indicator(format);
	sccp_put_pc(format, to + 1 + format.ansi, addr->pc);
	to[format.ansi ? 1 : len - 1] = addr->ssn;
	return len;
}

#endif
