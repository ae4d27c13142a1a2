/* SPDX-License-Identifier: GPL-2.0 */
/* What send and load share: a socket and a Begin, made from the command line. */
#ifndef TCAPCTL_OPENING_H
#define TCAPCTL_OPENING_H

#include "invokes.h"
#include "tcapctl/decode/names.h"
#include "tcapctl/session.h"

enum opening_attr {
	OPENING_TO = 1,
	OPENING_FROM,
	OPENING_NETWORK,
	OPENING_CONTEXT,
	OPENING_USER_INFO,
	OPENING_INVOKE,
	OPENING_SEQUENCE,
	OPENING_RETURN,
	OPENING_IMPORTANCE,
	OPENING_NO_PERMISSION,
	OPENING_TIMEOUT,
	OPENING_DESTINATION,
	OPENING_ORIGINATION,
	OPENING_DESCRIPTION,
	OPENING_OWN,	/* a command's other attributes start here */
};

#define OPENING_FIELDS										\
	[0] = { "to", OPENING_TO, &type_addr, "the called address",				\
		FIELD_LEADING | FIELD_REQUIRED },						\
	{ "from", OPENING_FROM, &type_addr, "the calling address (ssn=8)" },			\
	{ "network", OPENING_NETWORK, &type_name, "needed if there are several" },		\
	{ "context", OPENING_CONTEXT, &type_context, "application context (the name's)" },	\
	{ "destination-reference", OPENING_DESTINATION, &type_text, "a number for MAP-OPEN" },	\
	{ "origination-reference", OPENING_ORIGINATION, &type_text, "likewise" },		\
	DESCRIPTION_FIELD(OPENING_DESCRIPTION),							\
	{ "user-info", OPENING_USER_INFO, &type_octets, "whole EXTERNALs" },			\
	{ "invoke", OPENING_INVOKE, NULL, "an operation; repeat for more",			\
	  .list = TCAP_COMPONENTS_MAX, .nest = invoke_fields },					\
	{ "sequence", OPENING_SEQUENCE, &type_flag, "SCCP class 1" },				\
	{ "return", OPENING_RETURN, &type_flag, "SCCP returns it on error", .preset = 1 },	\
	{ "importance", OPENING_IMPORTANCE, &type_number, "SCCP importance", FIELD_OPTIONAL,	\
	  .max = 7 },										\
	{ "no-permission", OPENING_NO_PERMISSION, &type_flag, "ANSI: the peer may not end" },	\
	{ "timeout", OPENING_TIMEOUT, &type_time, "how long to await an answer",		\
	  .preset = 10000, 1, TCAP_TIMEOUT_MAX / 2 }

/**
 * struct opening - a dialogue that is ready to start
 * @args: all of the command's arguments
 * @begin: the request
 * @local: the address that @fd is bound to
 * @fd: a socket that aborts dialogues which are silent for the timeout
 * @variant: of the network
 * @format: of the network
 * @context: NULL if there is none, or it is not described
 * @by_rules: something was given by name, so the rules of MAP and CAP apply
 * @may_fall_back: and the context was left to us
 * @awaited: how many invokes are sure to get a result or an error
 */
struct opening {
	struct draft args;
	struct tcap_buf begin;
	struct tcap_addr local;
	int fd;
	enum tcap_variant variant;
	enum tcap_pc_format format;
	const struct map_context *context;
	bool by_rules;
	bool may_fall_back;
	unsigned int awaited;
};

int opening_prepare(struct opening *opening, struct session *session, const struct kind *kind,
		    char *const *words);
/* Makes the Begin anew, for another context. */
int opening_build(struct opening *opening, const struct kind *kind);
/* Says that the Begin could not be sent, and returns @err. */
int opening_refused(const struct opening *opening, int err);
/* Whether an event has an error or a reject. */
bool event_has_failure(const struct tcap_buf *event);

#endif
