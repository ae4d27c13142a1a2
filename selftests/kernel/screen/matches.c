// SPDX-License-Identifier: GPL-2.0
/* What the conditions of a rule match. */

#include "screened.h"

#define AARQ_OF(oid)	WIRE_PORTION("60{80020780 a1{06{" oid "}}}")
#define QUERY_WITH(x)	"e2{c7{0000000a}" x "}"

struct row {
	bool passes;
	const char *rule;
	const char *tcap;
	const char *calling;
	const char *called;
};

static void check_rows(const struct gateway *node, const struct row *row)
{
	for (; row->rule; row++) {
		check_context("%s: %s", row->rule, row->tcap ?: "");
		nl("screen replace number=1 action=drop %s", row->rule);
		node->peer->calling = row->calling ?: "4208";
		node->peer->called = row->called ?: "4206";
		peer_tcap(node->peer, "%s", row->tcap ?: WIRE_UNI);
		CHECK_EQ(row->passes, arrived(node));
		CHECK_EQ(!row->passes, refused(1));
	}
}

NODE_TEST(by_origin_and_address)
{
	static const struct row rows[] = {
		{ false, "" }, { false, "as=as3 as=peer" }, { true, "as=as3" }, { true, "as=pee" },
		{ true, "not-as=peer" }, { false, "not-as=as3" }, { false, "opc=1" },
		{ true, "opc=3" }, { true, "not-opc=3 not-opc=1" }, { true, "as=peer opc=3" },
		{ false, "ssn=6" }, { true, "ssn=8" }, { false, "calling-ssn=8" },
		{ true, "not-calling-ssn=8" }, { false, "calling-ssn=0", NULL, "41 0100" },
		{ false, "ssn=6", NULL, NULL, TITLE(09, "9471") },
		{ false, "calling=4", NULL, TITLE(08, "9471") },
		{ false, "calling=4917", NULL, TITLE(08, "9471") },
		{ true, "calling=49170", NULL, TITLE(08, "9471") },
		{ true, "calling=49 not-calling=491", NULL, TITLE(08, "9471") },
		{ false, "calling=49 not-calling=492", NULL, TITLE(08, "9471") },
		{ true, "calling=0" }, { false, "not-calling=49" },
		{ true, "called=4917", NULL, TITLE(08, "9471") },
		{ false, "called=4917", NULL, NULL, TITLE(06, "9471") },
		{ false, "calling=123456789012345", NULL, TITLE(08, "214365870921436587") },
		{ true, "calling=123456789012346", NULL, TITLE(08, "214365870921436587") },
		{ false, "calling=@wide", NULL, TITLE(08, "9471") },
		{ false, "calling=@narrow", NULL, TITLE(08, "9471") },
		{ true, "calling=@narrow", NULL, TITLE(08, "9481") },
		{ false, "calling=@wide not-calling=@narrow", NULL, TITLE(08, "9481") },
		{ true, "calling=@wide not-calling=@narrow", NULL, TITLE(08, "9471") },
		{ false, "not-called=@wide" }, {}
	};
	struct gateway node = start_gateway("");

	nl("prefix new digits=49 set=wide");
	nl("prefix new digits=4917 set=narrow");
	nl("prefix new digits=49175 set=narrow");
	check_rows(&node, rows);
}

NODE_TEST(by_type_context_and_operation)
{
	static const struct row rows[] = {
		{ false, "type=uni" }, { true, "type=begin" }, { true, "not-type=uni" },
		{ false, "type=begin", BEGIN_WITH("") },
		{ false, "operation=45" }, { true, "operation=71" }, { true, "not-operation=45" },
		{ true, "not-operation=45", BEGIN_WITH("") },
		{ false, "not-operation=45", BEGIN_WITH("6c{" OPERATION(2d) OPERATION(47) "}") },
		{ false, "operation=-1", BEGIN_WITH("6c{" OPERATION(ff) "}") },
		{ true, "operation=71", BEGIN_WITH("6c{a2{020101 30{020147 0500}}}") },
		{ false, "operation=1.2.3", BEGIN_WITH("6c{a1{020101 06{2a03}}}") },
		{ false, "operation=1.2.3", BEGIN_WITH("6c{a1{020101 06{2a 8003}}}") },
		{ false, "context=" CONTEXT, BEGIN_WITH(WIRE_AARQ) },
		{ false, "context=0.4.0.0.1.0.20", BEGIN_WITH(WIRE_AARQ) },
		{ false, "context=0.4.0.0.1.0.20", BEGIN_WITH(AARQ_OF("0400000100 8014 03")) },
		{ true, "context=0.4.0.0.1.0.20.2", BEGIN_WITH(WIRE_AARQ) },
		{ true, "context=0.4.0.0.1.0.20.3.1", BEGIN_WITH(WIRE_AARQ) },
		{ true, "context=" CONTEXT, BEGIN_WITH("") },
		{ false, "not-context=" CONTEXT, BEGIN_WITH("") },
		{ true, "context=" CONTEXT " operation=71", BEGIN_WITH(WIRE_AARQ WIRE_INVOKE) },
		{ false, "context=" CONTEXT " operation=71", BEGIN_WITH(WIRE_AARQ BARRED) }, {}
	};
	struct gateway node = start_gateway("");

	check_rows(&node, rows);
}

NODE_TEST(ansi_codes_and_contexts)
{
	static const struct row rows[] = {
		{ false, "type=begin", QUERY_WITH("") },
		{ false, "type=begin", "e3{c7{0000000a}}" },
		{ false, "operation=private:0x0935", QUERY_WITH("e8{e9{cf0101 d1020935 f200}}") },
		{ false, "operation=private:0x0935", QUERY_WITH("e8{ed{cf0101 d1020935 f200}}") },
		{ true, "operation=national:0x0935", QUERY_WITH("e8{e9{cf0101 d1020935 f200}}") },
		{ false, "operation=national:0x0301", QUERY_WITH("e8{e9{cf0101 d0028301 f200}}") },
		{ false, "operation=national:0x8301", QUERY_WITH("e8{e9{cf0101 d0020301 f200}}") },
		{ false, "context=7", QUERY_WITH("f9{db0107}") },
		{ true, "context=8", QUERY_WITH("f9{db0107}") },
		{ false, "context=1.2", QUERY_WITH("f9{dc{2a03}}") }, {}
	};
	struct gateway node = start_gateway(ANSI_NETWORK);

	check_rows(&node, rows);
}

NODE_TEST(the_first_rule_decides_for_each_operation)
{
	struct gateway node = start_gateway("");

	for (unsigned int i = 1; i <= 130; i++)
		nl("screen new number=%u operation=%u action=count", i, i);
	nl("screen new number=300 action=drop");
	nl("screen new number=200 operation=45 action=allow");
	peer_tcap(node.peer, WIRE_UNI);
	CHECK(arrived(&node));
	peer_tcap(node.peer, "61{6c{" OPERATION(2d) OPERATION(7f) "}}");
	CHECK(!arrived(&node));
	nl_check("screen number=45 matched=2 refused=0");
	nl_check("screen number=127 matched=1 refused=0");
	nl_check("screen number=200 matched=2 refused=0");
	nl_check("screen number=300 matched=1 refused=1");
	CHECK_EQ(128, nl_count("screen matched=0"));
	CHECK_EQ(1, counter("drop_screen_rule"));
}

NODE_TEST(the_order_of_operations_does_not_change_the_verdict)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 operation=1 action=steer to-pc=3");
	nl("screen new number=2 operation=2 action=drop");
	nl("screen new number=3 operation=3 action=drop");
	peer_tcap(node.peer, "61{6c{" OPERATION(01) OPERATION(02) OPERATION(03) "}}");
	peer_tcap(node.peer, "61{6c{" OPERATION(03) OPERATION(02) OPERATION(01) "}}");
	CHECK(!arrived(&node));
	peer_sync(node.far);
	CHECK_EQ(2, refused(2));
	CHECK_EQ(0, refused(3));
}

NODE_TEST(a_later_message_has_the_context_of_its_begin)
{
	struct gateway node = start_gateway("");
	struct dialogue plain = open_incoming(node.fd, node.peer);
	uint32_t tid = send_begin(node.fd, node.peer, 1, "; context " CONTEXT);

	nl("screen new number=1 context=" CONTEXT " operation=71 action=drop");
	nl("screen new number=2 not-context=1.2 action=drop");
	peer_tcap(node.peer, "65{48{0a} 49{%08x}" BARRED "}", plain.tid);
	expect(node.fd, "continue %llu; invoke 1 code=71", plain.handle);
	peer_tcap(node.peer, "65{48{0b} 49{%08x}" WIRE_AARE "}", tid);
	expect(node.fd, "continue 1*");
	peer_tcap(node.peer, "65{48{0b} 49{%08x}" BARRED "}", tid);
	expect(node.fd, "p-abort 1 reason=operator final local");

	node.peer->called = ABROAD;
	peer_tcap(node.peer, "65{48{0b} 49{0c}" WIRE_INVOKE "}");
	peer_expect_tcap(node.far, "65{48{0b} 49{0c}" WIRE_INVOKE "}");
	peer_tcap(node.peer, "65{48{0b} 49{0c}" BARRED "}");
	await_counter("drop_screen_unjudged", 1);
}

NODE_TEST(what_cannot_be_judged_is_refused_unless_a_rule_says_otherwise)
{
	static const char * const unjudged[] = {
		"0103 000000", "62{48{0a} 6c{a1{020101}}}", BEGIN_WITH("6c{a1{020101 06{2a03}}}"),
		BEGIN_WITH("6c{" OPERATION(2d) "a1 7f 00}"), "63{48{0a}" WIRE_INVOKE "}",
	};
	struct gateway node = start_gateway("");

	node.peer->called = ABROAD;
	nl("screen new number=1 opc=3 operation=71 action=drop");
	nl("screen new number=2 operation=71 action=count");
	for (size_t i = 0; i < ARRAY_SIZE(unjudged); i++) {
		peer_tcap(node.peer, "%s", unjudged[i]);
		peer_expect_tcap(node.far, "%s", unjudged[i]);
	}
	nl("screen replace number=1 operation=71 action=drop");
	for (size_t i = 0; i < ARRAY_SIZE(unjudged); i++)
		peer_tcap(node.peer, "%s", unjudged[i]);
	await_counter("drop_screen_unjudged", ARRAY_SIZE(unjudged));

	nl("screen new number=3 unjudged=1 opc=3 action=drop");
	nl("screen new number=4 unjudged=1 action=allow");
	peer_tcap(node.peer, BEGIN_WITH("6c{a1{020101}" OPERATION(47) "}"));
	for (size_t i = 0; i < ARRAY_SIZE(unjudged); i++) {
		peer_tcap(node.peer, "%s", unjudged[i]);
		peer_expect_tcap(node.far, "%s", unjudged[i]);
	}
	CHECK_EQ(1, refused(1));
	CHECK_EQ(0, matched(3));
}

NODE_TEST(loopback_is_screened_but_not_management_or_what_leaves)
{
	struct gateway node = start_gateway("");

	nl("screen new number=1 action=drop");
	request(node.fd, "uni " TO_PEER "; " INVOKE);
	peer_expect_tcap(node.peer, WIRE_UNI);
	peer_sccp(node.peer, "0900 | 4201 | 4201 | 03 06 0200 00");
	peer_expect_sccp(node.peer, "0900 | * | * | 01 06 0200 00");
	CHECK_EQ(0, matched(1));
	request(node.fd, "uni to=pc=2,ssn=6; " INVOKE);
	await_counter("drop_screen_rule", 1);
}
