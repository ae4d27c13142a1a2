// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "check.h"
#include "netns.h"

void netns_enter_new(void)
{
	struct ifreq loopback = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	int fd;

	CHECK_CALL(unshare(CLONE_NEWNET));
	fd = (int)CHECK_CALL(socket(AF_INET, SOCK_DGRAM, 0));
	CHECK_CALL(ioctl(fd, SIOCSIFFLAGS, &loopback));
	close(fd);
}

int netns_current(void)
{
	return (int)CHECK_CALL(open("/proc/thread-self/ns/net", O_RDONLY));
}

void netns_enter(int netns)
{
	CHECK_CALL(setns(netns, CLONE_NEWNET));
}
