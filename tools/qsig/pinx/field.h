/* SPDX-License-Identifier: GPL-2.0 */
/* The values that commands take. */
#ifndef PINX_FIELD_H
#define PINX_FIELD_H

#include "command.h"

const char *field_keyword(enum field field);
/* How the help names its value; NULL for a flag. */
const char *field_form(enum field field);
bool field_read(struct request *request, enum field field, const char *word);

#endif
