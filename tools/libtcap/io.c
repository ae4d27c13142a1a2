// SPDX-License-Identifier: MIT
/* Sending and receiving, and the choice of handles. */
#include <stdbool.h>

#include <tcap/tcap.h>

#define COUNTERS	64
#define CACHE_LINE	64

/*
 * A Begin's handle must be above all that its socket has used. Sockets may
 * share a counter, since gaps do no harm. When another thread or process gets
 * in first the kernel says ESTALE, and the counter catches up.
 */
static struct {
	__u64 last;	/* halved */
} __attribute__((aligned(CACHE_LINE))) counters[COUNTERS];

static __u64 *counter_of(int fd)
{
	return &counters[(unsigned int)fd % COUNTERS].last;
}

static void pick_handle(int fd, struct tcap_buf *buf)
{
	if (buf->msg.type == TCAP_BEGIN)
		buf->msg.dialogue = 2 * __atomic_fetch_add(counter_of(fd), 1, __ATOMIC_RELAXED) + 1;
}

/* After a failed send: whether another try, with a new handle, can succeed. */
static bool caught_up(int fd, const struct tcap_buf *buf)
{
	socklen_t len = sizeof(__u64);
	__u64 next, seen;

	if (errno != ESTALE || buf->msg.type != TCAP_BEGIN ||
	    getsockopt(fd, SOL_TCAP, TCAP_NEXT_HANDLE, &next, &len))
		return false;
	/* The socket has run out of handles. */
	if (next <= buf->msg.dialogue || next >> 63)
		return false;
	seen = __atomic_load_n(counter_of(fd), __ATOMIC_RELAXED);
	while (seen < next / 2 &&
	       !__atomic_compare_exchange_n(counter_of(fd), &seen, next / 2, true,
					    __ATOMIC_RELAXED, __ATOMIC_RELAXED))
		;
	return true;
}

static socklen_t peer_size(const struct tcap_buf *buf)
{
	return buf->peer.stcap_family == AF_UNSPEC ? 0 : sizeof(buf->peer);
}

int tcap_send(int fd, struct tcap_buf *buf, int flags)
{
	socklen_t size = peer_size(buf);

	if (buf->error)
		return buf->error;
	do {
		pick_handle(fd, buf);
		if (sendto(fd, buf->bytes, buf->len, flags,
			   size ? (struct sockaddr *)&buf->peer : NULL, size) >= 0)
			return 0;
	} while (caught_up(fd, buf));
	return -errno;
}

int tcap_recv(int fd, struct tcap_buf *buf, int flags)
{
	socklen_t size = sizeof(buf->peer);
	ssize_t len;

	buf->peer.stcap_family = AF_UNSPEC;
	len = recvfrom(fd, buf->bytes, sizeof(buf->bytes), flags & ~TCAP_NO_PEER,
		       flags & TCAP_NO_PEER ? NULL : (struct sockaddr *)&buf->peer, &size);
	if (len < 0)
		return -errno;
	buf->len = len;
	buf->error = 0;
	return 0;
}

static void describe(struct mmsghdr *header, struct iovec *iov, struct tcap_buf *buf,
		     size_t len, socklen_t name_size)
{
	*iov = (struct iovec){ buf->bytes, len };
	header->msg_hdr = (struct msghdr){
		.msg_name = name_size ? &buf->peer : NULL,
		.msg_namelen = name_size,
		.msg_iov = iov,
		.msg_iovlen = 1,
	};
}

int tcap_send_batch(int fd, struct tcap_buf *bufs, unsigned int count, int flags)
{
	struct mmsghdr headers[TCAP_BATCH_MAX];
	struct iovec iovs[TCAP_BATCH_MAX];
	unsigned int i;
	int sent;

	if (count && bufs->error)
		return bufs->error;
	do {
		for (i = 0; i < count && i < TCAP_BATCH_MAX && !bufs[i].error; i++) {
			pick_handle(fd, &bufs[i]);
			describe(&headers[i], &iovs[i], &bufs[i], bufs[i].len, peer_size(&bufs[i]));
		}
		sent = sendmmsg(fd, headers, i, flags);
	} while (sent < 0 && count && caught_up(fd, bufs));
	return sent < 0 ? -errno : sent;
}

int tcap_recv_batch(int fd, struct tcap_buf *bufs, unsigned int count, int flags)
{
	socklen_t name_size = flags & TCAP_NO_PEER ? 0 : sizeof(bufs->peer);
	struct mmsghdr headers[TCAP_BATCH_MAX];
	struct iovec iovs[TCAP_BATCH_MAX];
	unsigned int i;
	int got;

	for (i = 0; i < count && i < TCAP_BATCH_MAX; i++)
		describe(&headers[i], &iovs[i], &bufs[i], TCAP_MSG_MAX, name_size);
	got = recvmmsg(fd, headers, i, (flags & ~TCAP_NO_PEER) | MSG_WAITFORONE, NULL);
	if (got < 0)
		return -errno;
	for (i = 0; i < (unsigned int)got; i++) {
		bufs[i].len = headers[i].msg_len;
		bufs[i].error = 0;
		if (!headers[i].msg_hdr.msg_namelen)
			bufs[i].peer.stcap_family = AF_UNSPEC;
	}
	return got;
}
