// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "corpus.h"
#include "text.h"

static bool read_line(FILE *file, struct corpus_line *line)
{
	char *rest = line->text;

	if (!fgets(line->text, sizeof(line->text), file))
		return false;
	line->text[strcspn(line->text, "\r\n")] = 0;
	for (line->count = 0; rest; line->count++) {
		CHECK(line->count < CORPUS_COLUMNS_MAX);
		line->cells[line->count] = strsep(&rest, "\t");
	}
	return true;
}

void corpus_open(struct corpus *corpus, const char *name)
{
	const char *path = str("%s/%s.tsv", getenv("TCAP_CORPUS") ?: "$TCAP_CORPUS", name);

	corpus->rows = 0;
	corpus->file = fopen(path, "r");
	if (!corpus->file)
		fail("%s: %m", path);
	CHECK(read_line(corpus->file, &corpus->heading));
}

bool corpus_next(struct corpus *corpus)
{
	if (!read_line(corpus->file, &corpus->row)) {
		fclose(corpus->file);
		CHECK(corpus->rows);
		fprintf(stderr, "# %u rows\n", corpus->rows);
		return false;
	}
	check_context("%s", corpus->row.cells[0]);
	CHECK_EQ(corpus->heading.count, corpus->row.count);
	corpus->rows++;
	return true;
}

const char *corpus_cell(const struct corpus *corpus, const char *column)
{
	for (unsigned int i = 0; i < corpus->heading.count; i++) {
		if (!strcmp(corpus->heading.cells[i], column))
			return corpus->row.cells[i];
	}
	fail("no column \"%s\"", column);
}
