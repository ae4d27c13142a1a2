/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CONFORM_QSIG_QSIG_H
#define CONFORM_QSIG_QSIG_H

#include "conform/driver.h"

extern const struct driver qsig_driver;

#endif
