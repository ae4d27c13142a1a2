// SPDX-License-Identifier: MIT
/*
 * A service of several steps that loses nothing when it is killed. Operation 1 adds its
 * number to the dialogue's total, and operation 2 does so and ends it. Both return the
 * total.
 *
 * The total lives in the kernel, and changes together with the answer that reports it.
 */
#include <stdlib.h>

#include "example.h"

#define ABSENCE_MS	10000

static const char operations[] =
	"family tally\n"
	"context tally 1 none\n"
	"type Count integer 0-4294967295\n"
	"choice Number\n"
	"	number - Count\n"
	"operation add 1 in tally argument Number result Number\n"
	"operation finish 2 in tally argument Number result Number\n";

static const struct map_context *context;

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
	struct map_value value;
	struct tcap_buf answer;
	char text[16];
	__u32 total;
	bool last;

	if (map_read(&value, context, &invoke->rec)) {
		map_abort(fd, event->msg.dialogue, NULL, 0);
		return;
	}
	last = map_is(&value, "finish");
	total = total_so_far(event) + strtoul(map_get(&value, "number"), NULL, 10);
	sprintf(text, "%u", total);
	map_start(&value, TCAP_RESULT, last ? "finish" : "add");
	map_set(&value, "number", text);

	tcap_start_answer(&answer, last ? TCAP_END : TCAP_CONTINUE, event);
	map_put(&answer, context, invoke->invoke_id, &value);
	if (!last)
		tcap_put_data(&answer, TCAP_REC_MEMO, &total, sizeof(total));
	send_or_abort(fd, &answer, NULL);
}

int main(int argc, char **argv)
{
	const struct tcap_component *invoke;
	struct tcap_addr local;
	struct tcap_buf event;
	int fd;

	if (argc != 3)
		errx(2, "usage: NETWORK ADDRESS");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	context = describe(operations, "tally");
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
