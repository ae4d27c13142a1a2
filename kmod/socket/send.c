// SPDX-License-Identifier: GPL-2.0
/* sendmsg(): one request or a pack of them, and the wait for a full link. */

#include <linux/cred.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "pack.h"
#include "table.h"

/* Most requests are no longer, and need no allocation. */
#define TCAP_STACK_REQUEST	384

/* The opener must be entitled too: it may have passed the socket to a privileged program. */
static noinline bool tcap_may_call_from(struct tcap_sock *tsk, u8 ssn)
{
	const struct cred *writer;
	bool may;

	if (!tcap_may_use_ssn(tsk->user.network, ssn))
		return false;
	writer = override_creds(tsk->sk.sk_socket->file->f_cred);
	may = tcap_may_use_ssn(tsk->user.network, ssn);
	revert_creds(writer);
	return may;
}

static __always_inline int tcap_send_once(struct tcap_sock *tsk, const struct msghdr *msg,
					  const void *datagram, size_t len)
{
	struct tc_request request __uninitialized;
	struct tc_user *user = &tsk->user;
	int err, idx;

	err = tc_request_parse(user, datagram, len, &request);
	if (unlikely(err))
		return err;
	request.more = msg->msg_flags & (MSG_MORE | MSG_BATCH);
	request.has_peer = msg->msg_namelen && request.msg->type <= TCAP_BEGIN;
	if (request.has_peer &&
	    tcap_import_peer(tsk, msg->msg_name, msg->msg_namelen, &request.peer))
		return -EINVAL;
	if (unlikely(request.records & TC_RECORD(TCAP_REC_LOCAL_ADDR)) &&
	    request.local.ssn != user->local.ssn && !tcap_may_call_from(tsk, request.local.ssn))
		return -EACCES;

	idx = tcap_read_lock(user->network);
	err = tc_request_run(user, &request);
	tcap_read_unlock(user->network, idx);
	return err;
}

/* Withdraws POLLOUT, unless a link got room since the table's count was @room. */
static void tcap_block_sender(struct tcap_sock *tsk, int room)
{
	struct tcap_network *network = tsk->user.network;
	int idx;

	set_bit(SOCK_NOSPACE, &tsk->sk.sk_socket->flags);
	sk_set_bit(SOCKWQ_ASYNC_NOSPACE, &tsk->sk);
	/* Fully ordered; pairs with tc_ind_room(). */
	xchg(&network->sockets->has_blocked, true);
	if (atomic_read(&network->sockets->room) == room)
		return;
	idx = tcap_read_lock(network);
	tc_ind_room(network);
	tcap_read_unlock(network, idx);
}

/* A waker that counted before @room was noted may clear the flag, and later ones need it. */
static bool tcap_may_send_again(const struct tcap_sock *tsk, int room)
{
	return atomic_read(&tsk->user.network->sockets->room) != room ||
	       !test_bit(SOCK_NOSPACE, &tsk->sk.sk_socket->flags);
}

/* The first try did not note the count of room, which every sender would share. */
static noinline int tcap_send_slowly(struct tcap_sock *tsk, const struct msghdr *msg,
				     const void *datagram, size_t len)
{
	long timeout = sock_sndtimeo(&tsk->sk, msg->msg_flags & MSG_DONTWAIT), left;
	const atomic_t *count = &tsk->user.network->sockets->room;
	int room, err;

	for (;; timeout = left) {
		room = atomic_read_acquire(count);
		err = tcap_send_once(tsk, msg, datagram, len);
		if (err != -EAGAIN)
			return err;
		tcap_block_sender(tsk, room);
		if (!timeout)
			return err;
		left = wait_event_interruptible_timeout(tsk->user.reader.wq->wait,
							tcap_may_send_again(tsk, room), timeout);
		if (signal_pending(current))
			return sock_intr_errno(timeout);
		cond_resched();
	}
}

static __always_inline int tcap_send_request(struct tcap_sock *tsk, const struct msghdr *msg,
					     const void *datagram, size_t len)
{
	int err = tcap_send_once(tsk, msg, datagram, len);

	return unlikely(err == -EAGAIN) ? tcap_send_slowly(tsk, msg, datagram, len) : err;
}

/* A pack and sendmmsg() stop at the first error, so that ends the batch. */
static noinline void tcap_end_batch(struct tc_user *user)
{
	int idx = tcap_read_lock(user->network);

	mutex_lock(&user->lock);
	tc_user_flush(user);
	mutex_unlock(&user->lock);
	tcap_read_unlock(user->network, idx);
}

static __always_inline int tcap_send_from(struct tcap_sock *tsk, struct msghdr *msg, void *copy,
					  size_t len)
{
	int err;

	if (unlikely(!copy_from_iter_full(copy, len, &msg->msg_iter)))
		return -EFAULT;
	err = tcap_send_request(tsk, msg, copy, len);
	/* io_uring tries again with the same iterator. */
	if (unlikely(err))
		iov_iter_revert(&msg->msg_iter, len);
	return err;
}

static noinline int tcap_send_large(struct tcap_sock *tsk, struct msghdr *msg, size_t len)
{
	void *copy;
	int err;

	if (len > TCAP_MSG_MAX)
		return -EMSGSIZE;
	copy = kmalloc(len, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!copy)
		return -ENOMEM;
	err = tcap_send_from(tsk, msg, copy, len);
	kfree(copy);
	return err;
}

/* Sets @sent to the size of the requests before the one that failed. */
static int tcap_send_each(struct tcap_sock *tsk, const struct tcap_pack *pack, unsigned int flags,
			  size_t *sent)
{
	struct msghdr one = { .msg_flags = flags | MSG_MORE };
	struct tcap_pack_entry *entry;
	unsigned int i;
	int err;

	for (i = 0; i < pack->count; i++) {
		entry = pack->data + *sent;
		one.msg_name = &entry->name;
		one.msg_namelen = entry->name.stcap_family == AF_UNSPEC ? 0 : sizeof(entry->name);
		if (i == pack->count - 1)
			one.msg_flags = flags;
		err = tcap_send_request(tsk, &one, entry->datagram, pack->sizes[i]);
		if (err)
			return err;
		*sent += tcap_pack_entry_size(pack->sizes[i]);
	}
	return 0;
}

static noinline int tcap_send_pack(struct tcap_sock *tsk, struct msghdr *msg, size_t len,
				   size_t *sent)
{
	struct tcap_pack pack;
	int err;

	err = msg->msg_namelen ? -EINVAL : tcap_pack_read_sizes(&pack, msg, len);
	if (err)
		return err;
	if (!tcap_pack_open(&pack, &tsk->sent_pack))
		return -ENOMEM;
	err = -EFAULT;
	if (copy_from_iter_full(pack.data, len, &msg->msg_iter)) {
		err = tcap_send_each(tsk, &pack, msg->msg_flags, sent);
		iov_iter_revert(&msg->msg_iter, len - *sent);
	}
	tcap_pack_close(&pack, &tsk->sent_pack);
	return err;
}

int tcap_sendmsg(struct socket *sock, struct msghdr *msg, size_t len)
{
	u8 copy[TCAP_STACK_REQUEST] __aligned(8) __uninitialized;
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	size_t sent = 0;
	int err;

	if (unlikely(!tcap_sock_is_bound(tsk)))
		return -ENOTCONN;
	if (unlikely(msg->msg_flags & MSG_OOB))
		err = -EOPNOTSUPP;
	else if (unlikely(msg->msg_controllen))
		err = tcap_send_pack(tsk, msg, len, &sent);
	else if (likely(len <= sizeof(copy)))
		err = tcap_send_from(tsk, msg, copy, len);
	else
		err = tcap_send_large(tsk, msg, len);

	if (likely(!err))
		return len;
	tcap_end_batch(&tsk->user);
	return sent ? (int)sent : err;
}
