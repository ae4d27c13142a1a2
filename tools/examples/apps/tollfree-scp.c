// SPDX-License-Identifier: MIT
/* An ANSI service control point that knows one toll-free number. */
#include "tollfree.h"

static void put_connect(struct tcap_buf *response, int query_id, const char *routing)
{
	static const __u8 billing[] = { 0xdf, 0x41, 4, 0, 0, 0, 0 };	/* indicators */
	struct tcap_component *invoke;
	__u8 parameter[32];
	size_t len;

	len = put_digits(parameter, DIGITS_ROUTING, routing);
	memcpy(parameter + len, billing, sizeof(billing));
	len = tlv_wrap(parameter, TAG_PARAMETER_SET, len + sizeof(billing));
	invoke = tcap_put_component(response, TCAP_INVOKE, 2, CONNECT, parameter, len);
	invoke->flags = TCAP_C_LINKED;
	invoke->linked_id = query_id;
	invoke->op_class = 4;
}

static void put_outcome(struct tcap_buf *response, const struct tcap_component *invoke)
{
	struct span set = tlv_find(parameter_of(invoke), TAG_PARAMETER_SET);
	char dialled[NUMBER_DIGITS + 1];
	int id = invoke->invoke_id;

	if (!has_code(invoke, PROVIDE_INSTRUCTIONS))
		tcap_put_reject(response, id, TCAP_PROBLEM_INVOKE,
				TCAP_ANSI_INVOKE_UNRECOGNIZED_OPERATION);
	else if (!get_digits(tlv_find(set, TAG_SERVICE_KEY), DIGITS_DIALLED, dialled))
		tcap_put_reject(response, id, TCAP_PROBLEM_INVOKE,
				TCAP_ANSI_INVOKE_INCORRECT_PARAMETER);
	else if (strcmp(dialled, "8005550100"))
		tcap_put_component(response, TCAP_ERROR, id, MISSING_CUSTOMER_RECORD, NULL, 0);
	else
		put_connect(response, id, "2025550143");
}

int main(int argc, char **argv)
{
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
			put_outcome(&response, invoke);
		send_or_abandon(fd, &response);
	}
}
