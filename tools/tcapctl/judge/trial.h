/* SPDX-License-Identifier: GPL-2.0 */
/* Puts the messages of a capture before a network's rules, in their order. */
#ifndef TCAPCTL_JUDGE_TRIAL_H
#define TCAPCTL_JUDGE_TRIAL_H

#include "node.h"
#include "screen/judge.h"
#include "tcapctl/config/screening.h"
#include "tcapctl/json.h"

#define TRIAL_DIALOGUES	65536	/* a newer one may push an older one out */

/* The context that a transaction ID stands for. Our IDs and the peers' are kept apart. */
struct opened {
	u64 key;
	struct tcap_value context;
	u8 oid[TCAP_OID_MAX];
};

/* Starts zeroed. The caller fills in the first three; a @server overrides the routes. */
struct trial {
	struct node node;
	struct screening screening;
	const char *server;
	struct screen_case c;
	u64 time;
	__s64 spent_until[TCAP_SCREEN_RULES_MAX];
	struct opened opened[TRIAL_DIALOGUES];
};

/* Returns the verdict, or NULL for what the node sent to others or does not screen. */
struct json_object *trial_judge(struct trial *trial, const struct sccp_msg *msg, u32 opc, u32 dpc,
				u64 time);

#endif
