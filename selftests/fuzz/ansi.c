// SPDX-License-Identifier: GPL-2.0
#include "codec/properties.h"
#include "fuzz.h"

int fuzz_one(const uint8_t *data, size_t size)
{
	holds_for_tcap(&tcap_ansi_syntax, (struct tcap_view){ data, size });
	return 0;
}
