// SPDX-License-Identifier: GPL-2.0
/* The layout of a pack, and the buffer that a socket keeps for it. */

#include <linux/slab.h>
#include <net/compat.h>

#include "pack.h"

/* With no lock held, for the charge may block. */
bool tcap_pack_open(struct tcap_pack *pack, void **spare)
{
	pack->data = xchg(spare, NULL) ?:
		     kmalloc(TCAP_MSG_MAX, GFP_KERNEL_ACCOUNT | __GFP_NORETRY | __GFP_NOWARN);
	return pack->data;
}

void tcap_pack_close(struct tcap_pack *pack, void **spare)
{
	kfree(xchg(spare, pack->data));
}

/* From the control message of a send of @len octets, which they must add up to. */
int tcap_pack_read_sizes(struct tcap_pack *pack, struct msghdr *msg, size_t len)
{
	struct cmsghdr *cmsg = CMSG_FIRSTHDR(msg);
	unsigned int i;
	size_t size;

	if (!cmsg || !CMSG_OK(msg, cmsg) || cmsg->cmsg_level != SOL_TCAP ||
	    cmsg->cmsg_type != TCAP_PACK || CMSG_NXTHDR(msg, cmsg))
		return -EINVAL;
	size = cmsg->cmsg_len - CMSG_LEN(0);
	if (!size || size % sizeof(*pack->sizes))
		return -EINVAL;
	if (size > sizeof(pack->sizes) || len > TCAP_MSG_MAX)
		return -EMSGSIZE;
	memcpy(pack->sizes, CMSG_DATA(cmsg), size);
	pack->count = size / sizeof(*pack->sizes);
	for (i = 0, pack->len = 0; i < pack->count; i++)
		pack->len += tcap_pack_entry_size(pack->sizes[i]);
	return pack->len == len ? 0 : -EINVAL;
}

/* How many sizes the control buffer of a receive can take. */
unsigned int tcap_pack_room(const struct msghdr *msg)
{
	size_t header = msg->msg_flags & MSG_CMSG_COMPAT ? sizeof(struct compat_cmsghdr) :
							   sizeof(struct cmsghdr);

	if (!msg->msg_control || msg->msg_controllen < header)
		return 0;
	return min_t(size_t, (msg->msg_controllen - header) / sizeof(u16), TCAP_PACK_MAX);
}

/* Copies the oldest events, as far as they fit, and leaves them queued. Under the user's lock. */
void tcap_pack_events(struct tcap_sock *tsk, struct tcap_pack *pack, const struct msghdr *msg,
		      size_t size)
{
	unsigned int count, room = tcap_pack_room(msg);
	struct tc_reading reading = {};
	struct tcap_pack_entry *entry;
	size_t len = 0, end;

	size = min_t(size_t, size, TCAP_MSG_MAX);
	for (count = 0; count < room && tc_event_peek(&tsk->user, reading.event, &reading);
	     count++, len = end) {
		end = len + tcap_pack_entry_size(reading.len);
		if (end > size)
			break;
		entry = pack->data + len;
		if (reading.peer)
			tcap_export_name(tsk, reading.peer, &entry->name);
		else
			entry->name = (struct sockaddr_tcap){};
		*(u64 *)(pack->data + end - sizeof(u64)) = 0;
		memcpy(entry->datagram, reading.msg, reading.len);
		pack->sizes[count] = reading.len;
	}
	pack->count = count;
	pack->len = len;
}
