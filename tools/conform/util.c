// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "common/escape.h"
#include "util.h"

#define MS_PER_DAY	(24 * 60 * 60 * 1000)

char *must_copy(const char *text)
{
	return must(strdup(text));
}

char *must_vformat(const char *format, va_list args)
{
	char *text;

	return must(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *must_format(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = must_vformat(format, args);
	va_end(args);
	return text;
}

void must_append(char **text, const char *format, ...)
{
	size_t len = *text ? strlen(*text) : 0, size;
	va_list args;
	char *more;

	va_start(args, format);
	more = must_vformat(format, args);
	va_end(args);
	size = strlen(more) + 1;
	*text = must(realloc(*text, len + size));
	memcpy(*text + len, more, size);
	free(more);
}

void *must_grow(void *array, size_t count, size_t size)
{
	/* The capacity is the next power of two. */
	if (!array || !(count & (count - 1)))
		array = must(reallocarray(array, count ? 2 * count : 1, size));
	memset((char *)array + count * size, 0, size);
	return array;
}

bool conform_error(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = must_vformat(format, args);
	va_end(args);
	fputs("tcapctl conform: ", stderr);
	escape_terminal(stderr, text);
	fputc('\n', stderr);
	free(text);
	return false;
}

bool word_to_number(const char *word, int64_t min, int64_t max, int64_t *value)
{
	const char *digits = word + (*word == '-');
	long long number;
	char *end;

	if (!isdigit((unsigned char)*digits))
		return false;
	errno = 0;
	number = strtoll(word, &end, strncasecmp(digits, "0x", 2) ? 10 : 16);
	if (errno || *end || number < min || number > max)
		return false;
	*value = number;
	return true;
}

bool word_to_ms(const char *word, unsigned int *ms)
{
	const char *unit = word + strspn(word, "0123456789.");
	char *end;
	double value = strtod(word, &end);

	if (end == word || end != unit)
		return false;
	if (!strcasecmp(unit, "s"))
		value *= 1000;
	else if (strcasecmp(unit, "ms"))
		return false;
	if (value > MS_PER_DAY)
		return false;
	*ms = (unsigned int)(value * 2 + 1) / 2;
	return true;
}

int64_t monotonic_ms(void)
{
	return now_ns() / NS_PER_MS;
}
