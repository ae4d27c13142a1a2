// SPDX-License-Identifier: GPL-2.0
#include "driver.h"
#include "qsig/qsig.h"
#include "tcap/driver.h"

const struct driver *const conform_drivers[] = {
	&tcap_driver,
	&qsig_driver,
	NULL
};
