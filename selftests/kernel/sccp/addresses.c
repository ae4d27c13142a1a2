// SPDX-License-Identifier: GPL-2.0
/* Addresses, point code formats and message classes, on the wire and at the socket. */

#include <unistd.h>

#include "kernel/test.h"

#define BEGIN	"62{48{0a}}"
#define END	"64{49{0a}}"

/* @wire is the peer's address, which events show as @text and requests give so. */
static void check_both_ways(int fd, struct peer *peer, const char *wire, const char *text)
{
	check_context("%s", wire);
	peer->calling = wire;
	request(fd, "end %llu", receive_begin(fd, peer));
	check_sender(text);
	peer_expect_sccp(peer, "0900 | %s | * |" END, wire);
	CHECK_EQ(1, peer->got_label.dpc);

	build_request(&last_request, "begin");
	last_request.peer = last_event.peer;
	CHECK_CALL(try_send(fd, &last_request, 0));
	peer_expect_sccp(peer, "0900 | %s | * | *", wire);
}

NODE_TEST(every_form_of_itu_address)
{
	static const char * const forms[][2] = {
		{ "42 08", "opc=1,ssn=8" },
		{ "43 0100 08", "pc=1,ssn=8" },
		{ "06 08 04 9471", "opc=1,gt=4917,ssn=8,gti=1,nai=4,ri=gt" },
		{ "06 08 84 9401", "opc=1,gt=491,ssn=8,gti=1,nai=4,ri=gt" },
		{ "0a 08 05 9471", "opc=1,gt=4917,ssn=8,gti=2,tt=5,ri=gt" },
		{ "0e 08 05 71 9401", "opc=1,gt=491,ssn=8,gti=3,tt=5,np=7,ri=gt" },
		{ "12 08 00 11 04 210300", "opc=1,gt=12300,ssn=8,gti=4,np=1,nai=4,ri=gt" },
		{ "12 08 00 12 04 210300", "opc=1,gt=123000,ssn=8,gti=4,np=1,nai=4,ri=gt" },
		{ "53 0100 08 00 12 03 cb", "pc=1,gt=bc,ssn=8,gti=4,np=1,nai=3,ri=ssn" },
		{ "10 00 12 04 21*16",
		  "opc=1,gt=12121212121212121212121212121212,gti=4,np=1,nai=4,ri=gt" },
	};
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		check_both_ways(fd, peer, forms[i][0], forms[i][1]);
}

NODE_TEST(every_form_of_ansi_address)
{
	static const char * const forms[][2] = {
		{ "c1 08", "opc=1,ssn=8" },
		{ "c3 08 010000", "pc=1,ssn=8" },
		{ "89 08 0e 9471", "opc=1,gt=4917,ssn=8,gti=2,tt=14,ri=gt" },
		{ "87 08 010000 0e 11 9401", "pc=1,gt=491,ssn=8,gti=1,tt=14,np=1,ri=gt" },
	};
	struct peer *peer = start_node("sccp-layout=ansi");
	int fd = app_server("ssn=6");

	peer->called = "c1 06";
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		check_both_ways(fd, peer, forms[i][0], forms[i][1]);
}

NODE_TEST(filler_and_national_bit_decide_nothing)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer->calling = "12 08 00 11 04 2103f0";
	receive_begin(fd, peer);
	check_sender("opc=1,gt=12300,ssn=8,gti=4,np=1,nai=4,ri=gt");
	peer->called = "c3 0200 06";
	peer->calling = "c3 0100 08";
	request(fd, "end %llu", receive_begin(fd, peer));
	check_sender("pc=1,ssn=8");
	peer_expect_sccp(peer, "0900 | c3 0100 08 | * |" END);

	netns_enter_new();
	peer = start_node("sccp-layout=ansi");
	fd = app_server("ssn=6");
	peer->called = "41 06";
	peer->calling = "43 08 010000";
	receive_begin(fd, peer);
	check_sender("pc=1,ssn=8");
}

NODE_TEST(all_formats_and_layouts_side_by_side)
{
	static const struct {
		const char *settings;
		uint32_t own_pc;
		const char *own, *remote;
	} networks[] = {
		{ "", 0x3ffe, "43 fe3f 06", "43 ff3f 08" },
		{ "pc-format=japan", 0xfffe, "43 feff 06", "43 ffff 08" },
		{ "pc-format=china", 0xfffffe, "43 feffff 06", "43 ffffff 08" },
		{ "sccp-layout=ansi", 0x010202, "c3 06 020201", "c3 08 030201" },
		{ "variant=ansi", 0x010202, "c3 06 020201", "c3 08 030201" },
		{ "variant=ansi sccp-layout=itu", 0x0102, "43 0201 06", "43 0301 08" },
		{ "variant=ansi sccp-layout=itu pc-format=china", 0x010202, "43 020201 06",
		  "43 030201 08" },
	};
	struct peer *peers[ARRAY_SIZE(networks)];
	int fds[ARRAY_SIZE(networks)], i;

	for (i = 0; i < (int)ARRAY_SIZE(networks); i++) {
		uint32_t pc = networks[i].own_pc;

		nl("network new n%d point-code=%u indicator=%d %s", i, pc, i % 4,
		   networks[i].settings);
		peers[i] = add_listening_link(i, str("network=n%d", i));
		nl("as new as%d link=l%d", i, i);
		nl("route new pc=%u as=as%d", pc + 1, i);
		peer_activate(peers[i], "");
		peers[i]->label = (struct peer_label){ pc + 1, pc, 3, i % 4 };
		fds[i] = app_server(str("n%d/pc=%u,ssn=6", i, pc));
	}
	while (i--) {
		bool ansi = strstr(networks[i].settings, "variant=ansi");
		uint32_t remote_pc = networks[i].own_pc + 1;

		check_context("%s", networks[i].settings);
		CHECK_EQ(ansi, get_option(fds[i], SOL_TCAP, TCAP_VARIANT));
		peer_sccp(peers[i], "0900 | %s | %s | %s", networks[i].own, networks[i].remote,
			  ansi ? "e2{c7{0000000a}}" : BEGIN);
		request(fds[i], "end %llu", expect(fds[i], "begin *"));
		check_sender(str("pc=%u,ssn=8", remote_pc));
		check_string(str("n%d", i), last_event.peer.stcap_network);
		peer_expect_sccp(peers[i], "0900 | %s | %s | %s", networks[i].remote,
				 networks[i].own, ansi ? "e4{c7{0000000a} e800}" : END);
		CHECK_EQ(remote_pc, peers[i]->got_label.dpc);
	}
	CHECK_ERRNO(EINVAL, try_request(fds[0], "begin to=pc=0x4000,ssn=8"));
	CHECK_ERRNO(EINVAL, try_request(fds[1], "begin to=pc=0x10000,ssn=8"));
}

NODE_TEST(follows_pointers_in_any_order)
{
	struct bytes wire = bytes("098018140111620f48031200ff6c08a10602010102013b024208024206");
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_data(peer, &wire);
	expect(fd, "begin 2 return; invoke 1 code=59");
	check_sender("opc=1,ssn=8");
}

NODE_TEST(a_syntax_error_is_counted_and_not_answered)
{
	static const char * const malformed[] = {
		"", "0980", "0980 030507 (4206) (4208) 09 aa", "0980 ff0507 (4206) (4208) (aa)",
		"0980 000507 (4206) (4208) (aa)", "0982 030507 (4206) (4208) (aa)",
		"0980 030507 (4306) (4208) (aa)", "1180 0f 040608 09 (4206) (4208) (aa) 10 01 00",
	};
	struct peer *peer = start_node("");
	struct bytes wire;

	app_server("ssn=6");
	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++) {
		wire = bytes("%s", malformed[i]);
		peer_data(peer, &wire);
	}
	wire = bytes("01 000001 02 02 00 (4206)");
	peer_data(peer, &wire);
	peer_sync(peer);
	CHECK_EQ(ARRAY_SIZE(malformed), counter("drop_sccp_malformed"));
	CHECK_EQ(1, counter("drop_sccp_unknown_type"));
}

NODE_TEST(class_return_and_importance_apply_to_one_message)
{
	struct peer *peer = start_node("hop-counter=7");
	int fd = app_client("pc=2,ssn=6");
	struct dialogue dialogue = open_outgoing(fd, peer, 1);
	uint8_t sls = peer->got_label.sls;
	static const char * const rows[][3] = {
		{ "return", "0980", "" },
		{ "sequence", "0901", "" },
		{ "importance=3 return important", "1180 07", "12(03) 00" },
		{ "", "0900", "" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		request(fd, "continue 1 %s", rows[i][0]);
		peer_expect_sccp(peer, "%s | * | 43 0200 06 | * | %s", rows[i][1], rows[i][2]);
		CHECK_EQ(sls, peer->got_label.sls);
		peer->label.sls++;
		peer_sccp(peer, "%s | 4206 | 4208 | 65{48{0a} 49{%08x}} | %s", rows[i][1],
			  dialogue.tid, rows[i][2]);
		expect(fd, "continue 1%s%s", *rows[i][0] ? " " : "", rows[i][0]);
	}
}

NODE_TEST(two_subsystems_and_point_codes_answer_as_themselves)
{
	struct peer *peer = start_node("point-code=5");
	int six = app_server("ssn=6"), seven = app_server("ssn=7");

	peer->called = "4207";
	request(seven, "end %llu", receive_begin(seven, peer));
	peer_expect_sccp(peer, "0900 | 4208 | 4207 |" END);
	CHECK_EQ(2, peer->got_label.opc);
	peer->called = "43 0500 06";
	peer->label.dpc = 5;
	request(six, "end %llu", receive_begin(six, peer));
	check_called("pc=5,ssn=6");
	peer_expect_sccp(peer, "0900 | 4208 | 43 0500 06 |" END);
	CHECK_EQ(5, peer->got_label.opc);
	expect_nothing(seven);
}

NODE_TEST(a_service_address_is_answered_from_the_nodes_own)
{
	struct peer *peer = start_node("service-pc=100 tid-min=0x10000 tid-max=0x1ffff");
	int fd = app_server("ssn=6");

	peer->label.dpc = 100;
	peer->called = "43 6400 06";
	CHECK_EQ(1, open_incoming(fd, peer).tid >> 16);
	CHECK_EQ(2, peer->got_label.opc);
	check_unitdata(&peer->got_sccp, "0900 | 4208 | 43 0200 06 | *");
}

NODE_TEST(a_node_reaches_its_own_subsystems)
{
	int client, server;

	add_network("");
	client = app_client("ssn=8");
	server = app_server("ssn=6");
	request(client, "begin 1 to=pc=2,ssn=6; " INVOKE " data=04{11*3000}");
	expect(server, "begin 2*; " INVOKE " data=04820bb81111*11");
	request(server, "end 2; result 1");
	expect(client, "end 1 final; result 1");
	close(server);
	request(client, "begin 3 to=pc=2,ssn=6 return");
	expect(client, "notice 3 cause=[34]*");
}

NODE_TEST(an_answer_to_a_title_says_where_it_came_from)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	nl("gtt new target=pc=1");
	peer->calling = "12 08 00 12 04 9471";
	request(fd, "continue %llu", receive_begin(fd, peer));
	peer_expect_sccp(peer, "0900 | %s | 43 0200 06 | *", peer->calling);
	peer_tcap(peer, "65{48{0b} 49{ffffffff}}");
	peer_expect_sccp(peer, "0900 | %s | 43 0200 06 | 67{49{0b} 4a{01}}", peer->calling);
}

NODE_TEST(the_filler_of_a_title_without_a_length_is_no_digit)
{
	struct peer *peer = start_node("sccp-layout=ansi");
	int first = app_server("gt=12125550101,ssn=6,gti=2,tt=10");
	int second = app_server("gt=12125550102,ssn=6,gti=2,tt=10");

	peer->calling = "c1 08";
	for (int i = 0; i < 8; i++) {
		peer->called = i < 4 ? "89 06 0a 212155050101" : "89 06 0a 212155050102";
		receive_begin(i < 4 ? first : second, peer);
	}
}

NODE_TEST(an_ansi_network_carries_international_addresses)
{
	struct peer *peer = start_node("sccp-layout=ansi");
	int fd = app_server("gt=447700900123,ssn=6");

	peer->called = "12 06 00 12 04 447700091032";
	peer->calling = "12 08 00 12 04 9471";
	request(fd, "end %llu", receive_begin(fd, peer));
	check_sender("opc=1,gt=4917,ssn=8,gti=4,np=1,nai=4,ri=gt");
	peer_expect_sccp(peer, "0900 | %s | %s |" END, peer->calling, peer->called);
}

NODE_TEST(an_international_point_code_is_neither_routed_on_nor_cut_short)
{
	struct peer *peer = start_node("sccp-layout=ansi point-code=0x010203");
	int fd = app_server("ssn=6");

	peer->label.dpc = 0x010203;
	peer->called = "13 0900 06 00 12 04 11";
	peer->calling = "53 0700 08 00 12 04 9471";
	request(fd, "end %llu", receive_begin(fd, peer));
	peer_expect_sccp(peer, "0900 | %s | 12 06 00 12 04 11 |" END, peer->calling);
	CHECK(peer->got_label.dpc == 1 && peer->got_label.opc == 0x010203);
}

NODE_TEST(a_point_code_that_the_application_hides_stays_hidden)
{
	struct peer *peer = start_node("");

	nl("gtt new target=pc=1");
	request(app_client("opc=2,ssn=6"), "begin to=gt=4917,ssn=8");
	peer_expect_sccp(peer, "0900 | * | 42 06 | *");
}
