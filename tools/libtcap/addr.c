// SPDX-License-Identifier: MIT
/* Point codes and SCCP addresses as text. */
#include <stdbool.h>
#include <stdio.h>
#include <strings.h>

#include <tcap/tcap.h>

#include "number.h"

#define PC_MAX			0xffffff
#define NP_E164			1
#define NAI_INTERNATIONAL	4
#define ES_BCD_EVEN		2

static const __u8 pc_fields[][3] = {
	[TCAP_PC_ITU] = { 3, 8, 3 },
	[TCAP_PC_ANSI] = { 8, 8, 8 },
	[TCAP_PC_CHINA] = { 8, 8, 8 },
	[TCAP_PC_JAPAN] = { 7, 4, 5 },
};

int tcap_parse_pc(const char *text, enum tcap_pc_format format, __u32 *pc)
{
	const char *separator = strpbrk(text, "-.");
	__u64 value = 0, field;
	int i, err;

	if ((unsigned int)format > TCAP_PC_JAPAN)
		return -EINVAL;
	for (i = 0; i < (separator ? 3 : 1); i++) {
		unsigned int bits = pc_fields[format][i];

		if (i && *text++ != *separator)
			return -EINVAL;
		err = take_number(&text, separator ? (1U << bits) - 1 : PC_MAX, &field);
		if (err)
			return err;
		value = value << bits | field;
	}
	if (*text)
		return -EINVAL;
	*pc = value;
	return 0;
}

char *tcap_format_pc(__u32 pc, enum tcap_pc_format format, char text[TCAP_TEXT_SIZE])
{
	const __u8 *bits = (unsigned int)format > TCAP_PC_JAPAN ? NULL : pc_fields[format];

	if (!bits || pc >> (bits[0] + bits[1] + bits[2]))
		sprintf(text, "%u", pc);
	else
		sprintf(text, "%u-%u-%u", pc >> (bits[1] + bits[2]),
			(pc >> bits[2]) % (1U << bits[1]), pc % (1U << bits[2]));
	return text;
}

enum part { PC, OPC, SSN, GT, GTI, TT, NP, ES, NAI, RI, PARTS };

static const char *const part_names[PARTS] = {
	"pc", "opc", "ssn", "gt", "gti", "tt", "np", "es", "nai", "ri",
};

static int parse_octet(const char *text, __u8 max, __u8 *octet)
{
	__u64 value;
	int err = parse_number(text, max, &value);

	if (!err)
		*octet = value;
	return err;
}

static int parse_digits(const char *text, char *digits)
{
	size_t i;

	text += *text == '+';
	for (i = 0; text[i]; i++) {
		if (!isxdigit((unsigned char)text[i]))
			return -EINVAL;
		if (i == TCAP_DIGITS_MAX)
			return -ERANGE;
		digits[i] = tolower((unsigned char)text[i]);
	}
	return 0;
}

static int parse_part(enum part part, const char *text, enum tcap_pc_format format,
		      struct tcap_addr *addr)
{
	switch (part) {
	case PC:
	case OPC:
		if (addr->flags & TCAP_ADDR_PC)
			return -EINVAL;
		addr->flags |= TCAP_ADDR_PC | (part == OPC ? TCAP_ADDR_HIDE_PC : 0);
		return tcap_parse_pc(text, format, &addr->pc);
	case SSN:
		return parse_octet(text, 255, &addr->ssn);
	case GT:
		return parse_digits(text, addr->digits);
	case GTI:
		return parse_octet(text, 15, &addr->gti);
	case TT:
		return parse_octet(text, 255, &addr->tt);
	case NP:
		return parse_octet(text, 15, &addr->np);
	case ES:
		return parse_octet(text, 15, &addr->es);
	case NAI:
		return parse_octet(text, 127, &addr->nai);
	case RI:
		if (!strcasecmp(text, "gt"))
			addr->flags |= TCAP_ADDR_ROUTE_GT;
		else if (strcasecmp(text, "ssn"))
			return -EINVAL;
		return 0;
	default:
		return -EINVAL;
	}
}

static void complete_title(const bool *given, enum tcap_pc_format format, struct tcap_addr *addr)
{
	if (!given[RI])
		addr->flags |= TCAP_ADDR_ROUTE_GT;
	if (given[GTI])
		return;
	if (format == TCAP_PC_ANSI && !given[NAI]) {
		addr->gti = given[NP] ? 1 : 2;
		return;
	}
	addr->gti = 4;
	if (!given[NP])
		addr->np = NP_E164;
	if (!given[NAI])
		addr->nai = NAI_INTERNATIONAL;
}

int tcap_parse_addr(const char *text, enum tcap_pc_format format, struct tcap_addr *addr)
{
	char copy[TCAP_TEXT_SIZE], *rest = copy;
	struct tcap_addr parsed = { 0 };
	bool given[PARTS] = { false };

	if (strlen(text) >= sizeof(copy))
		return -ERANGE;
	memcpy(copy, text, strlen(text) + 1);
	while (rest) {
		char *value = strsep(&rest, ","), *name = strsep(&value, "=");
		enum part part = PC;
		int err;

		while (part < PARTS && strcasecmp(name, part_names[part]))
			part++;
		if (!value || part == PARTS || given[part])
			return -EINVAL;
		given[part] = true;
		err = parse_part(part, value, format, &parsed);
		if (err)
			return err;
	}
	if (given[GT])
		complete_title(given, format, &parsed);
	else if (parsed.gti || parsed.tt || parsed.np || parsed.es || parsed.nai)
		return -EINVAL;
	*addr = parsed;
	return 0;
}

static char *format_title(const struct tcap_addr *addr, char *pos)
{
	bool usual = addr->gti == 4 && addr->np == NP_E164 && addr->nai == NAI_INTERNATIONAL;

	pos += sprintf(pos, "gt=%.*s,", TCAP_DIGITS_MAX, addr->digits);
	if (!usual)
		pos += sprintf(pos, "gti=%u,", addr->gti);
	if (addr->tt)
		pos += sprintf(pos, "tt=%u,", addr->tt);
	if (!usual && addr->np)
		pos += sprintf(pos, "np=%u,", addr->np);
	if (addr->es > ES_BCD_EVEN)
		pos += sprintf(pos, "es=%u,", addr->es);
	if (!usual && addr->nai)
		pos += sprintf(pos, "nai=%u,", addr->nai);
	return pos;
}

char *tcap_format_addr(const struct tcap_addr *addr, enum tcap_pc_format format,
		       char text[TCAP_TEXT_SIZE])
{
	bool on_title = addr->flags & TCAP_ADDR_ROUTE_GT;
	char pc[TCAP_TEXT_SIZE], *pos = text;

	if (addr->flags & TCAP_ADDR_PC)
		pos += sprintf(pos, "%s=%.12s,", addr->flags & TCAP_ADDR_HIDE_PC ? "opc" : "pc",
			       tcap_format_pc(addr->pc, format, pc));
	if (addr->gti)
		pos = format_title(addr, pos);
	pos += sprintf(pos, "ssn=%u", addr->ssn);
	if (on_title != !!addr->gti)
		sprintf(pos, ",ri=%s", on_title ? "gt" : "ssn");
	return text;
}
