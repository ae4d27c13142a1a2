// SPDX-License-Identifier: MIT
/* Codes and contexts as text. */
#include <stdint.h>
#include <stdio.h>
#include <strings.h>

#include <tcap/tcap.h>

#include "number.h"

/* X.690 8.19: seven bits to an octet, and the first two arcs share a number. */
#define ARC_BITS	7
#define ARC_MORE	0x80
#define ARCS_PER_ROOT	40

static const char *const prefixes[] = {
	[TCAP_CODE_INTEGER] = "",
	[TCAP_CODE_NATIONAL] = "national:",
	[TCAP_CODE_PRIVATE] = "private:",
};

static int put_arc(struct tcap_ident *ident, __u64 arc)
{
	int shift = 0;

	while (arc >> shift >= ARC_MORE)
		shift += ARC_BITS;
	for (; shift >= 0; shift -= ARC_BITS) {
		if (ident->oid_len == TCAP_OID_MAX)
			return -ERANGE;
		ident->oid[ident->oid_len++] = (arc >> shift) % ARC_MORE | (shift ? ARC_MORE : 0);
	}
	return 0;
}

static int parse_oid(const char *text, struct tcap_ident *ident)
{
	__u64 root = 0, arc;
	int err;

	ident->form = TCAP_CODE_OID;
	err = take_number(&text, 2, &root);
	while (!err && *text) {
		__u64 base = ident->oid_len ? 0 : root * ARCS_PER_ROOT;
		__u64 max = !ident->oid_len && root < 2 ? ARCS_PER_ROOT - 1 : UINT64_MAX - base;

		err = *text++ == '.' ? take_number(&text, max, &arc) : -EINVAL;
		if (!err)
			err = put_arc(ident, base + arc);
	}
	return err;
}

int tcap_parse_ident(const char *text, struct tcap_ident *ident)
{
	struct tcap_ident parsed = { .form = TCAP_CODE_INTEGER };
	int form, err;

	for (form = TCAP_CODE_NATIONAL; form <= TCAP_CODE_PRIVATE; form++)
		if (!strncasecmp(text, prefixes[form], strlen(prefixes[form])))
			parsed.form = form;
	if (strchr(text, '.'))
		err = parse_oid(text, &parsed);
	else
		err = parse_signed(text + strlen(prefixes[parsed.form]), &parsed.value);
	if (!err)
		*ident = parsed;
	return err;
}

/* Fails for an arc that is cut short, padded or beyond 64 bits. */
static int format_oid(const __u8 *oid, unsigned int len, char *text)
{
	unsigned long long arc = 0;
	char *pos = text;

	for (; len; len--, oid++) {
		if (arc >> (64 - ARC_BITS) || (!arc && *oid == ARC_MORE))
			return -EINVAL;
		arc = arc << ARC_BITS | *oid % ARC_MORE;
		if (*oid & ARC_MORE)
			continue;
		if (pos == text) {
			unsigned int root = arc < 2 * ARCS_PER_ROOT ? arc / ARCS_PER_ROOT : 2;

			pos += sprintf(pos, "%u", root);
			arc -= root * ARCS_PER_ROOT;
		}
		pos += sprintf(pos, ".%llu", arc);
		arc = 0;
	}
	return arc || pos == text ? -EINVAL : 0;
}

char *tcap_format_ident(const struct tcap_ident *ident, char text[TCAP_TEXT_SIZE])
{
	unsigned int i, len = ident->oid_len < TCAP_OID_MAX ? ident->oid_len : TCAP_OID_MAX;
	char *pos = text;

	switch (ident->form) {
	case TCAP_CODE_INTEGER:
	case TCAP_CODE_NATIONAL:
	case TCAP_CODE_PRIVATE:
		sprintf(text, "%s%d", prefixes[ident->form], ident->value);
		break;
	case TCAP_CODE_OID:
		if (!format_oid(ident->oid, len, text))
			break;
		pos += sprintf(pos, "bad-oid:");
		for (i = 0; i < len; i++)
			pos += sprintf(pos, "%02x", ident->oid[i]);
		break;
	default:
		sprintf(text, "none");
	}
	return text;
}
