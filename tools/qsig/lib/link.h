/* SPDX-License-Identifier: GPL-2.0 */
/* A link to another PINX: its descriptor, channels and calls. */
#ifndef QSIG_LINK_H
#define QSIG_LINK_H

#include "message.h"
#include "pinx.h"

/* A RESTART of ours that is not acknowledged yet, while @t316 runs. */
struct restart {
	struct timer t316;
	unsigned int channel;
	bool repeated;
};

struct qsig_link {
	struct qsig_pinx *pinx;
	struct qsig_link_config config;
	struct datalink *datalink;
	int fd;
	bool is_socket;
	bool up;
	struct timer retry;
	struct restart restart;
	struct call_list calls;
	unsigned int call_count;
	u16 last_reference;
};

void link_free(struct qsig_link *link);
void link_report(struct qsig_link *link, enum qsig_event_type type, unsigned int value);

bool link_is_congested(const struct qsig_link *link);
void link_send_encoded(struct qsig_link *link, const struct encoded *encoded);
void link_send(struct qsig_link *link, struct reference reference, const struct message *message);
void link_send_status(struct qsig_link *link, struct reference reference, unsigned int state,
		      struct field cause);
void link_refuse(struct qsig_link *link, struct reference reference, struct field cause);

u32 link_free_channels(const struct qsig_link *link);
/* One of @channels, from this side's end of the range; 0 if there is none. */
unsigned int link_pick_channel(const struct qsig_link *link, u32 channels);

#endif
