/* SPDX-License-Identifier: GPL-2.0 */
/* A signalling network: the settings and counters that its layers share. */
#ifndef TCAP_CORE_NETWORK_H
#define TCAP_CORE_NETWORK_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/percpu.h>
#include <linux/ratelimit_types.h>
#include <linux/srcu.h>
#include <linux/tcap_netlink.h>

#include "codec/sccp_addr.h"
#include "compat/compat.h"
#include "stats.h"

/* How long a tick sleeps when nothing is due. */
#define TCAP_TICK_IDLE	(3600 * HZ)
/* How long a refusal counts as going on. */
#define TCAP_REFUSAL_MEMORY	(5 * HZ)

extern struct workqueue_struct *tcap_wq;
extern unsigned int tcap_net_id;

/* See enum tcap_network_attr. Replaced as a whole, never changed. */
struct tcap_settings {
	u32 point_codes[TCAP_POINT_CODES_MAX];
	u32 point_code_count;
	u32 service_pc;
	u32 variant;
	u32 sccp_layout;
	u32 pc_format;
	u32 indicator;
	u32 tid_min;
	u32 tid_max;
	u32 max_dialogues;
	u32 socket_dialogues;
	u32 max_invocations;
	u32 max_reassemblies;
	u32 junk_rate;
	u32 guard_timer;
	u32 invoke_timer;
	u32 reject_timer;
	u32 reassembly_timer;
	u32 audit_timer;
	u32 congestion_timer;
	u32 sccp_message;
	u32 hop_counter;
	u32 relay;
	u32 reply_to_opc;
	u32 opaque_user_info;
	u32 peer_check;
	u32 sls_bit;
	u32 loose_portion;
	u32 loose_permission;
	u32 loose_error_code;
	u32 loose_uni;
	u32 invoke_answers;
};

struct tcap_network {
	const struct tcap_settings __rcu *settings;
	struct tcap_stats __percpu *stats;
	struct sccp_format format;
	struct srcu_struct srcu;

	struct tcap_socket_table *sockets;
	struct tc_layer *tc;
	struct sccp_layer *sccp;
	struct m3ua_routing *routing;
	struct m3ua_layer *m3ua;

	struct net *net;
	struct mutex *config_lock;	/* that of its namespace */
	struct list_head node;
	u32 id;			/* counts up, and so orders dumps */
	char name[TCAP_NAME_SIZE];

	struct ratelimit_state junk ____cacheline_aligned;
	enum tcap_counter refusal;	/* the last one, if there was any */
	unsigned long refused_at;
};

/* What a namespace holds. */
struct tcap_net {
	struct mutex config_lock;	/* all that follows, and all configuration */
	struct list_head networks;
	struct list_head listeners;
	u32 last_network_id;
	u32 last_socket_id;
};

/*
 * The data path sleeps, in SCTP and on mutexes, so it runs under its network's
 * SRCU and takes no references. Whoever removes an object holds config_lock and
 * waits for the readers. Documentation/architecture.rst has the order of the locks.
 */
#define tcap_read_lock(network)		srcu_read_lock(&(network)->srcu)
#define tcap_read_unlock(network, idx)	srcu_read_unlock(&(network)->srcu, idx)
#define tcap_may_read(network) \
	(srcu_read_lock_held(&(network)->srcu) || lockdep_is_held((network)->config_lock))
#define tcap_dereference(network, p) \
	srcu_dereference_check(p, &(network)->srcu, lockdep_is_held((network)->config_lock))

static inline const struct tcap_settings *tcap_settings(const struct tcap_network *network)
{
	return tcap_dereference(network, network->settings);
}

static inline bool tcap_is_own_pc(const struct tcap_settings *settings, u32 pc)
{
	unsigned int i;

	for (i = 0; i < settings->point_code_count; i++) {
		if (settings->point_codes[i] == pc)
			return true;
	}
	return pc == settings->service_pc;
}

static inline void tcap_count(struct tcap_network *network, enum tcap_counter counter)
{
	this_cpu_inc(network->stats->counters[counter]);
}

/* The earlier of two times in jiffies. */
static inline unsigned long tcap_sooner(unsigned long a, unsigned long b)
{
	return time_before(a, b) ? a : b;
}

/* The timer wheel fires up to an eighth late, so aim early and check the time. */
static inline unsigned long tcap_aim_early(unsigned long delay)
{
	return delay - delay / 8;
}

/* Whether a setting lets a peer bend a rule. Each use is counted. */
static inline bool tcap_tolerates(struct tcap_network *network, u32 setting,
				  enum tcap_counter counter)
{
	if (setting)
		tcap_count(network, counter);
	return setting;
}

unsigned int tcap_next_usable(unsigned long usable, unsigned int count, unsigned int first,
			      unsigned int spin);
void tcap_drop(struct tcap_network *network, enum tcap_counter reason);
bool tcap_may_answer_junk(struct tcap_network *network);
void tcap_run_at(struct delayed_work *work, unsigned long when);
void tcap_rest(ktime_t step_began, unsigned int times);
u8 tcap_pc_bits(enum tcap_pc_format format);

struct tcap_net *tcap_net(const struct net *net);
struct tcap_network *tcap_network_find(const struct net *net, const char *name);
int tcap_network_change(struct tcap_network *network, const struct tcap_settings *settings);

#endif
