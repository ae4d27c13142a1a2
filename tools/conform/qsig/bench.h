/* SPDX-License-Identifier: GPL-2.0 */
/* The tester around one PINX. A function that fails has given the verdict. */
#ifndef CONFORM_QSIG_BENCH_H
#define CONFORM_QSIG_BENCH_H

#include "common/util.h"
#include "conform/process.h"
#include "conform/result.h"
#include "program.h"

#define BENCH_QUEUE_MAX	256

enum lane {
	LANE_X,
	LANE_PINX,
	LANE_Y,
};

struct arrival {
	bool		established;	/* the data link, instead of a message */
	struct octets	message;
};

struct bench_link {
	struct q921	q921;
	enum lane	lane;
	/* As the tester sends them. */
	unsigned int	references[QSIG_TESTER_CALLS];
	struct arrival	arrivals[BENCH_QUEUE_MAX];
	size_t		count;
};

struct bench {
	char			*program;
	bool			is_ours;
	unsigned int		timeout_ms;
	struct result		*result;
	const struct script_line *line;
	struct process		process;
	struct bench_link	links[QSIG_TESTER_LINKS];
	uint64_t		ms;		/* the PINX's clock */
	char			*events[BENCH_QUEUE_MAX];
	size_t			event_count;
	bool			refused;	/* a command, so it will end with status 1 */
};

/* For the caller to free: the qsig-pinx beside this program, or else the bare name. */
char *bench_default_program(void);
/* Returns 0 or an errno. @links get the tester's ends. */
int bench_spawn(struct bench *bench, int links[QSIG_TESTER_LINKS]);
/* Likewise to be freed: the commands that set the PINX up. */
char *bench_configuration(void);

/* If this fails there may still be something to stop. */
bool bench_start(struct bench *bench);
void bench_stop(struct bench *bench);

__printf(2, 3) bool bench_fail(struct bench *bench, const char *seen, ...);
/* Fails with the first of what has arrived. */
bool bench_fail_at(struct bench *bench, const char *expected, const struct bench_link *link,
		   const char *why);

/* These three return once the PINX has said all that it will without more time. */
bool bench_settle(struct bench *bench);
bool bench_command(struct bench *bench, const char *command, bool should_succeed);
bool bench_send(struct bench *bench, struct bench_link *link, const struct octets *message);
/* With @until, stops early once something has arrived there. */
bool bench_wait(struct bench *bench, unsigned int ms, const struct bench_link *until);

void bench_take_arrival(struct bench_link *link);
void bench_take_event(struct bench *bench, size_t index);

#endif
