// SPDX-License-Identifier: GPL-2.0
/*
 * Any messages, requests and delays. All that the PINX sends must be well
 * formed, a call that was not addressed must stay as it is, and every call
 * that the user hears of must be cleared once and released once.
 */

#include <errno.h>

#include "fuzz_input.h"

#define BYSTANDER	0x7abc
#define CALLS_MAX	(2 * FUZZ_STEPS_MAX + 2)

enum step_kind {
	STEP_MESSAGE_X, STEP_MESSAGE_Y, STEP_WAIT, STEP_LINK, STEP_NEW, STEP_CALL, STEP_INVOKE,
	STEP_ANSWER, STEP_NOTIFY,

	STEP_KINDS
};

static enum { UNSEEN, OPEN, CLEARED, RELEASED } phases[CALLS_MAX];

static void follow_call(struct qsig_pinx *pinx, const struct qsig_event *event, void *context)
{
	int id = event->call.id;
	struct qsig_name name;

	if (!id)
		return;
	CHECK(id < CALLS_MAX && phases[id] != RELEASED);
	if (event->type == QSIG_EVENT_RELEASED) {
		CHECK_EQ(CLEARED, phases[id]);
		phases[id] = RELEASED;
	} else if (event->type == QSIG_EVENT_CLEARED) {
		CHECK(phases[id] != CLEARED);
		phases[id] = CLEARED;
	} else if (phases[id] == UNSEEN) {
		phases[id] = OPEN;
	}
	if (qsig_name_decode(event, &name) == -EBADMSG)
		qsig_reject(pinx, id, event->invoke_id, QSIG_MISTYPED_ARGUMENT, 0);
}

static void call_request(int call, uint8_t which, uint8_t value)
{
	switch (which % 7) {
	case 0:
		qsig_call_start(rig.pinx, call);
		break;
	case 1:
		qsig_call_dial(rig.pinx, call, &"0123456789"[value % 11], value & 0x80);
		break;
	case 2:
		qsig_call_alert(rig.pinx, call);
		break;
	case 3:
		qsig_call_progress(rig.pinx, call, value);
		break;
	case 4:
		qsig_call_answer(rig.pinx, call);
		break;
	case 5:
		qsig_call_clear(rig.pinx, call, value);
		break;
	default:
		qsig_call_enquire(rig.pinx, call);
	}
}

static void change_link(uint8_t which, uint8_t value)
{
	struct q921 *peer = &rig.links[which & 1].peer;

	if (which & 2)
		qsig_link_restart(rig.links[which & 1].link, value);
	else if (which & 4)
		q921_release(peer);
	else
		q921_reset(peer);
}

/* The first three octets choose, and the rest is a parameter. */
static void request(enum step_kind kind, const struct octets *data)
{
	int call = 2 + data->data[0] % 8;
	uint8_t a = data->data[1], b = data->data[2];
	size_t len = data->len > 3 ? data->len - 3 : 0;
	const uint8_t *rest = data->data + 3;

	if (kind == STEP_NEW)
		qsig_call_new(rig.pinx, &(struct qsig_setup){
			a & 1 ? "2001" : "3001", "1000", a & 2, a & 4, len ? rest : NULL, len
		});
	else if (kind == STEP_CALL)
		call_request(call, a, b);
	else if (kind == STEP_INVOKE)
		qsig_invoke(rig.pinx, call, &(struct qsig_invoke){
			{ 77 }, rest, len, a & 3, a & 4 ? "5555" : NULL, a >> 3 & 3,
			a & 0x20 ? 5000 : 0, a & 0x40, b
		}, a >> 7);
	else if (kind == STEP_NOTIFY)
		qsig_notify(rig.pinx, call, b, rest, len, a >> 7);
	else if (a & 1)
		qsig_result(rig.pinx, call, b, rest, len, a >> 7);
	else
		qsig_error(rig.pinx, call, b, &(struct qsig_code){ a }, rest, len, a >> 7);
}

/* Returns whether the step has any business with the bystander. */
static bool take_step(const struct fuzz_step *step)
{
	enum step_kind kind = step->kind % STEP_KINDS;
	const struct octets *data = &step->data;
	struct q931_message message;

	switch (kind) {
	case STEP_MESSAGE_X:
	case STEP_MESSAGE_Y:
		q921_send(&rig.links[kind].peer, data->data, data->len);
		q931_parse(data, &message);
		return kind == STEP_MESSAGE_X &&
		       (data->len > QSIG_MESSAGE_MAX || message.reference == BYSTANDER ||
			message.type == Q931_RESTART);
	case STEP_WAIT:
		rig_wait(data->data[0] * 500);
		return false;
	case STEP_LINK:
		change_link(data->data[0], data->data[1]);
		return !(data->data[0] & 1);
	default:
		request(kind, data);
		return false;
	}
}

int fuzz_one(const uint8_t *data, size_t size)
{
	const struct qsig_operation operation = { { 77 }, QSIG_CONFIRMED | QSIG_IN_TRANSIT };
	struct qsig_call_info bystander;
	struct fuzz_step step;
	bool addressed = false;

	memset(phases, 0, sizeof(phases));
	rig_start(size && data[0] & 0x40 ? QSIG_SIDE_B : QSIG_SIDE_A);
	rig.handler = follow_call;
	/* Polls of an idle data link would take most of the time. */
	qsig_set_timer(rig.pinx, QSIG_T203, 1000000);
	qsig_name_register(rig.pinx, NULL, NULL);
	qsig_register(rig.pinx, &operation);
	rig_send(X, "%04x 05 04(8090a3) 18(a98389)" RIG_OWN_NUMBER, BYSTANDER);
	CHECK_EQ(0, qsig_call_answer(rig.pinx, 1));
	rig_send(X, "%04x 0f", BYSTANDER);

	for (int i = 0; i < FUZZ_STEPS_MAX && fuzz_next_step(&data, &size, &step); i++) {
		addressed |= take_step(&step);
		rig_forget();
	}
	if (!addressed) {
		CHECK_EQ(0, qsig_call_get(rig.pinx, 1, &bystander));
		CHECK(bystander.state == QSIG_ACTIVE && bystander.channel == 9);
	}

	for (int call = 0; (call = qsig_call_next(rig.pinx, call));)
		qsig_call_clear(rig.pinx, call, QSIG_CAUSE_NORMAL);
	for (int i = 0; i < 10 && qsig_call_next(rig.pinx, 0); i++)
		rig_wait(4000);
	rig_settle();
	CHECK_EQ(0, qsig_call_next(rig.pinx, 0));
	for (int call = 1; call < CALLS_MAX; call++)
		CHECK(phases[call] == UNSEEN || phases[call] == RELEASED);
	rig_stop();
	return 0;
}
