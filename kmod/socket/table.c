// SPDX-License-Identifier: GPL-2.0
/* Which sockets a network has, who may bind them, and which gets a new dialogue. */

#include <linux/cred.h>
#include <linux/slab.h>

#include "sock.h"
#include "table.h"

#define tcap_for_each_socket(tsk, network) \
	list_for_each_entry_srcu(tsk, &(network)->sockets->sockets, node, tcap_may_read(network))
#define tcap_for_each_listener(tsk, network, ssn)					\
	hlist_for_each_entry_srcu(tsk, &(network)->sockets->subsystems[ssn].listeners,	\
				  listener_node, tcap_may_read(network))

/* 0 if the socket does not take it. The title counts first, then the point code. */
static __always_inline unsigned int tcap_listener_rank(const struct tcap_sock *tsk,
						       const struct sccp_indication *ind)
{
	const struct sccp_addr *bound = &tsk->user.local, *called = &ind->msg.called;
	bool has_pc = bound->flags & TCAP_ADDR_PC;
	u32 dpc = ind->label.dpc;

	if (!READ_ONCE(tsk->user.listening) ||
	    (has_pc && bound->pc != dpc && dpc != tcap_settings(ind->network)->service_pc))
		return 0;
	if (unlikely(ind->application) ? strcasecmp(tsk->application, ind->application) :
					 *tsk->application)
		return 0;
	if (!bound->gti)
		return 4 + has_pc;
	if (sccp_same_digits(bound, called))
		return 8 + has_pc;
	return (sccp_same_but_filler(bound, called) ? 6 : 2) + has_pc;
}

static bool tcap_prefers_source(const struct tcap_sock *tsk, const struct sccp_indication *ind)
{
	/* A name that is changing may misdirect a Begin, no more: its last octet stays NUL. */
	return data_race(*tsk->preferred_link &&
			 !strcmp(tsk->preferred_link, tc_source_name(ind)));
}

/* A socket that would refuse comes behind its equals, whatever link it prefers. */
static unsigned int tcap_listener_score(const struct tcap_sock *tsk,
					const struct sccp_indication *ind)
{
	const struct tc_user *user = &tsk->user;
	unsigned int rank = tcap_listener_rank(tsk, ind);
	bool has_room = READ_ONCE(user->queued) <= tc_user_rcvbuf(user) / 2 &&
			!READ_ONCE(user->congested) &&
			READ_ONCE(user->dialogues) < tcap_settings(user->network)->socket_dialogues;

	return rank ? 4 * rank + 2 * has_room + tcap_prefers_source(tsk, ind) : 0;
}

static noinline struct tc_user *tcap_choose_among(const struct sccp_indication *ind)
{
	unsigned int score, best = 1, equals = 0, turn;
	struct tcap_network *network = ind->network;
	struct tc_user *chosen = NULL;
	u8 ssn = ind->msg.called.ssn;
	struct tcap_sock *tsk;

	tcap_for_each_listener(tsk, network, ssn) {
		score = tcap_listener_score(tsk, ind);
		if (score > best) {
			best = score;
			equals = 0;
			chosen = &tsk->user;
		}
		equals += score == best;
	}
	if (equals < 2)
		return chosen;

	turn = this_cpu_inc_return(network->sockets->turns->of_ssn[ssn]) % equals;
	tcap_for_each_listener(tsk, network, ssn) {
		if (tcap_listener_score(tsk, ind) == best && !turn--)
			return &tsk->user;
	}
	return chosen;
}

struct tc_user *tc_ind_choose_listener(const struct sccp_indication *ind)
{
	struct tcap_network *network = ind->network;
	struct tcap_sock *tsk;

	tcap_for_each_listener(tsk, network, ind->msg.called.ssn) {
		if (rcu_access_pointer(hlist_next_rcu(&tsk->listener_node)))
			return tcap_choose_among(ind);
		if (tcap_listener_rank(tsk, ind))
			return &tsk->user;
	}
	return NULL;
}

struct tc_user *tc_ind_find_returned_to(struct tcap_network *network, u8 ssn)
{
	struct tcap_sock *tsk;

	tcap_for_each_socket(tsk, network) {
		if (tsk->user.local.ssn == ssn && READ_ONCE(tsk->user.wants_notices))
			return &tsk->user;
	}
	return NULL;
}

void tc_ind_status(struct tcap_network *network, const struct tcap_rec_status *change)
{
	struct tcap_sock *tsk;

	tcap_for_each_socket(tsk, network) {
		if (!READ_ONCE(tsk->user.event_mask))
			continue;
		mutex_lock(&tsk->user.lock);
		tc_event_status(&tsk->user, change, 0);
		mutex_unlock(&tsk->user.lock);
	}
}

void tc_ind_room(struct tcap_network *network)
{
	struct tcap_socket_table *table = network->sockets;
	struct tcap_sock *tsk;

	atomic_inc(&table->room);
	/* Fully ordered; pairs with tcap_block_sender(). */
	if (!xchg(&table->has_blocked, false))
		return;
	tcap_for_each_socket(tsk, network) {
		if (!test_and_clear_bit(SOCK_NOSPACE, &tsk->sk.sk_socket->flags))
			continue;
		wake_up_interruptible_poll(&tsk->user.reader.wq->wait, EPOLLOUT | EPOLLWRNORM);
		sk_wake_async(&tsk->sk, SOCK_WAKE_SPACE, POLL_OUT);
	}
}

/* Whether the calling task may. */
bool tcap_may_use_ssn(const struct tcap_network *network, u8 ssn)
{
	const struct tcap_grant *grant = &network->sockets->subsystems[ssn].grant;
	kuid_t uid = READ_ONCE(grant->uid);
	kgid_t gid = READ_ONCE(grant->gid);

	return (uid_valid(uid) && uid_eq(uid, current_euid())) ||
	       (gid_valid(gid) && in_egroup_p(gid)) ||
	       ns_capable(network->net->user_ns, CAP_NET_BIND_SERVICE);
}

/* Sockets that are bound already stay so. */
void tcap_ssn_set_grant(struct tcap_network *network, u8 ssn, struct tcap_grant grant)
{
	struct tcap_subsystem *subsystem = &network->sockets->subsystems[ssn];

	WRITE_ONCE(subsystem->grant.uid, grant.exists ? grant.uid : INVALID_UID);
	WRITE_ONCE(subsystem->grant.gid, grant.exists ? grant.gid : INVALID_GID);
	subsystem->grant.exists = grant.exists;
	if (grant.exists)
		tc_subsystem_equip(network, ssn);
}

static struct tcap_subsystem *tcap_subsystem_of(const struct tcap_sock *tsk)
{
	lockdep_assert_held(tsk->user.network->config_lock);
	return &tsk->user.network->sockets->subsystems[tsk->user.local.ssn];
}

void tcap_sockets_add(struct tcap_sock *tsk, struct tcap_network *network)
{
	tsk->user.id = ++tcap_net(network->net)->last_socket_id;
	tc_user_attach(&tsk->user, network);
	list_add_tail_rcu(&tsk->node, &network->sockets->sockets);
	network->sockets->count++;
}

static void tcap_sockets_change(struct tcap_sock *tsk, bool serving, bool away)
{
	struct tcap_subsystem *subsystem = tcap_subsystem_of(tsk);
	bool counted = tsk->serving && !tsk->away, counts = serving && !away;

	WRITE_ONCE(tsk->serving, serving);
	tsk->away = away;
	if (counts == counted)
		return;
	subsystem->serving += counts ? 1 : -1;
	if (subsystem->serving == counts)
		tc_subsystem_serve(tsk->user.network, tsk->user.local.ssn, counts);
}

void tcap_sockets_serve(struct tcap_sock *tsk, bool serving)
{
	tcap_sockets_change(tsk, serving, tsk->away);
}

static void tcap_set_listening(struct tcap_sock *tsk, bool listening)
{
	mutex_lock(&tsk->user.lock);
	WRITE_ONCE(tsk->user.listening, listening);
	mutex_unlock(&tsk->user.lock);
}

/* It is ready before anyone hears that it is back. */
void tcap_sockets_set_away(struct tcap_sock *tsk, bool away)
{
	tcap_set_listening(tsk, tsk->serving && !away);
	tc_user_set_present(&tsk->user, !away);
	tcap_sockets_change(tsk, tsk->serving, away);
	if (away)
		tcap_count(tsk->user.network, TCAP_STAT_tc_application_away);
}

/* The socket goes on listening for what a gateway has sent before it heard of this. */
void tcap_sockets_drain(struct tcap_sock *tsk)
{
	struct tcap_network *network = tsk->user.network;

	mutex_lock(network->config_lock);
	tcap_sockets_serve(tsk, false);
	mutex_unlock(network->config_lock);
	tc_await_withdrawals(network);

	mutex_lock(network->config_lock);
	tcap_set_listening(tsk, tsk->serving && !tsk->away);
	mutex_unlock(network->config_lock);
}

static bool tcap_listeners_clash(const struct tcap_sock *a, const struct tcap_sock *b)
{
	const struct sccp_addr *one = &a->user.local, *other = &b->user.local;

	if (a == b || !(b->serving || READ_ONCE(b->user.listening)) || one->pc != other->pc ||
	    (one->flags ^ other->flags) & TCAP_ADDR_PC || !sccp_same_digits(one, other) ||
	    strcasecmp(a->application, b->application))
		return false;
	return !a->sk.sk_reuseport || !b->sk.sk_reuseport ||
	       !uid_eq(sk_uid(&a->sk), sk_uid(&b->sk));
}

int tcap_sockets_listen(struct tcap_sock *tsk)
{
	struct tcap_subsystem *subsystem = tcap_subsystem_of(tsk);
	const struct tcap_sock *other;

	tcap_for_each_listener(other, tsk->user.network, tsk->user.local.ssn) {
		if (tcap_listeners_clash(tsk, other))
			return -EADDRINUSE;
	}
	tcap_set_listening(tsk, !tsk->away);
	if (hlist_unhashed(&tsk->listener_node))
		hlist_add_head_rcu(&tsk->listener_node, &subsystem->listeners);
	tcap_sockets_serve(tsk, true);
	return 0;
}

/* The caller lowers the table's count when it no longer needs the network. */
void tcap_sockets_remove(struct tcap_sock *tsk)
{
	list_del_rcu(&tsk->node);
	hlist_del_init_rcu(&tsk->listener_node);
	if (!tsk->away)
		tc_user_set_present(&tsk->user, false);
}

int tcap_socket_table_create(struct tcap_network *network)
{
	struct tcap_socket_table *table = kzalloc(sizeof(*table), GFP_KERNEL);
	unsigned int ssn;

	if (!table)
		return -ENOMEM;
	network->sockets = table;
	INIT_LIST_HEAD(&table->sockets);
	for (ssn = 0; ssn < SCCP_SSNS; ssn++)
		tcap_ssn_set_grant(network, ssn, (struct tcap_grant){});
	table->turns = alloc_percpu(struct tcap_turns);
	return table->turns ? 0 : -ENOMEM;
}

void tcap_socket_table_destroy(struct tcap_network *network)
{
	if (network->sockets)
		free_percpu(network->sockets->turns);
	kfree(network->sockets);
}
