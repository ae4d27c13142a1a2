// SPDX-License-Identifier: GPL-2.0
/* "tcapctl --complete WORD...", which tcapctl.bash calls. */
#include "commands.h"
#include "objects/verbs.h"
#include "send/invokes.h"

/* Tells the shell to offer file names too. */
#define FILES	"<files>"

static void offer_names(struct session *session, enum kind_id id)
{
	const struct item *item;

	if (!session_load(session, id))
		for_each_item(item, &session->known, id)
			puts(item_name(item));
}

static void offer_values(struct session *session, const struct kind *kind,
			 const struct field *field)
{
	const char *keyword = field->keyword + (strncmp(field->keyword, "not-", 4) ? 0 : 4);
	const struct kind *named = kind_by_name(keyword, KIND_ROUTE);
	const char *const *word;

	for (word = field->words; word && *word; word++)
		puts(*word);
	if (field->flags & FIELD_OPTIONAL)
		puts("none");
	if (field->type == &type_name && (named || field->flags & FIELD_LEADING))
		offer_names(session, kind_id(named ?: kind));
}

static void offer_keywords(const struct field *fields, enum parse_mode mode, char *const *words)
{
	const struct field *field, *inner;
	char *const *word;

	for_each_field(field, fields) {
		if (!parse_mode_takes(mode, field) ||
		    (mode == PARSE_KEY && !(field->flags & FIELD_KEY)))
			continue;
		if (!(field->flags & FIELD_LEADING) || !*words)
			puts(field->keyword);
		for (size_t i = 0; field->flags & FIELD_BARE && field->words[i]; i++)
			puts(field->words[i]);
		for (word = words; *word && field_by_keyword(fields, *word) != field; word++)
			;
		if (field->nest && *word)
			for_each_field(inner, field->nest + 1)
				puts(inner->keyword);
	}
}

static void offer_arguments(struct session *session, const struct kind *kind, enum parse_mode mode,
			    char *const *words)
{
	const struct field *field = NULL, *outer;
	const char *operation = NULL;
	char *const *word;

	/* @field ends as the one whose value is due, if any is. */
	for (word = words; *word; word++) {
		const struct field *next = field_by_keyword(kind->fields, *word);

		for_each_field(outer, kind->fields)
			if (!next && outer->nest)
				next = field_by_keyword(outer->nest, *word);
		if (field && field->nest == invoke_fields)
			operation = *word;
		field = field || (next && next->type == &type_flag) ? NULL : next;
	}
	invoke_offer(field, field ? NULL : operation);
	if (field)
		offer_values(session, kind, field);
	else
		offer_keywords(kind->fields, mode, words);
}

static void offer_for_object(struct session *session, const struct kind *kind, char *const *words)
{
	const struct verb *verb;

	if (!*words) {
		for (verb = verbs; verb->name; verb++)
			if (verb->suits(kind))
				puts(verb->name);
		puts("help");
		return;
	}
	verb = verb_by_name(kind, *words);
	if (!verb)
		return;
	if (!words[1] && verb->mode != PARSE_NEW && kind->set_cmd)
		offer_names(session, kind_id(kind));
	if (words[1] || verb->mode == PARSE_FILTER)
		offer_arguments(session, kind, verb->mode, words + 1);
}

void complete(struct session *session, char *const *words)
{
	const struct command *const *each, *command;
	const struct kind *kind;

	if (!*words) {
		for (kind = kinds; kind < kinds + TYPED_KINDS; kind++)
			puts(kind->name);
		for (each = commands; *each; each++)
			puts((*each)->arguments->name);
		puts("help\n--json\n--details\n--version");
		return;
	}
	kind = kind_by_name(*words, TYPED_KINDS);
	command = command_by_name(*words);
	if (kind)
		offer_for_object(session, kind, words + 1);
	else if (command == &apply_command)
		puts("--dry-run\n--check");
	else if (command)
		offer_arguments(session, command->arguments, PARSE_NEW, words + 1);
	if (command == &apply_command || command == &save_command || command == &decode_command ||
	    command == &judge_command)
		puts(FILES);
}
