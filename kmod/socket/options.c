// SPDX-License-Identifier: GPL-2.0
/* The options at level SOL_TCAP, and two of level SOL_SOCKET. */

#include <linux/slab.h>

#include "codec/name.h"
#include "sock.h"
#include "table.h"

#define TCAP_EVENTS_ALL	(TCAP_EVENT_POINT_CODE | TCAP_EVENT_SUBSYSTEM | TCAP_EVENT_CONGESTION)
#define TCAP_RECORDS_ALL (TCAP_WANT_IDS | TCAP_WANT_LABEL | TCAP_WANT_RETURNED)

static bool tcap_option_is_settable(int name)
{
	return name == TCAP_EVENTS || name == TCAP_GUARD || name == TCAP_DRAIN ||
	       (name >= TCAP_REUSEPORT && name <= TCAP_RESUME);
}

static int tcap_set_records(struct tc_user *user, u32 wanted)
{
	if (wanted & ~TCAP_RECORDS_ALL)
		return -EOPNOTSUPP;
	if (tc_user_extend(user))
		return -ENOMEM;
	mutex_lock(&user->lock);
	tc_user_want_records(user, wanted);
	mutex_unlock(&user->lock);
	return 0;
}

static int tcap_set_application(struct tcap_sock *tsk, const char name[TCAP_NAME_SIZE])
{
	int err = -EBUSY;

	if (mutex_lock_killable(tcap_config_lock(tsk)))
		return -EINTR;
	if (hlist_unhashed(&tsk->listener_node)) {
		mutex_lock(&tsk->user.lock);
		memcpy(tsk->application, name, TCAP_NAME_SIZE);
		mutex_unlock(&tsk->user.lock);
		err = 0;
	}
	mutex_unlock(tcap_config_lock(tsk));
	return err;
}

/* Like SO_BINDTODEVICE, these take a name with its NUL or without. */
static int tcap_set_name(struct tcap_sock *tsk, int option, sockptr_t from, unsigned int len)
{
	char given[TCAP_NAME_SIZE + 1] = {}, name[TCAP_NAME_SIZE];

	if (len > TCAP_NAME_SIZE)
		return -EINVAL;
	if (copy_from_sockptr(given, from, len))
		return -EFAULT;
	if (!tcap_take_name(given, sizeof(given), name))
		return -EINVAL;
	if (option == TCAP_APPLICATION)
		return tcap_set_application(tsk, name);
	mutex_lock(&tsk->user.lock);
	memcpy(tsk->preferred_link, name, sizeof(name));
	mutex_unlock(&tsk->user.lock);
	return 0;
}

static int tcap_get_name(struct tcap_sock *tsk, int option, char __user *to, int __user *len)
{
	char name[TCAP_NAME_SIZE];
	int room;

	if (get_user(room, len))
		return -EFAULT;
	if (room < TCAP_NAME_SIZE)
		return -EINVAL;
	mutex_lock(&tsk->user.lock);
	memcpy(name, option == TCAP_APPLICATION ? tsk->application : tsk->preferred_link,
	       sizeof(name));
	mutex_unlock(&tsk->user.lock);
	return copy_to_user(to, name, sizeof(name)) ? -EFAULT : put_user(TCAP_NAME_SIZE, len);
}

/*
 * The socket layer cuts SO_RCVBUF down to net.core.rmem_max, which is usually far
 * below our default, and older kernels do not even show us the option. But they
 * all call this as they unlock the socket: a request that was cut takes nothing away.
 */
void tcap_settle_rcvbuf(struct sock *sk)
{
	struct tc_user *user = &tcap_sk(sk)->user;
	u32 most = 2 * min_t(u32, READ_ONCE(sysctl_rmem_max), INT_MAX / 2);
	u32 size = sk->sk_rcvbuf;

	if (size == most && size != user->rcvbuf)
		size = max3(size, user->rcvbuf, (u32)TCAP_RCVBUF_DEFAULT);
	WRITE_ONCE(sk->sk_rcvbuf, size);
	WRITE_ONCE(user->rcvbuf, size);
}

int tcap_setsockopt(struct socket *sock, int level, int name, sockptr_t from, unsigned int len)
{
	struct tc_user *user = &tcap_sk(sock->sk)->user;
	u32 value;

	/* The socket layer refuses SO_REUSEPORT, where it has not been told to ask us. */
	if (level == SOL_SOCKET && name != SO_REUSEPORT)
		return sock_setsockopt(sock, level, name, from, len);
	if (level == SOL_TCAP && (name == TCAP_PREFER_LINK || name == TCAP_APPLICATION))
		return tcap_set_name(tcap_sk(sock->sk), name, from, len);
	if (level == SOL_SOCKET)
		name = TCAP_REUSEPORT;
	else if (level != SOL_TCAP || !tcap_option_is_settable(name))
		return -ENOPROTOOPT;
	if (len != sizeof(value))
		return -EINVAL;
	if (copy_from_sockptr(&value, from, sizeof(value)))
		return -EFAULT;

	switch (name) {
	case TCAP_EVENTS:
		if (value & ~TCAP_EVENTS_ALL)
			return -EOPNOTSUPP;
		WRITE_ONCE(user->event_mask, value);
		return 0;
	case TCAP_GUARD:
		if (value > TCAP_TIMEOUT_MAX)
			return -ERANGE;
		WRITE_ONCE(user->guard, value);
		return 0;
	case TCAP_REUSEPORT:
		lock_sock(sock->sk);
		sock->sk->sk_reuseport = !!value;
		release_sock(sock->sk);
		return 0;
	case TCAP_RECORDS:
		return tcap_set_records(user, value);
	case TCAP_RESTART:
		return tcap_absence_allow(tcap_sk(sock->sk), value);
	case TCAP_RESUME:
		return value == 1 ? tcap_absence_resume(tcap_sk(sock->sk)) : -EINVAL;
	default:
		if (value != 1)
			return -EINVAL;
		if (tcap_sock_is_bound(tcap_sk(sock->sk)))
			tcap_sockets_drain(tcap_sk(sock->sk));
		return 0;
	}
}

static int tcap_get_option(struct tcap_sock *tsk, int name, u64 *value)
{
	const struct tc_user *user = &tsk->user;

	switch (name) {
	case TCAP_EVENTS:
		*value = READ_ONCE(user->event_mask);
		return 0;
	case TCAP_GUARD:
		*value = READ_ONCE(user->guard);
		return 0;
	case TCAP_DRAIN:
		*value = !user->listening && !READ_ONCE(tsk->serving) &&
			 !hlist_unhashed_lockless(&tsk->listener_node);
		return 0;
	case TCAP_DIALOGUES:
		*value = user->dialogues;
		return 0;
	case TCAP_VARIANT:
		if (!tcap_sock_is_bound(tsk))
			return -ENOTCONN;
		*value = user->variant == &tc_ansi ? TCAP_VARIANT_ANSI : TCAP_VARIANT_ITU;
		return 0;
	case TCAP_NEXT_HANDLE:
		*value = user->next_own_handle;
		return 0;
	case TCAP_REUSEPORT:
		*value = tsk->sk.sk_reuseport;
		return 0;
	case TCAP_RECORDS:
		*value = tc_user_wanted_records(user);
		return 0;
	case TCAP_RESTART:
		*value = READ_ONCE(tsk->absence_allowed);
		return 0;
	default:
		return -ENOPROTOOPT;
	}
}

static int tcap_describe(struct tcap_sock *tsk, bool next, char __user *to, int __user *len)
{
	struct tc_datagram *description;
	struct tcap_msg asked;
	int room, err;

	if (!tcap_sock_is_bound(tsk))
		return -ENOTCONN;
	if (get_user(room, len))
		return -EFAULT;
	if (room < (int)sizeof(asked))
		return -EINVAL;
	if (copy_from_user(&asked, to, sizeof(asked)))
		return -EFAULT;
	description = kmalloc(sizeof(*description) + TC_DESCRIPTION_MAX, GFP_KERNEL_ACCOUNT);
	if (!description)
		return -ENOMEM;

	err = tc_user_describe(&tsk->user, asked.dialogue, next, description);
	if (!err && description->event.len > room)
		err = -EMSGSIZE;
	if (!err && (copy_to_user(to, description->data, description->event.len) ||
		     put_user(description->event.len, len)))
		err = -EFAULT;
	kfree(description);
	return err;
}

int tcap_getsockopt(struct socket *sock, int level, int name, char __user *to, int __user *len)
{
	int size = name == TCAP_NEXT_HANDLE ? sizeof(u64) : sizeof(u32), room, err;
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	u64 wide;
	u32 narrow;

	if (level != SOL_TCAP)
		return -ENOPROTOOPT;
	if (name == TCAP_DESCRIBE || name == TCAP_DESCRIBE_NEXT)
		return tcap_describe(tsk, name == TCAP_DESCRIBE_NEXT, to, len);
	if (name == TCAP_PREFER_LINK || name == TCAP_APPLICATION)
		return tcap_get_name(tsk, name, to, len);
	mutex_lock(&tsk->user.lock);
	err = tcap_get_option(tsk, name, &wide);
	mutex_unlock(&tsk->user.lock);
	if (err)
		return err;

	if (get_user(room, len))
		return -EFAULT;
	if (room < size)
		return -EINVAL;
	narrow = wide;
	if (size == sizeof(wide) ? copy_to_user(to, &wide, sizeof(wide)) :
				   copy_to_user(to, &narrow, sizeof(narrow)))
		return -EFAULT;
	return put_user(size, len);
}
