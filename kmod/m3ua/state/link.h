/* SPDX-License-Identifier: GPL-2.0 */
/* A link: a transport, and the ASP at each end of it. */
#ifndef TCAP_M3UA_STATE_LINK_H
#define TCAP_M3UA_STATE_LINK_H

#include "m3ua/transport/service.h"

/* See enum tcap_link_attr. */
struct m3ua_link_settings {
	/* These change only while the link is stopped. */
	struct m3ua_sctp_settings sctp;
	u32 role;
	u32 disabled;
	u32 asp_id;
	u32 peer_asp_id;

	/* These change under the layer's lock. */
	u32 heartbeat;
	u32 ack_timer;
	u32 reconnect_min;
	u32 reconnect_max;
};

struct m3ua_link {
	struct m3ua_transport transport;
	struct tcap_network *network;
	struct hlist_head members;	/* SRCU; changes under the layer's lock */
	char name[TCAP_NAME_SIZE];

	/* The rest is under the layer's lock. */
	struct m3ua_link_settings settings;
	enum tcap_link_state phase;	/* the transport's */
	enum tcap_link_state state;
	unsigned long state_since;
	bool local_up;			/* the peer acknowledged our ASP Up */
	bool peer_up;			/* we acknowledged the peer's */
	bool beat_unanswered;
	unsigned long beat_at;
	unsigned long retry_at;		/* to send ASP Up */
	char reason[80];
	struct delayed_work tick;
};

static inline struct m3ua_link *m3ua_link_of(struct m3ua_transport *transport)
{
	return container_of(transport, struct m3ua_link, transport);
}

static inline bool m3ua_link_is_associated(const struct m3ua_link *link)
{
	return link->phase == TCAP_LINK_ASP_DOWN;
}

/* Whether this end sends ASP Up and ASP Active. */
static inline bool m3ua_link_initiates(const struct m3ua_link *link)
{
	if (link->settings.role == TCAP_ROLE_IPSP)
		return !link->settings.sctp.listen;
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

void m3ua_link_kick(struct m3ua_link *link);
void m3ua_link_settle(struct m3ua_link *link);
__printf(2, 3) void m3ua_link_explain(struct m3ua_link *link, const char *format, ...);

#endif
