/* SPDX-License-Identifier: GPL-2.0 */
/* A network's screen rules and sets, compiled by the module's own code. */
#ifndef TCAPCTL_SCREENING_H
#define TCAPCTL_SCREENING_H

#include "config.h"
#include "screen/table.h"

struct screening {
	struct screen *screen;
	struct screen_prefixes *prefixes;
	unsigned int count;
	const struct screen_rule *rules[TCAP_SCREEN_RULES_MAX];
};

int screening_check_rule(const struct config *config, const struct item *rule);
/*
 * From a normalised configuration that has no more objects than the limits allow.
 * Returns NULL, or the item that is at fault, having said why.
 */
const struct item *screening_build(struct screening *screening, const struct config *config,
				   const struct item *network);
/* Also after a fault. */
void screening_free(struct screening *screening);

#endif
