/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An application's requests and events as lines: the primitive and its handle,
 * then each record after a semicolon.
 *
 *	begin 1 to=pc=1,ssn=8 cookie=7 return; context 0.4.0; invoke 1 code=45 data=0500
 *	p-abort 1 reason=cause cause=4 final local
 *
 * Data is in the notation of "bytes.h", with "_" for a space. An event's line
 * leaves out what is zero, and its addresses.
 */
#ifndef SELFTESTS_APP_H
#define SELFTESTS_APP_H

#include <stdint.h>

#include <tcap/tcap.h>

#include "check.h"

/* The thread's last request and last event. */
extern __thread struct tcap_buf last_request, last_event;

/* An address is libtcap's text, after "NETWORK/" if it names one. */
struct sockaddr_tcap socket_name(const char *text);
/* Like that text, but with point codes as numbers, and every field that is set. */
const char *address_text(const struct tcap_addr *addr);
void build_request(struct tcap_buf *buf, const char *fmt, ...) PRINTF(2, 3);
/* It must be well formed, and zero where it holds nothing. */
void check_event(const struct tcap_buf *event);
/* Checks it too. */
const char *event_text(const struct tcap_buf *event);

/* The calls that "try" return what the system call does. */
int app_socket(void);
int try_bind(int fd, const char *name);
int try_connect(int fd, const char *name);
int app_client(const char *name);
int app_server(const char *name);
void set_option(int fd, int level, int option, uint32_t value);
uint32_t get_option(int fd, int level, int option);

long try_send(int fd, const struct tcap_buf *buf, int flags);
/* Does not wait for a full link. */
long try_request(int fd, const char *fmt, ...) PRINTF(2, 3);
void request(int fd, const char *fmt, ...) PRINTF(2, 3);

long try_receive(int fd, int flags);
/* Waits for an event, and returns its handle. */
unsigned long long next_event(int fd);
/* The next event's line must match the shell pattern. Returns its handle. */
unsigned long long expect(int fd, const char *fmt, ...) PRINTF(2, 3);
void expect_nothing(int fd);
/* The sender of the last event, and the address that it called. */
void check_sender(const char *want);
void check_called(const char *want);

#endif
