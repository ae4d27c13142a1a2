// SPDX-License-Identifier: GPL-2.0
/* A network's TC state, and what TC only passes on. */

#include <linux/slab.h>

#include "service.h"

void sccp_ind_status(struct tcap_network *network, const struct tcap_rec_status *change)
{
	tc_ind_status(network, change);
}

void sccp_ind_room(struct tcap_network *network)
{
	tc_ind_room(network);
}

void tc_subsystem_equip(struct tcap_network *network, u8 ssn)
{
	sccp_subsystem_equip(network, ssn);
}

int tc_layer_create(struct tcap_network *network)
{
	const struct tcap_settings *settings = tcap_settings(network);
	struct tc_layer *tc = kzalloc(sizeof(*tc), GFP_KERNEL);

	if (!tc)
		return -ENOMEM;
	tc->variant = settings->variant == TCAP_VARIANT_ANSI ? &tc_ansi : &tc_itu;
	tc->dialogues.shares = alloc_percpu(struct tc_census_share);
	if (!tc->dialogues.shares || tc_ids_init(&tc->ids, settings->tid_min, settings->tid_max)) {
		free_percpu(tc->dialogues.shares);
		kfree(tc);
		return -ENOMEM;
	}
	network->tc = tc;
	return 0;
}

void tc_layer_destroy(struct tcap_network *network)
{
	struct tc_layer *tc = network->tc;

	if (!tc)
		return;
	tc_ids_destroy(&tc->ids);
	free_percpu(tc->dialogues.shares);
	kfree(tc);
}
