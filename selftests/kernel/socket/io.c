// SPDX-License-Identifier: GPL-2.0
/* Buffers, blocking, poll, batches and back-pressure. */

#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

#include "kernel/test.h"

#define BATCH	32

static struct tcap_buf bufs[BATCH];

NODE_TEST(a_short_buffer_leaves_the_event_in_place)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), waiting;
	long size;

	CHECK_CALL(ioctl(fd, FIONREAD, &waiting));
	CHECK_EQ(0, waiting);
	peer_tcap(peer, "64{49{%08x} 6c{a1{020101 02012d 0402aabb}}}", send_begin(fd, peer, 1, ""));
	peer_tcap(peer, WIRE_UNI);
	size = CHECK_CALL(recv(fd, NULL, 0, MSG_PEEK | MSG_TRUNC));
	CHECK_CALL(ioctl(fd, FIONREAD, &waiting));
	CHECK_EQ(size, waiting);
	CHECK_ERRNO(EMSGSIZE, recv(fd, bufs->bytes, size - 1, 0));
	CHECK_ERRNO(EMSGSIZE, recv(fd, bufs->bytes, 0, 0));
	CHECK_EQ(size, try_receive(fd, MSG_PEEK));
	CHECK_EQ(size, recv(fd, bufs->bytes, size, 0));
	CHECK(!memcmp(bufs->bytes, last_event.bytes, size));
	check_string("end 1 final; " INVOKE " data=0402aabb", event_text(&last_event));
	expect(fd, "uni; " INVOKE);
}

NODE_TEST(the_largest_event_fits_the_stated_buffer)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), count = 0;
	const struct tcap_rec *rec;
	struct text components = {};

	for (int i = 0; i < TCAP_COMPONENTS_MAX; i++)
		text_add(&components, "a1{0201%02x 06{2a} 04{00*19}}", i);
	peer_tcap(peer, "62{48{0a}" WIRE_AARQ "6c{%s}}", components.s);
	expect(fd, "begin 2 *");
	tcap_for_each(rec, &last_event)
		count += rec->type == TCAP_INVOKE;
	CHECK_EQ(TCAP_COMPONENTS_MAX, count);
}

NODE_TEST(vectors_read_and_write_work)
{
	struct iovec pieces[] = { { bufs[0].bytes, 5 }, { bufs[0].bytes + 5, 36 },
				  { bufs[0].bytes + 41, 0 } };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	CHECK_CALL(try_connect(fd, "pc=1,ssn=8"));
	build_request(bufs, "uni; " INVOKE);
	pieces[2].iov_len = bufs->len - 41;
	CHECK_EQ(bufs->len, writev(fd, pieces, 3));
	peer_expect_tcap(peer, WIRE_UNI);

	peer_tcap(peer, "62{48{0a}" WIRE_INVOKE "}");
	pieces[2].iov_len = 1000;
	bufs->len = CHECK_CALL(readv(fd, pieces, 3));
	check_string("begin 2; " INVOKE, event_text(bufs));
}

static void ignore_signal(int number)
{
}

NODE_TEST(a_receive_waits_for_an_event_a_signal_or_its_timeout)
{
	struct timeval brief = { .tv_usec = 20000 };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	pid_t child;

	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = ignore_signal }, NULL);
	child = start_child();
	if (!child) {
		CHECK_ERRNO(EINTR, try_receive(fd, 0));
		request(fd, "uni " TO_PEER "; " INVOKE);
		expect(fd, "begin 2");
		_exit(0);
	}
	await_asleep(child);
	kill(child, SIGUSR1);
	peer_expect_tcap(peer, WIRE_UNI);
	await_asleep(child);
	peer_tcap(peer, "62{48{0a}}");
	await_child(child);

	CHECK_CALL(setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &brief, sizeof(brief)));
	CHECK_ERRNO(EAGAIN, try_receive(fd, 0));
}

NODE_TEST(poll_is_ready_exactly_while_an_event_waits)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), other = app_server("ssn=7");

	for (int round = 0; round < 3; round++) {
		CHECK(is_ready(fd, POLLOUT) && !is_ready(fd, POLLIN));
		peer->called = "4206";
		peer_tcap(peer, WIRE_UNI);
		await_ready(fd, POLLIN, "POLLIN");
		CHECK_CALL(try_receive(fd, MSG_DONTWAIT));

		/* The link now leaves its reading to this socket, but the next is not for it. */
		peer->called = "4207";
		peer_tcap(peer, WIRE_UNI);
		CHECK(!is_ready(fd, POLLIN));
		await_ready(other, POLLIN, "POLLIN");
		CHECK_CALL(try_receive(other, MSG_DONTWAIT));
	}
}

static void check_epoll(uint32_t mode)
{
	struct epoll_event event = { .events = EPOLLIN | mode };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), epoll = epoll_create1(0);

	CHECK_CALL(epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event));
	for (int round = 0; round < 20; round++) {
		CHECK_EQ(0, epoll_wait(epoll, &event, 1, 0));
		if (round % 4)
			peer_tcap(peer, WIRE_UNI);
		else
			send_begin(fd, peer, 0, "; " INVOKE " timeout=10");
		CHECK_EQ(1, epoll_wait(epoll, &event, 1, patience_ms()));
		CHECK_EQ(EPOLLIN, event.events);
		CHECK_CALL(try_receive(fd, MSG_DONTWAIT));
		expect_nothing(fd);
	}
}

NODE_TEST(epoll_by_level)
{
	check_epoll(0);
}

NODE_TEST(epoll_by_edge)
{
	check_epoll(EPOLLET);
}

NODE_TEST(an_idle_application_delays_nobody)
{
	struct peer *peer = start_node("");
	int idle = app_server("ssn=6"), busy = app_server("ssn=7");

	for (int round = 0; round < 5; round++) {
		peer->called = "4206";
		receive_begin(idle, peer);
		peer_sync(peer);
		peer->called = "4207";
		receive_begin(busy, peer);
	}
}

NODE_TEST(batches_keep_their_order)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	uint32_t tids[BATCH];

	for (int i = 0; i < BATCH; i++)
		build_request(&bufs[i], "begin " TO_PEER " cookie=%d; invoke %d code=45", i + 1, i);
	CHECK_EQ(BATCH, tcap_send_batch(fd, bufs, BATCH, 0));
	for (int i = 0; i < BATCH; i++)
		tids[i] = peer_expect_tcap(peer, "62{48" ANY_TID "6c{a1{0201%02x 02012d}}}", i);

	for (int i = 0; i < BATCH; i++)
		peer_tcap(peer, "64{49{%08x}}", tids[i]);
	peer_sync(peer);
	CHECK_EQ(BATCH, tcap_recv_batch(fd, bufs, BATCH, 0));
	for (int i = 0; i < BATCH; i++)
		check_string(str("end %d cookie=%d final", 2 * i + 1, i + 1), event_text(&bufs[i]));
}

NODE_TEST(what_is_held_back_leaves_by_itself)
{
	struct peer *peer = start_node(""), *other = add_neighbour(3, "");
	int fd = app_client("ssn=6");

	build_request(&bufs[0], "uni " TO_PEER "; " INVOKE);
	build_request(&bufs[1], "uni to=pc=3,ssn=8; " INVOKE);
	build_request(&bufs[2], "end 99");
	bufs[3] = bufs[0];
	CHECK_EQ(2, tcap_send_batch(fd, bufs, 4, 0));
	peer_expect_tcap(peer, WIRE_UNI);
	peer_expect_tcap(other, WIRE_UNI);
	CHECK_CALL(try_send(fd, bufs, MSG_MORE));
	peer_expect_tcap(peer, WIRE_UNI);
	peer_sync(peer);
}

NODE_TEST(a_full_link_pushes_back_and_loses_nothing)
{
	struct peer *peer = start_node_with_small_link();
	int fd = app_server("ssn=6");
	unsigned int count;

	open_incoming(fd, peer);
	open_incoming(fd, peer);
	count = fill_link(fd, peer);
	CHECK_ERRNO(EAGAIN, try_request(fd, "begin 1 " TO_PEER));
	CHECK_ERRNO(EAGAIN, try_request(fd, "continue 2; " INVOKE));
	CHECK_ERRNO(EAGAIN, try_request(fd, "u-abort 2"));
	request(fd, "end 4 prearranged");
	CHECK(counter("tx_full"));
	nl_check("link !queued=0");

	empty_link(peer, count);
	await_ready(fd, POLLOUT, "POLLOUT");
	send_begin(fd, peer, 1, "");
	request(fd, "continue 2; " INVOKE);
	peer_expect_tcap(peer, "65{48" ANY_TID "49{0a}" WIRE_INVOKE "}");
}

NODE_TEST(a_blocked_sender_waits_for_room_and_blocks_no_reader)
{
	struct peer *peer = start_node_with_small_link();
	int fd = app_server("ssn=6");
	unsigned int count = fill_link(fd, peer);
	pid_t child = start_child();

	if (!child) {
		request(fd, "uni " TO_PEER " sequence; " INVOKE);
		_exit(0);
	}
	await_asleep(child);
	receive_begin(fd, peer);
	request(fd, "end 2 prearranged");
	empty_link(peer, count);
	peer_expect_tcap(peer, WIRE_UNI);
	await_child(child);
}

NODE_TEST(a_blocked_sender_learns_that_the_link_is_gone)
{
	struct peer *peer = start_node_with_small_link();
	int fd = app_client("ssn=6");
	pid_t child;

	fill_link(fd, peer);
	child = start_child();
	if (!child) {
		close(peer->fd);
		CHECK_ERRNO(EHOSTUNREACH, try_send(fd, &last_request, 0));
		_exit(0);
	}
	await_asleep(child);
	peer_abort(peer);
	await_child(child);
}

static uint32_t ask_for_rcvbuf(int fd, int option, uint32_t size)
{
	set_option(fd, SOL_SOCKET, option, size);
	size = get_option(fd, SOL_SOCKET, SO_RCVBUF);
	nl_check("socket rcvbuf=%u", size);
	return size;
}

NODE_TEST(asking_for_a_larger_receive_buffer_never_gives_a_smaller)
{
	uint32_t size = 0, last;
	int fd;

	add_network("");
	fd = app_client("ssn=6");
	CHECK(ask_for_rcvbuf(fd, SO_RCVBUF, 64 << 20) >= 8 << 20);
	CHECK_EQ(16384, ask_for_rcvbuf(fd, SO_RCVBUF, 8192));
	for (uint32_t wanted = 8192; wanted <= 1 << 29; wanted *= 2) {
		last = size;
		size = ask_for_rcvbuf(fd, SO_RCVBUF, wanted);
		CHECK(size >= last);
	}
	CHECK_EQ(1 << 30, ask_for_rcvbuf(fd, SO_RCVBUFFORCE, 1 << 29));
	CHECK_EQ(1 << 30, ask_for_rcvbuf(fd, SO_RCVBUF, 1 << 29));
}

/* Waking it takes long, for each of these watches is called in turn. */
static void add_many_watches(int fd)
{
	int copies[40];

	for (size_t i = 0; i < ARRAY_SIZE(copies); i++)
		copies[i] = dup(fd);
	for (int left = 500; left; left--) {
		int epoll = (int)CHECK_CALL(epoll_create1(0));

		for (size_t i = 0; i < ARRAY_SIZE(copies); i++)
			CHECK_CALL(epoll_ctl(epoll, EPOLL_CTL_ADD, copies[i],
					     &(struct epoll_event){ EPOLLOUT }));
	}
}

/*
 * A change of routes wakes the sockets in turn, though the link is still full. The
 * last one blocks after the first was woken, and before the waker has reached it.
 */
NODE_TEST(a_sender_that_blocks_in_the_midst_of_a_wake_up_is_not_forgotten)
{
	struct peer *peer = start_node_with_small_link();
	int first = app_client("ssn=6"), slow = app_client("ssn=6"), last = app_client("ssn=6");
	unsigned int count = fill_link(first, peer);
	int ready[2];
	pid_t child;

	CHECK_ERRNO(EAGAIN, try_send(slow, &last_request, MSG_DONTWAIT));
	add_many_watches(slow);
	build_request(&last_request, "uni " TO_PEER "; " INVOKE);
	CHECK_CALL(pipe(ready));
	child = start_child();
	if (sysconf(_SC_NPROCESSORS_ONLN) > 1)
		run_on_cpu(!child);
	if (!child) {
		CHECK_ERRNO(EAGAIN, try_send(first, &last_request, MSG_DONTWAIT));
		CHECK_CALL(write(ready[1], "", 1));
		while (!is_ready(first, POLLOUT))
			;
		_exit(try_send(last, &last_request, 0) < 0);
	}
	await_ready(ready[0], POLLIN, "the sender");
	nl("route new pc=9 as=peer");
	await_asleep(child);

	peer_set_deaf(peer, false);
	for (unsigned int i = 0; i <= count; i++)
		peer_read_tcap(peer);
	await_child(child);
}
