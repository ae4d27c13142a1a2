// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "settings.h"
#include "value.h"

#define WORDS_MAX	4

/* No timer runs out unless the scenario shortens it. */
static const struct {
	const char	*name;
	bool		is_time;
	unsigned int	preset, min, max;
	const char	*words[WORDS_MAX + 1];
} table[SETTING_COUNT] = {
	[SETTING_VARIANT] = { "variant", .words = { "itu", "ansi" } },
	[SETTING_SCCP_LAYOUT] = { "sccp-layout", .words = { "itu", "ansi" } },
	[SETTING_PC_FORMAT] = { "pc-format", .words = { "itu", "ansi", "china", "japan" } },
	[SETTING_GUARD_TIMER] = { "guard-timer", true },
	[SETTING_INVOKE_TIMER] = { "invoke-timer", true, TIMER_NEVER_MS },
	[SETTING_REJECT_TIMER] = { "reject-timer", true, TIMER_NEVER_MS },
	[SETTING_MAX_DIALOGUES] = { "max-dialogues", false, 1000, 1, 1000 },
	[SETTING_MAX_INVOCATIONS] = { "max-invocations", false, 256, 1, 256 },
	[SETTING_OPAQUE_USER_INFO] = { "opaque-user-info", .words = { "off", "on" } },
	[SETTING_PEER_CHECK] = { "peer-check", .words = { "off", "established", "strict" } },
	[SETTING_SCCP_MESSAGE] = { "sccp-message", .words = { "udt", "xudt", "ludt" } },
};

void settings_init(struct settings *settings, bool ansi)
{
	enum setting setting;

	settings->given = 0;
	for (setting = 0; setting < SETTING_COUNT; setting++)
		settings->values[setting] = setting <= SETTING_PC_FORMAT ? ansi :
									   table[setting].preset;
}

int setting_word(enum setting setting, const char *word)
{
	return word_index(table[setting].words, word);
}

bool settings_same_network(const struct settings *one, const struct settings *other)
{
	return !memcmp(one->values, other->values, (SETTING_PC_FORMAT + 1) * sizeof(*one->values));
}

const char *setting_name(enum setting setting)
{
	return table[setting].name;
}

/* @name is NULL if that is what is wrong. */
static bool refuse(const struct script_line *line, const char *name, const char *const *words,
		   size_t count)
{
	char *list = word_list(words, count);

	if (name)
		script_error(line, "%s is %s", name, list);
	else
		script_error(line, "\"%s\" takes a value for one of %s", line->words[0], list);
	free(list);
	return false;
}

static bool read_value(const struct script_line *line, enum setting setting, const char *word,
		       unsigned int *value)
{
	int64_t number = setting_word(setting, word);

	if (table[setting].is_time)
		return (word_to_ms(word, value) && *value) ||
		       script_error(line, "\"%s\" is not a time such as 250ms or 2s", word);
	if (table[setting].words[0] && number < 0)
		return refuse(line, table[setting].name, table[setting].words, WORDS_MAX);
	if (number < 0 && !word_to_number(word, table[setting].min, table[setting].max, &number))
		return script_error(line, "\"%s\" is not a number from %u to %u", word,
				    table[setting].min, table[setting].max);
	*value = number;
	return true;
}

bool settings_read_pair(struct settings *settings, const struct script_line *line,
			char *const *pair)
{
	const char *names[SETTING_COUNT] = {};
	enum setting setting;

	for (setting = SETTING_VARIANT + 1; setting < SETTING_COUNT; setting++) {
		names[setting] = table[setting].name;
		if (!pair[0] || !pair[1] || strcmp(pair[0], names[setting]))
			continue;
		settings->given |= BIT(setting);
		return read_value(line, setting, pair[1], &settings->values[setting]);
	}
	return refuse(line, NULL, names, SETTING_COUNT);
}

bool settings_read(struct settings *settings, const struct script_line *line)
{
	return settings_read_pair(settings, line,
				  line->words + (line->count == 3 ? 1 : line->count));
}

void setting_append(char **text, const struct settings *settings, enum setting setting)
{
	unsigned int value = settings->values[setting];

	if (table[setting].words[0])
		must_append(text, " %s %s", table[setting].name, table[setting].words[value]);
	else
		must_append(text, " %s %u%s", table[setting].name, value,
			    table[setting].is_time ? "ms" : "");
}

char *settings_given(const struct settings *settings)
{
	char *text = must_copy("");

	for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
		if (settings->given & BIT(setting))
			setting_append(&text, settings, setting);
	return text;
}
