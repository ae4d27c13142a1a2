/* SPDX-License-Identifier: GPL-2.0 */
/* The TCAP applications, which use libtcap as any other would. */
#ifndef BENCH_EXCHANGE_H
#define BENCH_EXCHANGE_H

#include "nodes.h"

enum operation {
	OPERATION_ECHO = 45,	/* answered in an End */
	OPERATION_HOLD,		/* answered with an invoke, and never ended */
	OPERATION_CALL,		/* the invoke ID counts a call's messages */
};

extern struct tcap_buf events[WINDOW_MAX], requests[WINDOW_MAX];

void build_begin(struct tcap_buf *buf, const struct workload *load, enum operation operation,
		 uint64_t number);
/* Returns the number of the exchange that @event ends. */
uint64_t verify_end(const struct tcap_buf *event, const struct workload *load);
void build_answer(const struct tcap_buf *event, struct tcap_buf *answer,
		  const struct workload *load);
void send_requests(int fd, unsigned int count);
unsigned int receive_events(int fd, unsigned int window, int flags);
void serve_dialogues(const struct workload *load);
void exchange_once(int fd);
void measure_exchanges(int fd, const struct workload *load, struct outcome *outcome);

#endif
