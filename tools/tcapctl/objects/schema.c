// SPDX-License-Identifier: GPL-2.0
/*
 * The defaults and ranges repeat the module's, so that a file can be judged before
 * any change. selftests/tools/ranges.c holds the two together.
 */
#include "schema.h"

#define NAME_FLAGS	(FIELD_KEY | FIELD_LEADING | FIELD_REQUIRED)
#define DETAIL		(FIELD_STATE | FIELD_DETAIL)
#define M3UA_PORT	2905

const char *const variant_words[] = { "itu", "ansi", NULL };
const char *const link_state_words[] = {
	"closed", "connecting", "listening", "asp-down", "inactive", "active", NULL
};

const char *const as_state_words[] = { "down", "inactive", "pending", "active", NULL };
const char *const status_words[] = { "available", "restricted", "unavailable", "congestion", NULL };
const char *const action_words[] = {
	"allow", "drop", "abort", "return", "limit", "count", "steer", NULL
};

static const struct field network_fields[] = {
	{ "name", TCAP_A_NETWORK_NAME, &type_name, "what sockets bind to", NAME_FLAGS },
	{ "variant", TCAP_A_NETWORK_VARIANT, &type_word, "TCAP of Q.773 or of T1.114",
	  FIELD_FIXED, .words = variant_words },
	{ "sccp-layout", TCAP_A_NETWORK_SCCP_LAYOUT, &type_word, "of addresses (as variant)",
	  FIELD_FIXED | FIELD_DERIVED, .words = variant_words },
	{ "pc-format", TCAP_A_NETWORK_PC_FORMAT, &type_word,
	  "14, 24, 24 or 16 bits (as sccp-layout)", FIELD_FIXED | FIELD_DERIVED,
	  .words = pc_format_words },
	{ "point-code", TCAP_A_NETWORK_POINT_CODE, &type_pc, "our own; the first is the default",
	  FIELD_REQUIRED, .list = TCAP_POINT_CODES_MAX },
	{ "service-pc", TCAP_A_NETWORK_SERVICE_PC, &type_pc, "one shared with other nodes",
	  FIELD_OPTIONAL },
	{ "indicator", TCAP_A_NETWORK_INDICATOR, &type_word, "network indicator, also 0 to 3",
	  .preset = 2, .max = 3,
	  .words = WORDS("international", "international-spare", "national", "national-spare") },
	{ "tid-min", TCAP_A_NETWORK_TID_MIN, &type_number, "lowest transaction ID", FIELD_FIXED },
	{ "tid-max", TCAP_A_NETWORK_TID_MAX, &type_number, "highest transaction ID", FIELD_FIXED,
	  UINT32_MAX },
	{ "max-dialogues", TCAP_A_NETWORK_MAX_DIALOGUES, &type_number, "open at once",
	  .preset = 4000000, 1, 1000000000 },
	{ "socket-dialogues", TCAP_A_NETWORK_SOCKET_DIALOGUES, &type_number,
	  "open at once on one socket", .preset = 2000000, 1, 100000000 },
	{ "max-invocations", TCAP_A_NETWORK_MAX_INVOCATIONS, &type_number, "in one dialogue",
	  .preset = 256, 1, 256 },
	{ "max-reassemblies", TCAP_A_NETWORK_MAX_REASSEMBLIES, &type_number,
	  "segmented messages under way", .preset = 1024, 0, 65536 },
	{ "junk-rate", TCAP_A_NETWORK_JUNK_RATE, &type_number, "replies to junk a second",
	  .preset = 1000, 0, 1000000 },
	{ "guard-timer", TCAP_A_NETWORK_GUARD_TIMER, &type_time,
	  "aborts a silent dialogue; 0 never", .preset = 600000 },
	{ "invoke-timer", TCAP_A_NETWORK_INVOKE_TIMER, &type_time, "for invokes that give none",
	  .preset = 30000, 1 },
	{ "reject-timer", TCAP_A_NETWORK_REJECT_TIMER, &type_time, "time to reject an outcome",
	  .preset = 10000 },
	{ "reassembly-timer", TCAP_A_NETWORK_REASSEMBLY_TIMER, &type_time,
	  "time for all segments to come", .preset = 10000, 1 },
	{ "audit-timer", TCAP_A_NETWORK_AUDIT_TIMER, &type_time, "between DAUDs and SSTs",
	  .preset = 10000, 10 },
	{ "congestion-timer", TCAP_A_NETWORK_CONGESTION_TIMER, &type_time,
	  "life of an SCON or SSC", .preset = 5000, 1 },
	{ "sccp-message", TCAP_A_NETWORK_SCCP_MESSAGE, &type_word, "what SCCP sends",
	  .words = WORDS("udt", "xudt", "ludt") },
	{ "hop-counter", TCAP_A_NETWORK_HOP_COUNTER, &type_number, "in XUDT and LUDT",
	  .preset = 15, 1, 15 },
	{ "relay", TCAP_A_NETWORK_RELAY, &type_flag, "pass on what translates elsewhere" },
	{ "reply-to-opc", TCAP_A_NETWORK_REPLY_TO_OPC, &type_flag, "answer without translating" },
	{ "opaque-user-info", TCAP_A_NETWORK_OPAQUE_USER_INFO, &type_flag,
	  "deliver faulty user information" },
	{ "peer-check", TCAP_A_NETWORK_PEER_CHECK, &type_word, "tie a dialogue to its peer",
	  .words = WORDS("off", "established", "strict") },
	{ "sls-bit", TCAP_A_NETWORK_SLS_BIT, &type_number, "the one that chooses among routes",
	  .preset = 1, 0, 7 },
	{ "loose-portion", TCAP_A_NETWORK_LOOSE_PORTION, &type_flag,
	  "accept a missing or surplus dialogue portion" },
	{ "loose-permission", TCAP_A_NETWORK_LOOSE_PERMISSION, &type_flag,
	  "ANSI: end without permission" },
	{ "loose-error-code", TCAP_A_NETWORK_LOOSE_ERROR_CODE, &type_flag,
	  "ANSI: accept a constructed error code" },
	{ "loose-uni", TCAP_A_NETWORK_LOOSE_UNI, &type_flag,
	  "ANSI: deliver outcomes in a Unidirectional" },
	{ "invoke-answers", TCAP_A_NETWORK_INVOKE_ANSWERS, &type_flag,
	  "ANSI: a correlated Invoke ends ours" },
	{ "sockets", TCAP_A_NETWORK_SOCKETS, &type_number, "bound", FIELD_STATE },
	{ "dialogues", TCAP_A_NETWORK_DIALOGUES, &type_number, "open", FIELD_STATE },
	{ "reassemblies", TCAP_A_NETWORK_REASSEMBLIES, &type_number, "under way", DETAIL },
	{ "refusal", TCAP_A_NETWORK_REFUSAL, &type_text, "a counter of refusals that is rising",
	  DETAIL },
	{ "stranger", TCAP_A_NETWORK_STRANGER, &type_text, "the last peer that no link expects",
	  DETAIL },
	{}
};

static uint32_t network_derive(struct attrs attrs, int attr)
{
	uint32_t variant = attrs_number(attrs, TCAP_A_NETWORK_VARIANT, TCAP_VARIANT_ITU);

	if (attr == TCAP_A_NETWORK_SCCP_LAYOUT)
		return variant;
	return attrs_number(attrs, TCAP_A_NETWORK_SCCP_LAYOUT, variant) == TCAP_VARIANT_ANSI ?
	       TCAP_PC_ANSI : TCAP_PC_ITU;
}

static const struct field path_fields[] = {
	{ "remote", TCAP_A_PATH_ADDR, &type_ip, "the peer's address", FIELD_STATE | FIELD_LEADING },
	{ "state", TCAP_A_PATH_STATE, &type_word, "as SCTP sees it", FIELD_STATE,
	  .words = WORDS("active", "unconfirmed", "failing", "inactive") },
	{ "rtt", TCAP_A_PATH_RTT, &type_age, "smoothed round-trip time", FIELD_STATE },
	{}
};

static const struct field link_fields[] = {
	{ "name", TCAP_A_LINK_NAME, &type_name, "unique in the namespace", NAME_FLAGS },
	{ "network", TCAP_A_LINK_NETWORK, &type_name, "needed if there are several", FIELD_FIXED },
	{ "listen", TCAP_A_LINK_LISTEN, &type_flag, "wait for the peer to connect", FIELD_RESTART },
	{ "role", TCAP_A_LINK_ROLE, &type_word, "in M3UA (asp; sgp with listen)",
	  FIELD_RESTART | FIELD_DERIVED, .words = WORDS("asp", "sgp", "ipsp", "ipsp-double") },
	{ "local", TCAP_A_LINK_LOCAL_ADDR, &type_ip, "our addresses (any)", FIELD_RESTART,
	  .list = TCAP_LINK_ADDRS_MAX },
	{ "local-port", TCAP_A_LINK_LOCAL_PORT, &type_number, "0 is any (0; 2905 with listen)",
	  FIELD_RESTART | FIELD_DERIVED, .max = UINT16_MAX },
	{ "remote", TCAP_A_LINK_REMOTE_ADDR, &type_ip, "the peer's addresses",
	  FIELD_RESTART | FIELD_REQUIRED, .list = TCAP_LINK_ADDRS_MAX },
	{ "remote-port", TCAP_A_LINK_REMOTE_PORT, &type_number, "0 is any (2905; 0 with listen)",
	  FIELD_RESTART | FIELD_DERIVED, .max = UINT16_MAX },
	{ "disabled", TCAP_A_LINK_DISABLED, &type_flag, "keep it closed", FIELD_RESTART },
	{ "asp-id", TCAP_A_LINK_ASP_ID, &type_number, "ours, sent in ASP Up",
	  FIELD_RESTART | FIELD_OPTIONAL },
	{ "peer-asp-id", TCAP_A_LINK_PEER_ASP_ID, &type_number, "demanded in ASP Up",
	  FIELD_RESTART | FIELD_OPTIONAL },
	{ "streams", TCAP_A_LINK_STREAMS, &type_number, "SCTP streams", FIELD_RESTART, 17, 2, 257 },
	{ "sndbuf", TCAP_A_LINK_SNDBUF, &type_size, "SCTP's send buffer", FIELD_RESTART,
	  2 << 20, 16 << 10, 1 << 30 },
	{ "rcvbuf", TCAP_A_LINK_RCVBUF, &type_size, "SCTP's receive buffer", FIELD_RESTART,
	  2 << 20, 16 << 10, 1 << 30 },
	{ "rto-initial", TCAP_A_LINK_RTO_INITIAL, &type_time, "first retransmission timeout",
	  FIELD_RESTART, 1000, 1 },
	{ "rto-min", TCAP_A_LINK_RTO_MIN, &type_time, "the shortest", FIELD_RESTART, 400, 1 },
	{ "rto-max", TCAP_A_LINK_RTO_MAX, &type_time, "the longest", FIELD_RESTART, 2000, 1,
	  UINT16_MAX },
	{ "sack-delay", TCAP_A_LINK_SACK_DELAY, &type_time, "before SCTP acknowledges",
	  FIELD_RESTART, 100, 1, 500 },
	{ "path-heartbeat", TCAP_A_LINK_PATH_HEARTBEAT, &type_time, "SCTP's heartbeat",
	  FIELD_RESTART, 5000 },
	{ "path-retries", TCAP_A_LINK_PATH_RETRIES, &type_number, "before a path fails",
	  FIELD_RESTART, 4, 1, UINT16_MAX },
	{ "assoc-retries", TCAP_A_LINK_ASSOC_RETRIES, &type_number, "before the association fails",
	  FIELD_RESTART, 10, 1, UINT16_MAX },
	{ "heartbeat", TCAP_A_LINK_HEARTBEAT, &type_time, "M3UA's; 0 is none", .preset = 30000 },
	{ "ack-timer", TCAP_A_LINK_ACK_TIMER, &type_time, "before M3UA asks again",
	  .preset = 2000, 1 },
	{ "reconnect-min", TCAP_A_LINK_RECONNECT_MIN, &type_time, "first delay before connecting",
	  .preset = 100, 1 },
	{ "reconnect-max", TCAP_A_LINK_RECONNECT_MAX, &type_time, "the longest",
	  .preset = 5000, 1 },
	{ "dscp", TCAP_A_LINK_DSCP, &type_number, "in the IP header", FIELD_RESTART, .max = 63 },
	{ "device", TCAP_A_LINK_DEVICE, &type_device, "use only this interface or VRF",
	  FIELD_RESTART },
	{ "drain-timer", TCAP_A_LINK_DRAIN_TIMER, &type_time, "time for a planned end",
	  .preset = 5000, 0, 60000 },
	{ "silence-timer", TCAP_A_LINK_SILENCE_TIMER, &type_time,
	  "give up a silent peer; 0 never (4s, or 0)", FIELD_OPTIONAL },
	{ "state", TCAP_A_LINK_STATE, &type_word, "of the association and its ASP", FIELD_STATE,
	  .words = link_state_words },
	{ "state-age", TCAP_A_LINK_STATE_AGE, &type_age_seconds, "in that state at least so long",
	  FIELD_STATE },
	{ "reason", TCAP_A_LINK_REASON, &type_text, "why it is not active", DETAIL },
	{ "out-streams", TCAP_A_LINK_OUT_STREAMS, &type_number, "as negotiated", DETAIL },
	{ "queued", TCAP_A_LINK_QUEUED, &type_number, "octets that SCTP has not taken", DETAIL },
	{ "refusal", TCAP_A_LINK_REFUSAL, &type_text, "what either end is refusing", DETAIL },
	{ "paths-down", TCAP_A_LINK_PATHS_DOWN, &type_number, "those that do not answer", DETAIL },
	{ "path", TCAP_A_LINK_PATH, NULL, "one to the peer", DETAIL, .list = TCAP_LINK_ADDRS_MAX,
	  .nest = path_fields },
	{}
};

static uint32_t link_derive(struct attrs attrs, int attr)
{
	bool listens = attrs_number(attrs, TCAP_A_LINK_LISTEN, 0);

	if (attr == TCAP_A_LINK_ROLE)
		return listens ? TCAP_ROLE_SGP : TCAP_ROLE_ASP;
	return listens == (attr == TCAP_A_LINK_LOCAL_PORT) ? M3UA_PORT : 0;
}

static const struct field as_fields[] = {
	{ "name", TCAP_A_AS_NAME, &type_name, "unique in the namespace", NAME_FLAGS },
	{ "network", TCAP_A_AS_NETWORK, &type_name, "(that of the first link)", FIELD_FIXED },
	{ "link", TCAP_A_AS_LINK, &type_name, "its links, or none", FIELD_UNORDERED,
	  .list = TCAP_AS_LINKS_MAX },
	{ "mode", TCAP_A_AS_MODE, &type_word, "traffic mode", FIELD_RESTART,
	  .words = WORDS("any", "override", "loadshare", "broadcast") },
	{ "context", TCAP_A_AS_CONTEXT, &type_number, "routing context",
	  FIELD_RESTART | FIELD_OPTIONAL },
	{ "peer-context", TCAP_A_AS_PEER_CONTEXT, &type_number, "the peer's, in double exchange",
	  FIELD_RESTART | FIELD_OPTIONAL },
	{ "appearance", TCAP_A_AS_APPEARANCE, &type_number, "network appearance",
	  FIELD_RESTART | FIELD_OPTIONAL },
	{ "register", TCAP_A_AS_REGISTER, &type_flag, "register a routing key", FIELD_RESTART },
	{ "recovery-timer", TCAP_A_AS_RECOVERY_TIMER, &type_time, "wait for a link; 0 does not",
	  .preset = 2000 },
	{ "recovery-queue", TCAP_A_AS_RECOVERY_QUEUE, &type_number, "messages kept meanwhile",
	  .preset = 1024, 0, 65536 },
	{ "ssn", TCAP_A_AS_SSN, &type_number, "be active only while one has a listener",
	  FIELD_OPTIONAL, .min = 2, 255, TCAP_AS_SSNS_MAX },
	{ "standby", TCAP_A_AS_STANDBY, &type_flag, "be active only if no other host is" },
	{ "state", TCAP_A_AS_STATE, &type_word, "of the server", FIELD_STATE,
	  .words = as_state_words },
	{ "active-link", TCAP_A_AS_ACTIVE_LINK, &type_name, "those that carry traffic", FIELD_STATE,
	  .list = TCAP_AS_LINKS_MAX },
	{ "queued", TCAP_A_AS_QUEUED, &type_number, "messages that await a link", DETAIL },
	{ "waiting", TCAP_A_AS_WAITING, &type_word, "why it does not ask for traffic", DETAIL,
	  .words = WORDS("no", "standby", "listener") },
	{}
};

static const struct field route_fields[] = {
	{ "pc", TCAP_A_ROUTE_PC, &type_pc, "the destination, or default", NAME_FLAGS },
	{ "wildcard", TCAP_A_ROUTE_WILDCARD, &type_number, "how many low bits do not matter",
	  FIELD_KEY, .max = WILDCARD_ALL },
	{ "as", TCAP_A_ROUTE_AS, &type_name, "the server to send to", FIELD_KEY | FIELD_REQUIRED },
	{ "network", TCAP_A_ROUTE_NETWORK, &type_name, "(that of the server)", FIELD_KEY },
	{ "priority", TCAP_A_ROUTE_PRIORITY, &type_number, "the lowest is preferred", .max = 255 },
	{ "concerned", TCAP_A_ROUTE_CONCERNED, &type_flag, "send it our SSA and SSP" },
	{ "from", TCAP_A_ROUTE_FROM, &type_pc, "only for this point code of ours", FIELD_OPTIONAL },
	{ "status", TCAP_A_ROUTE_STATUS, &type_word, "by this route", FIELD_STATE,
	  .words = status_words },
	{}
};

static const struct field target_fields[] = {
	{ "pc", TCAP_A_TARGET_PC, &type_pc, "where to send", FIELD_LEADING | FIELD_REQUIRED },
	{ "ssn", TCAP_A_TARGET_SSN, &type_number, "0 keeps the address's own", .max = 255 },
	{ "route-ssn", TCAP_A_TARGET_ROUTE_SSN, &type_flag, "the translation is final" },
	{ "priority", TCAP_A_TARGET_PRIORITY, &type_number, "the lowest is preferred", .max = 255 },
	{}
};

static const struct field gtt_fields[] = {
	{ "prefix", TCAP_A_GTT_PREFIX, &type_digits, "the longest wins; or default", NAME_FLAGS },
	{ "network", TCAP_A_GTT_NETWORK, &type_name, "needed if there are several", FIELD_KEY },
	{ "tt", TCAP_A_GTT_TT, &type_number, "only this translation type",
	  FIELD_KEY | FIELD_OPTIONAL, .max = 255 },
	{ "np", TCAP_A_GTT_NP, &type_number, "only this numbering plan",
	  FIELD_KEY | FIELD_OPTIONAL, .max = 15 },
	{ "nai", TCAP_A_GTT_NAI, &type_number, "only this nature of address",
	  FIELD_KEY | FIELD_OPTIONAL, .max = 127 },
	{ "target", TCAP_A_GTT_TARGET, NULL, "where to send; repeat for more", FIELD_REQUIRED,
	  .list = TCAP_GTT_TARGETS_MAX, .nest = target_fields },
	{ "strip", TCAP_A_GTT_STRIP, &type_number, "leading digits to remove",
	  .max = TCAP_DIGITS_MAX },
	{ "prepend", TCAP_A_GTT_PREPEND, &type_digits, "digits to put in front" },
	{ "new-tt", TCAP_A_GTT_NEW_TT, &type_number, "new translation type", FIELD_OPTIONAL,
	  .max = 255 },
	{ "new-np", TCAP_A_GTT_NEW_NP, &type_number, "new numbering plan", FIELD_OPTIONAL,
	  .max = 15 },
	{ "new-nai", TCAP_A_GTT_NEW_NAI, &type_number, "new nature of address", FIELD_OPTIONAL,
	  .max = 127 },
	{ "max-digits", TCAP_A_GTT_MAX_DIGITS, &type_number, "cut the result to this length",
	  FIELD_OPTIONAL, .min = 1, TCAP_DIGITS_MAX },
	{}
};

static const struct field ssn_fields[] = {
	{ "number", TCAP_A_SSN_NUMBER, &type_number, "the subsystem", NAME_FLAGS, .min = 2, 255 },
	{ "network", TCAP_A_SSN_NETWORK, &type_name, "needed if there are several", FIELD_KEY },
	{ "uid", TCAP_A_SSN_UID, &type_user, "a user who may bind it", FIELD_OPTIONAL },
	{ "gid", TCAP_A_SSN_GID, &type_group, "a group that may bind it", FIELD_OPTIONAL },
	{}
};

static const struct field prefix_fields[] = {
	{ "digits", TCAP_A_PREFIX_DIGITS, &type_prefix, "how a title starts", NAME_FLAGS },
	{ "set", TCAP_A_PREFIX_SET, &type_name, "that it belongs to", FIELD_KEY | FIELD_REQUIRED },
	{ "network", TCAP_A_PREFIX_NETWORK, &type_name, "needed if there are several", FIELD_KEY },
	{}
};

static const char *const type_words[] = {
	"uni", "begin", "continue", "end", "abort", "returned", NULL
};

#define ANY_OF(name, attr, type, help, ...) \
	{ name, TCAP_A_SCREEN_##attr, type, help, .list = TCAP_RULE_VALUES_MAX, __VA_ARGS__ }
#define NONE_OF(name, attr, type, ...)	ANY_OF(name, NOT_##attr, type, "none of these", __VA_ARGS__)

static const struct field screen_fields[] = {
	{ "number", TCAP_A_SCREEN_NUMBER, &type_number, "the lowest is tried first", NAME_FLAGS,
	  .min = 1, TCAP_UNSET - 1 },
	{ "network", TCAP_A_SCREEN_NETWORK, &type_name, "needed if there are several", FIELD_KEY },
	ANY_OF("as", AS, &type_name, "the server that it came from"),
	NONE_OF("not-as", AS, &type_name),
	ANY_OF("opc", OPC, &type_pc, "in its routing label", .flags = FIELD_OPTIONAL),
	NONE_OF("not-opc", OPC, &type_pc, .flags = FIELD_OPTIONAL),
	ANY_OF("calling", CALLING, &type_title, "how the sender's title starts"),
	NONE_OF("not-calling", CALLING, &type_title),
	ANY_OF("called", CALLED, &type_title, "how the receiver's title starts"),
	NONE_OF("not-called", CALLED, &type_title),
	ANY_OF("ssn", SSN, &type_number, "the receiver's, after translation",
	       .flags = FIELD_OPTIONAL, .max = 255),
	NONE_OF("not-ssn", SSN, &type_number, .flags = FIELD_OPTIONAL, .max = 255),
	ANY_OF("calling-ssn", CALLING_SSN, &type_number, "the sender's",
	       .flags = FIELD_OPTIONAL, .max = 255),
	NONE_OF("not-calling-ssn", CALLING_SSN, &type_number, .flags = FIELD_OPTIONAL, .max = 255),
	ANY_OF("type", TYPE, &type_word, "of the message",
	       .flags = FIELD_OPTIONAL, .words = type_words),
	NONE_OF("not-type", TYPE, &type_word, .flags = FIELD_OPTIONAL, .words = type_words),
	ANY_OF("context", CONTEXT, &type_context_code, "of the dialogue; an OID is a prefix"),
	NONE_OF("not-context", CONTEXT, &type_context_code),
	ANY_OF("operation", OPERATION, &type_operation_code, "of any invoke in it"),
	NONE_OF("not-operation", OPERATION, &type_operation_code),
	{ "unjudged", TCAP_A_SCREEN_UNJUDGED, &type_flag, "only for what cannot be judged" },
	{ "action", TCAP_A_SCREEN_ACTION, &type_word, "or just the word",
	  FIELD_REQUIRED | FIELD_BARE, .words = action_words },
	{ "rate", TCAP_A_SCREEN_RATE, &type_number, "limit: operations a second",
	  .max = TCAP_RATE_MAX },
	{ "burst", TCAP_A_SCREEN_BURST, &type_number, "limit: at once; 0 is a second's worth",
	  .max = TCAP_RATE_MAX },
	{ "to-pc", TCAP_A_SCREEN_TO_PC, &type_pc, "steer: to this point code", FIELD_OPTIONAL },
	{ "application", TCAP_A_SCREEN_APPLICATION, &type_application,
	  "steer: to the listeners of this name" },
	{ "matched", TCAP_A_SCREEN_MATCHED, &type_wide, "messages", FIELD_STATE },
	{ "refused", TCAP_A_SCREEN_REFUSED, &type_wide, "of those, by this rule", FIELD_STATE },
	{}
};

static const struct field socket_fields[] = {
	{ "id", TCAP_A_SOCKET_ID, &type_number, "counts up", FIELD_STATE | FIELD_LEADING },
	{ "network", TCAP_A_SOCKET_NETWORK, &type_name, "that it is bound to", FIELD_STATE },
	{ "local", TCAP_A_SOCKET_ADDR, &type_addr, "the bound address", FIELD_STATE },
	{ "listening", TCAP_A_SOCKET_LISTENING, &type_flag, "takes new dialogues", DETAIL },
	{ "application", TCAP_A_SOCKET_APPLICATION, &type_application, "what rules steer to",
	  DETAIL },
	{ "congested", TCAP_A_SOCKET_CONGESTED, &type_flag, "refuses them for now", DETAIL },
	{ "away", TCAP_A_SOCKET_AWAY, &type_flag, "out of service, for nobody reads it", DETAIL },
	{ "unsettled", TCAP_A_SOCKET_UNSETTLED, &type_number, "events kept for a successor",
	  DETAIL },
	{ "dialogues", TCAP_A_SOCKET_DIALOGUES, &type_number, "open", FIELD_STATE },
	{ "queued", TCAP_A_SOCKET_QUEUED, &type_number, "octets of unread events", FIELD_STATE },
	{ "rcvbuf", TCAP_A_SOCKET_RCVBUF, &type_size, "their limit", FIELD_STATE },
	{ "uid", TCAP_A_SOCKET_UID, &type_user, "its owner", FIELD_STATE },
	{ "inode", TCAP_A_SOCKET_INODE, &type_number, "as in /proc/PID/fd", FIELD_STATE },
	{}
};

static const struct field invocation_fields[] = {
	{ "id", TCAP_A_INVOCATION_ID, &type_signed, "invoke ID", FIELD_STATE | FIELD_LEADING },
	{ "class", TCAP_A_INVOCATION_CLASS, &type_number, "operation class", FIELD_STATE },
	{ "state", TCAP_A_INVOCATION_STATE, &type_word, "Q.774's", FIELD_STATE,
	  .words = WORDS("idle", "sent", "wait-reject") },
	{ "remaining", TCAP_A_INVOCATION_REMAINING, &type_age, "of its timer", FIELD_STATE },
	{}
};

static const struct field dialogue_fields[] = {
	{ "socket", TCAP_A_DIALOGUE_SOCKET, &type_number, "its socket's ID",
	  FIELD_STATE | FIELD_KEY },
	{ "handle", TCAP_A_DIALOGUE_HANDLE, &type_wide, "on that socket", FIELD_STATE | FIELD_KEY },
	{ "network", TCAP_A_DIALOGUE_NETWORK, &type_name, "that it is in", FIELD_STATE },
	{ "state", TCAP_A_DIALOGUE_STATE, &type_word, "of the transaction", FIELD_STATE,
	  .words = WORDS("idle", "init-sent", "init-received", "active") },
	{ "local-tid", TCAP_A_DIALOGUE_LOCAL_TID, &type_tid, "our transaction ID", FIELD_STATE },
	{ "peer-tid", TCAP_A_DIALOGUE_PEER_TID, &type_octets, "the peer's", FIELD_STATE, .max = 4 },
	{ "local", TCAP_A_DIALOGUE_LOCAL_ADDR, &type_addr, "our address; gt is a prefix",
	  FIELD_STATE },
	{ "peer", TCAP_A_DIALOGUE_PEER_ADDR, &type_addr, "the peer's", FIELD_STATE },
	{ "context", TCAP_A_DIALOGUE_CONTEXT_OID, &type_oid, "application context", FIELD_STATE },
	{ "context-integer", TCAP_A_DIALOGUE_CONTEXT_INTEGER, &type_signed, "ANSI's other form",
	  FIELD_STATE },
	{ "idle", TCAP_A_DIALOGUE_IDLE, &type_age, "silent at least so long", FIELD_STATE },
	{ "rejects", TCAP_A_DIALOGUE_REJECTS, &type_number, "stored for the next message", DETAIL },
	{ "invocation", TCAP_A_DIALOGUE_INVOCATION, NULL, "one of ours", FIELD_STATE, .list = 256,
	  .nest = invocation_fields },
	{}
};

static const struct field report_fields[] = {
	{ "pc", TCAP_A_STATUS_PC, &type_pc, "", FIELD_STATE | FIELD_LEADING },
	{ "wildcard", TCAP_A_STATUS_WILDCARD, &type_number, "", DETAIL },
	{ "ssn", TCAP_A_STATUS_SSN, &type_number, "", DETAIL },
	{ "network", TCAP_A_STATUS_NETWORK, &type_name, "", FIELD_STATE },
	{ "as", TCAP_A_STATUS_AS, &type_name, "", DETAIL },
	{ "status", TCAP_A_STATUS_STATUS, &type_word, "", FIELD_STATE, .words = status_words },
	{ "level", TCAP_A_STATUS_LEVEL, &type_number, "", DETAIL },
	{}
};

const struct kind kinds[KINDS] = {
	[KIND_NETWORK] = {
		"network", network_fields, "a signalling network and our point codes in it",
		"add core point-code 0-0-2",
		TCAP_CMD_NETWORK_NEW, TCAP_CMD_NETWORK_SET, TCAP_CMD_NETWORK_DEL,
		TCAP_CMD_NETWORK_GET, TCAP_A_NETWORK_NAME, network_derive,
	},
	[KIND_LINK] = {
		"link", link_fields, "an SCTP association and its M3UA process",
		"add stp1 remote 192.0.2.1,198.51.100.1",
		TCAP_CMD_LINK_NEW, TCAP_CMD_LINK_SET, TCAP_CMD_LINK_DEL, TCAP_CMD_LINK_GET,
		TCAP_A_LINK_NETWORK, link_derive,
	},
	[KIND_AS] = {
		"as", as_fields, "an M3UA application server: links that share traffic",
		"add stp link stp1a,stp1b context 10 mode loadshare",
		TCAP_CMD_AS_NEW, TCAP_CMD_AS_SET, TCAP_CMD_AS_DEL, TCAP_CMD_AS_GET,
		TCAP_A_AS_NETWORK,
	},
	[KIND_ROUTE] = {
		"route", route_fields, "which server leads to a point code", "add default as stp",
		TCAP_CMD_ROUTE_NEW, 0, TCAP_CMD_ROUTE_DEL, TCAP_CMD_ROUTE_GET, TCAP_A_ROUTE_NETWORK,
	},
	[KIND_GTT] = {
		"gtt", gtt_fields, "a rule of global title translation",
		"add 4917 target 3 ssn 6 route-ssn target 4 priority 1",
		TCAP_CMD_GTT_NEW, 0, TCAP_CMD_GTT_DEL, TCAP_CMD_GTT_GET, TCAP_A_GTT_NETWORK,
	},
	[KIND_SSN] = {
		"ssn", ssn_fields, "who may bind a subsystem without privilege",
		"add 6 uid 1000",
		TCAP_CMD_SSN_NEW, 0, TCAP_CMD_SSN_DEL, TCAP_CMD_SSN_GET, TCAP_A_SSN_NETWORK,
	},
	[KIND_PREFIX] = {
		"prefix", prefix_fields, "a member of a set that screen rules name",
		"add 4917 set partners",
		TCAP_CMD_PREFIX_NEW, 0, TCAP_CMD_PREFIX_DEL, TCAP_CMD_PREFIX_GET,
		TCAP_A_PREFIX_NETWORK,
	},
	[KIND_SCREEN] = {
		"screen", screen_fields, "a rule that refuses, counts or steers what comes in",
		"add 10 not calling @partners operation 45,71 drop",
		TCAP_CMD_SCREEN_NEW, 0, TCAP_CMD_SCREEN_DEL, TCAP_CMD_SCREEN_GET,
		TCAP_A_SCREEN_NETWORK,
	},
	[KIND_SOCKET] = {
		"socket", socket_fields, "an application's socket", "show local ssn=6 listening",
		.get_cmd = TCAP_CMD_SOCKET_GET, TCAP_A_SOCKET_NETWORK,
	},
	[KIND_DIALOGUE] = {
		"dialogue", dialogue_fields, "an open dialogue",
		"show peer gt=4917 idle 30s not state active",
		.del_cmd = TCAP_CMD_DIALOGUE_DEL, TCAP_CMD_DIALOGUE_GET, TCAP_A_DIALOGUE_NETWORK,
	},
	[KIND_REPORT] = {
		"destination", report_fields, .get_cmd = TCAP_CMD_STATUS_GET, TCAP_A_STATUS_NETWORK,
	},
};

const struct kind *kind_by_name(const char *name, enum kind_id count)
{
	const struct kind *kind;

	for (kind = kinds; kind < kinds + count; kind++)
		if (!strcasecmp(name, kind->name))
			return kind;
	return NULL;
}
