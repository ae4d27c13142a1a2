// SPDX-License-Identifier: GPL-2.0
#include "codec/properties.h"
#include "fuzz.h"

/* As a message, as management data and as an application's address. */
int fuzz_one(const uint8_t *data, size_t size)
{
	struct tcap_view wire = { data, size };
	struct tcap_addr addr = {};

	memcpy(&addr, data, size < sizeof(addr) ? size : sizeof(addr));
	for (int layout = 0; layout < LAYOUT_COUNT; layout++) {
		holds_for_sccp(formats[layout], wire);
		holds_for_scmg(formats[layout], wire);
		holds_for_address(formats[layout], &addr);
	}
	return 0;
}
