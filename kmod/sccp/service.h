/* SPDX-License-Identifier: GPL-2.0 */
/* What SCCP offers to TC above it, and to M3UA below. */
#ifndef TCAP_SCCP_SERVICE_H
#define TCAP_SCCP_SERVICE_H

#include "codec/sccp.h"
#include "m3ua/mtp.h"

/* The importance of a message that names none (Q.714 2.6.2). */
#define SCCP_IMPORTANCE_DEFAULT	4

/**
 * struct sccp_path - the two ends of an exchange
 * @local: the calling address
 * @peer: the called address
 * @peer_opc: where the peer's message came from; TCAP_UNSET before it has sent one
 * @sls: keeps the messages in order
 */
struct sccp_path {
	struct sccp_addr local;
	struct sccp_addr peer;
	u32 peer_opc;
	u8 sls;
};

/**
 * struct sccp_request - N-UNITDATA request
 * @data: the user's message
 * @batch: see struct m3ua_transfer
 * @flags: TCAP_F_RETURN, TCAP_F_SEQUENCE and TCAP_F_IMPORTANCE
 * @importance: with TCAP_F_IMPORTANCE
 * @optional: it starts something new, so congestion may refuse it
 * @no_retry: see struct m3ua_transfer
 */
struct sccp_request {
	struct tcap_view data;
	struct m3ua_batch *batch;
	u32 flags;
	u8 importance;
	bool optional;
	bool no_retry;
};

/* N-UNITDATA or N-NOTICE indication. @link is NULL if the node sent it itself. */
struct sccp_indication {
	struct tcap_network *network;
	struct m3ua_link *link;
	struct m3ua_label label;
	struct sccp_msg msg;
};

int sccp_send(struct tcap_network *network, const struct sccp_path *path,
	      const struct sccp_request *request);
void sccp_answer_path(const struct sccp_indication *ind, struct sccp_path *path);
void sccp_report_congestion(const struct sccp_indication *ind);
void sccp_subsystem_changed(struct tcap_network *network, u8 ssn, bool allowed);

void sccp_receive(struct tcap_network *network, struct m3ua_link *link,
		  const struct m3ua_label *label, struct tcap_view wire);
void sccp_destination_changed(struct tcap_network *network,
			      const struct tcap_rec_status *change);
void sccp_user_part_unavailable(struct tcap_network *network, u32 pc);

int sccp_layer_create(struct tcap_network *network);
void sccp_layer_destroy(struct tcap_network *network);

#endif
