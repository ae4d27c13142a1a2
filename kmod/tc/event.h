/* SPDX-License-Identifier: GPL-2.0 */
/* The events that wait for an application. All of it is under the user's lock. */
#ifndef TCAP_TC_EVENT_H
#define TCAP_TC_EVENT_H

#include <linux/list.h>

#include "codec/sccp_addr.h"
#include "codec/tcap.h"

struct tc_dialogue;
struct tc_user;

/* Part of a struct tc_datagram; or, with no @len, of a dialogue that was aborted. */
struct tc_event {
	struct list_head node;
	struct hlist_node sibling;
	struct tc_dialogue *dialogue;
	u16 len;
	u16 charge;
	bool by_timer;
	bool has_peer;
};

struct tc_datagram {
	struct tc_event event;
	struct sccp_addr peer;
	u8 data[] __aligned(8);
};

/* An event as the application gets it. It lasts until the lock is dropped. */
struct tc_reading {
	struct tc_event *event;
	const struct tcap_msg *msg;
	const struct sccp_addr *peer;	/* or NULL */
	unsigned int len;
	struct tcap_msg abort;
};

static inline struct tcap_msg *tc_datagram_msg(struct tc_datagram *datagram)
{
	return (struct tcap_msg *)datagram->data;
}

/* The caller has made room for whatever it puts in a datagram. */
static inline struct tcap_msg *tc_datagram_start(struct tc_datagram *datagram,
						 enum tcap_primitive type)
{
	struct tcap_msg *msg = tc_datagram_msg(datagram);

	*msg = (struct tcap_msg){ .head = sizeof(*msg), .type = type };
	datagram->event.len = sizeof(*msg);
	return msg;
}

/* Appends a zeroed structure of @head octets, and room for @len more. */
static __always_inline void *tc_datagram_put(struct tc_datagram *datagram,
					     enum tcap_rec_type type, size_t head, size_t len)
{
	u8 *start = datagram->data + datagram->event.len;
	size_t size = TCAP_ALIGN(head + len);

	datagram->event.len += size;
	*(u32 *)(start + size - sizeof(u32)) = 0;
	memset(start, 0, head);
	*(struct tcap_rec *)start = (struct tcap_rec){ head + len, type, head };
	return start;
}

void tc_event_queue(struct tc_user *user, struct tc_event *event, struct tc_dialogue *dialogue);
void tc_event_status(struct tc_user *user, const struct tcap_rec_status *status, u32 flags);
void tc_events_withdraw(struct tc_user *user, struct tc_dialogue *dialogue);
void tc_events_set_congested(struct tc_user *user, bool congested);

#endif
