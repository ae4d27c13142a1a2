// SPDX-License-Identifier: MIT
/* Making sockets, and their addresses and options. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include <tcap/tcap.h>

#define FAMILY_PARAMETER "/sys/module/tcap/parameters/family"

/* Each new socket refreshes it: the module cannot go while that one is open. */
static int known_family;

int tcap_family(void)
{
	int fd = open(FAMILY_PARAMETER, O_RDONLY | O_CLOEXEC);
	int family = AF_TCAP;
	char text[16] = "";

	if (fd >= 0) {
		if (read(fd, text, sizeof(text) - 1) > 0)
			family = strtol(text, NULL, 10);
		close(fd);
	}
	__atomic_store_n(&known_family, family, __ATOMIC_RELAXED);
	return family;
}

static void fill_name(struct sockaddr_tcap *name, const struct tcap_addr *addr)
{
	int family = __atomic_load_n(&known_family, __ATOMIC_RELAXED);

	*name = (struct sockaddr_tcap){
		.stcap_family = family ? family : tcap_family(),
		.stcap_addr = *addr,
	};
}

void tcap_set_peer(struct tcap_buf *buf, const struct tcap_addr *addr)
{
	fill_name(&buf->peer, addr);
}

int tcap_socket(int flags)
{
	int fd = socket(tcap_family(), SOCK_DGRAM | SOCK_CLOEXEC | flags, 0);

	return fd < 0 ? -errno : fd;
}

int tcap_bind(int fd, const char *network, const struct tcap_addr *addr)
{
	struct sockaddr_tcap name;

	fill_name(&name, addr);
	if (network) {
		if (strlen(network) >= sizeof(name.stcap_network))
			return -ENODEV;
		memcpy(name.stcap_network, network, strlen(network) + 1);
	}
	return bind(fd, (struct sockaddr *)&name, sizeof(name)) ? -errno : 0;
}

int tcap_connect(int fd, const struct tcap_addr *addr)
{
	struct sockaddr_tcap name;

	fill_name(&name, addr);
	return connect(fd, (struct sockaddr *)&name, sizeof(name)) ? -errno : 0;
}

static int keep_unless(int err, int fd)
{
	if (!err)
		return fd;
	close(fd);
	return err;
}

int tcap_client(const char *network, const struct tcap_addr *addr, int flags)
{
	int fd = tcap_socket(flags);

	return fd < 0 ? fd : keep_unless(tcap_bind(fd, network, addr), fd);
}

int tcap_server(const char *network, const struct tcap_addr *addr, int flags)
{
	int fd = tcap_client(network, addr, flags);

	return fd < 0 ? fd : keep_unless(listen(fd, 0) ? -errno : 0, fd);
}

int tcap_set_option(int fd, enum tcap_sockopt option, __u32 value)
{
	return setsockopt(fd, SOL_TCAP, option, &value, sizeof(value)) ? -errno : 0;
}

int tcap_get_option(int fd, enum tcap_sockopt option, __u32 *value)
{
	socklen_t len = sizeof(*value);

	return getsockopt(fd, SOL_TCAP, option, value, &len) ? -errno : 0;
}
