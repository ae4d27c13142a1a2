// SPDX-License-Identifier: MIT
/*
 * systemd's file descriptor store; see sd_listen_fds(3) and sd_notify(3). Both are stable
 * protocols, and speaking them spares every program the dependency on libsystemd.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/un.h>
#include <unistd.h>

#include <tcap/tcap.h>

#define FIRST_PASSED	3
#define FDNAME_MAX	255

static long number_in(const char *variable)
{
	return strtol(secure_getenv(variable) ?: "0", NULL, 10);
}

static int find_passed(const char *name)
{
	const char *names = secure_getenv("LISTEN_FDNAMES");
	long count = number_in("LISTEN_PID") == getpid() ? number_in("LISTEN_FDS") : 0;

	for (int i = 0; names && i < count; i++) {
		size_t len = strcspn(names, ":");

		if (len == strlen(name) && !memcmp(names, name, len))
			return FIRST_PASSED + i;
		names = names[len] ? names + len + 1 : NULL;
	}
	return -1;
}

static int adopt(int fd, int flags)
{
	int domain, status = fcntl(fd, F_GETFL);
	socklen_t len = sizeof(domain);

	if (getsockopt(fd, SOL_SOCKET, SO_DOMAIN, &domain, &len))
		return -errno;
	if (domain != tcap_family())
		return -ENOTSOCK;
	status = flags & SOCK_NONBLOCK ? status | O_NONBLOCK : status & ~O_NONBLOCK;
	return fcntl(fd, F_SETFL, status) || fcntl(fd, F_SETFD, FD_CLOEXEC) ? -errno : fd;
}

/* systemd must not poll it: an error that waits for the application would make it let go. */
static int store(int fd, const char *name, const char *path)
{
	struct sockaddr_un manager = { AF_UNIX };
	char text[FDNAME_MAX + 32];
	union {
		struct cmsghdr header;
		char room[CMSG_SPACE(sizeof(fd))];
	} control = { .header = { CMSG_LEN(sizeof(fd)), SOL_SOCKET, SCM_RIGHTS } };
	struct iovec iov = {
		text, snprintf(text, sizeof(text), "FDSTORE=1\nFDPOLL=0\nFDNAME=%s", name)
	};
	struct msghdr msg = {
		.msg_name = &manager,
		.msg_namelen = offsetof(struct sockaddr_un, sun_path) + strlen(path),
		.msg_iov = &iov,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = sizeof(control),
	};
	int sock, error;

	if (msg.msg_namelen > sizeof(manager))
		return -ENAMETOOLONG;
	memcpy(manager.sun_path, path, strlen(path));
	if (*path == '@')
		manager.sun_path[0] = '\0';
	memcpy(CMSG_DATA(&control.header), &fd, sizeof(fd));

	sock = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (sock < 0)
		return -errno;
	error = sendmsg(sock, &msg, MSG_NOSIGNAL) < 0 ? -errno : 0;
	close(sock);
	return error;
}

int tcap_inherit(const char *name, int flags)
{
	const char *manager = secure_getenv("NOTIFY_SOCKET");
	int fd, error;

	name = name ?: "tcap";
	if (!*name || strlen(name) > FDNAME_MAX || strpbrk(name, ":\n"))
		return -EINVAL;
	fd = find_passed(name);
	if (fd >= 0)
		return adopt(fd, flags);

	fd = tcap_socket(flags);
	error = fd >= 0 && manager ? store(fd, name, manager) : 0;
	if (error)
		close(fd);
	return error ?: fd;
}
