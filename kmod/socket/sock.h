/* SPDX-License-Identifier: GPL-2.0 */
/* An AF_TCAP socket. */
#ifndef TCAP_SOCKET_SOCK_H
#define TCAP_SOCKET_SOCK_H

#include <net/sock.h>

#include "tc/service.h"

#define TCAP_RCVBUF_DEFAULT	(8 << 20)

struct tcap_sock {
	struct sock sk;
	bool bound;			/* publishes @user; never cleared */
	u32 absence_allowed;		/* TCAP_RESTART */
	struct mutex bind_lock;		/* and @absence; its holder may wait for a charge */
	struct tcap_absence *absence;	/* once TCAP_RESTART is set */
	void *sent_pack;		/* buffers that wait for the next call */
	void *received_pack;

	/* In the network's table, under config_lock and SRCU. */
	struct list_head node;
	struct hlist_node listener_node;	/* from the first listen() until close() */
	char application[TCAP_NAME_SIZE];	/* fixed for as long as that */
	char preferred_link[TCAP_NAME_SIZE];	/* written under the user's lock */
	bool serving;			/* listens, and has not begun to drain */
	bool away;			/* out of service, whatever @serving says */

	struct tc_user user;
};

extern int tcap_family;

static inline struct tcap_sock *tcap_sk(struct sock *sk)
{
	return container_of(sk, struct tcap_sock, sk);
}

static inline struct mutex *tcap_config_lock(const struct tcap_sock *tsk)
{
	return &tcap_net(sock_net(&tsk->sk))->config_lock;
}

static inline bool tcap_sock_is_bound(const struct tcap_sock *tsk)
{
	/* Pairs with tcap_bind(). */
	return smp_load_acquire(&tsk->bound);
}

int tcap_import_peer(const struct tcap_sock *tsk, const void *name, int len,
		     struct sccp_addr *peer);
int tcap_export_name(const struct tcap_sock *tsk, const struct sccp_addr *addr, void *name);

int tcap_sendmsg(struct socket *sock, struct msghdr *msg, size_t len);
int tcap_recvmsg(struct socket *sock, struct msghdr *msg, size_t size, int flags);
__poll_t tcap_poll(struct file *file, struct socket *sock, poll_table *wait);
int tcap_ioctl(struct socket *sock, unsigned int cmd, unsigned long arg);
int tcap_setsockopt(struct socket *sock, int level, int name, sockptr_t value, unsigned int len);
int tcap_getsockopt(struct socket *sock, int level, int name, char __user *value,
		    int __user *len);

void tcap_settle_rcvbuf(struct sock *sk);

int tcap_absence_allow(struct tcap_sock *tsk, u32 ms);
int tcap_absence_resume(struct tcap_sock *tsk);
void tcap_absence_destroy(struct tcap_sock *tsk);

int tcap_family_init(void);
void tcap_family_exit(void);

#endif
