/* SPDX-License-Identifier: GPL-2.0 */
/* A QSIG scenario, compiled. */
#ifndef CONFORM_QSIG_PROGRAM_H
#define CONFORM_QSIG_PROGRAM_H

#include "conform/scenario.h"
#include "q931.h"

#define QSIG_TESTER_LINKS	2
#define QSIG_TESTER_CALLS	10	/* on a link; 0 is the global reference */
#define QSIG_STATE_MAX		63

enum action {
	ACTION_SEND,
	ACTION_RAW,
	ACTION_FRAME,
	ACTION_STATE,
	ACTION_RESET,
	ACTION_DOWN,
	ACTION_UP,
	ACTION_MUTE,
	ACTION_CLOSE,
	ACTION_WAIT,
	ACTION_DO,
	ACTION_CANNOT,
	/* These only look at what has happened: */
	ACTION_EXPECT,
	ACTION_MAYBE,
	ACTION_SEES,
	/* Each starts a branch, which ends at @next; the last ends at ACTION_DONE. */
	ACTION_EITHER,
	ACTION_OR,
	ACTION_DONE,
};

/* Not a message: the PINX has established the data link. */
#define TYPE_ESTABLISHED	0x100

enum demand {
	DEMAND_EXACTLY,
	DEMAND_ANY,
	DEMAND_NONE,
	DEMAND_CAUSES,		/* @contents lists the values that will do */
	DEMAND_AT_LEAST,	/* a transit count */
};

struct wanted {
	unsigned int	id;
	enum demand	demand;
	struct octets	contents;
};

struct instruction {
	const struct script_line *line;
	enum action	action;
	unsigned int	link, call;
	unsigned int	number;		/* message type or milliseconds */
	uint64_t	states;		/* a bit for each that will do */
	size_t		next;
	bool		flipped;	/* the call reference's flag */
	struct octets	octets;		/* to send */
	struct wanted	*wanted;
	size_t		wanted_count;
	unsigned int	earliest_ms, latest_ms;
	char		*text;		/* for or from the console */
};

struct program {
	struct instruction	*instructions;
	size_t			count;
};

bool qsig_compile(struct script *script);
void qsig_release(void *program);

#endif
