// SPDX-License-Identifier: GPL-2.0
#include <fnmatch.h>
#include <string.h>

#include "about.h"
#include "common/textfile.h"
#include "util.h"

#define BLANKS	" \t"

static void skip_blanks(char **rest)
{
	*rest += strspn(*rest, BLANKS);
}

static bool take_keyword(char **rest, const char *keyword)
{
	size_t len = strcspn(*rest, BLANKS);

	if (len != strlen(keyword) || strncasecmp(*rest, keyword, len))
		return false;
	*rest += len;
	skip_blanks(rest);
	return true;
}

/* Blanks beside a comma do not end the list. */
static char *take_ids(char **rest)
{
	char *ids = must_copy("");
	size_t len;

	do {
		*rest += strspn(*rest, BLANKS ",");
		len = strcspn(*rest, BLANKS ",");
		must_append(&ids, "%s%.*s", *ids && len ? "," : "", (int)len, *rest);
		*rest += len;
		skip_blanks(rest);
	} while (**rest == ',');
	return ids;
}

static void add_entry(struct about_list *list, char *rest)
{
	struct about_entry *entry;

	if (list->count == ABOUT_ENTRIES_MAX || !*rest)
		return;
	list->entries = must_grow(list->entries, list->count, sizeof(*list->entries));
	entry = &list->entries[list->count++];
	entry->ids = take_ids(&rest);
	entry->text = must_copy(rest);
}

static char *trim(char *line)
{
	size_t len = strlen(line);

	while (len && strchr(BLANKS, line[len - 1]))
		line[--len] = '\0';
	return line + strspn(line, BLANKS);
}

void about_read(struct about *about, const char *path)
{
	struct textfile file;
	char *line;

	*about = (struct about){ must_copy(""), must_copy("") };
	if (textfile_open(&file, path))
		return;
	while ((line = textfile_line(&file))) {
		line = trim(line);
		if (!*about->title)
			must_append(&about->title, "%s", line);
		else if (take_keyword(&line, "note"))
			must_append(&about->notes, "%s\n", line);
		else if (take_keyword(&line, "group"))
			add_entry(&about->groups, line);
		else if (take_keyword(&line, "untestable"))
			add_entry(&about->untestable, line);
	}
	textfile_close(&file);
}

static void list_free(struct about_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		free(list->entries[i].ids);
		free(list->entries[i].text);
	}
	free(list->entries);
}

void about_free(struct about *about)
{
	list_free(&about->groups);
	list_free(&about->untestable);
	free(about->title);
	free(about->notes);
}

static bool fits(const char *patterns, const char *id)
{
	char *copy = must_copy(patterns), *rest = copy;
	bool found = false;

	while (rest && !found)
		found = !fnmatch(strsep(&rest, ","), id, FNM_CASEFOLD);
	free(copy);
	return found;
}

size_t about_group_of(const struct about *about, const char *id)
{
	size_t group = 0;

	while (group < about->groups.count && !fits(about->groups.entries[group].ids, id))
		group++;
	return group;
}

size_t about_untestable_count(const struct about *about)
{
	size_t count = about->untestable.count;

	for (size_t i = 0; i < about->untestable.count; i++)
		for (const char *pos = about->untestable.entries[i].ids; *pos; pos++)
			count += *pos == ',';
	return count;
}
