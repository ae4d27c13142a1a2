/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads a file that a person typed, as UTF-8 lines.
 *
 * UTF-8, UTF-16 and UTF-32 are known by their byte-order mark, and UTF-16 also
 * without. What is not valid UTF-8 is taken as Windows-1252. Lines end in LF,
 * CRLF or CR. Unicode's spaces, dashes and quotation marks become ASCII's, and
 * characters without width are dropped.
 */
#ifndef TOOLS_COMMON_TEXTFILE_H
#define TOOLS_COMMON_TEXTFILE_H

#include <stdio.h>

#define TEXTFILE_SIZE_MAX	(256 << 20)

struct textfile {
	const char *path;
	unsigned int line;	/* of the last one returned, from 1 */
	const char *error;	/* why opening failed, without the path */
	char *text;		/* all of it; reading lines cuts it up */
	char *next;
};

/* "-" is standard input. Return 0, or -errno with nothing to close. */
int textfile_open(struct textfile *file, const char *path);
int textfile_read(struct textfile *file, const char *path, FILE *stream);
int textfile_from_memory(struct textfile *file, const char *name, const void *data, size_t len);
void textfile_close(struct textfile *file);

/* The next line without its ending, or NULL. It lasts until the file is closed. */
char *textfile_line(struct textfile *file);

/*
 * Cuts @line into words, up to a "#". Blanks beside a comma do not part words,
 * and a word may stand in double quotes. Returns how many there are, -E2BIG
 * for more than @max, or -EINVAL for an open quotation.
 */
int textfile_words(char *line, char **words, int max);

#endif
