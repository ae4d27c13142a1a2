// SPDX-License-Identifier: MIT
/* An ANSI Query: asks a service control point where a toll-free number leads. */
#include "tollfree.h"

static void query(int fd, const struct tcap_addr *scp, const char *dialled)
{
	static const __u8 ordinary_line[] = { 0xdf, 0x45, 1, 0 };	/* station type */
	struct tcap_buf request;
	__u8 parameter[64];
	size_t len;

	len = put_digits(parameter, DIGITS_DIALLED, dialled);
	len = tlv_wrap(parameter, TAG_SERVICE_KEY, len);
	len += put_digits(parameter + len, DIGITS_CALLING, "3035550188");
	memcpy(parameter + len, ordinary_line, sizeof(ordinary_line));
	len = tlv_wrap(parameter, TAG_PARAMETER_SET, len + sizeof(ordinary_line));

	tcap_start(&request, TCAP_BEGIN, 0);
	request.msg.flags = TCAP_F_RETURN;
	tcap_set_peer(&request, scp);
	tcap_put_component(&request, TCAP_INVOKE, 1, PROVIDE_INSTRUCTIONS, parameter, len);
	check(tcap_send(fd, &request, 0), "send");
}

int main(int argc, char **argv)
{
	const struct tcap_component *comp;
	char routing[NUMBER_DIGITS + 1];
	struct tcap_addr local, scp;
	struct tcap_buf event;
	int fd;

	if (argc != 5)
		errx(2, "usage: NETWORK ADDRESS SCP-ADDRESS NUMBER");
	if (strspn(argv[4], "0123456789") != NUMBER_DIGITS || argv[4][NUMBER_DIGITS])
		errx(2, "'%s' is not a number of %d digits", argv[4], NUMBER_DIGITS);
	local = parse_addr(argv[2], TCAP_PC_ANSI);
	scp = parse_addr(argv[3], TCAP_PC_ANSI);
	fd = check(tcap_client(argv[1], &local, 0), argv[1]);

	query(fd, &scp, argv[4]);
	check(tcap_recv(fd, &event, 0), "receive");

	comp = tcap_component(tcap_find(&event, TCAP_ERROR));
	if (comp && has_code(comp, MISSING_CUSTOMER_RECORD))
		errx(1, "%s is not in service", argv[4]);
	/* The instruction is an invoke, correlated with ours. */
	comp = tcap_component(tcap_find(&event, TCAP_INVOKE));
	if (!comp || !has_code(comp, CONNECT) ||
	    !get_digits(tlv_find(parameter_of(comp), TAG_PARAMETER_SET), DIGITS_ROUTING, routing))
		errx(1, "no instruction: %s", tcap_primitive_name(event.msg.type));
	printf("connect to %s\n", routing);
	return 0;
}
