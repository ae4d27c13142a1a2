/* SPDX-License-Identifier: GPL-2.0 */
/* An application's request. */
#ifndef TCAP_TC_REQUEST_H
#define TCAP_TC_REQUEST_H

#include "user.h"

#define TC_RECORD(type)		BIT_ULL(type)
#define TC_SENT_COMPONENTS	GENMASK_ULL(TCAP_REJECT, TCAP_INVOKE)
#define TC_LOCAL_COMPONENTS	(TC_RECORD(TCAP_CANCEL) | TC_RECORD(TCAP_TIMER_RESET))
#define TC_COMPONENTS		(TC_SENT_COMPONENTS | TC_LOCAL_COMPONENTS)
#define TC_PORTION_RECORDS	GENMASK_ULL(TCAP_REC_CONFIDENTIALITY, TCAP_REC_CONTEXT)
#define TC_RESTART_RECORDS	(TC_RECORD(TCAP_REC_SERIAL) | TC_RECORD(TCAP_REC_MEMO))
#define TC_PATH_RECORDS		(TC_RECORD(TCAP_REC_LOCAL_ADDR) | TC_RECORD(TCAP_REC_SLS) | \
				 TC_RECORD(TCAP_REC_PRIORITY))
/* Those that both variants take. */
#define TC_COMMON_RECORDS	(TC_COMPONENTS | TC_RESTART_RECORDS | TC_PATH_RECORDS | \
				 TC_RECORD(TCAP_REC_GUARD))

/* It points into the kernel's copy of the datagram. */
struct tc_request {
	const struct tcap_msg *msg;
	u64 records;			/* the types that it has */
	struct tcap_portion portion;
	struct tcap_view abort_info;
	unsigned int component_count;
	bool concerns_invocations;
	bool has_peer;
	bool more;			/* others follow at once */
	struct sccp_addr peer;

	/* Each is set only with its record. */
	struct sccp_addr local;
	struct tcap_view memo;
	u32 serial;
	u32 guard;
	u32 sls;
	u32 priority;

	struct tc_memo *new_memo;	/* while it runs */
	u16 component_offsets[TCAP_COMPONENTS_MAX];
};

static inline const struct tcap_component *tc_request_component(const struct tc_request *request,
								unsigned int i)
{
	return (const void *)request->msg + request->component_offsets[i];
}

/* Whether it is about one of our invocations, and not one of the peer's. */
static inline bool tc_concerns_invocation(const struct tcap_component *comp)
{
	if (comp->flags & TCAP_C_NO_ID)
		return false;
	if (comp->rec.type == TCAP_REJECT)
		return comp->problem_type == TCAP_PROBLEM_RESULT ||
		       comp->problem_type == TCAP_PROBLEM_ERROR;
	return comp->rec.type != TCAP_RESULT && comp->rec.type != TCAP_ERROR;
}

#endif
