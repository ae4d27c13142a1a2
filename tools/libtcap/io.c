// SPDX-License-Identifier: MIT
/* Sending and receiving, and the choice of handles. */
#include <stdbool.h>

#include <tcap/tcap.h>

#include "pack.h"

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

int tcap_fits(int fd, struct tcap_buf *buf)
{
	__u32 flags = buf->msg.flags;
	__u64 dialogue = buf->msg.dialogue;
	int error;

	buf->msg.flags |= TCAP_F_TRIAL | TCAP_F_NO_SEGMENT;
	error = tcap_send(fd, buf, 0);
	buf->msg.flags = flags;
	buf->msg.dialogue = dialogue;
	return error == -EMSGSIZE ? 0 : error ?: 1;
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

/* For a module without packs, or without memory for one. */
static int send_apart(int fd, struct tcap_buf *bufs, unsigned int count, int flags)
{
	struct mmsghdr headers[TCAP_BATCH_MAX];
	struct iovec iovs[TCAP_BATCH_MAX];

	for (unsigned int i = 0; i < count; i++) {
		iovs[i] = (struct iovec){ bufs[i].bytes, bufs[i].len };
		headers[i].msg_hdr = (struct msghdr){
			.msg_name = peer_size(&bufs[i]) ? &bufs[i].peer : NULL,
			.msg_namelen = peer_size(&bufs[i]),
			.msg_iov = &iovs[i],
			.msg_iovlen = 1,
		};
	}
	return sendmmsg(fd, headers, count, flags);
}

/* Sends as many as fit a pack, and says how many those are in *@count. */
static int send_some(int fd, struct tcap_buf *bufs, unsigned int *count, int flags)
{
	unsigned int i, fitting = pack_fitting(bufs, *count);
	int sent;

	if (*count > (fitting ?: 1))
		flags |= MSG_MORE;
	*count = fitting ?: 1;
	for (i = 0; i < *count; i++)
		pick_handle(fd, &bufs[i]);
	if (fitting > 1) {
		sent = pack_send(fd, bufs, fitting, flags);
		if (sent >= 0 || (errno != EINVAL && errno != ENOMEM))
			return sent;
	}
	return send_apart(fd, bufs, *count, flags);
}

int tcap_send_batch(int fd, struct tcap_buf *bufs, unsigned int count, int flags)
{
	unsigned int sound = 0, done = 0, tried;
	int sent;

	while (sound < count && sound < TCAP_BATCH_MAX && !bufs[sound].error)
		sound++;
	if (!sound)
		return count ? bufs->error : 0;
	do {
		tried = sound - done;
		sent = send_some(fd, bufs + done, &tried, flags);
		if (sent > 0)
			done += sent;
	} while (sent < 0 ? caught_up(fd, bufs + done) : sent == (int)tried && done < sound);
	return done ? (int)done : -errno;
}

int tcap_recv_batch(int fd, struct tcap_buf *bufs, unsigned int count, int flags)
{
	unsigned int done = 0;
	bool last = false;
	int got;

	if (count > TCAP_BATCH_MAX)
		count = TCAP_BATCH_MAX;
	for (; done < count && !last; done += got, flags |= MSG_DONTWAIT) {
		got = pack_receive(fd, bufs + done, count - done, flags, &last);
		if (got < 0)
			return done ? (int)done : -errno;
	}
	return done;
}
