// SPDX-License-Identifier: MIT
/*
 * A service of several steps that loses nothing when it is killed. Operation 1 adds its
 * number to the dialogue's total, and operation 2 does so and ends it. Both return the
 * total. Numbers are four octets in an OCTET STRING.
 *
 * The total lives in the kernel, and changes together with the answer that reports it.
 */
#include <arpa/inet.h>

#include "example.h"

#define ADD		1
#define FINISH		2
#define ABSENCE_MS	10000

static __u32 total_so_far(const struct tcap_buf *event)
{
	const struct tcap_rec *memo = tcap_find(event, TCAP_REC_MEMO);
	__u32 total = 0;
	size_t len;

	if (memo)
		memcpy(&total, tcap_data(memo, &len), sizeof(total));
	return total;
}

static void step(int fd, const struct tcap_buf *event, const struct tcap_component *invoke)
{
	bool last = has_code(invoke, TCAP_INTEGER(FINISH));
	__u8 number[6] = { 0x04, sizeof(__u32) };
	struct tcap_buf answer;
	__u32 total, added;
	size_t len;
	const __u8 *parameter = tcap_parameter(invoke, &len);

	if (len != sizeof(number) || !(last || has_code(invoke, TCAP_INTEGER(ADD)))) {
		abandon(fd, event->msg.dialogue);
		return;
	}
	memcpy(&added, parameter + 2, sizeof(added));
	total = total_so_far(event) + ntohl(added);
	memcpy(number + 2, &(__u32){ htonl(total) }, sizeof(total));

	tcap_start_answer(&answer, last ? TCAP_END : TCAP_CONTINUE, event);
	tcap_put_component(&answer, TCAP_RESULT, invoke->invoke_id,
			   TCAP_INTEGER(invoke->code.value), number, sizeof(number));
	if (!last)
		tcap_put_data(&answer, TCAP_REC_MEMO, &total, sizeof(total));
	send_or_abandon(fd, &answer);
}

int main(int argc, char **argv)
{
	const struct tcap_component *invoke;
	struct tcap_addr local;
	struct tcap_buf event;
	int fd;

	if (argc != 3)
		errx(2, "usage: example-tally NETWORK ADDRESS");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	fd = check(tcap_inherit(NULL, 0), "socket");
	check(tcap_resume(fd, argv[1], &local, ABSENCE_MS), argv[2]);
	check(listen(fd, 0) ? -errno : 0, "listen");

	for (;;) {
		check(tcap_recv(fd, &event, 0), "receiving");
		invoke = tcap_component(tcap_find(&event, TCAP_INVOKE));
		if (invoke && (event.msg.type == TCAP_BEGIN || event.msg.type == TCAP_CONTINUE))
			step(fd, &event, invoke);
		else
			check(tcap_settle(fd, &event), "settling");
	}
}
