// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "dialect.h"
#include "primitives.h"

static const char *const itu_names[KIND_COUNT] = {
	[KIND_UNI] = "TC-UNI", [KIND_BEGIN] = "TC-BEGIN", [KIND_CONTINUE] = "TC-CONTINUE",
	[KIND_END] = "TC-END", [KIND_U_ABORT] = "TC-U-ABORT", [KIND_P_ABORT] = "TC-P-ABORT",
	[KIND_NOTICE] = "TC-NOTICE", [KIND_INVOKE] = "TC-INVOKE", [KIND_RESULT] = "TC-RESULT-L",
	[KIND_ERROR] = "TC-U-ERROR", [KIND_TIMER_RESET] = "TC-TIMER-RESET",
};

static const char *const ansi_names[KIND_COUNT] = {
	[KIND_UNI] = "Unidirectional", [KIND_BEGIN] = "Query with Permission",
	[KIND_CONTINUE] = "Conversation with Permission", [KIND_END] = "Response",
	[KIND_U_ABORT] = "User Abort", [KIND_P_ABORT] = "P-Abort", [KIND_NOTICE] = "Notice",
	[KIND_INVOKE] = "Invoke (Last)", [KIND_RESULT] = "Return Result (Last)",
	[KIND_ERROR] = "Return Error", [KIND_REJECT] = "Reject", [KIND_CANCEL] = "Cancel",
	[KIND_TIMER_RESET] = "Timer reset",
};

/* A field that is not here is told by its primitive's name, or has a scenario's word. */
static const char *const parameter_names[FIELD_COUNT] = {
	[FIELD_ID] = "invoke ID", [FIELD_PREARRANGED] = "termination: prearranged",
	[FIELD_CAUSE] = "P-Abort cause", [FIELD_RETURN_CAUSE] = "report cause",
	[FIELD_REASON] = "abort reason", [FIELD_NO_VERSION] = "without a protocol version",
	[FIELD_CONTEXT] = "application context name", [FIELD_USER_INFO] = "user information",
	[FIELD_SECURITY] = "security context", [FIELD_ABORT_INFO] = "user abort information",
	[FIELD_FROM] = "originating address", [FIELD_TO] = "destination address",
	[FIELD_SOCKET] = "subsystem", [FIELD_RETURN] = "return option",
	[FIELD_SEQUENCE] = "sequence control", [FIELD_LINKED] = "linked ID",
	[FIELD_OPERATION] = "operation", [FIELD_CODE] = "error", [FIELD_PROBLEM] = "problem code",
	[FIELD_PARAMETER] = "parameters",
};

static const char *itu_name(const struct part *part, enum role role)
{
	switch (part->kind) {
	case KIND_RESULT:
		return part_get(part, FIELD_NOT_LAST) ? "TC-RESULT-NL" : itu_names[part->kind];
	case KIND_CANCEL:
		return role == APP_SENDS ? "TC-U-CANCEL" : "TC-L-CANCEL";
	case KIND_REJECT:
		if (role == APP_SENDS || part_is(part, FIELD_BY, "user"))
			return "TC-U-REJECT";
		return part_is(part, FIELD_BY, "local") ? "TC-L-REJECT" :
		       part_is(part, FIELD_BY, "remote") ? "TC-R-REJECT" : "any TC-REJECT";
	default:
		return itu_names[part->kind];
	}
}

static const char *ansi_name(const struct part *part)
{
	if (part_is(part, FIELD_PERMISSION, "no"))
		return part->kind == KIND_BEGIN ? "Query without Permission" :
						  "Conversation without Permission";
	if (part_get(part, FIELD_NOT_LAST))
		return part->kind == KIND_INVOKE ? "Invoke (Not Last)" : "Return Result (Not Last)";
	if (part_is(part, FIELD_BY, "local"))
		return "Reject, made by the stack itself";
	return ansi_names[part->kind];
}

static void append_parameter(char **text, const char *name, const char *value, const char *unit)
{
	must_append(text, "\n    %s: ", name);
	for (; *value; value++)
		must_append(text, "%.*s", *value == '|' ? 4 : 1, *value == '|' ? " or " : value);
	must_append(text, "%s", unit);
}

static void append_primitive(char **text, const struct part *part, const struct dialect *dialect,
			     enum role role)
{
	must_append(text, "%s%s %s", *text ? "\n" : "",
		    dialect->ansi ? ansi_name(part) : itu_name(part, role),
		    role == APP_SENDS ? "request" : "indication");
	for (enum field field = 0; field < FIELD_COUNT; field++) {
		const struct field_info *info = &field_table[field];
		const char *name = parameter_names[field] ?: info->name;

		if (!part->values[field] || !(info->roles & role) || field == FIELD_NOT_LAST ||
		    field == FIELD_BY || field == FIELD_PERMISSION)
			continue;
		if (field == FIELD_LINKED && dialect->ansi)
			name = "correlation ID";
		if (info->type == VALUE_FLAG)
			must_append(text, "\n    %s", name);
		else
			append_parameter(text, name, part->values[field],
					 info->type == VALUE_TIME ? " ms" : "");
	}
}

/* A user passes its components first, and gets them last. */
char *primitives_text(const struct message *message, const struct dialect *dialect,
		      enum role role)
{
	bool has_head = message->head.kind != KIND_LOCAL;
	char *text = NULL;

	if (message->head.kind == KIND_NOTHING)
		return must_copy("no indication");
	if (has_head && role == APP_GETS)
		append_primitive(&text, &message->head, dialect, role);
	for (size_t i = 0; i < message->count; i++)
		append_primitive(&text, &message->components[i], dialect, role);
	if (has_head && role == APP_SENDS)
		append_primitive(&text, &message->head, dialect, role);
	return text ?: must_copy("nothing");
}
