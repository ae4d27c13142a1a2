// SPDX-License-Identifier: GPL-2.0
/* ITU: the dialogue handling of Q.774 3.2.1.2 and 3.2.2.1, and the numbers of Q.773. */

#include "indication.h"
#include "request.h"

static bool itu_portion_is_sound(const struct tc_incoming *in)
{
	return !in->portion_fault && (likely(!in->portion.bad_user_info) ||
				      tcap_settings(in->ind->network)->opaque_user_info);
}

static struct tc_verdict itu_check_portion(const struct tc_dialogue *dialogue,
					   const struct tc_incoming *in)
{
	const struct tcap_portion *portion = &in->portion;
	enum tcap_apdu expected;
	bool optional = true;

	if (!dialogue) {
		expected = in->pdu.type == TCAP_PKG_UNI ? TCAP_APDU_AUDT : TCAP_APDU_AARQ;
	} else if (!dialogue->has_portion) {
		expected = TCAP_APDU_NONE;
	} else if (dialogue->state == TCAP_STATE_INIT_SENT) {
		expected = TCAP_APDU_AARE;
		optional = false;
	} else {
		expected = TCAP_APDU_USER;
	}

	if (!itu_portion_is_sound(in) || portion->rejected)
		return (struct tc_verdict){ TCAP_REASON_ABNORMAL_DIALOGUE };
	/* What can be tolerated is an AARE too many, or too few. */
	if (portion->apdu != expected && (portion->apdu || !optional) &&
	    !(dialogue && (!portion->apdu || portion->apdu == TCAP_APDU_AARE) &&
	      tc_tolerates_portion(in)))
		return (struct tc_verdict){ TCAP_REASON_ABNORMAL_DIALOGUE };
	if (unlikely(portion->foreign_version))
		return (struct tc_verdict){ dialogue ? TCAP_REASON_ABNORMAL_DIALOGUE :
						       TCAP_REASON_NO_COMMON_PORTION };
	return (struct tc_verdict){};
}

static void itu_read_refusal(struct tc_incoming *in)
{
	u8 diagnostic = in->portion.diagnostic;

	if (in->portion.by_provider) {
		in->type = TCAP_P_ABORT;
		in->verdict.reason = diagnostic == TCAP_DIAG_UNSUPPORTED ?
				     TCAP_REASON_NO_COMMON_PORTION : TCAP_REASON_ABNORMAL_DIALOGUE;
	} else {
		in->verdict.reason = TCAP_REASON_REFUSED +
				     (diagnostic <= TCAP_DIAG_UNSUPPORTED ? diagnostic : 0);
	}
}

static void itu_read_abort(const struct tc_dialogue *dialogue, struct tc_incoming *in)
{
	struct tcap_portion *portion = &in->portion;
	bool sound = itu_portion_is_sound(in);

	/* In 1988 this element was the user's, with whatever it liked inside. */
	if (!dialogue->has_portion && in->portion_fault) {
		*portion = (struct tcap_portion){
			.apdu = TCAP_APDU_USER,
			.user_info = in->pdu.dialogue,
			.bad_user_info = true,
		};
		return;
	}
	if (sound && (!portion->apdu || portion->apdu == TCAP_APDU_USER ||
		      (portion->apdu == TCAP_APDU_ABRT && !portion->by_provider)))
		return;
	if (sound && portion->rejected && dialogue->has_portion &&
	    dialogue->state == TCAP_STATE_INIT_SENT) {
		itu_read_refusal(in);
		return;
	}
	in->type = TCAP_P_ABORT;
	in->verdict.reason = TCAP_REASON_ABNORMAL_DIALOGUE;
	in->by_this_node = !sound || portion->apdu != TCAP_APDU_ABRT;
}

/* Outside an APDU there is room for one EXTERNAL. */
static int itu_make_user_portion(struct tcap_portion *portion)
{
	if (portion->context.form)
		return -EPROTO;
	if (!portion->user_info.len)
		return 0;
	portion->apdu = TCAP_APDU_USER;
	return ber_is_element(portion->user_info) ? 0 : -EPROTO;
}

static int itu_make_portion(const struct tc_dialogue *dialogue, struct tc_request *request)
{
	bool abort = request->msg->type == TCAP_U_ABORT, refusal = request->msg->reason;
	struct tcap_portion *portion = &request->portion;

	if (!dialogue) {
		if (!portion->context.form)
			return portion->user_info.data ? -EPROTO : 0;
		portion->apdu = request->msg->type == TCAP_UNI ? TCAP_APDU_AUDT : TCAP_APDU_AARQ;
		return 0;
	}

	if (dialogue->has_portion && dialogue->state == TCAP_STATE_INIT_RECEIVED &&
	    abort == refusal) {
		portion->apdu = TCAP_APDU_AARE;
		portion->rejected = refusal;
		portion->diagnostic = refusal ? request->msg->reason - TCAP_REASON_REFUSED : 0;
		if (!(request->records & TC_RECORD(TCAP_REC_CONTEXT)))
			portion->context = tc_dialogue_context(dialogue);
		return 0;
	}
	if (refusal)
		return -EPROTO;
	if (dialogue->has_portion && abort) {
		portion->apdu = TCAP_APDU_ABRT;
		return portion->context.form ? -EPROTO : 0;
	}
	if (!dialogue->has_portion && !abort && portion->user_info.data)
		return -EPROTO;
	return itu_make_user_portion(portion);
}

#define ITU_OUTCOME_PROBLEMS	(BIT(TCAP_ITU_RESULT_UNRECOGNIZED_ID) | \
				 BIT(TCAP_ITU_RESULT_UNEXPECTED))

const struct tc_variant tc_itu = {
	.syntax		= &tcap_itu_syntax,
	.check_portion	= itu_check_portion,
	.read_abort	= itu_read_abort,
	.make_portion	= itu_make_portion,

	.records	= GENMASK_ULL(TCAP_REC_USER_INFO, TCAP_REC_CONTEXT) | TC_COMMON_RECORDS,
	.code_forms	= BIT(TCAP_CODE_INTEGER) | BIT(TCAP_CODE_OID),
	.context_forms	= BIT(TCAP_CODE_OID),
	.user_abort_apdu = TCAP_APDU_ABRT,
	.id_min		= S8_MIN,
	.result_has_code = true,

	.fault_causes = {
		[TCAP_FAULT_UNRECOGNIZED]	= TCAP_ITU_UNRECOGNIZED_TYPE,
		[TCAP_FAULT_INCORRECT]		= TCAP_ITU_INCORRECT_PORTION,
		[TCAP_FAULT_MALFORMED]		= TCAP_ITU_BADLY_FORMATTED,
	},
	.unknown_id_cause	= TCAP_ITU_UNRECOGNIZED_ID,
	.resource_cause		= TCAP_ITU_RESOURCE_LIMITATION,

	.fault_problems = {
		[TCAP_FAULT_UNRECOGNIZED]	= TCAP_ITU_GENERAL_UNRECOGNIZED,
		[TCAP_FAULT_INCORRECT]		= TCAP_ITU_GENERAL_MISTYPED,
		[TCAP_FAULT_MALFORMED]		= TCAP_ITU_GENERAL_BADLY_STRUCTURED,
	},
	.unknown_link_problem	= TCAP_ITU_INVOKE_UNRECOGNIZED_LINKED_ID,
	.unknown_id_problem	= TCAP_ITU_RESULT_UNRECOGNIZED_ID,
	.unexpected_problem	= TCAP_ITU_RESULT_UNEXPECTED,
	.problems = {
		[TCAP_PROBLEM_GENERAL]	= GENMASK(TCAP_ITU_GENERAL_BADLY_STRUCTURED, 0),
		[TCAP_PROBLEM_INVOKE]	= GENMASK(TCAP_ITU_INVOKE_UNEXPECTED_LINKED_OPERATION, 0),
		[TCAP_PROBLEM_RESULT]	= GENMASK(TCAP_ITU_RESULT_MISTYPED_PARAMETER, 0),
		[TCAP_PROBLEM_ERROR]	= GENMASK(TCAP_ITU_ERROR_MISTYPED_PARAMETER, 0),
	},
	.provider_problems = {
		[TCAP_PROBLEM_GENERAL]	= U8_MAX,
		[TCAP_PROBLEM_INVOKE]	= BIT(TCAP_ITU_INVOKE_UNRECOGNIZED_LINKED_ID),
		[TCAP_PROBLEM_RESULT]	= ITU_OUTCOME_PROBLEMS,
		[TCAP_PROBLEM_ERROR]	= ITU_OUTCOME_PROBLEMS,
	},
};
