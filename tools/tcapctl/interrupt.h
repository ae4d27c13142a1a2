/* SPDX-License-Identifier: GPL-2.0 */
/* For commands that run until they are told to stop, and then have something left to do. */
#ifndef TCAPCTL_INTERRUPT_H
#define TCAPCTL_INTERRUPT_H

#include <stdbool.h>

/* SIGINT, SIGTERM, SIGHUP and SIGPIPE are then only noted. A second SIGINT kills. */
void interrupt_catch(void);
bool interrupted(void);
/* Waits until @fd can be read, and returns false if a signal or a closed output came first. */
bool interrupt_wait(int fd);

#endif
