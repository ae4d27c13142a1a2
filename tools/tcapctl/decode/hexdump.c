// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "common/hex.h"
#include "hexdump.h"
#include "tcapctl/failure.h"

#define HEX_DIGITS	"0123456789abcdefABCDEF"
#define BLANKS		" \t"
#define ROW_OCTETS	16

/* The lines since the last break. */
struct paragraph {
	const struct hexdump_reader *reader;
	u8 *octets;
	u32 len;
	u32 *line_ends;
	size_t lines;
	bool is_one;	/* its form shows that it is a single message */
	bool is_dump;
};

static struct tcap_view line_octets(const struct paragraph *p, size_t line)
{
	return tcap_view(p->octets + (line ? p->line_ends[line - 1] : 0),
			 p->octets + p->line_ends[line]);
}

static bool is_list(const struct paragraph *p)
{
	const struct hexdump_reader *reader = p->reader;
	size_t i;

	if (p->is_one || p->lines < 2)
		return false;
	for (i = 0; i < p->lines; i++)
		if (reader->is_whole(reader->context, line_octets(p, i)))
			return !i || !reader->is_whole(reader->context,
						       (struct tcap_view){ p->octets, p->len });
	return false;
}

static void finish(struct paragraph *p)
{
	size_t i;

	if (is_list(p))
		for (i = 0; i < p->lines; i++)
			p->reader->take(p->reader->context, line_octets(p, i));
	else if (p->len)
		p->reader->take(p->reader->context, (struct tcap_view){ p->octets, p->len });
	free(p->line_ends);
	*p = (struct paragraph){ p->reader, p->octets };
}

static int append(struct paragraph *p, const char *line, const char *text)
{
	const char *bad;
	ssize_t len;

	len = hex_parse(text, p->octets + p->len, HEXDUMP_MAX - p->len, &bad);
	if (len == -EMSGSIZE)
		return misuse(EMSGSIZE, "more than %d octets without a blank line", HEXDUMP_MAX);
	if (len < 0)
		return misuse(EINVAL, "column %td: %s", bad - line + 1, isxdigit((u8)*bad) ?
			      "a digit without its pair" : "expected a hexadecimal digit");
	p->len += len;
	return 0;
}

/* Returns what follows the offset, or NULL if the line does not start with one. */
static char *after_offset(const struct paragraph *p, char *line, unsigned long *offset)
{
	char *start = line + strspn(line, BLANKS), *end;
	size_t digits;

	start += strncasecmp(start, "0x", 2) ? 0 : 2;
	digits = strspn(start, HEX_DIGITS);
	*offset = strtoul(start, &end, 16);
	if (digits < 4 || digits > 8 || (*offset && !p->is_dump))
		return NULL;
	if (*end == ':')
		return end + 1;
	if (!*end)
		return *offset == p->len && p->is_dump ? end : NULL;
	return strspn(end + strspn(end, BLANKS), HEX_DIGITS) == 2 ? end : NULL;
}

/* The characters stand off by a wider gap than that in the middle of a row. */
static void cut_characters(char *row)
{
	size_t digits = 0, gap, len;

	for (row += strspn(row, BLANKS); *row; row += gap) {
		len = strcspn(row, BLANKS);
		digits += len;
		row += len;
		gap = strspn(row, BLANKS);
		if (digits >= 2 * ROW_OCTETS ? gap > 1 || strcspn(row + gap, BLANKS) != len :
		    gap > (digits == ROW_OCTETS && len == 2 ? 2 : 1))
			break;
	}
	*row = '\0';
}

static int take_row(struct paragraph *p, const char *line, char *row, unsigned long offset)
{
	if (!offset)
		finish(p);
	if (offset != p->len)
		return misuse(EINVAL, "the offset is %lx, but %x octets came before", offset,
			      p->len);
	p->is_one = true;
	p->is_dump = true;
	cut_characters(row);
	return append(p, line, row);
}

/* Blanks out what C puts around octets, keeping the columns. Returns whether they end here. */
static bool strip_c(struct paragraph *p, char *line)
{
	char *pos, *end;
	bool ends;

	while ((pos = strstr(line, "/*")) && (end = strstr(pos + 2, "*/")))
		memset(pos, ' ', end + 2 - pos);
	pos = strstr(line, "//") ?: strchrnul(line, '#');
	*pos = '\0';
	pos = strchr(line, '{');
	if (pos) {
		finish(p);
		p->is_one = true;
		memset(line, ' ', pos + 1 - line);
	}
	ends = strchr(line, '}');
	for (pos = line; *pos; pos++)
		if (strchr("\"};", *pos) || (*pos == '\\' && tolower((u8)pos[1]) != 'x'))
			*pos = ' ';
	return ends;
}

static int take_line(struct paragraph *p, char *line)
{
	unsigned long offset;
	char *row = after_offset(p, line, &offset);
	u32 before;
	bool ends;
	int err;

	if (row)
		return take_row(p, line, row, offset);
	if (!line[strspn(line, BLANKS)]) {
		if (!p->is_one)
			finish(p);
		return 0;
	}
	if (p->is_dump)
		finish(p);
	ends = strip_c(p, line);
	before = p->len;
	err = append(p, line, line);
	if (p->len > before) {
		p->line_ends = grow(p->line_ends, p->lines, sizeof(*p->line_ends));
		p->line_ends[p->lines++] = p->len;
	}
	if (ends && !err)
		finish(p);
	return err;
}

int hexdump_read(struct textfile *file, const struct hexdump_reader *reader)
{
	struct paragraph p = { reader, must(malloc(HEXDUMP_MAX)) };
	char *line;
	int err = 0;

	while (!err && (line = textfile_line(file)))
		err = take_line(&p, line);
	if (err)
		failure_locate("%s:%u", file->path, file->line);
	else
		finish(&p);
	free(p.line_ends);
	free(p.octets);
	return err;
}
