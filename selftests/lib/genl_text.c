// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <ctype.h>
#include <stdlib.h>

#include <tcap/tcap.h>

#include "app.h"
#include "bytes.h"
#include "genl_text.h"
#include "text.h"

enum kind { U32, S32, U64, STRING, HEX, IP, SCCP, CODE, NEST };

/* @words name the values from 0 on. A table ends with an empty entry. */
struct attribute {
	const char *name;
	int type;
	enum kind kind;
	const char *words;
	const struct attribute *nested;
};

#define A(object, name, ...)	{ #name, TCAP_A_##object##_##name, __VA_ARGS__ }
#define STATUSES		"available restricted unavailable congestion"
#define TYPES			"uni begin continue end abort returned"

static const struct attribute info[] = { A(INFO, FAMILY), {} };

static const struct attribute network[] = {
	A(NETWORK, NAME, STRING), A(NETWORK, VARIANT, U32, "itu ansi"),
	A(NETWORK, SCCP_LAYOUT, U32, "itu ansi"),
	A(NETWORK, PC_FORMAT, U32, "itu ansi china japan"),
	A(NETWORK, POINT_CODE), A(NETWORK, SERVICE_PC), A(NETWORK, INDICATOR), A(NETWORK, TID_MIN),
	A(NETWORK, TID_MAX), A(NETWORK, MAX_DIALOGUES), A(NETWORK, SOCKET_DIALOGUES),
	A(NETWORK, MAX_INVOCATIONS), A(NETWORK, MAX_REASSEMBLIES), A(NETWORK, JUNK_RATE),
	A(NETWORK, GUARD_TIMER), A(NETWORK, INVOKE_TIMER), A(NETWORK, REJECT_TIMER),
	A(NETWORK, REASSEMBLY_TIMER), A(NETWORK, AUDIT_TIMER), A(NETWORK, CONGESTION_TIMER),
	A(NETWORK, SCCP_MESSAGE, U32, "udt xudt ludt"), A(NETWORK, HOP_COUNTER), A(NETWORK, RELAY),
	A(NETWORK, REPLY_TO_OPC), A(NETWORK, OPAQUE_USER_INFO),
	A(NETWORK, PEER_CHECK, U32, "off established strict"),
	A(NETWORK, SOCKETS), A(NETWORK, DIALOGUES), A(NETWORK, REASSEMBLIES), A(NETWORK, SLS_BIT),
	A(NETWORK, LOOSE_PORTION), A(NETWORK, LOOSE_PERMISSION), A(NETWORK, LOOSE_ERROR_CODE),
	A(NETWORK, LOOSE_UNI), A(NETWORK, INVOKE_ANSWERS), A(NETWORK, REFUSAL, STRING),
	A(NETWORK, STRANGER, STRING), {}
};

static const struct attribute path[] = {
	A(PATH, ADDR, IP), A(PATH, STATE, U32, "active unconfirmed failing inactive"), A(PATH, RTT),
	{}
};

static const struct attribute link[] = {
	A(LINK, NAME, STRING), A(LINK, NETWORK, STRING), A(LINK, LISTEN),
	A(LINK, ROLE, U32, "asp sgp ipsp ipsp-double"), A(LINK, LOCAL_ADDR, IP),
	A(LINK, LOCAL_PORT), A(LINK, REMOTE_ADDR, IP), A(LINK, REMOTE_PORT), A(LINK, DISABLED),
	A(LINK, ASP_ID), A(LINK, PEER_ASP_ID), A(LINK, STREAMS), A(LINK, SNDBUF), A(LINK, RCVBUF),
	A(LINK, RTO_INITIAL), A(LINK, RTO_MIN), A(LINK, RTO_MAX), A(LINK, SACK_DELAY),
	A(LINK, PATH_HEARTBEAT), A(LINK, PATH_RETRIES), A(LINK, ASSOC_RETRIES), A(LINK, HEARTBEAT),
	A(LINK, ACK_TIMER), A(LINK, RECONNECT_MIN), A(LINK, RECONNECT_MAX),
	A(LINK, STATE, U32, "closed connecting listening asp-down inactive active"),
	A(LINK, STATE_AGE), A(LINK, REASON, STRING), A(LINK, OUT_STREAMS), A(LINK, QUEUED),
	A(LINK, DSCP), A(LINK, DEVICE, STRING), A(LINK, DRAIN_TIMER), A(LINK, SILENCE_TIMER),
	A(LINK, REFUSAL, STRING), A(LINK, PATH, NEST, NULL, path), A(LINK, PATHS_DOWN), {}
};

static const struct attribute as[] = {
	A(AS, NAME, STRING), A(AS, NETWORK, STRING), A(AS, LINK, STRING),
	A(AS, MODE, U32, "any override loadshare broadcast"), A(AS, CONTEXT), A(AS, PEER_CONTEXT),
	A(AS, APPEARANCE), A(AS, REGISTER), A(AS, RECOVERY_TIMER), A(AS, RECOVERY_QUEUE),
	A(AS, STATE, U32, "down inactive pending active"), A(AS, ACTIVE_LINK, STRING),
	A(AS, QUEUED), A(AS, SSN), A(AS, STANDBY), A(AS, WAITING, U32, "no standby listener"), {}
};

static const struct attribute route[] = {
	A(ROUTE, NETWORK, STRING), A(ROUTE, PC), A(ROUTE, WILDCARD), A(ROUTE, AS, STRING),
	A(ROUTE, PRIORITY), A(ROUTE, CONCERNED), A(ROUTE, STATUS, U32, STATUSES), A(ROUTE, FROM),
	{}
};

static const struct attribute target[] = {
	A(TARGET, PC), A(TARGET, SSN), A(TARGET, ROUTE_SSN), A(TARGET, PRIORITY), {}
};

static const struct attribute gtt[] = {
	A(GTT, NETWORK, STRING), A(GTT, PREFIX, STRING), A(GTT, TT), A(GTT, NP), A(GTT, NAI),
	A(GTT, TARGET, NEST, NULL, target), A(GTT, STRIP), A(GTT, PREPEND, STRING), A(GTT, NEW_TT),
	A(GTT, NEW_NP), A(GTT, NEW_NAI), A(GTT, MAX_DIGITS), {}
};

static const struct attribute ssn[] = {
	A(SSN, NETWORK, STRING), A(SSN, NUMBER), A(SSN, UID), A(SSN, GID), {}
};

static const struct attribute screen[] = {
	A(SCREEN, NETWORK, STRING), A(SCREEN, TRANSACTION), A(SCREEN, NUMBER),
	A(SCREEN, ACTION, U32, "allow drop abort return limit count steer"),
	A(SCREEN, AS, STRING), A(SCREEN, NOT_AS, STRING),
	A(SCREEN, OPC), A(SCREEN, NOT_OPC),
	A(SCREEN, CALLING, STRING), A(SCREEN, NOT_CALLING, STRING),
	A(SCREEN, CALLED, STRING), A(SCREEN, NOT_CALLED, STRING),
	A(SCREEN, SSN), A(SCREEN, NOT_SSN),
	A(SCREEN, CALLING_SSN), A(SCREEN, NOT_CALLING_SSN),
	A(SCREEN, TYPE, U32, TYPES), A(SCREEN, NOT_TYPE, U32, TYPES),
	A(SCREEN, CONTEXT, CODE), A(SCREEN, NOT_CONTEXT, CODE),
	A(SCREEN, OPERATION, CODE), A(SCREEN, NOT_OPERATION, CODE),
	A(SCREEN, UNJUDGED), A(SCREEN, RATE), A(SCREEN, BURST),
	A(SCREEN, TO_PC), A(SCREEN, APPLICATION, STRING), A(SCREEN, MATCHED, U64),
	A(SCREEN, REFUSED, U64), A(SCREEN, PAD, HEX), {}
};

static const struct attribute prefix[] = {
	A(PREFIX, NETWORK, STRING), A(PREFIX, TRANSACTION), A(PREFIX, DIGITS, STRING),
	A(PREFIX, SET, STRING), {}
};

static const struct attribute sock[] = {
	A(SOCKET, NETWORK, STRING), A(SOCKET, ID), A(SOCKET, INODE), A(SOCKET, UID),
	A(SOCKET, ADDR, SCCP), A(SOCKET, LISTENING), A(SOCKET, CONGESTED), A(SOCKET, DIALOGUES),
	A(SOCKET, QUEUED), A(SOCKET, RCVBUF), A(SOCKET, UNSETTLED), A(SOCKET, AWAY),
	A(SOCKET, APPLICATION, STRING), {}
};

static const struct attribute invocation[] = {
	A(INVOCATION, ID, S32), A(INVOCATION, CLASS),
	A(INVOCATION, STATE, U32, "idle sent wait-reject"), A(INVOCATION, REMAINING), {}
};

static const struct attribute dialogue[] = {
	A(DIALOGUE, NETWORK, STRING), A(DIALOGUE, SOCKET), A(DIALOGUE, HANDLE, U64),
	A(DIALOGUE, PAD, HEX), A(DIALOGUE, STATE, U32, "idle init-sent init-received active"),
	A(DIALOGUE, LOCAL_TID), A(DIALOGUE, PEER_TID, HEX), A(DIALOGUE, LOCAL_ADDR, SCCP),
	A(DIALOGUE, PEER_ADDR, SCCP), A(DIALOGUE, CONTEXT_OID, HEX),
	A(DIALOGUE, CONTEXT_INTEGER, S32), A(DIALOGUE, IDLE),
	A(DIALOGUE, INVOCATION, NEST, NULL, invocation), A(DIALOGUE, REJECTS), {}
};

static const struct attribute one_counter[] = {
	A(COUNTER, NAME, STRING), A(COUNTER, VALUE, U64), A(COUNTER, PAD, HEX), {}
};

static const struct attribute stats[] = {
	A(STATS, NETWORK, STRING), A(STATS, LINK, STRING),
	A(STATS, COUNTER, NEST, NULL, one_counter), {}
};

static const struct attribute status[] = {
	A(STATUS, NETWORK, STRING), A(STATUS, AS, STRING), A(STATUS, PC), A(STATUS, WILDCARD),
	A(STATUS, SSN), A(STATUS, STATUS, U32, STATUSES), A(STATUS, LEVEL), {}
};

#define C(object, verb, table)	{ #object " " #verb, table, TCAP_CMD_##object##_##verb }

static const struct command {
	const char *name;
	const struct attribute *table;
	int number;
} commands[] = {
	C(NETWORK, NEW, network), C(NETWORK, SET, network), C(NETWORK, DEL, network),
	C(NETWORK, GET, network),
	C(LINK, NEW, link), C(LINK, SET, link), C(LINK, DEL, link), C(LINK, GET, link),
	C(AS, NEW, as), C(AS, SET, as), C(AS, DEL, as), C(AS, GET, as),
	C(ROUTE, NEW, route), C(ROUTE, DEL, route), C(ROUTE, GET, route),
	C(GTT, NEW, gtt), C(GTT, DEL, gtt), C(GTT, GET, gtt),
	C(SSN, NEW, ssn), C(SSN, DEL, ssn), C(SSN, GET, ssn),
	C(PREFIX, NEW, prefix), C(PREFIX, DEL, prefix), C(PREFIX, GET, prefix),
	C(SCREEN, NEW, screen), C(SCREEN, DEL, screen), C(SCREEN, GET, screen),
	C(SCREEN, BEGIN, screen), C(SCREEN, COMMIT, screen),
	C(DIALOGUE, DEL, dialogue), C(DIALOGUE, GET, dialogue),
	C(INFO, GET, info), C(SOCKET, GET, sock), C(STATS, GET, stats), C(STATUS, GET, status),
	{ "STATUS", status, TCAP_CMD_STATUS }, {}
};

static const struct command *command_of(int number)
{
	const struct command *command = commands;

	while (command->number != number)
		CHECK((++command)->name);
	return command;
}

static int spell(char letter)
{
	return letter == '_' ? '-' : tolower(letter);
}

static const char *spelled(const char *name)
{
	static __thread char word[32];
	size_t i = 0;

	do {
		word[i] = (char)spell(name[i]);
	} while (name[i++]);
	return word;
}

static const struct attribute *attribute_of(const struct attribute *table, int type)
{
	while (table->name && table->type != type)
		table++;
	return table;
}

const char *nl_keyword(int command, int type)
{
	return spelled(attribute_of(command_of(command)->table, type)->name ?: "unknown");
}

static struct nlattr *next_attr(struct nl_message *msg)
{
	return (struct nlattr *)((char *)msg + msg->header.nlmsg_len);
}

void nl_put(struct nl_message *msg, int type, const void *data, size_t len)
{
	struct nlattr *attr = next_attr(msg);

	CHECK(msg->header.nlmsg_len + NLA_HDRLEN + len + 3 < sizeof(*msg));
	*attr = (struct nlattr){ NLA_HDRLEN + len, type };
	memcpy(attr + 1, data, len);
	msg->header.nlmsg_len += NLA_ALIGN(attr->nla_len);
}

static uint64_t parse_number(const char *words, const char *value)
{
	if (!strcmp(value, "unset"))
		return TCAP_UNSET;
	return words && !isdigit(*value) ? word_index(words, value) : text_number(value);
}

struct whole_code {
	struct tcap_code code;
	uint8_t oid[TCAP_OID_MAX];
};

static void put_code(struct nl_message *msg, int type, const char *value)
{
	struct whole_code whole;
	struct tcap_ident ident;

	CHECK_EQ(0, tcap_parse_ident(value, &ident));
	whole.code = (struct tcap_code){ ident.value, ident.form, ident.oid_len };
	memcpy(whole.oid, ident.oid, ident.oid_len);
	nl_put(msg, type, &whole, sizeof(whole.code) + ident.oid_len);
}

static const char *code_text(const void *data, size_t len, char text[TCAP_TEXT_SIZE])
{
	struct whole_code whole = {};
	struct tcap_ident ident;

	CHECK(len <= sizeof(whole));
	memcpy(&whole, data, len);
	CHECK_EQ(sizeof(whole.code) + whole.code.oid_len, len);
	ident = (struct tcap_ident){ whole.code.value, whole.code.form, whole.code.oid_len };
	memcpy(ident.oid, whole.oid, sizeof(ident.oid));
	return tcap_format_ident(&ident, text);
}

static void put_value(struct nl_message *msg, const struct attribute *attribute, const char *value)
{
	struct in6_addr ip;
	uint64_t wide;
	uint32_t word;

	if (attribute->kind == STRING) {
		nl_put(msg, attribute->type, value, strlen(value) + 1);
	} else if (attribute->kind == IP) {
		CHECK(inet_pton(AF_INET6, str("%s%s", strchr(value, ':') ? "" : "::ffff:", value),
				&ip));
		nl_put(msg, attribute->type, &ip, sizeof(ip));
	} else if (attribute->kind == CODE) {
		put_code(msg, attribute->type, value);
	} else if (attribute->kind == U64) {
		wide = text_number(value);
		nl_put(msg, attribute->type, &wide, sizeof(wide));
	} else {
		word = parse_number(attribute->words, value);
		nl_put(msg, attribute->type, &word, sizeof(word));
	}
}

static const struct attribute *attribute_named(const struct attribute *table, const char *name)
{
	for (; table->name; table++) {
		if (!strcmp(spelled(table->name), name))
			return table;
	}
	fail("no keyword \"%s\"", name);
}

static void put_nest(struct nl_message *msg, const struct attribute *attribute, char *rest)
{
	struct nlattr *nest = next_attr(msg);
	const char *name;

	nl_put(msg, attribute->type | NLA_F_NESTED, "", 0);
	while ((name = strsep(&rest, "=")) && rest)
		put_value(msg, attribute_named(attribute->nested, name), strsep(&rest, ","));
	nest->nla_len = nl_end(&msg->header) - (char *)nest;
}

static void put_word(struct nl_message *msg, const struct attribute *table, char *value)
{
	const char *name = strsep(&value, "=");
	struct bytes raw;

	if (!value) {
		put_value(msg, attribute_named(table, "name"), name);
	} else if (*name == '#') {
		raw = bytes("%s", value);
		nl_put(msg, (int)text_number(name + 1), raw.data, raw.len);
	} else if (attribute_named(table, name)->kind == NEST) {
		put_nest(msg, attribute_named(table, name), value);
	} else {
		put_value(msg, attribute_named(table, name), value);
	}
}

void nl_parse_line(struct nl_message *msg, char *line)
{
	const char *object = strsep(&line, " "), *verb = strsep(&line, " "), *name;
	const struct command *command = commands;
	char *word;

	memset(msg, 0, sizeof(*msg));
	msg->header.nlmsg_len = offsetof(struct nl_message, attrs);
	msg->header.nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK;
	if (!strcmp(verb, "replace")) {
		verb = "new";
		msg->header.nlmsg_flags |= NLM_F_REPLACE;
	} else if (!strcmp(verb, "get") && strcmp(object, "info")) {
		msg->header.nlmsg_flags |= NLM_F_DUMP;
	}
	name = str("%s %s", object, verb);
	while (strcasecmp(command->name, name))
		CHECK((++command)->name);
	msg->genl = (struct genlmsghdr){ command->number, TCAP_GENL_VERSION };
	while ((word = strsep(&line, " "))) {
		if (*word)
			put_word(msg, command->table, word);
	}
}

static void print_number(FILE *out, const struct attribute *attribute, const void *data, size_t len)
{
	uint64_t wide;
	uint32_t word;

	CHECK_EQ(attribute->kind == U64 ? sizeof(wide) : sizeof(word), len);
	memcpy(attribute->kind == U64 ? (void *)&wide : &word, data, len);
	if (attribute->kind == U64)
		fprintf(out, "%llu", (unsigned long long)wide);
	else if (attribute->words)
		fputs(word_at(attribute->words, word), out);
	else
		fprintf(out, attribute->kind == S32 ? "%d" : "%u", word);
}

static void print_value(FILE *out, const struct attribute *attribute, const struct nlattr *attr)
{
	const char *data = (const char *)(attr + 1);
	size_t len = attr->nla_len - NLA_HDRLEN;
	char text[TCAP_TEXT_SIZE];

	CHECK(attribute->name);
	fprintf(out, "%s=", spelled(attribute->name));
	switch (attribute->kind) {
	case STRING:
		CHECK_EQ(len, strlen(data) + 1);
		fputs(data, out);
		break;
	case HEX:
		fputs(hex(data, len), out);
		break;
	case IP:
		CHECK_EQ(sizeof(struct in6_addr), len);
		inet_ntop(AF_INET6, data, text, sizeof(text));
		fputs(strchr(text, '.') ? strrchr(text, ':') + 1 : text, out);
		break;
	case SCCP:
		CHECK_EQ(sizeof(struct tcap_addr), len);
		fputs(address_text((const struct tcap_addr *)data), out);
		break;
	case CODE:
		fputs(code_text(data, len, text), out);
		break;
	case NEST:
		break;
	default:
		print_number(out, attribute, data, len);
	}
}

static void print_nest(FILE *out, const struct attribute *table, const struct nlattr *nest)
{
	const struct nlattr *attr;
	const char *separator = "";

	for_each_attr(attr, nest + 1, (const char *)nest + nest->nla_len) {
		if (attr->nla_len == NLA_HDRLEN)
			continue;
		fputs(separator, out);
		print_value(out, attribute_of(table, attr->nla_type), attr);
		separator = ",";
	}
}

/* Each word has a space on both sides. */
void nl_print_line(FILE *out, const struct nl_message *msg)
{
	const struct command *command = command_of(msg->genl.cmd);
	const struct attribute *attribute;
	const struct nlattr *attr;

	fprintf(out, " %s ", spelled(command->name));
	for_each_attr(attr, msg->attrs, nl_end(&msg->header)) {
		attribute = attribute_of(command->table, attr->nla_type & NLA_TYPE_MASK);
		print_value(out, attribute, attr);
		if (attribute->kind == NEST)
			print_nest(out, attribute->nested, attr);
		fputc(' ', out);
	}
	fputc('\n', out);
}
