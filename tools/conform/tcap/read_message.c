// SPDX-License-Identifier: GPL-2.0
/* Reads what a party sends or gets: a type, then fields and components in any layout. */
#include "conform/util.h"
#include "dialect.h"
#include "program.h"
#include "sccp.h"
#include "value.h"

#define SENDERS	(APP_SENDS | PEER_SENDS)
#define APP	(APP_SENDS | APP_GETS)
#define PEER	(PEER_SENDS | PEER_GETS)

struct reading {
	struct cursor		*cursor;
	struct action		*action;
	struct vocabulary	vocabulary;
};

/* The roles that have no such message or component. */
static const unsigned int barred[KIND_COUNT] = {
	[KIND_NOTHING] = SENDERS,
	[KIND_RAW] = APP,
	[KIND_P_ABORT] = APP_SENDS,
	[KIND_NOTICE] = APP_SENDS,
	[KIND_LOCAL] = PEER,
	[KIND_CANCEL] = PEER,
	[KIND_TIMER_RESET] = PEER | APP_GETS,
	[KIND_COMPONENT] = APP | PEER_GETS,
};

const char *cursor_peek(const struct cursor *cursor)
{
	if (cursor->word < cursor->line->count)
		return cursor->line->words[cursor->word];
	return cursor->line < cursor->last ? cursor->line[1].words[0] : NULL;
}

const char *cursor_next(struct cursor *cursor)
{
	if (!cursor_peek(cursor))
		return NULL;
	if (cursor->word == cursor->line->count) {
		cursor->line++;
		cursor->word = 0;
	}
	return cursor->line->words[cursor->word++];
}

bool read_dialogue(struct program *program, struct cursor *cursor, struct action *action)
{
	const char *name = cursor_next(cursor);
	int i = 0;

	if (!name)
		return script_error(cursor->line, "\"on\" takes the name of a dialogue");
	while (i < program->dialogue_count && strcmp(program->dialogues[i], name))
		i++;
	if (i == DIALOGUES_MAX)
		return script_error(cursor->line, "more than %d dialogues", DIALOGUES_MAX);
	if (i == program->dialogue_count)
		program->dialogues[program->dialogue_count++] = name;
	action->dialogue = i;
	return true;
}

static const char *role_name(unsigned int roles)
{
	if (roles & APP)
		return roles & APP_SENDS ? "the application sends" : "the application gets";
	return roles & PEER_SENDS ? "the peer sends" : "the peer gets";
}

static bool read_value(struct reading *reading, struct part *part, enum field field)
{
	const struct field_info *info = &field_table[field];
	const char *name = *info->name ? info->name :
					 kind_name(reading->vocabulary.dialect, part->kind);
	struct cursor *cursor = reading->cursor;
	const struct script_line *line;
	char *text, *error, *value;

	if (part->values[field])
		return script_error(cursor->line, "\"%s\" is given twice", name);
	if (info->type == VALUE_FLAG)
		return part_give(part, field, must_copy("yes"));
	if (!cursor_peek(cursor))
		return script_error(cursor->line, "\"%s\" needs %s", name,
				    field == FIELD_ID ? "an invoke ID" : "a value");
	text = must_copy(cursor_next(cursor));
	line = cursor->line;
	while (info->type == VALUE_OCTETS && cursor_peek(cursor) &&
	       is_octets_word(cursor_peek(cursor)))
		must_append(&text, " %s", cursor_next(cursor));
	value = value_read(&reading->vocabulary, field, text, &error);
	free(text);
	if (!part_give(part, field, value)) {
		script_error(line, "%s: %s", name, error);
		free(error);
		return false;
	}
	if (reading->action->roles & info->roles & SENDERS &&
	    (strchr(value, '|') || !strcmp(value, "any")))
		return script_error(line, "%s: what is sent has one value, not \"%s\"", name,
				    value);
	return !(field == FIELD_OCTETS && !strcmp(value, "none")) ||
	       script_error(line, "\"%s\" needs octets", name);
}

static bool read_kind(struct reading *reading, struct part *part, const char *word)
{
	unsigned int refused = barred[part->kind] & reading->action->roles;
	enum field field;

	if (refused)
		return script_error(reading->cursor->line, "\"%s\" is not something that %s", word,
				    role_name(refused));
	for (field = FIELD_ID; field <= FIELD_OCTETS; field++)
		if (field_table[field].kinds & BIT(part->kind))
			return read_value(reading, part, field);
	return true;
}

static bool read_component(struct reading *reading, enum kind kind, const char *word)
{
	struct message *message = &reading->action->message;
	enum kind carrier = message->head.kind;

	if ((carrier < KIND_UNI || carrier > KIND_END) && carrier != KIND_LOCAL)
		return script_error(reading->cursor->line, "\"%s\" takes no components",
				    kind_name(reading->vocabulary.dialect, carrier));
	if (message->count == COMPONENTS_MAX)
		return script_error(reading->cursor->line, "more than %d components",
				    COMPONENTS_MAX);
	return read_kind(reading, message_add(message, kind), word);
}

static bool is_of_variant(const struct dialect *dialect, enum field field, enum kind kind)
{
	if (field == FIELD_NOT_LAST && kind == KIND_INVOKE)
		return dialect->ansi;
	if (field == FIELD_OPERATION && kind == KIND_RESULT)
		return !dialect->ansi;
	return !(field_table[field].flags & (dialect->ansi ? FIELD_ITU : FIELD_ANSI));
}

/* A field belongs to the last component if that can have it, and else to the message. */
static bool read_field(struct reading *reading, const char *word)
{
	const struct dialect *dialect = reading->vocabulary.dialect;
	struct message *message = &reading->action->message;
	struct part *last = message->count ? &message->components[message->count - 1] :
					     &message->head;
	const struct script_line *line = reading->cursor->line;
	bool known = false;
	enum field field;

	for (field = FIELD_OCTETS + 1; field < FIELD_COUNT; field++) {
		const struct field_info *info = &field_table[field];
		struct part *part = info->kinds & BIT(last->kind) ? last : &message->head;

		if (strcmp(info->name, word))
			continue;
		known = true;
		if (!(info->kinds & BIT(part->kind)))
			continue;
		if (!is_of_variant(dialect, field, part->kind))
			return script_error(line, "protocol %s has no \"%s\" here", dialect->name,
					    word);
		if (!(info->roles & reading->action->roles))
			return script_error(line, "\"%s\" is no part of what %s", word,
					    role_name(reading->action->roles));
		return read_value(reading, part, field);
	}
	if (known)
		return script_error(line, "\"%s\" has no \"%s\"", kind_name(dialect, last->kind),
				    word);
	return script_error(line, "\"%s\" is not a step, component or field", word);
}

static void add_usual_ids(struct part *head, bool from_peer)
{
	enum field field;

	for (field = FIELD_OTID; field <= FIELD_DTID && head->kind != KIND_RAW; field++)
		if (field_table[field].kinds & BIT(head->kind) && !head->values[field])
			part_set(head, field, "%s",
				 (field == FIELD_OTID) == from_peer ? PEER_ID : STACK_ID);
}

static bool check_whole(struct reading *reading)
{
	const struct action *action = reading->action;
	const struct part *head = &action->message.head;
	struct octets octets;
	const char *error;

	if (head->values[FIELD_FAILS] && action->roles != APP_SENDS)
		return script_error(action->line, "a request that fails does not reach the peer");
	if (!(action->roles & PEER_SENDS) || head->kind == KIND_NOTICE)
		return true;
	if (head->kind == KIND_P_ABORT && !part_get(head, FIELD_CAUSE))
		return script_error(action->line, "a P-Abort needs a \"cause\"");
	if (!reading->vocabulary.dialect->ansi && part_get(head, FIELD_CONTEXT) &&
	    !part_get(head, FIELD_APDU))
		return script_error(action->line, "the peer's context needs an \"apdu\"");
	error = message_encode(&reading->vocabulary, &action->message, &octets);
	if (!error && (!octets.len || octets.len > SCCP_DATA_MAX))
		return script_error(action->line, "a message has 1 to %d octets, not %zu",
				    SCCP_DATA_MAX, octets.len);
	return !error || script_error(action->line, "%s", error);
}

bool read_message(struct program *program, struct cursor *cursor, struct action *action)
{
	struct reading reading = {
		cursor, action,
		{ program->dialect, program->settings.values[SETTING_PC_FORMAT],
		  { "00000000", "00000000" } },
	};
	struct part *head = &action->message.head;
	const char *word = cursor_next(cursor) ?: "";
	enum kind kind = kind_by_name(program->dialect, word);
	bool ok;

	if (kind >= KIND_INVOKE)
		return script_error(cursor->line,
				    "\"%s\" is not uni, %s, %s, %s, u-abort, p-abort, notice, local, raw or nothing",
				    word, kind_name(program->dialect, KIND_BEGIN),
				    kind_name(program->dialect, KIND_CONTINUE),
				    kind_name(program->dialect, KIND_END));
	head->kind = kind;
	ok = read_kind(&reading, head, word);
	while (ok && (word = cursor_next(cursor))) {
		kind = kind_by_name(program->dialect, word);
		if (!strcmp(word, "on"))
			ok = read_dialogue(program, cursor, action);
		else if (kind >= KIND_INVOKE && kind < KIND_COUNT)
			ok = read_component(&reading, kind, word);
		else
			ok = read_field(&reading, word);
	}
	if (ok && action->roles & PEER)
		add_usual_ids(head, action->roles & PEER_SENDS);
	return ok && check_whole(&reading);
}

static void drop_nones(struct part *part)
{
	for (enum field field = 0; field < FIELD_COUNT; field++)
		if (part_is(part, field, "none"))
			part_give(part, field, NULL);
}

bool read_message_line(const struct dialect *dialect, const struct settings *settings,
		       const struct script_line *line, unsigned int first, enum role role,
		       struct message *message)
{
	struct program program = { dialect, *settings };
	struct action action = { .line = line, .roles = role };
	struct cursor cursor = { line, line, first };
	bool ok = read_message(&program, &cursor, &action);

	*message = action.message;
	if (ok && message->head.kind == KIND_NOTHING)
		return script_error(line, "\"nothing\" is no message");
	drop_nones(&message->head);
	for (size_t i = 0; i < message->count; i++)
		drop_nones(&message->components[i]);
	return ok;
}
