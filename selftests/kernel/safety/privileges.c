// SPDX-License-Identifier: GPL-2.0
/* Who may configure, bind and look. */

#include <grp.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/capability.h>

#include "kernel/test.h"

#define ALICE	1001
#define BOB	1002
#define STAFF	2001

/* Only the effective IDs change, so that the test can be root again. */
static void become(uid_t uid, gid_t other_group)
{
	CHECK_CALL(seteuid(0));
	CHECK_CALL(setgroups(!!other_group, &other_group));
	CHECK_CALL(setegid(uid));
	CHECK_CALL(seteuid(uid));
}

static void use_capabilities(uint32_t effective)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct data[2];

	CHECK_CALL(syscall(SYS_capget, &header, data));
	data[0].effective = effective & data[0].permitted;
	CHECK_CALL(syscall(SYS_capset, &header, data));
}

NODE_TEST(every_change_needs_cap_net_admin)
{
	static const char * const changes[] = {
		"network set core relay=1", "link new l2 disabled=1 remote-addr=::1",
		"link set l2 streams=3", "as new second", "as set second link=l2",
		"route new pc=3 as=second", "gtt new target=pc=1", "ssn new number=6",
		"prefix new digits=1 set=s", "prefix del digits=1 set=s",
		"screen new number=1 action=count", "screen del number=1",
		"screen begin transaction=1", "screen commit transaction=1",
		"dialogue del socket=1 handle=1", "ssn del number=6", "gtt del",
		"route del pc=3 as=second", "as del second", "link del l2",
		"network new other point-code=1", "network del other",
	};
	struct peer *peer = start_node("");

	send_begin(app_client("ssn=6"), peer, 1, "");
	become(ALICE, 0);
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		check_context("%s", changes[i]);
		use_capabilities(~CAP_TO_MASK(CAP_NET_ADMIN));
		CHECK_ERRNO(EPERM, nl_try("%s", changes[i]));
		use_capabilities(CAP_TO_MASK(CAP_NET_ADMIN));
		nl("%s", changes[i]);
	}
	use_capabilities(0);
	CHECK(nl_count("info") && nl_count("link") && nl_count("stats"));
}

NODE_TEST(root_of_a_user_namespace_is_nobody_here)
{
	int fd;

	add_network("");
	app_client("ssn=6");
	become(ALICE, 0);
	CHECK_CALL(setresuid(ALICE, ALICE, ALICE));
	use_capabilities(0);
	CHECK_CALL(unshare(CLONE_NEWUSER));
	fd = app_socket();
	CHECK_ERRNO(EACCES, try_bind(fd, "ssn=6"));
	CHECK_EQ(0, nl_count("socket"));

	netns_enter_new();
	CHECK_ERRNO(EPERM, nl_try("network new own point-code=1"));
}

NODE_TEST(binding_needs_a_capability_or_a_grant)
{
	int kept;

	add_network("");
	nl("ssn new number=6 uid=%d", ALICE);
	nl("ssn new number=7 gid=%d", STAFF);
	nl("ssn new number=8");
	become(ALICE, 0);
	kept = app_server("ssn=6");
	for (int ssn = 7; ssn <= 9; ssn++)
		CHECK_ERRNO(EACCES, try_bind(app_socket(), str("ssn=%d", ssn)));
	become(BOB, STAFF);
	app_client("ssn=7");
	CHECK_ERRNO(EACCES, try_bind(app_socket(), "ssn=6"));
	use_capabilities(CAP_TO_MASK(CAP_NET_BIND_SERVICE));
	app_client("ssn=9");

	become(0, 0);
	nl("ssn del number=6");
	become(ALICE, 0);
	CHECK_ERRNO(EACCES, try_bind(app_socket(), "ssn=6"));
	request(kept, "uni to=pc=2,ssn=6; " INVOKE);
	expect(kept, "uni; " INVOKE);
}

NODE_TEST(a_request_cannot_speak_for_another_subsystem)
{
	struct peer *peer = start_node("");
	int fd;

	nl("ssn new number=6 uid=%d", ALICE);
	nl("ssn new number=7 uid=%d", ALICE);
	become(ALICE, 0);
	fd = app_server("ssn=6");
	receive_begin(fd, peer);
	CHECK_ERRNO(EACCES, try_request(fd, "end 2; from ssn=9"));
	CHECK_ERRNO(EACCES, try_request(fd, "begin " TO_PEER "; from ssn=9"));
	CHECK_ERRNO(EINVAL, try_request(fd, "begin " TO_PEER "; from ssn=1"));
	request(fd, "end 2; from ssn=7");
	peer_expect_sccp(peer, "0900 | 4208 | 4207 | *");
}

/* As when a user makes the socket the standard output of a setuid program. */
NODE_TEST(a_privileged_writer_lends_the_opener_no_subsystem)
{
	struct peer *peer = start_node("");
	int fd;

	nl("ssn new number=6 uid=%d", ALICE);
	become(ALICE, 0);
	fd = app_client("ssn=6");
	become(0, 0);
	CHECK_ERRNO(EACCES, try_request(fd, "uni " TO_PEER "; from ssn=9; " INVOKE));
	nl("ssn new number=9 uid=%d", ALICE);
	request(fd, "uni " TO_PEER "; from ssn=9; " INVOKE);
	peer_expect_sccp(peer, "0900 | * | 4209 | *");
}

NODE_TEST(only_one_user_shares_an_address)
{
	int fds[2];

	add_network("");
	nl("ssn new number=6 gid=%d", STAFF);
	for (int i = 0; i < 2; i++) {
		become(ALICE + i, STAFF);
		fds[i] = app_client("ssn=6");
		set_option(fds[i], SOL_TCAP, TCAP_REUSEPORT, 1);
	}
	CHECK_CALL(listen(fds[0], 0));
	CHECK_ERRNO(EADDRINUSE, listen(fds[1], 0));
}

NODE_TEST(a_user_sees_only_its_own_sockets_and_dialogues)
{
	struct peer *peer = start_node("");

	nl("ssn new number=6 gid=%d", STAFF);
	for (unsigned int i = 0; i < 2; i++) {
		become(ALICE + i, STAFF);
		send_begin(app_client("ssn=6"), peer, 2 * i + 1, "");
	}
	CHECK(nl_count("socket") == 1 && nl_count("socket uid=%d", BOB));
	CHECK(nl_count("dialogue") == 1 && nl_count("dialogue handle=3"));
	use_capabilities(CAP_TO_MASK(CAP_NET_ADMIN));
	CHECK(nl_count("socket") == 2 && nl_count("dialogue") == 2);
}
