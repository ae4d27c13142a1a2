/* SPDX-License-Identifier: GPL-2.0 */
/* The caller invokes, and the callee returns each parameter in a result. */
#ifndef NETWORK_TRAFFIC_H
#define NETWORK_TRAFFIC_H

#include "examples/apps/example.h"

#define OPERATION_NEXT	TCAP_INTEGER(1)		/* answered in a Continue */
#define OPERATION_LAST	TCAP_INTEGER(2)		/* answered in an End */

#endif
