/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that are not an object's; each has a file of its name. */
#ifndef TCAPCTL_COMMANDS_H
#define TCAPCTL_COMMANDS_H

#include "session.h"

extern const struct command apply_command, save_command, status_command, stats_command,
	monitor_command, trace_command, send_command, load_command, decode_command, judge_command;

#define COMMANDS_MAX	16

/* All of them, then NULL. */
extern const struct command *const commands[COMMANDS_MAX];

const struct command *command_by_name(const char *name);

/* help.c */
void help_overview(FILE *out);
void help_kind(const struct kind *kind);
void help_command(const struct command *command);
/* complete.c: prints what can follow @words, for the shell. */
void complete(struct session *session, char *const *words);

#endif
