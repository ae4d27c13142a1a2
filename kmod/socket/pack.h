/* SPDX-License-Identifier: GPL-2.0 */
/* Several datagrams in one call, which copies them all at once; see TCAP_PACK. */
#ifndef TCAP_SOCKET_PACK_H
#define TCAP_SOCKET_PACK_H

#include "sock.h"

struct tcap_pack_entry {
	struct sockaddr_tcap name;
	u8 datagram[];
};

struct tcap_pack {
	void *data;		/* room for TCAP_MSG_MAX octets */
	size_t len;
	unsigned int count;
	u16 sizes[TCAP_PACK_MAX];
};

static inline size_t tcap_pack_entry_size(size_t datagram_size)
{
	return sizeof(struct tcap_pack_entry) + TCAP_PACK_ALIGN(datagram_size);
}

bool tcap_pack_open(struct tcap_pack *pack, void **spare);
void tcap_pack_close(struct tcap_pack *pack, void **spare);

int tcap_pack_read_sizes(struct tcap_pack *pack, struct msghdr *msg, size_t len);

unsigned int tcap_pack_room(const struct msghdr *msg);
void tcap_pack_events(struct tcap_sock *tsk, struct tcap_pack *pack, const struct msghdr *msg,
		      size_t size);

#endif
