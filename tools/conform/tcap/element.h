/* SPDX-License-Identifier: GPL-2.0 */
/* The tester's own reading of BER. It shares nothing with the module's. */
#ifndef CONFORM_TCAP_ELEMENT_H
#define CONFORM_TCAP_ELEMENT_H

#include "octets.h"

#define TAG_INTEGER	0x02
#define TAG_NULL	0x05
#define TAG_OID		0x06
#define TAG_EXTERNAL	0x28
#define TAG_SEQUENCE	0x30

struct element {
	uint8_t		tag;		/* its first octet */
	struct view	contents;
	struct view	whole;
};

/* These take an element from the front of @view, or leave it as it is. */
bool element_next(struct view *view, struct element *element);
bool element_take(struct view *view, uint8_t tag, struct view *contents);
/* Whether @view is one element with @tag and no more. */
bool element_only(struct view view, uint8_t tag, struct view *contents);

/* From and to a scenario's text, which the caller frees. NULL if malformed. */
char *integer_to_text(struct view contents);
char *oid_to_text(struct view contents);
/* Appends the element for a number, or for a dotted identifier. */
void append_code(char **notation, const char *code, uint8_t integer_tag, uint8_t oid_tag);

#endif
