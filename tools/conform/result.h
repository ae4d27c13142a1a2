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

/* Of one CHECK of the sheet. The later in this list stands. */
enum check_verdict {
	CHECK_NOT_APPLICABLE,	/* it belongs to a behaviour that the stack did not choose */
	CHECK_PASS,
	CHECK_NOT_REACHED,
	CHECK_NOT_OBSERVED,
	CHECK_FAIL,
};

struct checks {
	enum check_verdict of[SCENARIO_CHECKS];
};

/* Some octets of a message. */
struct span {
	size_t at, len;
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
	char		*octets;	/* in hexadecimal, or NULL */
	struct span	faulty;
};

struct result {
	const struct scenario	*scenario;
	enum verdict		verdict;
	double			seconds;
	struct step		*steps;
	size_t			count, dropped;
	struct checks		checks;
	char			*replays;	/* why, a line for each; or NULL */
	size_t			replay_count;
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
/* Gives the last arrow its octets. */
void result_octets(struct result *result, const void *octets, size_t len);
/* Marks the last arrow that has these octets. */
void result_mark(struct result *result, const void *octets, size_t len, struct span faulty);

/* For the CHECKs that @line names. */
void result_check(struct result *result, const struct script_line *line,
		  enum check_verdict verdict);
/* For those of the lines behind @line; or of all, if that is NULL. */
void result_not_reached(struct result *result, const struct script *script,
			const struct script_line *line);
/* The script starts over, with the verdicts that the CHECKs had @before it. */
void result_replay(struct result *result, const struct checks *before, const char *why);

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
const char *check_verdict_name(enum check_verdict verdict);
void result_clear(struct result *result);

#endif
