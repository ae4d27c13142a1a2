/* SPDX-License-Identifier: GPL-2.0 */
/* A link: a transport, and the ASP at each end of it. */
#ifndef TCAP_M3UA_STATE_LINK_H
#define TCAP_M3UA_STATE_LINK_H

#include "m3ua/transport/service.h"

/* With these defaults, SCTP itself would bear a silent peer for 19 s. */
#define M3UA_RTO_MIN		400
#define M3UA_RTO_MAX		2000
#define M3UA_PATH_RETRIES	4
#define M3UA_ASSOC_RETRIES	10
#define M3UA_SILENCE		4000

/* See enum tcap_link_attr. */
struct m3ua_link_settings {
	/* A change to these ends the association. */
	struct m3ua_sctp_settings sctp;
	u32 role;
	u32 disabled;
	u32 asp_id;
	u32 peer_asp_id;

	/* These change under the layer's lock. */
	u32 heartbeat;
	u32 ack_timer;
	struct m3ua_transport_timers timers;
};

/* The steps by which a link takes leave of its peer; see farewell.c. */
enum m3ua_farewell {
	M3UA_STAYING,
	M3UA_DRAINING,
	M3UA_DEACTIVATING,
	M3UA_GOING_DOWN,
	M3UA_SHUTTING,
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
	unsigned long retry_at;		/* to send ASP Up, or to stop waiting for an Ack */
	u32 peer_id;			/* from its ASP Up, or TCAP_UNSET */
	u32 last_status;		/* of a server, in the peer's last Notify */
	u32 last_context;		/* that server's */
	bool turned_away;		/* the peer's ASP wanted to be active, in vain */
	bool invited;			/* it could be now, and has until @invited_until */
	unsigned long invited_until;

	enum m3ua_farewell farewell;
	unsigned long farewell_until;
	bool awaits_acks;

	/* For the operator. */
	char reason[112];
	char refusal[112];
	unsigned long refused_at;
	struct m3ua_paths paths;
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

/* farewell.c */
void m3ua_farewell_begin(struct m3ua_link *link, bool hurry);
unsigned long m3ua_farewell_tend(struct m3ua_link *link);

/* reason.c */
void m3ua_link_refuse(struct m3ua_link *link, enum m3ua_error error, const struct m3ua_msg *msg);
void m3ua_link_refused(struct m3ua_link *link, const struct m3ua_msg *error);
void m3ua_link_explain_inactive(struct m3ua_link *link);
void m3ua_link_set_reason(struct m3ua_link *link, const char *reason);
__printf(2, 3) void m3ua_link_explain(struct m3ua_link *link, const char *format, ...);

#endif
