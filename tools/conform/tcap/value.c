// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "dialect.h"
#include "element.h"
#include "value.h"

#define ERRNO_MAX	200

char *word_list(const char *const *words, size_t count)
{
	const char *held = NULL;
	char *text = NULL;
	size_t i;

	for (i = 0; i < count; i++) {
		if (!words[i])
			continue;
		if (held)
			must_append(&text, "%s%s", text ? ", " : "", held);
		held = words[i];
	}
	must_append(&text, "%s%s", text ? " or " : "", held ?: "");
	return text;
}

static char *read_word(const char *const *words, const char *text, char **wanted)
{
	size_t count = 0;

	if (word_index(words, text) >= 0)
		return must_copy(text);
	while (words[count])
		count++;
	*wanted = word_list(words, count);
	return NULL;
}

static char *read_number(const char *text, int min, int max, char **wanted)
{
	int64_t number;

	if (word_to_number(text, min, max, &number))
		return must_format("%d", (int)number);
	*wanted = must_format("a number from %d to %d", min, max);
	return NULL;
}

static char *read_code(const char *text, bool ansi_code, bool integer, char **wanted)
{
	struct tcap_ident code;

	if (tcap_parse_ident(text, &code))
		code.form = TCAP_CODE_NONE;
	if (ansi_code && (code.form == TCAP_CODE_NATIONAL || code.form == TCAP_CODE_PRIVATE))
		return must_format("%s:%u",
				   code.form == TCAP_CODE_NATIONAL ? "national" : "private",
				   (uint32_t)code.value);
	if (!ansi_code && code.form == TCAP_CODE_OID)
		return oid_to_text((struct view){ code.oid, code.oid_len });
	if (!ansi_code && integer && code.form == TCAP_CODE_INTEGER)
		return must_format("%d", code.value);
	*wanted = must_copy(ansi_code ? "national:NUMBER or private:NUMBER" :
			    integer ? "a number or an object identifier" : "an object identifier");
	return NULL;
}

static char *read_cause(const struct dialect *dialect, const char *text, char **wanted)
{
	unsigned int cause;

	if (cause_parse(dialect, text, &cause))
		return cause_text(dialect, cause);
	*wanted = word_list(dialect->causes, CAUSES_MAX);
	must_append(wanted, ", or a number");
	return NULL;
}

static char *read_problem(const struct dialect *dialect, const char *text, char **wanted)
{
	unsigned int type, problem;

	if (problem_parse(dialect, text, &type, &problem))
		return problem_text(dialect, type, problem);
	if (type < PROBLEM_TYPES && strchr(text, ':') && dialect->problems[type][1]) {
		*wanted = word_list(dialect->problems[type], PROBLEMS_MAX);
		must_append(wanted, ", or a number, after the colon");
	} else {
		*wanted = must_copy("a type and a problem, such as general:1");
	}
	return NULL;
}

static char *read_errno(const char *text, char **wanted)
{
	int number;

	for (number = 1; number < ERRNO_MAX; number++)
		if (!strcasecmp(strerrorname_np(number) ?: "?", text))
			return must_copy(strerrorname_np(number));
	*wanted = must_copy("the name of an error, such as EPERM");
	return NULL;
}

/* Transaction IDs are not known until the scenario runs. */
static char *read_octets(const struct vocabulary *vocabulary, const char *text, char **error)
{
	struct octets octets;
	const char *fault = octets_parse(&octets, text, &vocabulary->ids);

	if (!fault)
		return strchr(text, '<') ? must_copy(text) : view_hex(octets_view(&octets));
	*error = must_copy(fault);
	return NULL;
}

static char *read_other(const struct vocabulary *vocabulary, const struct field_info *info,
			const char *text, char **wanted)
{
	const struct dialect *dialect = vocabulary->dialect;
	struct tcap_addr addr;
	unsigned int ms;

	switch (info->type) {
	case VALUE_WORD:
		return read_word(info->words, text, wanted);
	case VALUE_ID:
		return read_number(text, dialect->id_min, dialect->id_max, wanted);
	case VALUE_CODE:
		return read_code(text, dialect->ansi, true, wanted);
	case VALUE_CONTEXT:
		return read_code(text, false, dialect->ansi, wanted);
	case VALUE_CAUSE:
		return read_cause(dialect, text, wanted);
	case VALUE_PROBLEM:
		return read_problem(dialect, text, wanted);
	case VALUE_ERRNO:
		return read_errno(text, wanted);
	case VALUE_ADDRESS:
		if (!tcap_parse_addr(text, vocabulary->pc_format, &addr))
			return must_copy(text);
		*wanted = must_copy("an address such as pc=1,ssn=8 or gt=4917123,ssn=8");
		return NULL;
	case VALUE_TIME:
		if (word_to_ms(text, &ms) && ms)
			return must_format("%u", ms);
		*wanted = must_copy("a time such as 250ms or 2s");
		return NULL;
	default:
		return read_number(text, 0, UINT8_MAX, wanted);
	}
}

char *value_read(const struct vocabulary *vocabulary, enum field field, const char *text,
		 char **error)
{
	char *copy = must_copy(text), *rest = copy, *value = NULL, *wanted = NULL;

	*error = NULL;
	while (rest && !*error) {
		const char *choice = strsep(&rest, "|");
		char *spelt;

		if (!strcmp(choice, "any") || !strcmp(choice, "none"))
			spelt = must_copy(choice);
		else if (field_table[field].type == VALUE_OCTETS)
			spelt = read_octets(vocabulary, choice, error);
		else
			spelt = read_other(vocabulary, &field_table[field], choice, &wanted);
		if (spelt)
			must_append(&value, "%s%s", value ? "|" : "", spelt);
		else if (!*error)
			*error = must_format("\"%.40s\" is not %s", choice, wanted);
		free(spelt);
	}
	free(wanted);
	free(copy);
	if (!*error)
		return value;
	free(value);
	return NULL;
}

void address_apply(const char *text, enum tcap_pc_format format, struct tcap_addr *addr)
{
	const uint8_t of_pc = TCAP_ADDR_PC | TCAP_ADDR_HIDE_PC;
	struct tcap_addr given, old = *addr;

	if (!text || tcap_parse_addr(text, format, &given))
		return;
	if (given.gti)
		*addr = given;
	addr->ssn = given.ssn ?: old.ssn;
	if (given.flags & TCAP_ADDR_PC)
		old = given;
	addr->pc = old.pc;
	addr->flags = (addr->flags & ~of_pc) | (old.flags & of_pc);
}

bool address_fits(const struct tcap_addr *want, const struct tcap_addr *got)
{
	return (!(want->flags & TCAP_ADDR_PC) || want->pc == got->pc) &&
	       (!want->ssn || want->ssn == got->ssn) &&
	       (!want->gti || !strncmp(want->digits, got->digits, sizeof(want->digits)));
}

static bool address_matches(const char *expected, const char *seen, enum tcap_pc_format format)
{
	struct tcap_addr want, got;

	return !tcap_parse_addr(expected, format, &want) && !tcap_parse_addr(seen, format, &got) &&
	       address_fits(&want, &got);
}

/* With its transaction IDs filled in. */
static char *spell_out(const struct vocabulary *vocabulary, const char *choice)
{
	struct octets octets;

	if (!strchr(choice, '<') || octets_parse(&octets, choice, &vocabulary->ids))
		return must_copy(choice);
	return view_hex(octets_view(&octets));
}

/* To ANSI, an empty parameter or abort information is as good as none. */
static bool is_absent(const struct vocabulary *vocabulary, enum field field, const char *seen)
{
	if (!seen || !vocabulary->dialect->ansi)
		return !seen;
	if (field == FIELD_PARAMETER)
		return strlen(seen) == 4 && !strcmp(seen + 2, "00");
	return field == FIELD_ABORT_INFO && !*seen;
}

static bool choice_matches(const struct vocabulary *vocabulary, enum field field,
			   const char *choice, const char *seen)
{
	if (!strcmp(choice, "none"))
		return is_absent(vocabulary, field, seen);
	if (!seen || !strcmp(choice, "any"))
		return seen;
	if (field_table[field].type == VALUE_ADDRESS)
		return address_matches(choice, seen, vocabulary->pc_format);
	return !strcmp(choice, seen);
}

static char *field_difference(const struct vocabulary *vocabulary, enum field field,
			      const char *expected, const char *seen)
{
	char *copy = must_copy(expected), *rest = copy, *choices = NULL, *difference = NULL;
	const char *name = field_table[field].name;
	bool matches = false;

	while (rest && !matches) {
		char *choice = spell_out(vocabulary, strsep(&rest, "|"));

		matches = choice_matches(vocabulary, field, choice, seen);
		must_append(&choices, "%s%s", choices ? " or " : "", choice);
		free(choice);
	}
	if (!matches)
		difference = must_format("%s: %s, not %s",
					 *name ? name : field == FIELD_ID ? "ID" : "octets",
					 seen ?: "none", choices);
	free(choices);
	free(copy);
	return difference;
}

enum field differing_field(const struct vocabulary *vocabulary, const struct part *expected,
			   const struct part *seen, enum role role)
{
	char *difference = NULL;
	enum field field;

	for (field = 0; field < FIELD_COUNT; field++) {
		const struct field_info *info = &field_table[field];
		/* A Reject may show what it rejects. */
		bool strict = info->flags & FIELD_STRICT && info->kinds & BIT(expected->kind) &&
			      (expected->kind != KIND_REJECT || field != FIELD_PARAMETER);

		if (info->roles & role && (expected->values[field] || strict))
			difference = field_difference(vocabulary, field,
						      expected->values[field] ?: "none",
						      seen->values[field]);
		if (difference)
			break;
	}
	free(difference);
	return field;
}

static char *part_difference(const struct vocabulary *vocabulary, const struct part *expected,
			     const struct part *seen, enum role role)
{
	enum field field;

	if (expected->kind != seen->kind && expected->kind != KIND_RAW)
		return must_format("type: %s, not %s", kind_name(vocabulary->dialect, seen->kind),
				   kind_name(vocabulary->dialect, expected->kind));
	field = differing_field(vocabulary, expected, seen, role);
	if (field == FIELD_COUNT)
		return NULL;
	return field_difference(vocabulary, field, expected->values[field] ?: "none",
				seen->values[field]);
}

char *message_difference(const struct vocabulary *vocabulary, const struct message *expected,
			 const struct message *seen, enum role role)
{
	char *difference = part_difference(vocabulary, &expected->head, &seen->head, role), *inner;
	size_t i;

	if (difference || expected->head.kind == KIND_RAW)
		return difference;
	if (expected->count != seen->count)
		return must_format("components: %zu, not %zu", seen->count, expected->count);
	for (i = 0; i < expected->count && !difference; i++) {
		inner = part_difference(vocabulary, &expected->components[i], &seen->components[i],
					role);
		if (inner)
			difference = must_format("component %zu, %s", i + 1, inner);
		free(inner);
	}
	return difference;
}
