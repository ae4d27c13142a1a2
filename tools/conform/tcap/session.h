/* SPDX-License-Identifier: GPL-2.0 */
/* One playing of one script. Its functions return false once it has stopped. */
#ifndef CONFORM_TCAP_SESSION_H
#define CONFORM_TCAP_SESSION_H

#include "adapter.h"
#include "peer.h"
#include "program.h"
#include "stack.h"

enum lane { LANE_APP, LANE_STACK, LANE_PEER };

/* Who plays the application. */
enum player {
	PLAYER_SOCKETS,		/* the runner, on the module under test */
	PLAYER_ADAPTER,
	PLAYER_OPERATOR,
	PLAYER_NOBODY,
};

/* What lasts for a whole run. */
struct bench {
	struct peer	peer;
	struct stack	stack;		/* unless @remote */
	struct adapter	adapter;	/* if that is the @player */
	enum player	player;
	bool		remote;
	bool		in_order;	/* see peer_settle() */
	bool		replays;
	unsigned int	timeout_ms, quiet_ms;
	uint32_t	next_id;
	/* For a remote stack; the numbers are -1 unless they are given. */
	const char	*peer_address, *stack_address;
	int		sccp_layout, pc_format;
};

/* A timer of the stack's, by the tester's clock. All is 0 unless it runs. */
struct timer {
	int64_t		from, by;	/* when it may run out */
	unsigned int	ms;
};

struct dialogue {
	struct transaction_ids	ids;		/* the stack's is made up until @known */
	bool			known;
	struct tcap_addr	peer, stack;
	struct tcap_addr	earlier_peer;	/* before the peer last changed its address */
	struct packet		*last;		/* that the peer got */
	/* The application's side. */
	unsigned int		socket;
	unsigned long long	handle, cookie;
	struct timer		guard, invocations[UINT8_MAX + 1];
};

/* The next thing that a party got. */
struct heard {
	bool			present;
	struct message		message;
	const char		*fault;		/* why it is wrong whatever is expected */
	struct packet		*packet;	/* at the peer */
	struct view		unread;		/* where its @fault is */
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

	bool			confirmed;	/* the operator has said yes to this action */
	unsigned int		stretch;	/* see timers.c */
	/* The first step that nobody was there to judge. */
	const struct script_line *unobserved;

	/* Once it has stopped. */
	enum verdict		verdict;
	char			*expected, *seen;
	char			*lateness;	/* that may be to blame, or NULL */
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
/* The test can no longer pass, but goes on: it may still fail. Returns true. */
bool session_unobserved(struct session *session, enum lane lane);
bool session_link_failed(struct session *session);
bool session_settle(struct session *session);
/* Keeps the association alive meanwhile. */
void session_pause(struct session *session, unsigned int ms);

/* play_peer.c, and play_app.c or play_adapter.c: the two parties. */
struct party {
	bool (*send)(struct session *session, const struct message *message);
	/* Fills its struct heard if something comes by the deadline. */
	bool (*hear)(struct session *session, int64_t deadline);
	/* NULL if what it heard is @expected; else the difference, to be freed. */
	char *(*compare)(struct session *session, const struct message *expected);
	/* Learns from what it heard, which was expected. */
	void (*accept)(struct session *session);
};

extern const struct party peer_party, app_party, adapter_party;

bool app_listen(struct session *session, uint8_t ssn);
/* A request that has failed with the error named @error, or has succeeded. */
bool app_judge_request(struct session *session, const char *error, const char *explanation);
void app_accept(struct session *session);
/* Takes on the addresses that a request gives. */
void app_address(struct session *session, const struct part *head);

bool adapter_start_test(struct session *session, const struct settings *settings);
bool adapter_listen(struct session *session, uint8_t ssn);
/* *@count is -1 if the adapter cannot tell. */
bool adapter_count_open(struct session *session, int64_t *count);
void adapter_stop_test(struct session *session);

/* Marks what is wrong with the message that the peer has heard, and that was just drawn. */
void peer_mark(struct session *session, const struct message *expected);
/* Aborts what a remote stack may still hold, and forgets what it says. */
void peer_clean_up(struct session *session);

/* exchange.c */
bool play_message(struct session *session);
/* Whether the party of the current action gets its message next; takes nothing. */
bool gets_next(struct session *session, bool may_be_silent, bool *matches);
bool fail_unexpected(struct session *session, enum role role, char *expected);
bool expect_silence(struct session *session, bool at_end);
void heard_clear(struct heard *heard);

/* timers.c */
/* @message has been sent, by the application or by the peer, not before @since. */
void timers_start(struct session *session, const struct message *message, enum role role,
		  int64_t since);
/* The application has got @message. */
void timers_stop(struct session *session, const struct message *message);
/* By when @message is due, or 0 if no running timer causes it. */
int64_t timers_deadline(struct session *session, const struct message *message);
/* NULL if the application has got @message in time; else what is wrong, to be freed. */
char *timers_judge(struct session *session, const struct message *message);
/* Stops the session, for the current action's timeout has not come by its deadline. */
bool timers_overdue(struct session *session, char *expected);
/* Sets the session's lateness if a timer may have caused its failure. */
void timers_find_lateness(struct session *session);
/* A request with the timeouts that it is played with. The caller clears @longer. */
void timers_stretch(const struct session *session, const struct message *message,
		    struct message *longer);

/* checks.c */
bool play_idle(struct session *session);
bool play_state(struct session *session);
bool play_counter(struct session *session);

/* operator.c: the application of a remote stack, if a person or nobody plays it. */
bool needs_operator(const struct action *action);
bool operator_missing(struct session *session);
bool operator_instruct(struct session *session, const char *what, const char *text);
/* These are about the current action's message. */
bool operator_send(struct session *session);
bool operator_expect(struct session *session);
/* Stops the session only if there is no answer. */
bool operator_got(struct session *session, bool *yes);
/* Fails the session for "no". */
bool operator_confirm(struct session *session, const char *what, const char *text);

#endif
