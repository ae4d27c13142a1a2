/* SPDX-License-Identifier: GPL-2.0 */
/* The settings of the network under test that a scenario may change. */
#ifndef CONFORM_TCAP_SETTINGS_H
#define CONFORM_TCAP_SETTINGS_H

#include "conform/scenario.h"
#include "message.h"

#define TIMER_NEVER_MS	3600000

enum setting {
	/* A change to these needs a new network. */
	SETTING_VARIANT,
	SETTING_SCCP_LAYOUT,
	SETTING_PC_FORMAT,

	SETTING_GUARD_TIMER,
	SETTING_INVOKE_TIMER,
	SETTING_REJECT_TIMER,
	SETTING_MAX_DIALOGUES,
	SETTING_MAX_INVOCATIONS,
	SETTING_OPAQUE_USER_INFO,
	SETTING_PEER_CHECK,
	SETTING_SCCP_MESSAGE,

	SETTING_COUNT
};

/* A number, milliseconds, or the place of a word among the setting's own. */
struct settings {
	unsigned int values[SETTING_COUNT];
	unsigned int given;	/* a bit for each that the scenario set */
};

void settings_init(struct settings *settings, bool ansi);
/* Takes "set NAME VALUE". Fails through script_error(). */
bool settings_read(struct settings *settings, const struct script_line *line);
/* Takes the two words at @pair, which are on @line. */
bool settings_read_pair(struct settings *settings, const struct script_line *line,
			char *const *pair);
/* Whether a network with the one can be changed to the other. */
bool settings_same_network(const struct settings *one, const struct settings *other);
const char *setting_name(enum setting setting);
/* The place of @word among the setting's, or -1. */
int setting_word(enum setting setting, const char *word);
/* Appends " NAME VALUE", as tcapctl takes them. */
void setting_append(char **text, const struct settings *settings, enum setting setting);
/* Likewise, all that were given. For the caller to free. */
char *settings_given(const struct settings *settings);

#endif
