/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Traffic with the module at both ends: network "a" at point code 1 connects to
 * network "b" at point code 2. A party is an application on SSN 6 of one of
 * them. It keeps a ledger, and fails unless each dialogue ends exactly once.
 */
#ifndef SELFTESTS_KERNEL_PARTY_H
#define SELFTESTS_KERNEL_PARTY_H

#include <pthread.h>
#include <stdatomic.h>

#include "lib/dice.h"
#include "node.h"

enum side { SIDE_A, SIDE_B };

struct party {
	int fd;
	enum side side;
	struct dice dice;
	uint8_t *ledger;		/* by handle */
	unsigned long long next_handle;
	unsigned int open;
	atomic_uint events;
	atomic_bool stopping;
	atomic_bool killed;
	pthread_t thread;
};

/* $TCAP_ROUNDS, or @usual. */
unsigned int rounds(unsigned int usual);

void add_side(enum side side, const char *network_settings);
/* Its link, server and route. Side B listens; the link has the network's name. */
void connect_side(enum side side, const char *remote);
void await_side(enum side side);
void start_both_sides(const char *network_settings);

struct party *party_new(enum side side);
struct party *party_new_at(enum side side, const char *local, const char *peer);
/* Like try_request(), with a record in the ledger. Handle 0 begins a dialogue. */
long party_request(struct party *party, const char *primitive, unsigned long long handle,
		   const char *rest);
/* Takes one event into last_event, if one comes within @ms. */
bool party_receive(struct party *party, int ms);
/* Something at random: a Begin, or an event and its answer. */
void party_step(struct party *party);
/* Only listens, until all its dialogues have ended. The guard timer sees to that. */
void party_finish(struct party *party);
/* Closes the socket with whatever is open. */
void party_free(struct party *party);

/* A thread makes steps until party_stop(), which also finishes and frees. */
void party_run(struct party *party);
struct party *party_start(enum side side);
void party_stop(struct party *party);
/* Stops it without finishing. */
void party_kill(struct party *party);

#endif
