/* SPDX-License-Identifier: GPL-2.0 */
/* The tab-separated files of public messages in the directory $TCAP_CORPUS. */
#ifndef SELFTESTS_CORPUS_H
#define SELFTESTS_CORPUS_H

#include <stdbool.h>
#include <stdio.h>

#define CORPUS_COLUMNS_MAX	12

struct corpus_line {
	char text[16384];
	const char *cells[CORPUS_COLUMNS_MAX];
	unsigned int count;
};

struct corpus {
	FILE *file;
	struct corpus_line heading;
	struct corpus_line row;
	unsigned int rows;
};

void corpus_open(struct corpus *corpus, const char *name);
/* Closes the file after its last row, and fails if there was none. */
bool corpus_next(struct corpus *corpus);
const char *corpus_cell(const struct corpus *corpus, const char *column);

#endif
