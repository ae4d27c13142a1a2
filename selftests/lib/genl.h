/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The "tcap" netlink family on a raw socket, so that the kernel's checks are
 * met and not those of tcapctl. Requests and replies are lines such as
 *
 *	link new l1 listen=1 remote-addr=::1 remote-addr=127.0.0.1
 *	gtt replace prefix=49 target=pc=1,ssn=6
 *
 * Keywords are the attributes' names. "#N=HEX" is attribute N as it stands.
 */
#ifndef SELFTESTS_GENL_H
#define SELFTESTS_GENL_H

#include <stdint.h>

#include "check.h"

/* What the kernel said to this thread's last request. */
struct nl_reply {
	char *text;		/* a line for each message */
	unsigned int lines;
	char sentence[256];
	char culprit[32];	/* the keyword that is wrong or missing */
};

extern __thread struct nl_reply nl_reply;

/* Returns 0 or -1 with errno. */
int nl_try(const char *fmt, ...) PRINTF(1, 2);
/* Must succeed; returns the reply's text. */
const char *nl(const char *fmt, ...) PRINTF(1, 2);
/* @hook runs before and after the one system call that carries out a request. */
void nl_surround_send(void (*hook)(bool before));
struct nl_message;
/* @hook may change each request before it is sent. */
void nl_alter_requests(void (*hook)(struct nl_message *request));

/*
 * These take an object and words, "link name=l1 state=active", and look for the
 * lines of its dump that have all of the words. A word is a shell pattern, and
 * one that starts with "!" must be absent.
 */
unsigned int nl_count(const char *fmt, ...) PRINTF(1, 2);
void nl_check(const char *fmt, ...) PRINTF(1, 2);
void nl_await(const char *fmt, ...) PRINTF(1, 2);
/* The number after @keyword in the first such line. */
uint64_t nl_number(const char *keyword, const char *fmt, ...) PRINTF(2, 3);

/* Summed over the namespace's networks and links. */
uint64_t counter(const char *name);
/* Until it has reached @value, which it must not pass. */
void await_counter(const char *name, uint64_t value);

/* A socket in the monitor group, or -1 with errno. */
int nl_monitor(void);
/* Passes over notifications until one has the words: "link new name=l1". */
void nl_await_notice(int monitor, const char *fmt, ...) PRINTF(2, 3);

#endif
