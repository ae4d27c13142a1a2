/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A message, request or event in a scenario's words. What a scenario expects
 * and what was seen, on the wire or at the socket, all take this one form.
 */
#ifndef CONFORM_TCAP_MESSAGE_H
#define CONFORM_TCAP_MESSAGE_H

#include <tcap/tcap.h>

#include "common/util.h"
#include "octets.h"

#define BIT(n)		(1U << (n))
#define COMPONENTS_MAX	1024

enum kind {
	KIND_NOTHING,
	KIND_RAW,		/* given as octets, or not readable */
	KIND_UNI,
	KIND_BEGIN,
	KIND_CONTINUE,
	KIND_END,
	KIND_U_ABORT,
	KIND_P_ABORT,
	KIND_NOTICE,
	KIND_LOCAL,
	/* Components. */
	KIND_INVOKE,
	KIND_RESULT,
	KIND_ERROR,
	KIND_REJECT,
	KIND_CANCEL,
	KIND_TIMER_RESET,
	KIND_COMPONENT,		/* given as octets */

	KIND_COUNT
};

/* In the order in which they are shown. */
enum field {
	FIELD_ID,
	FIELD_OCTETS,
	FIELD_OTID,
	FIELD_DTID,
	FIELD_PERMISSION,
	FIELD_PREARRANGED,
	FIELD_CAUSE,
	FIELD_RETURN_CAUSE,
	FIELD_REASON,
	FIELD_ORIGIN,
	FIELD_APDU,
	FIELD_ENCODING,
	FIELD_VERSION,
	FIELD_NO_VERSION,
	FIELD_CONTEXT,
	FIELD_OUTCOME,
	FIELD_DIAGNOSTIC,
	FIELD_SOURCE,
	FIELD_USER_INFO,
	FIELD_BAD_USER_INFO,
	FIELD_SECURITY,
	FIELD_CONFIDENTIALITY,
	FIELD_ABORT_INFO,
	FIELD_PORTION,
	FIELD_FROM,
	FIELD_TO,
	FIELD_SOCKET,
	FIELD_RETURN,
	FIELD_SEQUENCE,
	FIELD_FAILS,
	FIELD_NOT_LAST,
	FIELD_LINKED,
	FIELD_OPERATION,
	FIELD_CODE,
	FIELD_CLASS,
	FIELD_TIMEOUT,
	FIELD_PROBLEM,
	FIELD_BY,
	FIELD_PARAMETER,

	FIELD_COUNT
};

enum role {
	APP_SENDS	= BIT(0),
	APP_GETS	= BIT(1),
	PEER_SENDS	= BIT(2),
	PEER_GETS	= BIT(3),
};

enum value_type {
	VALUE_FLAG,		/* its keyword alone, kept as "yes" */
	VALUE_WORD,
	VALUE_NUMBER,		/* of one octet */
	VALUE_OCTETS,
	VALUE_ID,
	VALUE_CODE,		/* an operation or error */
	VALUE_CONTEXT,
	VALUE_CAUSE,
	VALUE_PROBLEM,
	VALUE_ADDRESS,
	VALUE_TIME,		/* kept as milliseconds */
	VALUE_ERRNO,
};

enum field_flags {
	FIELD_STRICT	= BIT(0),	/* must be absent unless it is expected */
	FIELD_QUIET	= BIT(1),	/* shown only where the scenario names it */
	FIELD_ITU	= BIT(2),	/* of that variant only */
	FIELD_ANSI	= BIT(3),
};

struct field_info {
	const char		*name;		/* "" if it follows its kind's name */
	enum value_type		type;
	unsigned int		kinds;		/* a bit for each enum kind */
	unsigned int		roles;
	unsigned int		flags;
	const char *const	*words;		/* VALUE_WORD; ends with NULL */
};

extern const struct field_info field_table[FIELD_COUNT];

/* A value is NULL if absent. One that is expected may be "a|b", "any" or "none". */
struct part {
	enum kind	kind;
	char		*values[FIELD_COUNT];
};

struct message {
	struct part	head;
	struct part	*components;
	size_t		count;
};

/* What gives a scenario's words their meaning. */
struct vocabulary {
	const struct dialect	*dialect;
	enum tcap_pc_format	pc_format;
	struct transaction_ids	ids;
};

/* Takes over @value, and returns whether there is one. */
bool part_give(struct part *part, enum field field, char *value);
__printf(3, 4) void part_set(struct part *part, enum field field, const char *format, ...);
bool part_is(const struct part *part, enum field field, const char *word);
/* NULL for "none", too. */
const char *part_get(const struct part *part, enum field field);
long part_number(const struct part *part, enum field field);

/* The new component lasts until the next is added. */
struct part *message_add(struct message *message, enum kind kind);
void message_copy(struct message *to, const struct message *from);
void message_clear(struct message *message);

/* Its place in @words, which ends with NULL; or -1. */
int word_index(const char *const *words, const char *word);

/*
 * The fields and components without the message's name, a line each, for the
 * caller to free. @asked is the head of the scenario's message.
 */
char *message_details(const struct message *message, const struct dialect *dialect,
		      unsigned int roles, const struct part *asked);
/* All of it on one line, as a scenario would have it. */
char *message_line(const struct message *message, const struct dialect *dialect,
		   unsigned int roles);

#endif
