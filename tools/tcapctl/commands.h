/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that are not an object's; each has a file of its name. */
#ifndef TCAPCTL_COMMANDS_H
#define TCAPCTL_COMMANDS_H

#include "session.h"

extern const struct command stats_command;

/* All of them, then NULL. */
extern const struct command *const commands[];

const struct command *command_by_name(const char *name);

/* help.c */
void help_overview(FILE *out);
void help_kind(const struct kind *kind);
void help_command(const struct command *command);

#endif
