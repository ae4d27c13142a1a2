/* SPDX-License-Identifier: GPL-2.0 */
/* What a node would do with a message before its rules see it, from its configuration alone. */
#ifndef TCAPCTL_JUDGE_NODE_H
#define TCAPCTL_JUDGE_NODE_H

#include "codec/sccp_addr.h"
#include "tcapctl/config/config.h"

/* A network of a normalised and indexed configuration. */
struct node {
	const struct config *config;
	const struct item *network;
};

bool node_has_pc(const struct node *node, u32 pc);
/* That of the best route back to @opc, or "". */
const char *node_server_of(const struct node *node, u32 opc);
/* Returns whether it would be relayed. The preferred target is taken to work. */
bool node_translate(const struct node *node, const struct sccp_addr *called, u8 *ssn);

#endif
