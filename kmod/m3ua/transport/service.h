/* SPDX-License-Identifier: GPL-2.0 */
/* The transport of one link: it keeps an SCTP association up, and moves whole messages. */
#ifndef TCAP_M3UA_TRANSPORT_SERVICE_H
#define TCAP_M3UA_TRANSPORT_SERVICE_H

#include <linux/in6.h>
#include <linux/timer.h>
#include <linux/wait.h>

#include "m3ua/layer.h"

#define M3UA_RX_MAX	8192	/* octets of one message */
#define M3UA_TX_QUEUE	65536	/* octets that wait in front of SCTP */

struct m3ua_endpoint {
	struct in6_addr addrs[TCAP_LINK_ADDRS_MAX];
	u32 count;
	u32 port;
};

/* See enum tcap_link_attr. These change only while the transport is stopped. */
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
};

enum m3ua_transport_flag {
	M3UA_UNREAD,	/* left to the reader, which has not come yet */
	M3UA_HELD,	/* the queue waits for the end of a batch */
	M3UA_FULL,	/* the queue waits for SCTP */
	M3UA_BROKEN,	/* the association is lost, and not closed yet */
};

struct m3ua_transport {
	struct tcap_network *network;
	const char *name;
	const struct m3ua_sctp_settings *settings;
	struct socket *sock;		/* changes under rx_lock and tx_lock */
	unsigned long flags;
	unsigned int slot;

	struct mutex rx_lock;		/* one thread reads the association */
	u8 *rx_buf;			/* room for one message, then for its parts so far */
	unsigned int rx_parts;		/* their size; past M3UA_RX_MAX the rest is skipped */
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
	u8 *tx_buf;
	unsigned int tx_head;
	unsigned int tx_tail;
	u16 out_streams;		/* 0 without an association */
	wait_queue_entry_t room_wait;	/* on the socket's queue while M3UA_FULL */

	/* Each counter is written under the lock of the path that it counts. */
	unsigned long counters[__TCAP_LINK_STAT_CNT];

	/* The life of the association, under rx_lock. */
	bool running;
	bool associated;
	unsigned long retry_at;		/* to connect, or to give a handshake up */
	unsigned int backoff;
	u32 reconnect_min;
	u32 reconnect_max;
	struct delayed_work tick;

	struct m3ua_listener *listener;	/* config_lock */
	struct list_head listener_node;
};

/* What stands before the Protocol Data; TCAP_UNSET leaves a parameter out. */
struct m3ua_data_header {
	u32 appearance;
	u32 context;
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

/* Requests. The first six are made under config_lock. */

int m3ua_transport_init(struct m3ua_transport *transport, struct tcap_network *network,
			unsigned int slot, const char *name,
			const struct m3ua_sctp_settings *settings);
void m3ua_transport_set_backoff(struct m3ua_transport *transport, u32 min, u32 max);
int m3ua_transport_start(struct m3ua_transport *transport);
void m3ua_transport_stop(struct m3ua_transport *transport);
void m3ua_transport_retire(struct m3ua_transport *transport);
void m3ua_transport_free(struct m3ua_transport *transport);

void m3ua_transport_break(struct m3ua_transport *transport);
void m3ua_transport_reset_backoff(struct m3ua_transport *transport);
int m3ua_transport_send_data(struct m3ua_transport *transport, struct m3ua_data_header header,
			     const struct m3ua_transfer *transfer, bool use_reserve);
void m3ua_transport_send(struct m3ua_transport *transport, const u8 *msg, unsigned int len);

/* Indications, which the state machines define. They are given with rx_lock held. */

/* Up to TCAP_LINK_ASP_DOWN, which is a new association or the restart of one. */
void m3ua_transport_ind_phase(struct m3ua_transport *transport, enum tcap_link_state phase);
void m3ua_transport_ind_trouble(struct m3ua_transport *transport, const char *what,
				const char *why);
/* @wire may be overwritten. */
void m3ua_transport_ind_message(struct m3ua_transport *transport, u8 *wire, size_t len,
				u16 stream);
void m3ua_transport_ind_oversize(struct m3ua_transport *transport, struct tcap_view start);

#endif
