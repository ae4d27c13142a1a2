// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdarg.h>
#include <string.h>

#include "common/escape.h"
#include "failure.h"

#define WORD_MAX	32

static __thread char sentence[FAILURE_SIZE];
static __thread bool misused;

void failure_set(bool misuse, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(sentence, sizeof(sentence), fmt, args);
	va_end(args);
	misused = misuse;
}

void failure_append(const char *fmt, ...)
{
	size_t len = strlen(sentence);
	va_list args;

	va_start(args, fmt);
	vsnprintf(sentence + len, sizeof(sentence) - len, fmt, args);
	va_end(args);
}

void failure_locate(const char *fmt, ...)
{
	char rest[FAILURE_SIZE];
	va_list args;

	sprintf(rest, "%s", sentence);
	va_start(args, fmt);
	vsnprintf(sentence, sizeof(sentence) / 2, fmt, args);
	va_end(args);
	failure_append(": %s", rest);
}

/* Levenshtein's; @typed has at most WORD_MAX characters. */
static size_t edit_distance(const char *typed, const char *word)
{
	size_t row[WORD_MAX + 1], i, len = strlen(typed);

	for (i = 0; i <= len; i++)
		row[i] = i;
	for (; *word; word++) {
		size_t diagonal = row[0]++;

		for (i = 1; i <= len; i++) {
			size_t changed = diagonal + !!strncasecmp(typed + i - 1, word, 1);

			diagonal = row[i];
			row[i] = MIN(changed, MIN(row[i], row[i - 1]) + 1);
		}
	}
	return row[len];
}

bool failure_suggest(const char *word, const char *const *words)
{
	size_t len = strlen(word), best = len > 3 ? 3 : 2;
	const char *nearest = NULL;

	for (; len > 1 && len <= WORD_MAX && *words; words++) {
		size_t distance = strncasecmp(word, *words, len) ? edit_distance(word, *words) : 1;

		if (distance < best) {
			best = distance;
			nearest = *words;
		}
	}
	if (nearest)
		failure_append("; did you mean \"%s\"?", nearest);
	return nearest;
}

const char *failure_text(void)
{
	return sentence;
}

bool failure_is_misuse(void)
{
	return misused;
}

void failure_print(void)
{
	fflush(stdout);
	fputs("tcapctl: ", stderr);
	escape_terminal(stderr, sentence);
	fputc('\n', stderr);
}
