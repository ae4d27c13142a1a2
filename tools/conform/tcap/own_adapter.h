/* SPDX-License-Identifier: GPL-2.0 */
/* "tcapctl conform adapter". */
#ifndef CONFORM_TCAP_OWN_ADAPTER_H
#define CONFORM_TCAP_OWN_ADAPTER_H

#include <stddef.h>

/* Returns the exit status. */
int own_adapter_main(char *const *words, size_t count);

#endif
