/* SPDX-License-Identifier: GPL-2.0 */
/* Values as lines of "path=text". */
#ifndef SELFTESTS_MAP_FIELDS_H
#define SELFTESTS_MAP_FIELDS_H

#include <tcap/map.h>

#include "lib/text.h"

/* Each field without fields inside, then @separator. */
void fields_text(struct text *text, const struct map_value *value, const char *separator);
/* Encodes a decoded value and decodes that, to the same fields. Returns the length. */
int fields_survive(struct map_value *value, const struct map_context *context,
		   __u8 parameter[MAP_ENCODED_SIZE]);

/*
 * Each operation, result, error and information in each of its contexts, with every field
 * that it can have. There are several of one where it has alternatives.
 */
void visit_specimens(void (*take)(struct map_value *value, const struct map_context *context));

#endif
