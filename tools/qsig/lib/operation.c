// SPDX-License-Identifier: GPL-2.0
/* ETS 300 239 8.1 and 8.2. X.229 numbers its problems as Q.773 does. */

#include <assert.h>
#include <stdlib.h>

#include "codec/rose.h"
#include "operation.h"
#include "transport.h"

static_assert(QSIG_OID_MAX >= TCAP_OID_MAX, "every code that the codec reads must fit");

/* One that awaits its answer, from either side. */
struct invocation {
	LIST_ENTRY(invocation) node;
	struct call *call;
	bool ours;
	s16 id;
	struct qsig_code code;
	struct timer timer;	/* ours */
	struct extension reply;	/* the peer's */
};

static struct qsig_code code_import(const struct tcap_value *value)
{
	struct qsig_code code = { value->number, value->oid_len };

	if (value->oid_len)
		memcpy(code.oid, value->oid, value->oid_len);
	return code;
}

static struct tcap_value code_export(const struct qsig_code *code)
{
	if (code->oid_len)
		return (struct tcap_value){ code->oid, 0, TCAP_CODE_OID, code->oid_len };
	return (struct tcap_value){ .number = code->local, .form = TCAP_CODE_INTEGER };
}

static bool code_equal(const struct qsig_code *a, const struct qsig_code *b)
{
	return a->oid_len == b->oid_len &&
	       (a->oid_len ? !memcmp(a->oid, b->oid, a->oid_len) : a->local == b->local);
}

static const struct qsig_operation *find_operation(const struct qsig_pinx *pinx,
						   struct qsig_code code)
{
	for (unsigned int i = 0; i < pinx->operation_count; i++)
		if (code_equal(&pinx->operations[i].code, &code))
			return &pinx->operations[i];
	return NULL;
}

int qsig_register(struct qsig_pinx *pinx, const struct qsig_operation *operation)
{
	if (operation->code.oid_len > QSIG_OID_MAX ||
	    operation->flags & ~(QSIG_CONFIRMED | QSIG_IN_TRANSIT))
		return -EINVAL;
	if (find_operation(pinx, operation->code))
		return -EEXIST;
	if (pinx->operation_count == QSIG_OPERATIONS_MAX)
		return -ENOSPC;
	pinx->operations[pinx->operation_count++] = *operation;
	return 0;
}

static struct invocation *find_invocation(const struct call *call, bool ours, s32 id)
{
	struct invocation *invocation;

	LIST_FOREACH(invocation, &call->invocations, node)
		if (invocation->ours == ours && invocation->id == id)
			return invocation;
	return NULL;
}

static void invocation_free(struct invocation *invocation)
{
	if (!invocation)
		return;
	timer_stop(&invocation->timer);
	LIST_REMOVE(invocation, node);
	free(invocation);
}

static void invocation_expires(void *owner)
{
	struct invocation *invocation = owner;

	call_report(invocation->call, (struct qsig_event){
		.type = QSIG_EVENT_TIMEOUT,
		.invoke_id = invocation->id,
		.linked_id = QSIG_NO_ID,
		.code = invocation->code,
	});
	invocation_free(invocation);
}

static struct invocation *invocation_new(struct call *call, bool ours, s16 id,
					 struct qsig_code code)
{
	struct invocation *invocation;
	unsigned int count = 0;

	LIST_FOREACH(invocation, &call->invocations, node)
		count += invocation->ours == ours;
	invocation = count < QSIG_INVOCATIONS_MAX ? malloc(sizeof(*invocation)) : NULL;
	if (!invocation)
		return NULL;
	*invocation = (struct invocation){ .call = call, .ours = ours, .id = id, .code = code };
	timer_init(&invocation->timer, call->pinx, invocation_expires, invocation);
	LIST_INSERT_HEAD(&call->invocations, invocation, node);
	return invocation;
}

void operations_release(struct call *call)
{
	struct invocation *invocation, *next;

	for (invocation = LIST_FIRST(&call->invocations); invocation; invocation = next) {
		next = LIST_NEXT(invocation, node);
		invocation_free(invocation);
	}
}

/* 7.1.2.1 */
static struct extension extension_to(const struct call *call, struct entity destination)
{
	return (struct extension){
		.present = true,
		.source = call->role == ROLE_END ? entity_at(ENTITY_END, "") :
						   entity_at(ENTITY_ANY, call->pinx->address),
		.destination = destination,
	};
}

static struct extension extension_back(const struct call *call, const struct facility *facility)
{
	if (!facility->extension.present)
		return (struct extension){};
	return extension_to(call, facility->extension.source);
}

static int queue_component(struct call *call, const struct extension *extension,
			   enum qsig_interpretation interpretation,
			   const struct tcap_comp *component, unsigned int flags)
{
	u8 octets[ELEMENT_MAX];
	struct ber_writer w = ber_writer(octets, sizeof(octets));

	rose_encode(&w, component);
	facility_put_header(&w, extension, interpretation);
	if (w.overflow)
		return -EMSGSIZE;
	return transport_queue(call, IE_FACILITY, tcap_view(w.pos, octets + sizeof(octets)), flags);
}

static void reject(struct call *call, const struct facility *facility,
		   const struct tcap_comp *culprit, enum qsig_problem_type type, u8 problem)
{
	const struct extension back = extension_back(call, facility);
	const struct tcap_comp component = {
		.type = TCAP_REJECT,
		.id = culprit->id,
		.flags = culprit->flags & TCAP_C_NO_ID,
		.problem_type = type,
		.problem = problem,
	};

	pinx_count(call->pinx, COUNT_APDUS_REJECTED);
	if (queue_component(call, &back, QSIG_UNKNOWN_REJECT, &component, 0))
		pinx_count(call->pinx, COUNT_ELEMENTS_DISCARDED);
}

static struct qsig_event event_of(enum qsig_event_type type, const struct facility *facility,
				  const struct tcap_comp *component)
{
	return (struct qsig_event){
		.type = type,
		.profile = facility->profile,
		.invoke_id = component->flags & TCAP_C_NO_ID ? QSIG_NO_ID : component->id,
		.linked_id = component->flags & TCAP_C_LINKED ? component->linked_id : QSIG_NO_ID,
		.code = code_import(&component->code),
		.problem_type = component->problem_type,
		.value = component->problem,
		.data = component->parameter.data,
		.len = component->parameter.len,
	};
}

/* Returns the invoke problem, or -1. */
static int admit_invoke(struct call *call, const struct facility *facility,
			const struct tcap_comp *invoke, const struct qsig_operation *operation)
{
	struct invocation *invocation;

	if (!operation)
		return TCAP_ITU_INVOKE_UNRECOGNIZED_OPERATION;
	if (find_invocation(call, false, invoke->id))
		return TCAP_ITU_INVOKE_DUPLICATE_ID;
	if (invoke->flags & TCAP_C_LINKED && !find_invocation(call, true, invoke->linked_id))
		return TCAP_ITU_INVOKE_UNRECOGNIZED_LINKED_ID;
	if (operation->flags & QSIG_CONFIRMED) {
		invocation = invocation_new(call, false, invoke->id, operation->code);
		if (!invocation)
			return TCAP_ITU_INVOKE_RESOURCE_LIMITATION;
		invocation->reply = extension_back(call, facility);
	}
	return -1;
}

static bool receive_invoke(struct call *call, const struct facility *facility,
			   const struct tcap_comp *invoke)
{
	const struct qsig_operation *operation;
	struct event *event;
	int problem;

	operation = find_operation(call->pinx, code_import(&invoke->code));
	if (!operation && facility->interpretation == QSIG_UNKNOWN_DISCARD) {
		pinx_count(call->pinx, COUNT_APDUS_DISCARDED);
		return true;
	}
	problem = admit_invoke(call, facility, invoke, operation);
	if (problem >= 0) {
		reject(call, facility, invoke, QSIG_PROBLEM_INVOKE, problem);
		return operation || facility->interpretation != QSIG_UNKNOWN_CLEAR;
	}
	event = call_report(call, event_of(QSIG_EVENT_INVOKE, facility, invoke));
	if (event) {
		event->operation = operation;
		event->reply = extension_back(call, facility);
	}
	return true;
}

/* Rejects a faulty component; if that was an answer, its invocation has failed. */
static void refuse(struct call *call, const struct facility *facility,
		   const struct tcap_comp *culprit, enum qsig_problem_type type, u8 problem)
{
	struct invocation *invocation = find_invocation(call, true, culprit->id);

	if (culprit->type == TCAP_REJECT)
		pinx_count(call->pinx, COUNT_APDUS_DISCARDED);
	else
		reject(call, facility, culprit, type, problem);
	if (!invocation || culprit->flags & TCAP_C_NO_ID ||
	    (culprit->type != TCAP_RESULT && culprit->type != TCAP_ERROR))
		return;
	call_report(call, (struct qsig_event){
		.type = QSIG_EVENT_REJECT,
		.profile = facility->profile,
		.invoke_id = invocation->id,
		.linked_id = QSIG_NO_ID,
		.problem_type = type,
		.value = problem,
		.local = true,
	});
	invocation_free(invocation);
}

static void receive_answer(struct call *call, const struct facility *facility,
			   const struct tcap_comp *answer)
{
	struct invocation *invocation = find_invocation(call, true, answer->id);
	bool is_result = answer->type == TCAP_RESULT;
	struct qsig_event event;

	if (!invocation) {
		refuse(call, facility, answer, is_result ? QSIG_PROBLEM_RESULT : QSIG_PROBLEM_ERROR,
		       TCAP_ITU_RESULT_UNRECOGNIZED_ID);
		return;
	}
	event = event_of(is_result ? QSIG_EVENT_RESULT : QSIG_EVENT_ERROR, facility, answer);
	if (is_result && answer->code.form == TCAP_CODE_NONE) {
		event.code = invocation->code;
	} else if (is_result && !code_equal(&event.code, &invocation->code)) {
		refuse(call, facility, answer, QSIG_PROBLEM_RESULT,
		       TCAP_ITU_RESULT_MISTYPED_PARAMETER);
		return;
	}
	call_report(call, event);
	invocation_free(invocation);
}

static void receive_reject(struct call *call, const struct facility *facility,
			   const struct tcap_comp *component)
{
	/* The other problems are with our answers, so their IDs are the peer's. */
	if (!(component->flags & TCAP_C_NO_ID) && component->problem_type <= QSIG_PROBLEM_INVOKE)
		invocation_free(find_invocation(call, true, component->id));
	call_report(call, event_of(QSIG_EVENT_REJECT, facility, component));
}

static bool receive_apdu(struct call *call, const struct facility *facility, struct ber_reader r)
{
	static const u8 general_problems[__TCAP_FAULT_CNT] = {
		[TCAP_FAULT_UNRECOGNIZED]	= TCAP_ITU_GENERAL_UNRECOGNIZED,
		[TCAP_FAULT_INCORRECT]		= TCAP_ITU_GENERAL_MISTYPED,
		[TCAP_FAULT_MALFORMED]		= TCAP_ITU_GENERAL_BADLY_STRUCTURED,
	};
	struct tcap_comp component;
	enum tcap_fault fault = rose_decode(&r, INVOKE_ID_OCTETS, &component);

	/* Results in parts are TCAP's own. */
	if (component.flags & TCAP_C_NOT_LAST)
		fault = TCAP_FAULT_UNRECOGNIZED;
	if (fault)
		refuse(call, facility, &component, QSIG_PROBLEM_GENERAL, general_problems[fault]);
	else if (component.type == TCAP_INVOKE)
		return receive_invoke(call, facility, &component);
	else if (component.type == TCAP_REJECT)
		receive_reject(call, facility, &component);
	else
		receive_answer(call, facility, &component);
	return true;
}

static bool is_rose(const struct facility *facility)
{
	return facility->profile == QSIG_PROFILE_ROSE ||
	       facility->profile == QSIG_PROFILE_EXTENSIONS;
}

bool operations_receive(struct call *call, const struct facility *facility)
{
	struct ber_reader r = ber_reader(facility->apdus);
	struct ber_element apdu;
	bool keep = true;

	if (is_rose(facility)) {
		while (ber_next(&r, &apdu))
			keep &= receive_apdu(call, facility,
					     (struct ber_reader){ apdu.start, r.pos });
	} else if (facility->profile == QSIG_PROFILE_ACSE ||
		   facility->profile == QSIG_PROFILE_DSE) {
		call_report(call, (struct qsig_event){
			.type = QSIG_EVENT_APDU,
			.profile = facility->profile,
			.data = facility->apdus.data,
			.len = facility->apdus.len,
		});
	} else {
		pinx_count(call->pinx, COUNT_APDUS_DISCARDED);
	}
	return keep;
}

bool operations_wanted_in_transit(const struct qsig_pinx *pinx, struct facility facility)
{
	struct ber_reader r;

	if (!facility_parse_apdus(&facility) || !is_rose(&facility))
		return false;
	for (r = ber_reader(facility.apdus); !ber_done(&r);) {
		const struct qsig_operation *operation;
		struct tcap_comp component;

		if (rose_decode(&r, INVOKE_ID_OCTETS, &component) || component.type != TCAP_INVOKE)
			return false;
		operation = find_operation(pinx, code_import(&component.code));
		if (!operation || !(operation->flags & QSIG_IN_TRANSIT))
			return false;
	}
	return true;
}

static int set_parameter(struct tcap_comp *component, const u8 *data, size_t len)
{
	if (len > ELEMENT_MAX)
		return -EMSGSIZE;
	component->parameter = (struct tcap_view){ data, len };
	return !len || ber_is_element(component->parameter) ? 0 : -EINVAL;
}

static bool invoke_valid(const struct qsig_invoke *invoke)
{
	if (invoke->address && (invoke->destination != QSIG_TO_ANY || !invoke->address[0] ||
				!digits_valid(invoke->address)))
		return false;
	return invoke->code.oid_len <= QSIG_OID_MAX && invoke->destination <= QSIG_TO_ANY &&
	       invoke->interpretation <= QSIG_UNKNOWN_CLEAR;
}

static s16 new_invoke_id(struct call *call)
{
	do
		call->last_invoke_id = call->last_invoke_id % INT16_MAX + 1;
	while (find_invocation(call, true, call->last_invoke_id));
	return call->last_invoke_id;
}

int qsig_invoke(struct qsig_pinx *pinx, int id, const struct qsig_invoke *invoke,
		unsigned int flags)
{
	enum entity_type to = invoke->destination == QSIG_TO_END ? ENTITY_END : ENTITY_ANY;
	struct tcap_comp component = { code_export(&invoke->code), .type = TCAP_INVOKE };
	struct call *call = call_by_id(pinx, id);
	struct invocation *invocation = NULL;
	struct extension extension = {};
	int err;

	if (!call)
		return -ENOENT;
	err = invoke_valid(invoke) ? set_parameter(&component, invoke->argument, invoke->len) :
				     -EINVAL;
	if (err)
		return err;
	if (invoke->linked) {
		if (!find_invocation(call, false, invoke->linked_id))
			return -ESRCH;
		component.flags = TCAP_C_LINKED;
		component.linked_id = invoke->linked_id;
	}
	if (invoke->destination != QSIG_TO_NEXT)
		extension = extension_to(call, entity_at(to, invoke->address ?: ""));

	component.id = new_invoke_id(call);
	if (invoke->timeout_ms) {
		invocation = invocation_new(call, true, component.id, invoke->code);
		if (!invocation)
			return -ENOBUFS;
		timer_start_ms(&invocation->timer, invoke->timeout_ms);
	}
	err = queue_component(call, &extension, invoke->interpretation, &component, flags);
	if (err) {
		invocation_free(invocation);
		return err;
	}
	transport_flush(call);
	return component.id;
}

/* The way back to an unconfirmed invocation is known only while its handler runs. */
static const struct extension *current_reply(const struct qsig_pinx *pinx, int call, s32 id)
{
	const struct event *event = pinx->current;

	if (event && event->operation && !(event->operation->flags & QSIG_CONFIRMED) &&
	    event->public.call.id == call && event->public.invoke_id == id)
		return &event->reply;
	return NULL;
}

static int answer(struct qsig_pinx *pinx, int id, s32 invoke_id, struct tcap_comp *component,
		  unsigned int flags)
{
	const struct extension *reply = NULL;
	struct call *call = call_by_id(pinx, id);
	struct invocation *invocation;
	int err;

	if (!call)
		return -ENOENT;
	invocation = find_invocation(call, false, invoke_id);
	if (invocation)
		reply = &invocation->reply;
	else if (component->type == TCAP_REJECT)
		reply = current_reply(pinx, id, invoke_id);
	if (!reply)
		return -ESRCH;

	component->id = invoke_id;
	if (component->type == TCAP_RESULT)
		component->code = code_export(&invocation->code);
	err = queue_component(call, reply, QSIG_UNKNOWN_REJECT, component, flags);
	if (err)
		return err;
	invocation_free(invocation);
	transport_flush(call);
	return 0;
}

int qsig_result(struct qsig_pinx *pinx, int call, int32_t invoke_id, const uint8_t *result,
		size_t len, unsigned int flags)
{
	struct tcap_comp component = { .type = TCAP_RESULT };

	return set_parameter(&component, result, len) ?:
	       answer(pinx, call, invoke_id, &component, flags);
}

int qsig_error(struct qsig_pinx *pinx, int call, int32_t invoke_id, const struct qsig_code *error,
	       const uint8_t *parameter, size_t len, unsigned int flags)
{
	struct tcap_comp component = { code_export(error), .type = TCAP_ERROR };

	if (error->oid_len > QSIG_OID_MAX)
		return -EINVAL;
	return set_parameter(&component, parameter, len) ?:
	       answer(pinx, call, invoke_id, &component, flags);
}

int qsig_reject(struct qsig_pinx *pinx, int call, int32_t invoke_id, unsigned int problem,
		unsigned int flags)
{
	struct tcap_comp component = {
		.type = TCAP_REJECT,
		.problem_type = QSIG_PROBLEM_INVOKE,
		.problem = problem,
	};

	if (problem > TCAP_ITU_INVOKE_UNEXPECTED_LINKED_OPERATION)
		return -EINVAL;
	return answer(pinx, call, invoke_id, &component, flags);
}
