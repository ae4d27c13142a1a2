/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libqsig: a private exchange (PINX) that speaks QSIG, without media.
 *
 * The application owns the descriptors and the loop: it polls the links for at
 * most qsig_timeout(), then calls qsig_link_input() and qsig_run_timers().
 * Handlers run only inside those two, once a frame or timer has been dealt
 * with, and may call anything but those two and qsig_pinx_free().
 *
 * Use the library from one thread. Failures are negative errno values.
 */
#ifndef QSIG_QSIG_H
#define QSIG_QSIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define QSIG_DIGITS_MAX		20
#define QSIG_CHANNEL_MAX	31
#define QSIG_TRANSIT_MAX	31
#define QSIG_MESSAGE_MAX	260	/* N201; messages are not segmented */
#define QSIG_OID_MAX		32
#define QSIG_NAME_MAX		50	/* octets on the wire */
#define QSIG_LINKS_MAX		64
#define QSIG_ROUTES_MAX		1024
#define QSIG_OPERATIONS_MAX	256
#define QSIG_CALLS_MAX		1024	/* on one link */
#define QSIG_INVOCATIONS_MAX	32	/* open on one call, in each direction */
#define QSIG_PENDING_MAX	32	/* elements that wait for a message of one call */
#define QSIG_BACKLOG_MAX	4096	/* unsent messages at which a link takes no new work */

struct qsig_pinx;
struct qsig_link;

/* The states of Protocol Control, by their numbers in a STATUS. */
enum qsig_state {
	QSIG_NULL			= 0,
	QSIG_CALL_INITIATED		= 1,
	QSIG_OVERLAP_SENDING		= 2,
	QSIG_OUTGOING_PROCEEDING	= 3,
	QSIG_CALL_DELIVERED		= 4,
	QSIG_CALL_PRESENT		= 6,
	QSIG_CALL_RECEIVED		= 7,
	QSIG_CONNECT_REQUEST		= 8,
	QSIG_INCOMING_PROCEEDING	= 9,
	QSIG_ACTIVE			= 10,
	QSIG_DISCONNECT_REQUEST		= 11,
	QSIG_DISCONNECT_INDICATION	= 12,
	QSIG_RELEASE_REQUEST		= 19,
	QSIG_OVERLAP_RECEIVING		= 25,
};

/* The causes of Q.850 that the library gives itself. */
enum qsig_cause {
	QSIG_CAUSE_UNALLOCATED_NUMBER	= 1,
	QSIG_CAUSE_CHANNEL_UNACCEPTABLE	= 6,
	QSIG_CAUSE_NORMAL		= 16,
	QSIG_CAUSE_NO_ANSWER		= 19,
	QSIG_CAUSE_ROUTING_ERROR	= 25,
	QSIG_CAUSE_OUT_OF_ORDER		= 27,
	QSIG_CAUSE_INCOMPLETE_NUMBER	= 28,
	QSIG_CAUSE_FACILITY_REJECTED	= 29,
	QSIG_CAUSE_ENQUIRY_RESPONSE	= 30,
	QSIG_CAUSE_UNSPECIFIED		= 31,
	QSIG_CAUSE_NO_CHANNEL		= 34,
	QSIG_CAUSE_TEMPORARY_FAILURE	= 41,
	QSIG_CAUSE_CONGESTION		= 42,
	QSIG_CAUSE_CHANNEL_BUSY		= 44,
	QSIG_CAUSE_INVALID_REFERENCE	= 81,
	QSIG_CAUSE_NO_SUCH_CHANNEL	= 82,
	QSIG_CAUSE_ELEMENT_MISSING	= 96,
	QSIG_CAUSE_UNKNOWN_MESSAGE	= 97,
	QSIG_CAUSE_UNUSABLE_MESSAGE	= 98,
	QSIG_CAUSE_UNKNOWN_ELEMENT	= 99,
	QSIG_CAUSE_INVALID_CONTENTS	= 100,
	QSIG_CAUSE_WRONG_STATE		= 101,
	QSIG_CAUSE_TIMER_EXPIRY		= 102,
};

enum qsig_timer {
	QSIG_T200, QSIG_T203, QSIG_T301, QSIG_T302, QSIG_T303, QSIG_T304, QSIG_T305,
	QSIG_T308, QSIG_T309, QSIG_T310, QSIG_T313, QSIG_T316, QSIG_T322,
	QSIG_TIMER_RETRY,	/* between attempts to establish a data link */
};

/* A call, or a call-independent signalling connection, on one link. */
struct qsig_call_info {
	int			id;
	int			peer;		/* the other half of a transit call, or 0 */
	struct qsig_link	*link;
	enum qsig_state		state;
	bool			outgoing;
	bool			independent;
	unsigned int		channel;	/* 0 for none */
	char			called[QSIG_DIGITS_MAX + 1];
	char			calling[QSIG_DIGITS_MAX + 1];
	bool			calling_restricted;
};

/* An operation or error: global if @oid_len is not 0, else local. */
struct qsig_code {
	int32_t		local;
	uint8_t		oid_len;
	uint8_t		oid[QSIG_OID_MAX];	/* the contents octets */
};

enum qsig_problem_type {
	QSIG_PROBLEM_GENERAL,
	QSIG_PROBLEM_INVOKE,
	QSIG_PROBLEM_RESULT,
	QSIG_PROBLEM_ERROR,
};

#define QSIG_MISTYPED_ARGUMENT	2	/* an invoke problem of X.229 */
#define QSIG_NO_ID		INT32_MIN

/* The protocol profile, or the network protocol profile where there is one. */
enum qsig_profile {
	QSIG_PROFILE_ROSE	= 17,
	QSIG_PROFILE_CMIP	= 18,
	QSIG_PROFILE_ACSE	= 19,
	QSIG_PROFILE_EXTENSIONS	= 31,	/* ROSE, under networking extensions */
	QSIG_PROFILE_DSE	= 32,
};

/* What a message carried is reported before the message itself. */
enum qsig_event_type {
	QSIG_EVENT_LINK_UP,
	QSIG_EVENT_LINK_DOWN,
	QSIG_EVENT_RESTARTED,		/* @value: the channel, or 0 for all */
	QSIG_EVENT_RESTART_FAILED,	/* likewise */
	QSIG_EVENT_INCOMING,		/* for a local number: answer or clear it */
	QSIG_EVENT_TRANSIT,		/* routed onward; needs nothing */
	QSIG_EVENT_MORE_DIGITS,		/* see qsig_call_dial() */
	QSIG_EVENT_PROCEEDING,
	QSIG_EVENT_ALERTING,
	QSIG_EVENT_PROGRESS,		/* @value: the description */
	QSIG_EVENT_CONNECTED,
	QSIG_EVENT_CLEARED,		/* by anyone; @value: the cause */
	QSIG_EVENT_RELEASED,		/* the last of every call */
	QSIG_EVENT_NOTIFICATION,	/* @value: the description; @data */
	QSIG_EVENT_INVOKE,		/* @invoke_id, @linked_id, @code, @data */
	QSIG_EVENT_RESULT,		/* @invoke_id, @code, @data */
	QSIG_EVENT_ERROR,		/* @invoke_id, @code, @data */
	QSIG_EVENT_REJECT,		/* @invoke_id, @problem_type, @value */
	QSIG_EVENT_TIMEOUT,		/* @invoke_id, @code */
	QSIG_EVENT_APDU,		/* of ACSE or DSE: @profile, @data */
};

/* Lasts until the handler returns. */
struct qsig_event {
	enum qsig_event_type	type;
	struct qsig_link	*link;
	struct qsig_call_info	call;		/* zero for a link's events */
	unsigned int		value;
	enum qsig_profile	profile;
	int32_t			invoke_id;	/* or QSIG_NO_ID */
	int32_t			linked_id;	/* or QSIG_NO_ID */
	struct qsig_code	code;
	enum qsig_problem_type	problem_type;
	bool			local;		/* a reject of a faulty answer, made here */
	const uint8_t		*data;		/* whole BER elements */
	size_t			len;
};

typedef void qsig_handler(struct qsig_pinx *pinx, const struct qsig_event *event, void *context);

struct qsig_callbacks {
	qsig_handler *event;
	/* Milliseconds that never go back. NULL takes CLOCK_MONOTONIC. */
	uint64_t (*clock)(void *context);
	/* Shown every Q.921 frame, if set. It must not call the library. */
	void (*tap)(struct qsig_link *link, bool sent, const uint8_t *frame, size_t len,
		    void *context);
	void *context;
};

struct qsig_pinx *qsig_pinx_new(const struct qsig_callbacks *callbacks);
/* Sends nothing and closes nothing. */
void qsig_pinx_free(struct qsig_pinx *pinx);

/* The number by which a Network Facility Extension names this PINX. */
int qsig_set_address(struct qsig_pinx *pinx, const char *digits);
/* A SETUP whose transit counter has reached @limit is not routed onward. */
int qsig_set_transit_limit(struct qsig_pinx *pinx, unsigned int limit);
/* Only T301 and T313 may be 0. Without T313, CONNECT leads straight to state 10. */
int qsig_set_timer(struct qsig_pinx *pinx, enum qsig_timer timer, unsigned int ms);
/* These two give NULL past the last. */
const char *qsig_timer_name(enum qsig_timer timer);
const char *qsig_counter(const struct qsig_pinx *pinx, unsigned int index, uint64_t *value);

/* Milliseconds until qsig_run_timers() has work, or -1. */
int qsig_timeout(const struct qsig_pinx *pinx);
void qsig_run_timers(struct qsig_pinx *pinx);

/* The two ends of a link must differ. A is Q.921's network side. */
enum qsig_side {
	QSIG_SIDE_A,
	QSIG_SIDE_B,
};

struct qsig_link_config {
	enum qsig_side	side;
	uint32_t	channels;	/* bit N for channel N; 0 means 1 to 30 */
	bool		fcs;		/* frames end in two octets for the checksum */
	void		*context;
};

/* A link lasts as long as its PINX. */
int qsig_link_add(struct qsig_pinx *pinx, const struct qsig_link_config *config,
		  struct qsig_link **link);
void *qsig_link_context(const struct qsig_link *link);
bool qsig_link_is_up(const struct qsig_link *link);
/* -EPROTOTYPE: @fd does not keep frame boundaries. */
int qsig_check_descriptor(int fd);
/* Runs the link over @fd, which is checked and made non-blocking; -1 takes it away. */
int qsig_link_attach(struct qsig_link *link, int fd);
/* Reads a frame: 1, or 0 if none waits. After an error the link has no descriptor. */
int qsig_link_input(struct qsig_link *link);
/* Clears the calls on @channel, or all calls and connections for 0, at both ends. */
int qsig_link_restart(struct qsig_link *link, unsigned int channel);

/*
 * Numbers that start with @prefix go to @link, or end here if that is NULL. The
 * longest prefix wins, and equal ones are tried in the order of their adding.
 * A number is complete at @length digits; with 0, when the caller says so or
 * T302 runs out.
 */
int qsig_route_add(struct qsig_pinx *pinx, const char *prefix, unsigned int length,
		   struct qsig_link *link);

struct qsig_setup {
	const char	*called;
	const char	*calling;	/* or NULL */
	bool		independent;	/* a signalling connection, not a call */
	bool		overlap;	/* more digits may follow */
	const uint8_t	*bearer;	/* a call's bearer capability; NULL for A-law speech */
	size_t		bearer_len;
};

/*
 * Routes a call and returns its ID. Whatever is invoked or notified before
 * qsig_call_start() travels in the SETUP. -ENETUNREACH: no route to a link;
 * -ENETDOWN: the link has no descriptor; -EBUSY: it is full.
 */
int qsig_call_new(struct qsig_pinx *pinx, const struct qsig_setup *setup);

/* -ENOENT: no such call; -ENOTCONN: not in this state; -EOPNOTSUPP: not of this kind. */
int qsig_call_start(struct qsig_pinx *pinx, int call);
int qsig_call_dial(struct qsig_pinx *pinx, int call, const char *digits, bool complete);
int qsig_call_alert(struct qsig_pinx *pinx, int call);
int qsig_call_progress(struct qsig_pinx *pinx, int call, unsigned int description);
int qsig_call_answer(struct qsig_pinx *pinx, int call);
int qsig_call_clear(struct qsig_pinx *pinx, int call, unsigned int cause);
int qsig_call_enquire(struct qsig_pinx *pinx, int call);
int qsig_call_get(const struct qsig_pinx *pinx, int call, struct qsig_call_info *info);
/* The lowest ID above @call that is in use, or 0. */
int qsig_call_next(const struct qsig_pinx *pinx, int call);

enum qsig_operation_flags {
	/* Every invocation gets a result, an error or a reject. */
	QSIG_CONFIRMED	= 1 << 0,
	/* In transit too, take it when it is for any PINX. */
	QSIG_IN_TRANSIT	= 1 << 1,
};

struct qsig_operation {
	struct qsig_code	code;
	unsigned int		flags;
	qsig_handler		*handler;	/* for its invocations; NULL takes the PINX's */
	void			*context;
};

/* Invocations of other operations are treated as their Interpretation APDU asks. */
int qsig_register(struct qsig_pinx *pinx, const struct qsig_operation *operation);

enum qsig_destination {
	QSIG_TO_END,		/* the PINX at the far end */
	QSIG_TO_NEXT,		/* the adjacent one: no Network Facility Extension */
	QSIG_TO_ANY,		/* that of @address, or else the first that understands */
};

/* What a PINX that does not know the operation is to do. */
enum qsig_interpretation {
	QSIG_UNKNOWN_REJECT,
	QSIG_UNKNOWN_DISCARD,
	QSIG_UNKNOWN_CLEAR,
};

enum qsig_send_flags {
	/* Wait for the call's next message rather than cause a FACILITY or NOTIFY. */
	QSIG_HOLD	= 1 << 0,
};

struct qsig_invoke {
	struct qsig_code		code;
	const uint8_t			*argument;	/* one BER element, or none */
	size_t				len;
	enum qsig_destination		destination;
	const char			*address;
	enum qsig_interpretation	interpretation;
	unsigned int			timeout_ms;	/* 0: no answer is expected */
	bool				linked;
	int32_t				linked_id;
};

/*
 * Returns the invoke ID. The errors are those of the calls above, and -EMSGSIZE
 * and -ENOBUFS for the limits.
 */
int qsig_invoke(struct qsig_pinx *pinx, int call, const struct qsig_invoke *invoke,
		unsigned int flags);
/* These answer a confirmed invocation; -ESRCH if it is not open. */
int qsig_result(struct qsig_pinx *pinx, int call, int32_t invoke_id, const uint8_t *result,
		size_t len, unsigned int flags);
int qsig_error(struct qsig_pinx *pinx, int call, int32_t invoke_id, const struct qsig_code *error,
	       const uint8_t *parameter, size_t len, unsigned int flags);
/* Also takes the unconfirmed invocation whose handler is running. */
int qsig_reject(struct qsig_pinx *pinx, int call, int32_t invoke_id, unsigned int problem,
		unsigned int flags);

/* Descriptions 3 and 64, and no others, are followed by one BER element. */
int qsig_notify(struct qsig_pinx *pinx, int call, unsigned int description, const uint8_t *data,
		size_t len, unsigned int flags);

/* Name identification, which is built on the calls above. Values are operation codes. */
enum qsig_name_kind {
	QSIG_NAME_CALLING,
	QSIG_NAME_CALLED,
	QSIG_NAME_CONNECTED,
	QSIG_NAME_BUSY,
};

enum qsig_presentation {
	QSIG_PRESENTATION_ALLOWED,
	QSIG_PRESENTATION_RESTRICTED,
	QSIG_PRESENTATION_UNAVAILABLE,
};

struct qsig_name {
	enum qsig_name_kind	kind;
	enum qsig_presentation	presentation;
	char			text[3 * QSIG_NAME_MAX + 1];	/* UTF-8 */
};

/* Registers the four operations, under their local and their global codes. */
int qsig_name_register(struct qsig_pinx *pinx, qsig_handler *handler, void *context);
/* -ENOMSG: not the invocation of a name; -EBADMSG: its argument is mistyped. */
int qsig_name_decode(const struct qsig_event *event, struct qsig_name *name);
/* Writes the argument, and returns its length; -EILSEQ or -EMSGSIZE for the text. */
int qsig_name_encode(const struct qsig_name *name, uint8_t *argument, size_t size);
int qsig_name_send(struct qsig_pinx *pinx, int call, const struct qsig_name *name,
		   unsigned int flags);

#ifdef __cplusplus
}
#endif

#endif
