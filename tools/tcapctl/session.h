/* SPDX-License-Identifier: GPL-2.0 */
/* What one run of a command has to hand. */
#ifndef TCAPCTL_SESSION_H
#define TCAPCTL_SESSION_H

#include "config/config.h"

/**
 * struct session - one run of a command
 * @kernel: the way to the module
 * @known: what has been dumped from it so far
 * @json: the -j option
 * @details: the -d option
 * @captured: if this is an array, a list goes there instead of to standard output
 * @listed: how many entries the list has had
 * @listing: there is a list
 */
struct session {
	struct kernel kernel;
	struct config known;
	bool json;
	bool details;
	struct json_object *captured;
	size_t listed;
	bool listing;
};

/* Returns 0 or -errno; or a positive exit status, having said why. */
typedef int (*command_fn)(struct session *session, char *const *words);

/* A command other than an object's. @arguments gives its name, help and keywords. */
struct command {
	const struct kind *arguments;
	command_fn run;
	const char *usage;
};

void session_end(struct session *session);

static inline int session_load(struct session *session, enum kind_id id)
{
	return config_load(&session->known, &session->kernel, id);
}

/* config_parse() for what the module has now. */
int session_parse(struct session *session, const struct kind *kind, enum parse_mode mode,
		  char *const *words, struct draft *draft);

/* A JSON array is written as it grows, since there may be millions of entries. */
void session_list(struct session *session, struct json_object *entry);
void session_end_list(struct session *session);

#endif
