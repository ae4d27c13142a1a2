/* SPDX-License-Identifier: GPL-2.0 */
/* A child that talks in lines on its standard input and output: a PINX, or an adapter. */
#ifndef CONFORM_PROCESS_H
#define CONFORM_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

/* The child finds its links at this descriptor and the next. */
#define PROCESS_FIRST_LINK	3
#define PROCESS_LINKS_MAX	2
#define PROCESS_LINE_MAX	32768

struct process {
	pid_t	pid;
	int	console;
	bool	ended;		/* it has closed its output, or a line was too long */
	size_t	len, taken;
	char	input[PROCESS_LINE_MAX];
};

/* Returns 0 or an errno. @links get our ends of @link_count packet sockets. */
int process_start(struct process *process, char *const *argv, int *links, int link_count);
void process_write(struct process *process, const char *line);
/* The line lasts until the next. NULL if none comes. */
char *process_read(struct process *process, unsigned int timeout_ms);
/* Returns the wait status. */
int process_stop(struct process *process, unsigned int timeout_ms);

#endif
