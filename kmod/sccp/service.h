/* SPDX-License-Identifier: GPL-2.0 */
/* The connectionless service, which SCCP gives to TC. All calls are made under SRCU. */
#ifndef TCAP_SCCP_SERVICE_H
#define TCAP_SCCP_SERVICE_H

#include "codec/sccp.h"
#include "codec/tcap.h"
#include "m3ua/service.h"

/* The importance of a message that names none (Q.714 2.6.2). */
#define SCCP_IMPORTANCE_DEFAULT	4
/* The level of a congested socket is the lowest: it bars only what is least important. */
#define SCCP_OWN_CONGESTION	1
#define SCCP_SSNS		256

/**
 * struct sccp_path - the two ends of an exchange
 * @local: the calling address
 * @peer: the called address
 * @peer_opc: where the peer's message came from; TCAP_UNSET before it has sent one
 * @sls: keeps the messages in order
 * @priority: MTP's, which an answer inherits
 */
struct sccp_path {
	struct sccp_addr local;
	struct sccp_addr peer;
	u32 peer_opc;
	u8 sls;
	u8 priority;
};

/**
 * struct sccp_request - N-UNITDATA request
 * @data: the user's message
 * @batch: see struct m3ua_transfer
 * @flags: those of enum tcap_msg_flags that concern SCCP
 * @importance: with TCAP_F_IMPORTANCE
 * @optional: it starts something new, so congestion may refuse it
 * @no_retry: see struct m3ua_transfer
 */
struct sccp_request {
	struct tcap_view data;
	struct tcap_batch *batch;
	u32 flags;
	u8 importance;
	bool optional;
	bool no_retry;
};

/* N-UNITDATA or N-NOTICE indication. */
struct sccp_indication {
	struct tcap_network *network;
	struct m3ua_transport *source;	/* NULL if the node sent it itself */
	struct tcap_batch *batch;	/* for what it causes to be sent; or NULL */
	const char *application;	/* that a rule steers it to; or NULL */
	struct m3ua_label label;
	struct sccp_msg msg;
};

/* Requests. */

/* After -EAGAIN, sccp_ind_room() says when to try again. A sound trial gives -ECANCELED. */
int sccp_send(struct tcap_network *network, const struct sccp_path *path,
	      const struct sccp_request *request);
void sccp_answer_path(const struct sccp_indication *ind, struct sccp_path *path);
void sccp_report_congestion(const struct sccp_indication *ind);
bool sccp_subsystem_is_bound(const struct tcap_network *network, u8 ssn);

static inline void sccp_flush(struct tcap_network *network, struct tcap_batch *batch)
{
	m3ua_flush_batch(network, batch);
}

/* That of the link, or "" if the node sent the message itself. */
static inline const char *sccp_source_name(const struct sccp_indication *ind)
{
	return ind->source ? m3ua_source_name(ind->source) : "";
}

/* Likewise that of the server, padded with NULs. */
static inline const char *sccp_source_server(const struct sccp_indication *ind)
{
	static const char none[TCAP_NAME_SIZE];

	return ind->source ? m3ua_source_server(ind->source) : none;
}

static inline u8 sccp_sls_mask(struct sccp_format format)
{
	return format.ansi ? 0xff : 0x0f;
}

/* Whatever comes the way that @ind came may be left to @reader. */
static inline void sccp_reader_offer(const struct sccp_indication *ind, struct tcap_reader *reader)
{
	if (likely(ind->source))
		m3ua_reader_offer(ind->source, reader);
}

static inline void sccp_reader_drain(struct tcap_network *network, struct tcap_reader *reader)
{
	m3ua_reader_drain(network, reader);
}

static inline void sccp_reader_withdraw(struct tcap_network *network, struct tcap_reader *reader)
{
	m3ua_reader_withdraw(network, reader);
}

/* With no lock. */
static inline void sccp_await_withdrawals(struct tcap_network *network)
{
	m3ua_await_withdrawals(network);
}

/* Under config_lock instead. */
static inline void sccp_subsystem_serve(struct tcap_network *network, u8 ssn, bool served)
{
	m3ua_subsystem_serve(network, ssn, served);
}

void sccp_subsystem_equip(struct tcap_network *network, u8 ssn);
void sccp_subsystem_count(struct tcap_network *network, u8 ssn, int sockets);
int sccp_layer_create(struct tcap_network *network);
void sccp_layer_destroy(struct tcap_network *network);

/* Indications, which TC defines. */

/* Returns false if the message is for no dialogue, and its SSN has no socket. */
bool sccp_ind_unitdata(const struct sccp_indication *ind);
void sccp_ind_notice(const struct sccp_indication *ind);
/* Screening has refused it. Returns whether that has ended a dialogue, with an @abort or not. */
bool sccp_ind_refused(const struct sccp_indication *ind, bool abort);
/* Returns whether there is such a dialogue. An OID goes to @oid. */
bool sccp_ind_find_context(struct tcap_network *network, struct tcap_tid id,
			   struct tcap_value *context, u8 oid[TCAP_OID_MAX]);
/* N-STATE and N-PCSTATE. */
void sccp_ind_status(struct tcap_network *network, const struct tcap_rec_status *change);
/* It takes no lock, so it may be given under any. */
void sccp_ind_room(struct tcap_network *network);

#endif
