/* SPDX-License-Identifier: GPL-2.0 */
/* What the tester knows of a TCAP variant. None of it comes from the module. */
#ifndef CONFORM_TCAP_DIALECT_H
#define CONFORM_TCAP_DIALECT_H

#include "message.h"

#define CAUSES_MAX		11
#define PROBLEM_TYPES		5
#define PROBLEMS_MAX		8

struct dialect {
	const char	*name;
	bool		ansi;
	int		id_min, id_max;
	/* A stray Continue draws this cause, and a stray result this problem. */
	const char	*unknown_transaction, *unknown_invocation;
	/* These go by number; the problems also by type, which counts from 0. */
	const char	*causes[CAUSES_MAX];
	const char	*problems[PROBLEM_TYPES][PROBLEMS_MAX];

	/* These append in the notation of octets.h. */
	void (*encode)(char **notation, const struct part *head, const char *components);
	void (*encode_component)(char **notation, const struct part *component);
	/* These return NULL, or how the octets break the standard: at the start of *@at. */
	const char *(*decode)(struct view *at, struct part *head, struct view *components);
	const char *(*decode_component)(struct view *components, struct part *component);
};

extern const struct dialect itu_dialect, ansi_dialect;

/* Returns NULL, or why the message cannot be written. */
const char *message_encode(const struct vocabulary *vocabulary, const struct message *message,
			   struct octets *octets);
/* What cannot be read becomes KIND_RAW. The cause is returned, and starts at *@unread. */
const char *message_decode(const struct dialect *dialect, struct view octets,
			   struct message *message, struct view *unread);

/* The first kind from @first to @last that has @tag, or KIND_NOTHING. */
enum kind kind_by_tag(const uint8_t *tags, enum kind first, enum kind last, uint8_t tag);
/* Appends @tag around the field's octets, if it has any. */
void append_field(char **notation, uint8_t tag, const struct part *part, enum field field);
/* Takes the contents of an element with @tag into the field, if one is next. */
bool take_field(struct view *view, uint8_t tag, struct part *part, enum field field);
/* Whether nothing is left, or one element, which is then the parameter. */
bool take_parameter(struct view view, struct part *component);

const char *kind_name(const struct dialect *dialect, enum kind kind);
/* KIND_COUNT if there is none. */
enum kind kind_by_name(const struct dialect *dialect, const char *name);

/* Causes and problems have names where the standard has. The text is to be freed. */
char *cause_text(const struct dialect *dialect, unsigned int cause);
bool cause_parse(const struct dialect *dialect, const char *text, unsigned int *cause);
char *problem_text(const struct dialect *dialect, unsigned int type, unsigned int problem);
bool problem_parse(const struct dialect *dialect, const char *text, unsigned int *type,
		   unsigned int *problem);

#endif
