// SPDX-License-Identifier: GPL-2.0
/* Peers that bend the rules: the standard's answer by default, and a setting that lets them. */

#include "kernel/test.h"

#define ANSI_PORTION	"f9{da{03}}"
#define ANSI_INVOKE	"invoke 1 code=private:2319"

static struct peer *start_ansi(void)
{
	struct peer *peer = start_node("variant=ansi");

	peer->called = "c106";
	peer->calling = "c108";
	return peer;
}

static uint32_t send_query(int fd, struct peer *peer, unsigned long long handle, const char *rest)
{
	request(fd, "begin %llu " TO_PEER " %s", handle, rest);
	return first_tid(peer_read_tcap(peer));
}

/* We send a Query with @query. Its Response, with @response, makes either event. */
static void check_response(const char *setting, const char *counted, const char *query,
			   const char *response, const char *strict, const char *loose)
{
	struct peer *peer = start_ansi();
	int fd = app_client("ssn=6");

	peer_tcap(peer, "e4{c7{%08x} %s}", send_query(fd, peer, 1, query), response);
	expect(fd, "%s", strict);
	CHECK_EQ(0, counter(counted));
	nl("network set core %s=1", setting);
	peer_tcap(peer, "e4{c7{%08x} %s}", send_query(fd, peer, 3, query), response);
	expect(fd, "%s", loose);
	CHECK_EQ(1, counter(counted));
}

NODE_TEST(a_response_without_the_dialogue_portion)
{
	check_response("loose-portion", "tc_loose_portion", "; context 5", "e800",
		       "p-abort 1 *cause=9 *", "end 3 final");
}

NODE_TEST(a_response_with_a_dialogue_portion_unasked)
{
	check_response("loose-portion", "tc_loose_portion", "", ANSI_PORTION "e800",
		       "p-abort 1 *cause=10 *", "end 3 final*");
}

NODE_TEST(a_response_without_permission)
{
	check_response("loose-permission", "tc_loose_permission", "no-permission", "e800",
		       "p-abort 1 *cause=5 *", "end 3 final");
}

NODE_TEST(our_response_without_permission)
{
	struct peer *peer = start_ansi();
	int fd = app_server("ssn=6");

	peer_tcap(peer, "e3{c7{0000000a}}");
	expect(fd, "begin 2 no-permission");
	CHECK_ERRNO(EPERM, try_request(fd, "end 2"));
	nl("network set core loose-permission=1");
	request(fd, "end 2");
	peer_expect_tcap(peer, "e4{c7{0000000a} e800}");
	CHECK_EQ(1, counter("tc_loose_permission"));
}

NODE_TEST(a_constructed_error_code)
{
	check_response("loose-error-code", "tc_loose_error_code", "; " ANSI_INVOKE,
		       "e8{eb{cf{01} f3{020107} f200}}", "end 1 final; reject 1 *",
		       "end 3 final; error 1 code=national:7*");
}

NODE_TEST(an_outcome_in_a_unidirectional)
{
	struct peer *peer = start_ansi();
	int fd = app_server("ssn=6");

	peer_tcap(peer, "e1{c700 e8{eb{cf{01} d4{07} f200}}}");
	expect(fd, "uni; reject 1 *");
	nl("network set core loose-uni=1");
	peer_tcap(peer, "e1{c700 e8{eb{cf{01} d4{07} f200} ea{cf{02} f200}}}");
	expect(fd, "uni; error 1 code=private:7*; result 2*");
	CHECK_EQ(2, counter("tc_loose_uni"));
}

NODE_TEST(an_invoke_as_the_answer)
{
	struct peer *peer = start_ansi();
	int fd = app_client("ssn=6");

	for (int loose = 0; loose < 2; loose++) {
		nl("network set core invoke-answers=%d", loose);
		peer_tcap(peer, "e5{c7{0000000a %08x} e8{e9{cf{05 01} d1{090f} f200}}}",
			  send_query(fd, peer, 1 + 2 * loose, "; " ANSI_INVOKE));
		expect(fd, "continue *; invoke 5 *");
		CHECK_EQ(!loose, nl_count("dialogue handle=%d invocation=*", 1 + 2 * loose));
		CHECK_EQ(loose, counter("tc_invoke_answer"));
	}
}

NODE_TEST(an_end_that_repeats_the_aare)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	for (unsigned int loose = 0; loose < 2; loose++) {
		uint32_t tid = send_begin(fd, peer, 1 + 2 * loose, "; context " CONTEXT);

		nl("network set core loose-portion=%u", loose);
		peer_tcap(peer, "65{48{0a} 49{%08x}" WIRE_AARE "}", tid);
		expect(fd, "continue *");
		peer_tcap(peer, "64{49{%08x}" WIRE_AARE "}", tid);
		expect(fd, loose ? "end 3 *" : "p-abort 1 *");
		CHECK_EQ(loose, counter("tc_loose_portion"));
	}
}

NODE_TEST(abort_information_that_is_no_ber_goes_as_a_primitive)
{
	static const char * const rows[][2] = {
		{ "; abort-info 627965", "d8{627965}" }, { "; abort-info 0401aa", "f8{0401aa}" },
		{ "", "f800" },
	};
	struct peer *peer = start_ansi();
	int fd = app_server("ssn=6");

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		peer_tcap(peer, "e2{c7{0000000a}}");
		request(fd, "u-abort %llu%s", expect(fd, "begin *"), rows[i][0]);
		peer_expect_tcap(peer, "f6{c7{0000000a} %s}", rows[i][1]);
	}
}
