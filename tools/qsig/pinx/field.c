// SPDX-License-Identifier: GPL-2.0

#include <limits.h>
#include <string.h>
#include <tcap/tcap.h>

#include "common/hex.h"
#include "field.h"
#include "libtcap/number.h"

#define MS_PER_DAY	86400000
#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."

struct field_type {
	const char *keyword;
	const char *form;
	bool (*read)(struct request *request, enum field field, const char *word);
	int32_t min, max;
};

static const struct field_type field_types[FIELD_COUNT];

static bool wrong(struct request *request, enum field field, const char *word, const char *wanted)
{
	return request_fail(request, "%s must be %s, not \"%.60s\"", field_keyword(field), wanted,
			    word);
}

static bool read_number(struct request *request, enum field field, const char *word)
{
	const struct field_type *type = &field_types[field];
	char wanted[64];
	__s32 number;

	if (!parse_signed(word, &number) && number >= type->min && number <= type->max) {
		request->number[field] = number;
		return true;
	}
	snprintf(wanted, sizeof(wanted), "a number from %d to %d", type->min, type->max);
	return wrong(request, field, word, wanted);
}

static bool read_choice(struct request *request, enum field field, const char *word)
{
	const char *choice = field_types[field].form;

	for (;; request->number[field]++) {
		size_t len = strcspn(choice, "|");

		if (len == strlen(word) && !strncasecmp(choice, word, len))
			return true;
		if (!choice[len])
			return wrong(request, field, word, field_types[field].form);
		choice += len + 1;
	}
}

static bool read_digits(struct request *request, enum field field, const char *word)
{
	if (field == F_PREFIX && !strcasecmp(word, "default")) {
		request->text[field] = "";
		return true;
	}
	return (*word && strlen(word) <= QSIG_DIGITS_MAX && !word[strspn(word, "0123456789*#")]) ||
	       wrong(request, field, word, "1 to 20 of the digits 0 to 9, * and #");
}

static bool read_name(struct request *request, enum field field, const char *word)
{
	return (*word && strlen(word) <= PORT_NAME_MAX && !word[strspn(word, NAME_CHARACTERS)]) ||
	       wrong(request, field, word, "1 to 31 letters, digits, dots, dashes and underscores");
}

static bool read_text(struct request *request, enum field field, const char *word)
{
	return *word || request_fail(request, "%s is empty", field_keyword(field));
}

static bool read_link(struct request *request, enum field field, const char *word)
{
	request->port = port_by_name(request->node, word);
	return request->port || request_fail(request, "there is no link \"%.60s\"", word);
}

static bool read_timer(struct request *request, enum field field, const char *word)
{
	for (enum qsig_timer timer = 0; qsig_timer_name(timer); timer++) {
		request->number[field] = timer;
		if (!strcasecmp(word, qsig_timer_name(timer)))
			return true;
	}
	return wrong(request, field, word,
		     "t200, t203, t301 to t305, t308 to t310, t313, t316, t322 or retry");
}

static bool read_time(struct request *request, enum field field, const char *word)
{
	const char *unit = word + strspn(word, "0123456789.");
	char *end;
	double value = strtod(word, &end), scale = -1;

	if (!strcasecmp(unit, "ms") || (!*unit && !value))
		scale = 1;
	else if (!strcasecmp(unit, "s"))
		scale = 1000;
	else if (!strcasecmp(unit, "min"))
		scale = 60000;
	value *= scale;
	if (end == word || end != unit || scale < 0 || value > MS_PER_DAY || (value && value < 1))
		return wrong(request, field, word, "such as 500ms, 4s or 2min, up to a day");
	request->number[field] = (int64_t)(value * 2 + 1) / 2;
	return true;
}

static bool read_channels(struct request *request, enum field field, const char *word)
{
	const char *pos = word;
	__u64 first = 0, last;

	while (!take_number(&pos, QSIG_CHANNEL_MAX, &first) && first) {
		last = first;
		if (*pos == '-') {
			pos++;
			if (take_number(&pos, QSIG_CHANNEL_MAX, &last) || last < first)
				break;
		}
		request->number[field] |= (2LL << last) - (1LL << first);
		if (!*pos)
			return true;
		if (*pos++ != ',')
			break;
	}
	return wrong(request, field, word, "such as 1-15,17-31");
}

static bool read_code(struct request *request, enum field field, const char *word)
{
	struct tcap_ident ident;

	if (tcap_parse_ident(word, &ident) ||
	    (ident.form != TCAP_CODE_INTEGER && ident.form != TCAP_CODE_OID))
		return wrong(request, field, word, "a number or an object identifier");
	request->code = (struct qsig_code){ ident.value, ident.oid_len };
	memcpy(request->code.oid, ident.oid, ident.oid_len);
	return true;
}

static bool read_data(struct request *request, enum field field, const char *word)
{
	ssize_t len = hex_parse(word, request->data, sizeof(request->data), NULL);

	if (len <= 0)
		return wrong(request, field, word, "1 to 260 octets in hexadecimal");
	request->len = len;
	return true;
}

/* Choices are in the order of the library's enumerations. */
static const struct field_type field_types[FIELD_COUNT] = {
	[F_ADDRESS]	= { "address", "DIGITS", read_digits },
	[F_CALL]	= { "call", "CALL", read_number, 1, INT_MAX },
	[F_CAUSE]	= { "cause", "N", read_number, 1, 127 },
	[F_CHANNEL]	= { "channel", "N", read_number, 1, QSIG_CHANNEL_MAX },
	[F_CHANNELS]	= { "channels", "LIST", read_channels },
	[F_CODE]	= { "code", "CODE", read_code },
	[F_COMPLETE]	= { "complete" },
	[F_CONFIRMED]	= { "confirmed" },
	[F_CONNECT]	= { "connect", "PATH", read_text },
	[F_DATA]	= { "data", "HEX", read_data },
	[F_DESCRIPTION]	= { "description", "DESCRIPTION", read_number, 0, 127 },
	[F_DEVICE]	= { "device", "PATH", read_text },
	[F_DIGITS]	= { "digits", "DIGITS", read_digits },
	[F_FCS]		= { "fcs" },
	[F_FD]		= { "fd", "N", read_number, 3, INT_MAX },
	[F_FROM]	= { "from", "DIGITS", read_digits },
	[F_HOLD]	= { "hold" },
	[F_ID]		= { "id", "ID", read_number, INT16_MIN, INT16_MAX },
	[F_IN_TRANSIT]	= { "in-transit" },
	[F_LENGTH]	= { "length", "N", read_number, 1, QSIG_DIGITS_MAX },
	[F_LIMIT]	= { "limit", "N", read_number, 0, QSIG_TRANSIT_MAX },
	[F_LINK]	= { "link", "LINK", read_link },
	[F_LINKED]	= { "linked", "ID", read_number, INT16_MIN, INT16_MAX },
	[F_LISTEN]	= { "listen", "PATH", read_text },
	[F_LOCAL]	= { "local" },
	[F_NAME]	= { "name", "NAME", read_name },
	[F_OVERLAP]	= { "overlap" },
	[F_PREFIX]	= { "prefix", "PREFIX|default", read_digits },
	[F_PROBLEM]	= { "problem", "PROBLEM", read_number, 0, 7 },
	[F_RESTRICTED]	= { "restricted" },
	[F_SIDE]	= { "side", "a|b", read_choice },
	[F_SUBJECT]	= { "subject", "links|calls|counters", read_choice },
	[F_SWITCH]	= { "setting", "off|on", read_choice },
	[F_TEXT]	= { "text", "TEXT", read_text },
	[F_TIME]	= { "time", "TIME", read_time },
	[F_TIMEOUT]	= { "timeout", "TIME", read_time },
	[F_TIMER]	= { "timer", "TIMER", read_timer },
	[F_TO]		= { "to", "end|next|any", read_choice },
	[F_UNKNOWN]	= { "unknown", "reject|discard|clear", read_choice },
};

const char *field_keyword(enum field field)
{
	return field_types[field].keyword;
}

const char *field_form(enum field field)
{
	return field_types[field].form;
}

bool field_read(struct request *request, enum field field, const char *word)
{
	if (request->text[field])
		return request_fail(request, "%s is given twice", field_keyword(field));
	request->text[field] = word;
	return !field_types[field].read || field_types[field].read(request, field, word);
}
