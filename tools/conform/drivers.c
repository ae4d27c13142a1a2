// SPDX-License-Identifier: GPL-2.0
#include "driver.h"
#include "tcap/driver.h"

const struct driver *const conform_drivers[] = {
	&tcap_driver,
	NULL
};
