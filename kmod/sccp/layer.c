// SPDX-License-Identifier: GPL-2.0
/* A network's SCCP state. */

#include <linux/random.h>
#include <linux/slab.h>

#include "layer.h"

int sccp_layer_create(struct tcap_network *network)
{
	struct sccp_layer *sccp = kzalloc(sizeof(*sccp), GFP_KERNEL);

	if (!sccp)
		return -ENOMEM;
	sccp_gtt_init(&sccp->gtt);
	scmg_init(&sccp->scmg, network);
	sccp_reassembly_init(&sccp->reassembly, network);
	atomic_set(&sccp->last_reference, get_random_u32());
	network->sccp = sccp;
	return 0;
}

void sccp_layer_destroy(struct tcap_network *network)
{
	struct sccp_layer *sccp = network->sccp;

	if (!sccp)
		return;
	sccp_reassembly_destroy(&sccp->reassembly);
	scmg_destroy(&sccp->scmg);
	sccp_gtt_destroy(&sccp->gtt);
	sccp_screening_destroy(&sccp->screening);
	kfree(sccp);
}
