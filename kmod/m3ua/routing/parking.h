/* SPDX-License-Identifier: GPL-2.0 */
/* A bounded queue of messages that have no link to leave by. */
#ifndef TCAP_M3UA_ROUTING_PARKING_H
#define TCAP_M3UA_ROUTING_PARKING_H

#include <linux/mutex.h>

#include "m3ua/service.h"

struct m3ua_parked {
	struct list_head node;
	struct m3ua_transfer transfer;	/* sends it on */
	u8 data[];
};

struct m3ua_parking {
	struct mutex lock;		/* all that follows */
	struct list_head messages;
	unsigned int count;
	unsigned int limit;		/* 0 while it is closed */
	unsigned int reserve;		/* the limit for senders that cannot retry */
};

void m3ua_parking_init(struct m3ua_parking *parking);
void m3ua_parking_set_limit(struct m3ua_parking *parking, unsigned int limit, unsigned int reserve);
int m3ua_park(struct m3ua_parking *parking, const struct m3ua_transfer *transfer);
struct m3ua_parked *m3ua_unpark(struct m3ua_parking *parking);
struct m3ua_parked *m3ua_parked_new(const struct m3ua_label *label, struct tcap_view data,
				    bool relayed);
void m3ua_parking_borrow(struct m3ua_parking *parking, struct list_head *messages);
void m3ua_parking_put_first(struct m3ua_parking *parking, struct list_head *messages, int more);
bool m3ua_parking_close_if_empty(struct m3ua_parking *parking, bool *in_use);

#endif
