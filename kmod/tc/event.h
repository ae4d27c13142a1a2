/* SPDX-License-Identifier: GPL-2.0 */
/* The events that wait for an application. All of it is under the user's lock. */
#ifndef TCAP_TC_EVENT_H
#define TCAP_TC_EVENT_H

#include <linux/list.h>

#include "codec/sccp_addr.h"
#include "codec/tcap.h"
#include "table.h"

struct tc_dialogue;
struct tc_user;

/* Part of a struct tc_datagram; or, with no @len, of a dialogue that was aborted. */
struct tc_event {
	struct list_head node;
	struct hlist_node sibling;
	struct tc_dialogue *dialogue;
	struct tc_entry serial;		/* 0 unless restart.c knows it */
	u16 len;
	u16 charge;
	bool by_timer;
	bool has_peer;
	u8 reads;			/* so far */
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

static inline void tc_datagram_put_value(struct tc_datagram *datagram, enum tcap_rec_type type,
					 u32 value)
{
	struct tcap_rec_value *rec = tc_datagram_put(datagram, type, sizeof(*rec), 0);

	rec->value = value;
}

static __always_inline void tc_datagram_put_data(struct tc_datagram *datagram,
						 enum tcap_rec_type type, struct tcap_view data)
{
	struct tcap_rec *rec;

	if (likely(!data.len))
		return;
	rec = tc_datagram_put(datagram, type, sizeof(*rec), data.len);
	memcpy(rec + 1, data.data, data.len);
}

static __always_inline void tc_put_code(struct tcap_code *code, void *data,
					const struct tcap_value *value)
{
	code->form = value->form;
	code->value = value->number;
	code->oid_len = value->oid_len;
	if (value->oid_len)
		tcap_copy_short(data, value->oid, value->oid_len);
}

static __always_inline void tc_datagram_put_code(struct tc_datagram *datagram,
						 enum tcap_rec_type type,
						 const struct tcap_value *value)
{
	struct tcap_rec_code *rec;

	if (!value->form)
		return;
	rec = tc_datagram_put(datagram, type, sizeof(*rec), value->oid_len);
	tc_put_code(&rec->code, rec + 1, value);
}

static __always_inline void tc_datagram_put_addr(struct tc_datagram *datagram,
						 enum tcap_rec_type type,
						 const struct sccp_addr *addr)
{
	struct tcap_rec_addr *rec = (void *)datagram->data + datagram->event.len;

	datagram->event.len += sizeof(*rec);
	rec->rec = (struct tcap_rec){ sizeof(*rec), type, sizeof(*rec) };
	sccp_export_addr(addr, &rec->addr);
}

static inline void tc_datagram_put_ids(struct tc_datagram *datagram, struct tcap_tid local,
				       struct tcap_tid peer)
{
	struct tcap_rec_ids *rec = tc_datagram_put(datagram, TCAP_REC_IDS, sizeof(*rec), 0);

	rec->local = local.len ? local.value : 0;
	rec->local_len = local.len;
	rec->peer = peer.len ? peer.value : 0;
	rec->peer_len = peer.len;
}

void tc_event_queue(struct tc_user *user, struct tc_event *event, struct tc_dialogue *dialogue);
void tc_event_status(struct tc_user *user, const struct tcap_rec_status *status, u32 flags);
void tc_event_withdraw(struct tc_user *user, struct tc_event *event);
void tc_events_withdraw(struct tc_user *user, struct tc_dialogue *dialogue);
void tc_events_set_congested(struct tc_user *user, bool congested);

#endif
