/* SPDX-License-Identifier: GPL-2.0 */
/* The values of fields: reading them from a scenario, and comparing them. */
#ifndef CONFORM_TCAP_VALUE_H
#define CONFORM_TCAP_VALUE_H

#include "message.h"

/* The one spelling of @text, for the caller to free; or NULL and *@error, likewise. */
char *value_read(const struct vocabulary *vocabulary, enum field field, const char *text,
		 char **error);

/* "a, b or c", of those words that are not NULL. For the caller to free. */
char *word_list(const char *const *words, size_t count);

/* Overrides those parts of @addr that @text names. */
void address_apply(const char *text, enum tcap_pc_format format, struct tcap_addr *addr);

/* Only the point code, subsystem and title count, and only those that @want has. */
bool address_fits(const struct tcap_addr *want, const struct tcap_addr *got);

/* The first field that is not as @role expected, or FIELD_COUNT. */
enum field differing_field(const struct vocabulary *vocabulary, const struct part *expected,
			   const struct part *seen, enum role role);
/* NULL if @seen is what @role expected; else the first difference, to be freed. */
char *message_difference(const struct vocabulary *vocabulary, const struct message *expected,
			 const struct message *seen, enum role role);

#endif
