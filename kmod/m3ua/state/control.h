/* SPDX-License-Identifier: GPL-2.0 */
/* All M3UA messages but DATA: who handles which, and the simple ones. */
#ifndef TCAP_M3UA_STATE_CONTROL_H
#define TCAP_M3UA_STATE_CONTROL_H

#include "link.h"

/* The most routing contexts, or point codes, in a message that we send. */
#define M3UA_LIST_MAX		64
#define M3UA_CONTROL_MAX	(M3UA_HEADER_SIZE + 96 + 4 * M3UA_LIST_MAX)

/* A message being written; the m3ua_add functions leave out what is not set. */
struct m3ua_draft {
	u8 *pos;
	u8 buf[M3UA_CONTROL_MAX];
};

void m3ua_draft(struct m3ua_draft *draft, enum m3ua_type type);
void m3ua_add_word(struct m3ua_draft *draft, enum m3ua_tag tag, u32 word);
void m3ua_add_echo(struct m3ua_draft *draft, enum m3ua_tag tag, const struct m3ua_msg *msg,
		   enum m3ua_param param);
void m3ua_send_draft(struct m3ua_link *link, struct m3ua_draft *draft);

void m3ua_send_simple(struct m3ua_link *link, enum m3ua_type type);
void m3ua_send_error(struct m3ua_link *link, enum m3ua_error error, const struct m3ua_msg *msg,
		     struct tcap_view offender);
enum m3ua_error m3ua_receive_control(struct m3ua_link *link, const struct m3ua_msg *msg,
				     u8 *wire, u16 stream);

#endif
