/* SPDX-License-Identifier: GPL-2.0 */
/* A link: one SCTP association, and the ASP at each end of it. */
#ifndef TCAP_M3UA_LINK_H
#define TCAP_M3UA_LINK_H

#include <linux/in6.h>
#include <linux/timer.h>
#include <linux/wait.h>

#include "layer.h"

#define M3UA_RX_MAX	8192	/* octets of one message */
#define M3UA_TX_QUEUE	65536	/* octets that wait in front of SCTP */

struct m3ua_endpoint {
	struct in6_addr addrs[TCAP_LINK_ADDRS_MAX];
	u32 count;
	u32 port;
};

/* See enum tcap_link_attr. */
struct m3ua_link_settings {
	/* These change only while the link is stopped. */
	struct m3ua_endpoint local;
	struct m3ua_endpoint remote;
	u32 listen;
	u32 role;
	u32 disabled;
	u32 asp_id;
	u32 peer_asp_id;
	u32 streams;
	u32 sndbuf;
	u32 rcvbuf;
	u32 rto_initial;
	u32 rto_min;
	u32 rto_max;
	u32 sack_delay;
	u32 path_heartbeat;
	u32 path_retries;
	u32 assoc_retries;

	/* These change under the layer's lock. */
	u32 heartbeat;
	u32 ack_timer;
	u32 reconnect_min;
	u32 reconnect_max;
};

enum m3ua_link_flag {
	M3UA_LINK_UNREAD,	/* left to the reader, which has not come yet */
	M3UA_LINK_HELD,		/* the queue waits for the end of a batch */
	M3UA_LINK_FULL,		/* the queue waits for SCTP */
	M3UA_LINK_BROKEN,	/* the association is lost, and not closed yet */
};

struct m3ua_link {
	struct tcap_network *network;
	struct socket *sock;		/* changes under rx_lock and tx_lock */
	struct hlist_head members;	/* SRCU; changes under the layer's lock */
	unsigned long flags;
	unsigned int slot;
	char name[TCAP_NAME_SIZE];

	struct mutex rx_lock;		/* one thread reads the association */
	u8 *rx_buf;			/* room for one message, then for its parts so far */
	unsigned int rx_parts;		/* their size; past M3UA_RX_MAX the rest is skipped */
	unsigned int drains;
	unsigned long last_rx;

	/* Who reads: see rx.c. */
	struct m3ua_reader __rcu *reader;
	unsigned long shared_at;
	unsigned long missed_at;
	unsigned int watched_drains;
	struct timer_list watch;
	struct work_struct io_work;

	struct mutex tx_lock;		/* the queue, and sending from it */
	u8 *tx_buf;
	unsigned int tx_head;
	unsigned int tx_tail;
	u16 out_streams;		/* 0 without an association */
	wait_queue_entry_t room_wait;	/* on the socket's queue while M3UA_LINK_FULL */

	/* Each counter is written under the lock of the path that it counts. */
	unsigned long counters[__TCAP_LINK_STAT_CNT];

	/* The rest is under the layer's lock. */
	struct m3ua_link_settings settings;
	enum tcap_link_state state;
	unsigned long state_since;
	bool running;
	bool associated;
	bool local_up;			/* the peer acknowledged our ASP Up */
	bool peer_up;			/* we acknowledged the peer's */
	bool beat_unanswered;
	unsigned long beat_at;
	unsigned long retry_at;		/* to connect, or to send ASP Up */
	unsigned int backoff;
	char reason[80];
	struct delayed_work tick;

	struct m3ua_listener *listener;	/* tcap_config_lock */
	struct list_head listener_node;
};

static inline void m3ua_link_count(struct m3ua_link *link, enum tcap_link_counter counter,
				   unsigned long amount)
{
	WRITE_ONCE(link->counters[counter], link->counters[counter] + amount);
}

/* Whether this end sends ASP Up and ASP Active. */
static inline bool m3ua_link_initiates(const struct m3ua_link *link)
{
	if (link->settings.role == TCAP_ROLE_IPSP)
		return !link->settings.listen;
	return link->settings.role != TCAP_ROLE_SGP;
}

static inline bool m3ua_link_responds(const struct m3ua_link *link)
{
	return link->settings.role != TCAP_ROLE_ASP;
}

/* Whether each direction has its own state. */
static inline bool m3ua_link_is_double(const struct m3ua_link *link)
{
	return link->settings.role == TCAP_ROLE_IPSP_DOUBLE;
}

static inline bool m3ua_link_is_up(const struct m3ua_link *link)
{
	return link->local_up || link->peer_up;
}

struct m3ua_link *m3ua_link_create(struct tcap_network *network, const char *name,
				   const struct m3ua_link_settings *settings);
int m3ua_link_change(struct m3ua_link *link, const struct m3ua_link_settings *settings);
void m3ua_link_destroy(struct m3ua_link *link);

void m3ua_link_adopt(struct m3ua_link *link, struct socket *sock);
void m3ua_link_associated(struct m3ua_link *link, u16 out_streams);
void m3ua_link_break(struct m3ua_link *link);
void m3ua_link_kick(struct m3ua_link *link);
void m3ua_link_settle(struct m3ua_link *link);
__printf(2, 3) void m3ua_link_explain(struct m3ua_link *link, const char *format, ...);

#endif
