/* SPDX-License-Identifier: GPL-2.0 */
/* Making and deleting networks, under their namespace's config_lock. */
#ifndef TCAP_ASSEMBLY_H
#define TCAP_ASSEMBLY_H

#include "core/network.h"

struct tcap_network *tcap_network_create(struct net *net, const char *name,
					 const struct tcap_settings *settings);
void tcap_network_destroy(struct tcap_network *network, bool hurry);

int tcap_networks_init(void);
void tcap_networks_exit(void);

#endif
