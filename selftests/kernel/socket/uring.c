// SPDX-License-Identifier: GPL-2.0
/* The sockets under io_uring. */

#include <liburing.h>
#include <sys/mman.h>

#include "kernel/test.h"

static struct io_uring ring;

static int completion(void)
{
	struct __kernel_timespec patience = { patience_ms() / 1000 };
	struct io_uring_cqe *cqe;
	int result;

	CHECK_EQ(0, io_uring_wait_cqe_timeout(&ring, &cqe, &patience));
	result = cqe->res;
	io_uring_cqe_seen(&ring, cqe);
	return result;
}

static struct msghdr *header_of(struct tcap_buf *buf, size_t len)
{
	static struct msghdr header;
	static struct iovec iov;

	iov = (struct iovec){ buf->bytes, len };
	header = (struct msghdr){ &buf->peer, sizeof(buf->peer), &iov, 1 };
	return &header;
}

NODE_TEST(a_receive_that_was_armed_first_completes)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	CHECK_EQ(0, io_uring_queue_init(4, &ring, 0));
	for (int handle = 2; handle < 20; handle += 2) {
		io_uring_prep_recvmsg(io_uring_get_sqe(&ring), fd,
				      header_of(&last_event, TCAP_MSG_MAX), 0);
		CHECK_EQ(1, io_uring_submit(&ring));
		peer_tcap(peer, "62{48{0a}" WIRE_INVOKE "}");
		last_event.len = CHECK_CALL(completion());
		check_string(str("begin %d; " INVOKE, handle), event_text(&last_event));
		check_sender("opc=1,ssn=8");

		build_request(&last_request, "end %d; result 1", handle);
		io_uring_prep_send(io_uring_get_sqe(&ring), fd, last_request.bytes,
				   last_request.len, 0);
		CHECK_EQ(1, io_uring_submit(&ring));
		CHECK_EQ(last_request.len, completion());
		peer_expect_tcap(peer, "64{49{0a}" WIRE_RESULT "}");
	}
}

NODE_TEST(a_send_on_a_full_link_completes_when_there_is_room)
{
	struct peer *peer = start_node_with_small_link();
	int fd = app_client("ssn=6");
	unsigned int count = fill_link(fd, peer);

	CHECK_EQ(0, io_uring_queue_init(4, &ring, 0));
	build_request(&last_request, "uni " TO_PEER " sequence; " INVOKE);
	io_uring_prep_sendmsg(io_uring_get_sqe(&ring), fd,
			      header_of(&last_request, last_request.len), 0);
	CHECK_EQ(1, io_uring_submit(&ring));
	empty_link(peer, count);
	CHECK_EQ(last_request.len, completion());
	peer_expect_tcap(peer, WIRE_UNI);
}

/* The link leaves its data to this socket, and wakes it for what is not its own. */
NODE_TEST(a_poll_does_not_complete_for_a_neighbours_message)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), other = app_server("ssn=7");
	struct io_uring_cqe *cqe;

	receive_begin(fd, peer);
	CHECK_EQ(0, io_uring_queue_init(4, &ring, 0));
	io_uring_prep_poll_add(io_uring_get_sqe(&ring), fd, POLLIN);
	CHECK_EQ(1, io_uring_submit(&ring));
	peer->called = "4207";
	receive_begin(other, peer);
	CHECK_EQ(-EAGAIN, io_uring_peek_cqe(&ring, &cqe));
}

NODE_TEST(nobody_waits_for_a_busy_neighbour_with_a_multishot_poll)
{
	struct peer *peer = start_node("");
	int busy = app_server("ssn=6"), other = app_server("ssn=7");
	uint64_t late = 0;
	pid_t child = start_child();

	if (!child) {
		CHECK_EQ(0, io_uring_queue_init(4, &ring, 0));
		io_uring_prep_poll_multishot(io_uring_get_sqe(&ring), busy, POLLIN);
		CHECK_EQ(1, io_uring_submit(&ring));
		raise(SIGSTOP);
	}
	CHECK_CALL(waitpid(child, NULL, WUNTRACED));
	for (int round = 0; round < 5; round++) {
		peer->called = "4207";
		peer_tcap(peer, WIRE_UNI);
		WAIT_UNTIL(try_receive(other, MSG_DONTWAIT) > 0);
		peer->called = "4206";
		peer_tcap(peer, WIRE_UNI);
		WAIT_UNTIL(try_receive(busy, MSG_DONTWAIT) > 0);
		late = round ? late : counter("rx_late");
	}
	CHECK_EQ(late, counter("rx_late"));
	kill_child(child);
}

/* The send wakes the poll, and so leaves task work pending, which looks like a signal. */
NODE_TEST(a_receive_into_an_untouched_page_is_not_interrupted)
{
	void *page = mmap(NULL, TCAP_MSG_MAX, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), pair[2];

	CHECK_CALL(socketpair(AF_UNIX, SOCK_DGRAM, 0, pair));
	peer_tcap(peer, WIRE_UNI);
	await_ready(fd, POLLIN, "the event");
	CHECK_EQ(0, io_uring_queue_init(4, &ring, 0));
	io_uring_prep_poll_add(io_uring_get_sqe(&ring), pair[0], POLLIN);
	io_uring_prep_send(io_uring_get_sqe(&ring), pair[1], "", 1, 0);
	io_uring_prep_recv(io_uring_get_sqe(&ring), fd, page, TCAP_MSG_MAX, 0);
	CHECK_EQ(3, io_uring_submit(&ring));
	for (int i = 0; i < 3; i++)
		CHECK(completion() > 0);
	expect_nothing(fd);
}
