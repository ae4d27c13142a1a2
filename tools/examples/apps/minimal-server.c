// SPDX-License-Identifier: MIT
/* Ends every dialogue with the result 42, on the bare socket API. */
#include <err.h>
#include <stdio.h>
#include <sys/socket.h>

#include <linux/tcap.h>

static void answer(int fd, const struct tcap_msg *begin, const struct tcap_component *invoke)
{
	struct {
		struct tcap_msg msg;
		struct tcap_component result;
		__u8 parameter[4];
	} end = {
		.msg = { .head = sizeof(end.msg), .type = TCAP_END, .dialogue = begin->dialogue },
		.result = {
			.rec.type = TCAP_RESULT,
			.rec.head = sizeof(end.result),
			.rec.len = sizeof(end.result) + 3,	/* without the padding */
			.code = { .form = TCAP_CODE_INTEGER, .value = 1 },
		},
		.parameter = { 0x02, 1, 42 },			/* an INTEGER */
	};

	if (invoke)
		end.result.invoke_id = invoke->invoke_id;
	if (send(fd, &end, invoke ? sizeof(end) : sizeof(end.msg), 0) < 0)
		warn("send");
}

static const struct tcap_component *first_invoke(const struct tcap_msg *msg, size_t len)
{
	const struct tcap_rec *rec;
	size_t at;

	for (at = msg->head; at < len; at += TCAP_ALIGN(rec->len)) {
		rec = (const struct tcap_rec *)((const __u8 *)msg + at);
		if (rec->type == TCAP_INVOKE)
			return (const struct tcap_component *)rec;
	}
	return NULL;
}

int main(int argc, char **argv)
{
	struct sockaddr_tcap local = { .stcap_family = AF_TCAP, .stcap_addr.ssn = 200 };
	union {
		struct tcap_msg msg;
		__u8 bytes[TCAP_MSG_MAX];
	} event;
	ssize_t len;
	int fd;

	if (argc != 2)
		errx(2, "usage: NETWORK");
	snprintf(local.stcap_network, sizeof(local.stcap_network), "%s", argv[1]);

	fd = socket(AF_TCAP, SOCK_DGRAM, 0);
	if (fd < 0 || bind(fd, (struct sockaddr *)&local, sizeof(local)) || listen(fd, 0))
		err(1, "%s", argv[1]);
	while ((len = recv(fd, &event, sizeof(event), 0)) > 0) {
		if (event.msg.type == TCAP_BEGIN)
			answer(fd, &event.msg, first_invoke(&event.msg, len));
	}
	err(1, "recv");
}
