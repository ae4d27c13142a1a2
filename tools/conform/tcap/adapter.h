/* SPDX-License-Identifier: GPL-2.0 */
/* The runner's end of the line protocol that Documentation/other-stacks.rst defines. */
#ifndef CONFORM_TCAP_ADAPTER_H
#define CONFORM_TCAP_ADAPTER_H

#include "conform/process.h"
#include "peer.h"

#define ADAPTER_VERSION		"1"
#define ADAPTER_EVENTS_MAX	1024

struct adapter {
	struct process	process;
	char		*greeting;	/* what it says of its stack */
	char		*error;		/* once it is of no more use */
	char		*events[ADAPTER_EVENTS_MAX];
	size_t		event_count;
	uint64_t	next_number;	/* for a dialogue that the application begins */
	unsigned int	lines;		/* that it has said */
};

/* Runs @command with the shell, and waits for its hello. These set the error if they fail. */
bool adapter_open(struct adapter *adapter, const char *command, unsigned int timeout_ms);
void adapter_close(struct adapter *adapter, unsigned int timeout_ms);

/* Returns the reply, which lasts until the next call; or NULL. @peer is kept alive meanwhile. */
const char *adapter_ask(struct adapter *adapter, struct peer *peer, const char *command,
			int64_t deadline);
/* Waits for an event, if none is there. No event by the deadline is no failure. */
bool adapter_await(struct adapter *adapter, struct peer *peer, int64_t deadline);
/* The first event's line, for the caller to free; or NULL. */
char *adapter_take(struct adapter *adapter);

/* What follows @word if @line starts with it, else NULL. */
const char *adapter_after(const char *line, const char *word);

#endif
