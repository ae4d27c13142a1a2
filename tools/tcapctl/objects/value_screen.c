// SPDX-License-Identifier: GPL-2.0
/* The types of value that only screening has. */
#include <ctype.h>

#include "field.h"
#include "map/catalogue.h"
#include "map/value.h"
#include "screen/rule.h"
#include "tcapctl/failure.h"

static bool is_none(const char *text)
{
	return !strcasecmp(text, "none");
}

static void format_text(const struct field *field, const struct value *value, char *text)
{
	type_text.format(field, value, text);
}

static bool is_blank(const struct value *value)
{
	return type_text.is_empty(value);
}

static int parse_prefix(const struct field *field, const char *text, struct value *value)
{
	if (type_digits.parse(field, text, value) || !screen_key_parse(value->text))
		return misuse(EINVAL, "a prefix is 1 to %d of the digits 0-9 and a-f",
			      TCAP_PREFIX_DIGITS_MAX);
	return 0;
}

const struct value_type type_prefix = { "DIGITS", 0, parse_prefix, format_text };

static int parse_application(const struct field *field, const char *text, struct value *value)
{
	return is_none(text) ? type_text.parse(field, "", value) :
			       type_name.parse(field, text, value);
}

const struct value_type type_application = {
	"NAME", 0, parse_application, format_text, .is_empty = is_blank
};

static int parse_title(const struct field *field, const char *text, struct value *value)
{
	int err;

	if (is_none(text))
		return type_text.parse(field, "", value);
	if (*text != '@')
		return parse_prefix(field, text, value);
	err = type_name.parse(&(const struct field){}, text + 1, value);
	if (err)
		return err;
	memmove(value->text + 1, value->text, value->len++);
	*value->text = '@';
	return 0;
}

const struct value_type type_title = {
	"DIGITS|@SET", 0, parse_title, format_text, .is_empty = is_blank
};

static void store_code(const struct tcap_ident *ident, struct value *value)
{
	struct tcap_code code = {
		screen_code_number(ident->form, ident->value), ident->form, ident->oid_len
	};

	memcpy(value->octets, &code, sizeof(code));
	memcpy(value->octets + sizeof(code), ident->oid, ident->oid_len);
	value->len = sizeof(code) + ident->oid_len;
}

static int parse_code(const struct field *field, const char *text, struct value *value)
{
	struct tcap_ident ident;
	int err;

	value->len = 0;
	if (is_none(text))
		return 0;
	err = type_ident.parse(field, text, value);
	if (err)
		return err;
	ident = value->ident;
	store_code(&ident, value);
	return 0;
}

/* A rule is about a number, so a name will do only if it has the same in every version. */
static int parse_operation(const struct field *field, const char *text, struct value *value)
{
	const struct entry *entry, *found = NULL;
	const char *names[ENTRIES_MAX + 1] = {};
	const struct catalogue *all;
	size_t count = 0;

	if (!isalpha((uint8_t)*text) || strchr(text, ':') || is_none(text))
		return parse_code(field, text, value);
	all = catalogue_get();
	for (entry = all->entries; entry < all->entries + all->used.entries; entry++) {
		if (entry->role != TCAP_INVOKE)
			continue;
		names[count++] = entry->name;
		if (entry->key != key_of(text))
			continue;
		if (found && found->code.ident.value != entry->code.ident.value)
			return misuse(EINVAL, "it is %d or %d, by version; give the numbers",
				      entry->code.ident.value, found->code.ident.value);
		found = entry;
	}
	if (found) {
		store_code(&found->code.ident, value);
		return 0;
	}
	failure_set(true, "no operation has this name");
	if (!failure_suggest(text, names))
		failure_append("; give its number");
	return -EINVAL;
}

static void format_code(const struct field *field, const struct value *value, char *text)
{
	struct tcap_ident ident;
	struct tcap_code code;

	*text = '\0';
	if (value->len < sizeof(code))
		return;
	memcpy(&code, value->octets, sizeof(code));
	ident = (struct tcap_ident){
		code.value, code.form, MIN(value->len - sizeof(code), TCAP_OID_MAX)
	};
	memcpy(ident.oid, value->octets + sizeof(code), ident.oid_len);
	tcap_format_ident(&ident, text);
}

static bool is_no_code(const struct value *value)
{
	return !value->len;
}

const struct value_type type_context_code = {
	"CODE", 0, parse_code, format_code, .is_empty = is_no_code
};

const struct value_type type_operation_code = {
	"CODE|NAME", 0, parse_operation, format_code, .is_empty = is_no_code
};
