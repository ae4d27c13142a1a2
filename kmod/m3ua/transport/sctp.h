/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's SCTP, as M3UA uses it. */
#ifndef TCAP_M3UA_TRANSPORT_SCTP_H
#define TCAP_M3UA_TRANSPORT_SCTP_H

#include <net/ipv6.h>
#include <net/sock.h>

#include "service.h"

#define M3UA_INIT_ATTEMPTS	4

static inline bool m3ua_endpoint_has(const struct m3ua_endpoint *end, const struct in6_addr *addr)
{
	unsigned int i;

	for (i = 0; i < end->count; i++) {
		if (ipv6_addr_equal(&end->addrs[i], addr))
			return true;
	}
	return false;
}

/* They run in softirq context, and find their owner with m3ua_sctp_owner(). */
struct m3ua_sctp_callbacks {
	void (*data_ready)(struct sock *sk);
	void (*state_change)(struct sock *sk);
};

struct socket *m3ua_sctp_connect(struct net *net, const struct m3ua_sctp_settings *settings);
struct socket *m3ua_sctp_listen(struct net *net, const struct m3ua_sctp_settings *settings);
struct socket *m3ua_sctp_accept(struct socket *listener, struct in6_addr *addr, u16 *port);
int m3ua_sctp_tune(struct socket *sock, const struct m3ua_sctp_settings *settings);
ktime_t m3ua_sctp_survey(struct socket *sock, const struct m3ua_sctp_settings *settings,
			 struct m3ua_paths *paths);

void m3ua_sctp_shut(struct socket *sock);
bool m3ua_sctp_is_shutting_down(struct socket *sock);
void m3ua_sctp_abort(struct socket *sock);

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
