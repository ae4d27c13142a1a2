/* SPDX-License-Identifier: GPL-2.0 */
/* A TCAP scenario, checked and ready to play. Documentation/scenarios.rst has the language. */
#ifndef CONFORM_TCAP_PROGRAM_H
#define CONFORM_TCAP_PROGRAM_H

#include "settings.h"

#define DIALOGUES_MAX	16
#define SOCKETS_MAX	8
#define BRANCHES_MAX	16
#define ALL_DIALOGUES	(-1)

enum action_type {
	ACTION_MESSAGE,
	ACTION_WAIT,		/* @number milliseconds */
	ACTION_LISTEN,		/* on SSN @number */
	ACTION_IDLE,		/* through netlink, and with a probe */
	ACTION_STATE,		/* of the transaction; @word */
	ACTION_INVOCATION,	/* state @word of the one with ID @number */
	ACTION_REJECTS,		/* @number are stored */
	ACTION_COUNTER,		/* @word has gone up by @number */
	/* Each starts a branch, which ends at @next; the last ends at ACTION_DONE. */
	ACTION_EITHER,
	ACTION_OR,
	ACTION_DONE,
};

struct action {
	enum action_type		type;
	const struct script_line	*line;
	int				dialogue;	/* an index, or ALL_DIALOGUES */
	/* One role; or a sender and the other party, who gets the same. */
	unsigned int			roles;
	bool				optional;
	bool				probe;		/* part of an idle check */
	struct message			message;
	const char			*word;
	long				number;
	size_t				next;
};

struct program {
	const struct dialect	*dialect;
	struct settings		settings;
	const char		*dialogues[DIALOGUES_MAX];	/* the first is "" */
	int			dialogue_count;
	struct action		*actions;
	size_t			count;
};

bool program_compile(struct script *script);
void program_release(void *program);

/* The words of a step, which may go on over several lines. */
struct cursor {
	const struct script_line	*line, *last;
	unsigned int			word;
};

/* NULL at the end of the step. */
const char *cursor_peek(const struct cursor *cursor);
const char *cursor_next(struct cursor *cursor);
/* Takes the name after "on". These fail through script_error(). */
bool read_dialogue(struct program *program, struct cursor *cursor, struct action *action);
bool read_message(struct program *program, struct cursor *cursor, struct action *action);

/*
 * Reads the words of @line from the one at @first on, as a message in @role that has one
 * value in each field. A field that is "none" is left out.
 */
bool read_message_line(const struct dialect *dialect, const struct settings *settings,
		       const struct script_line *line, unsigned int first, enum role role,
		       struct message *message);

#endif
