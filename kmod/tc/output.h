/* SPDX-License-Identifier: GPL-2.0 */
/* Encoding messages and handing them to SCCP. */
#ifndef TCAP_TC_OUTPUT_H
#define TCAP_TC_OUTPUT_H

#include "indication.h"
#include "request.h"

int tc_send_request(struct tc_user *user, struct tc_dialogue *dialogue,
		    const struct sccp_path *path, const struct tc_request *request);
void tc_send_abort(struct tc_user *user, const struct tc_dialogue *dialogue,
		   struct tc_verdict verdict, struct tcap_batch *batch);
int tc_send_bulk_abort(struct tc_user *user, const struct tc_dialogue *dialogue,
		       enum tcap_reason reason);
void tc_answer_with_abort(const struct tc_incoming *in, struct tc_verdict verdict);

#endif
