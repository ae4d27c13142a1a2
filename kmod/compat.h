/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between the supported kernels, Linux 6.1 and 6.12. */
#ifndef TCAP_COMPAT_H
#define TCAP_COMPAT_H

#include <linux/compiler.h>

/* Linux 6.9 */
#ifndef __uninitialized
#if __has_attribute(__uninitialized__)
#define __uninitialized __attribute__((__uninitialized__))
#else
#define __uninitialized
#endif
#endif

#endif
