// SPDX-License-Identifier: GPL-2.0
/* Unloading with links up, and loading $TCAP_MODULE again. Nothing else may be using it. */

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "kernel/party.h"
#include "kernel/test.h"

static long unload(void)
{
	return syscall(SYS_delete_module, "tcap", O_NONBLOCK);
}

NODE_TEST(only_a_socket_holds_the_module)
{
	int module = (int)CHECK_CALL(open(getenv("TCAP_MODULE") ?: "$TCAP_MODULE", O_RDONLY));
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
