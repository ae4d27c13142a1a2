// SPDX-License-Identifier: GPL-2.0
/* Checks all of a request that does not depend on a dialogue's state. */

#include "service.h"

#define TC_SCCP_FLAGS		(TCAP_F_RETURN | TCAP_F_SEQUENCE | TCAP_F_IMPORTANCE | \
				 TCAP_F_NO_SEGMENT)
#define TC_ABORT_FLAGS		(TC_SCCP_FLAGS | TCAP_F_NO_VERSION)
#define TC_MESSAGE_FLAGS	(TC_ABORT_FLAGS | TCAP_F_TRIAL)
#define TC_EVENT_FLAGS		(TCAP_F_FINAL | TCAP_F_LOCAL | TCAP_F_PORTION | \
				 TCAP_F_BAD_USER_INFO | TCAP_F_REPEATED | TCAP_F_PENDING)
#define TC_COMMON_FLAGS		(TC_MESSAGE_FLAGS | TCAP_F_PREARRANGED | TC_EVENT_FLAGS)
#define TC_COMPONENT_FLAGS	(TCAP_C_NOT_LAST | TCAP_C_LINKED | TCAP_C_NO_ID | \
				 TCAP_C_LOCAL_REJECT | TCAP_C_REMOTE_REJECT)
#define TC_MESSAGE_RECORDS	(TC_PATH_RECORDS | TC_PORTION_RECORDS | TC_RECORD(TCAP_REC_SERIAL))
/* Of requests that leave the dialogue open. */
#define TC_LASTING_RECORDS	(TC_RESTART_RECORDS | TC_RECORD(TCAP_REC_GUARD))
#define TC_EVENT_RECORDS	(TC_RECORD(TCAP_REC_STATUS) | TC_RECORD(TCAP_REC_REPEATS) | \
				 GENMASK_ULL(TCAP_REC_STATE, TCAP_REC_IDS))

#define TC_IMPORTANCE_MAX	7
#define TC_PRIORITY_MAX		3
#define TC_CLASS_MAX		4

/* What each primitive takes. Those that are only events have no entry. */
static const struct {
	u64 records;
	u32 flags;
} tc_primitives[TCAP_STATUS + 1] = {
	[TCAP_UNI]	= { TC_MESSAGE_RECORDS | TC_SENT_COMPONENTS, TC_MESSAGE_FLAGS },
	[TCAP_BEGIN]	= { TC_MESSAGE_RECORDS | TC_LASTING_RECORDS | TC_SENT_COMPONENTS,
			    TC_MESSAGE_FLAGS | TCAP_F_NO_PERMISSION },
	[TCAP_CONTINUE]	= { TC_MESSAGE_RECORDS | TC_LASTING_RECORDS | TC_COMPONENTS,
			    TC_MESSAGE_FLAGS | TCAP_F_NO_PERMISSION },
	[TCAP_END]	= { TC_MESSAGE_RECORDS | TC_COMPONENTS,
			    TC_MESSAGE_FLAGS | TCAP_F_PREARRANGED },
	[TCAP_U_ABORT]	= { TC_MESSAGE_RECORDS | TC_RECORD(TCAP_REC_ABORT_INFO), TC_ABORT_FLAGS },
	[TCAP_LOCAL]	= { TC_LASTING_RECORDS | TC_LOCAL_COMPONENTS },
};

/* A structure may be longer than we know it, if the rest is zero. */
static __always_inline bool tc_head_fits(const void *start, size_t head, size_t size, size_t len)
{
	if (likely(head == size))
		return head <= len;
	return head > size && head <= len && !(head % 4) &&
	       !memchr_inv(start + size, 0, head - size);
}

static int tc_parse_head(const struct tc_variant *variant, const struct tcap_msg *msg, size_t len)
{
	if (len < sizeof(*msg) || !tc_head_fits(msg, msg->head, sizeof(*msg), len))
		return -EINVAL;
	if (!msg->type || msg->type > TCAP_STATUS ||
	    msg->flags & ~(TC_COMMON_FLAGS | variant->flags))
		return -EOPNOTSUPP;
	if (!tc_primitives[msg->type].records || msg->flags & ~tc_primitives[msg->type].flags ||
	    msg->cause | msg->reserved | msg->reserved2)
		return -EINVAL;
	if (msg->reason && (msg->type != TCAP_U_ABORT || msg->reason > TCAP_REASON_CONTEXT))
		return -EINVAL;
	if (msg->importance && !(msg->flags & TCAP_F_IMPORTANCE))
		return -EINVAL;
	return msg->importance > TC_IMPORTANCE_MAX ? -ERANGE : 0;
}

static struct tcap_view tc_record_data(const struct tcap_rec *rec)
{
	return (struct tcap_view){ (const u8 *)rec + rec->head, rec->len - rec->head };
}

/* @forms has a bit for each form that is allowed; @room is the record's data. */
static __always_inline int tc_check_code(const struct tcap_code *code, u8 forms, size_t room)
{
	if (code->reserved || code->oid_len > room)
		return -EINVAL;
	if (code->form > TCAP_CODE_PRIVATE || !(forms & BIT(code->form)))
		return code->form && forms != BIT(TCAP_CODE_NONE) ? -EOPNOTSUPP : -EINVAL;
	if (code->form != TCAP_CODE_OID)
		return code->oid_len || (!code->form && code->value) ? -EINVAL : 0;
	if (!code->oid_len || code->value)
		return -EINVAL;
	return code->oid_len > TCAP_OID_MAX ? -ERANGE : 0;
}

static __always_inline int tc_parse_value(const struct tc_variant *variant,
					  const struct tcap_rec *rec, struct tcap_value *value)
{
	const struct tcap_code *code = &container_of(rec, struct tcap_rec_code, rec)->code;
	struct tcap_view data = tc_record_data(rec);

	if (!tc_head_fits(rec, rec->head, sizeof(struct tcap_rec_code), rec->len) ||
	    data.len != code->oid_len)
		return -EINVAL;
	*value = (struct tcap_value){ data.data, code->value, code->form, code->oid_len };
	return tc_check_code(code, variant->context_forms, data.len);
}

/* Its data must be whole elements: with @tag, if that is not 0. */
static int tc_parse_elements(const struct tcap_rec *rec, u8 tag, struct tcap_view *view)
{
	struct ber_element e;
	struct ber_reader r;

	if (!tc_head_fits(rec, rec->head, sizeof(*rec), rec->len))
		return -EINVAL;
	*view = tc_record_data(rec);
	for (r = ber_reader(*view); !ber_done(&r);) {
		if (!ber_next(&r, &e) || (tag && e.tag != tag))
			return -EBADMSG;
	}
	return 0;
}

static int tc_parse_local_addr(const struct tc_user *user, const struct tcap_rec *rec,
			       struct sccp_addr *addr)
{
	if (rec->len != rec->head ||
	    !tc_head_fits(rec, rec->head, sizeof(struct tcap_rec_addr), rec->len) ||
	    !sccp_import_addr(user->network->format,
			      &container_of(rec, struct tcap_rec_addr, rec)->addr, addr) ||
	    addr->ssn == SCCP_SSN_MANAGEMENT)
		return -EINVAL;
	addr->ssn = addr->ssn ?: user->local.ssn;
	return 0;
}

static __always_inline int tc_check_id(const struct tc_variant *variant, s16 id, bool present)
{
	if (!present)
		return id ? -EINVAL : 0;
	return id < variant->id_min || id >= variant->id_min + TC_INVOKE_IDS ? -ERANGE : 0;
}

static int tc_check_invoke(const struct tc_variant *variant, const struct tcap_component *comp)
{
	if (unlikely(comp->flags)) {
		if (comp->flags & (TCAP_C_NOT_LAST | TCAP_C_NO_ID) & ~variant->invoke_flags)
			return -EOPNOTSUPP;
		if (comp->flags & TCAP_C_NO_ID && comp->flags & TCAP_C_LINKED)
			return -EINVAL;
	}
	if (comp->op_class > TC_CLASS_MAX ||
	    (comp->code.form >= TCAP_CODE_NATIONAL && (u32)comp->code.value > U16_MAX))
		return -ERANGE;
	return tc_check_id(variant, comp->linked_id, comp->flags & TCAP_C_LINKED);
}

static int tc_check_reject(const struct tc_variant *variant, const struct tcap_component *comp)
{
	if (comp->problem_type >= TC_PROBLEM_TYPES)
		return -ERANGE;
	if (!variant->problems[comp->problem_type])
		return -EOPNOTSUPP;
	if (comp->problem >= BITS_PER_BYTE ||
	    !(variant->problems[comp->problem_type] & BIT(comp->problem)))
		return -ERANGE;
	return comp->rec.len > comp->rec.head && !variant->reject_has_parameter ? -EINVAL : 0;
}

/* Refuses the fields that a component of @type does not take. */
static __always_inline int tc_check_fields(const struct tc_variant *variant,
					   enum tcap_rec_type type,
					   const struct tcap_component *comp, u32 data_len)
{
	u32 invoke_fields = comp->linked_id | comp->op_class;
	u32 problem = comp->problem_type | comp->problem;
	u8 forms = variant->code_forms;

	switch (type) {
	case TCAP_INVOKE:
		if (problem || comp->flags >= TCAP_C_LOCAL_REJECT)
			return -EINVAL;
		return tc_check_invoke(variant, comp) ?:
		       tc_check_code(&comp->code, forms, data_len);
	case TCAP_RESULT:
		if (invoke_fields | problem | comp->timeout_ms | (comp->flags & ~TCAP_C_NOT_LAST))
			return -EINVAL;
		if (!variant->result_has_code)
			forms = U8_MAX;
		else if (data_len <= comp->code.oid_len)
			forms |= BIT(TCAP_CODE_NONE);
		return tc_check_code(&comp->code, forms, data_len);
	case TCAP_ERROR:
		if (invoke_fields | problem | comp->timeout_ms | comp->flags)
			return -EINVAL;
		return tc_check_code(&comp->code, forms, data_len);
	case TCAP_REJECT:
		if (invoke_fields | comp->timeout_ms | (comp->flags & ~TCAP_C_NO_ID))
			return -EINVAL;
		return tc_check_reject(variant, comp) ?:
		       tc_check_code(&comp->code, BIT(TCAP_CODE_NONE), data_len);
	default:
		if (invoke_fields | problem | comp->flags | data_len ||
		    (type == TCAP_CANCEL && comp->timeout_ms))
			return -EINVAL;
		return tc_check_code(&comp->code, BIT(TCAP_CODE_NONE), data_len);
	}
}

static __always_inline int tc_parse_component(const struct tc_variant *variant,
					      const struct tcap_rec *rec,
					      struct tc_request *request)
{
	const struct tcap_component *comp = container_of(rec, struct tcap_component, rec);
	struct tcap_view data = tc_record_data(rec);
	int err;

	if (!tc_head_fits(rec, rec->head, sizeof(*comp), rec->len) ||
	    comp->reserved[0] | comp->reserved[1] | comp->reserved[2])
		return -EINVAL;
	if (comp->flags & ~TC_COMPONENT_FLAGS)
		return -EOPNOTSUPP;
	err = tc_check_fields(variant, rec->type, comp, data.len) ?:
	      tc_check_id(variant, comp->invoke_id, !(comp->flags & TCAP_C_NO_ID));
	if (err)
		return err;
	if (comp->timeout_ms > TCAP_TIMEOUT_MAX)
		return -ERANGE;

	data.data += comp->code.oid_len;
	data.len -= comp->code.oid_len;
	if (data.len && !ber_is_element(data))
		return -EBADMSG;
	if (request->component_count == TCAP_COMPONENTS_MAX)
		return -E2BIG;
	request->component_offsets[request->component_count++] = (u8 *)rec - (u8 *)request->msg;
	request->concerns_invocations |= tc_concerns_invocation(comp);
	return 0;
}

static int tc_parse_number(const struct tcap_rec *rec, u32 most, u32 *number)
{
	if (rec->len != rec->head ||
	    !tc_head_fits(rec, rec->head, sizeof(struct tcap_rec_value), rec->len))
		return -EINVAL;
	*number = container_of(rec, struct tcap_rec_value, rec)->value;
	return *number > most ? -ERANGE : 0;
}

static int tc_parse_octets(const struct tcap_rec *rec, size_t most, struct tcap_view *view)
{
	if (!tc_head_fits(rec, rec->head, sizeof(*rec), rec->len))
		return -EINVAL;
	*view = tc_record_data(rec);
	return view->len > most ? -EMSGSIZE : 0;
}

static noinline int tc_parse_rare_record(const struct tc_user *user, const struct tcap_rec *rec,
					 struct tc_request *request)
{
	struct tcap_portion *portion = &request->portion;

	switch (rec->type) {
	case TCAP_REC_LOCAL_ADDR:
		return tc_parse_local_addr(user, rec, &request->local);
	case TCAP_REC_USER_INFO:
		return tc_parse_elements(rec, BER_EXTERNAL, &portion->user_info);
	case TCAP_REC_SECURITY:
		return tc_parse_value(user->variant, rec, &portion->security);
	case TCAP_REC_CONFIDENTIALITY:
		return tc_parse_elements(rec, 0, &portion->confidentiality);
	case TCAP_REC_ABORT_INFO:
		/* Older editions of T1.114 have an octet string here. */
		return tc_parse_octets(rec, TCAP_MSG_MAX, &request->abort_info);
	case TCAP_REC_SERIAL:
		return tc_parse_number(rec, U32_MAX, &request->serial);
	case TCAP_REC_MEMO:
		return tc_parse_octets(rec, TCAP_MEMO_MAX, &request->memo);
	case TCAP_REC_GUARD:
		return tc_parse_number(rec, TCAP_TIMEOUT_MAX, &request->guard);
	case TCAP_REC_SLS:
		return tc_parse_number(rec, sccp_sls_mask(user->network->format), &request->sls);
	default:
		return tc_parse_number(rec, TC_PRIORITY_MAX, &request->priority);
	}
}

static __always_inline int tc_parse_record(const struct tc_user *user, const struct tcap_rec *rec,
					   struct tc_request *request)
{
	if (rec->type >= TCAP_INVOKE)
		return tc_parse_component(user->variant, rec, request);
	if (request->records & TC_RECORD(rec->type))
		return -EINVAL;
	if (rec->type == TCAP_REC_CONTEXT)
		return tc_parse_value(user->variant, rec, &request->portion.context);
	return tc_parse_rare_record(user, rec, request);
}

static noinline int tc_refuse_record(u8 type)
{
	return type < TCAP_INVOKE && TC_EVENT_RECORDS & TC_RECORD(type) ? -EINVAL : -EOPNOTSUPP;
}

/* @datagram is aligned, at most TCAP_MSG_MAX long, and outlasts @request. */
int tc_request_parse(const struct tc_user *user, const void *datagram, size_t len,
		     struct tc_request *request)
{
	const struct tcap_msg *msg = datagram;
	const struct tcap_rec *rec;
	size_t offset;
	u64 allowed;
	int err;

	err = tc_parse_head(user->variant, msg, len);
	if (err)
		return err;
	allowed = tc_primitives[msg->type].records;
	if (unlikely(msg->flags & TCAP_F_PREARRANGED)) {
		if (msg->flags & TCAP_F_TRIAL)
			return -EINVAL;
		allowed = TC_RECORD(TCAP_REC_SERIAL);
	}
	request->msg = msg;
	request->records = 0;
	request->portion = (struct tcap_portion){ .no_version = msg->flags & TCAP_F_NO_VERSION };
	request->abort_info = (struct tcap_view){};
	request->component_count = 0;
	request->concerns_invocations = false;

	for (offset = msg->head; offset < len; offset += TCAP_ALIGN(rec->len)) {
		rec = datagram + offset;
		if (len - offset < sizeof(*rec) || rec->len < sizeof(*rec) ||
		    rec->len > len - offset)
			return -EINVAL;
		if (rec->type >= BITS_PER_LONG_LONG ||
		    !(user->variant->records & TC_RECORD(rec->type)))
			return tc_refuse_record(rec->type);
		if (!(allowed & TC_RECORD(rec->type)))
			return -EINVAL;
		err = tc_parse_record(user, rec, request);
		if (err)
			return err;
		request->records |= TC_RECORD(rec->type);
	}
	return 0;
}
