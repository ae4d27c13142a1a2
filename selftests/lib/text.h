/* SPDX-License-Identifier: GPL-2.0 */
/* Text in which tests describe what they saw, to compare it in one go. */
#ifndef SELFTESTS_TEXT_H
#define SELFTESTS_TEXT_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "check.h"

struct text {
	size_t len;
	char s[32768];
};

void text_clear(struct text *text);
void text_add(struct text *text, const char *fmt, ...) PRINTF(2, 3);
void text_vformat(struct text *text, const char *fmt, va_list args) PRINTF(2, 0);
void text_add_hex(struct text *text, const void *data, size_t len);
/* An object identifier's contents octets, with dots. */
void text_add_oid(struct text *text, const uint8_t *data, size_t len);

/* Fills @text from the arguments of the printf-like function that uses this. */
#define TEXT_FORMAT(text, ...) do {			\
	va_list args;					\
							\
	va_start(args, __VA_ARGS__);			\
	text_vformat(text, __VA_ARGS__, args);		\
	va_end(args);					\
} while (0)

/* These return one of the thread's sixteen latest strings. */
const char *hex(const void *data, size_t len);
const char *str(const char *fmt, ...) PRINTF(1, 2);
/* The strings with a space between each two: a line too long for the source. */
#define JOIN(...)	join((const char * const []){ __VA_ARGS__, NULL })
const char *join(const char * const *parts);

/* All of @text must be a number, as in C. */
uint64_t text_number(const char *text);
/* @words are parted by spaces, and count from 0. */
unsigned int word_index(const char *words, const char *word);
const char *word_at(const char *words, unsigned int index);

#endif
