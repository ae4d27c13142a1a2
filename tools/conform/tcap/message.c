// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "dialect.h"

#define WORDS(...)	((const char *const[]){ __VA_ARGS__, NULL })
#define YES_NO		WORDS("yes", "no")

#define OPENING		(BIT(KIND_BEGIN) | BIT(KIND_CONTINUE))
#define ABORTS		(BIT(KIND_U_ABORT) | BIT(KIND_P_ABORT))
#define ANSWERS		(BIT(KIND_CONTINUE) | BIT(KIND_END) | ABORTS)
#define PACKAGES	(BIT(KIND_UNI) | BIT(KIND_BEGIN) | ANSWERS)
#define CARRIED		(PACKAGES | BIT(KIND_RAW))
#define OPERATIONS	(BIT(KIND_INVOKE) | BIT(KIND_RESULT))
#define ROSE		(OPERATIONS | BIT(KIND_ERROR) | BIT(KIND_REJECT))
#define TIMED		(BIT(KIND_INVOKE) | BIT(KIND_TIMER_RESET))

#define APP		(APP_SENDS | APP_GETS)
#define PEER		(PEER_SENDS | PEER_GETS)
#define BOTH		(APP | PEER)

const struct field_info field_table[FIELD_COUNT] = {
	[FIELD_ID] = { "", VALUE_ID, ROSE | BIT(KIND_CANCEL) | BIT(KIND_TIMER_RESET), BOTH,
		       FIELD_STRICT },
	[FIELD_OCTETS] = { "", VALUE_OCTETS, BIT(KIND_RAW) | BIT(KIND_COMPONENT), PEER },
	[FIELD_OTID] = { "otid", VALUE_OCTETS, OPENING | BIT(KIND_RAW), PEER },
	[FIELD_DTID] = { "dtid", VALUE_OCTETS, ANSWERS, PEER },
	[FIELD_PERMISSION] = { "permission", VALUE_WORD, OPENING, BOTH, FIELD_ANSI, YES_NO },
	[FIELD_PREARRANGED] = { "prearranged", VALUE_FLAG, BIT(KIND_END), APP_SENDS },
	[FIELD_CAUSE] = { "cause", VALUE_CAUSE, BIT(KIND_P_ABORT), BOTH },
	[FIELD_RETURN_CAUSE] = { "cause", VALUE_NUMBER, BIT(KIND_NOTICE), BOTH },
	[FIELD_REASON] = { "reason", VALUE_WORD, ABORTS, APP, FIELD_STRICT,
			   WORDS("refused", "not-given", "context", "abnormal-dialogue",
				 "no-common-portion", "guard", "operator") },
	[FIELD_ORIGIN] = { "origin", VALUE_WORD, BIT(KIND_P_ABORT), APP_GETS, 0,
			   WORDS("local", "remote") },
	[FIELD_APDU] = { "apdu", VALUE_WORD, PACKAGES, PEER, FIELD_STRICT | FIELD_ITU,
			 WORDS("aarq", "aare", "abrt", "audt") },
	[FIELD_ENCODING] = { "encoding", VALUE_WORD, PACKAGES, PEER, FIELD_QUIET | FIELD_ITU,
			     WORDS("single", "octet-aligned", "arbitrary") },
	[FIELD_VERSION] = { "version", VALUE_OCTETS, PACKAGES, PEER },
	[FIELD_NO_VERSION] = { "no-version", VALUE_FLAG, PACKAGES, BOTH },
	[FIELD_CONTEXT] = { "context", VALUE_CONTEXT, PACKAGES, BOTH, FIELD_STRICT },
	[FIELD_OUTCOME] = { "outcome", VALUE_WORD, PACKAGES, PEER, FIELD_ITU,
			    WORDS("accepted", "rejected") },
	[FIELD_DIAGNOSTIC] = { "diagnostic", VALUE_WORD, PACKAGES, PEER, FIELD_ITU,
			       WORDS("user:0", "user:1", "user:2",
				     "provider:0", "provider:1", "provider:2") },
	[FIELD_SOURCE] = { "source", VALUE_WORD, PACKAGES, PEER, FIELD_ITU,
			   WORDS("user", "provider") },
	[FIELD_USER_INFO] = { "user-info", VALUE_OCTETS, PACKAGES, BOTH, FIELD_STRICT },
	[FIELD_BAD_USER_INFO] = { "bad-user-info", VALUE_FLAG, PACKAGES, APP_GETS, FIELD_STRICT },
	[FIELD_SECURITY] = { "security", VALUE_CONTEXT, PACKAGES, BOTH, FIELD_STRICT | FIELD_ANSI },
	[FIELD_CONFIDENTIALITY] = { "confidentiality", VALUE_OCTETS, PACKAGES, BOTH,
				    FIELD_STRICT | FIELD_ANSI },
	[FIELD_ABORT_INFO] = { "abort-info", VALUE_OCTETS, BIT(KIND_U_ABORT), BOTH,
			       FIELD_STRICT | FIELD_ANSI },
	[FIELD_PORTION] = { "portion", VALUE_OCTETS, PACKAGES, PEER, FIELD_QUIET },
	[FIELD_FROM] = { "from", VALUE_ADDRESS, CARRIED | BIT(KIND_NOTICE), BOTH, FIELD_QUIET },
	[FIELD_TO] = { "to", VALUE_ADDRESS, CARRIED, BOTH, FIELD_QUIET },
	[FIELD_SOCKET] = { "socket", VALUE_NUMBER, PACKAGES, APP, FIELD_QUIET },
	[FIELD_RETURN] = { "return", VALUE_WORD, CARRIED, BOTH, FIELD_QUIET, YES_NO },
	[FIELD_SEQUENCE] = { "sequence", VALUE_WORD, CARRIED, BOTH, FIELD_QUIET, YES_NO },
	[FIELD_FAILS] = { "fails", VALUE_ERRNO, PACKAGES | BIT(KIND_LOCAL), APP_SENDS },
	[FIELD_NOT_LAST] = { "not-last", VALUE_FLAG, OPERATIONS, BOTH, FIELD_STRICT },
	[FIELD_LINKED] = { "linked", VALUE_ID, BIT(KIND_INVOKE), BOTH, FIELD_STRICT },
	[FIELD_OPERATION] = { "operation", VALUE_CODE, OPERATIONS, BOTH, FIELD_STRICT },
	[FIELD_CODE] = { "code", VALUE_CODE, BIT(KIND_ERROR), BOTH, FIELD_STRICT },
	[FIELD_CLASS] = { "class", VALUE_NUMBER, BIT(KIND_INVOKE), APP_SENDS },
	[FIELD_TIMEOUT] = { "timeout", VALUE_TIME, TIMED, APP_SENDS },
	[FIELD_PROBLEM] = { "problem", VALUE_PROBLEM, BIT(KIND_REJECT), BOTH },
	[FIELD_BY] = { "by", VALUE_WORD, BIT(KIND_REJECT), APP_GETS, 0,
		       WORDS("local", "remote", "user") },
	[FIELD_PARAMETER] = { "parameter", VALUE_OCTETS, ROSE, BOTH, FIELD_STRICT },
};

bool part_give(struct part *part, enum field field, char *value)
{
	free(part->values[field]);
	part->values[field] = value;
	return value;
}

void part_set(struct part *part, enum field field, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	part_give(part, field, must_vformat(format, args));
	va_end(args);
}

bool part_is(const struct part *part, enum field field, const char *word)
{
	return part->values[field] && !strcmp(part->values[field], word);
}

const char *part_get(const struct part *part, enum field field)
{
	return part_is(part, field, "none") ? NULL : part->values[field];
}

long part_number(const struct part *part, enum field field)
{
	return strtol(part->values[field] ?: "0", NULL, 10);
}

struct part *message_add(struct message *message, enum kind kind)
{
	message->components = must_grow(message->components, message->count, sizeof(struct part));
	message->components[message->count].kind = kind;
	return &message->components[message->count++];
}

static void part_copy(struct part *to, const struct part *from)
{
	to->kind = from->kind;
	for (enum field field = 0; field < FIELD_COUNT; field++)
		if (from->values[field])
			part_give(to, field, must_copy(from->values[field]));
}

void message_copy(struct message *to, const struct message *from)
{
	*to = (struct message){};
	part_copy(&to->head, &from->head);
	for (size_t i = 0; i < from->count; i++)
		part_copy(message_add(to, from->components[i].kind), &from->components[i]);
}

static void part_clear(struct part *part)
{
	enum field field;

	for (field = 0; field < FIELD_COUNT; field++)
		free(part->values[field]);
}

void message_clear(struct message *message)
{
	part_clear(&message->head);
	while (message->count)
		part_clear(&message->components[--message->count]);
	free(message->components);
	*message = (struct message){};
}

int word_index(const char *const *words, const char *word)
{
	int i;

	for (i = 0; words[i]; i++)
		if (!strcmp(words[i], word))
			return i;
	return -1;
}

static void append_fields(char **text, const struct part *part, unsigned int roles,
			  const struct part *asked)
{
	enum field field;

	for (field = 0; field < FIELD_COUNT; field++) {
		const struct field_info *info = &field_table[field];
		const char *value = part->values[field];

		if (!(info->kinds & BIT(part->kind)) || !(info->roles & roles))
			continue;
		if (field == FIELD_ID && !value)
			value = "none";
		if (!value || (info->flags & FIELD_QUIET && !asked->values[field]))
			continue;
		if (*info->name)
			must_append(text, " %s", info->name);
		if (info->type != VALUE_FLAG)
			must_append(text, " %s%s", *value ? value : "\"\"",
				    info->type == VALUE_TIME ? "ms" : "");
	}
}

static char *part_text(const struct part *part, const struct dialect *dialect, unsigned int roles)
{
	char *text = must_copy(kind_name(dialect, part->kind));

	append_fields(&text, part, roles, part);
	return text;
}

char *message_details(const struct message *message, const struct dialect *dialect,
		      unsigned int roles, const struct part *asked)
{
	char *text = must_copy(""), *details;
	size_t i;

	append_fields(&text, &message->head, roles, asked);
	for (i = 0; i < message->count; i++) {
		char *component = part_text(&message->components[i], dialect, roles);

		must_append(&text, "\n%s", component);
		free(component);
	}
	details = must_copy(text + !!*text);
	free(text);
	return details;
}

char *message_line(const struct message *message, const struct dialect *dialect,
		   unsigned int roles)
{
	char *text = part_text(&message->head, dialect, roles);

	for (size_t i = 0; i < message->count; i++) {
		char *component = part_text(&message->components[i], dialect, roles);

		must_append(&text, " %s", component);
		free(component);
	}
	return text;
}
