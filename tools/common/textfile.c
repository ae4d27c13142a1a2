// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <string.h>

#include "textfile.h"
#include "util.h"

#define BLANKS		" \t\v\f\r\n"
#define DOS_END_OF_FILE	0x1a

static const char *marked_encoding(const unsigned char *data, size_t len)
{
	if (len >= 4 && !memcmp(data, "\xff\xfe\0\0", 4))
		return "UTF-32LE";
	if (len >= 4 && !memcmp(data, "\0\0\xfe\xff", 4))
		return "UTF-32BE";
	if (len >= 2 && (!memcmp(data, "\xff\xfe", 2) || (data[0] && !data[1])))
		return "UTF-16LE";
	if (len >= 2 && (!memcmp(data, "\xfe\xff", 2) || (!data[0] && data[1])))
		return "UTF-16BE";
	return NULL;
}

/* @to has room for three octets for each of @len, and a NUL. */
static bool convert(const char *encoding, const void *data, size_t len, char *to, size_t *out)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *from = (char *)data, *pos = to;
	size_t room = 3 * len;

	if (converter == (iconv_t)-1)
		return false;
	iconv(converter, &from, &len, &pos, &room);
	iconv_close(converter);
	*pos = '\0';
	*out = pos - to;
	return !len;
}

/* The ASCII that stands for a character: 0 for nothing, -1 to keep it. */
static int plain(unsigned int c)
{
	if (c == 0xa0 || (c >= 0x2000 && c <= 0x200a) || c == 0x202f || c == 0x3000)
		return ' ';
	if (c == 0xad || (c >= 0x200b && c <= 0x200f) || c == 0x2060 || c == 0xfeff)
		return 0;
	if ((c >= 0x2010 && c <= 0x2015) || c == 0x2212)
		return '-';
	if (c == 0x2018 || c == 0x2019)
		return '\'';
	if (c >= 0x201c && c <= 0x201e)
		return '"';
	return -1;
}

/* @text is valid UTF-8. */
static void simplify(char *text)
{
	const unsigned char *from = (unsigned char *)text;

	while (*from) {
		unsigned int len = 1;
		int ascii = -1;

		if (*from == '\r') {
			len += from[1] == '\n';
			ascii = '\n';
		} else if (*from == DOS_END_OF_FILE && !from[1]) {
			ascii = 0;
		} else if (*from >> 5 == 6) {
			len = 2;
			ascii = plain((from[0] & 0x1f) << 6 | (from[1] & 0x3f));
		} else if (*from >> 4 == 14) {
			len = 3;
			ascii = plain((from[0] & 0xf) << 12 | (from[1] & 0x3f) << 6 |
				      (from[2] & 0x3f));
		}
		if (ascii)
			*text++ = ascii < 0 ? *from : ascii;
		from += ascii < 0 ? 1 : len;
	}
	*text = '\0';
}

static int fail(struct textfile *file, int err, const char *why)
{
	textfile_close(file);
	file->error = why ?: strerror(err);
	return -err;
}

int textfile_from_memory(struct textfile *file, const char *name, const void *data, size_t len)
{
	const char *encoding = marked_encoding(data, len);
	size_t out;

	*file = (struct textfile){ .path = name };
	if (len > TEXTFILE_SIZE_MAX)
		return fail(file, EFBIG, "larger than 256 MiB");
	file->text = must(malloc(3 * len + 1));
	if (!convert(encoding ?: "UTF-8", data, len, file->text, &out)) {
		if (encoding)
			return fail(file, EILSEQ, "not text, or damaged UTF-16 or UTF-32");
		/* Windows-1252 has five holes, which other code pages fill. */
		if (!convert("WINDOWS-1252", data, len, file->text, &out) &&
		    !convert("ISO-8859-1", data, len, file->text, &out))
			return fail(file, EILSEQ, "not UTF-8");
	}
	if (strlen(file->text) != out)
		return fail(file, EILSEQ, "not text: it has a NUL character");
	simplify(file->text);
	file->next = file->text;
	return 0;
}

int textfile_read(struct textfile *file, const char *path, FILE *stream)
{
	size_t len = 0, size = 0;
	char *data = NULL;
	int err;

	*file = (struct textfile){ .path = path };
	while (len == size && len <= TEXTFILE_SIZE_MAX) {
		size = size < TEXTFILE_SIZE_MAX ? 2 * size ?: 4096 : size + 1;
		data = must(realloc(data, size));
		len += fread(data + len, 1, size - len, stream);
	}
	err = ferror(stream) ? fail(file, errno, NULL) :
			       textfile_from_memory(file, path, data, len);
	free(data);
	return err;
}

int textfile_open(struct textfile *file, const char *path)
{
	FILE *stream = strcmp(path, "-") ? fopen(path, "re") : stdin;
	int err;

	*file = (struct textfile){ .path = path };
	if (!stream)
		return fail(file, errno, NULL);
	err = textfile_read(file, path, stream);
	if (stream != stdin)
		fclose(stream);
	return err;
}

void textfile_close(struct textfile *file)
{
	free(file->text);
	file->text = NULL;
	file->next = NULL;
}

char *textfile_line(struct textfile *file)
{
	if (!file->next || !*file->next)
		return NULL;
	file->line++;
	return strsep(&file->next, "\n");
}

/* Moves the word at @from to @word, and returns what follows it, or NULL. */
static char *take_word(char *from, char *word)
{
	bool quoted = false;
	char *to = word;

	for (; *from && (quoted || *from != '#'); from++) {
		if (*from == '"') {
			quoted = !quoted;
		} else if (quoted || !strchr(BLANKS, *from)) {
			*to++ = *from;
		} else {
			from += strspn(from, BLANKS) - 1;
			if (from[1] != ',' && (to == word || to[-1] != ','))
				break;
		}
	}
	if (*from == '#')
		*from = '\0';
	else if (*from)
		from++;
	*to = '\0';
	return quoted ? NULL : from;
}

int textfile_words(char *line, char **words, int max)
{
	int count = 0;

	for (;;) {
		line += strspn(line, BLANKS);
		if (!*line || *line == '#')
			return count;
		if (count == max)
			return -E2BIG;
		words[count++] = line;
		line = take_word(line, line);
		if (!line)
			return -EINVAL;
	}
}
