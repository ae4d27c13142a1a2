/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CONFORM_TCAP_DRIVER_H
#define CONFORM_TCAP_DRIVER_H

#include "conform/driver.h"

/* Protocols itu and ansi. */
extern const struct driver tcap_driver;

#endif
