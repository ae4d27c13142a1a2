/* SPDX-License-Identifier: GPL-2.0 */
/* All that the state machines need to know of ITU or ANSI. */
#ifndef TCAP_TC_VARIANT_H
#define TCAP_TC_VARIANT_H

#include "codec/tcap.h"

#define TC_PROBLEM_TYPES	(TCAP_PROBLEM_TRANSACTION + 1)

struct tc_dialogue;
struct tc_incoming;
struct tc_request;
struct tcap_network;

/* Why a provider aborts: an enum tcap_reason, and the cause that goes with it. */
struct tc_verdict {
	u8 reason;
	u8 cause;
};

static inline struct tc_verdict tc_cause(u8 cause)
{
	return (struct tc_verdict){ TCAP_REASON_CAUSE, cause };
}

/**
 * struct tc_variant - a variant of TCAP
 * @syntax: its wire format
 * @check_portion: judges the dialogue portion of a message other than an Abort.
 *	The dialogue is NULL for a Begin or Unidirectional.
 * @read_abort: makes the event of an Abort that has no cause
 * @make_portion: completes a request's dialogue portion, or refuses it. The
 *	dialogue is NULL for a Begin or Unidirectional.
 * @decode_loosely: tries a faulty component again, as the settings allow; may be NULL
 * @records: a bit for each enum tcap_rec_type that requests may have
 * @flags: those of enum tcap_msg_flags that only this variant has
 * @invoke_flags: likewise of enum tcap_component_flags, on an invoke
 * @code_forms: a bit for each enum tcap_code_form of operations and errors
 * @context_forms: likewise of contexts
 * @user_abort_apdu: the enum tcap_apdu of a plain user abort, if the dialogue has any
 * @id_min: the lowest of the 256 invoke IDs
 * @result_has_code: a result with a parameter names its operation
 * @invoke_can_be_last: a linked invoke says whether it is the last answer
 * @reject_has_parameter: a reject may have one
 * @fault_causes: the P-Abort cause for each enum tcap_fault
 * @unknown_id_cause: that for a transaction that does not exist
 * @resource_cause: that for a limit
 * @fault_problems: the general problem for each enum tcap_fault
 * @unknown_link_problem: the invoke problem for a linked ID that is not in use
 * @unknown_id_problem: the result or error problem for such an invoke ID
 * @unexpected_problem: that for an outcome which the class does not report
 * @problems: a bit for each problem of each enum tcap_problem_type
 * @provider_problems: those that the peer's TCAP finds, and not its user; U8_MAX for all
 */
struct tc_variant {
	const struct tcap_syntax *syntax;
	struct tc_verdict (*check_portion)(const struct tc_dialogue *dialogue,
					   const struct tc_incoming *in);
	void (*read_abort)(const struct tc_dialogue *dialogue, struct tc_incoming *in);
	int (*make_portion)(const struct tc_dialogue *dialogue, struct tc_request *request);
	bool (*decode_loosely)(struct tcap_network *network, struct ber_reader r,
			       struct tcap_comp *comp);

	u64 records;
	u32 flags;
	u16 invoke_flags;
	u8 code_forms;
	u8 context_forms;
	u8 user_abort_apdu;
	s16 id_min;
	bool result_has_code;
	bool invoke_can_be_last;
	bool reject_has_parameter;

	u8 fault_causes[__TCAP_FAULT_CNT];
	u8 unknown_id_cause;
	u8 resource_cause;

	u8 fault_problems[__TCAP_FAULT_CNT];
	u8 unknown_link_problem;
	u8 unknown_id_problem;
	u8 unexpected_problem;
	u8 problems[TC_PROBLEM_TYPES];
	u8 provider_problems[TC_PROBLEM_TYPES];
};

extern const struct tc_variant tc_itu;
extern const struct tc_variant tc_ansi;

#endif
