/* SPDX-License-Identifier: GPL-2.0 */
/* A network's SCCP state. */
#ifndef TCAP_SCCP_LAYER_H
#define TCAP_SCCP_LAYER_H

#include "gtt.h"
#include "reassembly.h"
#include "ruleset.h"
#include "scmg.h"

struct sccp_layer {
	struct sccp_screening screening;
	struct sccp_gtt gtt;
	struct scmg scmg;
	struct sccp_reassembly reassembly ____cacheline_aligned;
	atomic_t last_reference;	/* of a segmented message */
};

#endif
