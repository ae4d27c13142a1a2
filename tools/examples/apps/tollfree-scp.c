// SPDX-License-Identifier: MIT
/* An ANSI service control point that knows one toll-free number. */
#include "tollfree.h"

static void put_outcome(struct tcap_buf *response, const struct map_context *context,
			const struct tcap_component *query)
{
	struct tcap_component *connect;
	struct map_value value;
	int error = map_read(&value, context, &query->rec);

	if (error || !map_is(&value, "provideInstructions")) {
		map_reject(response, &query->rec, error ?: -ENOENT);
	} else if (strcmp(map_get(&value, "serviceKey.dialled") ?: "", "8005550100")) {
		map_start(&value, TCAP_ERROR, "missingCustomerRecord");
		map_put(response, context, query->invoke_id, &value);
	} else {
		map_start(&value, TCAP_INVOKE, "connectCall");
		map_set(&value, "routing", "2025550143,type=4");
		map_set(&value, "billing", "00000000");
		check_value(map_put(response, context, 2, &value), &value);
		connect = (struct tcap_component *)tcap_find(response, TCAP_INVOKE);
		connect->flags = TCAP_C_LINKED;
		connect->linked_id = query->invoke_id;
	}
}

int main(int argc, char **argv)
{
	const struct map_context *context = describe(tollfree, "tollfree");
	const struct tcap_component *invoke;
	struct tcap_buf event, response;
	struct tcap_addr local;
	int fd;

	if (argc != 3)
		errx(2, "usage: NETWORK ADDRESS");
	local = parse_addr(argv[2], TCAP_PC_ANSI);
	fd = check(tcap_server(argv[1], &local, 0), argv[1]);

	for (;;) {
		check(tcap_recv(fd, &event, 0), "receive");
		if (event.msg.type != TCAP_BEGIN)
			continue;
		invoke = tcap_component(tcap_find(&event, TCAP_INVOKE));
		tcap_start(&response, TCAP_END, event.msg.dialogue);
		if (invoke)
			put_outcome(&response, context, invoke);
		send_or_abort(fd, &response, NULL);
	}
}
