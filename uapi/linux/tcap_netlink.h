/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The generic netlink family that configures AF_TCAP.
 *
 * Each kind of object has its own attributes. Those marked "key" name the
 * object, and those marked "state" are only reported. NEW creates an object,
 * with defaults for what is left out; with NLM_F_REPLACE an existing one is
 * changed to that instead. SET changes only the attributes given. GET dumps
 * every setting, defaults included, in messages of the NEW command. DEL takes
 * along whatever depends on the object.
 *
 * An attribute is a u32 unless it says otherwise, and times are milliseconds.
 * A "list" repeats its attribute, and a request replaces the whole list. An
 * attribute that names a network may be left out while there is only one.
 * Names are letters, digits and "_.-", unique in the namespace for their kind.
 * The letter case of a network's name does not matter.
 */
#ifndef _UAPI_LINUX_TCAP_NETLINK_H
#define _UAPI_LINUX_TCAP_NETLINK_H

#define TCAP_GENL_NAME		"tcap"
#define TCAP_GENL_VERSION	1
/* NEW and DEL of networks, links and servers on every change; STATUS. */
#define TCAP_GENL_MONITOR	"monitor"

/* The value, and the default, of an optional setting that is not set. */
#define TCAP_UNSET		0xffffffffU

#define TCAP_NETWORKS_MAX	64	/* in a namespace */
#define TCAP_POINT_CODES_MAX	8	/* of a network */
#define TCAP_SOCKETS_MAX	4096	/* bound to a network */
#define TCAP_LINKS_MAX		256	/* of a network */
#define TCAP_LINK_ADDRS_MAX	8	/* at each end */
#define TCAP_SERVERS_MAX	256	/* of a network */
#define TCAP_AS_LINKS_MAX	16
#define TCAP_AS_SSNS_MAX	8
#define TCAP_ROUTES_MAX		4096	/* of a network */
#define TCAP_DEST_ROUTES_MAX	8	/* to one destination */
#define TCAP_GTT_RULES_MAX	1000000	/* of a network */
#define TCAP_GTT_TARGETS_MAX	8
#define TCAP_SCREEN_RULES_MAX	1024	/* of a network */
#define TCAP_RULE_VALUES_MAX	256	/* in all the conditions of a rule */
#define TCAP_SCREEN_VALUES_MAX	16384	/* in all the rules of a network */
#define TCAP_SETS_MAX		256	/* of a network */
#define TCAP_PREFIXES_MAX	1000000	/* in all the sets of a network */
#define TCAP_PREFIX_DIGITS_MAX	15
#define TCAP_RATE_MAX		1000000

enum tcap_cmd {
	TCAP_CMD_INFO_GET = 1,		/* do */
	TCAP_CMD_NETWORK_NEW,
	TCAP_CMD_NETWORK_SET,
	TCAP_CMD_NETWORK_DEL,		/* refused while sockets are bound */
	TCAP_CMD_NETWORK_GET,
	TCAP_CMD_LINK_NEW,
	TCAP_CMD_LINK_SET,
	TCAP_CMD_LINK_DEL,
	TCAP_CMD_LINK_GET,
	TCAP_CMD_AS_NEW,
	TCAP_CMD_AS_SET,
	TCAP_CMD_AS_DEL,
	TCAP_CMD_AS_GET,
	TCAP_CMD_ROUTE_NEW,
	TCAP_CMD_ROUTE_DEL,
	TCAP_CMD_ROUTE_GET,
	TCAP_CMD_GTT_NEW,
	TCAP_CMD_GTT_DEL,
	TCAP_CMD_GTT_GET,
	TCAP_CMD_SSN_NEW,
	TCAP_CMD_SSN_DEL,
	TCAP_CMD_SSN_GET,
	/* These dumps answer with their own command. */
	TCAP_CMD_SOCKET_GET,		/* one's own, without CAP_NET_ADMIN */
	TCAP_CMD_DIALOGUE_GET,		/* likewise */
	TCAP_CMD_STATS_GET,
	TCAP_CMD_STATUS_GET,		/* what peers reported to be amiss */
	TCAP_CMD_DIALOGUE_DEL,		/* abort it */
	TCAP_CMD_STATUS,		/* notification only */
	TCAP_CMD_PREFIX_NEW,
	TCAP_CMD_SCREEN_NEW,
	TCAP_CMD_PREFIX_DEL,
	TCAP_CMD_SCREEN_DEL,
	TCAP_CMD_PREFIX_GET,
	TCAP_CMD_SCREEN_GET,
	TCAP_CMD_SCREEN_BEGIN,		/* see enum tcap_screen_attr */
	TCAP_CMD_SCREEN_COMMIT,

	__TCAP_CMD_CNT,
	TCAP_CMD_MAX = __TCAP_CMD_CNT - 1
};

enum tcap_info_attr {
	TCAP_A_INFO_FAMILY = 1,		/* the value of AF_TCAP */

	__TCAP_A_INFO_CNT,
	TCAP_A_INFO_MAX = __TCAP_A_INFO_CNT - 1
};

enum tcap_pc_format {
	TCAP_PC_ITU,		/* 14 bits, written 3-8-3 */
	TCAP_PC_ANSI,		/* 24 bits, 8-8-8 */
	TCAP_PC_CHINA,		/* 24 bits, 8-8-8 */
	TCAP_PC_JAPAN,		/* 16 bits, 7-4-5 */
};

enum tcap_sccp_message {
	TCAP_SCCP_UDT,		/* UDT while it fits, then XUDT segments */
	TCAP_SCCP_XUDT,		/* always XUDT */
	TCAP_SCCP_LUDT,		/* UDT while it fits, then LUDT */
};

enum tcap_peer_check {
	TCAP_PEER_CHECK_OFF,
	TCAP_PEER_CHECK_ESTABLISHED,	/* once the peer has answered */
	TCAP_PEER_CHECK_STRICT,		/* the first answer too */
};

/* "fixed" settings cannot change while the network exists. */
enum tcap_network_attr {
	TCAP_A_NETWORK_NAME = 1,	/* key, string */
	TCAP_A_NETWORK_VARIANT,		/* fixed, enum tcap_variant; ITU */
	TCAP_A_NETWORK_SCCP_LAYOUT,	/* fixed, enum tcap_variant; as VARIANT */
	TCAP_A_NETWORK_PC_FORMAT,	/* fixed; as SCCP_LAYOUT */
	TCAP_A_NETWORK_POINT_CODE,	/* list, required; the first is the default */
	TCAP_A_NETWORK_SERVICE_PC,	/* optional; shared with other nodes */
	TCAP_A_NETWORK_INDICATOR,	/* 0 to 3; 2, national */
	TCAP_A_NETWORK_TID_MIN,		/* fixed; 0 */
	TCAP_A_NETWORK_TID_MAX,		/* fixed; 0xffffffff */
	TCAP_A_NETWORK_MAX_DIALOGUES,	/* 4,000,000 */
	TCAP_A_NETWORK_SOCKET_DIALOGUES, /* 2,000,000 */
	TCAP_A_NETWORK_MAX_INVOCATIONS,	/* of a dialogue, 1 to 256; 256 */
	TCAP_A_NETWORK_MAX_REASSEMBLIES, /* 1024 */
	TCAP_A_NETWORK_JUNK_RATE,	/* replies to junk a second; 1000 */
	TCAP_A_NETWORK_GUARD_TIMER,	/* 0 is none; 600,000 */
	TCAP_A_NETWORK_INVOKE_TIMER,	/* 30,000 */
	TCAP_A_NETWORK_REJECT_TIMER,	/* 10,000 */
	TCAP_A_NETWORK_REASSEMBLY_TIMER, /* 10,000 */
	TCAP_A_NETWORK_AUDIT_TIMER,	/* between DAUDs and SSTs; 10,000 */
	TCAP_A_NETWORK_CONGESTION_TIMER, /* life of an SCON or SSC; 5,000 */
	TCAP_A_NETWORK_SCCP_MESSAGE,	/* enum tcap_sccp_message; UDT */
	TCAP_A_NETWORK_HOP_COUNTER,	/* 1 to 15; 15 */
	TCAP_A_NETWORK_RELAY,		/* 0 or 1; 0 */
	TCAP_A_NETWORK_REPLY_TO_OPC,	/* 0 or 1; 0 */
	TCAP_A_NETWORK_OPAQUE_USER_INFO, /* 0 or 1; 0 */
	TCAP_A_NETWORK_PEER_CHECK,	/* enum tcap_peer_check; off */
	TCAP_A_NETWORK_SOCKETS,		/* state */
	TCAP_A_NETWORK_DIALOGUES,	/* state */
	TCAP_A_NETWORK_REASSEMBLIES,	/* state */
	TCAP_A_NETWORK_SLS_BIT,		/* 0 to 7: chooses among routes; 1 */
	TCAP_A_NETWORK_LOOSE_PORTION,	/* 0 or 1; 0 */
	TCAP_A_NETWORK_LOOSE_PERMISSION, /* 0 or 1; 0 */
	TCAP_A_NETWORK_LOOSE_ERROR_CODE, /* 0 or 1; 0 */
	TCAP_A_NETWORK_LOOSE_UNI,	/* 0 or 1; 0 */
	TCAP_A_NETWORK_INVOKE_ANSWERS,	/* 0 or 1; 0 */
	TCAP_A_NETWORK_REFUSAL,		/* state, string: a counter that is rising */
	TCAP_A_NETWORK_STRANGER,	/* state, string: the last unknown peer */

	__TCAP_A_NETWORK_CNT,
	TCAP_A_NETWORK_MAX = __TCAP_A_NETWORK_CNT - 1
};

enum tcap_link_role {
	TCAP_ROLE_ASP,		/* sends ASP Up and ASP Active */
	TCAP_ROLE_SGP,		/* awaits them */
	TCAP_ROLE_IPSP,		/* single exchange: the connecting end sends */
	TCAP_ROLE_IPSP_DOUBLE,	/* both ends send */
};

enum tcap_link_state {
	TCAP_LINK_CLOSED,	/* disabled, or waiting to connect again */
	TCAP_LINK_CONNECTING,
	TCAP_LINK_LISTENING,
	TCAP_LINK_ASP_DOWN,	/* the association is up */
	TCAP_LINK_INACTIVE,
	TCAP_LINK_ACTIVE,
};

enum tcap_path_state {
	TCAP_PATH_ACTIVE,
	TCAP_PATH_UNCONFIRMED,	/* the peer has only named the address */
	TCAP_PATH_FAILING,	/* the last try got no answer */
	TCAP_PATH_INACTIVE,
};

enum tcap_path_attr {
	TCAP_A_PATH_ADDR = 1,
	TCAP_A_PATH_STATE,		/* enum tcap_path_state */
	TCAP_A_PATH_RTT,		/* smoothed */

	__TCAP_A_PATH_CNT,
	TCAP_A_PATH_MAX = __TCAP_A_PATH_CNT - 1
};

/*
 * A change to a setting marked "restart" ends the association. Addresses are
 * 16 octets of IPv6, with IPv4 mapped (::ffff:a.b.c.d).
 */
enum tcap_link_attr {
	TCAP_A_LINK_NAME = 1,		/* key, string */
	TCAP_A_LINK_NETWORK,		/* fixed, string */
	TCAP_A_LINK_LISTEN,		/* restart, 0 or 1; 0 */
	TCAP_A_LINK_ROLE,		/* restart; SGP if it listens, else ASP */
	TCAP_A_LINK_LOCAL_ADDR,		/* restart, list; any, also written :: */
	TCAP_A_LINK_LOCAL_PORT,		/* restart; 2905 if it listens, else 0 */
	TCAP_A_LINK_REMOTE_ADDR,	/* restart, list, required */
	TCAP_A_LINK_REMOTE_PORT,	/* restart; 0 (any) if it listens, else 2905 */
	TCAP_A_LINK_DISABLED,		/* restart, 0 or 1; 0 */
	TCAP_A_LINK_ASP_ID,		/* restart, optional; ours, sent in ASP Up */
	TCAP_A_LINK_PEER_ASP_ID,	/* restart, optional; demanded in ASP Up */
	TCAP_A_LINK_STREAMS,		/* restart, 2 to 257; 17 */
	TCAP_A_LINK_SNDBUF,		/* restart, octets; 2 MiB */
	TCAP_A_LINK_RCVBUF,		/* restart, octets; 2 MiB */
	TCAP_A_LINK_RTO_INITIAL,	/* restart; 1000 */
	TCAP_A_LINK_RTO_MIN,		/* restart; 400 */
	TCAP_A_LINK_RTO_MAX,		/* restart; 2000 */
	TCAP_A_LINK_SACK_DELAY,		/* restart, 1 to 500; 100 */
	TCAP_A_LINK_PATH_HEARTBEAT,	/* restart, SCTP's; 5000 */
	TCAP_A_LINK_PATH_RETRIES,	/* restart; 4 */
	TCAP_A_LINK_ASSOC_RETRIES,	/* restart; 10 */
	TCAP_A_LINK_HEARTBEAT,		/* M3UA's, 0 is none; 30,000 */
	TCAP_A_LINK_ACK_TIMER,		/* 2000 */
	TCAP_A_LINK_RECONNECT_MIN,	/* 100 */
	TCAP_A_LINK_RECONNECT_MAX,	/* 5000 */
	TCAP_A_LINK_STATE,		/* state, enum tcap_link_state */
	TCAP_A_LINK_STATE_AGE,		/* state, seconds */
	TCAP_A_LINK_REASON,		/* state, string: why it is not active */
	TCAP_A_LINK_OUT_STREAMS,	/* state */
	TCAP_A_LINK_QUEUED,		/* state, octets that SCTP has not taken */
	TCAP_A_LINK_DSCP,		/* restart, 0 to 63; 0 */
	TCAP_A_LINK_DEVICE,		/* restart, string; "", any */
	TCAP_A_LINK_DRAIN_TIMER,	/* for a planned end, up to 60,000; 5000 */
	TCAP_A_LINK_SILENCE_TIMER,	/* optional, 0 is none; 4000 with SCTP's defaults */
	TCAP_A_LINK_REFUSAL,		/* state, string: what either end is refusing */
	TCAP_A_LINK_PATH,		/* state, list of nests */
	TCAP_A_LINK_PATHS_DOWN,		/* state */

	__TCAP_A_LINK_CNT,
	TCAP_A_LINK_MAX = __TCAP_A_LINK_CNT - 1
};

/* RFC 4666 3.7.1, and 0 to name no mode, accept any, and share load. */
enum tcap_traffic_mode {
	TCAP_MODE_ANY,
	TCAP_MODE_OVERRIDE,
	TCAP_MODE_LOADSHARE,
	TCAP_MODE_BROADCAST,
};

enum tcap_as_state {
	TCAP_AS_DOWN,
	TCAP_AS_INACTIVE,
	TCAP_AS_PENDING,
	TCAP_AS_ACTIVE,
};

/* Why a server does not ask to be active. */
enum tcap_as_waiting {
	TCAP_WAITING_NO,
	TCAP_WAITING_STANDBY,		/* until the gateway has no active ASP */
	TCAP_WAITING_LISTENER,		/* until one of its subsystems has a listener */
};

/* A change to a setting marked "restart" activates the server's links anew. */
enum tcap_as_attr {
	TCAP_A_AS_NAME = 1,		/* key, string */
	TCAP_A_AS_NETWORK,		/* fixed, string; that of the first link */
	TCAP_A_AS_LINK,			/* list of strings; "" alone is no link */
	TCAP_A_AS_MODE,			/* restart, enum tcap_traffic_mode; any */
	TCAP_A_AS_CONTEXT,		/* restart, optional; routing context */
	TCAP_A_AS_PEER_CONTEXT,		/* restart, optional; double exchange */
	TCAP_A_AS_APPEARANCE,		/* restart, optional */
	TCAP_A_AS_REGISTER,		/* restart, 0 or 1; 0 */
	TCAP_A_AS_RECOVERY_TIMER,	/* 0 is none; 2000 */
	TCAP_A_AS_RECOVERY_QUEUE,	/* messages; 1024 */
	TCAP_A_AS_STATE,		/* state, enum tcap_as_state */
	TCAP_A_AS_ACTIVE_LINK,		/* state, list of strings */
	TCAP_A_AS_QUEUED,		/* state, messages */
	TCAP_A_AS_SSN,			/* list: active only with a listener on one */
	TCAP_A_AS_STANDBY,		/* 0 or 1; 0 */
	TCAP_A_AS_WAITING,		/* state, enum tcap_as_waiting */

	__TCAP_A_AS_CNT,
	TCAP_A_AS_MAX = __TCAP_A_AS_CNT - 1
};

enum tcap_route_attr {
	TCAP_A_ROUTE_NETWORK = 1,	/* string; that of the server */
	TCAP_A_ROUTE_PC,		/* key, required */
	TCAP_A_ROUTE_WILDCARD,		/* key, low bits ignored, 24 is all; 0 */
	TCAP_A_ROUTE_AS,		/* key, required, string */
	TCAP_A_ROUTE_PRIORITY,		/* 0 to 255, lowest first; 0 */
	TCAP_A_ROUTE_CONCERNED,		/* 0 or 1: gets our SSA and SSP; 0 */
	TCAP_A_ROUTE_STATUS,		/* state, enum tcap_status */
	TCAP_A_ROUTE_FROM,		/* optional; only for this point code of ours */

	__TCAP_A_ROUTE_CNT,
	TCAP_A_ROUTE_MAX = __TCAP_A_ROUTE_CNT - 1
};

/* A selector that is not set matches any title. */
enum tcap_gtt_attr {
	TCAP_A_GTT_NETWORK = 1,		/* key, string */
	TCAP_A_GTT_PREFIX,		/* key, string of digits; "", any */
	TCAP_A_GTT_TT,			/* key, optional */
	TCAP_A_GTT_NP,			/* key, optional */
	TCAP_A_GTT_NAI,			/* key, optional */
	TCAP_A_GTT_TARGET,		/* list of nests, required */
	TCAP_A_GTT_STRIP,		/* leading digits to remove; 0 */
	TCAP_A_GTT_PREPEND,		/* string of digits; "" */
	TCAP_A_GTT_NEW_TT,		/* optional */
	TCAP_A_GTT_NEW_NP,		/* optional */
	TCAP_A_GTT_NEW_NAI,		/* optional */
	TCAP_A_GTT_MAX_DIGITS,		/* optional, 1 to 32; cuts the result */

	__TCAP_A_GTT_CNT,
	TCAP_A_GTT_MAX = __TCAP_A_GTT_CNT - 1
};

/* The reachable targets of the lowest priority share the load. */
enum tcap_target_attr {
	TCAP_A_TARGET_PC = 1,		/* required */
	TCAP_A_TARGET_SSN,		/* 0 keeps the address's own; 0 */
	TCAP_A_TARGET_ROUTE_SSN,	/* 0 or 1: the translation is final; 0 */
	TCAP_A_TARGET_PRIORITY,		/* 0 to 255; 0 */

	__TCAP_A_TARGET_CNT,
	TCAP_A_TARGET_MAX = __TCAP_A_TARGET_CNT - 1
};

/* Who may bind a subsystem without CAP_NET_BIND_SERVICE. */
enum tcap_ssn_attr {
	TCAP_A_SSN_NETWORK = 1,		/* key, string */
	TCAP_A_SSN_NUMBER,		/* key, required, 2 to 255 */
	TCAP_A_SSN_UID,			/* optional */
	TCAP_A_SSN_GID,			/* optional */

	__TCAP_A_SSN_CNT,
	TCAP_A_SSN_MAX = __TCAP_A_SSN_CNT - 1
};

enum tcap_screen_action {
	TCAP_ACTION_ALLOW,
	TCAP_ACTION_DROP,
	TCAP_ACTION_ABORT,
	TCAP_ACTION_RETURN,
	TCAP_ACTION_LIMIT,	/* drops what is over the rate; the rest goes on */
	TCAP_ACTION_COUNT,	/* goes on to the next rule */
	TCAP_ACTION_STEER,	/* allows a new dialogue, and says where it goes */
};

enum tcap_screen_type {
	TCAP_TYPE_UNI,
	TCAP_TYPE_BEGIN,
	TCAP_TYPE_CONTINUE,
	TCAP_TYPE_END,
	TCAP_TYPE_ABORT,
	TCAP_TYPE_RETURNED,	/* by SCCP, whatever is in it */
};

/*
 * A rule of screening. It matches if each list has a value of the message's, and
 * no NOT list has. Documentation/gateway.rst has the details.
 *
 * A change to a network's rules or prefixes takes effect by itself, unless it
 * names a transaction. SCREEN_BEGIN starts one under a number of the caller's
 * choice, and SCREEN_COMMIT makes all its changes at once. A change that fails
 * ends it, and so does any outside it, or another SCREEN_BEGIN. What names it
 * afterwards gets ESTALE.
 */
enum tcap_screen_attr {
	TCAP_A_SCREEN_NETWORK = 1,	/* key, string */
	TCAP_A_SCREEN_TRANSACTION,	/* not 0 */
	TCAP_A_SCREEN_NUMBER,		/* key, required, not 0; the lowest is first */
	TCAP_A_SCREEN_ACTION,		/* required, enum tcap_screen_action */
	TCAP_A_SCREEN_AS,		/* list of strings: the server that it came from */
	TCAP_A_SCREEN_NOT_AS,		/* list of strings */
	TCAP_A_SCREEN_OPC,		/* list */
	TCAP_A_SCREEN_NOT_OPC,		/* list */
	TCAP_A_SCREEN_CALLING,		/* list of strings: digits, or "@" and a set */
	TCAP_A_SCREEN_NOT_CALLING,	/* list of strings */
	TCAP_A_SCREEN_CALLED,		/* list of strings, likewise */
	TCAP_A_SCREEN_NOT_CALLED,	/* list of strings */
	TCAP_A_SCREEN_SSN,		/* list: the called one, after translation */
	TCAP_A_SCREEN_NOT_SSN,		/* list */
	TCAP_A_SCREEN_CALLING_SSN,	/* list */
	TCAP_A_SCREEN_NOT_CALLING_SSN,	/* list */
	TCAP_A_SCREEN_TYPE,		/* list, enum tcap_screen_type */
	TCAP_A_SCREEN_NOT_TYPE,		/* list, enum tcap_screen_type */
	TCAP_A_SCREEN_CONTEXT,		/* list of struct tcap_code, each with its OID */
	TCAP_A_SCREEN_NOT_CONTEXT,	/* list of struct tcap_code */
	TCAP_A_SCREEN_OPERATION,	/* list of struct tcap_code, likewise */
	TCAP_A_SCREEN_NOT_OPERATION,	/* list of struct tcap_code */
	TCAP_A_SCREEN_UNJUDGED,		/* 0 or 1: only for what cannot be judged; 0 */
	TCAP_A_SCREEN_RATE,		/* for LIMIT: operations a second; 0 */
	TCAP_A_SCREEN_BURST,		/* for LIMIT; 0, a second's worth */
	TCAP_A_SCREEN_TO_PC,		/* for STEER, optional */
	TCAP_A_SCREEN_APPLICATION,	/* for STEER, string; "" */
	TCAP_A_SCREEN_MATCHED,		/* state, u64: messages */
	TCAP_A_SCREEN_REFUSED,		/* state, u64 */
	TCAP_A_SCREEN_PAD,

	__TCAP_A_SCREEN_CNT,
	TCAP_A_SCREEN_MAX = __TCAP_A_SCREEN_CNT - 1
};

/* A member of a set. A set exists while it has one, which it must while a rule names it. */
enum tcap_prefix_attr {
	TCAP_A_PREFIX_NETWORK = 1,	/* key, string */
	TCAP_A_PREFIX_TRANSACTION,	/* as for a rule */
	TCAP_A_PREFIX_DIGITS,		/* key, required, string */
	TCAP_A_PREFIX_SET,		/* key, required, string */

	__TCAP_A_PREFIX_CNT,
	TCAP_A_PREFIX_MAX = __TCAP_A_PREFIX_CNT - 1
};

enum tcap_socket_attr {
	TCAP_A_SOCKET_NETWORK = 1,	/* string */
	TCAP_A_SOCKET_ID,		/* counts up in the namespace */
	TCAP_A_SOCKET_INODE,
	TCAP_A_SOCKET_UID,
	TCAP_A_SOCKET_ADDR,		/* struct tcap_addr */
	TCAP_A_SOCKET_LISTENING,	/* 0 or 1 */
	TCAP_A_SOCKET_CONGESTED,	/* 0 or 1 */
	TCAP_A_SOCKET_DIALOGUES,
	TCAP_A_SOCKET_QUEUED,		/* octets of unread events */
	TCAP_A_SOCKET_RCVBUF,
	TCAP_A_SOCKET_UNSETTLED,	/* events that were read; see TCAP_RESTART */
	TCAP_A_SOCKET_AWAY,		/* 0 or 1: out of service, for nobody reads it */
	TCAP_A_SOCKET_APPLICATION,	/* string; see TCAP_APPLICATION */

	__TCAP_A_SOCKET_CNT,
	TCAP_A_SOCKET_MAX = __TCAP_A_SOCKET_CNT - 1
};

enum tcap_dialogue_state {
	TCAP_STATE_IDLE,
	TCAP_STATE_INIT_SENT,
	TCAP_STATE_INIT_RECEIVED,
	TCAP_STATE_ACTIVE,
};

enum tcap_dialogue_attr {
	TCAP_A_DIALOGUE_NETWORK = 1,	/* string */
	TCAP_A_DIALOGUE_SOCKET,		/* key, TCAP_A_SOCKET_ID */
	TCAP_A_DIALOGUE_HANDLE,		/* key, u64 */
	TCAP_A_DIALOGUE_PAD,
	TCAP_A_DIALOGUE_STATE,		/* enum tcap_dialogue_state */
	TCAP_A_DIALOGUE_LOCAL_TID,	/* absent until a message has carried it */
	TCAP_A_DIALOGUE_PEER_TID,	/* 1 to 4 octets */
	TCAP_A_DIALOGUE_LOCAL_ADDR,	/* struct tcap_addr */
	TCAP_A_DIALOGUE_PEER_ADDR,	/* struct tcap_addr */
	TCAP_A_DIALOGUE_CONTEXT_OID,	/* contents octets */
	TCAP_A_DIALOGUE_CONTEXT_INTEGER, /* s32 */
	TCAP_A_DIALOGUE_IDLE,		/* time since its last message */
	TCAP_A_DIALOGUE_INVOCATION,	/* list of nests */
	TCAP_A_DIALOGUE_REJECTS,	/* stored for the next message */

	__TCAP_A_DIALOGUE_CNT,
	TCAP_A_DIALOGUE_MAX = __TCAP_A_DIALOGUE_CNT - 1
};

enum tcap_invocation_state {
	TCAP_INVOCATION_IDLE,
	TCAP_INVOCATION_SENT,
	TCAP_INVOCATION_WAIT_REJECT,
};

enum tcap_invocation_attr {
	TCAP_A_INVOCATION_ID = 1,	/* s32 */
	TCAP_A_INVOCATION_CLASS,
	TCAP_A_INVOCATION_STATE,	/* enum tcap_invocation_state */
	TCAP_A_INVOCATION_REMAINING,

	__TCAP_A_INVOCATION_CNT,
	TCAP_A_INVOCATION_MAX = __TCAP_A_INVOCATION_CNT - 1
};

/* One message for each network, and one for each of its links. */
enum tcap_stats_attr {
	TCAP_A_STATS_NETWORK = 1,	/* string */
	TCAP_A_STATS_LINK,		/* string */
	TCAP_A_STATS_COUNTER,		/* list of nests */

	__TCAP_A_STATS_CNT,
	TCAP_A_STATS_MAX = __TCAP_A_STATS_CNT - 1
};

enum tcap_counter_attr {
	TCAP_A_COUNTER_NAME = 1,	/* string; names are never withdrawn */
	TCAP_A_COUNTER_VALUE,		/* u64 */
	TCAP_A_COUNTER_PAD,

	__TCAP_A_COUNTER_CNT,
	TCAP_A_COUNTER_MAX = __TCAP_A_COUNTER_CNT - 1
};

/* The fields of struct tcap_rec_status. */
enum tcap_status_attr {
	TCAP_A_STATUS_NETWORK = 1,	/* string */
	TCAP_A_STATUS_AS,		/* string; in a dump, who reported it */
	TCAP_A_STATUS_PC,
	TCAP_A_STATUS_WILDCARD,
	TCAP_A_STATUS_SSN,
	TCAP_A_STATUS_STATUS,
	TCAP_A_STATUS_LEVEL,

	__TCAP_A_STATUS_CNT,
	TCAP_A_STATUS_MAX = __TCAP_A_STATUS_CNT - 1
};

#endif /* _UAPI_LINUX_TCAP_NETLINK_H */
