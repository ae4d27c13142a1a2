/* SPDX-License-Identifier: GPL-2.0 */
/* Putting segmented messages together. */
#ifndef TCAP_SCCP_REASSEMBLY_H
#define TCAP_SCCP_REASSEMBLY_H

#include <linux/hashtable.h>
#include <linux/siphash.h>

#include "service.h"

struct sccp_partial {
	struct hlist_node hash_node;
	struct list_head age_node;
	unsigned long deadline;
	struct sccp_indication first;	/* its data is the start of @data */
	char server[TCAP_NAME_SIZE];	/* that the first came from */
	u8 remaining;
	unsigned int len;
	unsigned int capacity;
	u8 data[];
};

struct sccp_reassembly {
	struct tcap_network *network;
	siphash_key_t key;
	struct delayed_work expiry;
	struct mutex lock;		/* all that follows */
	struct list_head by_age;
	unsigned int count;
	DECLARE_HASHTABLE(by_key, 10);
};

struct sccp_partial *sccp_reassemble(struct sccp_reassembly *reassembly,
				     const struct sccp_indication *ind, bool by_server);
void sccp_reassembly_init(struct sccp_reassembly *reassembly, struct tcap_network *network);
void sccp_reassembly_destroy(struct sccp_reassembly *reassembly);

#endif
