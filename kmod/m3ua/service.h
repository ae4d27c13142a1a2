/* SPDX-License-Identifier: GPL-2.0 */
/* The MTP service, which M3UA gives to SCCP. All calls are made under SRCU. */
#ifndef TCAP_M3UA_SERVICE_H
#define TCAP_M3UA_SERVICE_H

#include "codec/m3ua.h"
#include "core/caller.h"
#include "core/network.h"

/* Where a message came from; NULL if the node sent it to itself. */
struct m3ua_transport;

/**
 * struct m3ua_transfer - messages that leave together or not at all
 * @label: their routing label
 * @count: how many there are
 * @size: no message is larger
 * @write: writes message @i straight into a queue, and returns its size
 * @batch: more will follow, so hold these back for bundling; or NULL
 * @no_retry: the sender cannot wait, so a full link may use its reserve
 * @relayed: comes back with m3ua_ind_undelivered()
 * @importance: refuse them if the destination's congestion is above this
 */
struct m3ua_transfer {
	struct m3ua_label label;
	unsigned int count;
	unsigned int size;
	unsigned int (*write)(const struct m3ua_transfer *transfer, unsigned int i, u8 *to);
	struct tcap_batch *batch;
	bool no_retry;
	bool relayed;
	u8 importance;
};

/* No congestion refuses a transfer of this importance. */
#define M3UA_IMPORTANCE_TOP	8

/* Requests. */

/* After -EAGAIN, m3ua_ind_room() says when to try again. */
int m3ua_send(struct tcap_network *network, const struct m3ua_transfer *transfer);
void m3ua_flush_batch(struct tcap_network *network, struct tcap_batch *batch);
bool m3ua_is_reachable(struct tcap_network *network, u32 opc, u32 dpc);
bool m3ua_next_concerned(struct tcap_network *network, unsigned long *cursor, u32 last, u32 *pc);

const char *m3ua_source_name(const struct m3ua_transport *source);
/* That of the server whose DATA is being indicated, padded with NULs. */
const char *m3ua_source_server(const struct m3ua_transport *source);
void m3ua_reader_offer(struct m3ua_transport *source, struct tcap_reader *reader);
void m3ua_reader_decline(struct m3ua_transport *source);
void m3ua_reader_drain(struct tcap_network *network, struct tcap_reader *reader);
void m3ua_reader_withdraw(struct tcap_network *network, struct tcap_reader *reader);

/* With no lock: waits until gateways have stopped sending what nobody listens for. */
void m3ua_await_withdrawals(struct tcap_network *network);

/* Under config_lock instead. */
void m3ua_subsystem_serve(struct tcap_network *network, u8 ssn, bool served);
int m3ua_layer_create(struct tcap_network *network);
void m3ua_layer_stop(struct tcap_network *network, bool hurry);
void m3ua_layer_destroy(struct tcap_network *network);

/* Indications, which SCCP defines. */

/* MTP-TRANSFER. What it causes to be sent may join @batch, which the caller flushes. */
void m3ua_ind_transfer(struct tcap_network *network, struct m3ua_transport *source,
		       struct tcap_batch *batch, const struct m3ua_label *label,
		       struct tcap_view wire);
/* MTP-PAUSE, MTP-RESUME and MTP-STATUS. */
void m3ua_ind_destination(struct tcap_network *network, struct tcap_rec_status *change);
void m3ua_ind_user_unavailable(struct tcap_network *network, u32 pc);
/* A server is back after a gap, in which reports may have been missed. */
void m3ua_ind_recovered(struct tcap_network *network);
/* A message that was accepted has been counted as lost, though it may have arrived. */
void m3ua_ind_undelivered(struct tcap_network *network, const struct m3ua_label *label,
			  struct tcap_view wire, bool relayed);
/* It takes no lock, so it may be given under any. */
void m3ua_ind_room(struct tcap_network *network);

#endif
