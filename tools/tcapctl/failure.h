/* SPDX-License-Identifier: GPL-2.0 */
/* Why the calling thread's command failed: one sentence, which callers can add to. */
#ifndef TCAPCTL_FAILURE_H
#define TCAPCTL_FAILURE_H

#include <stdbool.h>

#include "common/util.h"

#define FAILURE_SIZE	512

__printf(2, 3) void failure_set(bool misuse, const char *fmt, ...);
/* Puts where it happened, and a colon, in front. */
__printf(1, 2) void failure_locate(const char *fmt, ...);
__printf(1, 2) void failure_append(const char *fmt, ...);
/* Appends "did you mean" if one of @words, which ends in NULL, is near @word. */
bool failure_suggest(const char *word, const char *const *words);

const char *failure_text(void);
bool failure_is_misuse(void);
/* Writes it to standard error. */
void failure_print(void);

/* Both give -@err. A misuse is a fault in what the user typed. */
#define complain(err, ...)	({ int err_ = (err); failure_set(false, __VA_ARGS__); -err_; })
#define misuse(err, ...)	({ int err_ = (err); failure_set(true, __VA_ARGS__); -err_; })

#endif
