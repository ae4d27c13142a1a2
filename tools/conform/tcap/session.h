/* SPDX-License-Identifier: GPL-2.0 */
/* One playing of one script. Its functions return false once it has stopped. */
#ifndef CONFORM_TCAP_SESSION_H
#define CONFORM_TCAP_SESSION_H

#include "peer.h"
#include "program.h"
#include "stack.h"

enum lane { LANE_APP, LANE_STACK, LANE_PEER };

/* What lasts for a whole run. */
struct bench {
	struct peer	peer;
	struct stack	stack;		/* unless @remote */
	bool		remote;
	bool		attended;	/* an operator works the remote application */
	unsigned int	timeout_ms, quiet_ms;
	uint32_t	next_id;
	/* For a remote stack; the numbers are -1 unless they are given. */
	const char	*peer_address, *stack_address;
	int		sccp_layout, pc_format;
};

struct dialogue {
	struct transaction_ids	ids;		/* the stack's is made up until @known */
	bool			known;
	struct tcap_addr	peer, stack;
	struct packet		*last;		/* that the peer got */
	/* The application's side. */
	unsigned int		socket;
	unsigned long long	handle, cookie;
	/* No timer may run out before these times. */
	int64_t			guard_from, invocation_from[UINT8_MAX + 1];
};

/* The next thing that a party got. */
struct heard {
	bool			present;
	struct message		message;
	const char		*fault;		/* why it is wrong whatever is expected */
	struct packet		*packet;	/* at the peer */
	unsigned int		socket;		/* at the application */
	unsigned long long	handle, cookie;
};

struct session {
	struct bench		*bench;
	const struct program	*program;
	struct result		*result;
	const struct action	*action;	/* being played */
	struct dialogue		dialogues[DIALOGUES_MAX];
	struct heard		at_app, at_peer;
	bool			settled;	/* nothing is on its way */

	int			sockets[SOCKETS_MAX];
	uint8_t			ssns[SOCKETS_MAX];
	unsigned int		socket_count;
	int64_t			*counters;	/* at the start, for each action */

	/* See play.c. */
	unsigned int		stretch;
	unsigned int		timer_ms;	/* the longest that is meant to run out */

	/* Once it has stopped. */
	enum verdict		verdict;
	char			*expected, *seen;
};

void play_script(struct bench *bench, const struct script *script, struct result *result);

/* session.c */
/* @expected is taken over; NULL stands for the words of the step. */
__printf(4, 5) bool session_stop(struct session *session, enum verdict verdict, char *expected,
				 const char *seen, ...);
struct dialogue *session_dialogue(struct session *session);
struct vocabulary session_vocabulary(const struct session *session,
				     const struct dialogue *dialogue);
/* For what the scenario expects; and for the runner's own dealings with the stack. */
int64_t session_deadline(const struct session *session);
int64_t session_own_deadline(const struct session *session);
/* A message's name and details in one text, for the caller to free. */
char *session_describe(const struct session *session, const struct message *message,
		       enum role role);
void session_draw(struct session *session, const struct message *message, enum role role);
bool session_link_failed(struct session *session);
bool session_settle(struct session *session);

/* play_peer.c and play_app.c: the two parties. */
struct party {
	bool (*send)(struct session *session, const struct message *message);
	/* Fills its struct heard if something comes by the deadline. */
	bool (*hear)(struct session *session, int64_t deadline);
	/* NULL if what it heard is @expected; else the difference, to be freed. */
	char *(*compare)(struct session *session, const struct message *expected);
	/* Learns from what it heard, which was expected. */
	void (*accept)(struct session *session);
};

extern const struct party peer_party, app_party;

bool app_listen(struct session *session, uint8_t ssn);
/* Aborts what a remote stack may still hold, and forgets what it says. */
void peer_clean_up(struct session *session);

/* exchange.c */
bool play_message(struct session *session);
/* Whether the party of the current action gets its message next; takes nothing. */
bool gets_next(struct session *session, bool may_be_silent, bool *matches);
bool fail_unexpected(struct session *session, enum role role, char *expected);
bool expect_silence(struct session *session, bool at_end);
void heard_clear(struct heard *heard);

/* checks.c */
bool play_idle(struct session *session);
bool play_state(struct session *session);
bool play_counter(struct session *session);

/* operator.c: the application of a remote stack. */
bool needs_operator(const struct action *action);
bool operator_missing(struct session *session);
bool operator_instruct(struct session *session, const char *what, const char *text);
/* Stops the session only if there is no answer. */
bool operator_ask(struct session *session, const char *what, const char *text, bool *yes);
/* Fails the session for "no". */
bool operator_confirm(struct session *session, const char *what, const char *text);

#endif
