/* SPDX-License-Identifier: GPL-2.0 */
/* From words to attributes. Keywords are read in either case, and with "_" for "-". */
#ifndef TCAPCTL_PARSE_H
#define TCAPCTL_PARSE_H

#include "object.h"

#define WORDS_MAX	256	/* on a line */

enum parse_mode {
	PARSE_NEW,	/* settings, and all that are required */
	PARSE_CHANGE,	/* the key and some settings */
	PARSE_KEY,	/* the key; other settings are allowed, so that a line can be undone */
	PARSE_FILTER,	/* any fields; each takes a list, and may follow "not" */
};

/* In a filter, the values after "not" have this bit in their type. */
#define ATTR_NEGATED	0x100

/* @words ends in NULL. */
int parse_words(const struct kind *kind, enum parse_mode mode, enum tcap_pc_format format,
		char *const *words, struct draft *draft);
/* For a command that also takes files or the like: the caller frees that array, in any case. */
int parse_operands(const struct kind *kind, char *const *words, struct draft *draft,
		   char ***operands);
const struct field *field_by_keyword(const struct field *fields, const char *word);
const struct field *field_by_bare_word(const struct field *fields, const char *word);
bool parse_mode_takes(enum parse_mode mode, const struct field *field);

#endif
