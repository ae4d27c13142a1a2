// SPDX-License-Identifier: GPL-2.0
/* Several datagrams in one call, laid out by hand and not by libtcap. */

#include <sys/mman.h>

#include "kernel/test.h"

#define NAME_SIZE	sizeof(struct sockaddr_tcap)

static struct {
	uint8_t data[2 * TCAP_MSG_MAX] __attribute__((aligned(8)));
	struct sockaddr_tcap name;
	struct iovec iov;
	struct msghdr msg;
	unsigned int count;
	union {
		struct cmsghdr header;
		uint8_t room[CMSG_SPACE(2 * (TCAP_PACK_MAX + 1))];
	} control;
} pack;

static uint16_t *sizes(void)
{
	return (uint16_t *)CMSG_DATA(&pack.control.header);
}

static void start_pack(void)
{
	memset(&pack, 0, sizeof(pack));
	pack.iov.iov_base = pack.data;
	pack.msg = (struct msghdr){
		.msg_iov = &pack.iov, .msg_iovlen = 1, .msg_control = &pack.control,
	};
}

/* Returns the size of the pack so far. */
static size_t add(const char *request)
{
	uint8_t *entry = pack.data + pack.iov.iov_len;

	build_request(&last_request, "%s", request);
	memcpy(entry, &last_request.peer, NAME_SIZE);
	memcpy(entry + NAME_SIZE, last_request.bytes, last_request.len);
	sizes()[pack.count++] = last_request.len;
	pack.msg.msg_controllen = CMSG_LEN(2 * pack.count);
	pack.control.header = (struct cmsghdr){ pack.msg.msg_controllen, SOL_TCAP, TCAP_PACK };
	return pack.iov.iov_len += NAME_SIZE + TCAP_PACK_ALIGN(last_request.len);
}

static size_t add_uni(unsigned int code)
{
	return add(str("uni " TO_PEER "; invoke 1 code=%u", code));
}

static void expect_uni(struct peer *peer, unsigned int code)
{
	peer_expect_tcap(peer, "61{6c{a1{020101 0201%02x}}}", code);
}

static long send_pack(int fd)
{
	return sendmsg(fd, &pack.msg, MSG_DONTWAIT);
}

NODE_TEST(each_request_has_its_own_destination)
{
	struct peer *peer = start_node(""), *other = add_neighbour(3, "");
	int fd = app_server("ssn=6");
	unsigned long long handle = receive_begin(fd, peer);

	CHECK_CALL(try_connect(fd, "pc=3,ssn=8"));
	start_pack();
	add_uni(1);
	add("uni; invoke 1 code=2 data=0401aa");
	add(str("end %llu", handle));
	CHECK_EQ(pack.iov.iov_len, send_pack(fd));
	expect_uni(peer, 1);
	peer_expect_tcap(peer, "64{49{0a}}");
	peer_expect_tcap(other, "61{6c{a1{020101 020102 0401aa}}}");
}

NODE_TEST(a_pack_stops_before_the_request_that_fails)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	size_t sound;

	start_pack();
	add_uni(1);
	sound = add_uni(2);
	add("begin to=pc=99,ssn=8");
	add_uni(3);
	CHECK_EQ(sound, send_pack(fd));
	expect_uni(peer, 1);
	expect_uni(peer, 2);

	start_pack();
	add("begin to=pc=99,ssn=8");
	add_uni(3);
	CHECK_ERRNO(ENETUNREACH, send_pack(fd));
	peer_sync(peer);
	CHECK_EQ(0, open_dialogues(fd));
}

static void start_sound_pack(void)
{
	start_pack();
	add_uni(1);
	add_uni(2);
}

NODE_TEST(a_faulty_pack_sends_nothing)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	for (int change = -8; change <= 8; change += 16) {
		start_sound_pack();
		pack.iov.iov_len += change;
		CHECK_ERRNO(EINVAL, send_pack(fd));
	}
	start_sound_pack();
	sizes()[1] = UINT16_MAX;
	CHECK_ERRNO(EINVAL, send_pack(fd));
	for (int len = 0; len <= 3; len += 3) {
		start_sound_pack();
		pack.control.header.cmsg_len = CMSG_LEN(len);
		pack.msg.msg_controllen = CMSG_LEN(len);
		CHECK_ERRNO(EINVAL, send_pack(fd));
	}
	start_sound_pack();
	pack.control.header.cmsg_type++;
	CHECK_ERRNO(EINVAL, send_pack(fd));
	start_sound_pack();
	pack.name = socket_name("pc=1,ssn=8");
	pack.msg.msg_name = &pack.name;
	pack.msg.msg_namelen = NAME_SIZE;
	CHECK_ERRNO(EINVAL, send_pack(fd));
	start_sound_pack();
	pack.iov.iov_base = mmap(NULL, TCAP_MSG_MAX, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	CHECK_ERRNO(EFAULT, send_pack(fd));
	peer_sync(peer);
}

NODE_TEST(a_pack_has_limits)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	for (start_pack(); pack.iov.iov_len <= TCAP_MSG_MAX;)
		add("uni " TO_PEER "; invoke 1 code=1 data=04{aa*1000}");
	CHECK_ERRNO(EMSGSIZE, send_pack(fd));
	for (start_pack(); pack.count < TCAP_PACK_MAX;)
		add_uni(pack.count);
	CHECK_EQ(pack.iov.iov_len, send_pack(fd));
	add_uni(0);
	CHECK_ERRNO(EMSGSIZE, send_pack(fd));
	for (unsigned int code = 0; code < TCAP_PACK_MAX; code++)
		expect_uni(peer, code);
	peer_sync(peer);
}

NODE_TEST(a_full_link_takes_what_comes_before_it)
{
	struct peer *peer = start_node_with_small_link(), *other = add_neighbour(3, "");
	int fd = app_client("ssn=6");
	unsigned int count = fill_link(fd, peer);
	size_t first;

	start_pack();
	first = add("uni to=pc=3,ssn=8; invoke 1 code=1");
	add_uni(2);
	CHECK_EQ(first, send_pack(fd));
	expect_uni(other, 1);
	empty_link(peer, count);
	peer_sync(peer);
}

static void queue_events(struct peer *peer, unsigned int count)
{
	for (unsigned int code = 0; code < count; code++)
		peer_tcap(peer, "61{6c{a1{020101 0201%02x}}}", code);
	peer_sync(peer);
}

static void ask_for(unsigned int count, size_t size)
{
	start_pack();
	memset(pack.data, 0xff, sizeof(pack.data));
	pack.iov.iov_len = size;
	pack.msg.msg_name = &pack.name;
	pack.msg.msg_namelen = NAME_SIZE;
	pack.msg.msg_controllen = CMSG_LEN(2 * count);
}

static long receive_pack(int fd, int flags)
{
	return recvmsg(fd, &pack.msg, MSG_DONTWAIT | flags);
}

static void check_datagram(const uint8_t *data, size_t len, const char *want)
{
	memcpy(last_event.bytes, data, len);
	last_event.len = len;
	check_string(want, event_text(&last_event));
}

/* The pack of @len octets must hold the Unidirectionals with these codes. */
static void check_pack(long len, unsigned int first, unsigned int count)
{
	const uint8_t *entry = pack.data;
	const struct sockaddr_tcap *name;

	CHECK(pack.msg.msg_controllen && !pack.msg.msg_namelen);
	CHECK_EQ(CMSG_LEN(2 * count), pack.control.header.cmsg_len);
	CHECK(pack.control.header.cmsg_level == SOL_TCAP &&
	      pack.control.header.cmsg_type == TCAP_PACK);
	for (unsigned int i = 0; i < count; i++) {
		name = (const void *)entry;
		CHECK(name->stcap_family != AF_UNSPEC && name->stcap_addr.ssn == 8);
		entry += NAME_SIZE;
		check_datagram(entry, sizes()[i], str("uni; invoke 1 code=%u", first + i));
		for (size_t pad = sizes()[i]; pad % 8; pad++)
			CHECK_EQ(0, entry[pad]);
		entry += TCAP_PACK_ALIGN(sizes()[i]);
	}
	CHECK_EQ(entry - pack.data, len);
}

static void check_alone(long len, unsigned int code)
{
	CHECK(len > 0 && !pack.msg.msg_controllen);
	CHECK_EQ(8, pack.name.stcap_addr.ssn);
	check_datagram(pack.data, len, str("uni; invoke 1 code=%u", code));
}

NODE_TEST(events_come_together_as_far_as_there_is_room)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	long len;

	queue_events(peer, 8 + TCAP_PACK_MAX);
	ask_for(3, TCAP_MSG_MAX);
	len = receive_pack(fd, MSG_BATCH);
	check_pack(len, 0, 3);
	CHECK(!(pack.msg.msg_flags & MSG_EOR));
	ask_for(TCAP_PACK_MAX, len - 1);
	check_pack(receive_pack(fd, MSG_BATCH), 3, 2);
	ask_for(TCAP_PACK_MAX + 1, sizeof(pack.data));
	check_pack(receive_pack(fd, MSG_BATCH), 5, TCAP_PACK_MAX);
	ask_for(TCAP_PACK_MAX, TCAP_MSG_MAX);
	check_pack(receive_pack(fd, MSG_BATCH), 5 + TCAP_PACK_MAX, 3);
	CHECK(pack.msg.msg_flags & MSG_EOR);
	CHECK_ERRNO(EAGAIN, receive_pack(fd, MSG_BATCH));
}

NODE_TEST(an_event_comes_alone_unless_a_pack_is_asked_for_and_possible)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	long len;

	queue_events(peer, 5);
	ask_for(TCAP_PACK_MAX, TCAP_MSG_MAX);
	check_alone(receive_pack(fd, MSG_BATCH | MSG_PEEK), 0);
	ask_for(TCAP_PACK_MAX, TCAP_MSG_MAX);
	len = receive_pack(fd, 0);
	check_alone(len, 0);
	ask_for(TCAP_PACK_MAX, len - 1);
	CHECK_ERRNO(EMSGSIZE, receive_pack(fd, MSG_BATCH));
	for (unsigned int code = 1; code <= 4; code++) {
		ask_for(code <= 2 ? code - 1 : TCAP_PACK_MAX, code == 3 ? len : TCAP_MSG_MAX);
		check_alone(receive_pack(fd, MSG_BATCH), code);
		CHECK_EQ(code == 4, !!(pack.msg.msg_flags & MSG_EOR));
	}
}

NODE_TEST(a_bad_buffer_loses_no_event_of_a_pack)
{
	uint8_t *pages =
		mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	CHECK_CALL(mprotect(pages + 4096, 4096, PROT_NONE));
	queue_events(peer, 4);
	ask_for(TCAP_PACK_MAX, 4096);
	pack.iov.iov_base = pages + 4096 - 256;
	CHECK_ERRNO(EFAULT, receive_pack(fd, MSG_BATCH));
	ask_for(TCAP_PACK_MAX, TCAP_MSG_MAX);
	check_pack(receive_pack(fd, MSG_BATCH), 0, 4);
}
