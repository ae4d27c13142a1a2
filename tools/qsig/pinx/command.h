/* SPDX-License-Identifier: GPL-2.0 */
/* The commands of files and of standard input. */
#ifndef PINX_COMMAND_H
#define PINX_COMMAND_H

#include <stdio.h>

#include "common/util.h"
#include "node.h"

#define COMMAND_LINE_MAX	4096
#define POSITIONALS_MAX		3
#define OPTIONS_MAX		8

enum field {
	F_NONE,
	F_ADDRESS, F_CALL, F_CAUSE, F_CHANNEL, F_CHANNELS, F_CODE, F_COMPLETE, F_CONFIRMED,
	F_CONNECT, F_DATA, F_DESCRIPTION, F_DEVICE, F_DIGITS, F_FCS, F_FD, F_FROM, F_HOLD, F_ID,
	F_IN_TRANSIT, F_LENGTH, F_LIMIT, F_LINK, F_LINKED, F_LISTEN, F_LOCAL, F_NAME, F_OVERLAP,
	F_PREFIX, F_PROBLEM, F_RESTRICTED, F_SIDE, F_SUBJECT, F_SWITCH, F_TEXT, F_TIME, F_TIMEOUT,
	F_TIMER, F_TO, F_UNKNOWN,

	FIELD_COUNT
};

/* In the order of the choices of F_SUBJECT. */
enum subject {
	SUBJECT_LINKS,
	SUBJECT_CALLS,
	SUBJECT_COUNTERS,
};

struct request {
	struct node *node;
	/* NULL or 0 for what is not given. A choice's number is its place in the list. */
	const char *text[FIELD_COUNT];
	int64_t number[FIELD_COUNT];
	struct port *port;
	struct qsig_code code;
	uint8_t data[QSIG_MESSAGE_MAX];
	size_t len;

	struct json_object *reply;
	char failure[256];
};

struct command {
	const char *name;
	enum field positionals[POSITIONALS_MAX];
	enum field options[OPTIONS_MAX];
	bool (*run)(struct request *request);
};

/* Each ends with an empty one. */
extern const struct command setting_commands[], action_commands[];

/* Both return false when they record a failure. */
__printf(2, 3) bool request_fail(struct request *request, const char *format, ...);
/* @result is what the library returned. */
bool request_check(struct request *request, int result);

/*
 * Runs one line. With a @path, a failure goes to standard error as that of
 * line @number, and success says nothing. Without, both get a record.
 */
bool command_run(struct node *node, char *line, const char *path, unsigned int number);
void command_help(FILE *out);

#endif
