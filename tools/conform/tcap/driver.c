// SPDX-License-Identifier: GPL-2.0
/* The options of a TCAP run, and what is set up once for it. */
#include <pcap/dlt.h>
#include <unistd.h>

#include "conform/util.h"
#include "driver.h"
#include "own_adapter.h"
#include "session.h"

#define QUIET_DEFAULT_MS	1000
#define NATIONAL_NETWORK	2

enum option {
	OPTION_REPLAY,
	OPTION_REMOTE,
	OPTION_LOCAL,
	OPTION_LISTEN,
	OPTION_ROUTING_CONTEXT,
	OPTION_INDICATOR,
	OPTION_STACK_ADDRESS,
	OPTION_PEER_ADDRESS,
	OPTION_SCCP_LAYOUT,
	OPTION_PC_FORMAT,
	OPTION_QUIET_TIME,
	OPTION_IN_ORDER,
	OPTION_APPLICATION,
	OPTION_OPERATOR,

	OPTION_COUNT
};

static const struct driver_option options[OPTION_COUNT + 1] = {
	{ "replay", "yes|no", "play a test again if a short timer came amiss (yes)" },
	{ "remote", "HOST[:PORT]", "test the stack there, as its M3UA ASP; with that:" },
	{ "local", "HOST[:PORT]", "where to connect from" },
	{ "listen", "HOST[:PORT]", "await the stack here instead, as its gateway" },
	{ "routing-context", "N", "to activate and to send (none)" },
	{ "indicator", "N", "network indicator, 0 to 3 (2)" },
	{ "stack-address", "ADDR", "the stack's SCCP address (pc=2,ssn=6)" },
	{ "peer-address", "ADDR", "the tester's (pc=1,ssn=8)" },
	{ "sccp-layout", "WORD", "itu or ansi (as the protocol)" },
	{ "pc-format", "WORD", "itu, ansi, china or japan (as the layout)" },
	{ "quiet-time", "TIME", "how long silence must last (1s)" },
	{ "in-order", "yes|no", "prove silence by a subsystem test instead (no)" },
	{ "application", "COMMAND", "an adapter that plays the application's part" },
	{ "operator", "yes|no", "prompt for the application's part (on a terminal)" },
};

struct tcap_run {
	struct bench	bench;
	struct addrinfo	*remote, *local;
	const char	*const *values;
};

static bool refuse(enum option option, const char *value, const char *wanted)
{
	return conform_error("--%s takes %s, not \"%s\"", options[option].name, wanted, value);
}

/* An IPv6 address with a port stands in brackets. */
static bool resolve(enum option option, const char *text, const char *port, int family,
		    struct addrinfo **found)
{
	struct addrinfo hints = { .ai_family = family, .ai_socktype = SOCK_STREAM };
	char *copy = must_copy(text), *host = copy, *colon = strrchr(copy, ':');
	int64_t number;
	int err = 0;

	if (colon && (*host == '[' ? colon[-1] == ']' : colon == strchr(host, ':'))) {
		*colon = '\0';
		port = colon + 1;
	}
	if (*host == '[' && host[strlen(host) - 1] == ']') {
		host++;
		host[strlen(host) - 1] = '\0';
	}
	if (!*host || !word_to_number(port, 0, UINT16_MAX, &number))
		refuse(option, text, "a host and a port up to 65535");
	else
		err = getaddrinfo(host, port, &hints, found);
	if (err)
		conform_error("--%s %s: %s", options[option].name, text, gai_strerror(err));
	free(copy);
	return *found;
}

/* *@yes stays as it is if the option is not given. */
static bool read_choice(const char *const *values, enum option option, bool *yes)
{
	if (!values[option])
		return true;
	*yes = !strcmp(values[option], "yes");
	return *yes || !strcmp(values[option], "no") || refuse(option, values[option], "yes or no");
}

static bool read_word(const char *const *values, enum option option, enum setting setting,
		      int *index)
{
	if (values[option])
		*index = setting_word(setting, values[option]);
	return !values[option] || *index >= 0 ||
	       refuse(option, values[option],
		      setting == SETTING_PC_FORMAT ? "itu, ansi, china or japan" : "itu or ansi");
}

/* Unless the format is given, any that could be the scenarios' will do. */
static bool check_address(const struct bench *bench, enum option option, const char *text)
{
	int format = bench->pc_format < 0 ? TCAP_PC_ANSI : bench->pc_format;
	struct tcap_addr addr;

	return !text || !tcap_parse_addr(text, format, &addr) ||
	       refuse(option, text, "an address such as pc=2,ssn=6");
}

static bool read_addressing(struct bench *bench, const char *const *values)
{
	if (!read_word(values, OPTION_SCCP_LAYOUT, SETTING_SCCP_LAYOUT, &bench->sccp_layout))
		return false;
	bench->pc_format = bench->sccp_layout;
	bench->stack_address = values[OPTION_STACK_ADDRESS];
	bench->peer_address = values[OPTION_PEER_ADDRESS];
	return read_word(values, OPTION_PC_FORMAT, SETTING_PC_FORMAT, &bench->pc_format) &&
	       check_address(bench, OPTION_STACK_ADDRESS, bench->stack_address) &&
	       check_address(bench, OPTION_PEER_ADDRESS, bench->peer_address);
}

static bool read_player(struct bench *bench, const char *const *values)
{
	bool attended = isatty(STDIN_FILENO);

	if (values[OPTION_APPLICATION] && values[OPTION_OPERATOR])
		return conform_error("--application and --operator exclude each other");
	if (!read_choice(values, OPTION_OPERATOR, &attended))
		return false;
	bench->player = values[OPTION_APPLICATION] ? PLAYER_ADAPTER :
			attended ? PLAYER_OPERATOR : PLAYER_NOBODY;
	return true;
}

/* The end that connects may do so from any port. */
static bool read_ends(struct tcap_run *run, const char *const *values)
{
	enum option own = values[OPTION_LISTEN] ? OPTION_LISTEN : OPTION_LOCAL;

	if (values[OPTION_LISTEN] && values[OPTION_LOCAL])
		return conform_error("--listen and --local exclude each other");
	return resolve(OPTION_REMOTE, values[OPTION_REMOTE], own == OPTION_LISTEN ? "0" : M3UA_PORT,
		       AF_UNSPEC, &run->remote) &&
	       (!values[own] || resolve(own, values[own], own == OPTION_LISTEN ? M3UA_PORT : "0",
					run->remote->ai_family, &run->local));
}

static bool read_remote_options(struct tcap_run *run, const char *const *values)
{
	struct bench *bench = &run->bench;
	struct association *association = &bench->peer.association;
	const char *value = values[OPTION_ROUTING_CONTEXT];
	int64_t indicator = NATIONAL_NETWORK;

	if (value && !word_to_number(value, 0, UINT32_MAX, &association->routing_context))
		return refuse(OPTION_ROUTING_CONTEXT, value, "a number of 32 bits");
	value = values[OPTION_INDICATOR];
	if (value && !word_to_number(value, 0, 3, &indicator))
		return refuse(OPTION_INDICATOR, value, "a number from 0 to 3");
	association->network_indicator = indicator;
	value = values[OPTION_QUIET_TIME];
	if (value && !word_to_ms(value, &bench->quiet_ms))
		return refuse(OPTION_QUIET_TIME, value, "a time such as 500ms or 2s");
	return read_choice(values, OPTION_IN_ORDER, &bench->in_order) &&
	       read_player(bench, values) && read_addressing(bench, values) &&
	       read_ends(run, values);
}

/* An adapter may start its stack, which must then find us listening, or listen in time. */
static bool open_remote(struct tcap_run *run, const char *const *values)
{
	struct bench *bench = &run->bench;
	struct association *association = &bench->peer.association;

	if (!read_remote_options(run, values))
		return false;
	association->remote = run->remote;
	association->local = run->local;
	if (values[OPTION_LISTEN] && !association_listen(association))
		return conform_error("%s: %s", values[OPTION_LISTEN], association->error);
	if (bench->player == PLAYER_ADAPTER &&
	    !adapter_open(&bench->adapter, values[OPTION_APPLICATION], bench->timeout_ms))
		return conform_error("--application: %s", bench->adapter.error);
	if (!association_open(association, monotonic_ms() + bench->timeout_ms))
		return conform_error("%s: %s", values[OPTION_REMOTE], association->error);
	/* The stack opens its routes only some time after ASP Active. */
	if (!bench->in_order && bench->player == PLAYER_ADAPTER)
		peer_idle(&bench->peer, -1, monotonic_ms() + bench->quiet_ms);
	return true;
}

static bool open_local(struct tcap_run *run, const char *const *values)
{
	enum option option;

	for (option = OPTION_REMOTE; option < OPTION_COUNT; option++)
		if (values[option])
			return conform_error("--%s needs --remote", options[option].name);
	if (!resolve(OPTION_REMOTE, STACK_HOST, M3UA_PORT, AF_INET, &run->remote))
		return false;
	run->bench.peer.association.remote = run->remote;
	return stack_open(&run->bench.stack) || conform_error("%s", run->bench.stack.reply.error);
}

static void tcap_close(void *context)
{
	struct tcap_run *run = context;

	adapter_close(&run->bench.adapter, run->bench.timeout_ms);
	association_close(&run->bench.peer.association);
	if (run->bench.peer.association.listener >= 0)
		close(run->bench.peer.association.listener);
	stack_close(&run->bench.stack);
	if (run->remote)
		freeaddrinfo(run->remote);
	if (run->local)
		freeaddrinfo(run->local);
	free(run);
}

static void *tcap_open(const struct run_options *given)
{
	struct tcap_run *run = must(calloc(1, sizeof(*run)));

	run->bench = (struct bench){
		.peer.association = {
			.routing_context = NO_ROUTING_CONTEXT,
			.network_indicator = NATIONAL_NETWORK,
			.fd = -1,
			.listener = -1,
		},
		.remote = given->values[OPTION_REMOTE],
		.in_order = !given->values[OPTION_REMOTE],
		.replays = true,
		.timeout_ms = given->timeout_ms,
		.quiet_ms = QUIET_DEFAULT_MS,
		.next_id = 0xb0000000,
		.sccp_layout = -1,
		.pc_format = -1,
	};
	run->values = given->values;
	if (read_choice(run->values, OPTION_REPLAY, &run->bench.replays) &&
	    (run->bench.remote ? open_remote(run, run->values) : open_local(run, run->values)))
		return run;
	tcap_close(run);
	return NULL;
}

static void describe_remote(const struct tcap_run *run, char **facts)
{
	const struct association *association = &run->bench.peer.association;
	const struct bench *bench = &run->bench;
	char **text = &facts[FACT_CONFIGURATION];

	must_append(&facts[FACT_SUBJECT], "The stack at %s", run->values[OPTION_REMOTE]);
	if (bench->adapter.greeting && *bench->adapter.greeting)
		facts[FACT_BUILD] = must_copy(bench->adapter.greeting);
	must_append(text, "M3UA over SCTP with the tester as %s, network indicator %u",
		    association->listener < 0 ? "ASP" : "gateway", association->network_indicator);
	if (association->routing_context != NO_ROUTING_CONTEXT)
		must_append(text, ", routing context %lld",
			    (long long)association->routing_context);
	must_append(text, "\nThe stack is %s, and the tester %s\n",
		    bench->stack_address ?: "pc=2,ssn=6", bench->peer_address ?: "pc=1,ssn=8");
	if (bench->in_order)
		must_append(text, "Silence is proved by a subsystem status test");
	else
		must_append(text, "Silence is taken to be %u ms without a message",
			    bench->quiet_ms);
	if (bench->player == PLAYER_ADAPTER)
		facts[FACT_APPLICATION] = must_format("The adapter %s",
						      run->values[OPTION_APPLICATION]);
	else
		facts[FACT_APPLICATION] = must_copy(bench->player == PLAYER_OPERATOR ?
			"An operator, whose answers are taken on trust" :
			"Nobody: what it does or gets was not observed");
}

static void describe(void *context, struct facts *facts)
{
	const struct tcap_run *run = context;

	if (run->bench.remote) {
		describe_remote(run, facts->of);
		return;
	}
	must_append(&facts->of[FACT_SUBJECT], "The AF_TCAP module of this machine");
	facts->of[FACT_BUILD] = stack_build();
	facts->of[FACT_CONFIGURATION] =
		must_copy("M3UA over SCTP on loopback, with the tester as ASP\n"
			  "The stack is pc=2,ssn=6, and the tester pc=1,ssn=8\n"
			  "Default settings, but no timer runs out unless a test sets it");
	facts->of[FACT_APPLICATION] =
		must_copy("The tester, on AF_TCAP sockets and through netlink");
}

static void tcap_run(void *context, const struct script *script, struct result *result)
{
	play_script(&((struct tcap_run *)context)->bench, script, result);
}

const struct driver tcap_driver = {
	.protocols = (const char *const[]){ "itu", "ansi", NULL },
	.lanes = { [LANE_APP] = "Application", [LANE_STACK] = "Stack", [LANE_PEER] = "Peer" },
	.link_type = DLT_SCTP,
	.options = options,
	.compile = program_compile,
	.release = program_release,
	.open = tcap_open,
	.close = tcap_close,
	.describe = describe,
	.run = tcap_run,
	.adapt = own_adapter_main,
};
