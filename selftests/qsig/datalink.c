// SPDX-License-Identifier: GPL-2.0
/* Q.921, frame by frame. The PINX is the network side: its commands start with 02. */

#include <errno.h>
#include <fcntl.h>
#include <sys/socket.h>

#include "lib/harness.h"
#include "rig.h"

/* An enquiry about no call, and its answer. */
#define QUESTION	"0802 0001 75"
#define ANSWER		"0802 8001 7d 08(819e) 14(00)"

static void start(void)
{
	rig_start(QSIG_SIDE_A);
	rig.links[X].bare = true;
}

static void put(const char *notation)
{
	struct bytes frame = bytes("%s", notation);

	CHECK_CALL(send(rig.links[X].peer.fd, frame.data, frame.len, 0));
	rig_settle();
}

static void get(const char *pattern)
{
	struct bytes frame;

	check_context("%s", pattern);
	frame.len = CHECK_CALL(recv(rig.links[X].peer.fd, frame.data, BYTES_MAX, MSG_DONTWAIT));
	check_bytes(&frame, "%s", pattern);
}

static void get_nothing(void)
{
	CHECK_ERRNO(EAGAIN, recv(rig.links[X].peer.fd, NULL, 0, MSG_DONTWAIT));
}

static void check_first_exchange(void)
{
	put("0001 0000" QUESTION);
	get("0001 0102");
	get("0201 0002" ANSWER);
}

TEST(lost_frame_is_repeated)
{
	start();
	check_first_exchange();
	rig_wait(999);
	get_nothing();
	rig_wait(1);
	get("0201 0003" ANSWER);
	put("0201 0103");
	rig_wait(9000);
	get_nothing();
}

TEST(reject_repeats_at_once)
{
	start();
	check_first_exchange();
	put("0201 0900");
	get("0201 0002" ANSWER);
}

TEST(gap_is_rejected_and_polls_are_answered)
{
	start();
	put("0001 0200" QUESTION);
	get("0001 0900");
	put("0001 0101");
	get("0001 0101");
	check_first_exchange();
}

TEST(busy_peer_is_waited_for)
{
	start();
	put("0201 0500");
	put("0001 0000" QUESTION);
	get("0001 0102");
	get_nothing();
	put("0201 0100");
	get("0201 0002" ANSWER);
}

TEST(window_is_seven)
{
	int call;

	rig_start(QSIG_SIDE_A);
	call = rig_active(RIG_CALL);
	rig.links[X].bare = true;
	for (int i = 0; i < 8; i++)
		CHECK_EQ(0, qsig_notify(rig.pinx, call, 1, NULL, 0, 0));
	for (int i = 0; i < 7; i++)
		get("0201 ..04 0802 8001 6e 27(81)");
	get_nothing();
	put("0201 0106");
	get("0201 1204 0802 8001 6e 27(81)");
}

TEST(numbers_wrap)
{
	rig_start(QSIG_SIDE_B);
	for (int i = 0; i < 300; i++) {
		rig_send(X, "0001 75");
		rig_expect(X, "8001 7d 08(819e) 14(00)");
	}
	CHECK_EQ(0, rig_counter("link-resets"));
}

TEST(silence_is_noticed_and_the_link_recovers)
{
	start();
	rig_wait(9999);
	get_nothing();
	rig_wait(7001);
	for (int i = 0; i < 4; i++)
		get("0201 0101");
	for (int i = 0; i < 4; i++)
		get("0201 7f");
	rig_no_event();
	rig_wait(1000);
	rig_event(QSIG_EVENT_LINK_DOWN);
	get("0201 7f");
	put("0201 1f");
	rig_wait(4999);
	get_nothing();
	rig_wait(1);
	get("0201 7f");
	put("0201 73");
	rig_event(QSIG_EVENT_LINK_UP);
	check_first_exchange();
}

TEST(reset_during_timer_recovery)
{
	start();
	check_first_exchange();
	rig_wait(1000);
	get("0201 0003" ANSWER);
	put("0001 7f");
	get("0001 73");
	check_first_exchange();
	CHECK_EQ(1, rig_counter("link-resets"));
}

TEST(reset_ends_a_busy_condition)
{
	start();
	put("0201 0500");
	put("0001 7f");
	get("0001 73");
	check_first_exchange();
}

TEST(disconnect_meets_establishment)
{
	start();
	put("0201 0f");
	get("0201 7f");
	put("0001 53");
	get("0001 1f");
	rig_event(QSIG_EVENT_LINK_DOWN);
	get("0201 7f");
	put("0201 73");
	check_first_exchange();
}

TEST(invalid_frames_are_ignored)
{
	static const char *const frames[] = {
		"", "00", "0001", "0001 00", "0101 7f", "0401 7f", "0003 7f", "0000 7f",
		"fcff 03 0f00000100", "0001 03 0802000175", "0001 af",
	};

	start();
	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		put(frames[i]);
		get_nothing();
		CHECK_EQ(i + 1, rig_counter("frames-ignored"));
	}
	check_first_exchange();
}

/* Q.921 5.8.5 */
TEST(rejected_frames_reset_the_link_and_calls_survive)
{
	static const char *const frames[] = {
		"0001 0d00", "0001 0100 00", "0001 7f 00", "0001 2f", "0201 87 0000000000",
		"0201 0000 0802000175", "0001 0000 00*261", "0001 0000 00*400", "0201 0110",
		"0001 00f0 0802000175", "0201 53", "0001 73", "0201 0f",
	};

	rig_start(QSIG_SIDE_A);
	rig_active(RIG_CALL);
	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		check_context("%s", frames[i]);
		put(frames[i]);
		CHECK_EQ(i + 1, rig_counter("frames-rejected"));
		CHECK_EQ(i + 1, rig_counter("link-resets"));
		rig_expect(X, "8001 75");
		rig_send(X, "0001 7d 08(819e) 14(0a)");
	}
	rig_no_event();
}

TEST(empty_information_is_acknowledged)
{
	start();
	put("0001 0000");
	get("0001 0102");
	get_nothing();
	CHECK_EQ(1, rig_counter("messages-ignored"));
}

TEST(backlog_is_bounded)
{
	int call;

	rig_start(QSIG_SIDE_A);
	call = rig_active(RIG_CALL);
	put("0201 0504");
	for (int i = 0; i < QSIG_BACKLOG_MAX; i++)
		CHECK_EQ(0, qsig_notify(rig.pinx, call, 1, NULL, 0, 0));
	CHECK_EQ(-ENOBUFS, qsig_notify(rig.pinx, call, 1, NULL, 0, 0));
	put("0201 0104");
	CHECK_EQ(QSIG_BACKLOG_MAX, rig.links[X].count);
	CHECK_EQ(0, rig_counter("messages-unsent"));
}

TEST(lost_backlog_is_counted)
{
	static const char *const endings[] = { "0001 7f", "0001 53", "0201 0f", "" };

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		start();
		put("0201 0500");
		put("0001 0000" QUESTION);
		put("0001 0200" QUESTION);
		put(endings[i]);
		rig_wait(20000);
		CHECK_EQ(2, rig_counter("messages-unsent"));
		rig_stop();
	}
}

TEST(descriptor_is_lost_and_replaced)
{
	int call, pair[2];

	rig_start(QSIG_SIDE_A);
	call = rig_active(RIG_CALL);
	close(rig.links[X].peer.fd);
	CHECK_EQ(-EPIPE, qsig_link_input(rig.links[X].link));
	rig_event(QSIG_EVENT_LINK_DOWN);
	CHECK_EQ(-ENETDOWN, qsig_call_new(rig.pinx, &(struct qsig_setup){ "3001" }));
	CHECK_EQ(0, qsig_notify(rig.pinx, call, 1, NULL, 0, 0));

	CHECK_CALL(socketpair(AF_UNIX, SOCK_DGRAM, 0, pair));
	rig.links[X].peer.fd = pair[1];
	CHECK_EQ(0, qsig_link_attach(rig.links[X].link, pair[0]));
	rig_expect(X, "8001 75");
	rig_expect(X, "8001 6e 27(81)");
}

TEST(descriptors_without_frames_are_refused)
{
	int fds[2];

	CHECK_CALL(socketpair(AF_UNIX, SOCK_STREAM, 0, fds));
	CHECK_EQ(-EPROTOTYPE, qsig_check_descriptor(fds[0]));
	CHECK_CALL(pipe(fds));
	CHECK_EQ(-EPROTOTYPE, qsig_check_descriptor(fds[0]));
	CHECK_EQ(-EBADF, qsig_check_descriptor(999));
	CHECK_EQ(0, qsig_check_descriptor(CHECK_CALL(open("/dev/null", O_RDWR))));
}
