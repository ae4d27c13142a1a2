// SPDX-License-Identifier: GPL-2.0
/* Unloading with links up, and loading $TCAP_MODULE again. Nothing else may be using it. */

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/netlink.h>

#include "kernel/party.h"
#include "kernel/test.h"

static long unload(void)
{
	return syscall(SYS_delete_module, "tcap", O_NONBLOCK);
}

static int open_module(void)
{
	return (int)CHECK_CALL(open(getenv("TCAP_MODULE") ?: "$TCAP_MODULE", O_RDONLY));
}

NODE_TEST(only_a_socket_holds_the_module)
{
	int module = open_module();
	struct peer *peer = start_node("reassembly-timer=" AN_HOUR " audit-timer=10");
	int fd = app_server("ssn=6"), family = tcap_family();

	open_incoming(fd, peer);
	peer_sccp(peer, "11010f | 4206 | 4208 | aa | 10(81 000001) 00");
	peer_sccp(peer, "0900 | 4201 | 4201 | 02 09 0100 00");
	start_both_sides("");
	CHECK_ERRNO(EAGAIN, unload());
	close(fd);
	WAIT_UNTIL(!unload());
	CHECK_ERRNO(EAFNOSUPPORT, socket(family, SOCK_DGRAM, 0));
	CHECK_CALL(syscall(SYS_finit_module, module, "", 0));
	close(app_socket());
}

/* The group's number is free once the family has gone, and the networks go after that. */
NODE_TEST(nothing_is_sent_to_the_monitor_group_of_a_family_that_is_gone)
{
	int module = open_module(), monitor, status;
	uint32_t groups[8] = {}, group = 0;
	socklen_t len = sizeof(groups);
	char notice[256];
	pid_t child;

	for (int i = 0; i < TCAP_NETWORKS_MAX; i++)
		nl("network new n%d point-code=1", i);
	monitor = (int)CHECK_CALL(nl_monitor());
	CHECK_CALL(getsockopt(monitor, SOL_NETLINK, NETLINK_LIST_MEMBERSHIPS, groups, &len));
	while (!(groups[group / 32] >> group % 32 & 1))
		group++;
	group++;

	child = start_child();
	if (!child) {
		WAIT_UNTIL(!unload());
		_exit(0);
	}
	while (!waitpid(child, &status, WNOHANG))
		CHECK_CALL(setsockopt(monitor, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, &group,
				      sizeof(group)));
	CHECK_CALL(syscall(SYS_finit_module, module, "", 0));
	CHECK_EQ(0, status);
	CHECK_ERRNO(EAGAIN, recv(monitor, notice, sizeof(notice), MSG_DONTWAIT));
}
