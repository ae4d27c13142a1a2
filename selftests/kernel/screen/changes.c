// SPDX-License-Identifier: GPL-2.0
/* Changing rules and sets: transactions, refusals and limits. */

#include <stdatomic.h>

#include "kernel/party.h"
#include "screened.h"

NODE_TEST(a_rule_is_dumped_as_it_was_given)
{
	const char *rule = JOIN("number=7 action=limit as=peer not-opc=0 calling=@set",
				"not-called=0a ssn=0 type=uni context=1.2 not-operation=-5",
				"unjudged=0 rate=3 burst=4");

	add_network("");
	nl("prefix new digits=00 set=set");
	nl("screen new %s", rule);
	nl_check("screen %s matched=0 refused=0", rule);
	nl_check("prefix network=core digits=00 set=set");
}

NODE_TEST(a_transaction_shows_nothing_until_it_is_committed)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 action=count");
	nl("screen begin transaction=5");
	nl("screen new transaction=5 number=2 not-calling=@partners action=drop");
	nl("prefix new transaction=5 digits=49 set=partners");
	nl("prefix new transaction=5 digits=33 set=partners");
	nl("prefix del transaction=5 digits=33 set=partners");
	peer_tcap(node.peer, WIRE_UNI);
	CHECK(arrived(&node) && nl_count("screen") == 1 && !nl_count("prefix"));
	nl("screen commit transaction=5");
	peer_tcap(node.peer, WIRE_UNI);
	CHECK(!arrived(&node) && nl_count("screen") == 2 && nl_count("prefix") == 1);
	CHECK_EQ(2, matched(1));
	CHECK_ERRNO(ESTALE, nl_try("screen commit transaction=5"));
}

NODE_TEST(a_transaction_ends_with_a_fault_or_another_change)
{
	static const char * const endings[] = {
		"screen new transaction=5 number=2", "prefix del transaction=5 digits=1 set=x",
		"screen begin transaction=6", "prefix new digits=1 set=other",
	};

	add_network("");
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		check_context("%s", endings[i]);
		nl("screen begin transaction=5");
		nl("screen new transaction=5 number=1 action=drop");
		nl_try("%s", endings[i]);
		CHECK_ERRNO(ESTALE, nl_try("screen new transaction=5 number=3 action=drop"));
		CHECK_ERRNO(ESTALE, nl_try("screen commit transaction=5"));
		CHECK_EQ(0, nl_count("screen"));
	}
	nl("screen begin transaction=5");
	nl("screen new transaction=5 number=1 calling=@other action=drop");
	nl("network del core");
}

static atomic_bool swapping;

/* Either rule set refuses 71 and passes 45, but half of one does not. */
static void *swap_rule_sets(void *unused)
{
	for (unsigned int i = 0; i < rounds(40); i++) {
		nl("screen begin transaction=1");
		nl("screen replace transaction=1 number=1 %s",
		   i % 2 ? "operation=71 action=drop" : "operation=45 action=allow");
		nl("prefix del transaction=1 digits=%s set=all", i % 2 ? "4" : "49");
		nl("screen replace transaction=1 number=2 calling=@all action=%s",
		   i % 2 ? "allow" : "drop");
		nl("prefix new transaction=1 digits=%s set=all", i % 2 ? "49" : "4");
		nl("screen commit transaction=1");
	}
	swapping = false;
	return NULL;
}

NODE_TEST(no_message_sees_half_of_a_rule_set)
{
	struct gateway node = start_gateway("");
	unsigned int sent = 0;
	pthread_t thread;

	nl("prefix new digits=49 set=all");
	nl("screen new number=1 operation=71 action=drop");
	node.peer->calling = TITLE(08, "9471");
	swapping = true;
	CHECK_EQ(0, pthread_create(&thread, NULL, swap_rule_sets, NULL));
	for (; swapping; sent++) {
		peer_tcap(node.peer, "61{" BARRED "}");
		peer_tcap(node.peer, WIRE_UNI);
		expect(node.fd, "uni*; " INVOKE);
	}
	CHECK_EQ(0, pthread_join(thread, NULL));
	CHECK_EQ(sent, counter("drop_screen_rule"));
}

static void check_refusal(int error, const char *word, const char *request)
{
	check_context("%.150s", request);
	CHECK_ERRNO(error, nl_try("%s", request));
	if (!strstr(nl_reply.sentence, word))
		fail("no \"%s\" in \"%s\"", word, nl_reply.sentence);
}

NODE_TEST(a_fault_is_named_and_changes_nothing)
{
	static const char * const conditions[][2] = {
		{ "point-code", "opc=0x4000" }, { "ssn", "not-calling-ssn=256" },
		{ "type", "type=6" }, { "name", "as=a/b" }, { "name", "calling=@" },
		{ "prefix", "called=1234567890123456" }, { "prefix", "called=" },
		{ "variant", "operation=private:1" }, { "variant", "context=1" },
		{ "cut short", "#21=01" }, { "broken", "#21=000000000201000081" },
		{ "nothing else", "#21=010000000101000001" }, { "only for action limit", "rate=1" },
		{ "only for action steer", "to-pc=1" }, { "unjudged", "unjudged=1 type=uni" },
		{ "action", "action=7" }, { "needs a rate", "action=limit" },
		{ "rate", "action=limit rate=1000001" }, { "either", "action=steer" },
		{ "either", "action=steer to-pc=1 application=a" },
		{ "point-code", "action=steer to-pc=0x4000" }, { "number", "number=0" },
	};
	char *before;

	add_network("");
	nl("prefix new digits=49 set=partners");
	nl("screen new number=1 calling=@partners action=drop");
	before = strdup(nl("screen get"));
	for (size_t i = 0; i < ARRAY_SIZE(conditions); i++)
		check_refusal(EINVAL, conditions[i][0],
			      str("screen replace number=1 action=drop %s", conditions[i][1]));
	check_refusal(EINVAL, "action", "screen new number=2");
	check_refusal(EEXIST, "number", "screen new number=1 action=allow");
	check_refusal(ENOENT, "number", "screen del number=2");
	check_refusal(ENOENT, "set", "screen new number=2 called=@others action=drop");
	check_refusal(ENOENT, "set", "prefix del digits=49 set=partners");
	check_refusal(ENOENT, "prefix", "prefix del digits=4 set=partners");
	check_refusal(EEXIST, "prefix", "prefix new digits=49 set=partners");
	check_refusal(EINVAL, "digits", "prefix new digits=4x set=partners");
	check_refusal(EINVAL, "set", "prefix new digits=4");
	check_refusal(EINVAL, "transaction", "screen begin");
	check_string(before, nl("screen get"));
	CHECK_EQ(1, nl_count("prefix"));
	free(before);
}

static const char *with_values(unsigned int number, unsigned int count)
{
	static struct text line;

	text_clear(&line);
	text_add(&line, "screen new transaction=1 number=%u action=drop", number);
	while (count--)
		text_add(&line, " opc=%u", count);
	return line.s;
}

NODE_TEST(each_limit_is_reached_and_not_passed)
{
	unsigned int i;

	add_network("");
	nl("screen begin transaction=1");
	check_refusal(EINVAL, "256", with_values(1, TCAP_RULE_VALUES_MAX + 1));
	nl("screen begin transaction=1");
	for (i = 1; i <= TCAP_SCREEN_RULES_MAX; i++)
		nl("%s", with_values(i, i <= 64 ? TCAP_RULE_VALUES_MAX : 0));
	for (i = 0; i < TCAP_SETS_MAX; i++)
		nl("prefix new transaction=1 digits=1 set=s%u", i);
	nl("screen commit transaction=1");
	check_refusal(ENOSPC, "1024", "screen new number=2000 action=drop");
	check_refusal(E2BIG, "16384", "screen replace number=1000 opc=1 action=drop");
	check_refusal(E2BIG, "256", "prefix new digits=1 set=another");
	CHECK_EQ(TCAP_SCREEN_RULES_MAX, nl_count("screen"));
	CHECK_EQ(TCAP_SETS_MAX, nl_count("prefix"));
	nl("prefix del digits=1 set=s9");
	nl("prefix new digits=1 set=another");
	nl_check("prefix set=another");
}
