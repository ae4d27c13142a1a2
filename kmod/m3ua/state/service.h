/* SPDX-License-Identifier: GPL-2.0 */
/* What the ASP and AS state machines give to routing: servers that carry DATA. */
#ifndef TCAP_M3UA_STATE_SERVICE_H
#define TCAP_M3UA_STATE_SERVICE_H

#include "as.h"

/* The tag of a message: the slot of its server, and whether it was relayed. */
#define M3UA_TAG_RELAYED	BIT(16)

/* Requests, under config_lock. */

struct m3ua_link *m3ua_link_create(struct tcap_network *network, const char *name,
				   const struct m3ua_link_settings *settings);
int m3ua_link_change(struct m3ua_link *link, const struct m3ua_link_settings *settings);
void m3ua_link_destroy(struct m3ua_link *link);
void m3ua_link_stop(struct m3ua_link *link, bool hurry);
void m3ua_link_await_end(struct m3ua_link *link);
void m3ua_link_retire(struct m3ua_link *link, struct list_head *members);
void m3ua_link_free(struct m3ua_link *link);

int m3ua_as_init(struct m3ua_as *as, struct tcap_network *network, const char *name);
int m3ua_as_change(struct m3ua_as *as, const struct m3ua_as_settings *settings,
		   struct m3ua_link * const *links, unsigned int count);
void m3ua_as_retire(struct m3ua_as *as, struct list_head *members);
void m3ua_as_finish(struct m3ua_as *as);
void m3ua_members_free(struct list_head *members);

/* Requests, under SRCU. */

int m3ua_as_send(struct m3ua_as *as, const struct m3ua_transfer *transfer, unsigned int share);
void m3ua_member_send_ssnm(const struct m3ua_member *member, enum m3ua_type type, u32 affected,
			   u32 user_cause);
bool m3ua_member_has_appearance(const struct m3ua_member *member, const struct m3ua_msg *msg);
bool m3ua_member_is_named(const struct m3ua_member *member, const struct m3ua_msg *msg);
bool m3ua_link_knows_contexts(struct m3ua_link *link, const struct m3ua_msg *msg);

/* Indications, which routing defines. All but the first come with the layer's lock held. */

void m3ua_state_ind_data(struct m3ua_link *link, const struct m3ua_msg *msg);
enum m3ua_error m3ua_state_ind_ssnm(struct m3ua_link *link, const struct m3ua_msg *msg);
/* The server has entered another state from @before. */
void m3ua_state_ind_server(struct m3ua_as *as, enum tcap_as_state before);
/* An active server has gained a link, or lost one. */
void m3ua_state_ind_links(struct m3ua_as *as);
/* A list of struct m3ua_returned, which is only lent. */
void m3ua_state_ind_returned(struct tcap_network *network, const struct list_head *returned);

#endif
