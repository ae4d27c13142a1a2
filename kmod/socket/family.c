// SPDX-License-Identifier: GPL-2.0
/* The address family: making, naming and closing sockets. */

#include <linux/module.h>

#include "sock.h"
#include "table.h"

int tcap_family __read_mostly = AF_TCAP;
module_param_named(family, tcap_family, int, 0444);
MODULE_PARM_DESC(family, "The number of the address family");

static struct proto tcap_proto = {
	.name		= "TCAP",
	.owner		= THIS_MODULE,
	.release_cb	= tcap_settle_rcvbuf,
	.obj_size	= sizeof(struct tcap_sock),
};

static bool tcap_name_is_sound(const struct sockaddr_tcap *name, int len)
{
	return len >= (int)sizeof(*name) && name->stcap_family == tcap_family &&
	       !name->stcap_reserved;
}

int tcap_import_peer(const struct tcap_sock *tsk, const void *from, int len,
		     struct sccp_addr *peer)
{
	const struct tcap_network *network = tsk->user.network;
	const struct sockaddr_tcap *name = from;

	if (!tcap_name_is_sound(name, len) ||
	    (name->stcap_network[0] &&
	     strncasecmp(name->stcap_network, network->name, TCAP_NAME_SIZE)) ||
	    !sccp_import_addr(network->format, &name->stcap_addr, peer))
		return -EINVAL;
	/* An application must not speak for SCCP management. */
	return peer->ssn == SCCP_SSN_MANAGEMENT ? -EINVAL : 0;
}

/* Returns the name's size. */
int tcap_export_name(const struct tcap_sock *tsk, const struct sccp_addr *addr, void *to)
{
	struct sockaddr_tcap *name = to;

	name->stcap_family = tcap_family;
	name->stcap_reserved = 0;
	memcpy(name->stcap_network, tsk->user.network->name, TCAP_NAME_SIZE);
	sccp_export_addr(addr, &name->stcap_addr);
	return sizeof(*name);
}

static int tcap_bind_to(struct tcap_sock *tsk, const struct sockaddr_tcap *name)
{
	struct tcap_network *network = tcap_network_find(sock_net(&tsk->sk), name->stcap_network);
	struct sccp_addr *local = &tsk->user.local;

	if (IS_ERR(network))
		return PTR_ERR(network);
	if (!sccp_import_addr(network->format, &name->stcap_addr, local) ||
	    local->ssn <= SCCP_SSN_MANAGEMENT)
		return -EINVAL;
	if (local->flags & TCAP_ADDR_PC && !tcap_is_own_pc(tcap_settings(network), local->pc))
		return -EADDRNOTAVAIL;
	if (!tcap_may_use_ssn(network, local->ssn))
		return -EACCES;
	if (network->sockets->count == TCAP_SOCKETS_MAX)
		return -ENOSPC;

	tcap_sockets_add(tsk, network);
	/* Pairs with tcap_sock_is_bound(). */
	smp_store_release(&tsk->bound, true);
	return 0;
}

static int tcap_bind(struct socket *sock, struct sockaddr_unsized *addr, int len)
{
	const struct sockaddr_tcap *name = (struct sockaddr_tcap *)addr;
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	int err;

	if (!tcap_name_is_sound(name, len))
		return -EINVAL;
	if (mutex_lock_killable(&tsk->bind_lock))
		return -EINTR;
	err = tsk->bound ? -EINVAL : tc_user_equip(&tsk->user);
	err = err ?: mutex_lock_killable(tcap_config_lock(tsk));
	if (!err) {
		err = tcap_bind_to(tsk, name);
		mutex_unlock(tcap_config_lock(tsk));
	}
	mutex_unlock(&tsk->bind_lock);
	return err;
}

static int tcap_listen(struct socket *sock, int backlog)
{
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	int err;

	if (!tcap_sock_is_bound(tsk))
		return -ENOTCONN;
	if (mutex_lock_killable(tcap_config_lock(tsk)))
		return -EINTR;
	err = tcap_sockets_listen(tsk);
	mutex_unlock(tcap_config_lock(tsk));
	return err;
}

/* AF_UNSPEC takes the destination away again. */
static int tcap_connect(struct socket *sock, struct sockaddr_unsized *addr, int len, int flags)
{
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	struct sccp_addr peer = {};
	bool connected;

	if (!tcap_sock_is_bound(tsk))
		return -ENOTCONN;
	connected = len < (int)sizeof(addr->sa_family) || addr->sa_family != AF_UNSPEC;
	if (connected && tcap_import_peer(tsk, addr, len, &peer))
		return -EINVAL;
	mutex_lock(&tsk->user.lock);
	tsk->user.peer = peer;
	tsk->user.connected = connected;
	mutex_unlock(&tsk->user.lock);
	return 0;
}

static int tcap_getname(struct socket *sock, struct sockaddr *addr, int peer)
{
	struct tcap_sock *tsk = tcap_sk(sock->sk);
	int len = -ENOTCONN;

	if (!tcap_sock_is_bound(tsk)) {
		*(struct sockaddr_tcap *)addr = (struct sockaddr_tcap){ tcap_family };
		return peer ? len : sizeof(struct sockaddr_tcap);
	}
	mutex_lock(&tsk->user.lock);
	if (!peer || tsk->user.connected)
		len = tcap_export_name(tsk, peer ? &tsk->user.peer : &tsk->user.local, addr);
	mutex_unlock(&tsk->user.lock);
	return len;
}

/* The Aborts leave before a server goes inactive, or peers hear that the subsystem has gone. */
static void tcap_unbind(struct tcap_sock *tsk)
{
	struct tc_user *user = &tsk->user;

	tcap_absence_destroy(tsk);
	tc_user_abort_all(user);
	mutex_lock(tcap_config_lock(tsk));
	tcap_sockets_serve(tsk, false);
	tcap_sockets_remove(tsk);
	mutex_unlock(tcap_config_lock(tsk));

	/* Not deferred: what close() has returned from holds neither network nor module. */
	synchronize_srcu_expedited(&user->network->srcu);
	tc_user_destroy(user);

	mutex_lock(tcap_config_lock(tsk));
	user->network->sockets->count--;
	mutex_unlock(tcap_config_lock(tsk));
}

static int tcap_release(struct socket *sock)
{
	struct sock *sk = sock->sk;

	if (!sk)
		return 0;
	if (tcap_sock_is_bound(tcap_sk(sk)))
		tcap_unbind(tcap_sk(sk));
	else
		tc_user_destroy(&tcap_sk(sk)->user);
	kfree(tcap_sk(sk)->sent_pack);
	kfree(tcap_sk(sk)->received_pack);
	sock_prot_inuse_add(sock_net(sk), &tcap_proto, -1);
	sock_orphan(sk);
	sock->sk = NULL;
	sock_put(sk);
	return 0;
}

static const struct proto_ops tcap_ops = {
	.family		= AF_TCAP,	/* only ever compared with the built-in ones */
	.owner		= THIS_MODULE,
	.release	= tcap_release,
	.bind		= tcap_bind,
	.connect	= tcap_connect,
	.socketpair	= sock_no_socketpair,
	.accept		= sock_no_accept,
	.getname	= tcap_getname,
	.poll		= tcap_poll,
	.ioctl		= tcap_ioctl,
	.listen		= tcap_listen,
	.shutdown	= sock_no_shutdown,
	.setsockopt	= tcap_setsockopt,
	.getsockopt	= tcap_getsockopt,
	.sendmsg	= tcap_sendmsg,
	.recvmsg	= tcap_recvmsg,
	.mmap		= sock_no_mmap,
};

static int tcap_create(struct net *net, struct socket *sock, int protocol, int kern)
{
	struct tcap_sock *tsk;
	struct sock *sk;

	if (sock->type != SOCK_DGRAM)
		return -ESOCKTNOSUPPORT;
	if (protocol)
		return -EPROTONOSUPPORT;
	/* A bound socket must hold its namespace, and a kernel socket does not. */
	if (kern)
		return -EAFNOSUPPORT;
	sk = sk_alloc(net, tcap_family, GFP_KERNEL, &tcap_proto, kern);
	if (!sk)
		return -ENOMEM;
	sock->ops = &tcap_ops;
	sock_init_data(sock, sk);
	set_bit(SOCK_CUSTOM_SOCKOPT, &sock->flags);
	sk->sk_rcvbuf = TCAP_RCVBUF_DEFAULT;
	sock_prot_inuse_add(net, &tcap_proto, 1);

	tsk = tcap_sk(sk);
	mutex_init(&tsk->bind_lock);
	tc_user_init(&tsk->user);
	tsk->user.rcvbuf = TCAP_RCVBUF_DEFAULT;
	tsk->user.reader.wq = &sock->wq;
	return 0;
}

static struct net_proto_family tcap_family_ops __ro_after_init = {
	.owner	= THIS_MODULE,
	.create	= tcap_create,
};

int __init tcap_family_init(void)
{
	int err;

	if (tcap_family <= AF_UNSPEC || tcap_family >= AF_MAX) {
		pr_err("tcap: family must be from 1 to %d\n", AF_MAX - 1);
		return -EINVAL;
	}
	tcap_family_ops.family = tcap_family;
	err = proto_register(&tcap_proto, true);
	if (err)
		return err;
	err = sock_register(&tcap_family_ops);
	if (err)
		proto_unregister(&tcap_proto);
	return err;
}

void tcap_family_exit(void)
{
	sock_unregister(tcap_family);
	proto_unregister(&tcap_proto);
}
