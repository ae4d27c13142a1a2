// SPDX-License-Identifier: GPL-2.0
#include <fnmatch.h>

#include "app.h"
#include "text.h"
#include "wait.h"

int app_socket(void)
{
	struct timeval patience = { patience_ms() / 1000 };
	int fd = (int)CHECK_CALL(socket(tcap_family(), SOCK_DGRAM, 0));

	CHECK_CALL(setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience)));
	CHECK_CALL(setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)));
	return fd;
}

int try_bind(int fd, const char *name)
{
	struct sockaddr_tcap local = socket_name(name);

	return bind(fd, (struct sockaddr *)&local, sizeof(local));
}

int try_connect(int fd, const char *name)
{
	struct sockaddr_tcap remote = socket_name(name);

	return connect(fd, (struct sockaddr *)&remote, sizeof(remote));
}

int app_client(const char *name)
{
	int fd = app_socket();

	CHECK_CALL(try_bind(fd, name));
	return fd;
}

int app_server(const char *name)
{
	int fd = app_client(name);

	CHECK_CALL(listen(fd, 0));
	return fd;
}

void set_option(int fd, int level, int option, uint32_t value)
{
	CHECK_CALL(setsockopt(fd, level, option, &value, sizeof(value)));
}

uint32_t get_option(int fd, int level, int option)
{
	socklen_t len = sizeof(uint32_t);
	uint32_t value;

	CHECK_CALL(getsockopt(fd, level, option, &value, &len));
	CHECK_EQ(sizeof(value), len);
	return value;
}

long try_send(int fd, const struct tcap_buf *buf, int flags)
{
	bool named = buf->peer.stcap_family != AF_UNSPEC;
	long sent = sendto(fd, buf->bytes, buf->len, flags,
			   named ? (const struct sockaddr *)&buf->peer : NULL,
			   named ? sizeof(buf->peer) : 0);

	CHECK(sent < 0 || (size_t)sent == buf->len);
	return sent;
}

long try_request(int fd, const char *fmt, ...)
{
	struct text line;

	TEXT_FORMAT(&line, fmt);
	build_request(&last_request, "%s", line.s);
	return try_send(fd, &last_request, MSG_DONTWAIT);
}

void request(int fd, const char *fmt, ...)
{
	struct text line;

	TEXT_FORMAT(&line, fmt);
	build_request(&last_request, "%s", line.s);
	check_call(try_send(fd, &last_request, 0), line.s);
}

long try_receive(int fd, int flags)
{
	int err = tcap_recv(fd, &last_event, flags);

	errno = -err;
	return err ? -1 : (long)last_event.len;
}

/* On Linux 5.15, io_uring's own work interrupts a wait as a signal would. */
static long await_event(int fd)
{
	long len;

	do
		len = try_receive(fd, 0);
	while (len < 0 && errno == EINTR);
	return len;
}

unsigned long long next_event(int fd)
{
	CHECK_CALL(await_event(fd));
	return last_event.msg.dialogue;
}

unsigned long long expect(int fd, const char *fmt, ...)
{
	struct text pattern;
	const char *seen;

	TEXT_FORMAT(&pattern, fmt);
	check_call(await_event(fd), pattern.s);
	seen = event_text(&last_event);
	if (fnmatch(pattern.s, seen, 0))
		check_string(pattern.s, seen);
	return last_event.msg.dialogue;
}

void expect_nothing(int fd)
{
	if (try_receive(fd, MSG_DONTWAIT) >= 0)
		fail("unexpected event: %s", event_text(&last_event));
	CHECK_EQ(EAGAIN, errno);
}

void check_sender(const char *want)
{
	CHECK_EQ(tcap_family(), last_event.peer.stcap_family);
	CHECK_EQ(0, last_event.peer.stcap_reserved);
	check_string(want, address_text(&last_event.peer.stcap_addr));
}

void check_called(const char *want)
{
	const struct tcap_rec *rec = tcap_find(&last_event, TCAP_REC_LOCAL_ADDR);

	CHECK(rec);
	check_string(want, address_text(&((const struct tcap_rec_addr *)rec)->addr));
}
