// SPDX-License-Identifier: GPL-2.0
/* The types of value that are strings, octets or addresses. */
#include <arpa/inet.h>
#include <ctype.h>
#include <net/if.h>

#include "field.h"
#include "tcapctl/failure.h"
#include "tcapctl/json.h"

#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-"
#define HEX_DIGITS	"0123456789abcdefABCDEF"

static void store_lower_case(const char *text, struct value *value)
{
	value->len = 0;
	do
		value->text[value->len++] = tolower((uint8_t)*text);
	while (*text++);
}

static void format_text(const struct field *field, const struct value *value, char *text)
{
	sprintf(text, "%.*s", (int)value->len, value->text);
}

static bool is_blank(const struct value *value)
{
	return !value->len || !value->text[0];
}

static int parse_name(const struct field *field, const char *text, struct value *value)
{
	size_t len = strspn(text, NAME_CHARACTERS);

	if (field->list && !strcasecmp(text, "none"))
		text = "";
	else if (!len || text[len] || len >= TCAP_NAME_SIZE)
		return misuse(EINVAL, "a name is 1 to %d letters, digits and \"_.-\"",
			      TCAP_NAME_SIZE - 1);
	else if (!strcasecmp(text, "none"))
		return misuse(EINVAL, "that word is reserved");
	store_lower_case(text, value);
	return 0;
}

const struct value_type type_name = { "NAME", 0, parse_name, format_text, .is_empty = is_blank };

static int parse_device(const struct field *field, const char *text, struct value *value)
{
	size_t len = strspn(text, NAME_CHARACTERS);

	if (!len || text[len] || len >= IF_NAMESIZE)
		return misuse(EINVAL, "a device is 1 to %d letters, digits and \"_.-\", or none",
			      IF_NAMESIZE - 1);
	value->len = sprintf(value->text, "%s", strcasecmp(text, "none") ? text : "") + 1;
	return 0;
}

const struct value_type type_device = { "DEVICE", 0, parse_device, format_text,
					.is_empty = is_blank };

static int parse_text(const struct field *field, const char *text, struct value *value)
{
	if (strlen(text) >= sizeof(value->text))
		return misuse(ERANGE, "too long");
	value->len = sprintf(value->text, "%s", text) + 1;
	return 0;
}

const struct value_type type_text = { "TEXT", 0, parse_text, format_text, .is_empty = is_blank };

static const char *no_digits(const struct field *field)
{
	return field->flags & FIELD_KEY ? "default" : "none";
}

static int parse_digits(const struct field *field, const char *text, struct value *value)
{
	size_t len;

	if (!strcasecmp(text, no_digits(field)))
		text = "";
	text += text[0] == '+' && text[1];
	len = strspn(text, HEX_DIGITS);
	if (text[len] || len > TCAP_DIGITS_MAX)
		return misuse(EINVAL, "expected up to %d of the digits 0-9 and a-f, or \"%s\"",
			      TCAP_DIGITS_MAX, no_digits(field));
	store_lower_case(text, value);
	return 0;
}

static void format_digits(const struct field *field, const struct value *value, char *text)
{
	if (is_blank(value))
		sprintf(text, "%s", no_digits(field));
	else
		format_text(field, value, text);
}

static struct json_object *digits_json(const struct value *value)
{
	return json_object_new_string_len(value->text, strnlen(value->text, value->len));
}

const struct value_type type_digits = {
	"DIGITS", 0, parse_digits, format_digits, digits_json, .is_empty = is_blank
};

static bool is_any_ip(const struct value *value)
{
	return IN6_IS_ADDR_UNSPECIFIED(&value->ip) ||
	       (IN6_IS_ADDR_V4MAPPED(&value->ip) && !value->ip.s6_addr32[3]);
}

static int parse_ip(const struct field *field, const char *text, struct value *value)
{
	value->ip = in6addr_any;
	if (inet_pton(AF_INET, text, &value->ip.s6_addr32[3]) == 1)
		value->ip.s6_addr16[5] = 0xffff;
	else if (strcasecmp(text, "any") && inet_pton(AF_INET6, text, &value->ip) != 1)
		return misuse(EINVAL, "expected an IPv4 or IPv6 address, without a port");
	if (field->flags & FIELD_REQUIRED && is_any_ip(value))
		return misuse(EINVAL, "must be the peer's own address");
	return 0;
}

static void format_ip(const struct field *field, const struct value *value, char *text)
{
	if (IN6_IS_ADDR_V4MAPPED(&value->ip))
		inet_ntop(AF_INET, &value->ip.s6_addr32[3], text, INET6_ADDRSTRLEN);
	else
		inet_ntop(AF_INET6, &value->ip, text, INET6_ADDRSTRLEN);
}

const struct value_type type_ip = {
	"IP", sizeof(struct in6_addr), parse_ip, format_ip, .is_empty = is_any_ip
};

static int parse_addr(const struct field *field, const char *text, struct value *value)
{
	enum tcap_pc_format format = value->format == PC_FORMAT_ANY ? TCAP_PC_ANSI : value->format;
	int err = tcap_parse_addr(text, format, &value->addr);

	if (err == -EINVAL)
		return misuse(EINVAL, "expected an address such as pc=2,ssn=6 or gt=4917,ssn=6");
	if (err || value->addr.pc >> pc_format_bits(format))
		return misuse(ERANGE, "a part of the address is too large");
	return 0;
}

static void format_addr(const struct field *field, const struct value *value, char *text)
{
	tcap_format_addr(&value->addr, value->format, text);
}

struct json_object *addr_json(const struct tcap_addr *addr)
{
	struct json_object *json = must(json_object_new_object());

	json_set_string(json, "ri", addr->flags & TCAP_ADDR_ROUTE_GT ? "gt" : "ssn");
	if (addr->flags & TCAP_ADDR_PC)
		json_set_number(json, "pc", addr->pc);
	json_set_number(json, "ssn", addr->ssn);
	if (!addr->gti)
		return json;
	json_set(json, "gt",
		 json_object_new_string_len(addr->digits, strnlen(addr->digits, TCAP_DIGITS_MAX)));
	json_set_number(json, "gti", addr->gti);
	json_set_number(json, "tt", addr->tt);
	json_set_number(json, "np", addr->np);
	json_set_number(json, "nai", addr->nai);
	return json;
}

static struct json_object *addr_value_json(const struct value *value)
{
	return addr_json(&value->addr);
}

/* Only the parts that were given count, and the digits are a prefix. */
static bool addr_matches(const struct value *wanted, const struct value *value)
{
	const struct tcap_addr *want = &wanted->addr, *addr = &value->addr;

	if (want->flags & TCAP_ADDR_PC && (!(addr->flags & TCAP_ADDR_PC) || addr->pc != want->pc))
		return false;
	return (!want->ssn || want->ssn == addr->ssn) &&
	       !strncmp(want->digits, addr->digits, strnlen(want->digits, TCAP_DIGITS_MAX));
}

const struct value_type type_addr = {
	"ADDRESS", sizeof(struct tcap_addr), parse_addr, format_addr, addr_value_json, addr_matches
};

static int parse_octets(const struct field *field, const char *text, struct value *value)
{
	size_t max = field->max ?: sizeof(value->octets);
	const char *bad;
	ssize_t len;

	len = hex_parse(text, value->octets, max, &bad);
	if (len == -EMSGSIZE)
		return misuse(ERANGE, "more than %zu octets", max);
	if (len < 0)
		return misuse(EINVAL, "expected pairs of hexadecimal digits, at character %td",
			      bad - text + 1);
	value->len = len;
	return 0;
}

static void format_octets(const struct field *field, const struct value *value, char *text)
{
	hex_format(value->octets, value->len, text);
}

const struct value_type type_octets = { "HEX", 0, parse_octets, format_octets };

static int parse_oid(const struct field *field, const char *text, struct value *value)
{
	struct tcap_ident ident;

	if (tcap_parse_ident(text, &ident) || ident.form != TCAP_CODE_OID)
		return misuse(EINVAL, "expected an object identifier such as 0.4.0.0.1.0.20.3");
	value->len = ident.oid_len;
	memcpy(value->octets, ident.oid, ident.oid_len);
	return 0;
}

static void format_oid(const struct field *field, const struct value *value, char *text)
{
	struct tcap_ident ident = {
		.form = TCAP_CODE_OID,
		.oid_len = MIN(value->len, TCAP_OID_MAX),
	};

	memcpy(ident.oid, value->octets, ident.oid_len);
	tcap_format_ident(&ident, text);
}

const struct value_type type_oid = { "OID", 0, parse_oid, format_oid };

static int parse_ident(const struct field *field, const char *text, struct value *value)
{
	int err = tcap_parse_ident(text, &value->ident);

	if (err)
		return misuse(-err, "expected a code such as %s",
			      "45, 0.4.0.0.1.0.20.3, national:0x0301 or private:2357");
	return 0;
}

static void format_ident(const struct field *field, const struct value *value, char *text)
{
	tcap_format_ident(&value->ident, text);
}

const struct value_type type_ident = {
	"CODE", sizeof(struct tcap_ident), parse_ident, format_ident
};
