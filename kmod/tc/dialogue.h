/* SPDX-License-Identifier: GPL-2.0 */
/* A dialogue and its transaction. It belongs to one user, and is under its lock. */
#ifndef TCAP_TC_DIALOGUE_H
#define TCAP_TC_DIALOGUE_H

#include "event.h"
#include "ids.h"
#include "invocation.h"
#include "sccp/service.h"
#include "timers.h"
#include "variant.h"

/* A dialogue's ID until a message has carried one. Afterwards that stays, for its events. */
#define TC_NO_ID	U64_MAX

union tc_context {
	s32 number;
	u8 oid[TCAP_OID_MAX];
};

struct tc_dialogue {
	struct tc_entry id;		/* assigned when a message first carries it */
	struct tc_user *owner;		/* NULL until then */
	struct tcap_tid peer_id;
	struct tc_entry handle;		/* in the user's table, or among its spares */
	u64 cookie;
	u64 last_message;
	struct hlist_head events;	/* the unread ones */
	struct sccp_path path;
	union tc_context context;

	u8 state;			/* enum tcap_dialogue_state */
	u8 timer_place;			/* enum tc_timer_place */
	u8 context_form;		/* enum tcap_code_form */
	u8 context_len;
	bool has_portion;		/* its Begin had one */
	union {
		struct {		/* while it is open */
			bool must_stay;		/* the peer withholds permission to release */
			bool peer_must_stay;	/* we have never given it */
		};
		struct tc_verdict verdict;	/* after this node has aborted it */
	};

	union {
		struct {		/* likewise */
			union tc_timer timer;
			struct tc_invocations invocations;
			u32 guard;		/* 0 takes the socket's */
			struct tc_rejects *rejects;
		};
		struct tc_event abort;
	};
};

static inline struct tc_dialogue *tc_dialogue_of(struct tc_entry *handle)
{
	return handle ? container_of(handle, struct tc_dialogue, handle) : NULL;
}

static inline struct tcap_value tc_dialogue_context(const struct tc_dialogue *dialogue)
{
	return (struct tcap_value){
		.oid = dialogue->context.oid,
		.number = dialogue->context.number,
		.form = dialogue->context_form,
		.oid_len = dialogue->context_len,
	};
}

static inline struct tcap_tid tc_dialogue_id(const struct tc_dialogue *dialogue)
{
	return (struct tcap_tid){ dialogue->id.value,
				  dialogue->id.value == TC_NO_ID ? 0 : sizeof(u32) };
}

/* An address without a point code keeps the old one, for the routing label. */
static inline void tc_path_set_local(struct sccp_path *path, const struct sccp_addr *addr)
{
	u32 pc = path->local.pc;

	path->local = *addr;
	sccp_addr_imply_pc(&path->local, pc);
}

static inline struct sccp_addr tc_path_peer(const struct sccp_path *path)
{
	struct sccp_addr peer = path->peer;

	if (path->peer_opc != TCAP_UNSET)
		sccp_addr_imply_pc(&peer, path->peer_opc);
	return peer;
}

static inline bool tc_tolerates_release(struct tcap_network *network)
{
	return tcap_tolerates(network, tcap_settings(network)->loose_permission,
			      TCAP_STAT_tc_loose_permission);
}

bool tc_user_may_open(const struct tc_user *user);
struct tc_dialogue *tc_dialogue_create(struct tc_user *user, u64 handle);
void tc_dialogue_discard(struct tc_user *user, struct tc_dialogue *dialogue);
void tc_dialogue_take_context(struct tc_dialogue *dialogue, const struct tcap_portion *portion);
void tc_dialogue_advance(struct tc_user *user, struct tc_dialogue *dialogue,
			 enum tcap_dialogue_state state);
void tc_dialogue_close(struct tc_user *user, struct tc_dialogue *dialogue);
void tc_dialogue_abort(struct tc_user *user, struct tc_dialogue *dialogue,
		       struct tc_verdict verdict);
void tc_dialogue_forget(struct tc_user *user, struct tc_dialogue *dialogue);

#endif
