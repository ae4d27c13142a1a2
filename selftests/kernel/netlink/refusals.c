// SPDX-License-Identifier: GPL-2.0
/* A bad configuration gets a sentence that names the argument, and changes nothing. */

#include "kernel/test.h"

#define REMOTE	" remote-addr=" LOCALHOST

/* @word must be in the sentence. */
struct refusal {
	int error;
	const char *word;
	const char *request;
};

static void describe_configuration(struct text *text)
{
	static const char * const objects[] = { "network", "link", "as", "route", "gtt", "ssn" };
	char *age;

	text_clear(text);
	for (size_t i = 0; i < ARRAY_SIZE(objects); i++)
		text_add(text, "%s", nl("%s get", objects[i]));
	for (age = text->s; (age = strstr(age, "state-age="));)
		memmove(age, strchr(age, ' '), strlen(strchr(age, ' ')) + 1);
}

static void check_refusal(const struct refusal *row)
{
	check_context("%.150s", row->request);
	CHECK_ERRNO(row->error, nl_try("%s", row->request));
	if (!strstr(nl_reply.sentence, row->word))
		fail("no \"%s\" in \"%s\"", row->word, nl_reply.sentence);
}

static void check_refusals(const struct refusal *row)
{
	static struct text before, after;

	add_network("");
	nl("link new l1 listen=1" REMOTE);
	add_server_and_route();
	nl("gtt new prefix=49 target=pc=1");
	nl("ssn new number=6 uid=1");
	describe_configuration(&before);
	for (; row->error; row++)
		check_refusal(row);
	describe_configuration(&after);
	check_string(before.s, after.s);
}

/* @start, then words that end in the numbers from 1 to @times. */
static const char *repeated(const char *start, const char *word, int times)
{
	struct text line = {};

	text_add(&line, "%s", start);
	for (int i = 1; i <= times; i++)
		text_add(&line, " %s%d", word, i);
	return strdup(line.s);
}

NODE_TEST(networks)
{
	const struct refusal rows[] = {
		{ EINVAL, "name", "network new point-code=1" },
		{ EINVAL, "name", "network new a/b point-code=1" },
		{ EEXIST, "name", "network new core point-code=1" },
		{ EINVAL, "point-code", "network new n" },
		{ ERANGE, "point-code", "network new n point-code=0x4000" },
		{ ERANGE, "point-code", "network new n pc-format=japan point-code=0x10000" },
		{ ERANGE, "point-code", "network new n variant=ansi point-code=0x1000000" },
		{ EINVAL, "point-code", "network set core point-code=1 point-code=1" },
		{ E2BIG, "point-code", repeated("network set core", "point-code=", 9) },
		{ ERANGE, "service-pc", "network set core service-pc=0x4000" },
		{ EINVAL, "service-pc", "network set core service-pc=2" },
		{ ERANGE, "tid-min", "network new n point-code=1 tid-min=5 tid-max=4" },
		{ EOPNOTSUPP, "variant", "network set core variant=ansi" },
		{ EOPNOTSUPP, "sccp-layout", "network set core sccp-layout=ansi" },
		{ EOPNOTSUPP, "pc-format", "network set core pc-format=china" },
		{ EOPNOTSUPP, "tid-max", "network replace core point-code=2 tid-max=9" },
		{ ENODEV, "network", "network set other relay=1" },
		{ ENODEV, "network", "network del other" },
		{ EINVAL, "name", "network del" },
		{}
	};

	check_refusals(rows);
}

NODE_TEST(links)
{
	const struct refusal rows[] = {
		{ EINVAL, "name", "link new" REMOTE },
		{ EEXIST, "name", "link new l1" REMOTE },
		{ EINVAL, "remote", "link new l2" },
		{ EINVAL, "remote", "link new l2 remote-addr=0.0.0.0" },
		{ EINVAL, "remote", "link new l2" REMOTE REMOTE },
		{ E2BIG, "remote", repeated("link new l2", "remote-addr=127.0.0.", 9) },
		{ EINVAL, "local", "link new l2 local-addr=:: local-addr=::1" REMOTE },
		{ EINVAL, "remote-port", "link new l2 remote-port=0" REMOTE },
		{ EINVAL, "local-port", "link set l1 local-port=0" },
		{ EADDRNOTAVAIL, "local", "link new l2 listen=1 local-addr=192.0.2.1" REMOTE },
		{ EADDRNOTAVAIL, "local", "link set l1 local-addr=192.0.2.1" },
		{ EADDRINUSE, "local-port", "link new l2 listen=1 local-addr=127.0.0.1" REMOTE },
		{ EINVAL, "streams", "link new l2 listen=1 streams=3" REMOTE },
		{ ERANGE, "rto-min", "link set l1 rto-min=3000" },
		{ ERANGE, "reconnect-max", "link set l1 reconnect-max=50" },
		{ ENODEV, "network", "link new l2 network=other" REMOTE },
		{ EOPNOTSUPP, "network", "link set l1 network=other" },
		{ ENOENT, "link", "link set l2 streams=3" },
		{ ENOENT, "link", "link del l2" },
		{}
	};

	check_refusals(rows);
}

NODE_TEST(servers_and_routes)
{
	static const struct refusal rows[] = {
		{ EINVAL, "name", "as new link=l1" },
		{ EEXIST, "name", "as new peer" },
		{ ENOENT, "link", "as new second link=l2" },
		{ EINVAL, "link", "as set peer link=l1 link=l1" },
		{ EADDRINUSE, "context", "as new second link=l1" },
		{ EINVAL, "register", "as set peer register=1 context=7" },
		{ EOPNOTSUPP, "network", "as set peer network=other" },
		{ ENOENT, "as", "as del second" },
		{ EINVAL, "as", "route new pc=3" },
		{ ENOENT, "as", "route new pc=3 as=second" },
		{ EINVAL, "point-code", "route new as=peer" },
		{ ERANGE, "point-code", "route new pc=0x4000 as=peer" },
		{ EINVAL, "wildcard", "route new pc=3 wildcard=1 as=peer" },
		{ EINVAL, "concerned", "route new pc=4 wildcard=1 concerned=1 as=peer" },
		{ EINVAL, "network", "route new pc=3 as=peer network=other" },
		{ EEXIST, "route", "route new pc=1 as=peer" },
		{ ENOENT, "route", "route del pc=3 as=peer" },
		{}
	};

	check_refusals(rows);
}

NODE_TEST(titles_subsystems_and_dialogues)
{
	const struct refusal rows[] = {
		{ EINVAL, "prefix", "gtt new prefix=4x target=pc=1" },
		{ EEXIST, "prefix", "gtt new prefix=49 target=pc=1" },
		{ ENOENT, "prefix", "gtt del prefix=49 tt=0" },
		{ EINVAL, "prepend", "gtt new prepend=+ target=pc=1" },
		{ EINVAL, "target", "gtt new prefix=1" },
		{ EINVAL, "point-code", "gtt new target=ssn=6" },
		{ ERANGE, "point-code", "gtt new target=pc=0x4000" },
		{ EINVAL, "ssn", "gtt new target=pc=1,ssn=1" },
		{ ERANGE, "ssn", "gtt new target=pc=1,ssn=256" },
		{ ERANGE, "priority", "gtt new target=pc=1,priority=256" },
		{ E2BIG, "target", repeated("gtt new", "target=pc=", 9) },
		{ EINVAL, "number", "ssn new uid=1" },
		{ ERANGE, "number", "ssn new number=1" },
		{ ERANGE, "number", "ssn new number=256" },
		{ EEXIST, "ssn", "ssn new number=6" },
		{ ENOENT, "ssn", "ssn del number=7" },
		{ EINVAL, "handle", "dialogue del socket=1" },
		{ ENOENT, "socket", "dialogue del socket=9 handle=1" },
		{}
	};

	check_refusals(rows);
}

static void check_range(const char *request, const char *keyword, uint32_t min, uint32_t max)
{
	uint32_t outside[] = { max + 1, min - 1 };

	for (int i = 0; i < (min ? 2 : 1); i++) {
		const char *line = str("%s %s=%u", request, keyword, outside[i]);

		check_refusal(&(struct refusal){ ERANGE, keyword, line });
		check_string(keyword, nl_reply.culprit);
	}
}

NODE_TEST(each_number_out_of_range_is_named)
{
	static const struct {
		const char *keyword;
		uint32_t min, max;
	} rows[] = {
		{ "network new n point-code=1" }, { "variant", 0, 1 }, { "sccp-layout", 0, 1 },
		{ "pc-format", 0, 3 }, { "indicator", 0, 3 }, { "max-dialogues", 1, 1000000000 },
		{ "socket-dialogues", 1, 100000000 }, { "max-invocations", 1, 256 },
		{ "max-reassemblies", 0, 65536 }, { "junk-rate", 0, 1000000 },
		{ "guard-timer", 0, TCAP_TIMEOUT_MAX }, { "invoke-timer", 1, TCAP_TIMEOUT_MAX },
		{ "reject-timer", 0, TCAP_TIMEOUT_MAX }, { "audit-timer", 10, TCAP_TIMEOUT_MAX },
		{ "reassembly-timer", 1, TCAP_TIMEOUT_MAX },
		{ "congestion-timer", 1, TCAP_TIMEOUT_MAX }, { "sccp-message", 0, 2 },
		{ "hop-counter", 1, 15 }, { "relay", 0, 1 }, { "reply-to-opc", 0, 1 },
		{ "opaque-user-info", 0, 1 }, { "peer-check", 0, 2 },
		{ "link set l1" }, { "listen", 0, 1 }, { "role", 0, 3 }, { "disabled", 0, 1 },
		{ "local-port", 0, 65535 }, { "remote-port", 0, 65535 }, { "streams", 2, 257 },
		{ "sndbuf", 16384, 1 << 30 }, { "rcvbuf", 16384, 1 << 30 }, { "rto-max", 1, 65535 },
		{ "rto-initial", 1, TCAP_TIMEOUT_MAX }, { "sack-delay", 1, 500 },
		{ "path-heartbeat", 0, TCAP_TIMEOUT_MAX }, { "path-retries", 1, 65535 },
		{ "assoc-retries", 1, 65535 }, { "heartbeat", 0, TCAP_TIMEOUT_MAX },
		{ "ack-timer", 1, TCAP_TIMEOUT_MAX }, { "reconnect-min", 1, TCAP_TIMEOUT_MAX },
		{ "as set peer" }, { "mode", 0, 3 }, { "register", 0, 1 },
		{ "recovery-timer", 0, TCAP_TIMEOUT_MAX }, { "recovery-queue", 0, 65536 },
		{ "route new pc=0 as=peer" }, { "wildcard", 0, 24 }, { "priority", 0, 255 },
		{ "concerned", 0, 1 },
		{ "gtt new target=pc=1" }, { "tt", 0, 255 }, { "np", 0, 15 }, { "nai", 0, 127 },
		{ "strip", 0, 32 }, { "new-tt", 0, 255 }, { "new-np", 0, 15 },
		{ "new-nai", 0, 127 },
	};
	const char *request = NULL;

	check_refusals(&(struct refusal){});
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		if (rows[i].max)
			check_range(request, rows[i].keyword, rows[i].min, rows[i].max);
		else
			request = rows[i].keyword;
	}
}

NODE_TEST(the_policy_is_strict)
{
	static const char * const rows[][2] = {
		{ "network set core #7=0100", "indicator" },
		{ "network set core #7=0100000000000000", "indicator" },
		{ "network set core dialogues=1", "dialogues" },
		{ "network new sixteen--letters point-code=1", "name" },
		{ "network new #1=6e6e point-code=1", "name" },
		{ "network set core #200=00000000", "unknown" },
		{ "link new l2 #7=7f000001", "remote-addr" },
		{ "link get l1", "name" },
		{ "link set l1 state=active", "state" },
		{ "gtt new prefix=123456789012345678901234567890123 target=pc=1", "prefix" },
		{ "gtt new #6=0800010001000000", "target" },
	};

	check_refusals(&(struct refusal){});
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		check_context("%s", rows[i][0]);
		CHECK(nl_try("%s", rows[i][0]) && (errno == EINVAL || errno == ERANGE));
		check_string(rows[i][1], nl_reply.culprit);
		CHECK(*nl_reply.sentence);
	}
}

NODE_TEST(several_networks_must_be_told_apart)
{
	static const struct refusal rows[] = {
		{ ENOTUNIQ, "network", "link new l2" REMOTE },
		{ ENOTUNIQ, "network", "as new second" },
		{ ENOTUNIQ, "network", "gtt new target=pc=1" },
		{ ENOTUNIQ, "network", "ssn new number=7" },
		{ EINVAL, "link", "as new second network=other link=l1" },
		{ EBUSY, "sockets", "network del other" },
	};

	check_refusals(&(struct refusal){});
	nl("network new other point-code=1");
	app_client("other/ssn=6");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		check_refusal(&rows[i]);
}
