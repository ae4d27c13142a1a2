/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Sending and receiving go to the protocol directly. They run in whichever
 * application happens to call, and a security module must not judge the
 * association, which is the kernel's, by that application's label.
 *
 * The calls share their headers, which take longer to fill than to use.
 */
#ifndef TCAP_M3UA_TRANSPORT_SCTP_IO_H
#define TCAP_M3UA_TRANSPORT_SCTP_IO_H

#include <linux/sctp.h>
#include <net/sctp/structs.h>
#include <net/sock.h>

#include "codec/m3ua.h"
#include "compat/compat.h"

/* It starts zeroed, and serves one direction. */
struct m3ua_sctp_io {
	struct msghdr msg;
	struct kvec vec;
	struct {
		struct cmsghdr header;
		struct sctp_sndinfo sent;
	} control;
};

static inline void m3ua_sctp_prepare_sends(struct m3ua_sctp_io *io)
{
	io->control.header.cmsg_len = CMSG_LEN(sizeof(io->control.sent));
	io->control.header.cmsg_level = SOL_SCTP;
	io->control.header.cmsg_type = SCTP_SNDINFO;
	io->control.sent.snd_ppid = (__force u32)htonl(M3UA_PPID);
	io->msg.msg_control = &io->control;
	io->msg.msg_controllen = CMSG_LEN(sizeof(io->control.sent));
}

static inline int m3ua_sctp_send(struct m3ua_sctp_io *io, struct sock *sk, u16 stream, u32 tag,
				 u8 *data, size_t len, bool more)
{
	io->control.sent.snd_sid = stream;
	io->control.sent.snd_context = tag;
	io->msg.msg_flags = MSG_DONTWAIT | MSG_NOSIGNAL | (more ? MSG_MORE : 0);
	io->vec = (struct kvec){ data, len };
	iov_iter_kvec(&io->msg.msg_iter, ITER_SOURCE, &io->vec, 1, len);
	return sk->sk_prot->sendmsg(sk, &io->msg, len);
}

/* The stream of what the only reader gets next. SCTP_RCVINFO would take thrice as long. */
static inline u16 m3ua_sctp_next_stream(struct sock *sk)
{
	bool slow = lock_sock_fast(sk);
	struct sk_buff *skb = skb_peek(&sk->sk_receive_queue);
	u16 stream = skb ? sctp_skb2event(skb)->stream : 0;

	unlock_sock_fast(sk, slow);
	return stream;
}

/* Leaves the flags in @io->msg. */
static inline int m3ua_sctp_receive(struct m3ua_sctp_io *io, struct sock *sk, u8 *buf, size_t size)
{
	io->msg.msg_flags = 0;
	io->vec = (struct kvec){ buf, size };
	iov_iter_kvec(&io->msg.msg_iter, ITER_DEST, &io->vec, 1, size);
	return sk->sk_prot->recvmsg(sk, &io->msg, size, MSG_DONTWAIT);
}

#endif
