/* SPDX-License-Identifier: GPL-2.0 */
/* Q.921 for SAPI 0 and TEI 0. Only this part knows of libosmocore. */
#ifndef QSIG_DATALINK_H
#define QSIG_DATALINK_H

#include "pinx.h"

#define FRAME_HEADER_MAX	4
#define FRAME_MAX		(FRAME_HEADER_MAX + QSIG_MESSAGE_MAX)

struct datalink;

/* All but the first may call back into the data link. */
struct datalink_user {
	void (*transmit)(struct qsig_link *link, struct tcap_view frame);
	void (*established)(struct qsig_link *link);
	void (*released)(struct qsig_link *link);
	void (*received)(struct qsig_link *link, struct tcap_view message);
};

struct datalink *datalink_new(struct qsig_pinx *pinx, struct qsig_link *link,
			      const struct datalink_user *user, enum qsig_side side);
void datalink_free(struct datalink *datalink);

/* Does nothing unless the data link is idle. */
void datalink_establish(struct datalink *datalink);
/* Becomes idle without a word to the peer or the user. */
void datalink_abandon(struct datalink *datalink);
void datalink_input(struct datalink *datalink, struct tcap_view frame);
/* How many messages have not been sent yet. */
unsigned int datalink_backlog(const struct datalink *datalink);
/* Establishes the data link if need be. Fails if the backlog is full. */
bool datalink_send(struct datalink *datalink, struct tcap_view message);

#endif
