/* SPDX-License-Identifier: MIT */
/* The national operations and parameters of a toll-free query (T1.114.5). */
#ifndef TOLLFREE_H
#define TOLLFREE_H

#include "example.h"

static const char tollfree[] =
	"family tollfree\n"
	"context tollfree 1 none\n"
	"choice ServiceKey\n"
	"	dialled 4 ansi-digits\n"
	"set Query tag P18\n"
	"	serviceKey 10 ServiceKey\n"
	"	calling? 4 ansi-digits\n"
	"	stationType? P69 octets\n"
	"set Connect tag P18\n"
	"	routing 4 ansi-digits\n"
	"	billing? P65 octets\n"
	"operation provideInstructions national:0x8301 in tollfree argument Query\n"
	"operation connectCall national:0x0401 in tollfree class 4 argument Connect\n"
	"error missingCustomerRecord national:4\n";

#endif
