// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "dialect.h"
#include "element.h"

static const char *const kind_names[KIND_COUNT] = {
	"nothing", "raw", "uni", "begin", "continue", "end", "u-abort", "p-abort", "notice",
	"local", "invoke", "result", "error", "reject", "cancel", "timer-reset", "component",
};

static const char *const ansi_kind_names[KIND_COUNT] = {
	[KIND_BEGIN] = "query",
	[KIND_CONTINUE] = "conversation",
	[KIND_END] = "response",
};

static const char *const problem_types[PROBLEM_TYPES] = {
	"general", "invoke", "result", "error", "transaction",
};

const char *kind_name(const struct dialect *dialect, enum kind kind)
{
	return dialect->ansi && ansi_kind_names[kind] ? ansi_kind_names[kind] : kind_names[kind];
}

enum kind kind_by_name(const struct dialect *dialect, const char *name)
{
	enum kind kind = 0;

	while (kind < KIND_COUNT && strcmp(name, kind_names[kind]) &&
	       strcmp(name, kind_name(dialect, kind)))
		kind++;
	return kind;
}

static void append_name(char **text, const char *const *names, size_t count, unsigned int number)
{
	if (number < count && names[number])
		must_append(text, "%s", names[number]);
	else
		must_append(text, "%u", number);
}

static bool parse_name(const char *const *names, size_t count, const char *text,
		       unsigned int *number)
{
	int64_t value;

	for (*number = 0; *number < count; ++*number)
		if (names[*number] && !strcmp(names[*number], text))
			return true;
	if (!word_to_number(text, 0, UINT8_MAX, &value))
		return false;
	*number = value;
	return true;
}

char *cause_text(const struct dialect *dialect, unsigned int cause)
{
	char *text = NULL;

	append_name(&text, dialect->causes, CAUSES_MAX, cause);
	return text;
}

bool cause_parse(const struct dialect *dialect, const char *text, unsigned int *cause)
{
	return parse_name(dialect->causes, CAUSES_MAX, text, cause);
}

char *problem_text(const struct dialect *dialect, unsigned int type, unsigned int problem)
{
	char *text = NULL;

	append_name(&text, problem_types, PROBLEM_TYPES, type);
	must_append(&text, ":");
	append_name(&text, dialect->problems[type % PROBLEM_TYPES],
		    type < PROBLEM_TYPES ? PROBLEMS_MAX : 0, problem);
	return text;
}

bool problem_parse(const struct dialect *dialect, const char *text, unsigned int *type,
		   unsigned int *problem)
{
	unsigned int types = dialect->ansi ? PROBLEM_TYPES : PROBLEM_TYPES - 1;
	size_t len = strcspn(text, ":");

	for (*type = 0; *type < types && text[len]; ++*type)
		if (!strncmp(problem_types[*type], text, len) && !problem_types[*type][len])
			return parse_name(dialect->problems[*type], PROBLEMS_MAX, text + len + 1,
					  problem);
	return false;
}

enum kind kind_by_tag(const uint8_t *tags, enum kind first, enum kind last, uint8_t tag)
{
	for (; first <= last; first++)
		if (tags[first] == tag)
			return first;
	return KIND_NOTHING;
}

void append_field(char **notation, uint8_t tag, const struct part *part, enum field field)
{
	if (part_get(part, field))
		must_append(notation, "%02x{%s}", tag, part_get(part, field));
}

bool take_field(struct view *view, uint8_t tag, struct part *part, enum field field)
{
	struct view contents;

	return element_take(view, tag, &contents) && part_give(part, field, view_hex(contents));
}

bool take_parameter(struct view view, struct part *component)
{
	struct element parameter;

	if (element_next(&view, &parameter))
		part_give(component, FIELD_PARAMETER, view_hex(parameter.whole));
	return !view.len;
}

const char *message_encode(const struct vocabulary *vocabulary, const struct message *message,
			   struct octets *octets)
{
	char *components = NULL, *notation = NULL;
	const char *error;
	size_t i;

	if (message->head.kind == KIND_RAW)
		return octets_parse(octets, message->head.values[FIELD_OCTETS], &vocabulary->ids);
	for (i = 0; i < message->count; i++) {
		const struct part *component = &message->components[i];

		if (component->kind == KIND_COMPONENT)
			must_append(&components, " %s ", component->values[FIELD_OCTETS]);
		else
			vocabulary->dialect->encode_component(&components, component);
	}
	vocabulary->dialect->encode(&notation, &message->head, components);
	error = octets_parse(octets, notation, &vocabulary->ids);
	free(notation);
	free(components);
	return error;
}

const char *message_decode(const struct dialect *dialect, struct view octets,
			   struct message *message, struct view *unread)
{
	struct view components = {};
	const char *fault;

	*unread = octets;
	fault = dialect->decode(unread, &message->head, &components);
	while (!fault && components.len) {
		*unread = components;
		fault = dialect->decode_component(&components, message_add(message, KIND_INVOKE));
	}
	if (fault) {
		message_clear(message);
		message->head.kind = KIND_RAW;
	}
	part_give(&message->head, FIELD_OCTETS, view_hex(octets));
	return fault;
}
