/* SPDX-License-Identifier: GPL-2.0 */
/* Tracepoints for every message, state change and drop. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM tcap

#if !defined(TCAP_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define TCAP_TRACE_H

#include <linux/tracepoint.h>
#include <net/net_namespace.h>

#include "codec/sccp.h"
#include "codec/tcap.h"
#include "network.h"

#define TCAP_TRACE_ORIGIN \
	__field(u32, netns) __array(char, network, TCAP_NAME_SIZE)

#define TCAP_TRACE_SET_ORIGIN(from) do {				\
	const struct tcap_network *origin = (from);			\
									\
	__entry->netns = origin->net->ns.inum;				\
	memcpy(__entry->network, origin->name, TCAP_NAME_SIZE);		\
} while (0)

#define TCAP_TRACE_DIALOGUE_STATES \
	{ 0, "idle" }, { 1, "init-sent" }, { 2, "init-received" }, { 3, "active" }

/* The socket and the handle are 0 for a message that belongs to no dialogue. */
TRACE_EVENT(tcap_message,
	    TP_PROTO(const struct tcap_network *network, bool tx, u32 socket, u64 handle,
		     const struct tcap_pdu *pdu, const struct sccp_addr *local,
		     const struct sccp_addr *peer, u32 peer_pc, u32 len),
	    TP_ARGS(network, tx, socket, handle, pdu, local, peer, peer_pc, len),
	    TP_STRUCT__entry(TCAP_TRACE_ORIGIN
			     __field(u64, handle)
			     __field(u32, socket)
			     __field(u32, local_tid)
			     __field(u32, peer_tid)
			     __field(u32, peer_pc)
			     __field(u32, len)
			     __field(u8, tx)
			     __field(u8, type)
			     __field(u8, local_ssn)
			     __field(u8, peer_ssn)
			     __array(char, local_digits, TCAP_DIGITS_MAX + 1)
			     __array(char, peer_digits, TCAP_DIGITS_MAX + 1)),
	    TP_fast_assign(TCAP_TRACE_SET_ORIGIN(network);
			   __entry->handle = handle;
			   __entry->socket = socket;
			   __entry->local_tid = tx ? pdu->otid.value : pdu->dtid.value;
			   __entry->peer_tid = tx ? pdu->dtid.value : pdu->otid.value;
			   __entry->peer_pc = peer->flags & TCAP_ADDR_PC ? peer->pc : peer_pc;
			   __entry->len = len;
			   __entry->tx = tx;
			   __entry->type = pdu->type;
			   __entry->local_ssn = local->ssn;
			   __entry->peer_ssn = peer->ssn;
			   memset(__entry->local_digits, 0, TCAP_DIGITS_MAX + 1);
			   memset(__entry->peer_digits, 0, TCAP_DIGITS_MAX + 1);
			   sccp_unpack_digits(local->digits, local->digit_count,
					      __entry->local_digits);
			   sccp_unpack_digits(peer->digits, peer->digit_count,
					      __entry->peer_digits);),
	    TP_printk("netns=%u network=%s dir=%s type=%s socket=%u handle=%llu local_tid=%08x peer_tid=%08x local_ssn=%u local_digits=%s peer_pc=%d peer_ssn=%u peer_digits=%s len=%u",
		      __entry->netns, __entry->network, __entry->tx ? "tx" : "rx",
		      __print_symbolic(__entry->type, { 0, "unknown" }, { 1, "uni" },
				       { 2, "begin" }, { 3, "continue" }, { 4, "end" },
				       { 5, "abort" }),
		      __entry->socket, __entry->handle, __entry->local_tid,
		      __entry->peer_tid, __entry->local_ssn, __entry->local_digits,
		      __entry->peer_pc, __entry->peer_ssn, __entry->peer_digits,
		      __entry->len));

TRACE_EVENT(tcap_dialogue,
	    TP_PROTO(const struct tcap_network *network, u32 socket, u64 handle, u8 old, u8 new),
	    TP_ARGS(network, socket, handle, old, new),
	    TP_STRUCT__entry(TCAP_TRACE_ORIGIN
			     __field(u64, handle)
			     __field(u32, socket)
			     __field(u8, old)
			     __field(u8, new)),
	    TP_fast_assign(TCAP_TRACE_SET_ORIGIN(network);
			   __entry->handle = handle;
			   __entry->socket = socket;
			   __entry->old = old;
			   __entry->new = new;),
	    TP_printk("netns=%u network=%s socket=%u handle=%llu old=%s new=%s",
		      __entry->netns, __entry->network, __entry->socket, __entry->handle,
		      __print_symbolic(__entry->old, TCAP_TRACE_DIALOGUE_STATES),
		      __print_symbolic(__entry->new, TCAP_TRACE_DIALOGUE_STATES)));

TRACE_EVENT(tcap_invocation,
	    TP_PROTO(const struct tcap_network *network, u32 socket, u64 handle, s16 id, u8 state),
	    TP_ARGS(network, socket, handle, id, state),
	    TP_STRUCT__entry(TCAP_TRACE_ORIGIN
			     __field(u64, handle)
			     __field(u32, socket)
			     __field(s16, id)
			     __field(u8, state)),
	    TP_fast_assign(TCAP_TRACE_SET_ORIGIN(network);
			   __entry->handle = handle;
			   __entry->socket = socket;
			   __entry->id = id;
			   __entry->state = state;),
	    TP_printk("netns=%u network=%s socket=%u handle=%llu id=%d state=%s",
		      __entry->netns, __entry->network, __entry->socket, __entry->handle,
		      __entry->id,
		      __print_symbolic(__entry->state, { 0, "idle" }, { 1, "sent" },
				       { 2, "wait-reject" })));

TRACE_EVENT(tcap_m3ua,
	    TP_PROTO(const struct tcap_network *network, const char *link, bool tx, u16 type,
		     u16 stream, u32 len),
	    TP_ARGS(network, link, tx, type, stream, len),
	    TP_STRUCT__entry(TCAP_TRACE_ORIGIN
			     __array(char, link, TCAP_NAME_SIZE)
			     __field(u32, len)
			     __field(u16, type)
			     __field(u16, stream)
			     __field(u8, tx)),
	    TP_fast_assign(TCAP_TRACE_SET_ORIGIN(network);
			   memcpy(__entry->link, link, TCAP_NAME_SIZE);
			   __entry->len = len;
			   __entry->type = type;
			   __entry->stream = stream;
			   __entry->tx = tx;),
	    TP_printk("netns=%u network=%s link=%s dir=%s class=%u type=%u stream=%u len=%u",
		      __entry->netns, __entry->network, __entry->link,
		      __entry->tx ? "tx" : "rx", __entry->type >> 8, __entry->type & 0xff,
		      __entry->stream, __entry->len));

DECLARE_EVENT_CLASS(tcap_state,
		    TP_PROTO(const struct tcap_network *network, const char *name, u8 state),
		    TP_ARGS(network, name, state),
		    TP_STRUCT__entry(TCAP_TRACE_ORIGIN
				     __array(char, name, TCAP_NAME_SIZE)
				     __field(u8, state)),
		    TP_fast_assign(TCAP_TRACE_SET_ORIGIN(network);
				   memcpy(__entry->name, name, TCAP_NAME_SIZE);
				   __entry->state = state;),
		    TP_printk("netns=%u network=%s link=%s state=%s",
			      __entry->netns, __entry->network, __entry->name,
			      __print_symbolic(__entry->state, { 0, "closed" },
					       { 1, "connecting" }, { 2, "listening" },
					       { 3, "asp-down" }, { 4, "inactive" },
					       { 5, "active" })));

DEFINE_EVENT(tcap_state, tcap_link,
	     TP_PROTO(const struct tcap_network *network, const char *name, u8 state),
	     TP_ARGS(network, name, state));

DEFINE_EVENT_PRINT(tcap_state, tcap_as,
		   TP_PROTO(const struct tcap_network *network, const char *name, u8 state),
		   TP_ARGS(network, name, state),
		   TP_printk("netns=%u network=%s as=%s state=%s",
			     __entry->netns, __entry->network, __entry->name,
			     __print_symbolic(__entry->state, { 0, "down" }, { 1, "inactive" },
					      { 2, "pending" }, { 3, "active" })));

/* A message that was refused, or that a rule counts. Rule 0 drops what is unjudged. */
TRACE_EVENT(tcap_screen,
	    TP_PROTO(const struct tcap_network *network, u32 rule, u8 action, bool unjudged,
		     const char *server, u32 opc, const struct sccp_msg *msg, u8 ssn, u8 type,
		     const struct tcap_value *operation),
	    TP_ARGS(network, rule, action, unjudged, server, opc, msg, ssn, type, operation),
	    TP_STRUCT__entry(TCAP_TRACE_ORIGIN
			     __array(char, server, TCAP_NAME_SIZE)
			     __field(u32, rule)
			     __field(u32, opc)
			     __field(u32, len)
			     __field(s32, code)
			     __field(u8, form)
			     __field(u8, action)
			     __field(u8, unjudged)
			     __field(u8, type)
			     __field(u8, local_ssn)
			     __field(u8, peer_ssn)
			     __array(char, local_digits, TCAP_DIGITS_MAX + 1)
			     __array(char, peer_digits, TCAP_DIGITS_MAX + 1)),
	    TP_fast_assign(TCAP_TRACE_SET_ORIGIN(network);
			   memcpy(__entry->server, server, TCAP_NAME_SIZE);
			   __entry->rule = rule;
			   __entry->opc = opc;
			   __entry->len = msg->data.len;
			   __entry->code = operation->number;
			   __entry->form = operation->form;
			   __entry->action = action;
			   __entry->unjudged = unjudged;
			   __entry->type = sccp_is_returned(msg->type) ? 6 : type;
			   __entry->local_ssn = ssn;
			   __entry->peer_ssn = msg->calling.ssn;
			   memset(__entry->local_digits, 0, TCAP_DIGITS_MAX + 1);
			   memset(__entry->peer_digits, 0, TCAP_DIGITS_MAX + 1);
			   sccp_unpack_digits(msg->called.digits, msg->called.digit_count,
					      __entry->local_digits);
			   sccp_unpack_digits(msg->calling.digits, msg->calling.digit_count,
					      __entry->peer_digits);),
	    TP_printk("netns=%u network=%s rule=%u action=%s unjudged=%u as=%s type=%s form=%s code=%d local_ssn=%u local_digits=%s peer_pc=%u peer_ssn=%u peer_digits=%s len=%u",
		      __entry->netns, __entry->network, __entry->rule,
		      __print_symbolic(__entry->action, { 1, "drop" }, { 2, "abort" },
				       { 3, "return" }, { 4, "limit" }, { 5, "count" }),
		      __entry->unjudged, __entry->server,
		      __print_symbolic(__entry->type, { 0, "unknown" }, { 1, "uni" },
				       { 2, "begin" }, { 3, "continue" }, { 4, "end" },
				       { 5, "abort" }, { 6, "returned" }),
		      __print_symbolic(__entry->form, { 0, "none" }, { 1, "local" },
				       { 2, "global" }, { 3, "national" }, { 4, "private" }),
		      __entry->code, __entry->local_ssn, __entry->local_digits, __entry->opc,
		      __entry->peer_ssn, __entry->peer_digits, __entry->len));

TRACE_EVENT(tcap_drop,
	    TP_PROTO(const struct tcap_network *network, enum tcap_counter reason),
	    TP_ARGS(network, reason),
	    TP_STRUCT__entry(TCAP_TRACE_ORIGIN
			     __array(char, reason, 32)),
	    TP_fast_assign(TCAP_TRACE_SET_ORIGIN(network);
			   strscpy_pad(__entry->reason, tcap_counter_names[reason], 32);),
	    TP_printk("netns=%u network=%s reason=%s",
		      __entry->netns, __entry->network, __entry->reason));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH core
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
