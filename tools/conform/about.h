/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The file "about" of a suite: a line of title, and then any of these.
 *
 *	note TEXT			for the head of the report
 *	group PATTERNS TEXT		tests whose ID fits one of the patterns
 *	untestable IDS TEXT		purposes that have no scenario
 *
 * Patterns and IDs are joined by commas. Other lines mean nothing.
 */
#ifndef CONFORM_ABOUT_H
#define CONFORM_ABOUT_H

#include <stddef.h>

#define ABOUT_ENTRIES_MAX	1000	/* of each kind; later ones are left out */

struct about_entry {
	char	*ids;
	char	*text;
};

struct about_list {
	struct about_entry	*entries;
	size_t			count;
};

struct about {
	char			*title;		/* or "" */
	char			*notes;		/* likewise */
	struct about_list	groups, untestable;
};

/* A file that cannot be read says nothing. */
void about_read(struct about *about, const char *path);
void about_free(struct about *about);

/* The first group that has the test, or the number of groups. */
size_t about_group_of(const struct about *about, const char *id);
size_t about_untestable_count(const struct about *about);

#endif
