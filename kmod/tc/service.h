/* SPDX-License-Identifier: GPL-2.0 */
/* The TC service, which the sockets use. */
#ifndef TCAP_TC_SERVICE_H
#define TCAP_TC_SERVICE_H

#include "request.h"

#define TC_DESCRIPTION_MAX	8000

/* Requests. */

void tc_user_init(struct tc_user *user);
int tc_user_equip(struct tc_user *user);
void tc_user_abort_all(struct tc_user *user);
void tc_user_destroy(struct tc_user *user);
int tc_user_extend(struct tc_user *user);
/* @to has room for TC_DESCRIPTION_MAX octets. */
int tc_user_describe(struct tc_user *user, u64 handle, bool next, struct tc_datagram *to);

int tc_request_parse(const struct tc_user *user, const void *datagram, size_t len,
		     struct tc_request *request);
/* Under SRCU. After -EAGAIN, tc_ind_room() says when to try again. */
int tc_request_run(struct tc_user *user, struct tc_request *request);

/* Under the user's lock. */
bool tc_event_peek(struct tc_user *user, const struct tc_event *after, struct tc_reading *reading);
void tc_event_consume(struct tc_user *user);
u32 tc_user_wanted_records(const struct tc_user *user);
unsigned int tc_user_unsettled(const struct tc_user *user);

/* Likewise, and after tc_user_extend(). */
void tc_user_want_records(struct tc_user *user, u32 wanted);
void tc_user_keep_events(struct tc_user *user);
void tc_user_resume(struct tc_user *user);
/* It changes whenever an event is kept. */
unsigned int tc_user_progress(const struct tc_user *user);

/* Reads the links that were left to the user. */
static __always_inline void tc_user_read_links(struct tc_user *user)
{
	int idx = tcap_read_lock(user->network);

	sccp_reader_drain(user->network, &user->reader);
	tcap_read_unlock(user->network, idx);
}

/* With no lock: until the gateways have heard what tc_subsystem_serve() changed. */
static inline void tc_await_withdrawals(struct tcap_network *network)
{
	sccp_await_withdrawals(network);
}

/* That of the link by which a message came; empty if the node sent it itself. */
static inline const char *tc_source_name(const struct sccp_indication *ind)
{
	return sccp_source_name(ind);
}

/* Under config_lock. */

/* The subsystem has gained its first listener that takes new dialogues, or lost its last. */
static inline void tc_subsystem_serve(struct tcap_network *network, u8 ssn, bool served)
{
	sccp_subsystem_serve(network, ssn, served);
}

void tc_user_attach(struct tc_user *user, struct tcap_network *network);
/* Whether its subsystem is allowed for its sake, as it is once attached. */
void tc_user_set_present(struct tc_user *user, bool present);
int tc_user_abort_one(struct tc_user *user, u64 handle);
void tc_subsystem_equip(struct tcap_network *network, u8 ssn);
int tc_layer_create(struct tcap_network *network);
void tc_layer_destroy(struct tcap_network *network);

int tc_memory_init(void);
void tc_memory_exit(void);

/* Indications, which the sockets define. They are given under SRCU. */

/* The user for a Begin or Unidirectional, or NULL. */
struct tc_user *tc_ind_choose_listener(const struct sccp_indication *ind);
/* The user for a notice that belongs to no dialogue, or NULL. */
struct tc_user *tc_ind_find_returned_to(struct tcap_network *network, u8 ssn);
/* To be passed to tc_event_status() of each user. */
void tc_ind_status(struct tcap_network *network, const struct tcap_rec_status *change);
/* The user's queue has ceased to be empty. */
void tc_ind_event(struct tc_user *user);
/* It takes no lock, so it may be given under any. */
void tc_ind_room(struct tcap_network *network);

#endif
