/* SPDX-License-Identifier: GPL-2.0 */
/* The transport of one link: it keeps an SCTP association up, and moves whole messages. */
#ifndef TCAP_M3UA_TRANSPORT_SERVICE_H
#define TCAP_M3UA_TRANSPORT_SERVICE_H

#include <linux/if.h>
#include <linux/in6.h>
#include <linux/timer.h>
#include <linux/wait.h>

#include "m3ua/layer.h"
#include "sctp_io.h"

#define M3UA_RX_MAX	8192	/* octets of one message */
#define M3UA_TX_QUEUE	65536	/* octets that wait in front of SCTP */

struct m3ua_endpoint {
	struct in6_addr addrs[TCAP_LINK_ADDRS_MAX];
	u32 count;
	u32 port;
};

/* See enum tcap_link_attr. Only a new association can follow these. */
struct m3ua_sctp_settings {
	struct m3ua_endpoint local;
	struct m3ua_endpoint remote;
	u32 listen;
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
	u32 dscp;
	char device[IFNAMSIZ];
};

/* In milliseconds. These can change at any time. */
struct m3ua_transport_timers {
	u32 reconnect_min;
	u32 reconnect_max;
	u32 drain;
	u32 silence;
};

struct m3ua_paths {
	unsigned int count;
	unsigned int down;		/* of those that should work */
	struct m3ua_path {
		struct in6_addr addr;
		enum tcap_path_state state;
		u32 rtt;
	} list[TCAP_LINK_ADDRS_MAX];
};

/* DATA that the peer had not acknowledged when its association ended. */
struct m3ua_returned {
	struct list_head node;
	u32 tag;			/* from its struct m3ua_data_header */
	bool sent;			/* so it may have arrived */
	unsigned int len;
	u8 wire[];
};

enum m3ua_transport_flag {
	M3UA_UNREAD,	/* left to the reader, which has not come yet */
	M3UA_HELD,	/* the queue waits for the end of a batch */
	M3UA_FULL,	/* the queue waits for SCTP */
	M3UA_BROKEN,	/* the association is lost, and not closed yet */
	M3UA_CONDEMNED,	/* it was broken on purpose, and the reason is known */
};

struct m3ua_transport {
	struct tcap_network *network;
	const char *name;
	struct socket *sock;		/* changes under rx_lock and tx_lock */
	unsigned long flags;
	unsigned int slot;

	struct mutex rx_lock;		/* one thread reads the association */
	struct m3ua_sctp_io rx_io;
	u8 *rx_buf;			/* room for one message, then for its parts so far */
	unsigned int rx_parts;		/* their size; past M3UA_RX_MAX the rest is skipped */
	bool rx_notifying;		/* in the midst of a long notification */
	const char *rx_server;		/* the name of the one whose DATA is being read */
	struct tcap_batch rx_batch;	/* what came in together leaves together */
	unsigned int drains;
	unsigned long last_rx;

	/* Who reads: see reader.c. */
	struct tcap_reader __rcu *reader;
	unsigned long shared_at;
	unsigned long missed_at;
	unsigned int watched_drains;
	struct timer_list watch;
	struct work_struct io_work;

	struct mutex tx_lock;		/* the queue, and sending from it */
	struct m3ua_sctp_io tx_io;
	u8 *tx_buf;
	unsigned int tx_head;
	unsigned int tx_tail;
	u16 out_streams;		/* 0 while nothing can be sent */
	bool tx_unsettled;		/* DATA may be unacknowledged */
	wait_queue_entry_t room_wait;	/* on the socket's queue while M3UA_FULL */

	/* Each counter is written under the lock of the path that it counts. */
	unsigned long counters[__TCAP_LINK_STAT_CNT];

	/* The life of the association, under rx_lock. */
	struct m3ua_sctp_settings settings;
	struct m3ua_transport_timers timers;
	bool running;
	bool associated;
	bool outdated;			/* the association is from before a stop */
	unsigned long associated_at;
	unsigned long retry_at;		/* to connect, or to give up on a handshake or shutdown */
	unsigned int backoff;
	ktime_t last_heard;
	unsigned long silent_since;
	struct list_head returned;
	struct delayed_work tick;

	struct m3ua_listener *listener;	/* config_lock */
	struct list_head listener_node;
};

struct m3ua_data_header {
	u32 appearance;			/* TCAP_UNSET leaves either out */
	u32 context;
	u32 tag;			/* comes back if the message does */
};

static inline void m3ua_count(struct m3ua_transport *transport, enum tcap_link_counter counter,
			      unsigned long amount)
{
	WRITE_ONCE(transport->counters[counter], transport->counters[counter] + amount);
}

static inline bool m3ua_transport_is_full(const struct m3ua_transport *transport)
{
	return test_bit(M3UA_FULL, &transport->flags);
}

static inline bool m3ua_transport_is_closed(const struct m3ua_transport *transport)
{
	return !READ_ONCE(transport->sock);
}

/* Requests. The first six are made under config_lock. */

int m3ua_transport_init(struct m3ua_transport *transport, struct tcap_network *network,
			unsigned int slot, const char *name);
void m3ua_transport_set_timers(struct m3ua_transport *transport,
			       const struct m3ua_transport_timers *timers);
int m3ua_transport_start(struct m3ua_transport *transport,
			 const struct m3ua_sctp_settings *settings);
void m3ua_transport_stop(struct m3ua_transport *transport);
void m3ua_transport_retire(struct m3ua_transport *transport);
void m3ua_transport_free(struct m3ua_transport *transport);

void m3ua_transport_break(struct m3ua_transport *transport);
bool m3ua_transport_is_drained(struct m3ua_transport *transport);
void m3ua_transport_shut(struct m3ua_transport *transport);
int m3ua_transport_send_data(struct m3ua_transport *transport, struct m3ua_data_header header,
			     const struct m3ua_transfer *transfer, bool use_reserve);
void m3ua_transport_send(struct m3ua_transport *transport, const u8 *msg, unsigned int len);

/* Indications, which the state machines define. They are given with rx_lock held. */

/*
 * Up to TCAP_LINK_ASP_DOWN, which is a new association or the restart of one.
 * @returned is what the old one did not deliver, oldest first, and only lent.
 */
void m3ua_transport_ind_phase(struct m3ua_transport *transport, enum tcap_link_state phase,
			      const struct list_head *returned);
void m3ua_transport_ind_paths(struct m3ua_transport *transport, const struct m3ua_paths *paths);
/* This one comes with the listener's lock held instead. */
void m3ua_transport_ind_stranger(struct m3ua_transport *transport, const char *who);
void m3ua_transport_ind_trouble(struct m3ua_transport *transport, const char *what,
				const char *why);
/* @wire may be overwritten. */
void m3ua_transport_ind_message(struct m3ua_transport *transport, u8 *wire, size_t len,
				u16 stream);
void m3ua_transport_ind_oversize(struct m3ua_transport *transport, struct tcap_view start);

#endif
