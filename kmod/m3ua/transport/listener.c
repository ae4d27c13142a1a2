// SPDX-License-Identifier: GPL-2.0
/* Accepts associations, and gives each to the link that names its peer. */

#include <linux/slab.h>
#include <net/ipv6.h>
#include <net/sock.h>

#include "association.h"
#include "listener.h"
#include "sctp.h"

#define M3UA_ACCEPT_BUDGET	16
#define M3UA_ACCEPT_RETRY	(HZ / 10)

struct m3ua_listener {
	struct list_head node;
	struct socket *sock;
	struct m3ua_endpoint local;
	char device[IFNAMSIZ];
	u32 streams;
	struct delayed_work accept_work;
	struct mutex lock;		/* keeps @transports running while one is chosen */
	struct list_head transports;
};

/* 0 if the link is not for this peer. A named port counts most, then being free. */
static unsigned int m3ua_peer_match(const struct m3ua_transport *transport,
				    const struct in6_addr *addr, u16 port)
{
	const struct m3ua_endpoint *remote = &transport->settings.remote;
	bool free = !READ_ONCE(transport->sock) || test_bit(M3UA_BROKEN, &transport->flags);

	if ((remote->port && remote->port != port) || !m3ua_endpoint_has(remote, addr))
		return 0;
	return 1 + free + (remote->port ? 2 : 0);
}

static void m3ua_listener_refuse(struct m3ua_listener *listener, const struct in6_addr *addr,
				 u16 port)
{
	struct m3ua_transport *transport;
	char who[64];

	if (ipv6_addr_v4mapped(addr))
		snprintf(who, sizeof(who), "%pI4 port %u", &addr->s6_addr32[3], port);
	else
		snprintf(who, sizeof(who), "%pI6c port %u", addr, port);
	list_for_each_entry(transport, &listener->transports, listener_node)
		m3ua_transport_ind_stranger(transport, who);
	transport = list_first_entry_or_null(&listener->transports, struct m3ua_transport,
					     listener_node);
	if (transport)
		tcap_drop(transport->network, TCAP_STAT_m3ua_unknown_peer);
}

static void m3ua_listener_assign(struct m3ua_listener *listener, struct socket *sock,
				 const struct in6_addr *addr, u16 port)
{
	struct m3ua_transport *transport, *chosen = NULL;
	unsigned int match, best = 0;

	list_for_each_entry(transport, &listener->transports, listener_node) {
		match = m3ua_peer_match(transport, addr, port);
		if (match > best) {
			best = match;
			chosen = transport;
		}
	}
	if (!chosen) {
		m3ua_listener_refuse(listener, addr, port);
	} else if (m3ua_sctp_tune(sock, &chosen->settings)) {
		tcap_drop(chosen->network, TCAP_STAT_drop_no_memory);
	} else {
		m3ua_association_adopt(chosen, sock);
		return;
	}
	sock_release(sock);
}

static void m3ua_listener_accept(struct work_struct *work)
{
	struct m3ua_listener *listener = container_of(work, typeof(*listener), accept_work.work);
	struct in6_addr addr;
	struct socket *sock;
	unsigned int i;
	u16 port;

	for (i = 0; i < M3UA_ACCEPT_BUDGET; i++) {
		sock = m3ua_sctp_accept(listener->sock, &addr, &port);
		if (IS_ERR(sock))
			break;
		mutex_lock(&listener->lock);
		m3ua_listener_assign(listener, sock, &addr, port);
		mutex_unlock(&listener->lock);
	}
	if (sock != ERR_PTR(-EAGAIN))
		queue_delayed_work(tcap_wq, &listener->accept_work,
				   IS_ERR(sock) ? M3UA_ACCEPT_RETRY : 0);
}

static void m3ua_listener_ready(struct sock *sk)
{
	struct m3ua_listener *listener = m3ua_sctp_owner(sk);

	queue_delayed_work(tcap_wq, &listener->accept_work, 0);
}

static struct m3ua_listener *m3ua_listener_get(struct net *net,
					       const struct m3ua_sctp_settings *settings)
{
	struct m3ua_listener *listener;
	struct socket *sock;

	list_for_each_entry(listener, &tcap_net(net)->listeners, node) {
		if (!memcmp(&listener->local, &settings->local, sizeof(listener->local)) &&
		    !strcmp(listener->device, settings->device))
			return listener->streams == settings->streams ? listener : ERR_PTR(-EXDEV);
	}

	listener = kzalloc(sizeof(*listener), GFP_KERNEL);
	if (!listener)
		return ERR_PTR(-ENOMEM);
	sock = m3ua_sctp_listen(net, settings);
	if (IS_ERR(sock)) {
		kfree(listener);
		return ERR_CAST(sock);
	}
	listener->sock = sock;
	listener->local = settings->local;
	strscpy(listener->device, settings->device, sizeof(listener->device));
	listener->streams = settings->streams;
	INIT_DELAYED_WORK(&listener->accept_work, m3ua_listener_accept);
	mutex_init(&listener->lock);
	INIT_LIST_HEAD(&listener->transports);
	list_add(&listener->node, &tcap_net(net)->listeners);
	return listener;
}

/* Returns -EXDEV if the links of this local end have another number of streams. */
int m3ua_listener_join(struct m3ua_transport *transport)
{
	static const struct m3ua_sctp_callbacks callbacks = {
		m3ua_listener_ready, m3ua_listener_ready,
	};
	struct m3ua_listener *listener =
		m3ua_listener_get(transport->network->net, &transport->settings);

	if (IS_ERR(listener))
		return PTR_ERR(listener);
	transport->listener = listener;
	mutex_lock(&listener->lock);
	list_add_tail(&transport->listener_node, &listener->transports);
	mutex_unlock(&listener->lock);

	m3ua_sctp_attach(listener->sock, listener, &callbacks);
	queue_delayed_work(tcap_wq, &listener->accept_work, 0);
	return 0;
}

void m3ua_listener_leave(struct m3ua_transport *transport)
{
	struct m3ua_listener *listener = transport->listener;

	if (!listener)
		return;
	transport->listener = NULL;
	mutex_lock(&listener->lock);
	list_del(&transport->listener_node);
	mutex_unlock(&listener->lock);
	if (!list_empty(&listener->transports))
		return;

	list_del(&listener->node);
	m3ua_sctp_detach(listener->sock);
	cancel_delayed_work_sync(&listener->accept_work);
	sock_release(listener->sock);
	kfree(listener);
}
