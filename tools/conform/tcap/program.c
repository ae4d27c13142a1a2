// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "dialect.h"
#include "program.h"

#define NO_BRANCH	SIZE_MAX

struct compiler {
	struct program	*program;
	struct cursor	cursor;
	size_t		either, branch;	/* the open ones, or NO_BRANCH */
	unsigned int	branches, sockets;
};

static struct action *add_action(struct compiler *compiler, enum action_type type)
{
	struct program *program = compiler->program;

	program->actions = must_grow(program->actions, program->count, sizeof(struct action));
	program->actions[program->count].type = type;
	program->actions[program->count].line = compiler->cursor.line;
	return &program->actions[program->count++];
}

static bool take_word(struct cursor *cursor, const char *word)
{
	return cursor_peek(cursor) && !strcmp(cursor_peek(cursor), word) && cursor_next(cursor);
}

static bool take_number(struct cursor *cursor, const char *what, long min, long max, long *number)
{
	int64_t value;

	if (!word_to_number(cursor_next(cursor) ?: "", min, max, &value))
		return script_error(cursor->line, "%s is a number from %ld to %ld", what, min, max);
	*number = value;
	return true;
}

static bool take_dialogue(struct compiler *compiler, struct action *action)
{
	return !take_word(&compiler->cursor, "on") ||
	       read_dialogue(compiler->program, &compiler->cursor, action);
}

static bool compile_party(struct compiler *compiler)
{
	struct action *action = add_action(compiler, ACTION_MESSAGE);
	struct cursor *cursor = &compiler->cursor;
	bool app = !strcmp(cursor->line->words[0], "app");
	enum role sends = app ? APP_SENDS : PEER_SENDS, gets = app ? APP_GETS : PEER_GETS;
	const char *other = app ? "peer" : "app";

	action->optional = take_word(cursor, "may");
	if (take_word(cursor, action->optional ? "get" : "gets"))
		action->roles = gets;
	else if (!action->optional && take_word(cursor, "sends"))
		action->roles = sends;
	else if (!action->optional && take_word(cursor, "->") && take_word(cursor, other))
		action->roles = sends | (app ? PEER_GETS : APP_GETS);
	else
		return script_error(cursor->line,
				    "\"%s\" goes on with \"sends\", \"gets\", \"may get\" or \"-> %s\"",
				    cursor->line->words[0], other);
	return read_message(compiler->program, cursor, action);
}

static bool compile_set(struct compiler *compiler)
{
	const struct script_line *line = compiler->cursor.line;

	compiler->cursor.word = line->count;
	if (compiler->program->count)
		return script_error(line, "\"set\" comes before the other steps");
	return settings_read(&compiler->program->settings, line);
}

static bool compile_listen(struct compiler *compiler)
{
	if (++compiler->sockets == SOCKETS_MAX)
		return script_error(compiler->cursor.line, "more than %d sockets", SOCKETS_MAX);
	return take_number(&compiler->cursor, "a subsystem", 2, UINT8_MAX,
			   &add_action(compiler, ACTION_LISTEN)->number);
}

static bool compile_wait(struct compiler *compiler)
{
	struct action *action = add_action(compiler, ACTION_WAIT);
	unsigned int ms;

	if (!word_to_ms(cursor_next(&compiler->cursor) ?: "", &ms))
		return script_error(action->line, "\"wait\" takes a time such as 250ms or 2s");
	action->number = ms;
	return true;
}

static bool compile_counter(struct compiler *compiler)
{
	struct action *action = add_action(compiler, ACTION_COUNTER);

	action->word = cursor_next(&compiler->cursor);
	return take_number(&compiler->cursor, "what follows a counter's name", 0, INT32_MAX,
			   &action->number);
}

static bool take_invocation(struct compiler *compiler, struct action *action)
{
	const struct dialect *dialect = compiler->program->dialect;

	action->type = ACTION_INVOCATION;
	return take_number(&compiler->cursor, "an invoke ID", dialect->id_min, dialect->id_max,
			   &action->number);
}

static bool compile_state(struct compiler *compiler)
{
	static const char *const of_transaction[] = {
		"idle", "init-sent", "init-received", "active", NULL
	};
	static const char *const of_invocation[] = { "idle", "sent", "wait-reject", NULL };
	struct action *action = add_action(compiler, ACTION_STATE);
	struct cursor *cursor = &compiler->cursor;
	bool invocation = take_word(cursor, "invoke");

	if (!invocation && take_word(cursor, "rejects")) {
		action->type = ACTION_REJECTS;
		return take_number(cursor, "a count", 0, COMPONENTS_MAX, &action->number) &&
		       take_dialogue(compiler, action);
	}
	if (invocation && !take_invocation(compiler, action))
		return false;
	action->word = cursor_next(cursor) ?: "";
	if (word_index(invocation ? of_invocation : of_transaction, action->word) < 0)
		return script_error(action->line, "%s", invocation ?
				    "an invocation is idle, sent or wait-reject" :
				    "\"state\" takes idle, init-sent, init-received, active, \"invoke ID STATE\" or \"rejects COUNT\"");
	return take_dialogue(compiler, action);
}

static struct part *add_probe(struct compiler *compiler, const struct action *check,
			      unsigned int roles, enum kind component)
{
	struct action *action = add_action(compiler, ACTION_MESSAGE);
	struct part *part = NULL;

	action->line = check->line;
	action->dialogue = check->dialogue;
	action->roles = roles;
	action->probe = true;
	action->message.head.kind = KIND_CONTINUE;
	part_set(&action->message.head, FIELD_OTID, "%s", roles == PEER_SENDS ? PEER_ID : STACK_ID);
	part_set(&action->message.head, FIELD_DTID, "%s", roles == PEER_SENDS ? STACK_ID : PEER_ID);
	if (component) {
		part = message_add(&action->message, component);
		part_set(part, FIELD_ID, "%ld", check->number);
	}
	return part;
}

/* Q.787 7.2.1: a result for an idle invocation is rejected as unrecognized. */
static void add_invocation_probe(struct compiler *compiler, struct action check)
{
	const char *problem = compiler->program->dialect->unknown_invocation;
	struct part *reject;

	add_probe(compiler, &check, PEER_SENDS, KIND_RESULT);
	reject = add_probe(compiler, &check, APP_GETS, KIND_REJECT);
	part_set(reject, FIELD_PROBLEM, "%s", problem);
	part_set(reject, FIELD_BY, "local");
	add_probe(compiler, &check, APP_SENDS, KIND_NOTHING);
	reject = add_probe(compiler, &check, PEER_GETS, KIND_REJECT);
	part_set(reject, FIELD_PROBLEM, "%s", problem);
}

static bool compile_idle(struct compiler *compiler)
{
	struct action *action = add_action(compiler, ACTION_IDLE);

	action->word = "idle";
	if (!take_word(&compiler->cursor, "invoke")) {
		action->dialogue = ALL_DIALOGUES;
		return take_dialogue(compiler, action);
	}
	if (!take_invocation(compiler, action) || !take_dialogue(compiler, action))
		return false;
	action->probe = true;
	add_invocation_probe(compiler, *action);
	return true;
}

static bool compile_either(struct compiler *compiler)
{
	if (compiler->either != NO_BRANCH)
		return script_error(compiler->cursor.line, "\"either\" cannot be nested");
	compiler->either = compiler->program->count;
	compiler->branch = compiler->either;
	compiler->branches = 1;
	add_action(compiler, ACTION_EITHER);
	return true;
}

/* What the one party gets next picks the branch. */
static bool close_branch(struct compiler *compiler, enum action_type type)
{
	struct action *actions, *first;
	size_t end = compiler->program->count;

	if (compiler->either == NO_BRANCH)
		return script_error(compiler->cursor.line, "there is no \"either\" before this");
	add_action(compiler, type);
	actions = compiler->program->actions;
	first = &actions[compiler->branch + 1];
	if ((first->roles != APP_GETS && first->roles != PEER_GETS) || first->optional ||
	    first->roles != actions[compiler->either + 1].roles)
		return script_error(first->line,
				    "the branches must all start with \"peer gets\", or all with \"app gets\"");
	actions[compiler->branch].next = end;
	compiler->branch = end;
	return true;
}

static bool compile_or(struct compiler *compiler)
{
	if (compiler->branches++ == BRANCHES_MAX)
		return script_error(compiler->cursor.line, "more than %d branches", BRANCHES_MAX);
	return close_branch(compiler, ACTION_OR);
}

static bool compile_done(struct compiler *compiler)
{
	if (!close_branch(compiler, ACTION_DONE))
		return false;
	compiler->either = NO_BRANCH;
	return true;
}

static const struct statement {
	const char	*word;
	bool		(*compile)(struct compiler *compiler);
} statements[] = {
	{ "app", compile_party }, { "peer", compile_party },
	{ "idle", compile_idle }, { "state", compile_state }, { "counter", compile_counter },
	{ "set", compile_set }, { "listen", compile_listen }, { "wait", compile_wait },
	{ "either", compile_either }, { "or", compile_or }, { "done", compile_done },
};

static const struct statement *find_statement(const struct script_line *line)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(statements); i++)
		if (!strcmp(statements[i].word, line->words[0]))
			return &statements[i];
	return NULL;
}

/* Only a message goes on over the lines that do not start a step. */
static bool compile_step(struct compiler *compiler, const struct script_line *line,
			 const struct script_line *end)
{
	const struct statement *statement = find_statement(line);
	struct cursor *cursor = &compiler->cursor;

	if (!statement)
		return script_error(line,
				    "\"%s\" is not app, peer, idle, state, counter, set, listen, wait, either, or, or done",
				    line->words[0]);
	*cursor = (struct cursor){ line, line, 1 };
	while (statement->compile == compile_party && cursor->last + 1 < end &&
	       !find_statement(cursor->last + 1))
		cursor->last++;
	if (!statement->compile(compiler))
		return false;
	return !cursor_peek(cursor) ||
	       script_error(cursor->line, "\"%s\" is one word too many", cursor_peek(cursor));
}

static bool checks_something(const struct program *program)
{
	size_t i;

	for (i = 0; i < program->count; i++) {
		const struct action *action = &program->actions[i];

		if (action->type != ACTION_WAIT && action->type != ACTION_LISTEN &&
		    (action->roles != PEER_SENDS && !action->optional))
			return true;
	}
	return false;
}

bool program_compile(struct script *script)
{
	struct program *program = must(calloc(1, sizeof(*program)));
	struct compiler compiler = { .program = program, .either = NO_BRANCH };
	const struct script_line *line, *end = script->lines + script->count;

	script->program = program;
	program->dialect = strcmp(script->scenario->protocol, ansi_dialect.name) ? &itu_dialect :
										   &ansi_dialect;
	program->dialogues[program->dialogue_count++] = "";
	settings_init(&program->settings, program->dialect->ansi);
	for (line = script->lines; line < end; line = compiler.cursor.last + 1)
		if (!compile_step(&compiler, line, end))
			return false;
	if (compiler.either != NO_BRANCH)
		return script_error(program->actions[compiler.either].line,
				    "this \"either\" has no \"done\"");
	return checks_something(program) || script_error(end - 1, "the scenario checks nothing");
}

void program_release(void *opaque)
{
	struct program *program = opaque;

	while (program->count)
		message_clear(&program->actions[--program->count].message);
	free(program->actions);
	free(program);
}
