/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Scenario files, as far as all protocols share them:
 *
 *	format 1
 *	protocol NAME		picks the driver
 *	title TEXT
 *	note TEXT		any number
 *	each NAME VALUE...	run once for every value, which replaces $NAME
 *	include FILE [WORD...]	the lines of FILE.inc, with WORDs for $1 to $9
 *
 * Every other line is the driver's. "#" starts a comment, and double quotes
 * make one word of several. Words outside quotes are folded to lower case.
 * A comment such as "# checks A, B" names the CHECKs of a sheet that its line judges.
 * A value replaces its $NAME without its quotes, so it may be several words or
 * none. FILE is beside the file that names it, or else among the shipped suites.
 */
#ifndef CONFORM_SCENARIO_H
#define CONFORM_SCENARIO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SCENARIO_FORMAT		1
#define SCENARIO_SUFFIX		".scn"
#define SCENARIO_LINES_MAX	2000	/* with those it includes */
#define SCENARIO_WORDS_MAX	8192	/* in a line */
#define SCENARIO_SCRIPTS_MAX	256	/* combinations of "each" values */
#define SCENARIO_INCLUDE_DEPTH	8
#define SCENARIO_CHECKS		26	/* A to Z */

/* How a scenario stands to its sheet. A note that starts with the name says so. */
enum standing {
	STANDING_AS_PRINTED,
	STANDING_READ_DIFFERENTLY,
	STANDING_REBUILT,

	STANDING_COUNT
};

struct script_line {
	const char	*file;
	unsigned int	number;
	unsigned int	origin;		/* the scenario's line that included it, or 0 */
	unsigned int	count;		/* at least 1 */
	uint32_t	checks;		/* a bit for each letter */
	char		**words;	/* ends with NULL */
	char		*text;		/* the words, joined by spaces */
};

/* One run of a scenario: its lines for one combination of "each" values. */
struct script {
	const struct scenario	*scenario;
	char			*label;		/* "role=end", or "" */
	struct script_line	*lines;
	size_t			count;
	void			*program;	/* the driver's */
};

struct scenario {
	char			*id;		/* the file's name, less its suffix */
	char			*path;
	char			*protocol;
	char			*title;
	char			*notes;		/* a line each, or "" */
	char			*source;	/* the whole file */
	enum standing		standing;
	uint32_t		checks;		/* of all its lines */
	const struct driver	*driver;
	struct script		*scripts;
	size_t			count;
	char			**included;	/* owns script_line.file */
	size_t			included_count;
};

/* Reads and compiles a file; or says what is wrong and returns NULL. */
struct scenario *scenario_load(const char *path);
void scenario_free(struct scenario *scenario);

const char *standing_name(enum standing standing);

/* Cuts @text into the words of @line, whose place is set. Fails through script_error(). */
bool script_line_split(struct script_line *line, char *text);
void script_line_free(struct script_line *line);

/* "FILE:LINE", for the caller to free. */
char *script_where(const struct script_line *line);
/* Prints "FILE:LINE: cause" and returns false. */
bool script_error(const struct script_line *line, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

#endif
