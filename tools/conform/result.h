/* SPDX-License-Identifier: GPL-2.0 */
/* What happened in one scenario. A driver fills it in and the reports read it. */
#ifndef CONFORM_RESULT_H
#define CONFORM_RESULT_H

#include <stdbool.h>
#include <stddef.h>

#include "scenario.h"

#define RESULT_STEPS_MAX	4096	/* later ones are counted, not kept */

enum verdict {
	VERDICT_PASS,
	VERDICT_INCONCLUSIVE,
	VERDICT_FAIL,

	VERDICT_COUNT
};

enum step_kind {
	STEP_ARROW,	/* from one lane to another */
	STEP_NOTE,	/* on one lane: a state checked, a timer run out */
	STEP_HEADING,	/* across all: the next script starts */
};

struct step {
	enum step_kind	kind;
	unsigned int	from, to;	/* indices into driver.lanes */
	char		*label;		/* a few words */
	char		*detail;	/* any number of lines, or "" */
};

struct result {
	const struct scenario	*scenario;
	enum verdict		verdict;
	double			seconds;
	struct step		*steps;
	size_t			count, dropped;
	/* Unless it passed: */
	char			*where;		/* "FILE:LINE", or "" */
	char			*expected;
	char			*seen;
	size_t			stopped_after;	/* this many steps */
	struct capture		*capture;	/* NULL without --pcap */
};

/* These copy their text, which may hold anything. @detail may be NULL. */
void result_arrow(struct result *result, unsigned int from, unsigned int to,
		  const char *label, const char *detail);
void result_note(struct result *result, unsigned int lane, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
void result_heading(struct result *result, const char *label);

/* Adds a frame of the driver's link type to the pcap file, if there is one. */
void result_packet(struct result *result, const void *frame, size_t len);

/*
 * Gives a verdict other than a pass, and returns false. The worst verdict
 * stands, and of equal ones the first. @line may be NULL; so may @expected,
 * which then is the line's text. @seen is a printf format.
 */
bool result_stop(struct result *result, enum verdict verdict,
		 const struct script_line *line, const char *expected,
		 const char *seen, ...) __attribute__((format(printf, 5, 6)));

const char *verdict_name(enum verdict verdict);
void result_clear(struct result *result);

#endif
