// SPDX-License-Identifier: MIT
/* One Begin and its answer, on the bare socket API. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

#include <linux/tcap.h>

static const struct {
	struct tcap_msg msg;
	struct tcap_component invoke;
	__u8 parameter[4];
} request = {
	.msg = { .head = sizeof(request.msg), .type = TCAP_BEGIN },
	.invoke = {
		.rec.type = TCAP_INVOKE,
		.rec.head = sizeof(request.invoke),
		.rec.len = sizeof(request.invoke) + sizeof(request.parameter),
		.invoke_id = 1,
		.code = { .form = TCAP_CODE_INTEGER, .value = 1 },
		.timeout_ms = 30000,
	},
	.parameter = { 0x04, 2, 'h', 'i' },	/* an OCTET STRING */
};

int main(int argc, char **argv)
{
	struct sockaddr_tcap local = { .stcap_family = AF_TCAP, .stcap_addr.ssn = 201 };
	struct sockaddr_tcap peer = { .stcap_family = AF_TCAP, .stcap_addr.ssn = 200 };
	union {
		struct tcap_msg msg;
		__u8 bytes[TCAP_MSG_MAX];
	} event;
	const struct tcap_rec *rec;
	ssize_t len, at;
	int fd, i;

	if (argc != 3)
		errx(2, "usage: NETWORK POINT-CODE");
	snprintf(local.stcap_network, sizeof(local.stcap_network), "%s", argv[1]);
	peer.stcap_addr.pc = strtoul(argv[2], NULL, 0);
	peer.stcap_addr.flags = TCAP_ADDR_PC;

	fd = socket(AF_TCAP, SOCK_DGRAM, 0);
	if (fd < 0 || bind(fd, (struct sockaddr *)&local, sizeof(local)))
		err(1, "%s", argv[1]);
	if (sendto(fd, &request, sizeof(request), 0, (struct sockaddr *)&peer, sizeof(peer)) < 0)
		err(1, "send");

	/* The answer, an abort or the timeout: one of them always comes. */
	len = recv(fd, &event, sizeof(event), 0);
	if (len < 0)
		err(1, "recv");
	for (at = event.msg.head; at < len; at += TCAP_ALIGN(rec->len)) {
		rec = (const struct tcap_rec *)(event.bytes + at);
		if (rec->type != TCAP_RESULT)
			continue;
		printf("result ");
		for (i = rec->head; i < rec->len; i++)
			printf("%02x", event.bytes[at + i]);
		printf("\n");
		return 0;
	}
	errx(1, "no result");
}
