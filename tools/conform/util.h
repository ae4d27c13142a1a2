/* SPDX-License-Identifier: GPL-2.0 */
/* Helpers for the runner and its drivers. Lack of memory ends the program. */
#ifndef CONFORM_UTIL_H
#define CONFORM_UTIL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/util.h"

char *must_copy(const char *text);
__printf(1, 0) char *must_vformat(const char *format, va_list args);
__printf(1, 2) char *must_format(const char *format, ...);

/* Formats onto the end of *@text, which is allocated or NULL. */
__printf(2, 3) void must_append(char **text, const char *format, ...);

/* Returns @array with room for element @count, which is zeroed. */
void *must_grow(void *array, size_t count, size_t size);

/* Prints "tcapctl conform: cause", escaped for a terminal, and returns false. */
__printf(1, 2) bool conform_error(const char *format, ...);

/* A whole word: decimal, or hexadecimal after 0x. */
bool word_to_number(const char *word, int64_t min, int64_t max, int64_t *value);
/* "250ms", "2s" or "1.5s", up to a day. */
bool word_to_ms(const char *word, unsigned int *ms);

int64_t monotonic_ms(void);

#endif
