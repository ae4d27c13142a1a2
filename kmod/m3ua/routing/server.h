/* SPDX-License-Identifier: GPL-2.0 */
/* A server as routing sees it: what is reported through it, and what waits for it. */
#ifndef TCAP_M3UA_ROUTING_SERVER_H
#define TCAP_M3UA_ROUTING_SERVER_H

#include "loopback.h"
#include "m3ua/state/service.h"
#include "pc_table.h"

#define M3UA_SHORTCUT_BITS	8

struct m3ua_routing {
	struct m3ua_pc_table destinations;
	/* Some of them again, by a hash of the key: the one that came last. */
	struct m3ua_destination __rcu *shortcuts[1 << M3UA_SHORTCUT_BITS];
	unsigned int route_count;
	struct m3ua_loopback loopback ____cacheline_aligned;
};

/* It changes under the layer's lock. */
struct m3ua_server {
	struct m3ua_as as;

	/* DATA reads these three without the lock. */
	bool recovering;		/* pending, or still sending what it queued */
	bool diverting;			/* keeps its traffic, behind what a link gave back */
	struct m3ua_pc_table reports;	/* see ssnm.c */

	unsigned int report_count;
	unsigned long audit_at;
	struct m3ua_parking recovery;
	struct list_head taken_back;	/* on the way there */
	unsigned int given_back;	/* the last time; it raises the queue's limit */
	unsigned long moved_at;		/* when a message last left it */
	struct delayed_work tick;
};

static inline struct m3ua_server *m3ua_server(struct m3ua_as *as)
{
	return container_of(as, struct m3ua_server, as);
}

struct m3ua_as *m3ua_server_create(struct tcap_network *network, const char *name);
void m3ua_server_destroy(struct m3ua_as *as);
void m3ua_server_retire(struct m3ua_as *as, struct list_head *members);
void m3ua_server_free(struct m3ua_as *as);
void m3ua_server_kick(struct m3ua_as *as);

/* recovery.c */
void m3ua_recovery_settle(struct m3ua_server *server);
unsigned long m3ua_recovery_tend(struct m3ua_server *server, unsigned long next);
void m3ua_recovery_reconsider(struct tcap_network *network);
void m3ua_recovery_abandon(struct m3ua_server *server);

int m3ua_routing_create(struct tcap_network *network);
void m3ua_routing_retire(struct tcap_network *network);
void m3ua_routing_stop(struct tcap_network *network);
void m3ua_routing_destroy(struct tcap_network *network);

#endif
