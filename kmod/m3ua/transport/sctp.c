// SPDX-License-Identifier: GPL-2.0
/*
 * One-to-one SCTP sockets. No call here waits for the peer.
 *
 * They are kernel sockets, which do not hold their namespace, so none may
 * outlive its release: each is set to abort what is left of its association.
 */

#include <linux/sctp.h>
#include <net/ipv6.h>
#include <net/sctp/sctp.h>

#include "sctp.h"

#define M3UA_IN_STREAMS		1024
#define M3UA_LISTEN_BACKLOG	64

#define m3ua_sctp_set(sock, name, value) \
	m3ua_sctp_setsockopt(sock, name, &(value), sizeof(typeof(value)))

static int m3ua_sctp_setsockopt(struct socket *sock, int name, void *value, size_t len)
{
	return sock->ops->setsockopt(sock, SOL_SCTP, name, KERNEL_SOCKPTR(value), len);
}

/* Passes an endpoint to bindx or connectx, as a packed array of addresses. */
static int m3ua_sctp_set_addrs(struct socket *sock, int name, const struct m3ua_endpoint *end)
{
	u8 packed[TCAP_LINK_ADDRS_MAX * sizeof(struct sockaddr_in6)] __aligned(4);
	size_t len = 0;
	unsigned int i;

	for (i = 0; i < max(end->count, 1U); i++) {
		const struct in6_addr *addr = &end->addrs[i];

		if (ipv6_addr_v4mapped(addr) || sock->sk->sk_family == AF_INET) {
			*(struct sockaddr_in *)(packed + len) = (struct sockaddr_in){
				.sin_family = AF_INET,
				.sin_port = htons(end->port),
				.sin_addr.s_addr = addr->s6_addr32[3],
			};
			len += sizeof(struct sockaddr_in);
		} else {
			*(struct sockaddr_in6 *)(packed + len) = (struct sockaddr_in6){
				.sin6_family = AF_INET6,
				.sin6_port = htons(end->port),
				.sin6_addr = *addr,
			};
			len += sizeof(struct sockaddr_in6);
		}
	}
	return m3ua_sctp_setsockopt(sock, name, packed, len);
}

static bool m3ua_has_ipv6(const struct m3ua_endpoint *end)
{
	unsigned int i;

	for (i = 0; i < end->count; i++) {
		if (!ipv6_addr_v4mapped(&end->addrs[i]))
			return true;
	}
	return false;
}

/* Applies what may differ between the links that share a listener. */
int m3ua_sctp_tune(struct socket *sock, const struct m3ua_sctp_settings *settings)
{
	struct sctp_assocparams assoc = { .sasoc_asocmaxrxt = settings->assoc_retries };
	struct sctp_sack_info sack = { .sack_delay = settings->sack_delay };
	struct sctp_rtoinfo rto = {
		.srto_initial = settings->rto_initial,
		.srto_max = settings->rto_max,
		.srto_min = settings->rto_min,
	};
	struct sctp_paddrparams paths = {
		.spp_address.ss_family = sock->sk->sk_family,
		.spp_hbinterval = settings->path_heartbeat,
		.spp_pathmaxrxt = settings->path_retries,
		.spp_flags = (settings->path_heartbeat ? SPP_HB_ENABLE : SPP_HB_DISABLE) |
			     (settings->dscp ? SPP_DSCP : 0),
		.spp_dscp = settings->dscp << 2,
	};
	int err;

	sock_no_linger(sock->sk);
	sock_set_rcvbuf(sock->sk, settings->rcvbuf / 2);
	lock_sock(sock->sk);
	sock->sk->sk_userlocks |= SOCK_SNDBUF_LOCK;
	WRITE_ONCE(sock->sk->sk_sndbuf, settings->sndbuf);
	/* Without a file, this is all that keeps connectx from waiting. */
	WRITE_ONCE(sock->sk->sk_sndtimeo, 0);
	release_sock(sock->sk);

	err = m3ua_sctp_set(sock, SCTP_RTOINFO, rto) ?:
	      m3ua_sctp_set(sock, SCTP_PEER_ADDR_PARAMS, paths) ?:
	      m3ua_sctp_set(sock, SCTP_DELAYED_SACK, sack);
	if (err)
		return err;
	/* SCTP refuses more than an association's paths add up to, and keeps its own. */
	err = m3ua_sctp_set(sock, SCTP_ASSOCINFO, assoc);
	return err == -EINVAL ? 0 : err;
}

static int m3ua_sctp_bind_device(struct sock *sk, const char *name)
{
	struct net_device *device;
	int index;

	if (!*name)
		return 0;
	device = dev_get_by_name(sock_net(sk), name);
	if (!device)
		return -ENODEV;
	index = device->ifindex;
	dev_put(device);
	return sock_bindtoindex(sk, index, true);
}

static int m3ua_sctp_prepare(struct socket *sock, const struct m3ua_sctp_settings *settings)
{
	struct sctp_event event = { .se_type = SCTP_ASSOC_CHANGE, .se_on = 1 };
	struct sctp_event failure = { .se_type = SCTP_SEND_FAILED_EVENT, .se_on = 1 };
	struct sctp_initmsg init = {
		.sinit_num_ostreams = settings->streams,
		.sinit_max_instreams = M3UA_IN_STREAMS,
		.sinit_max_attempts = M3UA_INIT_ATTEMPTS,
		.sinit_max_init_timeo = settings->rto_max,
	};
	/* With ASCONF, an INIT could name any address as the primary that we judge it by. */
	struct sctp_assoc_value asconf = { .assoc_value = false };
	int on = 1;

	/* Links often all come from port 2905, and a listener's old associations may drain. */
	sock_set_reuseaddr(sock->sk);
	return m3ua_sctp_bind_device(sock->sk, settings->device) ?:
	       m3ua_sctp_tune(sock, settings) ?:
	       m3ua_sctp_set(sock, SCTP_INITMSG, init) ?:
	       m3ua_sctp_set(sock, SCTP_EVENT, event) ?:
	       m3ua_sctp_set(sock, SCTP_EVENT, failure) ?:
	       m3ua_sctp_set(sock, SCTP_ASCONF_SUPPORTED, asconf) ?:
	       m3ua_sctp_set(sock, SCTP_NODELAY, on) ?:
	       m3ua_sctp_set_addrs(sock, SCTP_SOCKOPT_BINDX_ADD, &settings->local);
}

static struct socket *m3ua_sctp_open(struct net *net, bool ipv6,
				     const struct m3ua_sctp_settings *settings)
{
	struct socket *sock;
	int err;

	err = sock_create_kern(net, ipv6 ? AF_INET6 : AF_INET, SOCK_STREAM, IPPROTO_SCTP, &sock);
	if (err)
		return ERR_PTR(err);
	err = m3ua_sctp_prepare(sock, settings);
	if (!err && settings->listen)
		err = kernel_listen(sock, M3UA_LISTEN_BACKLOG);
	else if (!err)
		err = m3ua_sctp_set_addrs(sock, SCTP_SOCKOPT_CONNECTX, &settings->remote);
	if (err >= 0 || err == -EINPROGRESS)
		return sock;
	sock_release(sock);
	return ERR_PTR(err);
}

struct socket *m3ua_sctp_connect(struct net *net, const struct m3ua_sctp_settings *settings)
{
	return m3ua_sctp_open(net, m3ua_has_ipv6(&settings->local) ||
				   m3ua_has_ipv6(&settings->remote), settings);
}

/* A listener on any address serves both families, where there are two. */
struct socket *m3ua_sctp_listen(struct net *net, const struct m3ua_sctp_settings *settings)
{
	struct socket *sock;

	if (settings->local.count)
		return m3ua_sctp_open(net, m3ua_has_ipv6(&settings->local), settings);
	sock = m3ua_sctp_open(net, true, settings);
	return sock == ERR_PTR(-EAFNOSUPPORT) ? m3ua_sctp_open(net, false, settings) : sock;
}

/* With the socket's lock held. NULL once the association is gone. */
static struct sctp_association *m3ua_sctp_association(const struct sock *sk)
{
	return list_first_entry_or_null(&sctp_sk(sk)->ep->asocs, struct sctp_association, asocs);
}

static void m3ua_path_addr(const struct sctp_transport *path, struct in6_addr *addr)
{
	if (path->ipaddr.sa.sa_family == AF_INET)
		ipv6_addr_set_v4mapped(path->ipaddr.v4.sin_addr.s_addr, addr);
	else
		*addr = path->ipaddr.v6.sin6_addr;
}

/*
 * The primary address is normally the one that completed the handshake; the others
 * that a peer lists are only its claim. But a restart can leave just a claimed one.
 */
static void m3ua_sctp_identify(struct sock *sk, struct in6_addr *addr, u16 *port)
{
	const struct sctp_association *asoc;

	*addr = (struct in6_addr){};
	lock_sock(sk);
	asoc = m3ua_sctp_association(sk);
	*port = asoc ? asoc->peer.port : 0;
	if (asoc && asoc->peer.primary_path->state != SCTP_UNCONFIRMED)
		m3ua_path_addr(asoc->peer.primary_path, addr);
	release_sock(sk);
}

/* Gives an address that SCTP has confirmed to be the peer's, or else "::". */
struct socket *m3ua_sctp_accept(struct socket *listener, struct in6_addr *addr, u16 *port)
{
	struct socket *sock;
	int err;

	err = kernel_accept(listener, &sock, O_NONBLOCK);
	if (err)
		return ERR_PTR(err);
	/* It may have inherited the listener's callbacks, and can outlive their owner. */
	m3ua_sctp_detach(sock);
	sock_no_linger(sock->sk);
	m3ua_sctp_identify(sock->sk, addr, port);
	return sock;
}

static enum tcap_path_state m3ua_path_state(const struct sctp_transport *path)
{
	switch (path->state) {
	case SCTP_UNCONFIRMED:
		return TCAP_PATH_UNCONFIRMED;
	case SCTP_PF:
		return TCAP_PATH_FAILING;
	case SCTP_INACTIVE:
		return TCAP_PATH_INACTIVE;
	default:
		return TCAP_PATH_ACTIVE;
	}
}

/*
 * Returns when the peer was last heard. A path is down if it worked once, or if its
 * address is configured: peers also name addresses that were never meant for us.
 */
ktime_t m3ua_sctp_survey(struct socket *sock, const struct m3ua_sctp_settings *settings,
			 struct m3ua_paths *paths)
{
	const struct sctp_association *asoc;
	const struct sctp_transport *each;
	unsigned int named = 0;
	struct m3ua_path path;
	bool configured;
	ktime_t heard = 0;

	*paths = (struct m3ua_paths){};
	lock_sock(sock->sk);
	asoc = m3ua_sctp_association(sock->sk);
	if (!asoc)
		goto unlock;
	list_for_each_entry(each, &asoc->peer.transport_addr_list, transports) {
		m3ua_path_addr(each, &path.addr);
		path.state = m3ua_path_state(each);
		path.rtt = jiffies_to_msecs(each->srtt);
		heard = max(heard, each->last_time_heard);
		configured = m3ua_endpoint_has(&settings->remote, &path.addr);
		named += configured;
		paths->down += path.state > (configured ? TCAP_PATH_ACTIVE : TCAP_PATH_UNCONFIRMED);
		if (paths->count < ARRAY_SIZE(paths->list))
			paths->list[paths->count++] = path;
	}
	/* For a listener they are only the addresses that it would accept. */
	if (!settings->listen)
		paths->down += settings->remote.count - named;
unlock:
	release_sock(sock->sk);
	return heard;
}

/* Not kernel_sock_shutdown(), which would stop the notifications too. */
void m3ua_sctp_shut(struct socket *sock)
{
	lock_sock(sock->sk);
	sock->sk->sk_prot->shutdown(sock->sk, SEND_SHUTDOWN);
	release_sock(sock->sk);
}

bool m3ua_sctp_is_shutting_down(struct socket *sock)
{
	const struct sctp_association *asoc;
	bool is;

	lock_sock(sock->sk);
	asoc = m3ua_sctp_association(sock->sk);
	is = asoc && asoc->state > SCTP_STATE_ESTABLISHED;
	release_sock(sock->sk);
	return is;
}

static void m3ua_sctp_set_type(struct sock *sk, enum sctp_socket_type type)
{
	lock_sock(sk);
	sctp_sk(sk)->type = type;
	release_sock(sk);
}

/*
 * Unlike closing, this leaves the undelivered messages to be read. The sockets API
 * has it for a socket that was peeled off, which differs from ours only in name.
 */
void m3ua_sctp_abort(struct socket *sock)
{
	struct m3ua_sctp_io io = { .control.sent.snd_flags = SCTP_ABORT };

	m3ua_sctp_prepare_sends(&io);
	m3ua_sctp_set_type(sock->sk, SCTP_SOCKET_UDP_HIGH_BANDWIDTH);
	m3ua_sctp_send(&io, sock->sk, 0, 0, NULL, 0, false);
	/* Only this type frees an association that ended before it was accepted. */
	m3ua_sctp_set_type(sock->sk, SCTP_SOCKET_TCP);
}

static void m3ua_sctp_set_callbacks(struct sock *sk, void *owner,
				    const struct m3ua_sctp_callbacks *callbacks)
{
	lock_sock(sk);
	sk->sk_user_data = owner;
	WRITE_ONCE(sk->sk_data_ready, callbacks->data_ready);
	WRITE_ONCE(sk->sk_state_change, callbacks->state_change);
	release_sock(sk);
}

void m3ua_sctp_attach(struct socket *sock, void *owner,
		      const struct m3ua_sctp_callbacks *callbacks)
{
	m3ua_sctp_set_callbacks(sock->sk, owner, callbacks);
}

/*
 * SCTP calls back under the socket's lock, so none is running afterwards.
 * sk_error_report only wakes sleepers, and so stands in for both callbacks.
 */
void m3ua_sctp_detach(struct socket *sock)
{
	void (*harmless)(struct sock *sk) = sock->sk->sk_error_report;

	m3ua_sctp_set_callbacks(sock->sk, NULL,
				&(struct m3ua_sctp_callbacks){ harmless, harmless });
}

const char *m3ua_sctp_strerror(int err)
{
	switch (err) {
	case 0:
		return "closed by the peer";
	case -ECONNREFUSED:
		return "refused by the peer";
	case -ECONNRESET:
		return "aborted by the peer";
	case -ETIMEDOUT:
		return "the peer does not answer";
	case -ENETUNREACH:
	case -EHOSTUNREACH:
		return "no IP route to the peer";
	case -EADDRNOTAVAIL:
		return "the local address is not available";
	case -ENODEV:
		return "the device does not exist";
	case -EADDRINUSE:
		return "the local port is in use";
	case -EAFNOSUPPORT:
	case -EPROTONOSUPPORT:
	case -ESOCKTNOSUPPORT:
		return "this kernel lacks SCTP for the address family";
	case -ENOMEM:
	case -ENOBUFS:
		return "out of memory";
	default:
		return "SCTP failed";
	}
}
