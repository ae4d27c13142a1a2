// SPDX-License-Identifier: GPL-2.0
/* recvmsg() and poll(). Both read the links that were left to this socket. */

#include <asm/ioctls.h>
#include <linux/sched/signal.h>

#include "pack.h"

/* How often the application's pages may go again before an event is copied to them. */
#define TCAP_FAULT_TRIES	8

/* A receiver also calls this, to wake the next one. */
void tc_ind_event(struct tc_user *user)
{
	struct sock *sk = &container_of(user, struct tcap_sock, user)->sk;

	if (skwq_has_sleeper(user->reader.wq))
		wake_up_interruptible_sync_poll(&user->reader.wq->wait, EPOLLIN | EPOLLRDNORM);
	sk_wake_async(sk, SOCK_WAKE_WAITD, POLL_IN);
}

/* Returns whether an event seems to be there. A stream of timeouts must not hold the links up. */
static __always_inline bool tcap_fetch(struct tc_user *user)
{
	tcap_reader_arrive(&user->reader);
	if (tc_user_has_events(user) && likely(!tc_user_has_timeouts(user)))
		return true;
	if (tcap_reader_has_work(&user->reader))
		tc_user_read_links(user);
	return tc_user_has_events(user);
}

/* The time that goes on reading links counts as waiting. */
static __always_inline int tcap_wait_for_work(struct tc_user *user, long *timeout)
{
	unsigned long deadline = jiffies + *timeout;
	struct tcap_reader *reader = &user->reader;
	DEFINE_WAIT(wait);

	if (!*timeout)
		return -EAGAIN;
	if (signal_pending(current))
		return sock_intr_errno(*timeout);
	atomic_inc(&reader->sleepers);
	prepare_to_wait_exclusive(&reader->wq->wait, &wait, TASK_INTERRUPTIBLE);
	if (!tc_user_has_events(user) && !tcap_reader_has_work(reader))
		schedule_timeout(*timeout);
	finish_wait(&reader->wq->wait, &wait);

	/* What was left to a sleeper is read before it turns to events of its own. */
	atomic_dec(&reader->sleepers);
	/* A link sees the sleeper gone, or we see its bit. */
	smp_mb__after_atomic();
	if (tcap_reader_has_work(reader))
		tc_user_read_links(user);
	if (*timeout != MAX_SCHEDULE_TIMEOUT)
		*timeout = max_t(long, deadline - jiffies, 0);
	return 0;
}

/* The lock's holder must not wait for a page of the application's. */
static __always_inline bool tcap_copy_out(const void *from, size_t len, struct msghdr *msg)
{
	size_t copied;

	pagefault_disable();
	copied = copy_to_iter(from, len, &msg->msg_iter);
	pagefault_enable();
	if (unlikely(copied != len))
		iov_iter_revert(&msg->msg_iter, copied);
	return copied == len;
}

/*
 * After -EFAULT, @len says how much to bring in for another try. An empty queue
 * gives -EAGAIN.
 */
static __always_inline int tcap_take_event(struct tcap_sock *tsk, struct msghdr *msg, size_t size,
					   int flags, size_t *len)
{
	struct tc_reading reading __uninitialized;

	if (unlikely(!tc_event_peek(&tsk->user, NULL, &reading)))
		return -EAGAIN;
	*len = min_t(size_t, reading.len, size);
	if (unlikely(*len < reading.len)) {
		if (!(flags & MSG_PEEK && flags & MSG_TRUNC))
			return -EMSGSIZE;
		msg->msg_flags |= MSG_TRUNC;
	}
	if (unlikely(!tcap_copy_out(reading.msg, *len, msg)))
		return -EFAULT;
	if (msg->msg_name)
		msg->msg_namelen = reading.peer ?
				   tcap_export_name(tsk, reading.peer, msg->msg_name) : 0;
	if (likely(!(flags & MSG_PEEK)))
		tc_event_consume(&tsk->user);
	return reading.len;
}

/* Likewise. Returns 0 unless two events or more make a pack. */
static int tcap_take_pack(struct tcap_sock *tsk, struct msghdr *msg, size_t size,
			  struct tcap_pack *pack, size_t *len)
{
	unsigned int left;

	pack->count = 0;
	if (!list_is_singular(&tsk->user.events))
		tcap_pack_events(tsk, pack, msg, size);
	if (pack->count < 2)
		return 0;
	*len = pack->len;
	if (!tcap_copy_out(pack->data, pack->len, msg))
		return -EFAULT;
	for (left = pack->count; left; left--)
		tc_event_consume(&tsk->user);
	msg->msg_namelen = 0;
	return pack->len;
}

/* @pack is NULL for one event. */
static __always_inline int tcap_receive(struct tcap_sock *tsk, struct msghdr *msg, size_t size,
					int flags, struct tcap_pack *pack)
{
	long timeout = sock_rcvtimeo(&tsk->sk, flags & MSG_DONTWAIT);
	struct tc_user *user = &tsk->user;
	unsigned int faults = 0;
	size_t len;
	/* recvmmsg() leaves an error here that came after its first event. */
	int ret = sock_error(&tsk->sk);

	while (!ret) {
		if (!tcap_fetch(user)) {
			ret = tcap_wait_for_work(user, &timeout);
			continue;
		}
		mutex_lock(&user->lock);
		ret = pack ? tcap_take_pack(tsk, msg, size, pack, &len) : 0;
		ret = ret ?: tcap_take_event(tsk, msg, size, flags, &len);
		if (unlikely(atomic_read(&user->reader.sleepers)) && tc_user_has_events(user))
			tc_ind_event(user);
		mutex_unlock(&user->lock);

		if (unlikely(ret == -EAGAIN))
			ret = 0;
		else if (unlikely(ret == -EFAULT) && ++faults < TCAP_FAULT_TRIES &&
			 !fault_in_iov_iter_writeable(&msg->msg_iter, len))
			ret = 0;
	}
	return ret;
}

/* Without memory for a pack, the events come one by one. */
static noinline int tcap_receive_pack(struct tcap_sock *tsk, struct msghdr *msg, size_t size,
				      int flags)
{
	struct tcap_pack pack = {};
	int ret;

	ret = tcap_receive(tsk, msg, size, flags,
			   tcap_pack_open(&pack, &tsk->received_pack) ? &pack : NULL);
	tcap_pack_close(&pack, &tsk->received_pack);
	if (ret < 0)
		return ret;
	if (!tcap_fetch(&tsk->user))
		msg->msg_flags |= MSG_EOR;
	if (pack.count < 2)
		return ret;
	return put_cmsg(msg, SOL_TCAP, TCAP_PACK, pack.count * sizeof(*pack.sizes), pack.sizes) ?:
	       ret;
}

int tcap_recvmsg(struct socket *sock, struct msghdr *msg, size_t size, int flags)
{
	struct tcap_sock *tsk = tcap_sk(sock->sk);

	if (unlikely(!tcap_sock_is_bound(tsk)))
		return -ENOTCONN;
	if (unlikely(flags & (MSG_OOB | MSG_ERRQUEUE)))
		return -EOPNOTSUPP;
	if ((flags & (MSG_BATCH | MSG_PEEK)) == MSG_BATCH && tcap_pack_room(msg))
		return tcap_receive_pack(tsk, msg, size, flags);
	return tcap_receive(tsk, msg, size, flags, NULL);
}

/* It reads the links itself, for POLLIN must mean that recvmsg() will not block. */
__poll_t tcap_poll(struct file *file, struct socket *sock, poll_table *wait)
{
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	__poll_t mask = 0;

	sock_poll_wait(file, sock, wait);
	if (READ_ONCE(sock->sk->sk_err))
		mask |= EPOLLERR;
	if (!test_bit(SOCK_NOSPACE, &sock->flags))
		mask |= EPOLLOUT | EPOLLWRNORM;
	if (tcap_sock_is_bound(tsk) && (poll_requested_events(wait) & (EPOLLIN | EPOLLRDNORM)) &&
	    tcap_fetch(&tsk->user))
		mask |= EPOLLIN | EPOLLRDNORM;
	return mask;
}

int tcap_ioctl(struct socket *sock, unsigned int cmd, unsigned long arg)
{
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	struct tc_reading reading = {};

	if (cmd != FIONREAD)
		return -ENOIOCTLCMD;
	if (tcap_sock_is_bound(tsk) && tcap_fetch(&tsk->user)) {
		mutex_lock(&tsk->user.lock);
		tc_event_peek(&tsk->user, NULL, &reading);
		mutex_unlock(&tsk->user.lock);
	}
	return put_user(reading.len, (int __user *)arg);
}
