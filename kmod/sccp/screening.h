/* SPDX-License-Identifier: GPL-2.0 */
/* Carries out what the rules say of a message. */
#ifndef TCAP_SCCP_SCREENING_H
#define TCAP_SCCP_SCREENING_H

#include "screen/table.h"
#include "service.h"

/**
 * struct sccp_way - where a message is going
 * @called: its address after translation
 * @dpc: the point code that it goes to
 * @relayed: that is another node's
 */
struct sccp_way {
	struct sccp_addr called;
	u32 dpc;
	bool relayed;
};

/* Returns whether the whole message @ind may go on. Steering changes it, or its @way. */
bool sccp_screen(const struct screen *screen, struct sccp_indication *ind, struct sccp_way *way);

#endif
