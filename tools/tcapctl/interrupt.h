/* SPDX-License-Identifier: GPL-2.0 */
/* For commands that run until they are told to stop, and then have something left to do. */
#ifndef TCAPCTL_INTERRUPT_H
#define TCAPCTL_INTERRUPT_H

#include <signal.h>
#include <stdbool.h>

extern volatile sig_atomic_t interrupted;

/* SIGINT, SIGTERM, SIGHUP and SIGPIPE then set @interrupted; a second one kills. */
void interrupt_catch(void);
/* Waits until @fd can be read, and returns false if a signal or a closed output came first. */
bool interrupt_wait(int fd);

#endif
