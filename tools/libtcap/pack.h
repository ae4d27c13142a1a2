/* SPDX-License-Identifier: MIT */
/* Several datagrams in one system call; see TCAP_PACK. Errors are in errno. */
#ifndef LIBTCAP_PACK_H
#define LIBTCAP_PACK_H

#include <stdbool.h>

#include <tcap/tcap.h>

/* Of a pack that is sent. It is built on the stack, which may be small. */
#define PACK_SIZE	5120

struct pack_entry {
	struct sockaddr_tcap name;
	__u8 datagram[];
};

union pack_control {
	struct cmsghdr header;
	__u8 room[CMSG_SPACE(TCAP_PACK_MAX * sizeof(__u16))];
};

static inline size_t pack_entry_size(size_t datagram_size)
{
	return sizeof(struct pack_entry) + TCAP_PACK_ALIGN(datagram_size);
}

static inline unsigned int pack_fitting(const struct tcap_buf *bufs, unsigned int count)
{
	unsigned int i;
	size_t len = 0;

	for (i = 0; i < count && bufs[i].len < PACK_SIZE; i++) {
		len += pack_entry_size(bufs[i].len);
		if (len > PACK_SIZE)
			break;
	}
	return i;
}

/* They must fit. Returns how many were sent. */
static inline int pack_send(int fd, const struct tcap_buf *bufs, unsigned int count, int flags)
{
	__u8 data[PACK_SIZE] __attribute__((aligned(8)));
	union pack_control control = {
		.header = { CMSG_LEN(count * sizeof(__u16)), SOL_TCAP, TCAP_PACK },
	};
	__u16 *sizes = (__u16 *)CMSG_DATA(&control.header);
	struct iovec iov = { data, 0 };
	struct msghdr msg = {
		.msg_iov = &iov,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = control.header.cmsg_len,
	};
	unsigned int i;
	ssize_t sent;

	for (i = 0; i < count; i++) {
		struct pack_entry *entry = (struct pack_entry *)(data + iov.iov_len);

		sizes[i] = bufs[i].len;
		iov.iov_len += pack_entry_size(sizes[i]);
		entry->name = bufs[i].peer;
		memcpy(entry->datagram, bufs[i].bytes, TCAP_PACK_ALIGN(sizes[i]));
	}
	sent = sendmsg(fd, &msg, flags);
	if (sent < 0 || (size_t)sent == iov.iov_len)
		return sent < 0 ? -1 : (int)count;
	for (i = 0; sent > 0; i++)
		sent -= pack_entry_size(sizes[i]);
	return i;
}

/* The pack arrives in the first buffer, whose own event therefore moves last. */
static inline void pack_spread(struct tcap_buf *bufs, const __u16 *sizes, unsigned int count,
			       size_t len, int flags)
{
	while (count--) {
		const struct pack_entry *entry;

		len -= pack_entry_size(sizes[count]);
		entry = (const struct pack_entry *)(bufs->bytes + len);
		bufs[count].len = sizes[count];
		bufs[count].error = 0;
		if (flags & TCAP_NO_PEER)
			bufs[count].peer.stcap_family = AF_UNSPEC;
		else
			bufs[count].peer = entry->name;
		memmove(bufs[count].bytes, entry->datagram, sizes[count]);
	}
}

/* Returns how many events it got, and sets *@last if no more are waiting. */
static inline int pack_receive(int fd, struct tcap_buf *bufs, unsigned int count, int flags,
			       bool *last)
{
	struct iovec iov = { bufs->bytes, sizeof(bufs->bytes) };
	union pack_control control;
	struct msghdr msg = {
		.msg_name = flags & TCAP_NO_PEER ? NULL : &bufs->peer,
		.msg_namelen = flags & TCAP_NO_PEER ? 0 : sizeof(bufs->peer),
		.msg_iov = &iov,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = CMSG_LEN(count * sizeof(__u16)),
	};
	ssize_t len = recvmsg(fd, &msg, (flags & ~TCAP_NO_PEER) | MSG_BATCH);

	if (len < 0)
		return -1;
	*last = msg.msg_flags & MSG_EOR;
	if (msg.msg_controllen) {
		count = (control.header.cmsg_len - CMSG_LEN(0)) / sizeof(__u16);
		pack_spread(bufs, (const __u16 *)CMSG_DATA(&control.header), count, len, flags);
		return count;
	}
	bufs->len = len;
	bufs->error = 0;
	if (!msg.msg_namelen)
		bufs->peer.stcap_family = AF_UNSPEC;
	return 1;
}

#endif
