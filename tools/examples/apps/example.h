/* SPDX-License-Identifier: MIT */
/* What the examples on libtcap and libtcap-map share. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <err.h>
#include <stdbool.h>
#include <stdio.h>

#include <tcap/map.h>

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

/* The same for a function that was given @value. */
static inline void check_value(int result, struct map_value *value)
{
	if (result < 0)
		errx(1, "%s", map_explain(value));
}

/* Returns the context of that name in @text. */
static inline const struct map_context *describe(const char *text, const char *context)
{
	struct map_fault fault;

	if (map_describe(text, &fault))
		errx(1, "%s", fault.text);
	return map_context(context);
}

/* No dialogue is left behind. @context may be NULL. */
static inline void send_or_abort(int fd, struct tcap_buf *request,
				 const struct map_context *context)
{
	int error = tcap_send(fd, request, 0);

	if (error) {
		warnx("%s: %s", tcap_primitive_name(request->msg.type), tcap_strerror(error));
		map_abort(fd, request->msg.dialogue, context, 0);
	}
}

#endif
