/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * AF_TCAP sockets: SS7 Transaction Capabilities (ITU-T Q.771, ANSI T1.114).
 *
 * A datagram is a struct tcap_msg followed by records. Each record starts on
 * a TCAP_ALIGN boundary with a struct tcap_rec. Numbers are in host order.
 * Reserved fields and flags must be zero. See tcap(7).
 */
#ifndef _UAPI_LINUX_TCAP_H
#define _UAPI_LINUX_TCAP_H

#include <linux/types.h>

/* The default; the module's "family" parameter moves it. */
#define AF_TCAP			22
#define PF_TCAP			AF_TCAP
#define SOL_TCAP		0x7ca9

#define TCAP_NAME_SIZE		16	/* with the terminating NUL */
#define TCAP_DIGITS_MAX		32
#define TCAP_OID_MAX		32	/* octets */
#define TCAP_COMPONENTS_MAX	128	/* in one message */
#define TCAP_WIRE_MAX		3952	/* an encoded message (Q.713 4.20) */
#define TCAP_MSG_MAX		16384	/* any request or event */
#define TCAP_PACK_MAX		64	/* datagrams in one pack */
#define TCAP_MEMO_MAX		256	/* octets */
#define TCAP_RESTART_MIN	100	/* milliseconds */
#define TCAP_TIMEOUT_MAX	604800000	/* a week in milliseconds */

#define TCAP_ALIGN(len)		(((len) + 3U) & ~3U)
#define TCAP_PACK_ALIGN(len)	(((len) + 7U) & ~7U)

enum tcap_addr_flags {
	TCAP_ADDR_PC		= 1 << 0,	/* @pc is set */
	TCAP_ADDR_HIDE_PC	= 1 << 1,	/* in the routing label only */
	TCAP_ADDR_ROUTE_GT	= 1 << 2,	/* route on the title */
};

/**
 * struct tcap_addr - an SCCP address
 * @pc: point code
 * @flags: enum tcap_addr_flags
 * @ssn: subsystem number, 0 for none
 * @gti: global title indicator in the network's address layout, 0 for none
 * @tt: translation type
 * @np: numbering plan
 * @es: encoding scheme; 0, 1 and 2 all ask for BCD of the right parity
 * @nai: nature of address
 * @reserved: zero
 * @digits: 0-9 and a-f, padded with NULs; unterminated when full
 */
struct tcap_addr {
	__u32	pc;
	__u8	flags;
	__u8	ssn;
	__u8	gti;
	__u8	tt;
	__u8	np;
	__u8	es;
	__u8	nai;
	__u8	reserved;
	char	digits[TCAP_DIGITS_MAX];
};

/* An empty network name means the namespace's only network, or the bound one. */
struct sockaddr_tcap {
	__u16			stcap_family;
	__u16			stcap_reserved;
	char			stcap_network[TCAP_NAME_SIZE];
	struct tcap_addr	stcap_addr;
};

enum tcap_primitive {
	TCAP_UNI = 1,
	TCAP_BEGIN,		/* ANSI: Query */
	TCAP_CONTINUE,		/* ANSI: Conversation */
	TCAP_END,		/* ANSI: Response */
	TCAP_U_ABORT,
	TCAP_P_ABORT,		/* event only */
	TCAP_NOTICE,		/* event only: SCCP returned a message */
	TCAP_LOCAL,		/* cancels, timer resets, a cookie; no message */
	TCAP_STATUS,		/* event only: see TCAP_EVENTS */
	TCAP_DESCRIPTION,	/* only from TCAP_DESCRIBE */
};

enum tcap_msg_flags {
	/* Requests and events. */
	TCAP_F_RETURN		= 1 << 0,	/* SCCP return option */
	TCAP_F_SEQUENCE		= 1 << 1,	/* SCCP class 1 */
	TCAP_F_IMPORTANCE	= 1 << 2,	/* @importance is set */
	TCAP_F_NO_PERMISSION	= 1 << 3,	/* ANSI: receiver may not end */
	TCAP_F_NO_VERSION	= 1 << 4,	/* no protocol version field */
	/* Requests. */
	TCAP_F_PREARRANGED	= 1 << 8,	/* end without a message */
	TCAP_F_NO_SEGMENT	= 1 << 9,	/* EMSGSIZE rather than segments */
	TCAP_F_TRIAL		= 1 << 10,	/* only check and encode it */
	/* Events. */
	TCAP_F_FINAL		= 1 << 16,	/* the dialogue is over */
	TCAP_F_LOCAL		= 1 << 17,	/* this node aborted it */
	TCAP_F_PORTION		= 1 << 18,	/* had a dialogue portion */
	TCAP_F_BAD_USER_INFO	= 1 << 19,	/* not a list of EXTERNALs */
	TCAP_F_REPEATED		= 1 << 20,	/* read before, and not settled */
	/* Descriptions. */
	TCAP_F_PENDING		= 1 << 21,	/* has unread or unsettled events */
};

enum tcap_reason {
	TCAP_REASON_NONE,		/* TCAP_U_ABORT: the user's own */
	/* TCAP_U_ABORT that refuses a dialogue (ITU: AARE, reject-permanent). */
	TCAP_REASON_REFUSED,		/* diagnostic 0, null */
	TCAP_REASON_NOT_GIVEN,		/* diagnostic 1 */
	TCAP_REASON_CONTEXT,		/* diagnostic 2, context unsupported */
	/* TCAP_P_ABORT. */
	TCAP_REASON_CAUSE = 16,		/* @cause is a P-Abort cause */
	TCAP_REASON_ABNORMAL_DIALOGUE,	/* ITU */
	TCAP_REASON_NO_COMMON_PORTION,	/* ITU */
	TCAP_REASON_GUARD,		/* silent for too long */
	TCAP_REASON_OPERATOR,		/* through netlink, or by screening */
};

/**
 * struct tcap_msg - a request or an event
 * @head: size of this structure; the records start there
 * @type: enum tcap_primitive
 * @reason: enum tcap_reason
 * @cause: the variant's P-Abort cause, or a notice's SCCP return cause
 * @importance: SCCP importance, 0 to 7
 * @reserved: zero
 * @flags: enum tcap_msg_flags
 * @reserved2: zero
 * @dialogue: the handle. A TCAP_BEGIN request gives an odd number above all
 *	that the socket has used, or 0 to take the next and learn it from the
 *	first event. The peer's dialogues get even numbers. None is used twice.
 * @cookie: returned in every event; a request's replaces it unless it is 0
 */
struct tcap_msg {
	__u16		head;
	__u8		type;
	__u8		reason;
	__u8		cause;
	__u8		importance;
	__u16		reserved;
	__u32		flags;
	__u32		reserved2;
	__aligned_u64	dialogue;
	__aligned_u64	cookie;
};

enum tcap_rec_type {
	/* struct tcap_rec_addr: calling address to use, or address called */
	TCAP_REC_LOCAL_ADDR = 1,
	TCAP_REC_CONTEXT,		/* struct tcap_rec_code */
	TCAP_REC_USER_INFO,		/* data: EXTERNALs, each with its tag */
	TCAP_REC_SECURITY,		/* ANSI; struct tcap_rec_code */
	TCAP_REC_CONFIDENTIALITY,	/* ANSI; data: the element's contents */
	TCAP_REC_ABORT_INFO,		/* ANSI; data: the element's contents */
	TCAP_REC_STATUS,		/* struct tcap_rec_status */

	/* With TCAP_RESTART. */
	TCAP_REC_SERIAL,		/* value: names an event; a request settles it */
	TCAP_REC_REPEATS,		/* value: how often it was read before, up to 255 */
	TCAP_REC_MEMO,			/* data: the application's own, kept with the dialogue */

	/* Requests; each value holds for the rest of the dialogue. */
	TCAP_REC_GUARD,			/* value: milliseconds; 0 takes the socket's */
	TCAP_REC_SLS,			/* value: 0 to 15; ANSI layout to 255 */
	TCAP_REC_PRIORITY,		/* value: MTP's, 0 to 3 */

	/* Events, with TCAP_RECORDS. */
	TCAP_REC_IDS,			/* struct tcap_rec_ids */
	TCAP_REC_LABEL,			/* struct tcap_rec_label */
	TCAP_REC_RETURNED,		/* value: its primitive, or 0; data: what came back */

	/* Descriptions. */
	TCAP_REC_PEER_ADDR,		/* struct tcap_rec_addr */
	TCAP_REC_STATE,			/* value: enum tcap_dialogue_state */

	/* struct tcap_component */
	TCAP_INVOKE = 32,
	TCAP_RESULT,
	TCAP_ERROR,
	TCAP_REJECT,
	TCAP_CANCEL,		/* request: give up; event: timed out */
	TCAP_TIMER_RESET,	/* request only */
};

/**
 * struct tcap_rec - the start of every record
 * @len: size of the record with its data, without padding
 * @type: enum tcap_rec_type; skip those you do not know
 * @head: size of the record's structure; its data starts there
 */
struct tcap_rec {
	__u16	len;
	__u8	type;
	__u8	head;
};

struct tcap_rec_addr {
	struct tcap_rec		rec;
	struct tcap_addr	addr;
};

struct tcap_rec_value {
	struct tcap_rec		rec;
	__u32			value;
};

/* The transaction IDs, as numbers. A length, in octets, is 0 while there is no such ID. */
struct tcap_rec_ids {
	struct tcap_rec		rec;
	__u32			local;
	__u32			peer;
	__u8			local_len;
	__u8			peer_len;
	__u16			reserved;
};

/* The routing label of a message. @link is empty if the node sent it to itself. */
struct tcap_rec_label {
	struct tcap_rec		rec;
	__u32			opc;
	__u32			dpc;
	__u8			sls;
	__u8			priority;
	__u16			reserved;
	char			link[TCAP_NAME_SIZE];
};

enum tcap_code_form {
	TCAP_CODE_NONE,
	TCAP_CODE_INTEGER,	/* ITU local code; ANSI context or security */
	TCAP_CODE_OID,		/* ITU global code; any context */
	TCAP_CODE_NATIONAL,	/* ANSI; an operation is family << 8 | specifier */
	TCAP_CODE_PRIVATE,
};

/* An object identifier's @oid_len contents octets open the record's data. */
struct tcap_code {
	__s32	value;
	__u8	form;
	__u8	oid_len;
	__u16	reserved;
};

struct tcap_rec_code {
	struct tcap_rec		rec;
	struct tcap_code	code;
};

enum tcap_component_flags {
	TCAP_C_NOT_LAST		= 1 << 0,	/* result; ANSI invoke */
	TCAP_C_LINKED		= 1 << 1,	/* @linked_id is set */
	TCAP_C_NO_ID		= 1 << 2,	/* reject; ANSI invoke */
	/* A reject event with neither of these is the peer user's. */
	TCAP_C_LOCAL_REJECT	= 1 << 8,	/* this node found the fault */
	TCAP_C_REMOTE_REJECT	= 1 << 9,	/* the peer's TCAP found it */
};

enum tcap_problem_type {
	TCAP_PROBLEM_GENERAL,
	TCAP_PROBLEM_INVOKE,
	TCAP_PROBLEM_RESULT,
	TCAP_PROBLEM_ERROR,
	TCAP_PROBLEM_TRANSACTION,	/* ANSI */
};

/**
 * struct tcap_component - its data is the code's OID, then the parameter
 * @rec: type and length
 * @flags: enum tcap_component_flags
 * @invoke_id: the invocation concerned; ITU -128 to 127, ANSI 0 to 255
 * @linked_id: an invoke's linked (ANSI: correlation) ID
 * @op_class: an invoke's operation class, 1 to 4; 0 means 1
 * @problem_type: a reject's enum tcap_problem_type
 * @problem: a reject's problem, in the variant's numbering
 * @reserved: zero
 * @timeout_ms: invoke or timer reset; 0 takes the network's default
 * @code: operation or error code
 *
 * The parameter is one whole BER element, and passes unchanged.
 */
struct tcap_component {
	struct tcap_rec		rec;
	__u16			flags;
	__s16			invoke_id;
	__s16			linked_id;
	__u8			op_class;
	__u8			problem_type;
	__u8			problem;
	__u8			reserved[3];
	__u32			timeout_ms;
	struct tcap_code	code;
};

enum tcap_status {
	TCAP_STATUS_AVAILABLE,
	TCAP_STATUS_RESTRICTED,
	TCAP_STATUS_UNAVAILABLE,
	TCAP_STATUS_CONGESTION,		/* @level changed; 0 is over */
};

/**
 * struct tcap_rec_status - a point code or subsystem changed
 * @rec: type and length
 * @pc: the point code; with TCAP_F_LOCAL the event is about this socket
 * @wildcard: how many low bits of @pc do not matter
 * @ssn: the subsystem, 1 for all of SCCP, 0 for the point code itself
 * @status: enum tcap_status
 * @level: new dialogues of a lower importance are refused; 0 to 8
 */
struct tcap_rec_status {
	struct tcap_rec	rec;
	__u32		pc;
	__u8		wildcard;
	__u8		ssn;
	__u8		status;
	__u8		level;
};

/* Options at level SOL_TCAP. They are __u32 unless they say otherwise. */
enum tcap_sockopt {
	TCAP_EVENTS = 1,	/* enum tcap_event_mask */
	TCAP_GUARD,		/* milliseconds; 0 takes the network's */
	TCAP_DRAIN,		/* set 1: take no new dialogues until listen() */
	TCAP_DIALOGUES,		/* get: how many are open */
	TCAP_VARIANT,		/* get: enum tcap_variant */
	TCAP_NEXT_HANDLE,	/* get, __u64: the lowest a TCAP_BEGIN may give */
	TCAP_REUSEPORT,		/* SO_REUSEPORT, which Linux 6.1 keeps for IP */
	TCAP_RECORDS,		/* enum tcap_record_mask */
	/* Keeps events until they are settled. Milliseconds that they may wait unread. */
	TCAP_RESTART,
	TCAP_RESUME,		/* set 1: the unsettled events come again */
	/*
	 * Get, a datagram. The caller sets its @dialogue, and gets the description of
	 * that one, or of the next in a list that starts after handle 0.
	 */
	TCAP_DESCRIBE,
	TCAP_DESCRIBE_NEXT,
	/* A link's name. Among equal listeners, its new dialogues come to this one. */
	TCAP_PREFER_LINK,
	/* A name, before listen(). It gets only the dialogues that are steered to that. */
	TCAP_APPLICATION,
};

enum tcap_record_mask {
	TCAP_WANT_IDS		= 1 << 0,
	TCAP_WANT_LABEL		= 1 << 1,
	TCAP_WANT_RETURNED	= 1 << 2,	/* with the message's IDs, context and components */
};

/*
 * Control messages at level SOL_TCAP.
 *
 * TCAP_PACK: the call carries several datagrams, in at most TCAP_MSG_MAX octets.
 * The control data is their sizes, each a __u16. Each datagram follows a struct
 * sockaddr_tcap, of family AF_UNSPEC if there is no address, and is padded to
 * TCAP_PACK_ALIGN. recvmsg() gives a pack only if asked with MSG_BATCH.
 */
enum tcap_cmsg_type {
	TCAP_PACK = 1,
};

enum tcap_event_mask {
	TCAP_EVENT_POINT_CODE	= 1 << 0,
	TCAP_EVENT_SUBSYSTEM	= 1 << 1,
	TCAP_EVENT_CONGESTION	= 1 << 2,
};

enum tcap_variant {
	TCAP_VARIANT_ITU,
	TCAP_VARIANT_ANSI,
};

/* P-Abort causes: Q.773 4.2.1 and T1.114.3. */
enum tcap_itu_cause {
	TCAP_ITU_UNRECOGNIZED_TYPE,
	TCAP_ITU_UNRECOGNIZED_ID,
	TCAP_ITU_BADLY_FORMATTED,
	TCAP_ITU_INCORRECT_PORTION,
	TCAP_ITU_RESOURCE_LIMITATION,
};

enum tcap_ansi_cause {
	TCAP_ANSI_UNRECOGNIZED_TYPE = 1,
	TCAP_ANSI_INCORRECT_PORTION,
	TCAP_ANSI_BADLY_STRUCTURED,
	TCAP_ANSI_UNASSIGNED_ID,
	TCAP_ANSI_PERMISSION_PROBLEM,
	TCAP_ANSI_RESOURCE_UNAVAILABLE,
	TCAP_ANSI_UNRECOGNIZED_DIALOGUE_ID,
	TCAP_ANSI_BADLY_STRUCTURED_DIALOGUE,
	TCAP_ANSI_MISSING_DIALOGUE,
	TCAP_ANSI_INCONSISTENT_DIALOGUE,
};

/* Problems; the second word of each name is its enum tcap_problem_type. */
enum tcap_itu_problem {
	TCAP_ITU_GENERAL_UNRECOGNIZED = 0,
	TCAP_ITU_GENERAL_MISTYPED,
	TCAP_ITU_GENERAL_BADLY_STRUCTURED,

	TCAP_ITU_INVOKE_DUPLICATE_ID = 0,
	TCAP_ITU_INVOKE_UNRECOGNIZED_OPERATION,
	TCAP_ITU_INVOKE_MISTYPED_PARAMETER,
	TCAP_ITU_INVOKE_RESOURCE_LIMITATION,
	TCAP_ITU_INVOKE_INITIATING_RELEASE,
	TCAP_ITU_INVOKE_UNRECOGNIZED_LINKED_ID,
	TCAP_ITU_INVOKE_LINKED_RESPONSE_UNEXPECTED,
	TCAP_ITU_INVOKE_UNEXPECTED_LINKED_OPERATION,

	TCAP_ITU_RESULT_UNRECOGNIZED_ID = 0,
	TCAP_ITU_RESULT_UNEXPECTED,
	TCAP_ITU_RESULT_MISTYPED_PARAMETER,

	TCAP_ITU_ERROR_UNRECOGNIZED_ID = 0,
	TCAP_ITU_ERROR_UNEXPECTED,
	TCAP_ITU_ERROR_UNRECOGNIZED_CODE,
	TCAP_ITU_ERROR_UNEXPECTED_CODE,
	TCAP_ITU_ERROR_MISTYPED_PARAMETER,
};

enum tcap_ansi_problem {
	TCAP_ANSI_GENERAL_UNRECOGNIZED = 1,
	TCAP_ANSI_GENERAL_INCORRECT_PORTION,
	TCAP_ANSI_GENERAL_BADLY_STRUCTURED,
	TCAP_ANSI_GENERAL_INCORRECT_CODING,

	TCAP_ANSI_INVOKE_DUPLICATE_ID = 1,
	TCAP_ANSI_INVOKE_UNRECOGNIZED_OPERATION,
	TCAP_ANSI_INVOKE_INCORRECT_PARAMETER,
	TCAP_ANSI_INVOKE_UNRECOGNIZED_CORRELATION,

	TCAP_ANSI_RESULT_UNRECOGNIZED_CORRELATION = 1,
	TCAP_ANSI_RESULT_UNEXPECTED,
	TCAP_ANSI_RESULT_INCORRECT_PARAMETER,

	TCAP_ANSI_ERROR_UNRECOGNIZED_CORRELATION = 1,
	TCAP_ANSI_ERROR_UNEXPECTED,
	TCAP_ANSI_ERROR_UNRECOGNIZED_CODE,
	TCAP_ANSI_ERROR_UNEXPECTED_CODE,
	TCAP_ANSI_ERROR_INCORRECT_PARAMETER,
};

#endif /* _UAPI_LINUX_TCAP_H */
