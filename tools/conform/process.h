/* SPDX-License-Identifier: GPL-2.0 */
/* The PINX under test: a process with a console and two links. */
#ifndef CONFORM_QSIG_PROCESS_H
#define CONFORM_QSIG_PROCESS_H

#include <sys/types.h>

#include "program.h"

/* The PINX finds its links at this descriptor and the next. */
#define PROCESS_FIRST_LINK	3

struct process {
	pid_t	pid;
	int	console;
	size_t	len, taken;
	char	input[8192];
};

/* For the caller to free: the qsig-pinx beside this program, or else the bare name. */
char *process_default_program(void);
/* Returns 0 or an errno. @links get the tester's ends. */
int process_start(struct process *process, const char *program, int links[QSIG_TESTER_LINKS]);
void process_write(struct process *process, const char *line);
/* The line lasts until the next. NULL if none comes. */
const char *process_read(struct process *process, unsigned int timeout_ms);
/* Returns the wait status. */
int process_stop(struct process *process, unsigned int timeout_ms);

#endif
