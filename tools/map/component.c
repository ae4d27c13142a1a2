// SPDX-License-Identifier: MIT
/* Values as the parameters of components, and as user information. */
#include "scalar.h"

static const struct parameter *parameter_of(const struct entry *entry, enum tcap_rec_type role)
{
	return role == TCAP_RESULT ? &entry->result : &entry->argument;
}

static int not_known(struct map_value *value, const struct map_context *context)
{
	const char *what = value->role == TCAP_ERROR ? "error" :
			   value->role == TCAP_REC_USER_INFO ? "information" : "operation";

	if (!context)
		return value_fail(value, ENOENT, "no such %s or context", what);
	return value_fail(value, ENOENT, "%s has no such %s", context->name, what);
}

int map_encode(struct map_value *value, const struct map_context *context, struct map_code *code,
	       __u8 parameter[MAP_ENCODED_SIZE])
{
	const struct entry *entry = NULL;
	const struct parameter *wanted;
	struct coder c = { value, .start = parameter, .pos = parameter };
	int err;

	if (value->error)
		return value->error;
	if (context)
		entry = entry_by_key(context, value->role, value->nodes->key);
	if (!entry)
		return not_known(value, context);
	*code = entry->code;
	wanted = parameter_of(entry, value->role);
	if (!value->nodes->first && wanted->optional)
		return 0;
	c.version = version_bit(context);
	err = encode_parameter(&c, wanted->type, value->nodes);
	if (err)
		return err;
	/* Nothing is left if all its fields are of other versions. */
	if (wanted->optional && wanted->type->shape == SHAPE_SEQUENCE && !wanted->type->bare &&
	    c.pos - parameter == 2)
		return 0;
	return c.pos - parameter;
}

int map_decode(struct map_value *value, const struct map_context *context, enum tcap_rec_type role,
	       const struct tcap_ident *code, const void *parameter, size_t len)
{
	const struct entry *entry = context ? entry_by_code(context, role, code) : NULL;
	struct coder c = { value, .start = parameter };
	const struct parameter *wanted;
	struct element e;

	value_start(value, role, entry ? entry->name : "", entry ? entry->key : 0);
	if (!entry)
		return not_known(value, context);
	wanted = parameter_of(entry, role);
	if (!len)
		return wanted->optional ? 0 : faulty(&c, "the parameter is missing");
	if (len > TCAP_WIRE_MAX)
		return value_fail(value, EMSGSIZE, "more than %d octets", TCAP_WIRE_MAX);
	c.version = version_bit(context);
	if (element_read_only(c.start, c.start + len, &e))
		return decode_parameter(&c, wanted->type, &e, value->nodes);
	faulty(&c, "not one BER element");
	value->fault.offset = 0;
	return -EBADMSG;
}

const struct map_context *map_guess(struct map_value *value, bool implied, enum tcap_rec_type role,
				    const struct tcap_ident *code, const void *parameter,
				    size_t len)
{
	const struct catalogue *catalogue = catalogue_get();
	unsigned int count = published(&catalogue->used.contexts);

	for (unsigned int version = VERSION_MAX; version; version--) {
		for (unsigned int i = 0; i < count; i++) {
			const struct map_context *context = &catalogue->contexts[i];

			if (context->version == version && context->implied >= implied &&
			    entry_by_code(context, role, code) &&
			    !map_decode(value, context, role, code, parameter, len) &&
			    value->nodes->first && value->nodes->first->kind != MAP_UNKNOWN)
				return context;
		}
	}
	value_start(value, role, "", 0);
	return NULL;
}

/* X.690 8.18: an EXTERNAL with a direct reference and a single ASN.1 type. */
static void put_external(struct tcap_buf *buf, const struct tcap_ident *syntax, const __u8 *data,
			 size_t len)
{
	__u8 external[MAP_ENCODED_SIZE], *outer, *inner, *end;

	outer = element_open(external, TAG_EXTERNAL, true);
	inner = element_open(outer, TAG_OID, false);
	end = element_close(inner, mempcpy(inner, syntax->oid, syntax->oid_len));
	inner = element_open(end, TAG(CLASS_CONTEXT, 0), true);
	end = element_close(outer, element_close(inner, mempcpy(inner, data, len)));
	tcap_put_data(buf, TCAP_REC_USER_INFO, external, end - external);
}

/* The first EXTERNAL whose syntax is known. */
static int read_external(struct map_value *value, const struct map_context *context,
			 const __u8 *pos, size_t len)
{
	struct tcap_ident syntax = { .form = TCAP_CODE_OID };
	struct element external, reference, single;
	const __u8 *end = pos + len;

	for (; context && element_read(pos, end, &external); pos = external.end) {
		if (!element_read(external.data, external.data_end, &reference) ||
		    reference.tag != TAG_OID ||
		    reference.data_end - reference.data > TCAP_OID_MAX ||
		    !element_read_only(reference.end, external.data_end, &single) ||
		    single.tag != TAG(CLASS_CONTEXT, 0))
			continue;
		syntax.oid_len = reference.data_end - reference.data;
		memcpy(syntax.oid, reference.data, syntax.oid_len);
		if (entry_by_code(context, TCAP_REC_USER_INFO, &syntax))
			return map_decode(value, context, TCAP_REC_USER_INFO, &syntax, single.data,
					  single.data_end - single.data);
	}
	value_start(value, TCAP_REC_USER_INFO, "", 0);
	return not_known(value, context);
}

int map_put(struct tcap_buf *buf, const struct map_context *context, int invoke_id,
	    struct map_value *value)
{
	__u8 parameter[MAP_ENCODED_SIZE];
	struct tcap_component *comp;
	struct map_code code = {};
	int len = map_encode(value, context, &code, parameter);

	if (len < 0) {
		buf->error = buf->error ?: len;
		return len;
	}
	if (value->role == TCAP_REC_USER_INFO) {
		put_external(buf, &code.ident, parameter, len);
	} else {
		comp = tcap_put_component(buf, value->role, invoke_id, &code.ident, parameter, len);
		if (value->role == TCAP_INVOKE) {
			comp->op_class = code.op_class;
			comp->timeout_ms = code.timeout_ms;
		}
	}
	return buf->error ? value_fail(value, -buf->error, "%s", tcap_strerror(buf->error)) : 0;
}

int map_read(struct map_value *value, const struct map_context *context,
	     const struct tcap_rec *rec)
{
	const struct tcap_component *comp = tcap_component(rec);
	struct tcap_ident code;
	const __u8 *data;
	size_t len;

	if (rec && rec->type == TCAP_REC_USER_INFO) {
		data = tcap_data(rec, &len);
		return read_external(value, context, data, len);
	}
	if (!comp || rec->type > TCAP_ERROR) {
		value_start(value, 0, "", 0);
		return value_fail(value, ENOMSG, "no invoke, result or error");
	}
	data = tcap_parameter(comp, &len);
	if (rec->type == TCAP_RESULT && comp->code.form == TCAP_CODE_NONE && !len) {
		value_start(value, TCAP_RESULT, "", 0);
		return 0;
	}
	return map_decode(value, context, rec->type, tcap_get_ident(rec, &code), data, len);
}

void map_reject(struct tcap_buf *buf, const struct tcap_rec *rec, int error)
{
	static const __u8 problems[][2][2] = {
		[TCAP_PROBLEM_INVOKE] = {
			{ TCAP_ITU_INVOKE_MISTYPED_PARAMETER,
			  TCAP_ITU_INVOKE_UNRECOGNIZED_OPERATION },
			{ TCAP_ANSI_INVOKE_INCORRECT_PARAMETER,
			  TCAP_ANSI_INVOKE_UNRECOGNIZED_OPERATION },
		},
		[TCAP_PROBLEM_RESULT] = {
			{ TCAP_ITU_RESULT_MISTYPED_PARAMETER, TCAP_ITU_RESULT_MISTYPED_PARAMETER },
			{ TCAP_ANSI_RESULT_INCORRECT_PARAMETER,
			  TCAP_ANSI_RESULT_INCORRECT_PARAMETER },
		},
		[TCAP_PROBLEM_ERROR] = {
			{ TCAP_ITU_ERROR_MISTYPED_PARAMETER, TCAP_ITU_ERROR_UNRECOGNIZED_CODE },
			{ TCAP_ANSI_ERROR_INCORRECT_PARAMETER, TCAP_ANSI_ERROR_UNRECOGNIZED_CODE },
		},
	};
	const struct tcap_component *comp = tcap_component(rec);
	enum tcap_problem_type type;
	bool ansi;

	if (!comp || rec->type > TCAP_ERROR)
		return;
	type = TCAP_PROBLEM_INVOKE + rec->type - TCAP_INVOKE;
	/* Only an ANSI result has a parameter and no code. */
	ansi = comp->code.form >= TCAP_CODE_NATIONAL || comp->code.form == TCAP_CODE_NONE;
	tcap_put_reject(buf, comp->invoke_id, type, problems[type][ansi][error == -ENOENT]);
}
