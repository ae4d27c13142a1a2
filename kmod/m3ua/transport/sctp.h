/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's SCTP, as M3UA uses it. */
#ifndef TCAP_M3UA_TRANSPORT_SCTP_H
#define TCAP_M3UA_TRANSPORT_SCTP_H

#include <net/sock.h>

#include "service.h"

#define M3UA_INIT_ATTEMPTS	4

/* They run in softirq context, and find their owner with m3ua_sctp_owner(). */
struct m3ua_sctp_callbacks {
	void (*data_ready)(struct sock *sk);
	void (*state_change)(struct sock *sk);
};

struct socket *m3ua_sctp_connect(struct net *net, const struct m3ua_sctp_settings *settings);
struct socket *m3ua_sctp_listen(struct net *net, const struct m3ua_sctp_settings *settings);
struct socket *m3ua_sctp_accept(struct socket *listener, struct in6_addr *addr, u16 *port);
int m3ua_sctp_tune(struct socket *sock, const struct m3ua_sctp_settings *settings);

void m3ua_sctp_attach(struct socket *sock, void *owner,
		      const struct m3ua_sctp_callbacks *callbacks);
void m3ua_sctp_detach(struct socket *sock);

/* For the callbacks, whose owner changes only under the socket's lock. */
static inline void *m3ua_sctp_owner(const struct sock *sk)
{
	return sk->sk_user_data;
}

const char *m3ua_sctp_strerror(int err);

#endif
