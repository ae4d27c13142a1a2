/* SPDX-License-Identifier: GPL-2.0 */
/* Talking to the module. A zeroed struct kernel connects when it is first used. */
#ifndef TCAPCTL_KERNEL_H
#define TCAPCTL_KERNEL_H

#include "print.h"

#define KERNEL_BATCH_MAX	64

struct kernel {
	struct nl_sock *sock;
	int family;
};

struct request {
	struct view object;
	uint8_t cmd;
	uint16_t flags;
	uint32_t transaction;	/* of screening; 0 for none */
};

/* Gets each message; anything but 0 is returned to whoever asked, once the dump is over. */
typedef int (*kernel_reader)(void *context, uint8_t cmd, struct attrs attrs);

void kernel_close(struct kernel *kernel);

/*
 * Sends up to KERNEL_BATCH_MAX requests in one call. The module tries them all.
 * Returns the first error, with its request's index in *@failed.
 */
int kernel_change(struct kernel *kernel, const struct request *requests, unsigned int count,
		  unsigned int *failed);
/* @reader must not use @kernel. */
int kernel_dump(struct kernel *kernel, uint8_t cmd, kernel_reader reader, void *context);

/* Returns a descriptor to poll; @kernel then serves for nothing else. */
int kernel_subscribe(struct kernel *kernel);
/* Reads one datagram of notifications; -ENOBUFS if some were lost. */
int kernel_receive(struct kernel *kernel, kernel_reader reader, void *context);

#endif
