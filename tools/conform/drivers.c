// SPDX-License-Identifier: GPL-2.0
#include "driver.h"

const struct driver *const conform_drivers[] = {
	NULL
};
