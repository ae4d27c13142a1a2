// SPDX-License-Identifier: GPL-2.0
/* What the user of an end PINX asks of a call. */

#include "control.h"
#include "route.h"

static int route_error(unsigned int cause)
{
	switch (cause) {
	case QSIG_CAUSE_OUT_OF_ORDER:
		return -ENETDOWN;
	case QSIG_CAUSE_NO_CHANNEL:
	case QSIG_CAUSE_CONGESTION:
		return -EBUSY;
	default:
		return -ENETUNREACH;
	}
}

/* Of no length if the user's is wrong. */
static struct field choose_bearer(const struct qsig_setup *setup)
{
	static const struct field speech = { 3, { 0x80, 0x90, 0xa3 } };
	struct tcap_view own = { setup->bearer, setup->bearer_len };

	if (!setup->bearer)
		return setup->independent ? bearer_independent() : speech;
	if (setup->independent || setup->bearer_len > BEARER_MAX ||
	    !element_valid(IE_BEARER, own) || bearer_is_independent(own))
		return (struct field){};
	return field_copy(own);
}

static void save_setup(struct call *call, struct field bearer, bool complete)
{
	struct field called = number_field(call->info.called);
	struct field calling = number_field(call->info.calling);
	struct message setup;

	message_init(&setup, MSG_SETUP);
	if (complete)
		message_add(&setup, IE_COMPLETE, (struct tcap_view){});
	message_add(&setup, IE_BEARER, field_view(&bearer));
	if (call->info.calling[0])
		message_add(&setup, IE_CALLING, field_view(&calling));
	message_add(&setup, IE_CALLED, field_view(&called));
	message_encode(&setup, call->reference, &call->saved);
}

int qsig_call_new(struct qsig_pinx *pinx, const struct qsig_setup *setup)
{
	const struct route_query query = {
		.called = setup->called,
		.complete = !setup->overlap,
		.early = setup->overlap,
		.independent = setup->independent,
	};
	const char *calling = setup->calling ?: "";
	struct field bearer = choose_bearer(setup);
	struct qsig_link *link = NULL;
	unsigned int cause;
	struct call *call;

	if (!digits_valid(setup->called) || !setup->called[0] || !digits_valid(calling) ||
	    !bearer.len || (setup->independent && setup->overlap))
		return -EINVAL;
	cause = route_find(pinx, &query, &link);
	if (cause || !link)
		return route_error(cause);
	call = call_new(link, NULL, setup->independent);
	if (!call)
		return -ENOMEM;
	call->role = ROLE_END;
	memcpy(call->info.called, setup->called, strlen(setup->called) + 1);
	memcpy(call->info.calling, calling, strlen(calling) + 1);
	save_setup(call, bearer, !setup->overlap);
	return call->info.id;
}

static int find_own(const struct qsig_pinx *pinx, int id, u64 states, struct call **call)
{
	*call = call_by_id(pinx, id);
	if (!*call)
		return -ENOENT;
	if ((*call)->role != ROLE_END)
		return -EOPNOTSUPP;
	return call_in(*call, states) ? 0 : -ENOTCONN;
}

int qsig_call_start(struct qsig_pinx *pinx, int id)
{
	struct message setup;
	struct encoded saved;
	struct call *call;
	int err = find_own(pinx, id, STATE(NULL), &call);

	if (err)
		return err;
	saved = call->saved;
	message_parse((struct tcap_view){ saved.data, saved.len }, &setup);
	call_send_setup(call, &setup);
	return 0;
}

int qsig_call_dial(struct qsig_pinx *pinx, int id, const char *digits, bool complete)
{
	struct message information;
	struct field called;
	struct call *call;
	int err = find_own(pinx, id, STATE(OVERLAP_SENDING), &call);

	if (err)
		return err;
	if (!digits_valid(digits) || (!digits[0] && !complete))
		return -EINVAL;
	called = number_field(digits);
	if (!number_append(field_view(&called), call->info.called))
		return -EMSGSIZE;

	message_init(&information, MSG_INFORMATION);
	if (complete)
		message_add(&information, IE_COMPLETE, (struct tcap_view){});
	if (digits[0])
		message_add(&information, IE_CALLED, field_view(&called));
	call_send(call, &information);
	timer_start(&call->timer, QSIG_T304);
	return 0;
}

static int advance(struct qsig_pinx *pinx, int id, enum message_type type, struct field progress)
{
	struct message message;
	struct call *call;
	int err = find_own(pinx, id, STATES_OPEN, &call);

	if (err)
		return err;
	if (call->info.independent && type != MSG_CONNECT)
		return -EOPNOTSUPP;
	message_init(&message, type);
	if (progress.len)
		message_add(&message, IE_PROGRESS, field_view(&progress));
	if (!call_advance(call, &message))
		return -ENOTCONN;
	/* Without T313 nothing waits for CONNECT ACKNOWLEDGE. */
	if (type == MSG_CONNECT && call_in(call, STATE(ACTIVE)))
		call_report(call, (struct qsig_event){ .type = QSIG_EVENT_CONNECTED });
	return 0;
}

int qsig_call_alert(struct qsig_pinx *pinx, int id)
{
	return advance(pinx, id, MSG_ALERTING, (struct field){});
}

int qsig_call_progress(struct qsig_pinx *pinx, int id, unsigned int description)
{
	/* A progress indicator is laid out like a cause. */
	if (description > OCTET_VALUE)
		return -EINVAL;
	return advance(pinx, id, MSG_PROGRESS, cause_field(description));
}

int qsig_call_answer(struct qsig_pinx *pinx, int id)
{
	return advance(pinx, id, MSG_CONNECT, (struct field){});
}

int qsig_call_clear(struct qsig_pinx *pinx, int id, unsigned int cause)
{
	struct call *call = call_by_id(pinx, id);

	if (!cause || cause > OCTET_VALUE)
		return -EINVAL;
	if (!call)
		return -ENOENT;
	if (call->cleared)
		return -ENOTCONN;
	control_clear(call, cause_field(cause));
	return 0;
}

int qsig_call_enquire(struct qsig_pinx *pinx, int id)
{
	struct call *call = call_by_id(pinx, id);

	if (!call)
		return -ENOENT;
	if (!call_in(call, STATES_OPEN | STATE(CALL_INITIATED)))
		return -ENOTCONN;
	if (!call->info.link->up)
		return -ENETDOWN;
	call_enquire(call);
	return 0;
}

int qsig_call_get(const struct qsig_pinx *pinx, int id, struct qsig_call_info *info)
{
	const struct call *call = call_by_id(pinx, id);

	if (!call)
		return -ENOENT;
	*info = call->info;
	return 0;
}

int qsig_call_next(const struct qsig_pinx *pinx, int id)
{
	const struct call *call;
	int next = 0;

	for (unsigned int i = 0; i < pinx->link_count; i++)
		TAILQ_FOREACH(call, &pinx->links[i]->calls, node)
			if (call->info.id > id && (!next || call->info.id < next))
				next = call->info.id;
	return next;
}
