// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <fcntl.h>
#include <net/if.h>
#include <sched.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/rtnetlink.h>
#include <linux/veth.h>

#include "check.h"
#include "netns.h"

static void configure(const char *device, unsigned long command, struct ifreq *request)
{
	int fd = (int)CHECK_CALL(socket(AF_INET, SOCK_DGRAM, 0));

	snprintf(request->ifr_name, sizeof(request->ifr_name), "%s", device);
	CHECK_CALL(ioctl(fd, command, request));
	close(fd);
}

void netns_set_up(const char *device, bool up)
{
	configure(device, SIOCSIFFLAGS, &(struct ifreq){ .ifr_flags = up ? IFF_UP : 0 });
}

static void set_address(const char *device, const char *addr)
{
	struct sockaddr_in in = { AF_INET, 0, { inet_addr(addr) } };
	struct ifreq request = {};

	memcpy(&request.ifr_addr, &in, sizeof(in));
	configure(device, SIOCSIFADDR, &request);
	netns_set_up(device, true);
}

void netns_enter_new(void)
{
	CHECK_CALL(unshare(CLONE_NEWNET));
	netns_set_up("lo", true);
}

int netns_current(void)
{
	return (int)CHECK_CALL(open("/proc/thread-self/ns/net", O_RDONLY));
}

void netns_enter(int netns)
{
	CHECK_CALL(setns(netns, CLONE_NEWNET));
}

void netns_wire(int there, const char *device, const char *addr_here, const char *addr_there)
{
	struct name {
		struct nlattr attr;
		char text[IFNAMSIZ];
	} name = { { sizeof(name), IFLA_IFNAME } };
	struct {
		struct nlmsghdr header;
		struct ifinfomsg link;
		struct name name;
		struct nlattr info, kind;
		char kind_text[8];
		struct nlattr data, peer;
		struct ifinfomsg peer_link;
		struct name peer_name;
		struct nlattr netns;
		int netns_fd;
	} request = {
#define TO_THE_END(member) (sizeof(request) - offsetof(typeof(request), member))
		.header = { sizeof(request), RTM_NEWLINK, NLM_F_REQUEST | NLM_F_CREATE },
		.info = { TO_THE_END(info), IFLA_LINKINFO },
		.kind = { NLA_HDRLEN + 8, IFLA_INFO_KIND }, .kind_text = "veth",
		.data = { TO_THE_END(data), IFLA_INFO_DATA },
		.peer = { TO_THE_END(peer), VETH_INFO_PEER },
		.netns = { TO_THE_END(netns), IFLA_NET_NS_FD }, .netns_fd = there,
	};
	int fd = (int)CHECK_CALL(socket(AF_NETLINK, SOCK_RAW, NETLINK_ROUTE));
	int here = netns_current();

	name.attr.nla_len--;
	snprintf(name.text, sizeof(name.text) - 1, "%s", device);
	request.name = name;
	request.peer_name = name;
	CHECK_CALL(send(fd, &request, sizeof(request), 0));
	close(fd);
	netns_enter(there);
	set_address(device, addr_there);
	netns_enter(here);
	set_address(device, addr_here);
	close(here);
}
