/* SPDX-License-Identifier: GPL-2.0 */
/* A network's sockets. */
#ifndef TCAP_SOCKET_TABLE_H
#define TCAP_SOCKET_TABLE_H

#include <linux/list.h>
#include <linux/uidgid.h>

#include "tc/service.h"

struct tcap_sock;

/* Who may bind without a capability. An invalid ID names nobody. */
struct tcap_grant {
	kuid_t uid;
	kgid_t gid;
	bool exists;
};

struct tcap_subsystem {
	struct hlist_head listeners;
	struct tcap_grant grant;
	unsigned int serving;
};

struct tcap_turns {
	unsigned int of_ssn[SCCP_SSNS];
};

/* It changes under config_lock, and is read under SRCU. */
struct tcap_socket_table {
	struct tcap_subsystem subsystems[SCCP_SSNS];
	struct list_head sockets;	/* in the order of their IDs */
	unsigned int count;		/* with those that have left, but not finished */
	struct tcap_turns __percpu *turns;

	atomic_t room ____cacheline_aligned;	/* counts the times that a link got some */
	int has_blocked;
};

bool tcap_may_use_ssn(const struct tcap_network *network, u8 ssn);
void tcap_ssn_set_grant(struct tcap_network *network, u8 ssn, struct tcap_grant grant);
void tcap_sockets_add(struct tcap_sock *tsk, struct tcap_network *network);
int tcap_sockets_listen(struct tcap_sock *tsk);
void tcap_sockets_serve(struct tcap_sock *tsk, bool serving);
void tcap_sockets_set_away(struct tcap_sock *tsk, bool away);
void tcap_sockets_drain(struct tcap_sock *tsk);
void tcap_sockets_remove(struct tcap_sock *tsk);

int tcap_socket_table_create(struct tcap_network *network);
void tcap_socket_table_destroy(struct tcap_network *network);

#endif
