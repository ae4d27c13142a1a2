// SPDX-License-Identifier: MIT
/* An ANSI Query: asks a service control point where a toll-free number leads. */
#include "tollfree.h"

int main(int argc, char **argv)
{
	struct map_dialogue dialogue = { .context = describe(tollfree, "tollfree") };
	struct map_value value;
	struct tcap_addr local;
	const char *routing;

	if (argc != 5)
		errx(2, "usage: NETWORK ADDRESS SCP-ADDRESS NUMBER");
	if (strspn(argv[4], "0123456789") != 10 || argv[4][10])
		errx(2, "'%s' is not a number of 10 digits", argv[4]);
	local = parse_addr(argv[2], TCAP_PC_ANSI);
	dialogue.peer = parse_addr(argv[3], TCAP_PC_ANSI);
	dialogue.fd = check(tcap_client(argv[1], &local, 0), argv[1]);

	map_start(&value, TCAP_INVOKE, "provideInstructions");
	map_set(&value, "serviceKey.dialled", argv[4]);
	map_set(&value, "calling", "3035550188,type=2");
	map_set(&value, "stationType", "00");
	check_value(map_open(&dialogue, &value), &value);

	if (!map_read(&value, dialogue.context, tcap_find(&dialogue.event, TCAP_ERROR)))
		errx(1, "%s is not in service", argv[4]);
	/* The instruction is an invoke, correlated with ours. */
	if (map_read(&value, dialogue.context, tcap_find(&dialogue.event, TCAP_INVOKE)) ||
	    !map_is(&value, "connectCall"))
		errx(1, "no instruction: %s", tcap_primitive_name(dialogue.event.msg.type));
	routing = map_get(&value, "routing");
	printf("connect to %.*s\n", (int)strcspn(routing, ","), routing);
	return 0;
}
