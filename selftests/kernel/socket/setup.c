// SPDX-License-Identifier: GPL-2.0
/* socket, bind, listen, connect, close and the options. */

#include <sys/utsname.h>
#include <unistd.h>

#include "kernel/test.h"

static int bind_name(int fd, const struct sockaddr_tcap *name, socklen_t len)
{
	return bind(fd, (const struct sockaddr *)name, len);
}

static int shared_server(const char *name)
{
	int fd = app_client(name);

	set_option(fd, SOL_TCAP, TCAP_REUSEPORT, 1);
	CHECK_CALL(listen(fd, 0));
	return fd;
}

NODE_TEST(only_datagram_sockets_of_protocol_zero)
{
	int fd = app_socket();

	CHECK_EQ(nl_number("family", "info"), get_option(fd, SOL_SOCKET, SO_DOMAIN));
	CHECK_ERRNO(ESOCKTNOSUPPORT, socket(tcap_family(), SOCK_STREAM, 0));
	CHECK_ERRNO(EPROTONOSUPPORT, socket(tcap_family(), SOCK_DGRAM, 1));
	CHECK_ERRNO(EOPNOTSUPP, accept(fd, NULL, NULL));
}

NODE_TEST(nothing_works_before_bind)
{
	int fd = app_socket();

	add_network("");
	CHECK_ERRNO(ENOTCONN, try_request(fd, "begin " TO_PEER));
	CHECK_ERRNO(ENOTCONN, try_receive(fd, MSG_DONTWAIT));
	CHECK_ERRNO(ENOTCONN, listen(fd, 0));
	CHECK_ERRNO(ENOTCONN, try_connect(fd, "pc=1,ssn=8"));
	CHECK(!is_ready(fd, POLLIN));
}

NODE_TEST(bind_finds_the_network)
{
	int fd = app_socket();

	CHECK_ERRNO(ENODEV, try_bind(fd, "ssn=6"));
	add_network("");
	CHECK_ERRNO(ENODEV, try_bind(fd, "cor/ssn=6"));
	close(app_client("CORE/ssn=6"));
	nl("network new exactly15letter point-code=2 variant=ansi");
	CHECK_ERRNO(ENOTUNIQ, try_bind(fd, "ssn=6"));
	CHECK_CALL(try_bind(fd, "exactly15letter/ssn=6"));
	CHECK_EQ(TCAP_VARIANT_ANSI, get_option(fd, SOL_TCAP, TCAP_VARIANT));
	CHECK_ERRNO(EINVAL, try_bind(fd, "core/ssn=6"));

	CHECK_ERRNO(EBUSY, nl_try("network del exactly15letter"));
	close(fd);
	nl("network del exactly15letter");
}

NODE_TEST(bind_checks_the_address)
{
	static const char * const invalid[] = {
		"ssn=0", "ssn=1", "pc=0x4000,ssn=6", "ssn=6,ri=gt", "gt=1,gti=5,ssn=6",
	};
	const struct sockaddr_tcap good = socket_name("gt=49,ssn=6");
	struct sockaddr_tcap bad[5] = { good, good, good, good, good };
	int fd = app_socket();

	add_network("");
	for (size_t i = 0; i < ARRAY_SIZE(invalid); i++) {
		check_context("%s", invalid[i]);
		CHECK_ERRNO(EINVAL, try_bind(fd, invalid[i]));
	}
	bad[0].stcap_reserved = 1;
	bad[1].stcap_addr.reserved = 1;
	bad[2].stcap_addr.flags |= 0x08;
	bad[3].stcap_addr.digits[1] = 'g';
	bad[4].stcap_addr.np = 16;
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		check_context("field %zu", i);
		CHECK_ERRNO(EINVAL, bind_name(fd, &bad[i], sizeof(good)));
	}
	CHECK_ERRNO(EINVAL, bind_name(fd, &good, sizeof(good) - 1));
	bad[0] = good;
	bad[0].stcap_family = AF_INET;
	CHECK_ERRNO(EINVAL, bind_name(fd, &bad[0], sizeof(good)));
	CHECK_ERRNO(EADDRNOTAVAIL, try_bind(fd, "pc=3,ssn=6"));
	CHECK_CALL(try_bind(fd, "pc=2,ssn=255"));
}

NODE_TEST(the_bound_address_calls_and_the_connected_one_is_called)
{
	struct peer *peer = start_node("");
	int fd = app_client("gt=4917,ssn=6");
	struct sockaddr_tcap name;
	socklen_t len = sizeof(name);

	CHECK_CALL(getsockname(fd, (struct sockaddr *)&name, &len));
	CHECK_EQ(sizeof(name), len);
	check_string("core", name.stcap_network);
	check_string("4917", name.stcap_addr.digits);
	CHECK_ERRNO(ENOTCONN, getpeername(fd, (struct sockaddr *)&name, &len));
	CHECK_ERRNO(EDESTADDRREQ, try_request(fd, "begin"));

	CHECK_CALL(try_connect(fd, "pc=1,ssn=8"));
	CHECK_CALL(getpeername(fd, (struct sockaddr *)&name, &len));
	check_string("pc=1,ssn=8", address_text(&name.stcap_addr));
	request(fd, "begin");
	peer_expect_sccp(peer, "0900 | 43 0100 08 | 12 06 00 12 04 9471 | *");
	request(fd, "begin to=opc=1,ssn=9");
	peer_expect_sccp(peer, "0900 | 4209 | * | *");
	request(fd, "uni; " INVOKE);
	peer_expect_sccp(peer, "0900 | 43 0100 08 | * |" WIRE_UNI);
}

NODE_TEST(an_address_has_one_listener_unless_all_share_it)
{
	int first, second;

	add_network("");
	first = app_server("ssn=6");
	second = app_client("ssn=6");
	CHECK_CALL(listen(first, 5));
	CHECK_ERRNO(EADDRINUSE, listen(second, 0));
	set_option(second, SOL_TCAP, TCAP_REUSEPORT, 1);
	CHECK_ERRNO(EADDRINUSE, listen(second, 0));
	app_server("gt=49,ssn=6");
	close(first);
	CHECK_CALL(listen(second, 0));
	shared_server("ssn=6");
	CHECK_ERRNO(EADDRINUSE, listen(app_client("ssn=6"), 0));
}

NODE_TEST(so_reuseport_is_the_same_flag_where_the_kernel_lets_it_through)
{
	int fd = app_socket(), on = 1;
	struct utsname kernel;

	CHECK_CALL(uname(&kernel));
	if (setsockopt(fd, SOL_SOCKET, SO_REUSEPORT, &on, sizeof(on))) {
		CHECK(errno == EOPNOTSUPP && strverscmp(kernel.release, "6.2") < 0);
		set_option(fd, SOL_TCAP, TCAP_REUSEPORT, 1);
	}
	CHECK(get_option(fd, SOL_TCAP, TCAP_REUSEPORT) && get_option(fd, SOL_SOCKET, SO_REUSEPORT));
}

NODE_TEST(a_begin_goes_to_the_closest_listener)
{
	struct peer *peer = start_node("");
	int titled = app_server("gt=4917,ssn=6"), plain = app_server("ssn=6");

	peer->called = "12 06 00 12 04 9471";
	receive_begin(titled, peer);
	check_called("opc=2,gt=4917,ssn=6,gti=4,np=1,nai=4,ri=gt");
	peer->called = "12 06 00 12 04 9481";
	request(plain, "end %llu", receive_begin(plain, peer));
	peer_expect_sccp(peer, "0900 | 4208 | 12 06 00 12 04 9481 | *");
	close(plain);
	request(titled, "end %llu", receive_begin(titled, peer));
	peer_expect_sccp(peer, "0900 | 4208 | 12 06 00 12 04 9471 | *");
}

NODE_TEST(a_begin_without_a_listener_is_aborted)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	peer_tcap(peer, WIRE_UNI);
	peer_tcap(peer, "62{48{0a}}");
	peer_expect_tcap(peer, "67{49{0a} 4a{04}}");
	CHECK_EQ(2, counter("drop_tc_no_listener"));
	expect_nothing(fd);
}

NODE_TEST(shared_listeners_take_turns_and_keep_their_dialogues)
{
	struct peer *peer = start_node("");
	int fds[] = { shared_server("ssn=6"), shared_server("ssn=6"), shared_server("ssn=6") };
	uint32_t tids[ARRAY_SIZE(fds)];

	for (int i = 0; i < 48; i++)
		peer_tcap(peer, "62{48{0a}}");
	peer_sync(peer);
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++) {
		/* Each CPU keeps its own turn, so the shares need not be exact. */
		CHECK(open_dialogues(fds[i]) >= 12);
		for (unsigned int n = 1; n <= open_dialogues(fds[i]); n++)
			expect(fds[i], "begin %u", 2 * n);
		request(fds[i], "continue 4");
		tids[i] = peer_expect_tcap(peer, "65{48" ANY_TID "49{0a}}");
	}
	for (size_t i = ARRAY_SIZE(fds); i--;) {
		peer_tcap(peer, "64{49{%08x}}", tids[i]);
		expect(fds[i], "end 4 final");
	}
}

static int prefer_link(int fd, const char *name, socklen_t len)
{
	return setsockopt(fd, SOL_TCAP, TCAP_PREFER_LINK, name, len);
}

NODE_TEST(a_link_feeds_the_listener_that_prefers_it_while_that_has_room)
{
	struct peer *peer = start_node("socket-dialogues=8");
	int before = shared_server("ssn=6"), near = shared_server("ssn=6");
	int elsewhere = shared_server("ssn=6");

	CHECK_CALL(prefer_link(near, "l1", 2));
	CHECK_CALL(prefer_link(elsewhere, "l10", sizeof("l10")));
	for (int i = 0; i < 8; i++)
		receive_begin(near, peer);
	for (int i = 0; i < 12; i++)
		peer_tcap(peer, "62{48{0a}}");
	peer_sync(peer);
	CHECK_EQ(8, open_dialogues(near));
	CHECK_EQ(12, open_dialogues(before) + open_dialogues(elsewhere));
	CHECK(open_dialogues(before) && open_dialogues(elsewhere));
}

NODE_TEST(the_preferred_link_is_a_name_of_up_to_15_characters)
{
	char name[TCAP_NAME_SIZE];
	socklen_t len = sizeof(name);
	int fd = app_socket();

	CHECK_CALL(prefer_link(fd, "fifteen-letters", 15));
	CHECK_ERRNO(EINVAL, prefer_link(fd, "sixteen--letters", 16));
	CHECK_ERRNO(EINVAL, prefer_link(fd, "sixteen--letters", 17));
	CHECK_CALL(getsockopt(fd, SOL_TCAP, TCAP_PREFER_LINK, name, &len));
	check_string("fifteen-letters", name);
	CHECK_CALL(prefer_link(fd, NULL, 0));
	CHECK_CALL(getsockopt(fd, SOL_TCAP, TCAP_PREFER_LINK, name, &len));
	check_string("", name);
	len--;
	CHECK_ERRNO(EINVAL, getsockopt(fd, SOL_TCAP, TCAP_PREFER_LINK, name, &len));
}

NODE_TEST(a_draining_socket_finishes_while_its_successor_starts)
{
	struct peer *peer = start_node("");
	int old = shared_server("ssn=6"), new = shared_server("ssn=6");
	struct dialogue dialogue;

	set_option(new, SOL_TCAP, TCAP_DRAIN, 1);
	dialogue = open_incoming(old, peer);
	receive_begin(old, peer);
	CHECK_CALL(listen(new, 0));
	set_option(old, SOL_TCAP, TCAP_DRAIN, 1);
	for (int i = 0; i < 4; i++)
		receive_begin(new, peer);

	CHECK_EQ(2, open_dialogues(old));
	peer_tcap(peer, "64{49{%08x}}", dialogue.tid);
	expect(old, "end 2 final");
	request(old, "end 4");
	peer_expect_tcap(peer, "64{49{0a}}");
	CHECK_EQ(0, open_dialogues(old));
	close(old);
	peer_sync(peer);
}

NODE_TEST(close_aborts_what_the_peer_knows_of)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue active = open_incoming(fd, peer);
	unsigned int aborted = 0;

	send_begin(fd, peer, 1, "");
	peer_tcap(peer, "62{48{01}}");
	expect(fd, "begin 4");
	peer_tcap(peer, "62{48{02}}");
	await_ready(fd, POLLIN, "the unread Begin");
	app_client("ssn=6");
	close(fd);
	for (int i = 0; i < 3; i++)
		aborted |= 1U << peer_expect_tcap(peer, "67{49{..}}");
	CHECK_EQ(1 << 0x0a | 1 << 1 | 1 << 2, aborted);
	nl_check("network dialogues=0 sockets=1");
	peer_tcap(peer, "65{48{0a} 49{%08x}}", active.tid);
	peer_expect_tcap(peer, "67{49{0a} 4a{01}}");
}

NODE_TEST(close_aborts_with_the_dialogue_portion_that_is_due)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "62{48{0a}" WIRE_AARQ "}");
	expect(fd, "begin 2 portion; context " CONTEXT);
	request(fd, "continue 2");
	peer_expect_tcap(peer, "65{48" ANY_TID "49{0a}" WIRE_AARE "}");
	close(fd);
	peer_expect_tcap(peer, "67{49{0a}" WIRE_PORTION("64{800100}") "}");
}

static int try_option(int fd, int option, uint32_t value, socklen_t len)
{
	return setsockopt(fd, SOL_TCAP, option, &value, len);
}

NODE_TEST(options_keep_their_values_and_refuse_others)
{
	uint32_t value;
	socklen_t len = sizeof(value);
	int fd;

	add_network("");
	fd = app_server("ssn=6");
	CHECK_EQ(8 << 20, get_option(fd, SOL_SOCKET, SO_RCVBUF));
	CHECK_EQ(0, get_option(fd, SOL_TCAP, TCAP_EVENTS));
	set_option(fd, SOL_TCAP, TCAP_EVENTS, 5);
	set_option(fd, SOL_TCAP, TCAP_GUARD, TCAP_TIMEOUT_MAX);
	CHECK_ERRNO(EOPNOTSUPP, try_option(fd, TCAP_EVENTS, 8, len));
	CHECK_ERRNO(EINVAL, try_option(fd, TCAP_EVENTS, 1, len - 1));
	CHECK_ERRNO(ERANGE, try_option(fd, TCAP_GUARD, TCAP_TIMEOUT_MAX + 1, len));
	CHECK_ERRNO(EINVAL, try_option(fd, TCAP_DRAIN, 2, len));
	CHECK_ERRNO(ENOPROTOOPT, try_option(fd, TCAP_DIALOGUES, 0, len));
	CHECK_ERRNO(ENOPROTOOPT, try_option(fd, 99, 0, len));
	CHECK_ERRNO(ENOPROTOOPT, getsockopt(fd, SOL_TCAP, 99, &value, &len));
	CHECK_ERRNO(ENOPROTOOPT, getsockopt(fd, SOL_TCAP + 1, TCAP_EVENTS, &value, &len));
	CHECK_ERRNO(EINVAL, getsockopt(fd, SOL_TCAP, TCAP_NEXT_HANDLE, &value, &len));
	CHECK_EQ(5, get_option(fd, SOL_TCAP, TCAP_EVENTS));
	CHECK_EQ(TCAP_TIMEOUT_MAX, get_option(fd, SOL_TCAP, TCAP_GUARD));
}
