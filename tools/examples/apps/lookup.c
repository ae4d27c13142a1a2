// SPDX-License-Identifier: MIT
/* A number lookup: asks an HLR whose number this is, and which switch serves it. */
#include "example.h"

int main(int argc, char **argv)
{
	struct map_dialogue dialogue = {};
	struct map_value query, answer;
	struct tcap_addr local;

	if (argc != 5)
		errx(2, "usage: NETWORK ADDRESS HLR-ADDRESS NUMBER");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	dialogue.peer = parse_addr(argv[3], TCAP_PC_ITU);
	dialogue.fd = check(tcap_client(argv[1], &local, 0), argv[1]);

	map_start(&query, TCAP_INVOKE, "sendRoutingInfoForSM");
	map_set(&query, "msisdn", argv[4]);
	map_set(&query, "sm-RP-PRI", "false");
	map_set(&query, "serviceCentreAddress", "447700900001");
	check_value(map_call(&dialogue, &query, &answer), &answer);
	printf("IMSI %s, served by %s\n", map_get(&answer, "imsi") ?: "unknown",
	       map_get(&answer, "locationInfoWithLMSI.networkNode-Number") ?: "unknown");
	return 0;
}
