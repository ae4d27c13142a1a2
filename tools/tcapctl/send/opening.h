/* SPDX-License-Identifier: GPL-2.0 */
/* What send and load share: a socket and a Begin, made from the command line. */
#ifndef TCAPCTL_OPENING_H
#define TCAPCTL_OPENING_H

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
	OPENING_OWN,	/* a command's other attributes start here */
};

extern const struct field invoke_fields[];

#define OPENING_FIELDS										\
	[0] = { "to", OPENING_TO, &type_addr, "the called address",				\
		FIELD_LEADING | FIELD_REQUIRED },						\
	{ "from", OPENING_FROM, &type_addr, "the calling address (ssn=8)" },			\
	{ "network", OPENING_NETWORK, &type_name, "needed if there are several" },		\
	{ "context", OPENING_CONTEXT, &type_ident, "application context" },			\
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
 * @awaited: how many invokes are sure to get a result or an error
 */
struct opening {
	struct draft args;
	struct tcap_buf begin;
	struct tcap_addr local;
	int fd;
	enum tcap_variant variant;
	enum tcap_pc_format format;
	unsigned int awaited;
};

int opening_prepare(struct opening *opening, struct session *session, const struct kind *kind,
		    char *const *words);
/* Says that the Begin could not be sent, and returns @err. */
int opening_refused(const struct opening *opening, int err);
/* Whether an event has an error or a reject. */
bool event_has_failure(const struct tcap_buf *event);

#endif
