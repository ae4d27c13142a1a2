/* SPDX-License-Identifier: MIT */
/* What the examples on libtcap share. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <err.h>
#include <stdbool.h>
#include <stdio.h>

#include <tcap/tcap.h>

/* Passes on what a libtcap function returned, or ends the program. */
static inline int check(int result, const char *what)
{
	if (result < 0)
		errx(1, "%s: %s", what, tcap_strerror(result));
	return result;
}

static inline struct tcap_addr parse_addr(const char *text, enum tcap_pc_format format)
{
	struct tcap_addr addr;

	if (tcap_parse_addr(text, format, &addr))
		errx(2, "'%s' is not an address such as pc=2,ssn=6", text);
	return addr;
}

/* A prearranged End always succeeds, so no dialogue is left behind. */
static inline void abandon(int fd, __u64 dialogue)
{
	struct tcap_buf request;

	tcap_start(&request, TCAP_U_ABORT, dialogue);
	if (!tcap_send(fd, &request, 0))
		return;
	tcap_start(&request, TCAP_END, dialogue);
	request.msg.flags = TCAP_F_PREARRANGED;
	tcap_send(fd, &request, 0);
}

static inline void send_or_abandon(int fd, struct tcap_buf *request)
{
	int error = tcap_send(fd, request, 0);

	if (error) {
		warnx("%s: %s", tcap_primitive_name(request->msg.type), tcap_strerror(error));
		abandon(fd, request->msg.dialogue);
	}
}

/* Refuses a Begin that proposes another context, and names the one we serve. */
static inline bool accept_context(int fd, const struct tcap_buf *begin,
				  const struct tcap_ident *served)
{
	const struct tcap_rec *rec = tcap_find(begin, TCAP_REC_CONTEXT);
	struct tcap_ident proposed;
	struct tcap_buf refusal;

	if (rec && tcap_get_ident(rec, &proposed)->oid_len == served->oid_len &&
	    !memcmp(proposed.oid, served->oid, served->oid_len))
		return true;

	tcap_start(&refusal, TCAP_U_ABORT, begin->msg.dialogue);
	if (rec) {
		refusal.msg.reason = TCAP_REASON_CONTEXT;
		tcap_put_ident(&refusal, TCAP_REC_CONTEXT, served);
	}
	send_or_abandon(fd, &refusal);
	return false;
}

static inline bool has_code(const struct tcap_component *comp, const struct tcap_ident *code)
{
	return comp->code.form == code->form && comp->code.value == code->value;
}

#endif
