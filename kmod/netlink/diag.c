// SPDX-License-Identifier: GPL-2.0
/* Listing sockets and dialogues, and aborting a dialogue. */

#include "objects.h"
#include "socket/sock.h"
#include "socket/table.h"

const struct nla_policy tcap_dialogue_policy[] = {
	[TCAP_A_DIALOGUE_NETWORK]	= TCAP_NL_NAME,
	[TCAP_A_DIALOGUE_SOCKET]	= TCAP_NL_U32,
	[TCAP_A_DIALOGUE_HANDLE]	= { .type = NLA_U64 },
	[TCAP_A_DIALOGUE_MAX]		= {},
};

int tcap_nl_dialogue_del(struct genl_info *info)
{
	const struct nlattr *socket = info->attrs[TCAP_A_DIALOGUE_SOCKET];
	const struct nlattr *handle = info->attrs[TCAP_A_DIALOGUE_HANDLE];
	const struct tcap_network *network;
	struct tcap_sock *tsk;

	if (!socket || !handle)
		return tcap_nl_refuse(info, NULL, -EINVAL, "socket or handle is missing");
	list_for_each_entry(network, &tcap_net(genl_info_net(info))->networks, node) {
		list_for_each_entry(tsk, &network->sockets->sockets, node) {
			if (tsk->user.id != nla_get_u32(socket))
				continue;
			if (tc_user_abort_one(&tsk->user, nla_get_u64(handle)))
				return tcap_nl_refuse(info, handle, -ENOENT,
						      "handle names no open dialogue");
			return 0;
		}
	}
	return tcap_nl_refuse(info, socket, -ENOENT, "socket does not exist");
}

static int tcap_put_addr(struct sk_buff *skb, int type, const struct sccp_addr *addr)
{
	struct tcap_addr exported;

	sccp_export_addr(addr, &exported);
	return nla_put(skb, type, sizeof(exported), &exported);
}

static int tcap_put_socket(struct tcap_dump *dump, struct tcap_sock *tsk)
{
	struct user_namespace *ns = sk_user_ns(NETLINK_CB(dump->cb->skb).sk);
	const struct tc_user *user = &tsk->user;
	struct sk_buff *skb = dump->skb;

	return nla_put_string(skb, TCAP_A_SOCKET_NETWORK, user->network->name) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_ID, user->id) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_INODE, sock_i_ino(&tsk->sk)) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_UID, from_kuid_munged(ns, sk_uid(&tsk->sk))) ?:
	       tcap_put_addr(skb, TCAP_A_SOCKET_ADDR, &user->local) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_LISTENING, user->listening) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_CONGESTED, user->congested) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_DIALOGUES, user->dialogues) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_QUEUED, min_t(u64, user->queued, U32_MAX)) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_RCVBUF, tc_user_rcvbuf(user)) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_UNSETTLED, tc_user_unsettled(user)) ?:
	       nla_put_u32(skb, TCAP_A_SOCKET_AWAY, tsk->away) ?:
	       nla_put_string(skb, TCAP_A_SOCKET_APPLICATION, tsk->application);
}

static int tcap_dump_socket(struct tcap_dump *dump, struct tcap_sock *tsk)
{
	void *header = tcap_dump_start(dump, TCAP_CMD_SOCKET_GET);
	int err;

	mutex_lock(&tsk->user.lock);
	err = !header || tcap_put_socket(dump, tsk);
	mutex_unlock(&tsk->user.lock);
	return tcap_dump_end(dump, header, err);
}

static int tcap_put_invocations(struct sk_buff *skb, struct tc_dialogue *dialogue, u64 now)
{
	const struct tc_invocation *invocation = tc_invocation_list(&dialogue->invocations);
	struct nlattr *nest;
	unsigned int left;

	for (left = dialogue->invocations.count; left; left--, invocation++) {
		if (tc_invocation_has_lapsed(invocation, now))
			continue;
		nest = nla_nest_start(skb, TCAP_A_DIALOGUE_INVOCATION);
		if (!nest || nla_put_s32(skb, TCAP_A_INVOCATION_ID, invocation->id) ||
		    nla_put_u32(skb, TCAP_A_INVOCATION_CLASS, invocation->op_class) ||
		    nla_put_u32(skb, TCAP_A_INVOCATION_STATE, invocation->state) ||
		    nla_put_u32(skb, TCAP_A_INVOCATION_REMAINING,
				tc_invocation_remaining_ms(invocation, now)))
			return -EMSGSIZE;
		nla_nest_end(skb, nest);
	}
	return 0;
}

static int tcap_put_ids_and_context(struct sk_buff *skb, const struct tc_dialogue *dialogue)
{
	const union tc_context *context = &dialogue->context;
	u8 peer_id[sizeof(u32)], len = dialogue->peer_id.len;

	tcap_put_be32(peer_id, dialogue->peer_id.value);
	if ((dialogue->owner &&
	     nla_put_u32(skb, TCAP_A_DIALOGUE_LOCAL_TID, dialogue->id.value)) ||
	    (len && nla_put(skb, TCAP_A_DIALOGUE_PEER_TID, len, peer_id + sizeof(peer_id) - len)))
		return -EMSGSIZE;
	if (dialogue->context_form == TCAP_CODE_OID)
		return nla_put(skb, TCAP_A_DIALOGUE_CONTEXT_OID, dialogue->context_len,
			       context->oid);
	if (dialogue->context_form == TCAP_CODE_INTEGER)
		return nla_put_s32(skb, TCAP_A_DIALOGUE_CONTEXT_INTEGER, context->number);
	return 0;
}

static int tcap_put_dialogue(struct sk_buff *skb, const struct tc_user *user,
			     struct tc_dialogue *dialogue)
{
	struct sccp_addr peer = tc_path_peer(&dialogue->path);
	u64 now = get_jiffies_64();

	return nla_put_string(skb, TCAP_A_DIALOGUE_NETWORK, user->network->name) ?:
	       nla_put_u32(skb, TCAP_A_DIALOGUE_SOCKET, user->id) ?:
	       nla_put_u64_64bit(skb, TCAP_A_DIALOGUE_HANDLE, dialogue->handle.value,
				 TCAP_A_DIALOGUE_PAD) ?:
	       nla_put_u32(skb, TCAP_A_DIALOGUE_STATE, dialogue->state) ?:
	       tcap_put_ids_and_context(skb, dialogue) ?:
	       tcap_put_addr(skb, TCAP_A_DIALOGUE_LOCAL_ADDR, &dialogue->path.local) ?:
	       tcap_put_addr(skb, TCAP_A_DIALOGUE_PEER_ADDR, &peer) ?:
	       nla_put_u32(skb, TCAP_A_DIALOGUE_IDLE,
			   min_t(u64, jiffies64_to_msecs(now - dialogue->last_message), U32_MAX)) ?:
	       tcap_put_invocations(skb, dialogue, now) ?:
	       nla_put_u32(skb, TCAP_A_DIALOGUE_REJECTS,
			   dialogue->rejects ? dialogue->rejects->count : 0);
}

/* The socket's traffic goes on between any two. */
static int tcap_dump_dialogues(struct tcap_dump *dump, struct tcap_sock *tsk)
{
	struct tc_user *user = &tsk->user;
	u64 *rank = &dump->cursor->inner;
	struct tc_dialogue *dialogue;
	void *header;
	int err = 0;

	do {
		mutex_lock(&user->lock);
		dialogue = tc_dialogue_of(tc_table_from(&user->handles, rank));
		if (dialogue) {
			header = tcap_dump_start(dump, TCAP_CMD_DIALOGUE_GET);
			err = !header || tcap_put_dialogue(dump->skb, user, dialogue);
			err = tcap_dump_end(dump, header, err);
		}
		mutex_unlock(&user->lock);
		cond_resched();
	} while (dialogue && !err && ++*rank);
	return err;
}

/* Those of other users are only for an administrator: a transaction ID is a secret. */
static int tcap_dump_sockets(struct tcap_dump *dump, struct tcap_network *network,
			     int (*dump_one)(struct tcap_dump *dump, struct tcap_sock *tsk))
{
	bool sees_all = netlink_capable(dump->cb->skb, CAP_NET_ADMIN);
	struct tcap_cursor *cursor = dump->cursor;
	struct tcap_sock *tsk;
	int err;

	list_for_each_entry(tsk, &network->sockets->sockets, node) {
		if (tsk->user.id < cursor->index ||
		    (!sees_all && !uid_eq(sk_uid(&tsk->sk), current_euid())))
			continue;
		if (tsk->user.id != cursor->index)
			cursor->inner = 0;
		cursor->index = tsk->user.id;
		err = dump_one(dump, tsk);
		if (err)
			return err;
	}
	return 0;
}

int tcap_nl_socket_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	return tcap_dump_sockets(dump, network, tcap_dump_socket);
}

int tcap_nl_dialogue_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	return tcap_dump_sockets(dump, network, tcap_dump_dialogues);
}
