// SPDX-License-Identifier: GPL-2.0
/* ANSI: the dialogue portion's rules of T1.114.4, and the numbers of T1.114.3. */

#include "codec/ansi_component.h"
#include "indication.h"
#include "request.h"

/* The P-Abort cause for a dialogue portion that is faulty in itself, or 0. */
static u8 ansi_portion_fault(const struct tc_incoming *in)
{
	if (in->portion_fault == TCAP_FAULT_UNRECOGNIZED)
		return TCAP_ANSI_UNRECOGNIZED_DIALOGUE_ID;
	if (in->portion_fault || (unlikely(in->portion.bad_user_info) &&
				  !tcap_settings(in->ind->network)->opaque_user_info))
		return TCAP_ANSI_BADLY_STRUCTURED_DIALOGUE;
	return 0;
}

static struct tc_verdict ansi_check_portion(const struct tc_dialogue *dialogue,
					    const struct tc_incoming *in)
{
	u8 cause = ansi_portion_fault(in);

	if (unlikely(cause))
		return tc_cause(cause);
	if (in->portion.foreign_version ||
	    (dialogue && in->portion.apdu && !dialogue->has_portion && !tc_tolerates_portion(in)))
		return tc_cause(TCAP_ANSI_INCONSISTENT_DIALOGUE);
	if (dialogue && !in->portion.apdu && dialogue->has_portion &&
	    dialogue->state == TCAP_STATE_INIT_SENT && !tc_tolerates_portion(in))
		return tc_cause(TCAP_ANSI_MISSING_DIALOGUE);
	return (struct tc_verdict){};
}

static void ansi_read_abort(const struct tc_dialogue *dialogue, struct tc_incoming *in)
{
	u8 cause = ansi_portion_fault(in);

	if (!cause)
		return;
	in->type = TCAP_P_ABORT;
	in->verdict = tc_cause(cause);
	in->by_this_node = true;
}

static int ansi_make_portion(const struct tc_dialogue *dialogue, struct tc_request *request)
{
	bool abort = request->msg->type == TCAP_U_ABORT, refusal = request->msg->reason;
	bool has_context = request->records & TC_RECORD(TCAP_REC_CONTEXT);
	bool wanted = request->records & TC_PORTION_RECORDS;
	struct tcap_portion *portion = &request->portion;

	if (!dialogue) {
		portion->apdu = wanted ? TCAP_APDU_ANSI : TCAP_APDU_NONE;
		return 0;
	}
	if (!dialogue->has_portion)
		return wanted || refusal ? -EPROTO : 0;

	/* The first answer repeats the context unless it names another. */
	if (dialogue->state == TCAP_STATE_INIT_RECEIVED && abort == refusal) {
		wanted = true;
		if (!has_context)
			portion->context = tc_dialogue_context(dialogue);
	} else if (refusal || (has_context && !abort)) {
		return -EPROTO;
	}
	portion->apdu = wanted ? TCAP_APDU_ANSI : TCAP_APDU_NONE;
	return 0;
}

static bool ansi_decode_loosely(struct tcap_network *network, struct ber_reader r,
				struct tcap_comp *comp)
{
	return tcap_settings(network)->loose_error_code && ansi_decode_wrapped_error(r, comp) &&
	       tcap_tolerates(network, true, TCAP_STAT_tc_loose_error_code);
}

#define ANSI_OUTCOME_PROBLEMS	(BIT(TCAP_ANSI_RESULT_UNRECOGNIZED_CORRELATION) | \
				 BIT(TCAP_ANSI_RESULT_UNEXPECTED))

const struct tc_variant tc_ansi = {
	.syntax		= &tcap_ansi_syntax,
	.check_portion	= ansi_check_portion,
	.read_abort	= ansi_read_abort,
	.make_portion	= ansi_make_portion,
	.decode_loosely	= ansi_decode_loosely,

	.records	= GENMASK_ULL(TCAP_REC_ABORT_INFO, TCAP_REC_CONTEXT) | TC_COMMON_RECORDS,
	.flags		= TCAP_F_NO_PERMISSION,
	.invoke_flags	= TCAP_C_NOT_LAST | TCAP_C_NO_ID,
	.code_forms	= BIT(TCAP_CODE_NATIONAL) | BIT(TCAP_CODE_PRIVATE),
	.context_forms	= BIT(TCAP_CODE_INTEGER) | BIT(TCAP_CODE_OID),
	.invoke_can_be_last = true,
	.reject_has_parameter = true,

	.fault_causes = {
		[TCAP_FAULT_UNRECOGNIZED]	= TCAP_ANSI_UNRECOGNIZED_TYPE,
		[TCAP_FAULT_INCORRECT]		= TCAP_ANSI_INCORRECT_PORTION,
		[TCAP_FAULT_MALFORMED]		= TCAP_ANSI_BADLY_STRUCTURED,
	},
	.unknown_id_cause	= TCAP_ANSI_UNASSIGNED_ID,
	.resource_cause		= TCAP_ANSI_RESOURCE_UNAVAILABLE,

	.fault_problems = {
		[TCAP_FAULT_UNRECOGNIZED]	= TCAP_ANSI_GENERAL_UNRECOGNIZED,
		[TCAP_FAULT_INCORRECT]		= TCAP_ANSI_GENERAL_INCORRECT_PORTION,
		[TCAP_FAULT_MALFORMED]		= TCAP_ANSI_GENERAL_BADLY_STRUCTURED,
	},
	.unknown_link_problem	= TCAP_ANSI_INVOKE_UNRECOGNIZED_CORRELATION,
	.unknown_id_problem	= TCAP_ANSI_RESULT_UNRECOGNIZED_CORRELATION,
	.unexpected_problem	= TCAP_ANSI_RESULT_UNEXPECTED,
	.problems = {
		[TCAP_PROBLEM_GENERAL]		= GENMASK(TCAP_ANSI_GENERAL_INCORRECT_CODING, 1),
		[TCAP_PROBLEM_INVOKE]	= GENMASK(TCAP_ANSI_INVOKE_UNRECOGNIZED_CORRELATION, 1),
		[TCAP_PROBLEM_RESULT]		= GENMASK(TCAP_ANSI_RESULT_INCORRECT_PARAMETER, 1),
		[TCAP_PROBLEM_ERROR]		= GENMASK(TCAP_ANSI_ERROR_INCORRECT_PARAMETER, 1),
		[TCAP_PROBLEM_TRANSACTION]	= GENMASK(TCAP_ANSI_RESOURCE_UNAVAILABLE, 1),
	},
	.provider_problems = {
		[TCAP_PROBLEM_GENERAL]		= U8_MAX,
		[TCAP_PROBLEM_INVOKE]		= BIT(TCAP_ANSI_INVOKE_UNRECOGNIZED_CORRELATION),
		[TCAP_PROBLEM_RESULT]		= ANSI_OUTCOME_PROBLEMS,
		[TCAP_PROBLEM_ERROR]		= ANSI_OUTCOME_PROBLEMS,
		[TCAP_PROBLEM_TRANSACTION]	= U8_MAX,
	},
};
