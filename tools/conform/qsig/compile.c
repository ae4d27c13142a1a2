// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <string.h>

#include "conform/util.h"
#include "encode.h"
#include "program.h"

#define WANTED_MAX	32
#define NO_BRANCH	SIZE_MAX

enum role {
	ROLE_NONE,
	ROLE_END,
	ROLE_TRANSIT,
};

struct compiler {
	enum role		role;
	struct instruction	*instruction;
	const struct script_line *line;
	size_t			branch;		/* the open one, or NO_BRANCH */
};

static const char *const action_names[] = {
	[ACTION_SEND] = "send", [ACTION_RAW] = "raw", [ACTION_FRAME] = "frame",
	[ACTION_STATE] = "state", [ACTION_RESET] = "reset", [ACTION_DOWN] = "down",
	[ACTION_UP] = "up", [ACTION_MUTE] = "mute", [ACTION_CLOSE] = "close",
	[ACTION_WAIT] = "wait", [ACTION_DO] = "do", [ACTION_CANNOT] = "cannot",
	[ACTION_EXPECT] = "expect", [ACTION_MAYBE] = "maybe", [ACTION_SEES] = "sees",
};

static bool read_causes(struct wanted *wanted, char *text)
{
	int64_t cause;

	wanted->demand = DEMAND_CAUSES;
	while (text)
		if (!word_to_number(strsep(&text, ","), 0, INT8_MAX, &cause) ||
		    !encode_append(&wanted->contents, &(uint8_t){ cause }, 1))
			return false;
	return true;
}

/* NAME, NAME=VALUE or NAME:HEX */
static bool read_element(const struct compiler *c, char *word, struct wanted *wanted)
{
	bool sending = c->instruction->action == ACTION_SEND;
	char *value = word + strcspn(word, "=:"), form = *value;
	char number[] = "1001";
	int id;

	if (form)
		*value++ = '\0';
	id = q931_id_by_name(word);
	if (id < 0)
		return false;
	wanted->id = id;
	if (form != '=')
		return form ? encode_hex(&wanted->contents, value) : id == Q931_COMPLETE;
	if (!sending && (!strcmp(value, "any") || !strcmp(value, "none"))) {
		wanted->demand = *value == 'a' ? DEMAND_ANY : DEMAND_NONE;
		return true;
	}
	if (!sending && id == Q931_CAUSE)
		return read_causes(wanted, value);
	if (!sending && id == Q931_TRANSIT && *value && value[strlen(value) - 1] == '+') {
		value[strlen(value) - 1] = '\0';
		wanted->demand = DEMAND_AT_LEAST;
	}
	if (id == Q931_CALLED && !strcmp(value, "role")) {
		number[0] = c->role == ROLE_END ? '1' : '2';
		return c->role && encode_value(&wanted->contents, id, number);
	}
	return encode_value(&wanted->contents, id, value);
}

static bool read_sent_word(const struct compiler *c, char *word)
{
	struct instruction *instruction = c->instruction;
	struct wanted element = {};

	if (!strcmp(word, "flipped")) {
		instruction->flipped = true;
		return true;
	}
	if (!strncmp(word, "octets:", strlen("octets:")))
		return encode_hex(&instruction->octets, strchr(word, ':') + 1);
	return read_element(c, word, &element) &&
	       encode_element(&instruction->octets, element.id, &element.contents);
}

static bool read_window(struct instruction *instruction, char *text)
{
	char *latest = strstr(text, "..");

	if (latest) {
		*latest = '\0';
		latest += strlen("..");
	}
	return word_to_ms(text, &instruction->earliest_ms) &&
	       word_to_ms(latest ?: text, &instruction->latest_ms) &&
	       instruction->earliest_ms <= instruction->latest_ms;
}

static bool read_expected_word(const struct compiler *c, char *word)
{
	struct instruction *instruction = c->instruction;

	if (!strncmp(word, "after=", strlen("after=")))
		return instruction->action == ACTION_EXPECT &&
		       read_window(instruction, strchr(word, '=') + 1);
	if (instruction->wanted_count == WANTED_MAX)
		return false;
	instruction->wanted = must_grow(instruction->wanted, instruction->wanted_count,
					sizeof(*instruction->wanted));
	return read_element(c, word, &instruction->wanted[instruction->wanted_count++]);
}

static bool compile_message(const struct compiler *c, char *const *words)
{
	struct instruction *instruction = c->instruction;
	bool sending = instruction->action == ACTION_SEND;
	int64_t type = *words ? q931_type_by_name(*words) : -1;

	if (*words && !sending && !strcmp(*words, "established"))
		type = TYPE_ESTABLISHED;
	if (type < 0 && !(*words && word_to_number(*words, 0, UINT8_MAX, &type)))
		return script_error(c->line, "\"%s\" is not a message type", *words ?: "");
	instruction->number = type;

	while (*++words) {
		char *word = must_copy(*words);
		bool ok = sending ? read_sent_word(c, word) : read_expected_word(c, word);

		free(word);
		if (!ok || instruction->octets.len > OCTETS_MAX - Q931_HEADER_LEN)
			return script_error(c->line, "\"%s\" is no element that fits here", *words);
	}
	return true;
}

static bool read_states(struct instruction *instruction, const char *word)
{
	char *copy = must_copy(word), *rest = copy;
	bool ok = true;
	int64_t state;

	while (ok && rest) {
		ok = word_to_number(strsep(&rest, ","), 0, QSIG_STATE_MAX, &state);
		instruction->states |= ok ? 1ULL << state : 0;
	}
	free(copy);
	return ok;
}

static bool compile_link_step(const struct compiler *c, char *const *words)
{
	struct instruction *instruction = c->instruction;
	char *hex = NULL;
	bool ok = true;

	switch (instruction->action) {
	case ACTION_SEND:
	case ACTION_EXPECT:
	case ACTION_MAYBE:
		return compile_message(c, words);
	case ACTION_RAW:
	case ACTION_FRAME:
		for (; ok && *words; words++) {
			hex = must_copy(*words);
			ok = encode_hex(&instruction->octets, hex);
			free(hex);
		}
		return ok || script_error(c->line, "this takes up to %d octets in hexadecimal",
					  OCTETS_MAX);
	case ACTION_STATE:
		return (words[0] && !words[1] && read_states(instruction, words[0])) ||
		       script_error(c->line, "\"state\" takes a number from 0 to %d, or a list",
				    QSIG_STATE_MAX);
	default:
		return !*words || script_error(c->line, "\"%s\" is one word too many", *words);
	}
}

/* The console's words are parted and quoted as a scenario's are. */
static bool compile_user_step(const struct compiler *c, char *const *words)
{
	if (!*words)
		return script_error(c->line, "the step lacks the console's words");
	for (; *words; words++) {
		const char *quote = **words && !strpbrk(*words, " #") ? "" : "\"";

		must_append(&c->instruction->text, "%s%s%s%s", c->instruction->text ? " " : "",
			    quote, *words, quote);
	}
	return true;
}

static bool read_action(const struct compiler *c, const char *word, bool user)
{
	for (enum action action = 0; word && action < ARRAY_SIZE(action_names); action++) {
		bool users = action == ACTION_DO || action == ACTION_CANNOT ||
			     action == ACTION_SEES;

		c->instruction->action = action;
		if (!strcmp(word, action_names[action]) && action != ACTION_WAIT && users == user)
			return true;
	}
	return script_error(c->line, "%s", user ? "\"user\" takes do, cannot or sees" :
			    "a link takes send, expect, maybe, state, raw, frame, reset, down, up, mute or close");
}

static bool compile_step(const struct compiler *c, char *const *words)
{
	struct instruction *instruction = c->instruction;
	const char *who = *words;

	if (!strcmp(who, "wait")) {
		instruction->action = ACTION_WAIT;
		return (words[1] && !words[2] && word_to_ms(words[1], &instruction->number)) ||
		       script_error(c->line, "\"wait\" takes a time such as 500ms or 4s");
	}
	if (!strcmp(who, "user"))
		return read_action(c, words[1], true) && compile_user_step(c, words + 2);
	if ((*who != 'x' && *who != 'y') || (who[1] && (!isdigit((uint8_t)who[1]) || who[2])))
		return script_error(c->line,
				    "\"%s\" is not x, y, user, wait, role, either, or, or done",
				    who);
	instruction->link = *who - 'x';
	instruction->call = who[1] ? who[1] - '0' : 1;
	return read_action(c, words[1], false) && compile_link_step(c, words + 2);
}

static enum role role_by_name(const char *word, const char *end, const char *transit)
{
	if (!strcmp(word, end))
		return ROLE_END;
	return strcmp(word, transit) ? ROLE_NONE : ROLE_TRANSIT;
}

static void instruction_free(struct instruction *instruction)
{
	free(instruction->wanted);
	free(instruction->text);
}

static enum action branching_by_name(const char *word)
{
	return !strcmp(word, "either") ? ACTION_EITHER : !strcmp(word, "or") ? ACTION_OR :
	       !strcmp(word, "done") ? ACTION_DONE : 0;
}

/* The first step picks a branch. The last may start with any other, and is taken failing those. */
static bool compile_branching(struct compiler *c, struct program *program, enum action action)
{
	size_t index = program->count - 1;

	c->instruction->action = action;
	if (c->line->count > 1)
		return script_error(c->line, "\"%s\" stands alone on its line", *c->line->words);
	if (action == ACTION_EITHER ? c->branch != NO_BRANCH : c->branch == NO_BRANCH)
		return script_error(c->line, "%s", action == ACTION_EITHER ?
				    "\"either\" cannot be nested" :
				    "there is no \"either\" before this");
	if (action == ACTION_OR && program->instructions[c->branch + 1].action != ACTION_EXPECT)
		return script_error(program->instructions[c->branch].line,
				    "each branch but the last must start with \"expect\"");
	if (action != ACTION_EITHER)
		program->instructions[c->branch].next = index;
	c->branch = action == ACTION_DONE ? NO_BRANCH : index;
	return true;
}

static bool compile_line(struct compiler *c, struct program *program)
{
	char *const *words = c->line->words;
	enum role only = role_by_name(*words, "end:", "transit:");
	bool ok;

	if (!strcmp(*words, "role")) {
		c->role = role_by_name(c->line->count == 2 ? words[1] : "", "end", "transit");
		return c->role || script_error(c->line, "\"role\" takes end or transit");
	}
	if (only && (!c->role || !*++words))
		return script_error(c->line, "this needs a \"role\" line before it, and a step");

	program->instructions = must_grow(program->instructions, program->count,
					  sizeof(*program->instructions));
	c->instruction = &program->instructions[program->count++];
	c->instruction->line = c->line;
	if (branching_by_name(*words))
		return compile_branching(c, program, branching_by_name(*words));
	ok = compile_step(c, words);
	if (only && only != c->role)
		instruction_free(&program->instructions[--program->count]);
	return ok;
}

bool qsig_compile(struct script *script)
{
	struct program *program = must(calloc(1, sizeof(*program)));
	struct compiler c = { .branch = NO_BRANCH };

	script->program = program;
	for (c.line = script->lines; c.line < script->lines + script->count; c.line++)
		if (!compile_line(&c, program))
			return false;
	if (c.branch != NO_BRANCH)
		return script_error(program->instructions[c.branch].line, "this has no \"done\"");
	return program->count || script_error(script->lines, "no step applies to this role");
}

void qsig_release(void *compiled)
{
	struct program *program = compiled;

	while (program->count)
		instruction_free(&program->instructions[--program->count]);
	free(program->instructions);
	free(program);
}
