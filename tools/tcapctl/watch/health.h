/* SPDX-License-Identifier: GPL-2.0 */
/* Why an object does not do its job. */
#ifndef TCAPCTL_HEALTH_H
#define TCAPCTL_HEALTH_H

#include "tcapctl/config/config.h"

/*
 * @config has the state of every kind but rules and dialogues. Returns NULL if all is
 * well, and otherwise a text that holds until the next call.
 */
const char *health_problem(const struct config *config, const struct item *item);

#endif
